"""What the query commands share: their options, the time limit, live progress, and the exit status."""

import inspect
import json
import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from tngasp.cli.common import (
    INTERRUPTED,
    NO,
    UNKNOWN,
    YES,
    Consts,
    GamePath,
    Json,
    Model,
    RefundTolls,
    Rules,
    SetParameters,
    TimeLimit,
    assignments,
    example,
    say,
    with_signature,
)
from tngasp.errors import InputError, located
from tngasp.workers.threads import TimeUp, read_within

if TYPE_CHECKING:
    from tngasp.model.game import Game
    from tngasp.model.results import Result
    from tngasp.queries.running import Options

R = TypeVar("R", bound="Result")
Command = TypeVar("Command", bound=Callable[..., None])


@dataclass
class Asking:
    """One query as the command line put it. The fields up to `jobs` are the arguments that all queries take."""

    path: GamePath
    as_json: Json = False
    time_limit: TimeLimit = None
    parameters: SetParameters = None
    rules: Rules = None
    model: Model = None
    consts: Consts = None
    refund_tolls: RefundTolls = False
    encoding: Annotated[
        str | None, typer.Option(metavar="DIR", help="An edited copy of the built-in rules; see `tngasp rules`.")
    ] = None
    horizon: Annotated[
        int | None, typer.Option(metavar="DATE", help="How far to search where your rules leave no proved horizon.")
    ] = None
    plain: Annotated[bool, typer.Option("--plain", help="Use clingo's loop alone. Slower; same values.")] = False
    work_limit: Annotated[
        float | None, typer.Option(metavar="W", help="Stop after this much counted work, the same on every run.")
    ] = None
    stats: Annotated[bool, typer.Option("--stats", help="Say what each method did.")] = False
    methods: Annotated[
        list[str] | None, typer.Option("--method", metavar="NAME", help="Use only this method. Repeatable.")
    ] = None
    without: Annotated[
        list[str] | None, typer.Option("--without", metavar="NAME", help="Leave this method out. Repeatable.")
    ] = None
    jobs: Annotated[int | None, typer.Option(metavar="N", help="The cores that the query may use.")] = None
    game: "Game" = field(init=False, repr=False)  # set once it has been read
    started: float = field(default_factory=time.monotonic, init=False)
    interrupted: bool = field(default=False, init=False)
    saving_error: InputError | None = field(default=None, init=False)
    gap: str | None = field(default=None, init=False)
    advice: str = field(default="", init=False)  # for a long search

    @property
    def left(self) -> float:
        """The seconds until the time limit."""
        return math.inf if self.time_limit is None else max(0, self.started + self.time_limit - time.monotonic())

    def require_output(self, output: str, *more_inputs: str | None) -> None:
        """Refuse, before any search, an output that cannot be written or would replace an input."""
        from tngasp.files.text import require_writable

        if output == "-" and self.as_json:
            raise InputError("--json and -o - would both write to standard output. Give -o a file's name.")
        require_writable(output, self.path, *(self.rules or ()), self.model, *more_inputs)

    def try_saving(self, save: Callable[[], None]) -> None:
        """Save a file that goes with the result. If that fails, as on a full disk, the result is printed first."""
        try:
            save()
        except InputError as error:
            self.saving_error = error

    def stop_at(self, gap: str | None, meaningful: bool = True) -> None:
        """Take a command's --gap. Where one has a meaning, a long search with no limit will suggest it."""
        from tngasp.views.progress import GAP_ADVICE

        self.gap = gap
        if meaningful and gap is None and self.time_limit is None and self.work_limit is None:
            self.advice = GAP_ADVICE

    def ask(self, query: Callable[..., R], blank: R, *arguments: Any, reachable: bool = True) -> R:
        """Put a library query to the game. `blank` is the answer if time runs out before the search starts."""
        from tngasp.queries.running import INTERRUPTED_NOTE, TIME_NOTE, Interrupted

        if self.time_limit is not None and not self.time_limit >= 0:
            raise InputError(f"--time-limit is {self.time_limit:g}. It must be a number of seconds, at least 0.")
        try:
            self.game = read_within(self.left, lambda: self._load(reachable))
            with self.progress(self.advice) as progress:
                return query(self.game, *arguments, **self.options(progress))
        except TimeUp:
            return replace(blank, notes=(TIME_NOTE,))
        except KeyboardInterrupt as interruption:
            self.interrupted = True
            found: Any = interruption.result if isinstance(interruption, Interrupted) else None
            return found or replace(blank, notes=(INTERRUPTED_NOTE,))

    def _load(self, reachable: bool) -> "Game":
        from tngasp.files.games import load
        from tngasp.files.text import label
        from tngasp.model.playable import require_playable

        parameters = assignments("--set", self.parameters)
        if ranged := next((name for name, value in parameters.items() if ".." in value or "," in value), None):
            raise InputError(
                f"--set {ranged} takes one number, such as 1.5 or 3/2. For a list or a range, use `tngasp sweep`."
            )
        game = load(self.path, parameters)
        if reachable:
            with located(label(self.path)):
                require_playable(game, modelled=self.model is not None)
        return game

    def options(self, progress: Callable[[Any, int], None] | None) -> "Options":
        """The library's options. There is always a time limit, since only a child process can be stopped anywhere."""
        from tngasp.files.rules import File

        return {
            "time_limit": self.left,
            "gap": self.gap,
            "rules": [File(path) for path in self.rules or ()],
            "model": None if self.model is None else File(self.model),
            "consts": assignments("--const", self.consts),
            "refund_tolls": self.refund_tolls,
            "encoding": self.encoding,
            "horizon": self.horizon,
            "plain": self.plain,
            "progress": progress,
            "work_limit": self.work_limit,
            "stats": self.stats,
            "methods": self.methods or (),
            "without": self.without or (),
            "jobs": self.jobs,
        }

    @contextmanager
    def progress(self, advice: str = "") -> Iterator[Callable[[Any, int], None]]:
        """A line that follows a long search, and goes when it ends."""
        from tngasp.views.progress import ProgressLine

        line = ProgressLine(sys.stderr, self.started, advice)
        try:
            yield line.show
        finally:
            line.clear()

    def answer(self, result: R, text: Callable[["Game", R], str] | None, yes: bool = True) -> None:
        """Print a result and exit. `yes` is false for a proved "no" or "none exists"."""
        from tngasp.files.text import write_file

        if self.as_json:
            write_file("-", json.dumps(result.to_json()) + "\n")
        elif text and "game" in vars(self):
            print(text(self.game, result), flush=True)
        for note in result.notes:
            say(note)
        if result.stats:
            from tngasp.views.stats import stats_text

            say(stats_text(result.stats))
        if self.saving_error:
            raise self.saving_error
        status = {"proved": YES if yes else NO, "bounded": YES}.get(result.status, UNKNOWN)
        raise typer.Exit(INTERRUPTED if self.interrupted else status)


def query(app: typer.Typer, *examples: str, first: int = 0) -> Callable[[Command], Command]:
    """Register a command that takes an Asking, and then its own arguments. `first` of those come before GAME."""

    def register(command: Command) -> Command:
        game, *shared = inspect.signature(Asking).parameters.values()
        _, *own = inspect.signature(command).parameters.values()

        def run(**given: Any) -> None:
            command(Asking(**{each.name: given.pop(each.name) for each in (game, *shared)}), **given)

        every = [*own[:first], game, *own[first:], *shared]
        app.command(epilog=example(*examples))(with_signature(run, command, every))
        return command

    return register
