"""How a joint move lowers the budgets: the equilibrium condition, read forwards.

A budget begins at an upper bound on LowVal, and falls by what is paid. After each joint move, it falls to the least
that the player could secure by any of its own steps. An upper bound in LowVal's place only lets more plays through.
"""

from tngasp.kernel.crowd import Crowd
from tngasp.limits import ARRIVED, PAUSED
from tngasp.methods.branch_and_bound.prefix import Prefix
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.minimax import Minimax
from tngasp.tuning import THREAT_STEPPING


class Threats:
    """Every choice is judged: by minimax, or by the linear bounds alone if it gets no work."""

    def __init__(self, minimax: Minimax) -> None:
        self.minimax = minimax
        self.has_lowered = False  # whether the last judgement lowered a budget,
        self.is_exact = False  # and whether minimax answered all of its questions
        self.others = Crowd()
        self.spare = 0  # how much the budgets may still fall in all

    def lower(self, prefix: Prefix, work: int) -> bool:
        """Lower `allowed`, with some work for each question to minimax. Return whether the joint move survives."""
        prefix.moved(prefix.taken, self.others)
        self.spare, self.has_lowered, self.is_exact = prefix.bound.spare(prefix), False, True
        for option in range(prefix.step.size):
            fallen = prefix.budget.at[prefix.group.at[option]] - prefix.allowed.at[option]
            self.spare -= prefix.taken.at[option] * fallen
        if self.spare < 0:  # the aim has risen since the move was taken up
            return prefix.bound.reaches(prefix.bound.aim + self.spare)
        return self._lower_each(prefix, work)

    def _is_judged(self, prefix: Prefix, option: int) -> bool:
        """A single step offers no choice, and what follows it is judged at the next stage."""
        node = prefix.board.member_node(prefix.code.at[option], prefix.stage)
        return prefix.board.first[node + 1] > prefix.board.first[node] + 1

    def _lower_each(self, prefix: Prefix, work: int) -> bool:
        for option in range(prefix.step.size):
            if prefix.taken.at[option] and prefix.allowed.at[option] != ARRIVED and self._is_judged(prefix, option):
                if prefix.after.at[option] >= 0:
                    self.others.add(prefix.after.at[option], -1)
                if not self._lower_one(prefix, option, work):
                    return False
                if prefix.after.at[option] >= 0:
                    self.others.add(prefix.after.at[option], 1)
        return True

    def _lower_one(self, prefix: Prefix, option: int, work: int) -> bool:
        """The move fails if the budget falls under what the player needs, or takes more than is spare."""
        board, stage = prefix.board, prefix.stage
        group, own, count = prefix.group.at[option], prefix.step.at[option], prefix.taken.at[option]
        bounds: LinearBounds = prefix.sorts.linear_bounds[prefix.solo(group).errand]
        need, before = prefix.need(group, own), prefix.allowed.at[option]
        budget, least = before, max(need, before - self.spare // count)
        node = board.node(bounds.solo.layout, board.tail[own], stage)
        for k in range(board.first[node], board.first[node + 1]):
            step, head = board.steps[k], board.head[board.steps[k]]
            load = prefix.load.at[board.resource[step]]
            if board.resource[step] != board.resource[own]:
                load += 1
            charge = board.charge(bounds.solo.errand, step, stage, load)
            if charge + bounds.solo.at(head, stage + 1) < budget:
                budget = charge + self._upper(bounds, head, stage + 1, least - charge, budget - charge, work)
            if budget < least:
                if budget >= need:  # so it is only the aim that fails, and the bound must record by how much
                    prefix.bound.reaches(prefix.bound.aim + self.spare - count * (before - budget))
                return False
        self.spare -= count * (before - budget)
        self.has_lowered = self.has_lowered or budget < before
        prefix.allowed.at[option] = budget
        return True

    def _upper(self, bounds: LinearBounds, place: int, stage: int, low: int, high: int, work: int) -> int:
        """The lesser of `high` and an upper bound on LowVal. One under `low` is good enough."""
        if work == 0:
            return min(high, bounds.upper(place, stage, self.others))
        asked, floor = high - 1, low - 1
        while low <= high and floor < high:
            found = self.minimax.decide(bounds, place, stage, self.others, asked, work)
            if found == PAUSED:
                self.is_exact = False
                break
            if found <= asked:
                high = found
            else:
                floor = found
            asked = high - max(1, (high - floor) // THREAT_STEPPING)
        return high
