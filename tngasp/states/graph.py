"""The states of a game under a model. clingo is asked for a state's ticks when they are first needed."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from math import prod
from typing import NamedTuple

from clingo import Number, Symbol

from tngasp import limits, tuning
from tngasp.errors import InputError, printable, quoted
from tngasp.grounding.ticks import BLOCKED, COSTS, LANDS, TRIES, Amount, Answer
from tngasp.limits import NEVER, SearchLimitError
from tngasp.states.estimates import Estimates
from tngasp.states.programs import Programs, memory_limit

TERMS_SHOWN = 8

State = tuple[int, int]
"""A date, which stops at the game's last, and the number of a position."""

Tries = tuple[int, ...]


class UnknownTermError(InputError):
    """A tick has the model remember a term that the programs cannot hold. `terms` are all that it remembers."""

    def __init__(self, message: str, terms: Sequence[Symbol] = ()) -> None:
        super().__init__(message)
        self.terms = terms

    def __reduce__(self) -> tuple[object, ...]:
        return InputError, self.args  # clingo's terms mean nothing in another process


class Position(NamedTuple):
    spots: tuple[int, ...]
    memory: frozenset[int]  # the numbers of some terms


class Tick(NamedTuple):
    """The tuples have an entry for each player. `after` is the number of the next position."""

    tries: Tries
    blocked: tuple[int, ...]
    costs: tuple[int, ...]
    welfare: int
    after: int


class JointMoves(NamedTuple):
    """A state's ticks in the order of their tries, and how many tries each player has."""

    ticks: Sequence[Tick]
    shape: tuple[int, ...]

    def replies(self, player: int) -> list[Sequence[Tick]]:
        """For each joint move of the others, a tick for each of the player's tries."""
        return [self.ticks[each] for each in _slices(self.shape, player)]

    def replies_to(self, index: int, player: int) -> Sequence[Tick]:
        """The ticks in which the others move as in one of them."""
        stride = prod(self.shape[player + 1 :])
        first = index - index // stride % self.shape[player] * stride
        return self.ticks[first : first + stride * self.shape[player] : stride]


@cache
def _slices(shape: tuple[int, ...], player: int) -> list[slice]:
    stride = prod(shape[player + 1 :])
    block = stride * shape[player]
    firsts = (start + offset for start in range(0, prod(shape), block) for offset in range(stride))
    return [slice(first, first + block, stride) for first in firsts]


