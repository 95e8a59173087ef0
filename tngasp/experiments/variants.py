"""The games next to a game: random changes for a hunt to climb by, and simplifications for it to shrink by."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from tngasp.errors import InputError
from tngasp.generators.dice import Dice
from tngasp.generators.networks import draw_guard
from tngasp.model.cost import Cost
from tngasp.model.game import Edge, Game
from tngasp.model.guard import ALWAYS, Guard
from tngasp.model.weight import Weight

Step = Callable[[Game], Game]


def taken(step: Step, game: Game) -> Game:
    """The game after a step, or the same game if the step gives none, as when it lets a player go on for free."""
    try:
        return step(game)
    except InputError:
        return game


def mutated(game: Game, dice: Dice, ceiling: int, rewire: bool) -> Game:
    """One to three changes. No weight passes `ceiling`, and edges come and go only if `rewire` is set."""
    for _ in range(dice.pick([1, 1, 2, 3])):
        if not game.edges or dice.chance(0.6):
            ends = {trip.target for trip in game.players} if len(set(game.trips)) == 1 else set()
            vertex = dice.pick([name for name in game.vertices if name not in ends] or list(game.vertices))
            game = _weighted(game, vertex, _other_weight(game.vertices[vertex], game.size, dice, ceiling))
            continue
        edges = list(game.edges)
        k = dice.between(0, len(edges) - 1)
        dates = max(game.settled, 3)
        if (weight := edges[k].weight) and dice.chance(0.6):
            edges[k] = edges[k]._replace(weight=_other_weight(weight, game.size, dice, ceiling))
        elif rewire and dice.chance(0.5):
            edges.append(_timely_edge(game, dice))
            if dice.chance(0.3):
                del edges[k]
        else:
            edges[k] = edges[k]._replace(guard=_other_guard(edges[k].guard, dice, dates))
        game = game.replace(edges=edges)
    return game


def _timely_edge(game: Game, dice: Dice) -> Edge:
    """An edge that opens about when a player could first take it, since most others would never be used."""
    source, target = dice.pick(game.trips)
    earliest = game.earliest(source)
    tail = dice.pick([name for name in earliest if name != target] or [source])
    heads = [name for name in game.vertices if name not in (tail, source) and (tail, name) != (source, target)]
    first = earliest[tail] + dice.between(1, 2)
    return Edge(tail, dice.pick(heads or [target]), Guard.of([(first, first + dice.between(0, 1))]))


def _other_weight(weight: Weight, players: int, dice: Dice, ceiling: int) -> Weight:
    """A line or a table, drawn afresh or nudged at one load."""
    if dice.chance(0.5) or players > 8:
        slope = dice.between(0, max(0, ceiling // players))
        return _through([slope * load + 1 for load in range(players)], dice.between(0, 3) + slope, ceiling)
    table = [weight(load) for load in range(1, players + 1)]
    k = dice.between(0, players - 1)
    value = table[k] + dice.pick([-2, -1, 1, 2]) if dice.chance(0.6) else dice.between(1, ceiling)
    return _through([*(min(v, value) for v in table[:k]), value, *(max(v, value) for v in table[k + 1 :])], 0, ceiling)


def _through(values: Sequence[Cost], shift: int, ceiling: Cost) -> Weight:
    """The weight with these values by load, kept in range, and written as a line if it is one."""
    table = [max(1, min(ceiling, value + shift)) for value in values]
    slope = table[1] - table[0] if table[1:] else 0
    if slope <= table[0] and all(value == table[0] + slope * k for k, value in enumerate(table)):
        return Weight.polynomial([table[0] - slope, slope])
    while table[-1] == table[-2]:
        table.pop()
    return Weight.parse(table)


def _other_guard(guard: Guard, dice: Dice, dates: int) -> Guard:
    if dice.chance(0.3) or not guard.spans:
        return draw_guard(dice, dates)
    spans = list(guard.spans)
    first, last = spans.pop(dice.between(0, len(spans) - 1))
    first = max(1, min(dates, first + dice.between(-1, 1)))
    return Guard.of([*spans, (first, max(first, min(dates, (last or first) + dice.between(-1, 1))))])


def removals(game: Game) -> Iterator[Step]:
    """Ways to drop vertices and then edges, in large batches first. Each stays usable after the others are taken."""
    ends = {end for trip in game.players for end in (trip.source, trip.target)}
    inner = [name for name in game.vertices if name not in ends]
    for names in _batches(inner):
        yield partial(_without_vertices, names=names)
    for edges in _batches([_identity(edge) for edge in game.edges]):
        yield partial(_without_edges, edges=edges)


def simplifications(game: Game) -> Iterator[Step]:
    """Ways to make a weight or a guard shorter to write."""
    for vertex, weight in game.vertices.items():
        values = [weight(load) for load in range(1, game.size + 1)]
        for plainer in (Weight.parse(1), Weight.parse(values[0]), Weight.parse("x"), _through(values, 0, values[-1])):
            yield partial(_lighter, vertex=vertex, weight=plainer)
    for edge in game.edges:
        firsts = [first for first, _ in edge.guard.spans]
        singles = [max(1, date) for span in edge.guard.spans[:3] for date in span if date is not None]
        for guard in (ALWAYS, *(Guard.parse(date) for date in dict.fromkeys(singles)), Guard(edge.guard.spans[:1])):
            if firsts:
                yield partial(_reguarded, new=edge._replace(guard=guard))


def _batches(items: Sequence[object]) -> Iterator[set[object]]:
    size = max(1, len(items) // 8)
    while size:
        yield from (set(items[k : k + size]) for k in range(0, len(items), size))
        size = size // 3 or int(size > 1)


def _without_vertices(game: Game, names: set[object]) -> Game:
    vertices = {name: weight for name, weight in game.vertices.items() if name not in names}
    return game.replace(vertices=vertices, edges=[e for e in game.edges if e.tail in vertices and e.head in vertices])


def _without_edges(game: Game, edges: set[object]) -> Game:
    return game.replace(edges=[edge for edge in game.edges if _identity(edge) not in edges])


def _weighted(game: Game, vertex: str, weight: Weight) -> Game:
    return game.replace(vertices={**game.vertices, vertex: weight})


def _lighter(game: Game, vertex: str, weight: Weight) -> Game:
    def length(weight: Weight) -> tuple[int, Cost]:
        return len(str(weight)), weight(game.size)

    return _weighted(game, vertex, weight) if length(weight) < length(game.vertices[vertex]) else game


def _reguarded(game: Game, new: Edge) -> Game:
    def length(edge: Edge) -> int:
        return 0 if edge.guard == ALWAYS else len(str(edge.guard))

    return game.replace(edges=[min(e, new, key=length) if _identity(e) == _identity(new) else e for e in game.edges])


def _identity(edge: Edge) -> object:
    """What tells an edge from those parallel to it, whatever its guard."""
    return edge.tail, edge.head, edge.name, edge.only
