"""The variants that a user's rules allow: listing them, building each, and reporting the winner."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from tngasp import tuning
from tngasp.errors import InputError
from tngasp.grounding.pinned import admission_for
from tngasp.grounding.problem import Problem
from tngasp.grounding.variants import variants
from tngasp.model.concepts import Concept
from tngasp.model.cost import Cost
from tngasp.model.game import Game
from tngasp.model.play import Group, Outcome
from tngasp.model.results import DesignResult
from tngasp.model.routes import Itinerary
from tngasp.model.tolls import BadTollError
from tngasp.model.trip import Trip
from tngasp.queries.designs.appraisal import Appraisal
from tngasp.queries.session import Session
from tngasp.queries.welfares import is_brief
from tngasp.rules.changes import Changes, changed

Plays = Sequence[Sequence[Group]]


class UnplayableError(InputError):
    """A variant is no game. The message says why."""


class DesignSpace:
    """The variants come in the order in which they win ties. The unchanged game may be one of them."""

    def __init__(self, minimize: str, concept: Concept, session: Session[DesignResult]) -> None:
        session.require_playable(session.game)
        self.minimize, self.concept, self.session, rules = minimize, concept, session, session.read_rules()
        # What the rules show of a play, and how they break ties among plays, bears on no value.
        self.rules = replace(rules, selects=rules.constrains or (rules.selects and bool(rules.edited)), minimizes=False)
        self.showing = rules if rules.selects and not self.rules.selects else None
        self.gap = session.settings.gap or Fraction(0)
        self.warned: set[str] = set()  # the kinds of warning given; each could repeat for thousands of variants
        self._listed = variants(self.rules, session.work)
        if (first := next(self._listed, None)) is None:
            raise InputError("the rules contradict themselves or the game, so they allow no variant")
        self.variants: Iterator[Changes] = chain([first], self._listed)
        self.includes_unchanged = not first

    def close(self) -> None:
        """A listing that is left half way has a solve call open, which would abort Python at its exit."""
        self._listed.close()

    def game_after(self, changes: Changes) -> Game:
        warnings: list[str] = []
        self.session.work.add(tuning.PROGRAM_WORK)
        try:
            game = changed(self.session.game, changes, warnings, chosen=True)
        except BadTollError as error:
            self._warn("toll", [f"warning: some variants are skipped: {error}"])
            raise UnplayableError(error) from None
        self._warn("idle", warnings)
        try:
            self.session.require_playable(game)
        except InputError as error:
            raise UnplayableError(error) from None
        return game

    def _warn(self, kind: str, warnings: list[str]) -> None:
        if warnings and kind not in self.warned:
            self.warned.add(kind)
            self.session.notes += warnings

    def appraisal(self) -> Appraisal:
        return Appraisal(self.minimize, self.concept, self.gap)

    def problem(self, appraisal: Appraisal, game: Game, changes: Changes) -> Problem:
        rules = (
            self.rules if changes or self.includes_unchanged else replace(self.rules, statements=self.rules.unchanging)
        )
        return replace(self.session.problem_on(game, rules, changes, is_brief(self.concept)), notes=appraisal.notes)

    def won_by(self, result: DesignResult, winner: Appraisal, game: Game, changes: Changes) -> DesignResult:
        outcome = winner.terms[0].outcome
        if outcome and self.showing:
            admitted = admission_for(self.session.problem_on(game, self.showing, changes)).admit(outcome)
            outcome = admitted.outcome if admitted else None
        game = game.replace(edges=[edge for edge in game.edges if edge.guard.spans])
        return replace(result, value=winner.value, changes=tuple(map(str, changes)), game=game, outcome=outcome)

    def leaves_untouched(self, variant: Game, plays: Plays) -> bool:
        """Whether a variant's changes touch none of some plays: each route is legal in both games, at the same cost.

        If its value differs even so, it has changed only what could happen off those plays. Rules that forbid plays
        might have another reason, and a blocked try might have been along a changed edge.
        """
        games, modelled = (self.session.game, variant), self.session.model is not None
        if self.rules.selects or any(group.blocked for play in plays for group in play):
            return False
        kinds = list(zip(*(game.kinds for game in games)))  # a change may bar only some of a group
        for first, group in (each for play in plays for each in Outcome(variant, tuple(play)).numbered()):
            for pair in set(kinds[first : first + group.count]):
                try:
                    before, after = (_alone(game, kind, group, modelled) for game, kind in zip(games, pair))
                except InputError:
                    return False
                if before != after:
                    return False
        return True


def _alone(game: Game, kind: Trip, group: Group, modelled: bool) -> Cost:
    """What the weights and tolls of a route come to with nobody else on it."""
    itinerary = Itinerary(game, kind, group.route, modelled)
    weights = (game.own_weights[resource](1) * (until - since) for resource, since, until in itinerary.paid_uses())
    return sum(weights) + itinerary.tolls()
