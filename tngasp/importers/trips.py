"""Who travels where: the trips that a user names, and the sharing of players among trips."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from tngasp import limits
from tngasp.errors import InputError, located, quoted
from tngasp.model import fields
from tngasp.model.game import Trip

Players = int | Iterable[object]
Wanted = tuple[Any, Any, int]

USUAL_PLAYERS = 4


def requested(players: Players) -> tuple[int, list[Wanted]]:
    """The number of players, and their (source, target, count) if they come as a list of trips."""
    if isinstance(players, str) or not isinstance(players, Iterable):
        with located("players"):
            return _size(fields.whole(players)), []
    wanted = []
    for number, entry in enumerate([players] if isinstance(players, Mapping) else players, 1):
        with located(f"players entry {number}"):
            if isinstance(entry, tuple | list) and len(entry) in (2, 3):
                entry = dict(zip(("source", "target", "count"), entry))
            row = fields.table(entry.row() if isinstance(entry, Trip) else entry, ("source", "target"), ("count",))
            wanted.append((row["source"], row["target"], _size(fields.whole(row.get("count", 1)))))
    return _size(sum(count for _, _, count in wanted)), wanted


def _size(players: int) -> int:
    if players < 1:
        raise InputError(f"the number of players is {quoted(players)}. It must be at least 1.")
    limits.require("the number of players", players, limits.PLAYERS)
    return players


def between(sources: Sequence[str], targets: Sequence[str], players: int | None) -> Players:
    """The players that --from, --to and --players describe. A lone source or target serves every trip."""
    if not sources and not targets:
        return USUAL_PLAYERS if players is None else players
    trips = max(len(sources), len(targets))
    if not {len(sources), len(targets)} <= {1, trips}:
        raise InputError(
            f"there are {len(sources)} of --from and {len(targets)} of --to. "
            "Give one --to for each --from, or a single one of either for all trips."
        )
    size = _size(trips if players is None else players)
    if size < trips:
        raise InputError(f"--players is {size}, which is too few for {trips} trips")
    return share(size, [(sources[k % len(sources)], targets[k % len(targets)]) for k in range(trips)])


def usual_trips(players: int, most: int) -> int:
    """How many trips to choose: few enough that players share them, and so have someone to crowd."""
    return max(1, min(players // 2, most))


def share(players: int, pairs: Sequence[tuple[Any, Any]], demands: Sequence[float] = ()) -> list[Wanted]:
    """Share players among pairs, evenly or by demand, by largest remainders. A pair with none is left out."""
    parts = [Fraction(demand) for demand in demands or [1] * len(pairs)]
    total = sum(parts)
    quotas = [players * part / total for part in parts]
    counts = [int(quota) for quota in quotas]
    for k in sorted(range(len(pairs)), key=lambda k: counts[k] - quotas[k])[: players - sum(counts)]:
        counts[k] += 1
    return [(source, target, count) for (source, target), count in zip(pairs, counts) if count]
