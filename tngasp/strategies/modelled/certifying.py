"""Writing down the strategies that hold up an equilibrium under a model."""

import heapq
from collections.abc import Iterator
from itertools import count

from tngasp import limits
from tngasp.errors import FaultError, InputError
from tngasp.files.model_certificates import ModelCertificate, ModelNode
from tngasp.limits import NEVER, SearchLimitError
from tngasp.model.concepts import Concept
from tngasp.oracle.modelled.checks import ModelOracles, other_ticks
from tngasp.oracle.modelled.lowval import HardestThreats
from tngasp.oracle.modelled.prefixes import ENDLESS, Prefix
from tngasp.oracle.modelled.subgames import CredibleThreats
from tngasp.states.graph import State, Tries
from tngasp.states.play import ModelPlay
from tngasp.strategies.modelled.verifier import named


def model_certificate(play: ModelPlay, perfect: bool) -> ModelCertificate:
    """For the outcome of a Nash equilibrium, or of a `perfect` one. Any other is an InputError."""
    graph, oracles, outcome = play.graph, ModelOracles(play.graph), play.outcome()
    oracle = oracles.of(Concept.PERFECT if perfect else Concept.NASH)
    for _ in oracle.prepare():
        pass
    if play.unfinished or not oracle.holds(play, NEVER):
        kind = "subgame-perfect" if perfect else "Nash"
        raise InputError(f"this play is not the outcome of a {kind} equilibrium under its model. `check` says why.")
    numbers = _Numbers()
    punishments, nodes, threats = dict[int, dict[int, Tries]](), None, dict[tuple[int, int], int]()
    if perfect:
        nodes, threats = _equilibria(oracles.credible, numbers)
    else:
        for player in range(graph.size):
            if moves := {numbers[state]: tries for state, tries in _punishment(oracles.hardest, play, player)}:
                punishments[player + 1] = moves
    states = tuple(named(graph, state) for state in numbers)
    claims = graph.game, outcome.welfare, outcome.play, graph.last
    return ModelCertificate(*claims, graph.modelled.model.source, states, punishments, nodes, threats)


class _Numbers(dict[State, int]):
    def __missing__(self, state: State) -> int:
        return self.setdefault(state, len(self))


def _punishment(threats: HardestThreats, play: ModelPlay, player: int) -> Iterator[tuple[State, Tries]]:
    """The others' move in each state that a deviator can reach with hope of a gain, unless it is their first.

    States come in the order of what the deviator has paid, so each gets a move that is hard enough for every way there.
    """
    graph, cost, order, seen = play.graph, play.costs[player], count(), set[State]()
    queue = sorted(
        (play.paid(player, 0, date) + tick.costs[player], next(order), graph.after(play.states[date], tick))
        for date in range(play.arrival(player))
        for tick in other_ticks(play, player, date)
    )
    while queue:
        paid, _, state = heapq.heappop(queue)
        if state in seen or paid + graph.least(state, player) >= cost:
            continue
        seen.add(state)
        if (replies := threats.hardest(state, player, cost - paid)) is None:
            raise FaultError("the oracle has no move for a threat that it has counted on")
        if replies[0] != graph.moves(state).ticks[0]:
            yield state, (*replies[0].tries[:player], 0, *replies[0].tries[player + 1 :])
        for tick in replies:
            heapq.heappush(queue, (paid + tick.costs[player], next(order), graph.after(state, tick)))


def _equilibria(
    threats: CredibleThreats, numbers: _Numbers
) -> tuple[tuple[ModelNode, ...], dict[tuple[int, int], int]]:
    """Each traveller's dearest equilibrium from each state. Those of one player share their ends."""
    graph, nodes, firsts = threats.graph, list[ModelNode](), {}
    known: dict[tuple[int, Prefix], int] = {}
    for state in threats.entered:
        for player in (player for player in graph.travellers(state) if graph.least(state, player) < NEVER):
            if threats.capped(state, player, NEVER) == ENDLESS:
                raise SearchLimitError("a credible threat can be made ever harder, so no finite certificate holds it")
            prefix = root = threats.unbound(state)
            for tick, child in threats.dearest_play(root, player):
                if (player, prefix) in known:
                    break
                known[player, prefix] = len(nodes)
                follower = None if graph.is_over(child.state) else known.get((player, child), len(nodes) + 1)
                nodes.append(ModelNode(numbers[prefix.state], tick.tries, follower))
                prefix = child
            firsts[numbers[state], player + 1] = known[player, root]
        if len(nodes) > limits.NODES:
            raise SearchLimitError(f"the certificate's nodes are over the limit of {limits.NODES:,}")
    return tuple(nodes), firsts
