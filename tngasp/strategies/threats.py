"""Finding threats: for each way to leave a play, labels that keep the deviator at or above its cost in the play."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from tngasp import tuning
from tngasp.errors import InputError, quoted
from tngasp.limits import NEVER, SearchLimitError
from tngasp.oracle.deviations import state_after
from tngasp.oracle.lowval import LowVal, State
from tngasp.strategies.moves import move_of
from tngasp.strategies.trimming import Threat, trimmed
from tngasp.unfolded.play import Departure, Play

MEMBERS_PER_ROUND = 8  # minimax spells a punishment out only after a round of policies for every this many members
REFUTING = 32  # until then it only looks for an escape, with one part in this many of the round's work


def _may_spell(lowval: LowVal, state: State) -> bool:
    """Minimax merges no states, so its labels can be very many in a crowd, even where its answer was quick."""
    return lowval.effort >= min(len(tuning.TRIALS), sum(count for _, count in state.members) // MEMBERS_PER_ROUND)


def threat(lowval: LowVal, state: State, need: int, work: int) -> Threat | None:
    """A threat that this round can find. One that minimax spells out at too great a length is left for later."""
    if not _may_spell(lowval, state) and lowval.by_policy(state, need) < need and lowval.by_wide_policy(state) < need:
        return None
    try:
        labels = lowval.punishment(state, need, work)
    except SearchLimitError:
        if lowval.effort >= len(tuning.TRIALS):
            raise
        return None
    return None if labels is None else trimmed(lowval.network, state, labels, need)


def threats(lowval: LowVal, play: Play, departures: Iterable[Departure]) -> Iterator[tuple[Departure, Threat]]:
    """A threat for each departure, in any order. Refuse a play that no reaction can save.

    Every departure gets its turn in each round, so a fresh oracle finds again the policies by which a search accepted
    the play. The greatest needs come first, since their threats may serve the others.
    """
    pending = sorted(departures, key=lambda departure: departure.paid - play.cost(departure.player))
    known: dict[tuple[int, ...], list[Threat]] = defaultdict(list)
    for work in lowval.rounds():
        waiting, pending = pending, []
        for departure in waiting:
            state, cost = state_after(play, departure), play.cost(departure.player)
            need, members = cost - departure.paid, dict(state.members)
            if cost == NEVER or lowval.quick_bounds(state)[1] < need:
                raise _unstable(play, departure)
            fit = (
                t
                for t in known[state[:3]]
                if t.need >= need and all(members.get(c, 0) >= k for c, k in t.needs.items())
            )
            if not (found := next(fit, None)) and (found := threat(lowval, state, need, work)):
                known[state[:3]].append(found)
            spared = work if _may_spell(lowval, state) else work // REFUTING
            if found:
                yield departure, found
            elif (value := lowval.by_minimax(state, need - 1, spared)) is not None and value < need:
                raise _unstable(play, departure)
            else:
                pending.append(departure)
        if not pending:
            return


def _unstable(play: Play, departure: Departure) -> InputError:
    date, _, to, edge = move_of(play.network, departure.step, departure.stage)
    move = f"being in {quoted(to)} at date {date}" + (f", by the edge {quoted(edge)}" if edge else "")
    return InputError(f"the play is not an equilibrium: player {departure.player + 1} gains by {move}")
