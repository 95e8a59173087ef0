"""The verifier of certificates under a model. It has clingo play the ticks, and trusts no oracle and no search."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import TypeVar

from tngasp.errors import InputError, quoted
from tngasp.files.model_certificates import ModelCertificate, NamedState
from tngasp.limits import NEVER
from tngasp.model.game import Game
from tngasp.model.play import GivenGroup, Outcome
from tngasp.model.steps import Inside
from tngasp.states.graph import State, StateGraph, Tick, Tries
from tngasp.states.play import ModelPlay
from tngasp.states.reading import replayed
from tngasp.strategies.claims import require_true
from tngasp.strategies.differences import Difference, differences

T = TypeVar("T")


def named(graph: StateGraph, state: State) -> NamedState:
    """A state as a certificate has it."""
    network, places = graph.network, list[str | Inside | None]()
    for player, spot in enumerate(graph.spots(state)):
        step = None if graph.vertex(state, player) is not None else graph.step_from(spot // 2)
        if step is None or network.steps[step].edge < 0:
            places.append(graph.vertex(state, player))
        else:
            places.append(Inside(edge := network.steps[step].edge, step - network.entries[edge]))
    arrived = tuple(player for player, spot in enumerate(graph.spots(state), 1) if spot % 2)
    return NamedState(state[0], tuple(places), arrived, tuple(sorted(graph.terms(state))))


def model_differences(game: Game, certificate: ModelCertificate, loads: int) -> Iterator[Difference]:
    """A model can read names and classes, and its sizes can raise the loads, so all of those count too."""

    def as_read(each: Game) -> object:
        edges = {(edge.tail, edge.head, edge.name, edge.guard, edge.weight, edge.duration) for edge in each.edges}
        return edges, dict(each.vertices), each.kinds, each.scale

    yield from differences(game, certificate.game, loads)
    if as_read(game) != as_read(certificate.model.game):
        yield Difference("the model reads other edges, weights or trips")
    names = [{(edge.tail, edge.head, edge.name) for edge in each.edges} for each in (game, certificate.game)]
    if names[0] != names[1]:
        yield Difference("the edges have other names")


def true_play(graph: StateGraph, certificate: ModelCertificate) -> ModelPlay:
    """The play, if it is legal and costs what the certificate says."""
    play = replayed(graph, [GivenGroup(group.count, group.route, group.blocked) for group in certificate.play])
    require_true(certificate, play.outcome())
    if play.unfinished:
        raise InputError(f"player {play.unfinished[0] + 1} never arrives in the play")
    if certificate.settled != graph.last:
        raise InputError(f"it says that the game settles at date {certificate.settled}, but it does at {graph.last}")
    return play


def stable_outcome(graph: StateGraph, certificate: ModelCertificate) -> Outcome:
    """The play, unless some player may do better against the stored strategies."""
    play = true_play(graph, certificate)
    if certificate.nodes is not None:
        _Subgames(graph, certificate).verify(play)
    else:
        for player in range(graph.size):
            moves = certificate.punishments.get(player + 1, {})
            _require_deterred(play, player, {_entry(certificate.states, k, "state"): each for k, each in moves.items()})
    return play.outcome()


def _entry(table: Sequence[T], number: int, noun: str) -> T:
    if not 0 <= number < len(table):
        raise InputError(f"there is no {noun} {quoted(number)}")
    return table[number]


def _legal(graph: StateGraph, state: State, tries: Tries, but: int | None = None) -> Tries:
    if len(tries) != graph.size:
        raise InputError(f"a joint move has {len(tries)} tries, and the game has {graph.size} players")
    for player, edge in enumerate(tries):
        if player != but and edge not in graph.options(state, player):
            raise InputError(f"the try {quoted(edge)} is not open to player {player + 1} {graph.described(state)}")
    return tries


def _replies(graph: StateGraph, state: State, tries: Tries, player: int) -> list[Tick]:
    return [graph.tick(state, (*tries[:player], edge, *tries[player + 1 :])) for edge in graph.options(state, player)]


def _require_deterred(play: ModelPlay, player: int, moves: Mapping[NamedState, Tries]) -> None:
    """Dijkstra's algorithm, from each try off the play. With no stored move, each punisher makes its first try."""
    graph, cost, order, seen = play.graph, play.costs[player], count(), set[State]()
    queue = [
        (play.paid(player, 0, date) + tick.costs[player], next(order), date, graph.after(state, tick))
        for date, state in enumerate(play.states[: play.arrival(player)])
        for tick in _replies(graph, state, play.ticks[date].tries, player)
        if tick != play.ticks[date]
    ]
    heapq.heapify(queue)
    while queue and queue[0][0] < cost:
        paid, _, left, state = heapq.heappop(queue)
        if player not in graph.travellers(state):
            raise InputError(
                f"player {player + 1} pays {graph.network.cost(cost)} in the play, but the stored strategies hold it "
                f"only to {graph.network.cost(paid)} if it leaves the play in the tick from date {left}"
            )
        if state not in seen:
            seen.add(state)
            usual = tuple(graph.options(state, other)[0] for other in range(graph.size))
            for tick in _replies(
                graph, state, _legal(graph, state, moves.get(named(graph, state), usual), player), player
            ):
                heapq.heappush(queue, (paid + tick.costs[player], next(order), left, graph.after(state, tick)))


