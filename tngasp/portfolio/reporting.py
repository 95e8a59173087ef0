"""What may be reported: only plays that the rules have confirmed.

That takes a grounding, so it is done at the end, and meanwhile only often enough to take a small share of the work. A
run that is killed then still has confirmed plays, which may be a little behind the incumbents.
"""

from tngasp import tuning
from tngasp.engine.question import Premise
from tngasp.engine.standing import Entry, Standing
from tngasp.grounding.confirmation import confirm_in, confirm_one_alone
from tngasp.kernel.work import WorkCounter
from tngasp.limits import COST, NEVER
from tngasp.model.play import Outcome
from tngasp.unfolded.network import Network


class Reporting:
    def __init__(self, work: WorkCounter) -> None:
        self.work = work
        self.reported: dict[Standing, list[Entry]] = {}
        self.stale: set[Standing] = set()  # those with news that the rules have not seen
        self._pending: int | None = None
        self.confirmed: set[Outcome] = set()  # of those that are reported
        self.first_due, self.next_due = work.spent + tuning.CONFIRMATION_WORK, NEVER  # a short run confirms once

    def follow(self, standing: Standing) -> None:
        self.reported[standing] = []
        standing.on_play.append(lambda _: self._mark_stale(standing))

    def _mark_stale(self, standing: Standing) -> None:
        self.stale.add(standing)
        self._pending = None

    def pending_work(self) -> int:
        """A generous guess at what the next `update` takes."""
        if self._pending is None:
            self._pending = self._guess_pending_work()
        return self._pending

    def _guess_pending_work(self) -> int:
        waiting = ((each.question.network, entry) for each in self.stale for entry in each.incumbents.values())
        stages = (network.stage(group.route[-1][1]) for network, entry in waiting for group in entry.outcome.play)
        return len(self.stale) * tuning.CONFIRMATION_WORK + sum(stages) * tuning.CONFIRMATION_STAGE_WORK

    def is_due(self) -> bool:
        """A question's first play and its last do not wait their turn."""
        if self.work.spent >= self.first_due and any(each.settled or not self.reported[each] for each in self.stale):
            return self.work.spent >= self.first_due + self.pending_work()
        return bool(self.stale) and self.work.spent >= self.next_due

    def update(self) -> None:
        """Have the rules confirm every incumbent that they can hold."""
        began = self.work.spent
        for standing in self.reported:
            if standing in self.stale and self._confirm(standing):
                self.reported[standing] = list(standing.incumbents.values())
        self.confirmed &= {entry.outcome for entries in self.reported.values() for entry in entries}
        self.stale.clear()
        self._pending = None
        self.next_due = self.work.spent + tuning.CONFIRMATION_PATIENCE * (self.work.spent - began)

    def _confirm(self, standing: Standing) -> bool:
        network, problem = standing.question.network, standing.question.problem
        if problem.rules.edited:  # the plays came from the edited rules themselves
            return True
        for entry in standing.incumbents.values():
            if max(_costs(network, entry.outcome)) >= COST:
                return False
            if entry.outcome not in self.confirmed:
                confirm_in(problem, entry.outcome)
                self.confirmed.add(entry.outcome)
        return True

    def finish(self) -> None:
        self.update()
        question = next(iter(self.reported)).question
        if not self.confirmed and Premise.BUILT_IN in question.premises:
            confirm_one_alone(question.network)


def refuse_if_too_dear(standing: Standing) -> None:
    """Refuse the game once the bound shows that costs past the limit, like the incumbent's, cannot be avoided."""
    network = standing.question.network
    if standing.question.is_optimum and (entry := standing.incumbent):
        if entry.welfare < COST and not (network.game.has_refunds and standing.settled):
            return
        costs = _costs(network, entry.outcome)
        least = sum(group.count * min(cost, COST) for group, cost in zip(entry.outcome.play, costs))
        if standing.settled or -standing.bound >= least:
            network.require_cost(max(costs))


def _costs(network: Network, outcome: Outcome) -> list[int]:
    return [network.units(group.cost or 0) for group in outcome.play]
