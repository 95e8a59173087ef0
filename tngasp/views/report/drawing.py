"""A game's network as boxes, curves and labels, where that can be legible.

Every resource is a box, so a weighted edge is one too, with a line from its tail and an arrow to its head.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from tngasp.model.game import Game
from tngasp.model.guard import ALWAYS, Guard
from tngasp.model.tolls import Resource
from tngasp.views.dot import only_text
from tngasp.views.report.layers import Layers, layered
from tngasp.views.report.lettering import BOLD, short_names, shortened, text_width
from tngasp.views.report.placement import ARROW, Pair, placed
from tngasp.views.stretches import LINK, Stretch

BOXES, ARROWS = 75, 160
CROSSINGS = 100
PAGE, WIDTH, WIDEST, TALLEST = 1_240, 1_450, 1_750, 3_000  # a page shrinks a drawing that is wider than itself
WIDE, UPRIGHT = ((32, 18), (17, 11)), ((12, 24), (12, 11))  # the run and the gap, roomy and then tight
NAME_WIDTH, WEIGHT_WIDTH, GUARD_WIDTH = 170, 150, 110
BOX_HEIGHT, LABEL_HEIGHT, PADDING, TOKEN = 42, 15, 7, 18
NAME_SIZE, SMALL_SIZE = 13, 11.5  # as in pictures.css


@dataclass(frozen=True)
class Box:
    """A resource. (x, y) is its top left corner, and `seats` is how many players' tokens fit in it."""

    resource: Resource
    name: str
    weight: str
    x: float
    y: float
    width: float
    seats: int
    source: bool
    target: bool


class Tie(NamedTuple):
    """What joins two boxes: the edge with that index if it is plain, or one of its halves if it is weighted."""

    tail: Resource
    head: Resource
    edge: int


@dataclass(frozen=True)
class Arrow:
    """A tie, with SVG paths for its line and its tip. (x, y) is the centre of its label."""

    tie: Tie
    line: str
    tip: str
    label: str
    x: float
    y: float
    width: float


@dataclass(frozen=True)
class Drawing:
    width: int
    height: int
    whole: bool
    boxes: list[Box]
    arrows: list[Arrow]

    @property
    def vertices(self) -> list[Resource]:
        return [box.resource for box in self.boxes if isinstance(box.resource, str)]

    @property
    def edges(self) -> set[int]:
        return {arrow.tie.edge for arrow in self.arrows}


def drawn(
    game: Game, only: Collection[int] | None = None, loads: Mapping[Resource, int] | None = None, seats: int = 0
) -> Drawing | None:
    """The network, or `only` the edges with some indexes, or None for a tangle.

    A box has room for the highest load that it must show, and for as many tokens, up to `seats`.
    """
    every = [k for k, edge in enumerate(game.edges) if edge.weight or edge.tail != edge.head]
    ties = [tie for k in every if only is None or k in only for tie in _ties(game, k)]
    sources, targets = dict.fromkeys(trip.source for trip in game.players), {trip.target for trip in game.players}
    kept = {*sources, *targets, *(end for tie in ties for end in tie[:2])}
    names = [name for name in game.weights if only is None or name in kept]
    if len(names) > BOXES or len(ties) > ARROWS:
        return None
    index = {name: v for v, name in enumerate(names)}
    layers = layered(len(names), [(index[u], index[v]) for u, v, _ in ties], [index[source] for source in sources])
    if layers is None or layers.crossings > CROSSINGS:
        return None
    titles = _titles(game, names)
    boxes = [
        _box(game, name, titles[name], seats, (loads or {}).get(name, 0), name in sources, name in targets)
        for name in names
    ]
    whole = len(names) == len(game.weights) and len({tie.edge for tie in ties}) == len(every)
    arranged = partial(_arranged, game, layers, boxes, ties, whole)
    fitting = []
    for upright, spacings in ((False, WIDE), (True, UPRIGHT)):
        for run, gap in spacings:
            drawing = arranged(upright, run, gap)
            if drawing.width <= WIDEST and drawing.height <= TALLEST:
                fitting.append(drawing)
                if drawing.width <= (WIDTH if (run, gap) == spacings[-1] else PAGE):
                    return drawing
            elif not upright and drawing.width > 2 * WIDEST:
                break
    return min(fitting, key=lambda drawing: drawing.width, default=None)


