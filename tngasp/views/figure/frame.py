"""What lies behind the lines: a rule and a name for each place, and the axis of dates."""

from collections.abc import Iterable, Iterator, Sequence

from tngasp.model.game import Game
from tngasp.views.figure.axis import Axis
from tngasp.views.figure.rows import Rows
from tngasp.views.figure.shapes import BLACK, LARGE, MIDDLE, SMALL, WHITE, Line, Shape, Text
from tngasp.views.figure.traces import Trace
from tngasp.views.journeys import time
from tngasp.views.report.lettering import short_names, text_width

GRID_COLOUR, GRID_WIDTH, AXIS_WIDTH = "C4C4C4", 0.25, 0.5
NAME_WIDTH, NAME_GAP = 100, 9  # of a place's name, and between it and the first date
DATE_GAP = 3  # the least between the names of two dates
NOTCH = 2.5  # the length of a mark on the axis
AXIS_HEIGHT = NOTCH + SMALL + 3


def place_names(places: Iterable[str]) -> dict[str, str]:
    return short_names(places, NAME_WIDTH, LARGE)


def place_shapes(traces: Sequence[Trace], axis: Axis, rows: Rows) -> tuple[list[Shape], int]:
    """The rows that have room for a name, and the number of the others. Those where traces start or end come first."""
    ends = {stop.place for trace in traces for stop in (trace.stops[0], trace.stops[-1])}
    named: list[str] = []
    for place in sorted(rows.y, key=lambda place: place not in ends):
        if all(abs(rows.y[place] - rows.y[other]) > LARGE for other in named):
            named.append(place)
    shapes: list[Shape] = []
    names = place_names(rows.y)
    for place in sorted(named, key=rows.y.__getitem__):
        y = rows.y[place]
        shapes.append(Line([(axis.left, y), (axis.right, y)], GRID_COLOUR, GRID_WIDTH))
        shapes.append(Text(names[place], (axis.left - NAME_GAP, y + MIDDLE * LARGE), LARGE, "end"))
    return shapes, len(rows.y) - len(named)


def axis_title(game: Game) -> str:
    return "time" if game.clock else "date"


def axis_shapes(axis: Axis, top: float, y: float) -> Iterator[Shape]:
    """The axis at some height, with a rule up to the top from each date that it names."""
    baseline, spans = y + NOTCH + SMALL, list[tuple[float, float]]()
    for date in axis.dates_to_name():
        x, text = axis.x(date), time(axis.game, date)
        half = (text_width(text, SMALL) + DATE_GAP) / 2
        if all(x + half <= start or end <= x - half for start, end in spans):
            spans.append((x - half, x + half))
            yield Line([(x, top), (x, y)], GRID_COLOUR, GRID_WIDTH)
            yield Line([(x, y), (x, y + NOTCH)], BLACK, AXIS_WIDTH)
            yield Text(text, (x, baseline), SMALL, "middle")
    yield Line([(axis.left, y), (axis.right, y)], BLACK, AXIS_WIDTH)
    title_end = min([axis.left - NAME_GAP, *(start - DATE_GAP for start, _ in spans)])
    yield Text(axis_title(axis.game), (title_end, baseline), SMALL, "end")
    for since, until in axis.breaks:
        yield from break_mark((axis.x(since) + axis.x(until)) / 2, y)


def break_mark(x: float, y: float) -> Iterator[Shape]:
    """Two slashes with a gap between them."""
    half = NOTCH / 2
    yield Line([(x - half, y), (x + half, y)], WHITE, NOTCH)
    for middle in (x - half, x + half):
        yield Line([(middle - half, y + NOTCH), (middle + half, y - NOTCH)], BLACK, AXIS_WIDTH)
