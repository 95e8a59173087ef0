"""A query at work, as the engine sees it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypedDict, TypeVar

from tngasp.errors import InputError
from tngasp.files.rules import RuleTexts
from tngasp.model.game import Game
from tngasp.model.results import Result

if TYPE_CHECKING:
    from tngasp.rules.user import Rules
    from tngasp.search.problem import Problem

R = TypeVar("R", bound=Result)

REPORT_EVERY = 0.25  # seconds between reports that only count candidates
SLOW = 2.0  # seconds, after which an interpreted engine says how to get the compiled one


class Settings(TypedDict):
    """The options that bear on the search, checked."""

    horizon: int | None
    plain: bool
    gap: Fraction | None


@dataclass
class Session(Generic[R]):
    """`so_far` builds the query's result from whatever is known, and is set by the question."""

    game: Game
    options: Settings
    texts: RuleTexts
    report: Callable[[tuple[R, int]], None]
    so_far: Callable[[], R]
    notes: list[str] = field(default_factory=list)
    candidates: int = 0
    reported: float = 0.0
    began: float = field(default_factory=time.monotonic)

    def count_candidate(self) -> None:
        self.candidates += 1
        if time.monotonic() - self.reported > REPORT_EVERY:
            from tngasp import kernel  # verifying does without it

            if time.monotonic() - self.began > SLOW and not kernel.compiled() and kernel.SLOW_NOTE not in self.notes:
                self.notes.append(kernel.SLOW_NOTE)
            self.publish()

    def result(self) -> R:
        return replace(self.so_far(), notes=tuple(dict.fromkeys(self.notes)))

    def publish(self) -> None:
        """Report the result so far, so that it survives a kill. This is cheap unless it has a new outcome."""
        self.reported = time.monotonic()
        self.report((self.result(), self.candidates))

    def read_rules(self) -> "Rules":
        from tngasp.rules.user import read_rules

        rules = read_rules(self.game, self.texts)
        self.notes = rules.warnings
        return rules

    def problem(self, brief: bool = False) -> "Problem":
        """The game after the one set of changes that the rules make. `brief` is as for `problem_on`."""
        from tngasp.rules.changes import changed
        from tngasp.search.changes import variants

        self.game.require_reachable()
        rules = self.read_rules()
        found = list(islice(variants(rules), 2))
        if len(found) != 1:
            raise InputError(
                "the rules leave a choice of changes. Fix them, or let `tngasp design` choose."
                if found
                else "the rules contradict themselves or the game, whatever the play"
            )
        return self.problem_on(changed(self.game, found[0], self.notes), rules, found[0], brief)

    def problem_on(self, game: Game, rules: "Rules", changes: Any, brief: bool = True) -> "Problem":
        """`brief` says that only optima and equilibria will be sought, so that dates too late for those can go."""
        from tngasp.bounds.horizon import brief_network
        from tngasp.search.problem import Problem, on_the_play, unfold
        from tngasp.unfolded.network import Network

        network = unfold(game, rules, bool(changes), brief_network if brief else Network)
        plain = self.options["plain"] or bool(rules.edited)
        return Problem(
            network, on_the_play(rules), changes, plain, self.options["horizon"], self.count_candidate, self.notes
        )
