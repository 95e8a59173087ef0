"""Who gains by leaving a play, in spite of the others' hardest punishment."""

from collections.abc import Iterable
from typing import NamedTuple

from tngasp.limits import COST, NEVER
from tngasp.oracle.lowval import Oracle, State
from tngasp.unfolded.play import Departure, Play

TIGHTENING = 2_000_000  # the effort spent on each attempt to make an escape's value lower


class Escape(NamedTuple):
    """After a departure, the player pays at most `value` more."""

    departure: Departure
    value: int

    @property
    def total(self) -> int:
        return self.departure.paid + self.value


def state_after(play: Play, departure: Departure) -> State:
    player, stage, step, _ = departure
    goal, head = play.network.kind_of[player].goal, play.network.steps[step].head
    return State(goal, head, stage + 1, play.punishers(player, stage + 1))


def tempted(play: Play) -> dict[int, list[Departure]]:
    """For one player of each kind and walk, the departures that call for a punishment, if there are any."""
    return {player: found for player in play.distinct if (found := play.temptations(player))}


def sift(
    oracle: Oracle, play: Play, departures: Iterable[Departure], effort: int
) -> tuple[Escape | None, list[Departure]]:
    """One player's best escape at the first stage where one is found, and the departures left undecided."""
    best: Escape | None = None
    undecided = []
    for departure in departures:
        if best and departure.stage > best.departure.stage:
            break
        state, beat = state_after(play, departure), best.total if best else play.cost(departure.player)
        value = oracle.span(state)[1] if beat == NEVER else oracle.bound(state, beat - departure.paid - 1, effort)
        if value is None:
            undecided.append(departure)
        elif departure.paid + value < beat:
            low = oracle.span(state)[0]
            best = Escape(departure, oracle.narrow(state, low, value, TIGHTENING)[1] if low < COST else value)
    return best, undecided


def escapes(oracle: Oracle, play: Play) -> list[Escape]:
    """Some players' escapes, or none if the play is an equilibrium's. Every departure gets its turn in each round."""
    pending = tempted(play)
    for effort in oracle.rounds():
        sifted = {player: sift(oracle, play, departures, effort) for player, departures in pending.items()}
        pending = {player: undecided for player, (_, undecided) in sifted.items() if undecided}
        if (found := [escape for escape, _ in sifted.values() if escape]) or not pending:
            break
    return found


def is_stable(oracle: Oracle, play: Play, effort: int) -> bool | None:
    """Whether a play is an equilibrium's, if this round can tell."""
    questions = [
        (state_after(play, departure), cost - departure.paid - 1)
        for player, departures in tempted(play).items()
        for cost in [play.cost(player)]
        for departure in departures
    ]
    if any(oracle.span(state)[1] <= budget for state, budget in questions):
        return False
    for state, budget in questions:
        if (value := oracle.bound(state, budget, effort)) is None or value <= budget:
            return None if value is None else False
    return True


def weak_nodes(oracle: Oracle, play: Play, effort: int) -> set[int]:
    """The stages and places, each as one number, from which a player gains by a departure, or else may gain."""
    network, found = play.network, []
    for player, departures in tempted(play).items():
        for departure in departures:
            node = min(departure.stage, network.last) * network.places + network.steps[departure.step].tail
            found.append((node, state_after(play, departure), play.cost(player) - departure.paid - 1))
    sure = {node for node, state, budget in found if oracle.span(state)[1] <= budget}
    return sure or {node for node, state, budget in found if (oracle.bound(state, budget, effort) or 0) <= budget}
