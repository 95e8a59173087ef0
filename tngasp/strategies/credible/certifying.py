"""Writing down, for every position and each player who pays there, the equilibrium that is dearest for it."""

from collections import Counter
from functools import cache

from tngasp import limits
from tngasp.errors import InputError
from tngasp.files.certificates import Node, PerfectCertificate, Standing
from tngasp.kernel.work import WorkCounter
from tngasp.model.play import Outcome
from tngasp.model.steps import BEFORE, Inside
from tngasp.oracle.credible.plays import Continuation, CrediblePlay, punishing, step_on
from tngasp.oracle.credible.seating import Seat
from tngasp.oracle.credible.subgames import Subgames
from tngasp.strategies.credible.positions import Positions
from tngasp.strategies.punishment import play_of
from tngasp.unfolded.network import NONE, Network

Row = tuple[Standing, ...]
"""Each player's standing."""


class Scribe:
    """Turns solved subgames into nodes, each after its follower."""

    def __init__(self, subgames: Subgames) -> None:
        self.subgames, self.network, self.positions = subgames, subgames.network, Positions(subgames.network.game)
        self.standings: dict[Standing, int] = {}
        self.nodes: list[Node] = []
        self._numbers: dict[object, int] = {}
        self._seat = cache(self._seat_of)
        for date, position in self.positions.every():
            row = tuple(standing for standing, count in sorted(position, key=repr) for _ in range(count))
            seats = tuple(map(self._seat, row))
            for payer in sorted({row.index(standing) for standing in row if standing.pays}):
                self._write(date, row, punishing(subgames, seats, self.network.stage(date), payer))
            self.network.count_work(50 * len(row))

    def _seat_of(self, standing: Standing) -> Seat:
        network, (player, place, pays) = self.network, standing
        kind = network.kind_of[player - 1]
        if isinstance(place, Inside):
            return Seat(kind.number, network.steps[network.entries[place.edge] + place.done].tail, pays)
        if isinstance(place, str):
            return Seat(kind.number, network.index[place], pays)
        return Seat(kind.number, kind.origin if place is BEFORE else NONE, pays)

    def _write(self, date: int, row: Row, spot: Continuation) -> None:
        """Write the nodes of an equilibrium, as far as they are new."""
        chain, follower = [], None
        while any(standing.pays for standing in row):
            key = date, spot.entry, frozenset(Counter(zip(row, spot.costs)).items())
            if (follower := self._numbers.get(key)) is not None:
                break
            moves, row, spot = self._move(date, row, spot)
            chain.append((key, date, moves))
            date = self.positions.after(date)
        for key, date, moves in reversed(chain):
            self.nodes.append(Node(date, follower, moves))
            follower = self._numbers[key] = len(self.nodes) - 1
        if len(self.nodes) > limits.NODES:
            raise limits.SearchLimitError(f"the certificate needs over {limits.NODES:,} nodes")

    def _move(self, date: int, row: Row, spot: Continuation) -> tuple[tuple[int, ...], Row, Continuation]:
        network, positions, after = self.network, self.positions, self.positions.after(date)
        for _ in range(spot.stage, network.stage(positions.moment(date)) + 1):
            steps, spot = step_on(self.subgames, spot)
        moves, laters = Counter[tuple[int, int, int]](), []
        for standing, step, seat, rest in zip(row, steps, spot.seats, spot.costs):
            used = None if step == NONE else network.steps[step].resource
            choice, later = next(
                (choice, later)
                for choice, (option, later) in enumerate(positions.steps(standing, date))
                if self._seat(later) == seat and (option.resource is None or network.resources[option.resource] == used)
            )
            moves[self.standings.setdefault(standing, len(self.standings)), choice, rest] += 1
            laters.append(positions.shown(later, after))
        spot = spot._replace(stage=network.stage(after), seats=tuple(map(self._seat, laters)))
        flat = (number for (seat, choice, rest), count in moves.items() for number in (seat, choice, count, rest))
        return tuple(flat), tuple(laters), spot


def perfect_certificate_of(outcome: Outcome, work: WorkCounter | None = None) -> PerfectCertificate:
    """An InputError says why a play is not the outcome of a perfect equilibrium."""
    game = outcome.game
    game.require_reachable()
    subgames = Subgames(Network(game, work))
    if subgames.seating.states > limits.NODES:
        raise limits.SearchLimitError(f"the certificate needs over {limits.NODES:,} nodes")
    if subgames.finish().void:
        raise InputError("the game has no subgame-perfect equilibrium, since one of its subgames has none")
    if None in outcome.costs or any(CrediblePlay(subgames, play_of(subgames.network, outcome)).escapes()):
        raise InputError("the play is not the outcome of a subgame-perfect equilibrium. `check --perfect` says why.")
    scribe = Scribe(subgames)
    standings, nodes = tuple(scribe.standings), tuple(scribe.nodes)
    return PerfectCertificate(game, outcome.welfare, outcome.play, game.settled, standings, nodes)
