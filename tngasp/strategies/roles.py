"""A label counts its members, and a play names them. This says who takes which order."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

S = TypeVar("S")


def cast(orders: Iterable[tuple[int, S, int]], members: Mapping[int, int], usual: Sequence[S]) -> list[S]:
    """Each player's step, when `orders` has a member, a step and a count, and `members` says what each punisher is.

    An order goes first to those who would take its step anyway, and then to others in the order of `members`.
    """
    taken = list(usual)
    left: dict[int, dict[S, int]] = defaultdict(lambda: defaultdict(int))
    for member, step, count in orders:
        left[member][step] += count
    spare = defaultdict(list)
    for player, member in members.items():
        if member in left and left[member].get(usual[player]):
            left[member][usual[player]] -= 1
        else:
            spare[member].append(player)
    for member, counts in left.items():
        for player, step in zip(spare[member], (step for step, count in counts.items() for _ in range(count))):
            taken[player] = step
    return taken
