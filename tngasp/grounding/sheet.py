"""The variables of asp/facts.lp.j2, and rendering them. Places, resources and steps are numbers; dates are real."""

import marshal
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import clingo
import jinja2

from tngasp import limits, tuning
from tngasp.bundled import ASP
from tngasp.errors import InputError
from tngasp.files.cache import fetch, keep
from tngasp.files.text import read_text
from tngasp.rules.encoding import TEMPLATE
from tngasp.unfolded.network import Kind, Network, Slot

Rows = list[tuple[int, ...]]

COLLECTOR = 0  # the player in costs.lp whom refunded tolls go to


def pool(players: Iterable[int]) -> str:
    """Some players, from 0, as one term."""
    return f"({';'.join(str(player + 1) for player in players)})"


@dataclass
class Facts:
    """One search's facts. Each list holds the arguments of the predicate that it is named after, in asp/.

    Users' copies of the template read these names, so none may go.
    """

    network: Network
    dates: Sequence[int]
    files: list[str]  # the rules that read these facts
    whole: bool = False  # whether to state all of the game, and not only the part that the moves touch
    extras: list[str] = field(default_factory=list)
    players: list[tuple[str, Kind]] = field(default_factory=list)
    owners: list[tuple[str, Kind]] = field(default_factory=list)  # players and crowds, who each have a trip
    windows: list[tuple[str, Rows]] = field(default_factory=list)
    roaming: Rows = field(default_factory=list)
    rooms: Rows = field(default_factory=list)
    weights: Rows = field(default_factory=list)
    twins: Rows = field(default_factory=list)
    crowds: list[tuple[str, int, str]] = field(default_factory=list)
    lanes: list[tuple[str, int, int, int, int]] = field(default_factory=list)
    detours: list[tuple[str, Rows]] = field(default_factory=list)
    seats: Rows = field(default_factory=list)
    too_few: Rows = field(default_factory=list)
    too_many: Rows = field(default_factory=list)
    in_the_way: Rows = field(default_factory=list)
    budgets: list[tuple[str, int, int, Rows, Rows]] = field(default_factory=list)  # solo, budget, levels, delays
    spots: Rows = field(default_factory=list)
    conditions: list[tuple[int, Rows, str, int]] = field(default_factory=list)  # number, factors, relation, bound
    payers: Counter[Slot] = field(default_factory=Counter)  # the most who can be charged for each slot
    roamed: set[Slot] = field(default_factory=set)  # the slots that arrived players can use
    allowance: int | None = None  # the most that the objective may reach

    @cached_property
    def terms(self) -> "Terms":
        return Terms(self.network)

    def render(self, template: str | None = None) -> str:
        """The facts as ASP text, by the built-in template or an edited one."""
        variables = {name: value for name, value in vars(self).items() if name not in ("network", "terms")}
        variables |= self._of_the_game()
        if template is None:
            return _template(None).render(variables)
        try:
            return _template(template).render(variables)
        except MemoryError:
            raise
        except Exception as error:  # an edited template can fail in any way that Python can
            line = getattr(error, "lineno", None)
            outdated = isinstance(error, jinja2.UndefinedError)
            cure = ". If the copy is from another release, make a new one." if outdated else ""
            raise InputError(f"{TEMPLATE}{f':{line}' if line else ''}: {error}{cure}") from None

    def _of_the_game(self) -> dict[str, Any]:
        network, terms = self.network, self.terms
        moves = [*(move for _, moves in self.windows for move in moves), *(move[1:] for move in self.roaming)]
        dates: dict[int, list[int]] = {}  # by step
        for step, date in (*moves, *(lane[1:3] for lane in self.lanes)):
            dates.setdefault(step, []).append(date)
        places = {place for step in dates for place in network.steps[step][:3:2]}
        places |= {network.index[end] for _, kind in self.owners for end in (kind.trip.source, kind.trip.target)}
        edges = [edge for k in range(len(network.entries)) if (edge := self._edge(k, dates.get(network.entries[k])))]
        places |= {end for edge in edges for end in edge[1:3]}
        return {
            "place": terms.place,
            "resource": terms.resource,
            "step": terms.step,
            "stay": not network.leave,
            "scale": network.scale,
            "vertices": [v for v in range(len(network.names)) if self.whole or v in places],
            "junctions": {network.index[name] for name in network.game.junctions},
            "edges": edges,
            **self._tolls(),
            "trips": [self._trip(who, kind) for who, kind in self.owners],
            "ticks": list(pairwise(self.dates)),
            "ranks": sorted(places) if self.twins else [],
        }

    def _tolls(self) -> dict[str, Any]:
        """Facts with no weights have no costs at all."""
        network = self.network
        tables = {
            "tolls": network.tolls(),
            "tolls_once": [(network.steps[step].edge + 1, amount) for step, amount in network.step_tolls.items()],
            "standing_tolls": list(network.standing_tolls.items()),
            "refunded": network.game.has_refunds,
        }
        return tables if self.weights else dict.fromkeys(tables, ())

    def _edge(self, number: int, taken: Sequence[int] | None) -> tuple[Any, ...] | None:
        """An edge with its guard. Unless the game is whole, that is only from the first date used to the last."""
        edge, index = self.network.game.edges[number], self.network.index
        if not (taken or self.whole):
            return None
        since, until = (min(taken), max(taken)) if taken and not self.whole else (0, self.dates[-1])
        spans = ((max(first, since), until if last is None else min(last, until)) for first, last in edge.guard.spans)
        if taken and not self.whole and edge.duration > tuning.LONG_EDGE:  # each date grounds a step for each tick
            spans = ((date, date) for date in sorted(set(taken)) if date in edge.guard)
        idle = edge.tail == edge.head and not edge.weight and edge.tail not in self.network.game.junctions
        guard = [(first, last) for first, last in spans if first <= last and not idle]
        classes = [] if edge.only is None else [str(clingo.String(name)) for name in sorted(edge.only)] or ["()"]
        return number + 1, index[edge.tail], index[edge.head], guard, edge.weight and edge.duration, classes

    def _trip(self, who: str, kind: Kind) -> tuple[Any, ...]:
        trip, (_, target, *due) = kind.trip, self.network.errands[kind.errand]
        due[1:] = (min(penalty, limits.COST) for penalty in due[1:])
        name = None if trip.class_ is None else str(clingo.String(trip.class_))
        return who, self.network.index[trip.source], target, trip.start, name, trip.due is not None and due


