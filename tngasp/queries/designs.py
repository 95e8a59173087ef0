"""The search for the best variant of a game, among those that a user's rules allow."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain
from typing import Any

from tngasp import tuning
from tngasp.engine.question import Question
from tngasp.engine.standing import Answer, Standing
from tngasp.errors import InputError
from tngasp.grounding.pinned import admission_for
from tngasp.grounding.problem import Problem
from tngasp.grounding.variants import possible_changes, variants
from tngasp.limits import SearchLimitError
from tngasp.model.concepts import Concept, Goal
from tngasp.model.game import Game
from tngasp.model.play import Outcome, outcome_of
from tngasp.model.results import Bounds, DesignResult
from tngasp.portfolio.portfolio import Portfolio
from tngasp.queries.session import Session
from tngasp.queries.welfares import is_brief, quotient, ratio_bounds
from tngasp.rules.changes import Changes, TooCheap, changed, may_cheapen
from tngasp.rules.user import Rules

Value = int | Fraction

WITNESSES = 8


@dataclass
class Appraisal:
    """What is known of one variant's value."""

    minimize: str
    concept: Concept
    gap: Fraction
    on_change: Callable[[], None] = lambda: None
    optimum: Answer = field(default_factory=Answer)
    equilibrium: Answer = field(default_factory=Answer)
    vouched: bool = True  # false if the searches rest on premises that may not hold
    finished: bool = False  # whether the searches ran to their end, or to the gap
    notes: list[str] = field(default_factory=list)

    @property
    def terms(self) -> list[Answer]:
        """The welfares that the value is made of."""
        both = [self.equilibrium, self.optimum]
        return {"optimum": both[1:], "anarchy": both}.get(self.minimize, both[:1])

    @property
    def bounds(self) -> Bounds:
        """Proved bounds on the value, if it exists."""
        bounds = ratio_bounds(*self.terms) if self.minimize == "anarchy" else self.terms[0].bounds
        return bounds if self.vouched else Bounds()

    @property
    def lower(self) -> Value | None:
        """No equilibrium is better than the optimum."""
        lowers = [self.bounds.lower, self.optimum.bounds.lower if self.minimize != "anarchy" and self.vouched else None]
        return max((each for each in lowers if each is not None), default=None)

    @property
    def proved(self) -> bool:
        """Whether the value is known, or known not to exist."""
        return all(term.proved for term in self.terms) or any(t.proved and not t.outcome for t in self.terms)

    @property
    def value(self) -> Value | None:
        """The value, once the searches have ended. Within a gap it is an upper bound, and under a changed encoding it
        may not be proved."""
        welfares = [term.outcome.welfare or 0 for term in self.terms if term.outcome]
        if not self.finished or len(welfares) < len(self.terms):
            return None
        if self.close:
            return self.bounds.upper
        return welfares[0] if self.minimize != "anarchy" else quotient(*welfares)

    @property
    def close(self) -> bool:
        """Whether the value exists, and its bounds differ by no more than the gap."""
        upper = self.bounds.upper if self.gap and all(term.outcome for term in self.terms) else None
        return upper is not None and upper != self.lower and self.beaten(upper)

    def beaten(self, rival: Value | None) -> bool:
        """Whether the value cannot be under a rival's by more than the gap."""
        return rival is not None and self.lower is not None and (1 + self.gap) * self.lower >= rival

    def search(
        self, session: Session[Any], problem: Problem, rival: Value | None, witnesses: Iterable[Outcome]
    ) -> None:
        """Find the value, or stop as soon as the bounds show that a rival's is as good.

        `witnesses` are bad equilibria of other variants. Most changes leave one standing, and it bounds the worst.
        """

        def read(answer: Callable[[Standing], Answer]) -> None:
            self.optimum = answer(optimum) if optimum else Answer()
            self.equilibrium = answer(equilibrium) if equilibrium else Answer()

        def report() -> None:
            read(portfolio.answer)
            self.on_change()

        def done() -> bool:
            read(Standing.answer)
            return self.beaten(rival) or self._settled or self.close

        portfolio, goal = session.portfolio(None, report), Goal.BEST if self.minimize == "best" else Goal.WORST
        needs_optimum = self.minimize in ("optimum", "anarchy") or (goal is Goal.BEST and not problem.selects)
        optimum = portfolio.ask(Question(problem)) if needs_optimum else None
        equilibrium = None if self.minimize == "optimum" else portfolio.ask(Question(problem, self.concept, goal))
        self.vouched = portfolio.asked[-1].question.provable
        try:
            for witness in () if problem.model else witnesses:
                if equilibrium and self.vouched and not done():
                    _offer_if_legal(portfolio, equilibrium, witness)
            portfolio.run(done)
            self.finished = self._settled or (not self.beaten(rival) and (self.close or not self.vouched))
            if not self.finished and not self.beaten(rival):
                self.notes += session.notes_on_methods()
        except SearchLimitError as error:
            self.notes.append(f"The search of a variant stopped: {error}.")

    @property
    def _settled(self) -> bool:
        return all(term.settled for term in self.terms)


