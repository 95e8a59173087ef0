"""A strategy profile that can be asked, played against, saved and loaded."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from tngasp.errors import InputError, located, quoted
from tngasp.files.certificates import (
    Certificate,
    OldCertificate,
    PerfectCertificate,
    Stored,
    certificate_text,
    load_certificate,
)
from tngasp.files.model_certificates import ModelCertificate
from tngasp.files.text import PathLike, label, write_file
from tngasp.model.fields import whole
from tngasp.model.game import Game
from tngasp.model.play import Outcome, outcome_of
from tngasp.model.routes import Move, route_from, route_steps
from tngasp.model.steps import BEFORE, GONE, Inside, Step
from tngasp.strategies.claims import true_outcome
from tngasp.strategies.matches import Match
from tngasp.strategies.old_verifier import OldStrategies
from tngasp.strategies.stored import Strategies

Spot = str | Move | None
"""Where a history has a player: in a vertex, in a move along a weighted edge, or nowhere before its start."""


class StrategyProfile:
    """A strategy for each player: the play, and the others' answer to whichever player leaves it first.

    `certify` makes one, and `load` reads one. All its moves are legal; whether it is an equilibrium is for `verify`.
    """

    def __init__(self, certificate: Stored) -> None:
        self._certificate = certificate

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._certificate,)

    @cached_property
    def _strategies(self) -> Strategies | OldStrategies:
        stored = self._certificate
        if isinstance(stored, PerfectCertificate):
            raise InputError(
                "a subgame-perfect profile can be saved and verified, but not questioned. "
                "check(game, play, explain=True, perfect=True) plays out its punishments."
            )
        if isinstance(stored, ModelCertificate):
            raise InputError(
                "a profile under a model can be saved and verified, but not questioned. "
                "check(game, play, explain=True, model=...) plays out its punishments."
            )
        return Strategies(stored) if isinstance(stored, Certificate) else OldStrategies(stored)

    @classmethod
    def load(cls, path: PathLike) -> "StrategyProfile":
        """The profile in a certificate file, on the game that the file holds."""
        profile = cls(load_certificate(path))
        with located(label(path)):
            _ = profile.outcome  # building the strategies checks their moves
        return profile

    def save(self, path: PathLike) -> None:
        """Write the profile as a certificate file, whole or not at all."""
        write_file(path, certificate_text(self._certificate))

    @property
    def game(self) -> Game:
        return self._certificate.game

    @property
    def outcome(self) -> Outcome:
        """The play when nobody deviates."""
        stored = self._certificate
        if isinstance(stored, ModelCertificate):
            from tngasp.states.screening import graph_under  # only such a profile needs clingo
            from tngasp.strategies.modelled.verifier import true_play

            return true_play(graph_under(stored.model, stored.game), stored).outcome()
        return true_outcome(stored) if isinstance(stored, PerfectCertificate) else self._strategies.outcome

    def next_move(self, history: Iterable[Sequence[Spot]]) -> tuple[Spot, ...]:
        """Each player's vertex one tick after a history, which has each player's vertex at each date from 0.

        At most one player may have deviated, as often as it likes. Before its start a player is in None. After each
        tick on a weighted edge, it is in that move of its route: (vertex, date of reaching it[, the edge's name]).
        """
        rows = [self._row(date, row) for date, row in enumerate(history)]
        if not rows or rows[0] != tuple(None if kind.start else kind.source for kind in self.game.kinds):
            late = ", or in None before its start" * any(kind.start for kind in self.game.players)
            raise InputError(f"a history starts at date 0, with each player in its source{late}")
        match = Match(self._strategies)
        for before, row in pairwise(rows):
            taken, deviator, date = match.advice(), match.deviator, match.date + 1
            for player, spot in enumerate(row):
                if (step := self._meant(match, player, spot)) is None:
                    here, there = quoted(before[player]), quoted(spot)
                    raise InputError(f"player {player + 1} cannot go from {here} to {there} at date {date}")
                if step[:2] != taken[player][:2]:
                    if deviator not in (None, player):
                        raise InputError(
                            f"players {deviator + 1} and {player + 1} have both deviated by date {date}. "
                            "A profile answers one deviator."
                        )
                    taken[player], deviator = step, player
            match.advance(taken, deviator)
        return tuple(self._spot(player, step, match.date) for player, step in enumerate(match.advice()))

    def against(self, player: int, route: Iterable[Sequence[object]]) -> Outcome:
        """The play in which one player takes a route, as in a play file, and the others keep to the profile."""
        strategies = self._strategies
        if not 1 <= (player := whole(player)) <= self.game.size:
            raise InputError(f"there is no player {quoted(player)}. Players are numbered from 1 to {self.game.size}.")
        game, deviator, routes = self.game, player - 1, list(self.outcome.routes)
        given = [(1, route if other == deviator else own) for other, own in enumerate(routes)]
        routes[deviator] = outcome_of(game, given).routes[deviator]
        end = max(self._certificate.settled, *(each[-1][1] for each in (*routes, *self.outcome.routes)))
        match, own = Match(strategies), route_steps(game, game.kinds[deviator], routes[deviator])
        ticks, reacting, late = [], set[int](), set[object]()
        # Once the routes and the game have settled, the play ends where it would only repeat itself.
        while (state := (tuple(match.places), match.label)) not in late:
            if match.date >= end:
                late.add(state)
                if match.label is None and isinstance(strategies, Strategies):
                    break
            taken = match.advice()
            taken[deviator] = next(own)
            reacting.update(other for other, step in enumerate(taken) if step[:2] != match.planned(other)[:2])
            match.advance(taken, deviator if deviator in reacting else None)
            ticks.append(taken)
        for other in reacting - {deviator}:
            routes[other] = route_from(game, game.kinds[other], [taken[other] for taken in ticks])
        return outcome_of(game, [(1, each) for each in routes])

    def _row(self, date: int, row: Sequence[Spot]) -> tuple[Spot, ...]:
        def read(player: int, spot: object) -> Spot:
            if isinstance(spot, list | tuple) and len(spot) in (2, 3):
                return self.game.vertex(spot[0], f"player {player} goes to"), whole(spot[1]), *spot[2:]
            return None if spot is None else self.game.vertex(spot, f"player {player} is in")

        with located(f"date {date} of the history"):
            if isinstance(row, str) or not isinstance(row, Sequence) or len(row) != self.game.size:
                raise InputError(f"{quoted(row)} is not one vertex for each of the {self.game.size} players")
            return tuple(read(player, spot) for player, spot in enumerate(row, 1))

    def _spot(self, player: int, step: Step, date: int) -> Spot:
        """Where a step at a date puts a player."""
        if isinstance(step.resource, int):
            edge = self.game.edges[step.resource]
            end = date + 1 + (edge.duration - step.place.done if isinstance(step.place, Inside) else 0)
            return (edge.head, end) if edge.name is None else (edge.head, end, edge.name)
        return (
            None if step.place is BEFORE else self.game.kinds[player].target if step.place is GONE else str(step.place)
        )

    def _meant(self, match: Match, player: int, spot: Spot) -> Step | None:
        """The step that puts a player in a spot. A vertex will do for the end of an edge, if only one leads there."""
        options = match.options(player)
        found = [step for step in options if self._spot(player, step, match.date) == spot]
        found = found or [step for step in options if isinstance(spot, str) and step.place == spot]
        return found[0] if len(found) == 1 else None

    def __repr__(self) -> str:
        stored = self._certificate
        if isinstance(stored, OldCertificate):
            moves = sum(map(len, stored.punishments.values()))
        elif isinstance(stored, ModelCertificate):
            moves = sum(map(len, stored.punishments.values())) + len(stored.nodes or ())
        else:
            moves = len(stored.labels if isinstance(stored, Certificate) else stored.nodes)
        return f"<StrategyProfile: {self.game.size} players, welfare {stored.welfare}, {moves} stored moves>"
