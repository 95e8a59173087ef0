"""The one way in for a play. The gate costs it exactly, and asks the oracle and the user's rules."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property
from typing import Any, Protocol

from tngasp.engine.question import Premise
from tngasp.engine.standing import Entry, Standing
from tngasp.engine.store import Store
from tngasp.engine.tallies import Tallies
from tngasp.grounding.admission import Admission, Admitted
from tngasp.grounding.bans import Bans
from tngasp.grounding.pinned import ModelAdmission, admission_for
from tngasp.limits import COST, NEVER
from tngasp.model.concepts import Goal
from tngasp.model.play import Outcome, dearest_first
from tngasp.oracle.checks import Judge, Oracle
from tngasp.unfolded.network import Walk


class Verdict(Enum):
    ACCEPTED = auto()
    NO_BETTER = auto()  # than the incumbent
    OUTSIDE = auto()  # its costs break a constraint
    REFUTED = auto()  # a player gains by leaving it. The oracle's `guarantees` say how
    UNDECIDED = auto()  # the oracle needs more work
    FORBIDDEN = auto()  # by the user's rules

    @property
    def is_covered(self) -> bool:
        """Whether the incumbent is now at least as good as the play."""
        return self in (Verdict.ACCEPTED, Verdict.NO_BETTER)


class Candidate(Protocol):
    """A play with exact costs, in the network's units: one by stages, or one under a model."""

    @property
    def welfare(self) -> int: ...
    @property
    def costs(self) -> list[int]: ...
    @property
    def dearest(self) -> int: ...
    def outcome(self) -> Outcome: ...


class Gate:
    """`forbidden` is the last play that only the user's rules kept out."""

    def __init__(self, standing: Standing, store: Store, bans: Bans, tallies: Tallies) -> None:
        self.standing, self.question, self.store, self.bans = standing, standing.question, store, bans
        self.forbidden: Outcome | None = None
        self.tallies = tallies

    @cached_property
    def oracle(self) -> Oracle:
        return self.store.oracle(self.question.concept)

    @cached_property
    def _judge(self) -> Judge[Any]:
        return self.store.model_oracles.of(self.question.concept) if self.store.modelled else self.oracle

    @cached_property
    def _admission(self) -> Admission | ModelAdmission:
        return admission_for(self.question.problem, Premise.ENDS_AT_LAST_ARRIVAL not in self.question.premises)

    def submit(self, walks: Sequence[Walk], method: str) -> Verdict:
        """Try a play in which everyone arrives."""
        if self.question.is_optimum and not self.question.constraints:  # there is nothing to judge
            network = self.question.network
            return self.admit(network.outcome(network.until_last_arrival(walks)), method)
        return self.judge(self.question.play(walks), method, self.store.check_work)

    def resubmit(self, outcome: Outcome, method: str) -> Verdict:
        """Try a play that was found for another question on the same game."""
        if not self.store.modelled:
            return self.submit(self.question.network.walks(outcome), method)
        from tngasp.states.play import play_of

        return self.judge(play_of(self.store.states, outcome), method, self.store.check_work)

    def judge(self, play: Candidate, method: str, work: int) -> Verdict:
        """As `submit`, with some work for the oracle on each deviation."""
        question, standing = self.question, self.standing
        self.tallies.tried += 1
        if not standing.could_use(play.welfare):
            return Verdict.NO_BETTER
        if not all(constraint.holds(play.costs, play.welfare) for constraint in question.constraints):
            return Verdict.OUTSIDE
        is_listed = question.goal is Goal.ALL and question.profile(play.costs) in standing.incumbents
        if is_listed and not question.problem.rules.minimizes:
            return Verdict.NO_BETTER
        if not question.is_optimum:
            too_dear = play.dearest >= COST  # for the oracle, and for the rules
            if too_dear or (holds := self._judge.holds(play, work)) is None:
                return Verdict.UNDECIDED
            if not holds:
                return Verdict.REFUTED
        return self.admit(play.outcome(), method)

    def admit(self, outcome: Outcome, method: str) -> Verdict:
        """Try a play with no oracle. It must be known to be of the right kind, and to meet the constraints."""
        question, standing, network = self.question, self.standing, self.question.network
        welfare = network.units(outcome.welfare or 0)
        if not standing.could_use(welfare):
            return Verdict.NO_BETTER
        if question.problem.rules.selects:
            admitted = self._admission.admit(outcome)
        else:
            exchangeable = len(question.anonymous) == network.size and not outcome.ledger
            admitted = Admitted(dearest_first(outcome) if exchangeable else outcome, {})
        if admitted is None:
            self.forbidden = outcome
            if Premise.BUILT_IN in question.premises and self.bans.hopeless:  # so they forbid every play
                standing.tighten(-NEVER, method)
            return Verdict.FORBIDDEN
        key = question.profile([network.units(c or 0) for c in outcome.costs]) if question.goal is Goal.ALL else None
        is_better = standing.add(Entry(admitted, welfare, method), key)
        return Verdict.ACCEPTED if is_better else Verdict.NO_BETTER
