"""The passes over one question's prefixes: setting the tree up, and what to make of the gate's verdicts."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Task
from tngasp.engine.question import Premise, Question
from tngasp.engine.standing import Entry
from tngasp.lagrangian.bound import LagrangianBound, convex_from
from tngasp.limits import ARRIVED, COST, DONE, FOUND, NEVER, NO_BUDGET
from tngasp.methods.branch_and_bound.bounds import BudgetBound, ExcessBound
from tngasp.methods.branch_and_bound.constraints import Constraints
from tngasp.methods.branch_and_bound.prefix import MeritBound, Sorts
from tngasp.methods.branch_and_bound.reviews import Reviews
from tngasp.methods.branch_and_bound.threats import Threats
from tngasp.methods.branch_and_bound.tree import Tree
from tngasp.model.concepts import Goal
from tngasp.unfolded.network import NONE, Walk
from tngasp.unfolded.play import Play


class Sort(NamedTuple):
    """Players of one sort are the same to the search. A `tracked` player's own cost is part of the state."""

    errand: int
    mover: int
    tracked: bool = False
    name: object = None  # what else sets it apart: a player, or a kind


class Passes:
    def __init__(self, task: Task) -> None:
        self.task, self.question, self.network = task, task.question, task.network
        self.players = _players_by_sort(task.question)
        self.sorts = self._sorts()
        self.multipliers = task.store.multipliers
        self.reviews = None
        if not self.question.is_optimum:
            self.reviews = Reviews(Threats(task.store.lowval.minimax), self.network.work, tuning.FIRST_REVIEW_WORK)
        self.tree = Tree(self.sorts, self._bound(), self.reviews, self._constraints())
        self.oracle_work = task.store.check_work  # for one question to minimax about a whole play
        self.guide: Entry | None = None  # the play whose moves are tried first
        self.work = 0  # of the last pass
        self.in_doubt = False  # whether that met a play which the oracle needs more work to settle
        self.stuck = False  # or one that only moves after its end could make an equilibrium, which no pass can settle

    @property
    def outdated(self) -> bool:
        """Whether multipliers have come, with which new passes would be far quicker."""
        return self.question.goal is Goal.BEST and self.multipliers is not self.task.store.multipliers

    def run(self, aim: int) -> Iterator[None]:
        """One pass. It is given up once it is `outdated`."""
        tree, standing, groups = self.tree, self.task.standing, self._first_groups()
        self.work, self.in_doubt = 0, False
        if self.reviews:
            self.reviews.last_work = self.oracle_work
        self._follow_incumbent()
        tree.begin(aim, [(place, sort, budget, len(players)) for (place, sort, budget, _), players in groups.items()])
        while self._advance(groups) != DONE:
            yield None
            if self.outdated:
                return
            tree.bound.aim = max(tree.bound.aim, standing.aim)
        self.task.tighten(tree.bound.greatest)
        if standing.met and tree.bound.aim <= standing.aim and not self.in_doubt and not self.stuck:
            standing.ties_seen = True
        more = tuning.WORK_GROWTH * self.oracle_work if self.in_doubt else self.task.spent // tuning.THREAT_WORK_PARTS
        self.oracle_work = min(max(self.oracle_work, more), NEVER // tuning.LEAF_WORK_FACTOR)

    def _follow_incumbent(self) -> None:
        """Try its moves first. States are then mostly met at their least payment first, and so searched only once."""
        incumbent = self.task.standing.incumbent
        if self.question.goal is Goal.BEST and incumbent and incumbent is not self.guide:
            self.guide, walks = incumbent, self.network.walks(incumbent.outcome)
            self.sorts.usual = dict(Counter(move for walk in walks for move in enumerate(walk)))
            self.network.count_work(sum(map(len, walks)))

    def _advance(self, groups: dict[tuple[int, ...], list[int]]) -> int:
        began = self.network.work.spent
        if (found := self.tree.advance(tuning.SLICE)) == FOUND:
            self._try(list(map(tuple, self.tree.walks(groups))))
        self.work += self.network.work.spent - began
        return found

    def _try(self, walks: list[Walk]) -> None:
        """A play settles the states on its way, unless it fails, or is ranked, by something that they do not show."""
        task, tree, play = self.task, self.tree, Play(self.network, walks)
        verdict = task.gate.judge(play, task.method, tuning.LEAF_WORK_FACTOR * self.oracle_work)
        if verdict is Verdict.OUTSIDE:  # the states show the costs that the constraints read
            return
        if verdict.is_covered:
            tree.count_last()
            if not self.question.problem.rules.minimizes:
                return
        elif verdict is Verdict.UNDECIDED or (verdict is Verdict.REFUTED and self.sorts.merges_travellers):
            # It also stands for the plays in which merged players swap. Under loose budgets, one of those may hold.
            self.in_doubt = True
            tree.count_last()
            tree.bound.aim = tree.bound.greatest + 1  # this pass can now prove no less
        elif verdict is Verdict.REFUTED and self._could_be_spoilt(play):
            self.stuck = True
            tree.count_last()
        tree.reopen_path(0)

    def _could_be_spoilt(self, play: Play) -> bool:
        """Whether arrived players, by moving on after a blind play has ended, might spoil each better route."""
        if Premise.ENDS_AT_LAST_ARRIVAL in self.question.premises:
            return False
        network, end = self.network, max(map(len, play.walks))
        routes = filter(None, map(play.blind_escape, play.distinct))
        return all(any(network.board.rises(network.steps[step].resource) for step in route[end:]) for route in routes)

    def _first_groups(self) -> dict[tuple[int, ...], list[int]]:
        """The players of each state at the start: a place, a sort, a budget and an own cost."""
        found: dict[tuple[int, ...], list[int]] = {}
        budgets = self.task.store.budgets.by_kind if self.reviews else {}
        for sort, players in enumerate(self.players.values()):
            for player in players:
                kind = self.network.kind_of[player]
                if self.network.code(kind.mover, kind.origin) != NONE:
                    budget = ARRIVED if kind.origin == kind.target else budgets.get(kind, NO_BUDGET)
                    found.setdefault((kind.origin, sort, budget, 0), []).append(player)
        self.network.count_work(3 * self.network.size + 100)
        return found

    def _sorts(self) -> Sorts:
        network, premises = self.network, self.question.premises
        overloads = [0] * len(network.weights)
        if Premise.EVERY_PLAY_ALLOWED not in premises:
            for resource, load in self.task.gate.bans.overloads.items():
                overloads[network.resources[resource]] = load
        sorts = Sorts(network, [sort[:3] for sort in self.players], overloads)
        sorts.merges_travellers = Premise.TRAVELLERS_SWAP in premises
        sorts.merges_arrived = Premise.ARRIVED_SWAP in premises
        sorts.forecasts = self.question.goal is not Goal.BEST
        if not self.question.is_optimum:
            sorts.linear_bounds = list(map(self.task.store.lowval.linear_bounds, range(len(network.errands))))
        return sorts

    def _constraints(self) -> Constraints:
        """Only a "<=" that fits 64 bits prunes, and one on the welfare only if that is the sum of the costs.

        Others get a row of zeros, so that the welfare so far joins the state.
        """
        is_sum = Premise.WELFARE_IS_SUM in self.question.premises
        found, firsts = [], [players[0] for players in self.players.values()]
        for each in self.question.constraints:
            own = dict(each.factors)
            size = abs(each.welfare) + sum(map(abs, own.values()))
            fits = 2 * size * COST * self.network.size < NEVER
            if each.relation == "<=" and fits and (is_sum or not each.welfare):
                found.append((max(-NEVER, min(NEVER, each.bound)), each.welfare, [own.get(p, 0) for p in firsts]))
            else:
                found.append((0, 0, [0] * len(firsts)))
        return Constraints(found)

    def _bound(self) -> MeritBound:
        network = self.network.social
        if self.question.goal is Goal.WORST:
            return BudgetBound(self.task.store.subsidy)
        if self.question.goal is not Goal.BEST:
            return MeritBound()
        bound = self.multipliers
        if not bound or sum(bound.net(*slot, payers) for slot, payers in bound.best_payers.items()) < -NEVER >> 2:
            bound = LagrangianBound(network)  # the sums of others would not fit 64 bits
        return ExcessBound(bound, [convex_from(weight, network.size) == 0 for weight in network.weights])


def _players_by_sort(question: Question) -> dict[Sort, list[int]]:
    """A named player is a sort of its own. Kinds stay apart if profiles are listed, or if rules may tell them apart."""
    network = question.network
    lookalikes = Counter((kind.origin, kind.errand, kind.mover) for kind in network.kinds)
    found: dict[Sort, list[int]] = {}
    for player, kind in enumerate(network.kind_of):
        told_apart = question.problem.selects and lookalikes[kind.origin, kind.errand, kind.mover] > 1
        if player not in question.anonymous:
            sort = Sort(kind.errand, kind.mover, tracked=True, name=player)
        elif question.goal is Goal.ALL or told_apart:
            sort = Sort(kind.errand, kind.mover, tracked=True, name=kind)
        else:
            sort = Sort(kind.errand, kind.mover)
        found.setdefault(sort, []).append(player)
    return found
