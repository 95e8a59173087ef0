"""The oracle of each kind of equilibrium, behind one interface."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from tngasp.limits import COST
from tngasp.oracle.budgets import Budgets
from tngasp.oracle.deviations import Escape, needs, sift
from tngasp.unfolded.network import Kind, Walk
from tngasp.unfolded.play import Play


class BetterRoute(NamedTuple):
    """A player pays `total` by a route, if the others keep to theirs."""

    player: int
    walk: Walk
    total: int


class CredibleEscape(Escape):
    """An escape from every credible punishment, though perhaps not from every punishment."""


Guarantee = Escape | BetterRoute
"""A way for a player to hold its cost to `total`. No equilibrium that leaves this way open makes it pay more."""


P_contra = TypeVar("P_contra", contravariant=True)


class Judge(Protocol[P_contra]):
    """All that the gate needs of an oracle. Those of oracle/modelled/ judge plays of another type."""

    def holds(self, play: P_contra, work: int) -> bool | None:
        """Whether a play is the outcome of an equilibrium, or None if some work for each deviation does not tell."""


class Oracle(Judge[Play], Protocol):
    def prepare(self) -> Iterator[None]:
        """Do, a little at a time, what `budgets` needs. After it, `holds` is sure to answer if given enough work."""

    def budgets(self) -> dict[Kind, int] | None:
        """The most that each kind pays in any equilibrium, or None if there is no equilibrium."""

    def guarantees(self, play: Play, costs: Sequence[int], work: int) -> Iterator[Guarantee]:
        """Ways for players to pay less than some costs, the earliest first. They are given for `play.distinct`."""


@dataclass(frozen=True)
class NashOracle:
    """No player gains by one step off the play, if the others then punish it as hard as they can."""

    start: Budgets

    def prepare(self) -> Iterator[None]:
        return self.start.prepare()

    def budgets(self) -> dict[Kind, int] | None:
        return self.start.by_kind

    def holds(self, play: Play, work: int) -> bool | None:
        lowval = self.start.lowval
        questions = [(state, need) for state, need in needs(play).items() if not lowval.is_known(state, need)]
        if any(lowval.quick_bounds(state)[1] < need for state, need in questions):
            return False
        for state, need in questions:
            value = lowval.compare(state, need - 1, work)
            if value is None or value < need:
                return None if value is None else False
        return True

    def guarantees(self, play: Play, costs: Sequence[int], work: int) -> Iterator[Guarantee]:
        """A player's own step counts too. A step that is no cheaper if nobody reacts is no cheaper if they do."""
        network, least = play.network, {player: min(costs[player], COST) for player in play.distinct}
        for stage in range(max(map(play.arrival, play.distinct))):
            travelling = [player for player in play.distinct if stage < play.arrival(player)]
            for player in travelling:
                steps = network.open(network.kind_of[player].layout, play.place(player, stage), stage)
                departures = (play.departure(player, stage, step) for step in steps)
                hopeful = [each for each in departures if play.unpunished(each) < least[player]]
                if escape := sift(self.start.lowval, play, hopeful, least[player], work)[0]:
                    least[player] = escape.total
                    yield escape


class BlindOracle(NashOracle):
    """No player gains by another route. Such a play is a Nash equilibrium's too, so the budgets hold."""

    def holds(self, play: Play, work: int) -> bool | None:
        return not any(map(play.blind_escape, play.distinct))

    def guarantees(self, play: Play, costs: Sequence[int], work: int) -> Iterator[Guarantee]:
        for player in play.distinct:
            responses, origin = play.responses(player), play.network.kind_of[player].origin
            if responses.at(origin, 0) < costs[player]:
                yield BetterRoute(player, responses.walk(origin, 0), responses.at(origin, 0))