class _Lazy(dict[int, str]):
    def __init__(self, make: Callable[[int], str]) -> None:
        self._make = make

    def __missing__(self, number: int) -> str:
        return self.setdefault(number, self._make(number))


class Terms:
    """The ASP term of each place, resource and step, made when first used."""

    def __init__(self, network: Network) -> None:
        self.network, self.resources = network, list(network.resources)
        self.place, self.resource, self.step = _Lazy(self._place), _Lazy(self._resource), _Lazy(self._step)
        self._leaving = {step.tail: number for number, step in enumerate(network.steps)}

    def _place(self, place: int) -> str:
        network = self.network
        if place < len(network.names):
            return str(clingo.String(network.names[place]))
        if (edge := network.steps[step := self._leaving[place]].edge) >= 0:
            return f"on({edge + 1},{step - network.entries[edge]})"
        source, start = next(key for key, waiting in network.befores.items() if waiting + 1 == step)
        return f"before({self.place[source]},{start})"

    def _resource(self, resource: int) -> str:
        edge = self.resources[resource]
        return self.place[resource] if isinstance(edge, str) else str(edge + 1)

    def _step(self, number: int) -> str:
        step = self.network.steps[number]
        return f"{self.place[step.tail]},{step.edge + 1},{self.place[step.head]}"


@cache
def _template(source: str | None) -> jinja2.Template:
    if source is not None:
        from jinja2.sandbox import SandboxedEnvironment  # like rules, an edited template runs no code

        return SandboxedEnvironment(trim_blocks=True, undefined=jinja2.StrictUndefined).from_string(source)
    environment = jinja2.Environment(trim_blocks=True, undefined=jinja2.StrictUndefined)
    source = read_text(ASP / TEMPLATE)
    # Compiling the template takes longer than solving a small game.
    key = f"{sys.version} {jinja2.__version__} {environment.trim_blocks} {source}".encode()
    if (code := fetch("template", key)) is None:
        keep("template", key, code := marshal.dumps(environment.compile(source)))
    return jinja2.Template.from_code(environment, marshal.loads(code), environment.make_globals(None))
