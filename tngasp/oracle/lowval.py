"""LowVal: how low a player can hold its cost when all the others punish it.

The work goes in rounds of growing `effort`. Each trains the linear bounds further, allows wider policies, and gives
minimax more work. A round's bounds and policies depend on the game alone, so a certificate can find again the
punishments that a search relied on.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from tngasp import limits, tuning
from tngasp.kernel.crowd import Crowd
from tngasp.limits import COST, EXACT, NEVER, PAUSED
from tngasp.oracle.linear_bounds import LinearBounds, Slopes
from tngasp.oracle.lower_bounds import LowerBounds
from tngasp.oracle.minimax import Minimax
from tngasp.oracle.policy import MinimaxPolicy, Policy
from tngasp.oracle.training import Trainer
from tngasp.unfolded.network import NONE, Kind, Network
from tngasp.unfolded.play import Members


class State(NamedTuple):
    """A deviator's errand and place at the start of a stage, and all the others."""

    errand: int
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


class LowVal:
    """Answers on the states that can follow from some places at a stage, which are the origins by default."""

    def __init__(self, network: Network, places: Sequence[int] = (), stage: int = 0) -> None:
        self.network, self.stage, self.effort = network, stage, 0
        self.placed = Counter(
            zip(network.kind_of, places) if places else {(k, k.origin): len(k.players) for k in network.kinds}
        )
        self.everyone = Counter[int]()
        self._placed_by_errand: dict[int, list[tuple[Kind, int]]] = defaultdict(list)
        for (kind, place), count in self.placed.items():
            self._placed_by_errand[kind.errand].append((kind, place))
            self.everyone[network.code(kind.mover, place)] += count
        self.everyone.pop(NONE, None)
        self.training_work = 0
        self._trained: dict[int, tuple[LinearBounds, int]] = {}  # by errand, with the trials that each start has had
        self._trainer = Trainer(network.board)
        self.lower_bounds = LowerBounds(network.board)
        self.minimax = Minimax(network.board)

    def start(self, player: int, place: int | None = None) -> State:
        """A player's state at the start, where it is in its origin by default."""
        kind = self.network.kind_of[player]
        place = kind.origin if place is None else place
        others = self.everyone - Counter([self.network.code(kind.mover, place)])
        return State(kind.errand, place, self.stage, tuple(sorted(others.items())))

    @cached_property
    def _slopes(self) -> Slopes:
        """A curved weight has a lower line above it while few players can gather, so those stages get their own."""
        network, horizon = self.network, self.network.last
        if any(weight.table or len(weight.coefficients) > 2 for weight in set(network.weights)):
            ways = ((network.solo(kind.errand), place) for kind, place in self.placed)
            longest = max((len(s.walk(v, self.stage)) for s, v in ways if s.at(v, self.stage) < NEVER), default=0)
            horizon = max(horizon, min(self.stage + longest + longest // 2, horizon + tuning.GATHERING_STAGES))
        types = [(mover.layout, mover.exit) for mover in network.movers]
        if len(types) * network.places > tuning.HARMS_PER_BOUND:  # a member who never vanishes only does more harm
            types = [(layout, NONE) for layout, _ in types]
        distinct = list(dict.fromkeys(types))
        slopes = Slopes(network.board, horizon, distinct, list(map(distinct.index, types)))
        if not network.has_room_for_nodes or max(network.stride) * slopes.width > tuning.LINEAR_BOUND_CELLS:
            slopes.do_without_nodes()
            return slopes
        for code, count in self.everyone.items():
            slopes.gather(code, count, self.stage)
        return slopes

    @property
    def training(self) -> int:
        """The effort, as far as it trains the bounds."""
        return min(self.effort, len(tuning.TRIALS) - 1)

    def linear_bounds(self, errand: int) -> LinearBounds:
        """An errand's bounds, trained as far as this round asks."""
        network, placed = self.network, self._placed_by_errand[errand]
        wanted = -(-tuning.TRIALS[self.training] // (1 + len(placed) // tuning.TRAINED_STARTS))
        if errand not in self._trained:
            bounds = LinearBounds(self._slopes, network.solo(errand), network.crowded(errand), len(network.errands))
            self._trained[errand] = bounds, 0
        bounds, trials = self._trained[errand]
        if trials < wanted:
            began = network.work.spent
            starts = [self.start(kind.players[0], place) for kind, place in placed]
            for number, (_, place, stage, members) in product(range(trials + 1, wanted + 1), starts):
                if bounds.solo.at(place, stage) < NEVER:
                    self._trainer.trial(bounds, place, stage, Crowd(members), number)
            self._trained[errand] = bounds, wanted
            self.training_work += network.work.spent - began
        return bounds

    def rounds(self) -> Iterator[int]:
        """The work for one question in this round, and then in each later one, without end."""
        while True:
            yield min(tuning.CHECK_WORK * tuning.WORK_GROWTH**self.effort, NEVER)
            self.effort += 1

    def quick_bounds(self, state: State) -> tuple[int, int]:
        """Bounds that take no search. Both are NEVER if the deviator cannot arrive."""
        errand, place, stage, members = state
        self.network.count_work(2 + len(members) // 8)
        return self.network.solo(errand).at(place, stage), self.linear_bounds(errand).upper(
            place, stage, Crowd(members)
        )

    def by_policy(self, state: State, need: int) -> int:
        """A lower bound of at most `need`, which it reaches if the open loop or this round's narrow policies can."""
        errand, place, stage, members = state
        self.network.count_work(2 + len(members) // 8)
        solo, crowd = self.network.solo(errand), Crowd(members)
        found = max(solo.at(place, stage), self.lower_bounds.by_open_loop(solo, place, stage, crowd, need))
        for width in tuning.POLICY_WIDTHS[: self.effort + 1]:
            if found < need <= COST:
                bounds = self.linear_bounds(errand)
                reached = self.lower_bounds.by_narrow_policy(bounds, place, stage, crowd, need, width, self.training)
                found = max(found, reached)
        return min(found, need)

    def by_wide_policy(self, state: State) -> int:
        """A lower bound that takes longer, or 0 in the early rounds."""
        if self.effort < tuning.WIDE_POLICY_EFFORT:
            return 0
        errand, place, stage, members = state
        return self.lower_bounds.by_wide_policy(self.linear_bounds(errand), place, stage, Crowd(members), self.training)

    def is_known(self, state: State, need: int) -> bool:
        """Whether a punishment that was run before reaches a need."""
        self.network.count_work(2 + len(state.members) // 8)
        return self.lower_bounds.known(*state[:3], Crowd(state.members)) >= need

    def by_minimax(self, state: State, budget: int, work: int) -> int | None:
        """An upper bound within the budget, or a lower one over it, or None if that takes more than some work."""
        limits.require_cost(budget)
        errand, place, stage, members = state
        self.network.count_work(2 + len(members) // 8)
        found = self.minimax.decide(self.linear_bounds(errand), place, stage, Crowd(members), budget, work)
        return None if found == PAUSED else found

    def compare(self, state: State, budget: int, work: int) -> int | None:
        """As `by_minimax`, with the help of policies where minimax is not quick."""
        if (found := self.by_minimax(state, budget, min(work, tuning.QUICK_WORK))) is not None:
            return found
        if self.by_policy(state, budget + 1) > budget:
            return budget + 1
        if work >= tuning.WIDE_POLICY_WORK and self.by_wide_policy(state) > budget:
            return budget + 1
        return self.by_minimax(state, budget, work)

    def narrow(self, state: State, low: int, high: int, work: int) -> tuple[int, int]:
        """Closer bounds, by a galloping search whose questions go to minimax until one takes more than some work."""
        high, step = min(high, self.quick_bounds(state)[1]), 1
        while high > tuning.LOOSE_BOUND * (low + 1) and low < COST:  # small budgets leave few routes, so go up
            asked = min(2 * low, COST - 1)
            if (found := self.by_minimax(state, asked, work)) is None:
                break
            low, high = (low, found) if found <= asked else (found, high)
        while low < min(high, COST):  # a budget near the upper bound is mostly met at once, so go down
            asked = min(COST - 1, max(high - step, (low + high - 1) // 2))
            if (found := self.by_minimax(state, asked, work)) is None:
                break
            if found <= asked:
                high, step = found, 2 * step + (high - low) // tuning.GALLOP_PARTS
            else:
                low = found
        return low, high

    def narrowing(self, state: State) -> Iterator[tuple[int, int]]:
        """Ever closer bounds, until they meet. A LowVal past the limit on costs is a LimitError."""
        low, high = self.quick_bounds(state)
        for work in self.rounds():
            if COST <= low < NEVER:
                real = low if low < EXACT else self.network.real_cost(*state[:3], self.network.size)
                self.network.require_cost(real)
            yield low, high
            if low >= high:
                return
            low, high = self.narrow(state, low, high, work)
            if low < high:
                low = max(low, self.by_policy(state, min(high, COST)))

    def punishment(self, state: State, need: int, work: int) -> list[Label] | None:
        """Labels, the first for this state, by which the deviator pays at least `need`. None if none are found.

        There are no labels if the deviator pays that much alone.
        """
        errand, place, stage, members = state
        if self.network.solo(errand).at(place, stage) >= need:
            return []
        if labels := self._bounded_punishment(state, need):
            return labels
        if (self.by_minimax(state, need - 1, work) or 0) < need:
            return None
        policy = MinimaxPolicy(self.minimax)
        if policy.run(self.linear_bounds(errand), place, stage, Crowd(members), need, NEVER) < need:
            raise limits.SearchLimitError("a punishment has more states than a certificate can hold")
        return _labels_of(policy)

    def _bounded_punishment(self, state: State, need: int) -> list[Label] | None:
        """From a narrow policy, or else the open loop, or else the wide policy. The earlier have fewer labels."""
        errand, place, stage, members = state
        bounds, crowd, runs = self.linear_bounds(errand), Crowd(members), self.lower_bounds
        for width in tuning.POLICY_WIDTHS[: self.effort + 1]:
            if runs.policy.run(bounds, place, stage, crowd, need, width) >= need:
                return _labels_of(runs.policy)
        if runs.open_loop.run(bounds.solo, place, stage, crowd, need) >= need:
            return [Label(*each) for each in runs.open_loop.labels(bounds.solo, need)]
        if self.by_wide_policy(state) >= need and runs.run_wide_policy(bounds, place, stage, crowd) >= need:
            return _labels_of(runs.policy)
        return None


def _labels_of(policy: Policy) -> list[Label]:
    """The labels of a policy's last run that can be reached from the first, numbered anew."""
    numbers, order, labels = {0: 0}, [0], []
    for number in order:
        stage, moves, links = policy.describe(number)
        for _, onward in links:
            if onward not in numbers:
                numbers[onward] = len(order)
                order.append(onward)
        labels.append(Label(stage, moves, {step: numbers[onward] for step, onward in links}))
    return labels
