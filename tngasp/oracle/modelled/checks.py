"""The oracle of each kind of equilibrium under a model, with the interface of oracle/checks.py."""

from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple, TypeVar

from tngasp import tuning
from tngasp.limits import NEVER
from tngasp.model.concepts import Concept
from tngasp.oracle.modelled.lowval import HardestThreats, OutOfWorkError
from tngasp.oracle.modelled.prefixes import Threats, remaining, secured
from tngasp.oracle.modelled.subgames import CredibleThreats
from tngasp.states.blind import FixedRoutes, Reply
from tngasp.states.graph import StateGraph, Tick
from tngasp.states.play import ModelPlay

T = TypeVar("T")


class Escape(NamedTuple):
    """By taking `tick` at a date of a play, a player pays at most `value` from that date on."""

    player: int
    date: int
    tick: Tick
    value: int


class BetterRoute(NamedTuple):
    """A player's reply to the fixed routes of the others."""

    player: int
    reply: Reply


def other_ticks(play: ModelPlay, player: int, date: int) -> list[Tick]:
    """What comes of each other try of a player, while the others move as in the play."""
    graph, state, tries = play.graph, play.states[date], play.ticks[date].tries
    edges = (edge for edge in graph.options(state, player) if edge != tries[player])
    return [graph.tick(state, (*tries[:player], edge, *tries[player + 1 :])) for edge in edges]


def escapes(threats: Threats, play: ModelPlay, costs: Sequence[int]) -> Iterator[Escape]:
    """For each player who can hold its cost under some amount by one try off the play, its first such chance."""
    for player, cost in enumerate(costs):
        for date in range(play.arrival(player)):
            state, rest = play.states[date], remaining(cost, play.paid(player, 0, date))
            ticks = other_ticks(play, player, date)
            if (value := secured(threats, state, ticks, player, rest)) < rest:
                tick = next(tick for tick in ticks if secured(threats, state, [tick], player, value + 1) == value)
                yield Escape(player, date, tick, value)
                break


class NashOracle:
    """No player gains by one try off the play, if the others then punish it as hard as they can."""

    def __init__(self, hardest: HardestThreats) -> None:
        self.graph, self.allowance = hardest.graph, hardest.allowance
        self.threats: Threats = hardest

    def prepare(self) -> Iterator[None]:
        return iter(())

    def budgets(self) -> list[int] | None:
        """By player, since a model may tell alike ones apart."""
        return [self.threats.capped(self.graph.start, player, NEVER) for player in range(self.graph.size)]

    def holds(self, play: ModelPlay, work: int) -> bool | None:
        try:
            with self.allowance.of(work):
                return not any(self.guarantees(play, play.costs))
        except OutOfWorkError:
            return None

    def guarantees(self, play: ModelPlay, costs: Sequence[int]) -> Iterator[Escape | BetterRoute]:
        """Ways for players to pay less than some costs. `patiently` limits the work of one turn."""
        return escapes(self.threats, play, costs)

    def patiently(self, question: Callable[[], T]) -> Generator[None, None, T]:
        """Ask in turns, with ever more work, until there is an answer."""
        work = tuning.MODEL_CHECK_WORK
        while True:
            try:
                with self.allowance.of(work):
                    return question()
            except OutOfWorkError:
                work *= tuning.WORK_GROWTH
            yield None


class BlindOracle(NashOracle):
    """No player gains by another route. Fixed routes are strategies, so such a play is a Nash equilibrium's too."""

    def holds(self, play: ModelPlay, work: int) -> bool | None:
        return not any(better_routes(play))

    def guarantees(self, play: ModelPlay, costs: Sequence[int]) -> Iterator[Escape | BetterRoute]:
        yield from super().guarantees(play, costs)
        if not play.unfinished:
            yield from better_routes(play)


def better_routes(play: ModelPlay) -> Iterator[BetterRoute]:
    routes = FixedRoutes(play)
    for player, cost in enumerate(play.costs):
        if reply := routes.best_reply(player, cost):
            yield BetterRoute(player, reply)


class PerfectOracle(NashOracle):
    """The same condition, with credible threats in LowVal's place."""

    def __init__(self, hardest: HardestThreats, credible: CredibleThreats) -> None:
        super().__init__(hardest)
        self.threats = self.credible = credible

    def prepare(self) -> Iterator[None]:
        return self.credible.solve()

    def budgets(self) -> list[int] | None:
        return None if self.credible.void else super().budgets()

    def holds(self, play: ModelPlay, work: int) -> bool | None:
        if not self.credible.solved:
            return None
        return not self.credible.void and super().holds(play, work)


class ModelOracles:
    """The oracles of one game, which share what they have found out."""

    def __init__(self, graph: StateGraph) -> None:
        self.hardest, self.credible = HardestThreats(graph), CredibleThreats(graph, graph.start)

    def of(self, concept: Concept) -> NashOracle:
        if concept is Concept.PERFECT:
            return PerfectOracle(self.hardest, self.credible)
        return BlindOracle(self.hardest) if concept is Concept.BLIND else NashOracle(self.hardest)
