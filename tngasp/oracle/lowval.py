"""The LowVal oracle: how low a player can hold its cost when all the others punish it.

It works in *rounds*. Each trains the planes further, allows wider chases, and gives minimax more effort. A round's
planes and chases depend on the game alone, so a fresh oracle finds again any punishment that a chase has found.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from tngasp import limits
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.limits import COST, NEVER, TIRED
from tngasp.oracle.chase import Chase, ExactChase
from tngasp.oracle.minimax import Minimax
from tngasp.oracle.planes import Lines, Planes
from tngasp.oracle.training import Trainer
from tngasp.unfolded.network import NONE, Network
from tngasp.unfolded.play import Members

GLANCE = 100_000  # the effort that minimax gets before any chase
FIRST_EFFORT = 1_000_000  # and after them, in round 0. Each round has four times as much
PASSES = (0, 4, 16, 64, 256, 1024)  # of training for each kind of deviator, by the end of each round
CHASES = ((1, 1), (4, 2), (16, 4))  # the width and the tries of each, one more in each round
COLUMNS = 1_500  # beyond this many harms in a plane, it ignores where members vanish


class State(NamedTuple):
    """A deviator's goal and place at the start of a stage, and all the others."""

    goal: int
    place: int
    stage: int
    members: Members


class Label(NamedTuple):
    """One state of a punishment. `moves` has a code, a step and a count: members beyond those are not needed.

    `links` gives the next label after each step of the deviator. After any other step, it may be left alone.
    """

    stage: int
    moves: list[tuple[int, int, int]]
    links: dict[int, int]


