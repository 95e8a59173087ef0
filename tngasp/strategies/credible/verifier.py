"""Proving from a certificate that a play is the outcome of a subgame-perfect equilibrium, by one-step deviations.

The certificate has some plays from every position. After one player leaves a play, all follow the one from there that
is dearest for that player, and after several do, any. If no single step off any of these plays gains, nothing does.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeVar

from tngasp.errors import InputError, located, quoted
from tngasp.files.certificates import Node, PerfectCertificate, Standing
from tngasp.model.routes import route_steps
from tngasp.model.steps import Inside, Step, step_cost
from tngasp.strategies.claims import true_outcome
from tngasp.strategies.credible.positions import Position, Positions

T = TypeVar("T")


class Going(NamedTuple):
    """Some players take a step, are then shown in `later`, and pay `rest` from there on. Costs count in 1/scale."""

    standing: Standing
    players: int
    step: Step
    later: Standing
    rest: int


class Tick:
    """A joint move at the first moment from a date on, with the wait until then."""

    def __init__(self, positions: Positions, date: int, goings: Sequence[Going]) -> None:
        self.positions, self.date, self.goings = positions, date, goings
        self.loads = _counted((going.step.resource, going.players) for going in goings)
        self.company = _counted((going.standing.place, going.players) for going in goings)

    def charge(self, going: Going, step: Step) -> int:
        """What one of some players pays up to the end of a step, if the others keep to theirs."""
        if not going.standing.pays:
            return 0
        game, (player, place, _), moment = self.positions.game, going.standing, self.positions.moment(self.date)
        traveller, load = self.positions.travellers[player], self.loads[step.resource]
        cost = step_cost(game, traveller.kind, step, load + (step.resource != going.step.resource), moment)
        return traveller.wait(place, self.date, moment, self.company[place]) + int(cost * game.scale)

    def cost(self, going: Going) -> int:
        return self.charge(going, going.step) + going.rest


class Verifier:
    def __init__(self, certificate: PerfectCertificate) -> None:
        self.certificate, self.game, self.outcome = certificate, certificate.game, true_outcome(certificate)
        if None in self.outcome.costs:
            raise InputError(f"player {self.outcome.costs.index(None) + 1} never arrives")
        self.positions = Positions(self.game)
        self.profiles: list[tuple[int, frozenset[tuple[tuple[Standing, int], int]]]] = []
        self.dearest: dict[tuple[int, Position], dict[Standing, int]] = {}

    def verify(self) -> None:
        """An InputError says what is wrong."""
        for number, node in enumerate(self.certificate.nodes):
            with located(f"node {number}"):
                self._record(self._tick(node), node.follower)
        for date, position in self.positions.every():
            self._plays(date, position)
        for number, node in enumerate(self.certificate.nodes):
            with located(f"node {number}"):
                self._require_content(self._tick(node))
        self._follow_the_play()

    def _plays(self, date: int, position: Position) -> dict[Standing, int]:
        """The most that a player in each standing pays, in the plays from a position."""
        if (date, position) not in self.dearest:
            raise InputError(f"it has no play from date {date} with {_position_text(position)}")
        return self.dearest[date, position]

    def _tick(self, node: Node) -> Tick:
        positions, standings, goings = self.positions, self.certificate.standings, []
        for seat, choice, count, rest in zip(*[iter(node.moves)] * 4):
            if not (0 <= seat < len(standings) and node.date >= 0 and positions.occurs(standings[seat], node.date)):
                raise InputError(f"standing {quoted(seat)} does not occur at date {quoted(node.date)}")
            if not (0 <= choice < len(options := positions.steps(standings[seat], node.date)) and count > 0):
                raise InputError(f"{quoted(count)} players cannot take step {quoted(choice)} from standing {seat}")
            step, later = options[choice]
            if positions.strands(standings[seat], step, later) or (rest and not later.pays):
                raise InputError(f"step {choice} from standing {seat} does not leave {quoted(rest)} to pay")
            goings.append(Going(standings[seat], count, step, positions.shown(later, positions.after(node.date)), rest))
        if _counted((going.standing.player, going.players) for going in goings) != positions.counts:
            raise InputError("it does not move every player once")
        return Tick(positions, node.date, goings)

    def _record(self, tick: Tick, follower: int | None) -> None:
        """A node's follower comes before it in the file, so every play ends, and costs what it says."""
        if any(going.later.pays for going in tick.goings):
            later = _counted(((going.later, going.rest), going.players) for going in tick.goings)
            wanted = self.positions.after(tick.date), frozenset(later.items())
            if follower is None or not 0 <= follower < len(self.profiles) or self.profiles[follower] != wanted:
                raise InputError("its move does not lead to an earlier node with these places and costs")
        profile = _counted(((going.standing, tick.cost(going)), going.players) for going in tick.goings)
        self.profiles.append((tick.date, frozenset(profile.items())))
        position = frozenset(_counted((going.standing, going.players) for going in tick.goings).items())
        dearest = self.dearest.setdefault((tick.date, position), {})
        for standing, cost in profile:
            dearest[standing] = max(cost, dearest.get(standing, cost))

    def _require_content(self, tick: Tick) -> None:
        positions, date = self.positions, self.positions.after(tick.date)
        everyone = _counted((going.later, going.players) for going in tick.goings)
        for going in (going for going in tick.goings if going.standing.pays):
            cost, others = tick.cost(going), everyone - Counter([going.later])
            for step, later in positions.steps(going.standing, tick.date):
                if step[:2] != going.step[:2] and not positions.strands(going.standing, step, later):
                    position = frozenset({**others, later: others[later] + 1}.items())
                    total = tick.charge(going, step) + (self._plays(date, position)[later] if later.pays else 0)
                    if total < cost:
                        raise InputError(
                            f"a player of player {going.standing.player}'s kind gains "
                            f"{Fraction(cost - total, self.game.scale)} by a step from {_place_text(going.standing)} "
                            f"at date {positions.moment(tick.date)}"
                        )

    def _follow_the_play(self) -> None:
        positions, game, players, walks, standings, left = self.positions, self.game, 0, [], [], []
        for group in self.outcome.play:
            standings.append(next(root for root in positions.roots if root.player == positions.first_of[players]))
            walks.append(route_steps(game, game.kinds[players], group.route))
            left.append(int((group.cost or 0) * game.scale))
            players += group.count
        date = 0
        while any(standing.pays for standing in standings):
            taken = [next(islice(walk, positions.moment(date) - date, None)) for walk in walks]
            after = positions.after(date)
            laters = [positions.enter(s.player, step.place, after, s.pays) for s, step in zip(standings, taken)]
            rows = zip(standings, self.outcome.play, taken, laters)
            goings = [Going(s, group.count, step, positions.shown(later, after), 0) for s, group, step, later in rows]
            tick = Tick(positions, date, goings)
            left = [cost - tick.cost(going) for cost, going in zip(left, goings)]
            with located("the play"):
                self._require_content(Tick(positions, date, [g._replace(rest=rest) for g, rest in zip(goings, left)]))
            date, standings = after, laters


def _counted(pairs: Iterable[tuple[T, int]]) -> Counter[T]:
    found = Counter[T]()
    for key, count in pairs:
        found[key] += count
    return found


def _place_text(standing: Standing) -> str:
    place = standing.place
    if isinstance(place, Inside):
        return f"edge {place.edge + 1}"
    return quoted(place) if isinstance(place, str) else "its start" if standing.pays else "no place that matters"


def _position_text(position: Position) -> str:
    parts = (f"{count} of player {each.player}'s kind in {_place_text(each)}" for each, count in position)
    return ", ".join(sorted(parts))