def _offer_if_legal(portfolio: Portfolio, standing: Standing, elsewhere: Outcome) -> None:
    """Offer another variant's play."""
    network = standing.question.network
    try:
        outcome = outcome_of(network.game, [(group.count, group.route) for group in elsewhere.play])
    except InputError:
        return
    portfolio.gates[standing.question].submit(network.walks(outcome), "")


class Design:
    """The variants come in the order in which they win ties, so only a smaller value replaces the best so far."""

    def __init__(self, minimize: str, concept: Concept, session: Session[DesignResult]) -> None:
        session.require_playable(session.game)
        self.minimize, self.concept, self.session, rules = minimize, concept, session, session.read_rules()
        # What the rules show of a play, and how they break ties among plays, bears on no value.
        self.rules = replace(rules, selects=rules.constrains or (rules.selects and bool(rules.edited)), minimizes=False)
        self.showing = rules if rules.selects and not self.rules.selects else None
        self.gap = session.settings.gap or Fraction(0)
        self.result = DesignResult()
        self.floor: Value | None = None  # no variant has a smaller value
        self.ceiling: Value | None = None  # some variant has at most this value, though none may be solved yet
        self.open: list[Appraisal] = []  # the variants that were neither solved nor beaten
        self.warned: set[str] = set()  # the kinds of warning given; each could repeat for thousands of variants
        self.vouched = True
        self.witnesses: list[Outcome] = []
        session.so_far = lambda: replace(self.result, bounds=self._bounds())

    def run(self) -> None:
        listed = variants(self.rules, self.session.work)
        if (first := next(listed, None)) is None:
            raise InputError("the rules contradict themselves or the game, so they allow no variant")
        base = self._baseline(allowed=not first)
        unseen: list[Value | None] = []  # a lower bound on the variants that are not considered
        for changes in chain([first], listed):
            self._consider(changes, base)
            value, floor = self.result.value, self.floor
            reached = floor is not None and value is not None and value <= (1 + self.gap) * floor
            if reached and (self.gap or not self._doubts()):
                unseen.append(floor)
                break
        doubts, value = self._doubts(), self.result.value
        lowers = [*(each.lower for each in doubts), *unseen, *([] if value is None else [value])]
        self.floor = None if None in lowers else min((each for each in lowers if each is not None), default=None)
        if not doubts and self.floor == value:
            status = "proved"
        elif self.gap and self.vouched and value is not None and value <= (1 + self.gap) * (self.floor or 0):
            status = "bounded"
        else:
            status = "unknown"
            self.session.notes += [note for appraisal in doubts for note in appraisal.notes]
        if not (base.proved or base.close or any(base is each for each in doubts)):
            self.session.notes += ["The unchanged game's value is not proved.", *base.notes]
        self.result = replace(self.result, status=status)

    def _appraisal(self) -> Appraisal:
        return Appraisal(self.minimize, self.concept, self.gap)

    def _baseline(self, allowed: bool) -> Appraisal:
        """Solve the unchanged game, which is a variant if it is `allowed`. Its bounds are reported as they come."""
        game, rules, base = self.session.game, self.rules, self._appraisal()
        # Most changes make no play cheaper. Rules on the play could still favour a variant's plays.
        dearer = not (
            rules.edited
            or self.session.model  # under which a closure or a toll can help anyone
            or rules.selects
            or any(may_cheapen(game, c) for c in possible_changes(rules, self.session.work))
        )

        def report() -> None:
            if self.minimize == "anarchy" and not rules.edited:
                self.floor = Fraction(1)
            elif dearer:
                self.floor = base.optimum.bounds.lower
            if allowed and all(term.outcome for term in base.terms):
                self.ceiling = base.bounds.upper
            self.session.publish()

        base.on_change = report
        self._appraise(base, game, rules if allowed else replace(rules, statements=rules.unchanging), ())
        self.result = replace(self.result, baseline=base.value)
        report()
        return base

    def _consider(self, changes: Changes, base: Appraisal) -> None:
        warnings: list[str] = []
        self.result = replace(self.result, variants=self.result.variants + 1)
        self.session.work.add(tuning.PROGRAM_WORK)
        try:
            game = changed(self.session.game, changes, warnings, chosen=True)
        except TooCheap as error:
            self._warn("cheap", [f"warning: some variants are skipped: {error}"])
            return
        self._warn("idle", warnings)
        try:
            self.session.require_playable(game)
        except InputError:
            return
        rival = self.result.value
        appraisal = self._appraise(self._appraisal(), game, self.rules, changes) if changes else base
        self.result = replace(self.result, solved=self.result.solved + appraisal.finished)
        lower = appraisal.lower
        if not appraisal.proved and (rival is None or lower is None or lower < rival):
            self.open.append(appraisal)
        if appraisal.value is not None and (rival is None or appraisal.value < rival):
            self._crown(appraisal, game, changes)

    def _crown(self, winner: Appraisal, game: Game, changes: Changes) -> None:
        outcome = winner.terms[0].outcome
        if outcome and self.showing:
            admitted = admission_for(self.session.problem_on(game, self.showing, changes)).admit(outcome)
            outcome = admitted.outcome if admitted else None
        game = game.replace(edges=[edge for edge in game.edges if edge.guard.spans])
        self.result = replace(
            self.result, value=winner.value, changes=tuple(map(str, changes)), game=game, outcome=outcome
        )
        self.session.publish()

    def _warn(self, kind: str, warnings: list[str]) -> None:
        if warnings and kind not in self.warned:
            self.warned.add(kind)
            self.session.notes += warnings

    def _appraise(self, appraisal: Appraisal, game: Game, rules: Rules, changes: Changes) -> Appraisal:
        problem = replace(self.session.problem_on(game, rules, changes, is_brief(self.concept)), notes=appraisal.notes)
        appraisal.search(self.session, problem, self.result.value, self.witnesses)
        if self.minimize in ("worst", "anarchy") and appraisal.finished and appraisal.equilibrium.outcome:
            # The unchanged game's is the likeliest to stand, and then the latest.
            self.witnesses[1:] = [appraisal.equilibrium.outcome, *self.witnesses[1 : WITNESSES - 1]]
        self.vouched &= appraisal.vouched
        if appraisal.proved:
            self.session.notes += [note for note in appraisal.notes if note not in self.session.notes]
        return appraisal

    def _doubts(self) -> list[Appraisal]:
        """The open variants that might yet match the best one, and come before it, or beat it."""
        value = self.result.value
        return [each for each in self.open if value is None or each.lower is None or each.lower <= value]

    def _bounds(self) -> Bounds:
        uppers = [each for each in (self.result.value, self.ceiling) if each is not None]
        return Bounds(self.floor, min(uppers, default=None)) if self.vouched else Bounds()


def ask_design(minimize: str, concept: Concept, session: Session[DesignResult]) -> None:
    Design(minimize, concept, session).run()
