"""The play that follows a deviation, when the others carry out a threat."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tngasp import limits
from tngasp.limits import EXACT, NEVER
from tngasp.model.play import Outcome
from tngasp.oracle.lowval import LowVal, State
from tngasp.strategies.roles import cast
from tngasp.strategies.trimming import Threat
from tngasp.unfolded.network import NONE, Network, Walk
from tngasp.unfolded.play import Departure, Members, Play


def play_of(network: Network, outcome: Outcome) -> Play:
    """An outcome by stages. Refuse one with a charge that the engine would cut off."""
    for group in outcome.play:
        if group.cost is not None and network.units(group.cost) >= EXACT:
            limits.require_cost(network.units(group.cost))
    return Play(network, network.walks(outcome))


def unrolled(play: Play, players: Sequence[int]) -> Play:
    """The same play, known up to the end of these players' cheapest ways after each of their departures.

    A Play keeps track of those who circle for ever only while that could make a departure pay.
    """
    network, end = play.network, 0
    for player in () if play.still else players:
        viable = [departure for departure in play.departures(player) if play.unpunished(departure) < NEVER]
        if play.cost(player) == NEVER:  # it has departures without end, and only the most tempting is of interest
            viable = sorted(viable, key=play.unpunished)[:1]
        end = max([end, *(departure.stage + 1 + len(blind_way(play, departure)) for departure in viable)])
    if end <= play.end:
        return play
    walks = [list(play.steps(player)) for player in range(network.size)]
    for kind, walk in zip(network.kind_of, walks):
        while play.end < len(walk) < end and network.code(kind.mover, network.steps[walk[-1]].head) != NONE:
            walk.append(network.open(kind.layout, network.steps[walk[-1]].head, len(walk))[0])
    return unrolled(Play(network, list(map(tuple, walks))), players)


def blind_way(play: Play, departure: Departure) -> Walk:
    """The cheapest steps after a departure if nobody reacts."""
    return play.responses(departure.player).walk(play.network.steps[departure.step].head, departure.stage + 1)


class Aftermath(NamedTuple):
    """Everyone's walk, what the deviator pays, and the stage at which each player who reacts leaves the play."""

    walks: list[Walk]
    cost: int
    reacting: dict[int, int]


def along(play: Play, departure: Departure, threat: Threat, way: Sequence[int]) -> Aftermath:
    """The deviator takes the first steps given, and then those that would be cheapest if nobody had reacted."""
    pursuit, responses = _Pursuit(play, departure, threat), play.responses(departure.player)
    ahead = iter(way)
    while not pursuit.arrived:
        pursuit.advance(pursuit.moves(), next(ahead, responses.best(pursuit.place, pursuit.stage)))
    return pursuit.finished()


def adapting(play: Play, departure: Departure, threat: Threat, lowval: LowVal, work: int) -> Aftermath | None:
    """The deviator sees each move coming, and pays the threat's need, which is its LowVal. None if that is too hard."""
    pursuit, network, responses = _Pursuit(play, departure, threat), play.network, play.responses(departure.player)
    kind, most = network.kind_of[departure.player], departure.paid + threat.need
    while not pursuit.arrived:
        moves, stage = pursuit.moves(), pursuit.stage
        members = pursuit.members_after(moves)
        for step in sorted(network.open(kind.layout, pursuit.place, stage), key=lambda s: responses.through(s, stage)):
            budget = most - pursuit.paid - pursuit.charge(moves, step)
            state = State(kind.errand, network.steps[step].head, stage + 1, members)
            if budget >= 0 and (value := lowval.by_minimax(state, budget, work)) is not None and value <= budget:
                pursuit.advance(moves, step)
                break
        else:
            return None
    return pursuit.finished()


