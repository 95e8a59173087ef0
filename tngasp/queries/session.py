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
    from tngasp.search.inquiry import Inquiry

R = TypeVar("R", bound=Result)

REPORT_EVERY = 0.25  # seconds between reports that only count candidates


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

    def count_candidate(self) -> None:
        self.candidates += 1
        if time.monotonic() - self.reported > REPORT_EVERY:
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

    def inquiry(self, brief: bool = True) -> "Inquiry":
        """The game after the one set of changes that the rules make. `brief` is as for Inquiry."""
        from tngasp.search.variants import changed, variants

        self.game.require_reachable()
        rules = self.read_rules()
        found = list(islice(variants(self.game, rules), 2))
        if len(found) != 1:
            raise InputError(
                "the rules leave a choice of changes. Fix them, or let `tngasp design` choose."
                if found
                else "the rules contradict themselves or the game, whatever the play"
            )
        return self.inquiry_on(changed(self.game, found[0], self.notes), rules, found[0], brief)

    def inquiry_on(self, game: Game, rules: "Rules", changes: Any, brief: bool = True) -> "Inquiry":
        from tngasp.search.inquiry import Inquiry

        plain, horizon = self.options["plain"], self.options["horizon"]
        return Inquiry(game, rules, changes, plain, horizon, self.count_candidate, self.notes, brief)
