"""What the map and the chart of some plays have in common: the stretches in use, and one scale for their loads."""

from collections.abc import Sequence
from functools import cached_property

from tngasp.views.loads import load_at, peak
from tngasp.views.report.chart import Chart
from tngasp.views.report.geography import Tracks, places, strays
from tngasp.views.report.maps import Map, mapped
from tngasp.views.report.timeline import Timeline
from tngasp.views.stretches import Stretches


class Scene:
    """`plays` set the scale and the chart's dates. `detours` only add stretches."""

    def __init__(self, stretches: Stretches, plays: Sequence[Timeline], detours: Sequence[Timeline] = ()) -> None:
        self.stretches, self._plays, self._detours = stretches, plays, detours
        self.used = dict.fromkeys(stretch for table in (*plays, *detours) for stretch in table.stretch_loads)
        self.waiting = not all(map(stretches.crowds, self.used))
        self._points = places(stretches)
        far = strays(self._points)
        self._trusted = {name: point for name, point in self._points.items() if name not in far}
        self.tracks = Tracks(stretches, self._trusted)

    @cached_property
    def most(self) -> int:
        """The load that gets the widest and darkest line."""
        loads = (
            load
            for table in self._plays
            for stretch, load in table.stretch_loads.items()
            if self.stretches.crowds(stretch)
        )
        return max(map(peak, loads), default=0) or self.stretches.game.size

    def share(self, load: int) -> float:
        return round(min(1, load / self.most), 3)

    @property
    def telling_date(self) -> int:
        """The date at which the last play is most crowded, against the first. Crowding is counted in pairs."""
        first, last = (
            [load for at, load in self._plays[k].stretch_loads.items() if self.stretches.crowds(at)] for k in (0, -1)
        )

        def excess(date: int) -> tuple[int, int]:
            usual, crowding = (sum(load_at(load, date) ** 2 for load in loads) for loads in (first, last))
            return crowding - usual, crowding

        return max(self._plays[-1].dates[:-1] or [0], key=excess)

    @cached_property
    def map(self) -> Map | None:
        return mapped(self.stretches, self._points, self._trusted, self.tracks, self.used)

    @cached_property
    def chart(self) -> Chart | None:
        if not (self._plays and self.stretches.stations):
            return None
        chart = Chart(self.stretches, self.tracks, self._plays, self._detours)
        return chart if chart.stations else None
