"""The optimum, where one set of multipliers leaves too wide a gap: branch, and solve the master problem in each part.

A part is split by whether one player uses one resource at one stage, so the two halves hold all its plays. The part
with the lowest bound goes first. clingo searches it as far over its Lagrangian bound as is quick, and if that is not
far enough, the part is split. Each play is in an open part, or is known to be no better than the incumbent.
"""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field, replace

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise, Question
from tngasp.grounding.answers import walks_of
from tngasp.grounding.crowds import counted_facts
from tngasp.grounding.scope import Scope
from tngasp.lagrangian.bound import Branch, LagrangianBound, Multipliers
from tngasp.limits import COST
from tngasp.unfolded.assignment import low_welfare

FOR_SHORT_PROOFS = ("--configuration=trendy", "--vsids-acids")


@dataclass(order=True)
class Part:
    lower: int  # no play of the part that beats the incumbent has a lower welfare
    branches: tuple[Branch, ...]
    multipliers: Multipliers = field(compare=False)
    scale: int
    reach: float = 1  # how far over its Lagrangian bound clingo is expected to get quickly
    solved: bool = True  # false while the multipliers are those of the part that it came from
    conflicts: int = tuning.PART_CONFLICTS  # what clingo gets for one search


def search(task: Task) -> Search:
    yield task.until_multipliers()
    for _ in task.store.solve_master():
        yield None
    tree, root = _Tree(task), task.store.master.root
    task.offer(low_welfare(task.network, task.store.master.rounded()).walks())
    parts = [Part(root.lower, (), root.multipliers, root.scale)]
    while parts and parts[0].lower < tree.upper:
        task.tighten(-parts[0].lower)
        yield None
        for part in tree.advance(heapq.heappop(parts)):
            heapq.heappush(parts, part)
    task.tighten(-tree.upper)


class _Tree:
    def __init__(self, task: Task) -> None:
        self.task, self.network, self.master = task, task.network, task.store.master
        self.pseudocosts: dict[Branch, float] = {}  # how much each branch was seen to lift the bound

    @property
    def upper(self) -> int:
        assert self.task.standing.incumbent
        return self.task.standing.incumbent.welfare

    def advance(self, part: Part) -> list[Part]:
        """Take one step on a part, and return what is left of it."""
        bound = LagrangianBound(self.network, part.multipliers, part.scale, part.branches)
        if not part.solved and bound.lower < self.upper:
            bound = self._solve(part, bound)
        lower = max(part.lower, bound.lower)
        part = replace(part, lower=lower, multipliers=bound.multipliers, scale=bound.scale, solved=True)
        if lower >= self.upper:
            return []
        limit = min(self.upper - 1, (bound.scaled + int(part.reach * bound.scale)) // bound.scale)
        if limit < lower:
            return self._split(part, bound)
        gap = bound.slack(limit) / bound.scale
        if (conflicts := self._search(bound, limit, part.conflicts)) is None:
            return self._split(replace(part, reach=tuning.REACH_AFTER_FAILURE * gap), bound)
        growth = next((factor for most, factor in tuning.REACH_GROWTH if conflicts < most), 1.0)
        return [replace(part, lower=limit + 1, reach=max(part.reach, growth * (gap + 1) - 1))]

    def _search(self, bound: LagrangianBound, limit: int, conflicts: int) -> int | None:
        """Offer the part's best play up to a welfare. Return the conflicts that this took, or None if it takes more."""
        if (facts := counted_facts(Scope.within_welfare(bound, limit), bound, limit)) is None:
            return 0
        solver = self.task.question.problem.solver(facts, *FOR_SHORT_PROOFS)
        solver.bound = [facts.allowance or 0]
        for atoms in solver.answers(conflicts):
            if atoms is None:
                return None
            self.task.offer(walks_of(facts, atoms))
            solver.demand_better(1)
        return solver.conflicts

    def _solve(self, part: Part, best: LagrangianBound) -> LagrangianBound:
        """Find multipliers for a part, and offer its rounded flow."""
        self.master.enter(part.branches, best)
        for bound in self.master.rounds():
            if bound.is_at_least(best):
                best = bound
            if best.lower >= self.upper:
                return best
            if self.master.program.value - bound.scaled / bound.scale < tuning.PART_TOLERANCE:
                break
        self.task.offer(low_welfare(self.network, self.master.rounded()).walks())
        return self.master.coarsest(best)

    def _split(self, part: Part, bound: LagrangianBound) -> list[Part]:
        """A part whose flow leaves nothing to branch on is left to clingo, with more conflicts each time."""
        self.master.enter(part.branches, bound)
        if (branch := self._choose()) is None:
            reach = part.lower + 1 - bound.scaled / bound.scale
            return [replace(part, reach=max(part.reach, reach), conflicts=min(2 * part.conflicts, COST))]
        halves = (branch._replace(uses=uses) for uses in (False, True))
        return [replace(part, branches=(*part.branches, half), solved=False) for half in halves]

    def _choose(self) -> Branch | None:
        """Strong branching: try a few branches, and take the one that lifts the bound most on both sides."""
        evenness, known = self._fractional() if self.master.program.solve() else {}, self.pseudocosts
        # An early branch has more of the route after it, and so tends to matter more.
        new = sorted(evenness.keys() - known, key=lambda b: (-evenness[b] / (tuning.BRANCH_STAGE_OFFSET + b.stage), b))
        old = sorted(evenness.keys() & known, key=lambda b: (-known[b] * evenness[b], b))
        tried = old[: tuning.KNOWN_BRANCHES] + new[: tuning.NEW_BRANCHES if old else tuning.FIRST_BRANCHES]
        for branch in tried:
            known[branch] = self._lift(branch) * self._lift(branch._replace(uses=False)) / evenness[branch]
        return max(tried, key=lambda branch: known[branch] * evenness[branch], default=None)

    def _fractional(self) -> dict[Branch, float]:
        """The nodes in which the flow has only a share of a player, with a measure of how even the share is."""
        shares: dict[Branch, float] = defaultdict(float)
        for kind in (kind for kind in self.network.kinds if len(kind.players) == 1):
            for (step, stage), amount in self.master.amounts(kind):
                shares[Branch(kind.number, self.network.steps[step].resource, stage, True)] += amount
        evenness = {branch: share * (1 - share) for branch, share in shares.items()}
        return {branch: even for branch, even in evenness.items() if even > tuning.PART_TOLERANCE}

    def _lift(self, branch: Branch) -> float:
        master = self.master
        columns = set(master.leaving(branch)).difference(*map(master.leaving, master.branches))
        lift = master.program.value_without(columns, tuning.BRANCH_PIVOTS) - master.program.value
        return max(lift, tuning.LEAST_LIFT)


def _suits(question: Question) -> bool:
    """Only a player who is alone of its kind can be branched on."""
    return question.is_optimum and any(len(kind.players) == 1 for kind in question.network.kinds)


BRANCH_AND_PRICE = Method("branch-and-price", search, _suits, Premise.BUILT_IN | Premise.EVERY_PLAY_ALLOWED)
