"""The whole figure: its size, and its parts from the back to the front."""

import math

from tngasp.errors import printable
from tngasp.model.play import Outcome
from tngasp.views.figure import frame, legend
from tngasp.views.figure.axis import Axis
from tngasp.views.figure.bands import bands
from tngasp.views.figure.labels import Labels
from tngasp.views.figure.lines import LOOP, PARALLEL_GAP, Lines, is_loop, parallels
from tngasp.views.figure.rows import Rows, ordered_places
from tngasp.views.figure.shapes import LARGE, SMALL, Picture, Shape
from tngasp.views.figure.traces import Traces
from tngasp.views.journeys import time
from tngasp.views.report.lettering import text_width

COLUMN, PAGE = 240, 340  # the widths: 8.5 cm for one of two columns, and 12 cm for a page with one
COLUMN_DATES, COLUMN_TRACES, COLUMN_NAME = 6, 4, 60  # the most of each in a column. The last is a width
MARGIN = 3
HEADROOM, FOOTROOM, RIGHT_ROOM = 13, 12, 12  # around the rows, for labels and arrows
LEAST_HEIGHT, TRACE_HEIGHT = 50, 30  # the least from the first row to the last: in all, and for each trace
LEGEND_GAP = 5


def lay_out(outcome: Outcome) -> Picture:
    traces = Traces(outcome)
    payments, events = legend.payments(traces), _events(traces)
    width = _width(traces, events, payments)
    axis, rows = _axis(traces, events, width), _rows(traces)
    lines, floor = Lines(traces.drawn, axis, rows), rows.bottom + FOOTROOM
    crowding = bands(traces, lines)
    labels = Labels(lines, crowding, (axis.left - MARGIN, MARGIN), (width - MARGIN, floor))
    places, unnamed = frame.place_shapes(traces.drawn, axis, rows)
    blocks = [
        *payments,
        list(legend.marks(traces, crowded=bool(crowding), broken=bool(axis.breaks))),
        list(legend.omissions(traces, labels.left_out + unnamed)),
    ]
    key, bottom = legend.set_out(blocks, MARGIN, width - MARGIN, floor + frame.AXIS_HEIGHT + LEGEND_GAP)
    shapes: list[Shape] = [*frame.axis_shapes(axis, MARGIN, floor), *places, *(band.shape() for band in crowding)]
    shapes += [*lines.shapes(), *labels.shapes, *key]
    return Picture(printable(outcome.game.name) or "A play", width, math.ceil(bottom), shapes)


def _events(traces: Traces) -> set[int]:
    """The dates at which a stop or a blocked try starts or ends."""
    parts = (part for trace in traces.drawn for each in (trace.stops, trace.blocked) for part in each)
    return {date for part in parts for date in (part.since, part.until)}


def _widest_name(traces: Traces) -> float:
    return max(text_width(name, LARGE) for name in frame.place_names(ordered_places(traces.drawn)).values())


def _width(traces: Traces, events: set[int], payments: list[list[legend.Entry]]) -> int:
    """That of a column if the play is small. A cost is never shortened, so a very long one widens the figure."""
    small = len(events) <= COLUMN_DATES and len(traces.drawn) <= COLUMN_TRACES and _widest_name(traces) <= COLUMN_NAME
    needed = math.ceil(max(entry.width for block in payments for entry in block)) + 2 * MARGIN
    return max(COLUMN if small else PAGE, needed)


def _axis(traces: Traces, events: set[int], width: float) -> Axis:
    """It leaves room for the names of the places, for its title, and for half of its first and last dates."""
    game = traces.outcome.game
    overhang = text_width(time(game, max(events)), SMALL) / 2
    title = text_width(frame.axis_title(game), SMALL) + overhang
    left = MARGIN + frame.NAME_GAP + max(_widest_name(traces), title)
    return Axis(game, events, left, width - MARGIN - max(RIGHT_ROOM, overhang))


def _rows(traces: Traces) -> Rows:
    """They leave room for the bows of loops and of parallel hops."""
    sets = parallels(traces.drawn)
    loops = max((len(hops) for hops in sets if is_loop(hops[0])), default=0)
    abreast = max(map(len, sets), default=0)
    least = max(LEAST_HEIGHT, TRACE_HEIGHT * len(traces.drawn), 2 * PARALLEL_GAP * abreast)
    return Rows(traces.drawn, MARGIN + HEADROOM + LOOP * loops, least)
