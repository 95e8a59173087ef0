"""What the page's script reads. Boxes and stretches are numbered, and a load is a list of [date, load from then on].

JavaScript's numbers round above 2^53, so a cost is text, in units of 1 / scale.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from tngasp.model.cost import Cost
from tngasp.model.play import Outcome
from tngasp.model.routes import Itinerary
from tngasp.views.records import PENALTIES, Tallies
from tngasp.views.report.chart import Chart
from tngasp.views.report.drawing import Drawing
from tngasp.views.report.maps import Map
from tngasp.views.report.plays import Card
from tngasp.views.report.scene import Scene
from tngasp.views.report.timeline import DEVIATES, Row, Timeline
from tngasp.views.stretches import RIDE, VERTEX, Stretch

Json = dict[str, Any]


def script_data(scene: Scene, drawing: Drawing | None, cards: Sequence[Card], detours: Mapping[str, Timeline]) -> Json:
    game, writer = scene.stretches.game, _Writer(scene, drawing)
    plays = {
        card.key: writer.play(card.timeline) | writer.costs(card.outcome)
        for card in cards
        if card.outcome and card.timeline
    }
    return {
        "start": scene.telling_date if plays and (scene.map or scene.chart) else 0,
        "end": max((play["dates"][-1] for play in plays.values()), default=game.settled),
        "clock": game.clock and [game.clock.start, game.clock.tick.numerator, game.clock.tick.denominator],
        "scale": str(game.scale),
        "most": scene.most,
        **writer.network(),
        "map": scene.map and writer.map(scene.map),
        "chart": scene.chart and writer.chart(scene.chart),
        "plays": plays | {key: writer.play(table) | writer.deviator(table) for key, table in detours.items()},
        "stretches": writer.stretches(),
    }


class _Writer:
    """Numbers the stretches as it meets them, so `stretches` is asked last."""

    def __init__(self, scene: Scene, drawing: Drawing | None) -> None:
        self._stretches, self._game = scene.stretches, scene.stretches.game
        self._boxes, self._arrows = (drawing.boxes, drawing.arrows) if drawing else ([], [])
        self._box_of = {box.resource: k for k, box in enumerate(self._boxes)}
        self._numbers: dict[Stretch, int] = defaultdict(count().__next__)

    def stretches(self) -> list[Json]:
        written = []
        for stretch in self._numbers:
            station = stretch.kind == VERTEX and stretch.name in self._stretches.stations
            name = f"{stretch.label} (waiting)" if station else stretch.label
            run = self._stretches.run(stretch) if stretch.kind == RIDE else []
            dates = [run[0].date, run[-1].date] if run else None
            written.append({"name": name, "waiting": not self._stretches.crowds(stretch), "dates": dates})
        return written

    def network(self) -> Json:
        """The second half of a weighted edge is neither open nor closed, so it has no guard."""
        ties = [arrow.tie for arrow in self._arrows]
        return {
            "boxes": [{"x": box.x, "y": box.y, "width": box.width, "seats": box.seats} for box in self._boxes],
            "guards": [None if isinstance(tie.tail, int) else self._game.edges[tie.edge].guard.spans for tie in ties],
        }

    def map(self, map_: Map) -> Json:
        return {
            "width": map_.width,
            "height": map_.height,
            "lines": map_.lines,
            "marks": [[self._numbers[stretch], points] for stretch, points in map_.marks.items()],
            "places": [place._asdict() for place in map_.places],
        }

    def chart(self, chart: Chart) -> Json:
        return {
            "firstTime": chart.dates.start,
            "timeStep": chart.dates.step,
            "stations": [each._asdict() | {"stretch": self._numbers[each.stretch]} for each in chart.stations],
            "vehicles": [
                [{"stretch": self._numbers[section.stretch], "lines": section.lines} for section in vehicle]
                for vehicle in chart.vehicles
            ],
        }

    def play(self, table: Timeline) -> Json:
        edges = [arrow.tie.edge for arrow in self._arrows]
        return {
            "dates": table.dates,
            "boxes": [[self._box_of[at], load] for at, load in table.loads.items() if at in self._box_of],
            "stretches": [[self._numbers[stretch], load] for stretch, load in table.stretch_loads.items()],
            "arrows": [[k, table.edges[edge]] for k, edge in enumerate(edges) if edge in table.edges],
            "rows": [self._row(row) for row in table.rows],
        }

    def costs(self, outcome: Outcome) -> Json:
        costs = {stretch: self._units(tally.cost) for stretch, tally in Tallies(outcome).by_stretch.items()}
        penalties = costs.pop(PENALTIES, "0")
        return {"costs": [[self._numbers[stretch], cost] for stretch, cost in costs.items()], "penalties": penalties}

    def deviator(self, table: Timeline) -> Json:
        """Its `route` under the punishment, and its `usual` one in the play."""
        row = next(row for row in table.rows if row.role == DEVIATES)
        return {"route": self._route(row.itinerary), "usual": self._route(row.usual or row.itinerary)}

    def _route(self, itinerary: Itinerary) -> list[Json]:
        parts = self._stretches.paid(itinerary)
        return [{"stretch": self._numbers[at], "since": since, "until": until} for _, at, since, until in parts]

    def _row(self, row: Row) -> Json:
        return {
            "boxes": [[use.since, self._box_of.get(use.resource)] for use in row.uses] if self._box_of else [],
            "arrival": row.itinerary.arrival,
            "role": row.role,
            "paid": [[date, self._units(paid)] for date, paid in sorted(row.paid.items())],
        }

    def _units(self, cost: Cost) -> str:
        return str(int(cost * self._game.scale))
