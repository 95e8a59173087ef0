"""The variants of a game that a user's `closed` and `toll` atoms describe."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import clingo
from clingo import Symbol, SymbolType

from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.model.game import Edge, Game
from tngasp.model.guard import Guard
from tngasp.rules.user import Rules
from tngasp.search.facts.sheet import Facts, pool
from tngasp.search.solver import Solver
from tngasp.unfolded.network import Network

Changes = tuple[Symbol, ...]


class TooCheap(InputError):
    """A negative toll takes a weight below 1."""


def variants(game: Game, rules: Rules) -> Iterator[Changes]:
    """Each set of changes that the rules allow, before any play is known: fewest first, then by their #minimize."""
    if not rules.statements:
        yield ()
        return
    facts, size = _facts(game, rules), -1
    while True:
        solver = Solver.of_changes(facts, rules, "--opt-strategy=usc")
        solver.ground("more_than", size)
        rules.warnings += solver.warnings
        if (fewest := solver.best(None, lambda _: None)) is None:
            return
        size = len(_changes(fewest))
        solver.ground("at_most", size)
        yield from dict.fromkeys(map(_changes, _ranked(solver.each()))) if rules.ranks else map(_changes, solver.each())


def discounts(game: Game, rules: Rules) -> bool:
    """Whether some variant has a negative toll, and so may make a play cheaper."""
    solver = Solver.of_changes(_facts(game, rules), rules)
    solver.ground("discounted")
    return solver.first() is not None


def _facts(game: Game, rules: Rules) -> str:
    network = Network(game, until=max(trip.start for trip in game.players))  # no guard is read, so none is unfolded
    facts = Facts(network, [0], [], whole=True, extras=reading(rules))
    if rules.reads & {"player", "source", "target"}:
        facts.owners = facts.players = [(pool(kind.players), kind) for kind in network.kinds]
    return facts.render()


def _changes(atoms: Iterable[Symbol]) -> Changes:
    return tuple(sorted(atom for atom in atoms if atom.name != "rank"))


def _ranked(answers: Iterable[list[Symbol]]) -> list[list[Symbol]]:
    """Answer sets in the order of the objective that their rank(Priority,Weight,Tuple) atoms spell."""
    scored = []
    for atoms in answers:
        sums: Counter[int] = Counter()
        for priority, weight, _ in (atom.arguments for atom in atoms if atom.name == "rank"):
            if priority.type == weight.type == SymbolType.Number:
                sums[priority.number] += weight.number
        scored.append((sums, atoms))
    priorities = sorted({priority for sums, _ in scored for priority in sums}, reverse=True)
    return [atoms for _, atoms in sorted(scored, key=lambda each: [each[0][priority] for priority in priorities])]


def reading(rules: Rules) -> list[str]:
    """The facts that switch on the parts of the vocabulary that the rules read."""
    return [f"reads({clingo.String(name)})" for name in sorted(rules.reads)]


def changed(game: Game, changes: Sequence[Symbol], warnings: list[str], chosen: bool = False) -> Game:
    """The game after some changes. A closed edge stays in it, never open.

    Changes that fit nothing get one warning. Where a design search has `chosen` them, a choice over every edge or
    every date is no slip, so closing a loop, or a date at which the edge is not open, gets none.
    """
    if not changes:
        return game
    closed: dict[tuple[str, ...], list[int | None]] = defaultdict(list)
    tolls: Counter[str] = Counter()
    idle: list[tuple[Symbol, tuple[str, ...]]] = []
    for change in changes:
        split = 1 if change.name == "toll" else 2
        places, numbers = change.arguments[:split], change.arguments[split:]
        if any(number.type != SymbolType.Number for number in numbers):
            raise InputError(f"the change {quoted(change)} needs a whole number as its last argument")
        names = tuple(place.string for place in places if place.type == SymbolType.String)
        if len(names) < split or not all(name in game.vertices for name in names):
            idle.append((change, names))
        elif split == 1:
            tolls[names[0]] += numbers[0].number
        elif names[1] in game.exits[names[0]]:
            closed[names].append(numbers[0].number if numbers else None)
        elif not chosen or names[0] != names[1]:
            idle.append((change, names))
    if idle:
        more = f" {len(idle) - 1} more of the changes do nothing." if idle[1:] else ""
        warnings.append(f"warning: {quoted(idle[0][0])} changes nothing: {_why_idle(game, *idle[0])}{more}")
    dated = [(ends, date) for ends, dates in closed.items() for date in dates if date is not None]
    if dated and not chosen and not any(date in game.exits[u][v] for (u, v), date in dated):
        warnings.append("warning: closed/3 changes nothing: its edges are not open at its dates, when a move ends.")
    for name, amount in tolls.items():
        if (weight := game.vertices[name](1) + amount) < 1:
            raise TooCheap(f"a toll of {amount} makes the weight of {quoted(name)} {weight}. It must stay at least 1.")

    def guard(edge: Edge) -> Guard:
        dates = closed[edge[:2]]
        return Guard(()) if None in dates else edge.guard.without(date for date in dates if date is not None)

    with located("after the rules' changes"):
        return game.replace(
            vertices={name: weight.plus(tolls[name]) for name, weight in game.vertices.items()},
            edges=[edge._replace(guard=guard(edge)) if edge[:2] in closed else edge for edge in game.edges],
        )


def _why_idle(game: Game, change: Symbol, names: Sequence[str]) -> str:
    if len(names) < (1 if change.name == "toll" else 2):
        return "vertices are strings."
    if strange := [name for name in names if name not in game.vertices]:
        return f"{quoted(strange[0])} is not a vertex.{suggestion(strange[0], game.vertices)}"
    return "waiting needs no edge, and is always allowed." if names[0] == names[1] else "there is no such edge."
