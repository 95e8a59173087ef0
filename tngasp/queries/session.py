"""A query at work, as the engine sees it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from tngasp import tuning
from tngasp.errors import InputError
from tngasp.files.rules import RuleTexts
from tngasp.limits import NEVER, WorkLimitError
from tngasp.model.game import Game
from tngasp.model.playable import require_playable
from tngasp.model.results import Result

if TYPE_CHECKING:
    from tngasp.grounding.problem import Problem
    from tngasp.kernel.work import WorkCounter
    from tngasp.portfolio.portfolio import Portfolio, Setup
    from tngasp.portfolio.reporting import Reporting
    from tngasp.rules.model import Model
    from tngasp.rules.user import Rules

R = TypeVar("R", bound=Result)

REPORT_EVERY = 0.25  # seconds between reports that have no news
MOST_FOR_CONFIRMING = 0.25  # of a time limit
TOO_FEW_METHODS = "The methods that were chosen cannot prove this. The method loop can answer every question."


class NearDeadlineError(WorkLimitError):
    """The time that is left is needed to confirm what has been found."""


@dataclass(frozen=True)
class Settings:
    """The options that bear on the search, checked."""

    horizon: int | None = None
    gap: Fraction | None = None
    plain: bool = False
    methods: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    work_limit: int = NEVER
    jobs: int = 1
    stats: bool = False
    began: float = 0.0  # by time.monotonic, which all processes share
    deadline: float = math.inf


@dataclass
class Session(Generic[R]):
    """`so_far` builds the query's result from whatever is known, and is set by the question."""

    game: Game
    settings: Settings
    texts: RuleTexts
    report: Callable[[tuple[R, int]], None]
    so_far: Callable[[], R]
    notes: list[str] = field(default_factory=list)
    reported: float = 0.0
    reporting: "Reporting | None" = None  # of the latest portfolio
    model: "Model | None" = None  # once the rules have been read

    @cached_property
    def work(self) -> "WorkCounter":
        from tngasp.kernel.work import WorkCounter  # verifying does without it

        return WorkCounter(self._on_pulse, self.settings.work_limit)

    @cached_property
    def setup(self) -> "Setup":
        from tngasp.portfolio.portfolio import Setup
        from tngasp.portfolio.table import chosen

        settings = self.settings
        methods = chosen(("loop",) if settings.plain else settings.methods, settings.without)
        if settings.jobs > 1:
            from tngasp.portfolio.parallel import on_cores

            methods = on_cores(methods, settings.jobs)
        return Setup(self.work, methods=tuple(methods), relaxing=not settings.plain)

    def portfolio(self, gap: Fraction | None, on_change: Callable[[], None]) -> "Portfolio":
        from tngasp.portfolio.portfolio import Portfolio

        self.reporting = (portfolio := Portfolio(self.setup, gap, on_change)).reporting
        return portfolio

    def notes_on_methods(self) -> list[str]:
        """For a search that has ended by itself with no proof."""
        return [] if any(method.name == "loop" for method in self.setup.methods) else [TOO_FEW_METHODS]

    def _on_pulse(self) -> None:
        if self.reporting and self._must_confirm_now(self.reporting.pending_work()):
            self.reporting = None
            raise NearDeadlineError
        if time.monotonic() - self.reported > REPORT_EVERY:
            self.publish()

    def _must_confirm_now(self, work: int) -> bool:
        """Whether the search must stop, so that the rules have time to confirm its last plays."""
        began, deadline = self.settings.began, self.settings.deadline
        reserve = min(work / tuning.WORK_UNIT, MOST_FOR_CONFIRMING * (deadline - began))
        return work > 0 and time.monotonic() > deadline - reserve

    def result(self) -> R:
        result, notes = self.so_far(), list(self.notes)
        if "work" in vars(self):
            from tngasp import kernel

            if self.work.spent > tuning.SLOW_WHEN_INTERPRETED and not kernel.compiled():
                notes.append(kernel.SLOW_NOTE)
        if self.settings.stats:
            result = replace(result, stats=self.setup.tallies.stats(self.work.spent))
        return replace(result, notes=tuple(dict.fromkeys(notes)))

    def publish(self) -> None:
        """Report the result so far, so that it survives a kill. This is cheap unless it has a new outcome."""
        self.reported = time.monotonic()
        self.report((self.result(), self.setup.tallies.tried if "setup" in vars(self) else 0))

    def read_rules(self) -> "Rules":
        from tngasp.rules.user import read_rules

        rules = read_rules(self.game, self.texts)
        self.notes = rules.warnings
        if self.texts.model:
            from tngasp.rules.model import model_of

            self.model = model_of(self.game, self.texts.model, self.texts.constants, rules)
            self.notes += self.model.warnings
        return rules

    def require_playable(self, game: Game) -> None:
        require_playable(game, modelled=self.texts.model is not None)

    def problem(self, brief: bool = False) -> "Problem":
        """The game after the one set of changes that the rules make. `brief` is as for a Problem."""
        from tngasp.grounding.variants import variants
        from tngasp.rules.changes import changed

        self.require_playable(self.game)
        rules = self.read_rules()
        found = list(islice(variants(rules, self.setup.work), 2))
        if len(found) > 1:
            raise InputError("the rules leave a choice of changes. Fix them, or let `tngasp design` choose.")
        if not found:
            raise InputError("the rules contradict themselves or the game, whatever the play")
        game = changed(self.game, found[0], self.notes, modelled=self.model is not None)
        return self.problem_on(game, rules, found[0], brief)

    def problem_on(self, game: Game, rules: "Rules", changes: Any, brief: bool = True) -> "Problem":
        from tngasp.grounding.problem import Problem

        return Problem(game, rules, changes, brief, self.settings.horizon, self.work, self.notes, self.model)
