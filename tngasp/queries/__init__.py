"""The queries. Each checks its arguments here, and loads the engine only when it is put."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.files.games import as_game
from tngasp.files.plays import GivenPlay, groups_from_json, load_given_play
from tngasp.files.text import PathLike, label
from tngasp.model.concepts import Concept, Goal
from tngasp.model.constraint import fraction, parse_constraint
from tngasp.model.fields import whole
from tngasp.model.game import Game
from tngasp.model.play import GivenGroup, Outcome, outcome_of_given
from tngasp.model.results import (
    CheckResult,
    CompareResult,
    DesignResult,
    FactsResult,
    LowValResult,
    NashResult,
    OptimumResult,
    PriceResult,
    Result,
    SolveResult,
)
from tngasp.queries import deferred
from tngasp.queries.replay import other_welfare
from tngasp.queries.running import Options, run

Threshold = int | float | Fraction | str | None
Play = Outcome | Result | PathLike | Mapping[str, Any] | Sequence[Iterable[Sequence[object]]]


def solve(game: Game | PathLike, perfect: bool = False, blind: bool = False, **options: Unpack[Options]) -> SolveResult:
    """The optimum, the best and the worst equilibrium, and both prices.

    `perfect` keeps to subgame-perfect equilibria, and `blind` to those among fixed routes.
    """
    game, concept = as_game(game), concept_of(perfect, blind)
    return run(partial(deferred.solve, concept), SolveResult(concept=concept.value), game, options)


def compare(game: Game | PathLike, perfect: bool = True, **options: Unpack[Options]) -> CompareResult:
    """The optimum beside the best and the worst blind, Nash and perfect equilibria. The last may be left out."""
    game = as_game(game)
    return run(deferred.compare, blank_comparison(perfect), game, options)


def blank_comparison(perfect: bool) -> CompareResult:
    return CompareResult() if perfect else CompareResult(perfect=None)


def optimum(game: Game | PathLike, at_most: Threshold = None, **options: Unpack[Options]) -> OptimumResult:
    """The social optimum, or whether it is at most a threshold."""
    game = as_game(game)
    return run(partial(deferred.optimum, _threshold(at_most, options)), OptimumResult(), game, options)


def nash(
    game: Game | PathLike,
    goal: str = "any",
    blind: bool = False,
    where: str | Iterable[str] = (),
    perfect: bool = False,
    **options: Unpack[Options],
) -> NashResult:
    """An equilibrium that meets every constraint in `where`. The goal is "any", "best", "worst" or "all"."""
    game = as_game(game)
    _require_choice("goal", goal, ("any", "best", "worst", "all"))
    if goal in ("any", "all"):
        _refuse_gap(options, "any equilibrium" if goal == "any" else "all equilibria")
    texts = [where] if isinstance(where, str) else list(where)
    for text in texts:
        parse_constraint(text, game.size)
    return run(partial(deferred.nash, Goal(goal), concept_of(perfect, blind), texts), NashResult(), game, options)


def price(
    game: Game | PathLike,
    kind: str,
    at_most: Threshold = None,
    perfect: bool = False,
    blind: bool = False,
    **options: Unpack[Options],
) -> PriceResult:
    """The price of "anarchy" or of "stability", or whether it is at most a threshold."""
    game = as_game(game)
    _require_choice("price", kind, ("anarchy", "stability"))
    goal = Goal.WORST if kind == "anarchy" else Goal.BEST
    return run(
        partial(deferred.price, goal, concept_of(perfect, blind), _threshold(at_most, options)),
        PriceResult(),
        game,
        options,
    )


def lowval(
    game: Game | PathLike,
    player: int,
    at: Sequence[str] | None = None,
    date: int = 0,
    perfect: bool = False,
    **options: Unpack[Options],
) -> LowValResult:
    """The most that the others can make a player pay from a position: one vertex per player, or the start.

    With `perfect`, they can only play a subgame-perfect equilibrium from there.
    """
    game = as_game(game)
    _refuse_gap(options, "lowval")
    if not 1 <= whole(player) <= game.size:
        raise InputError(f"there is no player {quoted(player)}. Players are numbered from 1 to {game.size}.")
    if whole(date) < 0:
        raise InputError(f"the date {quoted(date)} is negative. Dates start at 0.")
    given = [source for source, _ in game.trips] if at is None or not len(at) else at
    if len(given) != game.size:
        raise InputError(f"the position has {len(given)} vertices. Give one for each of the {game.size} players.")
    places = [game.vertex(place, f"player {number} is placed in") for number, place in enumerate(given, 1)]
    question = partial(deferred.lowval, bool(perfect), whole(player) - 1, places, whole(date))
    return run(question, LowValResult(), game, options)


def check(
    game: Game | PathLike,
    play: Play,
    explain: bool = False,
    outcome: str | int | None = None,
    perfect: bool = False,
    **options: Unpack[Options],
) -> CheckResult:
    """A play's costs, and whether it is an equilibrium. Give an outcome, its JSON, its file, or a route per player.

    `outcome` chooses from a result with several: "optimum", "best", "worst", or a number.
    """
    game = as_game(game)
    _refuse_gap(options, "check")
    stored: list[GivenPlay] = []  # once the file has been read

    def read() -> tuple[Outcome | list[GivenGroup], bool]:
        if isinstance(play, str | os.PathLike):
            stored.append(load_given_play(game, play, outcome))
        groups = stored[0].groups if stored else _groups(play, outcome)
        if options.get("model") is not None:
            return groups, bool(explain)
        with located(label(play)) if isinstance(play, str | os.PathLike) else nullcontext():
            return outcome_of_given(game, groups), bool(explain)

    result = run(partial(deferred.check, bool(perfect)), CheckResult(), game, options, read)
    if stored and stored[0].is_certified and result.outcome:
        return replace(result, notes=(*result.notes, *other_welfare("the certificate", stored[0], result.outcome)))
    return result


def facts(game: Game | PathLike, standalone: bool = False, **options: Unpack[Options]) -> FactsResult:
    """The facts with which the rule files give the optimum. With `horizon`, they keep every move up to that date.

    A `standalone` program also holds those files, and the user's rules and model.
    """
    game = as_game(game)
    _refuse_gap(options, "facts")
    return run(partial(deferred.facts, bool(standalone)), FactsResult(), game, options)


def design(
    game: Game | PathLike,
    minimize: str = "worst",
    perfect: bool = False,
    blind: bool = False,
    all: bool = False,
    **options: Unpack[Options],
) -> DesignResult:
    """The variant, among those that the rules allow, with the least "optimum", "best", "worst" or "anarchy".

    With `all`, every variant is solved, and the result's `ranking` lists them.
    """
    game = as_game(game)
    _require_choice("value to minimize", minimize, ("optimum", "best", "worst", "anarchy"))
    if (concept := concept_of(perfect, blind)) is not Concept.NASH and minimize == "optimum":
        raise InputError(f"the optimum is no equilibrium, so {concept} has no meaning for it. Minimize another value.")
    if not options.get("rules"):
        raise InputError("design needs rules that choose among changes, such as { closed(U,V) : edge(U,V) } 1.")
    return run(partial(deferred.design, bool(all), minimize, concept), blank_design(all), game, options)


def blank_design(all: bool) -> DesignResult:
    return DesignResult(ranking=() if all else None)


def concept_of(perfect: bool, blind: bool = False) -> Concept:
    """The kind of equilibrium that two flags ask for."""
    if perfect and blind:
        raise InputError("perfect and blind exclude each other, since a fixed route cannot react. Give one of them.")
    if perfect:
        return Concept.PERFECT
    return Concept.BLIND if blind else Concept.NASH


def _groups(play: Any, outcome: str | int | None) -> list[GivenGroup]:
    """Those of a play that is no file."""
    if isinstance(play, Mapping | Result):
        return groups_from_json(play.to_json() if isinstance(play, Result) else play, outcome)
    if outcome is not None:
        raise InputError("outcome chooses among the plays of a result or a file, and this is one play")
    return play.given if isinstance(play, Outcome) else [GivenGroup(1, list(route)) for route in play]


def _refuse_gap(options: Options, question: str) -> None:
    if options.get("gap") is not None:
        raise InputError(
            f"a gap has no meaning for {question}. It is for an optimum, a price, or the best or worst equilibrium."
        )


def _threshold(value: Threshold, options: Options) -> Fraction | None:
    if value is not None:
        _refuse_gap(options, "a threshold, whose answer is yes or no")
    with located("the threshold"):
        return None if value is None else fraction(value)


def _require_choice(what: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        hint = suggestion(str(value), choices) or f" Choose from {', '.join(choices)}."
        raise InputError(f"{quoted(value)} is not a {what}.{hint}")