class StateGraph:
    """It trusts the model to give each tick one answer set, so `screening` must have passed it first."""

    def __init__(self, programs: Programs) -> None:
        modelled = programs.modelled
        self.modelled, self.game, self.network = modelled, modelled.game, modelled.network
        self.work, self.size, self.last = modelled.work, modelled.game.size, modelled.last
        self.programs = programs
        self.positions: list[Position] = []
        self.ticks = 0  # that are remembered
        self._numbers: dict[tuple[tuple[int, ...], frozenset[int]], int] = {}
        self._moves: dict[State, JointMoves] = {}  # by the first alike date
        self._tuples: dict[tuple[int, ...], tuple[int, ...]] = {}  # most ticks share theirs
        self._choices = [1 + len(self.game.out[name]) for name in self.network.names]
        self.start = self.state(0, [kind.origin for kind in self.network.kind_of])

    @cached_property
    def estimates(self) -> Estimates:
        return Estimates(self.programs)

    def state(self, date: int, places: Sequence[int]) -> State:
        """The players in some places, with the memory of date 0. One who is in its target has arrived."""
        spots = tuple(2 * place + (place == kind.target) for place, kind in zip(places, self.network.kind_of))
        return min(date, self.last), self.position(spots, frozenset(range(len(self.modelled.initially))))

    def position(self, spots: tuple[int, ...], memory: frozenset[int]) -> int:
        if (number := self._numbers.get((spots, memory))) is None:
            self.positions.append(position := Position(spots, memory))
            number = self._numbers[position] = len(self.positions) - 1
        return number

    def later(self, date: int) -> int:
        return min(date + 1, self.last)

    def after(self, state: State, tick: Tick) -> State:
        return self.later(state[0]), tick.after

    def spots(self, state: State) -> tuple[int, ...]:
        return self.positions[state[1]].spots

    def travellers(self, state: State) -> list[int]:
        return [player for player, spot in enumerate(self.spots(state)) if spot % 2 == 0]

    def vertex(self, state: State, player: int) -> str | None:
        """The vertex that a player is in, if any. One who has left counts as in its target."""
        place, names = self.spots(state)[player] // 2, self.network.names
        return names[place] if place < len(names) else None

    def step_from(self, place: int) -> int:
        """The first step from a place that is no vertex."""
        return next(number for number, step in enumerate(self.network.steps) if step.tail == place)

    def least(self, state: State, player: int) -> int:
        """A player's estimate, which is NEVER if it is stranded."""
        return self.estimates.costs[player][state[0]][self.spots(state)[player]]

    def least_welfare(self, state: State) -> int:
        return sum(table[state[0]][spot] for table, spot in zip(self.estimates.welfares, self.spots(state)))

    def is_over(self, state: State) -> bool:
        """Whether everyone has arrived or is stranded, so that no later tick bears on a cost."""
        return all(self.least(state, player) == NEVER for player in self.travellers(state))

    def most_moves(self, state: State) -> int:
        """An upper bound on the number of joint moves."""
        places = (spot // 2 for spot in self.spots(state) if spot % 2 == 0 or not self.network.leave)
        return prod(self._choices[place] for place in places if place < len(self._choices))

    def answers(self, state: State) -> list[Answer]:
        """The answer sets of a state. If a joint move has several, there may be more."""
        if (most := self.most_moves(state)) > limits.JOINT_MOVES:
            raise SearchLimitError(f"a state may have more joint moves than the limit of {limits.JOINT_MOVES:,}")
        return self.programs[state[0]].answers_in(*self.positions[state[1]], most + 1)

    def moves(self, state: State, answers: Sequence[Answer] | None = None) -> JointMoves:
        key = self.programs.first_alike[state[0]], state[1]
        if (found := self._moves.get(key)) is None:
            if self.ticks > limits.TICKS:
                raise SearchLimitError(f"the joint moves of the states are over the limit of {limits.TICKS:,}")
            ticks = sorted(self._ticks(state, self.answers(state) if answers is None else answers))
            shape = tuple(len(set(column)) for column in zip(*(tick.tries for tick in ticks)))
            found = self._moves[key] = JointMoves(ticks, self._tuples.setdefault(shape, shape))
            self.ticks += len(ticks)
        return found

    def _ticks(self, state: State, answers: Iterable[Answer]) -> Iterable[Tick]:
        fields = (slice(1 + field * self.size, 1 + (field + 1) * self.size) for field in (TRIES, BLOCKED, COSTS, LANDS))
        of_tries, of_blocked, of_costs, of_spots = fields
        shared, nothing = self._tuples.setdefault, frozenset[int]()
        for listed, terms in answers:
            numbers = tuple(listed)
            tries, blocked, costs = numbers[of_tries], numbers[of_blocked], numbers[of_costs]
            after = self.position(numbers[of_spots], self._memory(state, terms) if terms else nothing)
            yield Tick(shared(tries, tries), shared(blocked, blocked), shared(costs, costs), numbers[0], after)

    def _memory(self, state: State, terms: Sequence[Symbol]) -> frozenset[int]:
        try:
            return frozenset(map(self.programs.memory.numbers.__getitem__, terms))
        except KeyError as unknown:
            term = unknown.args[0]
            raise UnknownTermError(
                f"{self.modelled.model.place_of('next', term)}: the memory grows without end, or past the limit of "
                f"{memory_limit(self.game):,} different terms: it comes to {quoted(term)} {self.described(state)}. "
                "Give each count a greatest value.",
                terms,
            ) from None

    def _has_few_moves(self, state: State) -> bool:
        return self.most_moves(state) <= tuning.FEW_JOINT_MOVES

    def options(self, state: State, player: int) -> list[int]:
        """A player's tries: none first if it may wait, and then edges in file order."""
        if self._has_few_moves(state):
            return [tick.tries[player] for tick in self.moves(state).replies_to(0, player)]
        program, position = self.programs[state[0]], self.positions[state[1]]
        edges = (index + 1 for index in self.game.out.get(self.vertex(state, player) or "", ()))
        possible = [0, *(edge for edge in edges if edge in program.attempts[player])]
        return [edge for edge in possible if program.answers_in(*position, 1, program.trying(player, edge))]

    def tick(self, state: State, tries: Tries) -> Tick:
        """What comes of tries that are among the players' options."""
        if self._has_few_moves(state):
            ticks = self.moves(state).ticks
            self.network.count_work(10)
            return ticks[bisect_left(ticks, (tries,))]
        answers = self.programs[state[0]].answers_in(*self.positions[state[1]], 1, self._trying(state, tries))
        return next(iter(self._ticks(state, answers)))

    def _trying(self, state: State, tries: Tries) -> list[int]:
        program = self.programs[state[0]]
        return [literal for player, edge in enumerate(tries) for literal in program.trying(player, edge)]

    def charges(self, state: State, tries: Tries, player: int) -> list[Amount]:
        """Those that a player pays in a tick."""
        program, spot = self.programs[state[0]], self.spots(state)[player]
        own = [charge for charge in program.charges if charge.arguments[0] == Number(player + 1)]
        has_started = spot // 2 < self.network.places - len(self.network.befores)  # the other places come last
        if spot % 2 or not has_started or not own:
            return []
        true = program.true_in(*self.positions[state[1]], self._trying(state, tries), [each.literal for each in own])
        return [charge for charge in own if charge.literal in true]

    def terms(self, state: State) -> list[str]:
        """What the model remembers."""
        known = self.programs.memory.terms()
        return [str(term) for term in sorted(known[number] for number in self.positions[state[1]].memory)]

    def described(self, state: State, tries: Tries | None = None) -> str:
        """A state, and perhaps a joint move, for a message."""
        players = ", ".join(
            self._player_text(state, player, tries[player] if tries else 0) for player in range(self.size)
        )
        terms = [printable(term if len(term) <= 60 else term[:57] + "...") for term in self.terms(state)]
        memory = " ".join(terms[:TERMS_SHOWN]) + (" ..." if terms[TERMS_SHOWN:] else "")
        date = f"date {state[0]}" + (" or later" if state[0] == self.last else "")
        return f"in the state at {date}, where {players}" + (f", and the model remembers {memory}" if terms else "")

    def _player_text(self, state: State, player: int, edge: int) -> str:
        spot, vertex = self.spots(state)[player], self.vertex(state, player)
        if spot % 2 and self.network.leave:
            return f"player {player + 1} has left"
        if vertex is None:
            number = self.network.steps[self.step_from(spot // 2)].edge
            return f"player {player + 1} " + (
                "has not started" if number < 0 else f"is on {self.game.edges[number].label}"
            )
        text = f"player {player + 1} {'has arrived and ' if spot % 2 else ''}is in {quoted(vertex)}"
        if not edge:
            return text
        tried = self.game.edges[edge - 1]
        return f"{text} and tries " + (f"for {quoted(tried.head)}" if tried.name is None else quoted(tried.name))