class Oracle:
    """Answers on the states that can follow from some places at a stage, which are the origins by default."""

    def __init__(
        self, network: Network, on_pulse: Callable[[], None] = lambda: None, places: Sequence[int] = (), stage: int = 0
    ) -> None:
        self.network, self.stage, self.round, self.meter = network, stage, 0, Meter(on_pulse)
        self.placed = Counter(
            zip(network.kind_of, places) if places else {(k, k.origin): len(k.players) for k in network.kinds}
        )
        self.everyone = Counter[int]()
        for (kind, place), count in self.placed.items():
            self.everyone[network.code(kind.mover, place)] += count
        self.everyone.pop(NONE, None)
        self._floors = lru_cache(maxsize=20_000)(lambda state, need, _: self._chased(state, need))
        self._trained: dict[int, tuple[Planes, list[Trainer], int]] = {}

    def start(self, player: int, place: int | None = None) -> State:
        """A player's state at the start, where it is in its origin by default."""
        kind = self.network.kind_of[player]
        place = kind.origin if place is None else place
        others = self.everyone - Counter([self.network.code(kind.mover, place)])
        return State(kind.goal, place, self.stage, tuple(sorted(others.items())))

    @cached_property
    def minimax(self) -> Minimax:
        return Minimax(self.network.board, self.meter)

    @cached_property
    def _chase(self) -> Chase:
        return Chase(self.network.board, self.meter)

    @cached_property
    def _lines(self) -> Lines:
        network, horizon = self.network, self.network.last
        if any(weight.table or len(weight.coefficients) > 2 for weight in set(network.weights)):
            ways = ((network.solo(kind.goal), place) for kind, place in self.placed)
            longest = max((len(s.walk(v, self.stage)) for s, v in ways if s.at(v, self.stage) < NEVER), default=0)
            horizon = max(horizon, min(self.stage + longest + longest // 2, horizon + 60))
        blurred = len(network.movers) * network.places > COLUMNS
        sorts = [(mover.layout, NONE if blurred else mover.exit) for mover in network.movers]
        distinct = list(dict.fromkeys(sorts))
        lines = Lines(network.board, horizon, distinct, list(map(distinct.index, sorts)))
        for code, count in self.everyone.items():
            lines.gather(code, count, self.stage)
        return lines

    def planes(self, goal: int) -> Planes:
        """A goal's planes, trained as far as this round asks."""
        network, wanted = self.network, PASSES[min(self.round, len(PASSES) - 1)]
        if goal not in self._trained:
            solo, crowded = network.solo(goal), network.crowded(goal)
            self._trained[goal] = Planes(self._lines, self.meter, solo, crowded, len(network.goals)), [], 0
        planes, trainers, passes = self._trained[goal]
        if passes < wanted:
            trainers = trainers or self._trainers(planes, goal)
            for _ in range(passes, wanted):
                for trainer in trainers:
                    trainer.train(1)
            self._trained[goal] = planes, trainers, wanted
        return planes

    def _trainers(self, planes: Planes, goal: int) -> list[Trainer]:
        starts = (self.start(kind.players[0], place) for kind, place in self.placed if kind.goal == goal)
        able = (state for state in starts if planes.solo.at(state.place, self.stage) < NEVER)
        return [Trainer(planes, s.place, s.stage, Crowd(s.members), seed) for seed, s in enumerate(able)]

    def rounds(self) -> Iterator[int]:
        """The effort for one question in this round, and then in each later one, without end."""
        while True:
            yield min(FIRST_EFFORT << 2 * self.round, NEVER)
            self.round += 1

    def floor(self, state: State, need: int) -> int:
        """A lower bound on LowVal, which reaches `need` if this round's chases can."""
        return self._floors(state, need, min(self.round, len(PASSES)))

    def _chased(self, state: State, need: int) -> int:
        goal, place, stage, members = state
        found = min(need, self.network.solo(goal).at(place, stage))
        for width, tries in CHASES[: self.round + 1]:
            if found < need:
                found = max(
                    found, self._chase.learn(self.planes(goal), place, stage, Crowd(members), need, width, tries)
                )
        return found

    def exact(self, state: State, budget: int, effort: int) -> int | None:
        """An upper bound on LowVal within the budget, or a lower one over it, or None if that takes more effort."""
        limits.require_cost(budget)
        goal, place, stage, members = state
        found = self.minimax.bound(self.planes(goal), place, stage, Crowd(members), budget, effort)
        return None if found == TIRED else found

    def bound(self, state: State, budget: int, effort: int) -> int | None:
        """As `exact`, with the help of chases."""
        if (found := self.exact(state, budget, min(effort, GLANCE))) is not None:
            return found
        return budget + 1 if self.floor(state, budget + 1) > budget else self.exact(state, budget, effort)

    def span(self, state: State) -> tuple[int, int]:
        """Bounds on LowVal that take no search. Both are NEVER if the deviator cannot arrive."""
        goal, place, stage, members = state
        return self.network.solo(goal).at(place, stage), self.planes(goal).ceiling(place, stage, Crowd(members))

    def narrow(self, state: State, low: int, high: int, effort: int) -> tuple[int, int]:
        """Closer bounds on LowVal, by questions to minimax until one takes more than the effort.

        An upper bound of COST or more means only that none is known.
        """
        high, step = min(high, self.span(state)[1]), 1
        # Small budgets have small cones, so a loose upper bound is met from below.
        while 4 * low + 4 < high and (found := self.exact(state, max(low, min(2 * low, COST - 1)), effort)) is not None:
            low, high = (found, high) if found > max(low, min(2 * low, COST - 1)) else (low, found)
        while low < high:
            asked = max(low, min(COST - 1, max(high - step, (low + high - 1) // 2)))
            if (found := self.exact(state, asked, effort)) is None:
                break
            low, high, step = (low, found, 2 * step + (high - low) // 16) if found <= asked else (found, high, step)
        return low, high

    def narrowing(self, state: State) -> Iterator[tuple[int, int]]:
        """Ever closer bounds on LowVal, until they meet."""
        low, high = self.span(state)
        for effort in self.rounds():
            yield low, high
            if low < high:
                low, high = self.narrow(state, low, high, effort)
            if low < high:
                low = max(low, self.floor(state, min(high, self.span(state)[1], COST)))
            if low >= high:
                limits.require_cost(low if low < NEVER else 0)
                yield low, high
                return

    def punishment(self, state: State, need: int, effort: int) -> list[Label] | None:
        """Labels, the first for this state, by which the deviator pays at least `need`. None if none are found.

        There are no labels if the deviator pays that much alone.
        """
        goal, place, stage, members = state
        chase = self._chase
        if self.network.solo(goal).at(place, stage) >= need:
            return []
        if self._chased(state, need) < need:
            if (self.exact(state, need - 1, effort) or 0) < need:
                return None
            chase = ExactChase(self.minimax)
            if chase.run(self.planes(goal), place, stage, Crowd(members), need, NEVER) < need:
                raise limits.SearchLimitError("a punishment has more states than a certificate can hold")
        numbers, order, labels = {0: 0}, [0], []
        for number in order:
            at, moves, links = chase.spell(number)
            for _, onward in links:
                if onward not in numbers:
                    numbers[onward] = len(order)
                    order.append(onward)
            labels.append(Label(at, moves, {step: numbers[onward] for step, onward in links}))
        return labels
