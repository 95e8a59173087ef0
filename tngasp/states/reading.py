"""From routes and failed tries, as a user gives them, to a play under a model."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tngasp.errors import InputError, located, quoted
from tngasp.model.game import Game, Trip
from tngasp.model.play import GivenGroup
from tngasp.model.routes import Itinerary, read_move
from tngasp.states.graph import State, StateGraph, Tick
from tngasp.states.play import ModelPlay, same_step


class Script(NamedTuple):
    """A player's try at some dates, the dates at which it fails, and the date from which the route says no more."""

    tries: dict[int, int]
    blocked: set[int]
    end: int


def replayed(graph: StateGraph, groups: Sequence[GivenGroup]) -> ModelPlay:
    """The play, if the model agrees with it. After its route, a player waits, or else tries its first open edge."""
    game, given = graph.game, sum(group.count for group in groups)
    if given != game.size:
        raise InputError(f"the play has routes for {quoted(given)} players, and the game has {game.size}")
    scripts = []
    for player, group in enumerate(each for each in groups for _ in range(each.count)):
        with located(f"the route of player {player + 1}"):
            scripts.append(_script(game, game.kinds[player], group))
    state, ticks, seen, end = graph.start, list[Tick](), set[State](), max(script.end for script in scripts)
    while len(ticks) < end or not (graph.is_over(state) or state in seen):
        if len(ticks) >= end:
            seen.add(state)
        ticks.append(_tick(graph, state, len(ticks), scripts))
        state = graph.after(state, ticks[-1])
    return ModelPlay(graph, ticks)


def _script(game: Game, kind: Trip, group: GivenGroup) -> Script:
    itinerary = Itinerary(game, kind, group.route, modelled=True)
    moves = zip(itinerary.edges, itinerary.moves[1:])
    tries = {move[1] - game.edges[index].duration: index + 1 for index, move in moves}
    blocked: set[int] = set()
    for entry in group.blocked:
        found = dict(_meanings(itinerary, tries, *read_move(game, entry)))
        if len(found) != 1:
            cause = "could be along several edges. Name them" if found else "is along no edge from where it waits then"
            raise InputError(f"the blocked try {quoted(entry)} {cause}")
        tries |= found
        blocked |= found.keys()
    return Script(tries, blocked, max(tries, default=-1) + 1)


def _meanings(
    itinerary: Itinerary, tries: dict[int, int], head: str, end: int, name: str | None
) -> Iterator[tuple[int, int]]:
    """The date and the edge of each try that a move may stand for, at a date when the player waits."""
    game, moves = itinerary.game, itinerary.moves
    offs = [move[1] - game.edges[index].duration for index, move in zip(itinerary.edges, moves[1:])]
    for (tail, since, *_), until in zip(moves, [*offs, end]):
        between = game.between.get((tail, head), [])
        for index in between:
            edge, date = game.edges[index], end - game.edges[index].duration
            named = edge.name == name or (name is None and (not edge.weight or len(between) == 1))
            if named and since <= date < until and date not in tries and (edge.weight or tail != head):
                yield date, index + 1


def _tick(graph: StateGraph, state: State, date: int, scripts: Sequence[Script]) -> Tick:
    tries = []
    for player, script in enumerate(scripts):
        options, edge = graph.options(state, player), script.tries.get(date, 0)
        found = same_step(graph, edge, options) if date < script.end else options[0]
        if found is None and edge:
            raise _refusal(
                player, f"{graph.game.edges[edge - 1].label} is not open to it at date {date}, under the model"
            )
        if found is None:
            vertex = quoted(graph.vertex(state, player))
            raise _refusal(player, f'it waits in the junction {vertex} at date {date}. List a failed try as "blocked".')
        tries.append(found)
    tick = graph.tick(state, tuple(tries))
    for player, script in enumerate(scripts):
        if date in script.tries and bool(tick.blocked[player]) != (date in script.blocked):
            what = f"its try along {graph.game.edges[tries[player] - 1].label} at date {date}"
            if tick.blocked[player]:
                raise _refusal(player, f'the model blocks {what}. List it as "blocked", and move later.')
            raise _refusal(player, f'the model does not block {what}, which is listed as "blocked"')
    return tick


def _refusal(player: int, reason: str) -> InputError:
    return InputError(f"the route of player {player + 1}: {reason}")