class _Subgames:
    """Every state needs an equilibrium for each traveller, and no single try may pay against the one that follows."""

    def __init__(self, graph: StateGraph, certificate: ModelCertificate) -> None:
        self.graph, self.nodes = graph, certificate.nodes or ()
        reachable = {named(graph, state): state for state in self._reachable()}
        if strange := [number for number, state in enumerate(certificate.states) if state not in reachable]:
            raise InputError(f"state {strange[0]} is none that play can reach with someone still on the way")
        self.states = [reachable[state] for state in certificate.states]
        self.threats = {(_entry(self.states, k, "state"), p - 1): node for (k, p), node in certificate.threats.items()}
        self.ticks = [
            (state := _entry(self.states, k, "state"), graph.tick(state, _legal(graph, state, tries)))
            for k, tries, _ in self.nodes
        ]
        self.costs: dict[int, list[int]] = {}
        for number in range(len(self.nodes)):
            self._cost(number)
        for state in reachable.values():
            for player in graph.travellers(state):
                self._threat(state, player)

    def _reachable(self) -> list[State]:
        graph, found, seen = self.graph, [self.graph.start], {self.graph.start}
        for state in found:
            if not graph.is_over(state):
                found += (
                    new := [*dict.fromkeys(graph.after(state, tick) for tick in graph.moves(state).ticks).keys() - seen]
                )
                seen.update(new)
        return [state for state in found if not graph.is_over(state)]

    def _cost(self, first: int) -> None:
        """Follow a node to the end of its play, or round a cycle. Whoever is still travelling then pays infinity."""
        graph, way = self.graph, dict[int, None]()
        number: int | None = first
        while number is not None and number not in self.costs and number not in way:
            way[number], after, number = None, graph.after(*self.ticks[number]), self.nodes[number].follower
            if not (graph.is_over(after) if number is None else _entry(self.ticks, number, "node")[0] == after):
                raise InputError(f"node {list(way)[-1]} has no follower that starts where its move ends")
        if way:
            rest = (
                self.costs[number]
                if number in self.costs
                else [0 if spot % 2 else NEVER for spot in graph.spots(after)]
            )
            for number in reversed(way):
                self.costs[number] = rest = [min(NEVER, a + b) for a, b in zip(self.ticks[number][1].costs, rest)]

    def _threat(self, state: State, player: int) -> int:
        if player not in self.graph.travellers(state) or self.graph.least(state, player) == NEVER:
            return self.graph.least(state, player)
        node = self.threats.get((state, player))
        if node is None or _entry(self.ticks, node, "node")[0] != state:
            raise InputError(f"it has no equilibrium that punishes player {player + 1} {self.graph.described(state)}")
        return self.costs[node][player]

    def verify(self, play: ModelPlay) -> None:
        rests = ([play.paid(player, date) for player in range(self.graph.size)] for date in range(len(play.ticks)))
        for state, tick, costs in [
            *zip(play.states, play.ticks, rests),
            *((*self.ticks[k], c) for k, c in self.costs.items()),
        ]:
            for player in self.graph.travellers(state):
                for other in _replies(self.graph, state, tick.tries, player):
                    total = other.costs[player] + self._threat(self.graph.after(state, other), player)
                    if other != tick and total < costs[player]:
                        raise InputError(
                            f"player {player + 1} gains by a deviation {self.graph.described(state, other.tries)}"
                        )
