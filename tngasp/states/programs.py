"""The ground program for each date. Dates with the same open edges, fees and starts share one."""

from collections.abc import Hashable

from tngasp import limits
from tngasp.grounding.modelled import ModelledGame
from tngasp.grounding.ticks import TermTable, TickProgram
from tngasp.model.game import Game


def memory_limit(game: Game) -> int:
    """The most different terms that a model may come to remember."""
    return limits.MEMORY_TERMS + limits.MEMORY_TERMS_PER_PAIR * game.size * (len(game.vertices) + len(game.edges))


class Programs:
    """`first_alike` has, for each date up to the last, the first of the `dates` that shares its program."""

    def __init__(self, modelled: ModelledGame, table: TermTable) -> None:
        self.modelled, self.table = modelled, table
        firsts: dict[Hashable, int] = {}
        self.first_alike = [firsts.setdefault(self._features(date), date) for date in range(modelled.last + 1)]
        limits.require_ground(len(firsts) * modelled.tick_size)
        self.dates = list(firsts.values())
        self._by_date: dict[int, TickProgram] = {}
        # One date may give rise to a term that another must then be able to hold. A full table takes no more.
        while not table.overflows and (stale := [date for date in self.dates if not self._is_current(date)]):
            self._ground(stale[-1])

    def __getitem__(self, date: int) -> TickProgram:
        if not self._is_current(first := self.first_alike[date]):
            self._ground(first)
        return self._by_date[first]

    def _is_current(self, date: int) -> bool:
        return date in self._by_date and self._by_date[date].term_count == len(self.table.numbers)

    def _ground(self, date: int) -> None:
        self._by_date[date] = program = TickProgram(self.modelled, date, self.table, self.modelled.model)
        self.modelled.note(*program.warnings)

    def _features(self, date: int) -> Hashable:
        """All that steps.lp, costs.lp and a model read of a date. Whatever they come to read must be added here."""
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
