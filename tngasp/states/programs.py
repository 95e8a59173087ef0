"""The ground program for each date. Dates with the same open edges, fees and starts share one."""

from collections.abc import Hashable

from tngasp import limits
from tngasp.grounding.modelled import ModelledGame
from tngasp.grounding.ticks import Memory, TickProgram


class Programs:
    """`first_alike` has, for each date up to the last, the first date that shares its program."""

    def __init__(self, modelled: ModelledGame) -> None:
        self.modelled, self.memory = modelled, Memory(modelled)
        firsts: dict[Hashable, int] = {}
        self.first_alike = [firsts.setdefault(self._features(date), date) for date in range(modelled.last + 1)]
        limits.require_ground(len(firsts) * modelled.tick_size)
        self.by_date: dict[int, TickProgram] = {}
        # One date may give rise to a term that another must then be able to hold.
        while stale := [date for date in firsts.values() if not self._is_current(date)]:
            for date in stale:
                self.by_date[date] = TickProgram(modelled, date, self.memory, modelled.model)
                modelled.note(*self.by_date[date].warnings)

    def __getitem__(self, date: int) -> TickProgram:
        return self.by_date[self.first_alike[date]]

    def _is_current(self, date: int) -> bool:
        return date in self.by_date and self.by_date[date].terms == len(self.memory.numbers)

    def _features(self, date: int) -> Hashable:
        """All that the rules read of a date."""
        game, network = self.modelled.game, self.modelled.network
        network.count_work(len(game.edges) + len(game.tolls))
        trips = [kind.trip for kind in network.kinds]
        dues = [(trip.due, bool(trip.early)) for trip in trips if trip.due is not None and (trip.early or trip.late)]
        return (
            tuple(date + 1 in edge.guard for edge in game.edges),
            frozenset((resource, toll) for (resource, at), toll in game.tolls.items() if at == date),
            tuple((date < trip.start, date + 1 == trip.start) for trip in trips),
            tuple(min(date, due) if early else date >= due for due, early in dues),
            min(date, self.modelled.settled),
        )
