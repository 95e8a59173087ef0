"""The searches for equilibria outside clingo, with the user's rules as one more test of each play."""

from collections import Counter
from collections.abc import Callable, Collection, Generator
from dataclasses import replace
from functools import cached_property

from tngasp.bounds.start import Outlook
from tngasp.bounds.starts import Starts, Threats
from tngasp.limits import NEVER
from tngasp.model.play import Outcome
from tngasp.oracle.lowval import GLANCE
from tngasp.rules.user import Rules
from tngasp.search.closing import Casting, Verdict, one_pass
from tngasp.search.equilibria.proposing import Proposing
from tngasp.search.equilibria.search import Equilibria
from tngasp.search.findings import Findings
from tngasp.search.ruled.admission import Admission
from tngasp.search.ruled.bans import Bans
from tngasp.search.turns import Search
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play


class Screened(Equilibria):
    """It shares the network, the oracle and the ceilings of the search without the rules."""

    def __init__(self, free: Equilibria, admission: Admission, bans: Bans) -> None:
        network, rules = free.network, admission.problem.rules
        self.overloads = {network.resources[resource]: load for resource, load in bans.overloads.items()}
        self.rules, self.admit, self.objective = rules, admission.admit, admission.objective
        # A pass takes players with one origin, goal and mover as alike. The rules may read what else they differ in.
        shared = Counter((kind.origin, kind.goal, kind.mover) for kind in network.kinds)
        self.apart = {p for k in network.kinds if shared[k.origin, k.goal, k.mover] > 1 for p in k.players}
        problem = replace(free.problem, rules=Rules(named=rules.named))
        vars(problem)["oracle"] = free.oracle
        super().__init__(replace(free.wanted, problem=problem))
        self.ceilings = free.ceilings

    @cached_property
    def proposing(self) -> Proposing:
        return _Absent(self.wanted, self.ceilings, optional=True)

    def admitted(self, play: Play, effort: int = 10 * GLANCE) -> Outcome | None:
        outcome = super().admitted(play, effort)
        return outcome if outcome and self.admit(outcome) else None

    def first_of_ties(self, outlook: Outlook, merit: int) -> Generator[float | None, None, Outcome | None]:
        """Of the allowed equilibria that reach a merit, the least by the user's objective."""
        yield from self.ceilings.glance()
        starts, threats, casting = self._starts(outlook, ())
        best: list[tuple[dict[int, int], Outcome]] = []

        def rank(outcome: Outcome) -> None:
            if (sums := self.objective(outcome)) is not None and (not best or _less(sums, best[0][0])):
                best[:] = [(sums, outcome)]

        def judge(walks: list[Walk]) -> Verdict:
            """Even a play that is taken leaves its states open, since another start may lead to a lesser sum."""
            doubtful = Equilibria._judge(self, walks, 10 * threats.effort, rank) == Verdict.OPEN
            return Verdict.OPEN if doubtful else Verdict.REFUSED

        while True:
            yield from one_pass(starts, casting.groups(self.ceilings.budgets()), lambda: merit, judge)
            if starts.outlook.nearest < merit:
                break
            threats.effort = min(4 * threats.effort, NEVER >> 8)
        for _, outcome in best:
            self.problem.confirm(outcome)
        return self.admit(best[0][1]) if best else None

    def _climb(self, found: Findings, start: Callable[[], Outcome | None]) -> Search:
        """The climb keeps to its own findings, which go back to the best allowed play after each forbidden one."""
        own = Findings(found.scale, found.sign)
        for share in super()._climb(own, start):
            if own.outcome and own.outcome is not found.outcome and self.admit(own.outcome):
                found.offer(own.outcome)
            own.outcome, own.merit, own.bound = found.outcome, found.merit, found.bound
            yield share

    def _starts(self, outlook: Outlook, tracked: Collection[int]) -> tuple[Starts, Threats, Casting]:
        """Players who swap the ends of their routes make the same loads, but other journeys and other costs."""
        starts, threats, casting = super()._starts(outlook, self.apart.union(tracked))
        starts.cast.merging &= not (self.rules.followed or self.rules.reads("cost"))
        starts.cast.forgetting = self.rules.followed <= {"arrives", "cost"}
        for resource, load in self.overloads.items():
            starts.cast.ban(resource, load)
        # Only budgets that fall keep a pass from dropping a play that comes back to a state, which rules may need.
        return starts, threats, replace(casting, merging=False)

    def _judge(self, walks: list[Walk], effort: int, take: Callable[[Outcome], None]) -> Verdict:
        stable: list[Outcome] = []
        verdict = super()._judge(walks, effort, stable.append)
        if stable and not self.admit(stable[0]):
            return Verdict.REFUSED
        for outcome in stable:
            take(outcome)
        return verdict


def _less(sums: dict[int, int], others: dict[int, int]) -> bool:
    priorities = sorted(sums.keys() | others.keys(), reverse=True)
    return [sums.get(each, 0) for each in priorities] < [others.get(each, 0) for each in priorities]


class _Absent(Proposing):
    """In place of clingo's searches, which would know nothing of the rules."""

    def any(self, *_: object) -> Search:
        return iter(())

    all = best = worst = any  # type: ignore[assignment]