def _ties(game: Game, index: int) -> list[Tie]:
    tail, head, _ = edge = game.edges[index]
    return [Tie(tail, index, index), Tie(index, head, index)] if edge.weight else [Tie(tail, head, index)]


def _titles(game: Game, resources: Sequence[Resource]) -> dict[Resource, str]:
    names: dict[Resource, str] = {}
    for resource in resources:
        if isinstance(resource, int):
            edge = game.edges[resource]
            names[resource] = Stretch(LINK, edge.name or "", edge.tail, edge.head).short
        else:
            names[resource] = resource
    short = short_names(names.values(), NAME_WIDTH, NAME_SIZE)
    return {resource: short[name] for resource, name in names.items()}


def _box(game: Game, resource: Resource, name: str, seats: int, load: int, source: bool, target: bool) -> Box:
    """A box that is not yet placed. Its first line has the name and the load, its second the weight and the tokens."""
    weight = str(game.weight(resource))
    if isinstance(resource, int) and (duration := game.edges[resource].duration) > 1:
        weight += f", {duration} ticks"
    elif resource in game.junctions and not game.weight(resource)(game.size):
        weight = ""
    weight = shortened(weight, WEIGHT_WIDTH, SMALL_SIZE)
    first = BOLD * (text_width(name, NAME_SIZE) + (text_width(f" ×{load}", SMALL_SIZE) if load else 0))
    taken = text_width(weight, SMALL_SIZE) + 2
    inner = math.ceil(max(first, taken + min(seats, load) * TOKEN, 54 if seats else 30))
    return Box(resource, name, weight, 0, 0, inner + 2 * PADDING, int((inner - taken) / TOKEN + 0.01), source, target)


def _arranged(
    game: Game, layers: Layers, boxes: list[Box], ties: list[Tie], whole: bool, upright: bool, run: int, gap: int
) -> Drawing:
    """The drawing that flows to the right, or if `upright`, downwards."""

    def turned(pair: Pair) -> Pair:
        return (pair[1], pair[0]) if upright else pair

    labels = [shortened(_label(game, tie), GUARD_WIDTH, SMALL_SIZE) for tie in ties]
    widths = [math.ceil(text_width(label, SMALL_SIZE)) + 4 for label in labels]
    holders = [chain[(len(chain) - 1) // 2 | 1 if len(chain) > 5 else 1] for chain in layers.chains]
    sizes: list[Pair] = [turned((box.width, BOX_HEIGHT)) for box in boxes]
    sizes += [(0, 0)] * (len(layers.after) - len(boxes))
    for holder, label, width in zip(holders, labels, widths):
        sizes[holder] = turned((width, LABEL_HEIGHT)) if label else (0, 0)
    placement = placed(layers, sizes, len(boxes), run, gap)

    def path(shape: str, points: Sequence[Pair]) -> str:
        start, *rest = ("{:.1f} {:.1f}".format(*turned(point)) for point in points)
        return f"M{start}{shape}{' '.join(rest)}"

    arrows = []
    for k, tie in enumerate(ties):
        way = 1 if boxes[layers.chains[k][0]].resource == tie.tail else -1
        curve = placement.curves[k][::way]
        along, across = curve[-1]
        base = along - way * ARROW
        tip = path("L", [(along, across), (base, across - 3.5), (base, across + 3.5)]) + "z"
        x, y = (round(value, 1) for value in turned(placement.centres[holders[k]]))
        arrows.append(Arrow(tie, path("C", curve), tip, labels[k], x, y, widths[k]))
    set_down = [
        replace(box, x=round(x - box.width / 2), y=round(y - BOX_HEIGHT / 2))
        for box, (x, y) in zip(boxes, map(turned, placement.centres))
    ]
    total_width, total_height = map(math.ceil, turned(placement.size))
    return Drawing(total_width, total_height, whole, set_down, arrows)


def _label(game: Game, tie: Tie) -> str:
    """What a player must know to set off: the guard, the classes, and the name of a plain edge."""
    edge = game.edges[tie.edge]
    parts = (
        not edge.weight and edge.name,
        edge.guard != ALWAYS and _guard_text(edge.guard),
        edge.only is not None and only_text(edge.only),
    )
    return "" if isinstance(tie.tail, int) else " ".join(part for part in parts if part)


def _guard_text(guard: Guard) -> str:
    return str(guard).replace("inf", "∞") if guard.spans else "never"
