"""What the page's script reads. Boxes and stretches are numbered, and a load is a list of [date, load from then on]."""

from collections.abc import Mapping
from typing import Any

from tngasp.model.game import Game
from tngasp.model.tolls import Resource
from tngasp.views.report.drawing import Drawing
from tngasp.views.report.scene import Scene
from tngasp.views.report.timeline import Row, Timeline
from tngasp.views.stretches import VERTEX


def script_data(
    scene: Scene, drawing: Drawing | None, plays: Mapping[str, Timeline], detours: Mapping[str, Timeline]
) -> dict[str, Any]:
    game, stations = scene.stretches.game, scene.stretches.stations
    boxes, arrows = (drawing.boxes, drawing.arrows) if drawing else ([], [])
    box_of = {box.resource: k for k, box in enumerate(boxes)}

    def play(table: Timeline) -> dict[str, Any]:
        return {
            "dates": table.dates,
            "boxes": [[box_of[resource], load] for resource, load in table.loads.items() if resource in box_of],
            "stretches": [[scene.used[stretch], load] for stretch, load in table.stretch_loads.items()],
            "arrows": [[k, table.edges[a.tie.edge]] for k, a in enumerate(arrows) if a.tie.edge in table.edges],
            "rows": [_row(game, row, box_of) for row in table.rows],
        }

    return {
        "start": scene.telling_date if plays and (scene.map or scene.chart) else 0,
        "end": max((table.dates[-1] for table in plays.values()), default=game.settled),
        "clock": game.clock and [game.clock.start, game.clock.tick.numerator, game.clock.tick.denominator],
        "scale": str(game.scale),  # JavaScript's numbers round above 2^53, so costs are text, in units of 1 / scale
        "most": scene.most,
        "names": [each.label + " (waiting)" * (each.kind == VERTEX and each.name in stations) for each in scene.used],
        "boxes": [{"x": box.x, "y": box.y, "width": box.width, "seats": box.seats} for box in boxes],
        # The second half of a weighted edge is neither open nor closed.
        "guards": [None if isinstance(a.tie.tail, int) else game.edges[a.tie.edge].guard.spans for a in arrows],
        "plays": {key: play(table) for key, table in {**plays, **detours}.items()},
    }


def _row(game: Game, row: Row, box_of: Mapping[Resource, int]) -> dict[str, Any]:
    return {
        "boxes": [[use.since, box_of.get(use.resource)] for use in row.uses] if box_of else [],
        "arrival": row.itinerary.arrival,
        "role": row.role,
        "paid": [[date, str(int(paid * game.scale))] for date, paid in sorted(row.paid.items())],
    }
