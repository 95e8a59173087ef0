"""Stored strategies at play, tick by tick and with named players, who are numbered from 0."""

from collections.abc import Sequence

from tngasp.model.routes import route_steps
from tngasp.model.steps import Place, Step, origin, steps
from tngasp.strategies.old_verifier import OldStrategies
from tngasp.strategies.roles import cast
from tngasp.strategies.stored import Strategies


class Match:
    """The state after a history with at most one deviator."""

    def __init__(self, strategies: Strategies | OldStrategies) -> None:
        self.strategies, self.game, self.date = strategies, strategies.game, 0
        self.places: list[Place] = list(map(origin, self.game.kinds))
        self.deviator: int | None = None
        self.label: int | None = None
        play = strategies.outcome.play
        self._groups = [number for number, group in enumerate(play) for _ in range(group.count)]
        kinds = [self.game.kinds[first - 1] for first in strategies.firsts]
        self._routes = [route_steps(self.game, kind, group.route) for kind, group in zip(kinds, play)]
        self._planned_places: list[Place] = list(map(origin, kinds))
        self._planned_steps = list(map(next, self._routes))

    def options(self, player: int) -> list[Step]:
        return steps(self.game, self.game.kinds[player], self.places[player], self.date)

    def planned(self, player: int) -> Step:
        """A player's step in the play."""
        return self._planned_steps[self._groups[player]]

    def _on_play(self, player: int) -> bool:
        return self.places[player] == self._planned_places[self._groups[player]]

    def advice(self) -> list[Step]:
        """Each player's next step. Without an order, it keeps to the play if it can, and otherwise waits if it may."""
        strategies, players = self.strategies, range(self.game.size)
        if isinstance(strategies, OldStrategies) and self.deviator is not None:
            row = [each if isinstance(each, str) else kind.target for each, kind in zip(self.places, self.game.kinds)]
            heads = strategies.after(self.deviator + 1, self.date, row)
            return [max(self.options(player), key=lambda step: step.place == heads[player]) for player in players]
        usual = [self.planned(player) if self._on_play(player) else self.options(player)[0] for player in players]
        if not isinstance(strategies, Strategies) or self.label is None or not self._is_due(strategies, self.label):
            return usual
        date, numbers = strategies.labels[self.label].date, iter(strategies.labels[self.label].orders)
        counted = ((strategies.order(sort, step, date), count) for sort, step, count in zip(numbers, numbers, numbers))
        orders = [(member, step[:2], count) for (member, _, _, step), count in counted]
        punishers = sorted((player for player in players if player != self.deviator), key=self._on_play)
        members = {player: strategies.member(self.game.kinds[player], self.places[player]) for player in punishers}
        choices = cast(orders, members, [step[:2] for step in usual])
        return [
            step if step[:2] == choice else next(each for each in self.options(player) if each[:2] == choice)
            for player, step, choice in zip(players, usual, choices)
        ]

    def _is_due(self, strategies: Strategies, label: int) -> bool:
        return strategies.labels[label].date == min(self.date, strategies.settled)

    def advance(self, taken: Sequence[Step], deviator: int | None) -> None:
        """Play a tick. `deviator` is the player who has left the play in it or before it, if there is one."""
        strategies = self.strategies
        if isinstance(strategies, Strategies) and deviator is not None:
            choice = taken[deviator][:2]
            if self.deviator is None:
                self.label = strategies.entries.get(self._groups[deviator], {}).get((self.date, choice))
            elif self.label is not None and self._is_due(strategies, self.label):
                self.label = strategies.links[self.label].get((self.places[deviator], choice))
        self.date, self.places, self.deviator = self.date + 1, [step.place for step in taken], deviator
        self._planned_places = [step.place for step in self._planned_steps]
        self._planned_steps = list(map(next, self._routes))
