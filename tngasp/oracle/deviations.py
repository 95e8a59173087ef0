"""Who gains by leaving a play, in spite of the others' hardest punishment."""

from collections.abc import Iterable
from typing import NamedTuple

from tngasp import tuning
from tngasp.limits import COST, NEVER
from tngasp.oracle.lowval import LowVal, State
from tngasp.unfolded.play import Departure, Play


class Escape(NamedTuple):
    """After a departure, the player pays at most `value` more."""

    departure: Departure
    value: int

    @property
    def player(self) -> int:
        return self.departure.player

    @property
    def total(self) -> int:
        return self.departure.paid + self.value


def state_after(play: Play, departure: Departure) -> State:
    player, stage, step, _ = departure
    errand, head = play.network.kind_of[player].errand, play.network.steps[step].head
    return State(errand, head, stage + 1, play.punishers(player, stage + 1))


def tempted(play: Play) -> dict[int, list[Departure]]:
    """For one player of each kind and walk, the departures that call for a punishment, if there are any."""
    return {player: found for player in play.distinct if (found := play.temptations(player))}


def needs(play: Play) -> dict[State, int]:
    """The state after each departure that calls for a punishment, with the LowVal that would deter all such."""
    found: dict[State, int] = {}
    for player, departures in tempted(play).items():
        for departure in departures:
            state = state_after(play, departure)
            found[state] = max(found.get(state, 0), play.cost(player) - departure.paid)
    return found


def sift(
    lowval: LowVal, play: Play, departures: Iterable[Departure], beat: int, work: int
) -> tuple[Escape | None, list[Departure]]:
    """One player's best escape under a cost, at the first stage where one is found, and the departures left open."""
    best: Escape | None = None
    undecided = []
    for departure in departures:
        if best and departure.stage > best.departure.stage:
            break
        state = state_after(play, departure)
        low, high = lowval.quick_bounds(state)
        value = high if beat == NEVER else lowval.compare(state, beat - departure.paid - 1, work)
        if value is None:
            undecided.append(departure)
        elif departure.paid + value < beat:
            best = Escape(departure, lowval.narrow(state, low, value, tuning.CHECK_WORK)[1])
            beat = min(best.total, COST)
    return best, undecided


def escapes(lowval: LowVal, play: Play) -> list[Escape]:
    """Some players' escapes, or none if the play is an equilibrium's. Every departure gets its turn in each round."""
    pending = tempted(play)
    for work in lowval.rounds():
        sifted = {player: sift(lowval, play, each, play.cost(player), work) for player, each in pending.items()}
        pending = {player: undecided for player, (_, undecided) in sifted.items() if undecided}
        if (found := [escape for escape, _ in sifted.values() if escape]) or not pending:
            break
    return found