class _Pursuit:
    """A punishment in progress. A punisher with no order keeps to the play if it can, or else heads for its target."""

    def __init__(self, play: Play, departure: Departure, threat: Threat) -> None:
        self.play, self.network, self.labels, self.player = play, play.network, threat.labels, departure.player
        self.stage, self.paid, self.label = departure.stage + 1, departure.paid, 0 if threat.labels else None
        self.walks = [play.steps(player)[: self.stage] for player in range(self.network.size)]
        self.walks[self.player][-1] = departure.step
        self.places = [play.place(player, self.stage) for player in range(self.network.size)]
        self.places[self.player] = self.network.steps[departure.step].head
        self.reacting: dict[int, int] = {}

    @property
    def place(self) -> int:
        return self.places[self.player]

    @property
    def arrived(self) -> bool:
        return self.place == self.network.kind_of[self.player].target

    def _code(self, player: int) -> int:
        return self.network.code(self.network.kind_of[player].mover, self.places[player])

    def _is_lost(self, player: int) -> bool:
        """Whether a player who reacted has yet to arrive, and still can."""
        kind, steps = self.network.kind_of[player], self.network.steps
        arrived = kind.origin == kind.target or any(steps[step].head == kind.target for step in self.walks[player])
        return not arrived and self.network.solo(kind.errand).at(self.places[player], self.stage) < NEVER

    def _usual(self, player: int) -> int:
        play, kind, place = self.play, self.network.kind_of[player], self.places[player]
        if self._code(player) == NONE:
            return NONE
        if player in self.reacting and self._is_lost(player):
            return self.network.solo(kind.errand).best(place, self.stage)
        if player not in self.reacting and player != self.player and self.stage <= play.end:
            return play.step(player, self.stage)
        return self.network.open(kind.layout, place, self.stage)[0]

    def moves(self) -> list[int]:
        """Each punisher's next step, or NONE if it has left. The deviator's entry is NONE."""
        usual = [NONE if player == self.player else self._usual(player) for player in range(self.network.size)]
        if self.label is None:
            return usual
        punishers = [*self.reacting, *(player for player, step in enumerate(usual) if step != NONE)]
        _, orders, links = self.labels[self.label]
        moves = cast(orders, {player: self._code(player) for player in punishers}, usual)
        steps, wanted = self.network.steps, {code for k in links.values() for code, _, _ in self.labels[k].moves}
        for player, (step, own) in enumerate(zip(moves, usual)):
            if step == own:
                continue
            # One who is needed for this stage alone adds the same load by any step on that resource.
            if (
                steps[step].resource == steps[own].resource
                and self.network.board.after(self._code(player), step) not in wanted
            ):
                moves[player] = own
            else:
                self.reacting.setdefault(player, self.stage)
        return moves

    def members_after(self, moves: Sequence[int]) -> Members:
        after = self.network.board.after
        counts = Counter(after(self._code(player), step) for player, step in enumerate(moves) if step != NONE)
        return tuple(sorted((code, count) for code, count in counts.items() if code != NONE))

    def charge(self, moves: Sequence[int], step: int) -> int:
        steps = self.network.steps
        load = 1 + sum(other != NONE and steps[other].resource == steps[step].resource for other in moves)
        return self.network.board.charge(self.network.kind_of[self.player].errand, step, self.stage, load)

    def advance(self, moves: list[int], step: int) -> None:
        self.paid += self.charge(moves, step)
        self.label = None if self.label is None else self.labels[self.label].links.get(step)
        moves[self.player] = step
        self._take(moves)

    def _take(self, moves: Sequence[int]) -> None:
        self.stage += 1
        for player, step in enumerate(moves):
            if step != NONE:
                self.walks[player].append(step)
                self.places[player] = self.network.steps[step].head

    def finished(self) -> Aftermath:
        """Once the deviator has arrived, bring in those who reacted. Everyone else has its walk of the play."""
        while lost := set(filter(self._is_lost, self.reacting)):
            self._take([self._usual(player) if player in lost else NONE for player in range(self.network.size)])
        moved = {self.player, *self.reacting}
        walks = [tuple(self.walks[player]) if player in moved else walk for player, walk in enumerate(self.play.walks)]
        return Aftermath(walks, self.paid, self.reacting)
