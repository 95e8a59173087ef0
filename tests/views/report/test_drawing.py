import random
import re
from itertools import combinations

import pytest

from tests.small_games import wider_game
from tngasp import Game, load
from tngasp.bundled import INSTANCES
from tngasp.views.report.drawing import BOX_HEIGHT, LABEL_HEIGHT, drawn
from tngasp.views.report.layers import layered


def any_game(seed):
    """A game with cycles, loops, lone vertices, and names and guards of every length."""
    dice = random.Random(seed)
    names = [f"{k}{'long ' * dice.choice([0, 0, 1, 30])}." for k in range(dice.randint(1, 14))]
    guards = [None, 2, "[1,2] [5,inf)", "{}", " ".join(f"[{2 * k}]" for k in range(40))]
    edges = [(u, v, dice.choice(guards)) for u in names for v in names if dice.random() < 1.6 / len(names)]
    return Game(dict.fromkeys(names, "2x + 1"), edges, [(dice.choice(names), dice.choice(names))])


def points(path):
    numbers = list(map(float, re.findall(r"-?[\d.]+", path)))
    return list(zip(numbers[::2], numbers[1::2]))


def along(path):
    knots = points(path)
    for k in range(0, len(knots) - 1, 3):
        for t in (step / 10 for step in range(11)):
            shares = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
            yield [sum(share * knot[axis] for share, knot in zip(shares, knots[k : k + 4])) for axis in (0, 1)]


def inside(point, box, slack):
    return (
        box.x - slack <= point[0] <= box.x + box.width + slack
        and box.y - slack <= point[1] <= box.y + BOX_HEIGHT + slack
    )


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("wider", [False, True])
def test_nothing_overlaps_and_each_arrow_joins_its_own_boxes(seed, wider):
    game = wider_game(seed)[1] if wider else any_game(seed)
    drawing = drawn(game)
    boxes = {box.resource: box for box in drawing.boxes}
    assert drawing.whole and list(boxes) == list(game.weights)
    for k, edge in enumerate(game.edges):
        ties = [(edge.tail, k), (k, edge.head)] if edge.weight else [edge[:2]] * (edge.tail != edge.head)
        assert [arrow.tie[:2] for arrow in drawing.arrows if arrow.tie.edge == k] == ties

    areas = [(box.x, box.y, box.width, BOX_HEIGHT) for box in drawing.boxes]
    areas += [(a.x - a.width / 2, a.y - LABEL_HEIGHT / 2, a.width, LABEL_HEIGHT) for a in drawing.arrows if a.label]
    assert all(x >= 0 and y >= 0 and x + w <= drawing.width and y + h <= drawing.height for x, y, w, h in areas)
    for (x, y, w, h), (u, v, p, q) in combinations(areas, 2):
        assert x + w <= u or u + p <= x or y + h <= v or v + q <= y

    for arrow in drawing.arrows:
        assert inside(points(arrow.line)[0], boxes[arrow.tie.tail], 1)
        assert inside(points(arrow.tip)[0], boxes[arrow.tie.head], 1)
        assert not inside(points(arrow.tip)[1], boxes[arrow.tie.head], 1)
        assert not any(inside(point, box, -1) for point in along(arrow.line) for box in drawing.boxes)


def test_figure_2_flows_to_the_right_without_a_crossing():
    game = load(INSTANCES / "figure-2.toml")
    left = {box.resource: box.x for box in drawn(game).boxes}
    assert all(left[tail] < left[head] for tail, head, _ in game.edges if tail != head)
    number = list(game.vertices).index
    assert layered(16, [(number(u), number(v)) for u, v, _ in game.edges if u != v], [0]).crossings == 0


def test_crossings_that_no_order_avoids_are_counted():
    assert layered(6, [(u, v) for u in range(3) for v in range(3, 6)], [0]).crossings == 9


def chain(length):
    return Game(dict.fromkeys(range(length), 1), [(k, k + 1) for k in range(length - 1)], [(0, length - 1)])


def test_a_long_network_flows_downwards():
    boxes = drawn(chain(25)).boxes
    assert all(a.y < b.y for a, b in combinations(boxes, 2))


def test_a_tangle_is_not_drawn_but_a_part_of_it_is():
    assert drawn(chain(500)) is None
    dense = Game(dict.fromkeys(range(17), 1), combinations(range(17), 2), [(0, 16)])
    assert drawn(dense) is None
    part = drawn(dense, only=dense.between["0", "5"] + dense.between["5", "16"])
    assert not part.whole and [box.resource for box in part.boxes] == ["0", "5", "16"]


def test_a_long_name_keeps_both_ends():
    name = "Avenue " + "très " * 40 + "longue 17"
    shown = drawn(Game({name: 1}, [], [(name, name)])).boxes[0].name
    assert shown.startswith("Avenue") and shown.endswith(" 17") and "…" in shown
