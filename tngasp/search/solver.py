"""The one module that owns clingo.Control."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

import clingo
from clingo import Function, Number, Symbol, ast

from tngasp.bundled import ASP
from tngasp.errors import InputError, LimitError
from tngasp.files.text import read_text
from tngasp.rules import encoding
from tngasp.rules.user import Rules

BY_CORES = ("--opt-strategy=usc",)
TURN = 4_000  # conflicts

_NOWHERE = ast.Position("<built-in>", 1, 1)
_BASE = ast.Program(ast.Location(_NOWHERE, _NOWHERE), "base", [])


class Unfinished(Exception):
    """The search met as many conflicts as `--solve-limit` allows."""


def _log(rules: Rules, warnings: list[str], code: clingo.MessageCode, message: str) -> None:
    """Not a method: a Control that referred to its Solver would keep its memory until a full collection."""
    # Raising here would kill the process. Undefined atoms in users' rules get a better warning of their own.
    if not (rules.statements and code == clingo.MessageCode.AtomUndefined):
        warnings.append(rules.sources.plain(message))


@cache
def _built_in(name: str) -> str:
    """As text, since on Windows clingo cannot open a path with an accent."""
    return read_text(ASP / name)


class Solver:
    """One ground program, solved any number of times. `warnings` has what clingo remarked on users' files."""

    def __init__(self, facts: str, files: Sequence[str], rules: Rules, options: Sequence[str] = ()) -> None:
        """An edited encoding stands in for all the files."""
        self.plain = rules.sources.plain
        self.warnings: list[str] = []
        constants = [word for constant in rules.constants for word in ("--const", constant)]
        self.control = clingo.Control([*options, *constants], logger=partial(_log, rules, self.warnings))
        self.propagated = False
        self.priorities: list[int] = []
        self.aims: dict[int, Symbol] = {}
        with self._explained():
            for name in () if rules.edited else [*files, *[encoding.VOCABULARY] * bool(rules.statements)]:
                self.control.add("base", [], _built_in(name))
            self.control.add("base", [], facts + rules.facts)
            with ast.ProgramBuilder(self.control) as builder:
                for statement in [*(rules.edited[0] if rules.edited else ()), _BASE, *rules.statements]:
                    builder.add(statement)
        self.ground("base")

    @classmethod
    def of_changes(cls, rules: Rules, *options: str) -> "Solver":
        """The user's rules before any play is known."""
        return cls("", (), replace(rules, edited=None, statements=[*rules.static, _BASE]), options)

    @classmethod
    def of_bans(cls, facts: str, rules: Rules) -> "Solver":
        """The user's lasting bans, on some probes. With every probe true at first, few answer sets settle them."""
        kept = replace(rules, edited=None, statements=[*rules.static, _BASE, *rules.lasting])
        return cls(facts, ["speed/bans.lp"], kept, ["--enum-mode=cautious", "--sign-def=pos"])

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except RuntimeError as error:
            if "overflow" in str(error).lower() or "too large" in str(error):
                raise LimitError(f"a sum is too large for clingo's 32-bit integers ({error})") from None
            raise InputError("\n".join(self.warnings) or self.plain(str(error))) from None

    def ground(self, part: str, *arguments: int) -> None:
        """Ground one more part of the rules. Each part takes each argument once."""
        with self._explained():
            self.control.ground([(part, [Number(argument) for argument in arguments])])

    def atoms(self, name: str, arity: int) -> list[Symbol]:
        """The atoms of a predicate that grounding has left possible."""
        return [atom.symbol for atom in self.control.symbolic_atoms.by_signature(name, arity)]

    def watch(self, propagator: clingo.Propagator) -> None:
        """Let Python judge assignments from now on."""
        self.control.register_propagator(propagator)
        self.propagated = True

    def aim(self, least: int) -> None:
        """From now on, and in place of any earlier aim, admit only plays of at least this welfare."""
        if least not in self.aims:
            self.ground("aim", least)
            self.aims[least] = Function("aim", [Number(least)])
        for welfare, atom in self.aims.items():
            self.control.assign_external(atom, welfare <= least)

    @property
    def conflicts(self) -> int:
        """How many conflicts the last search met."""
        return int(self.control.statistics["solving"]["solvers"]["conflicts"])

    @property
    def objective(self) -> dict[int, int]:
        """By priority, the sums of the last optimal answer set. These, unlike a model's costs, do not wrap."""
        return dict(zip(self.priorities, map(int, self.control.statistics["summary"]["costs"]), strict=True))

    def first(self) -> list[Symbol] | None:
        """The shown atoms of any answer set, or None if there is none."""
        return self._solve("ignore", 1, lambda _: None)

    def best(self, allowance: int | None, on_better: Callable[[list[Symbol]], object]) -> list[Symbol] | None:
        """The shown atoms of an optimal answer set whose first objective is within the allowance."""
        return self._solve("opt" if allowance is None else f"opt,{allowance}", 0, on_better)

    def certain(self) -> list[Symbol]:
        """Under cautious enumeration, the atoms that every answer set shows. With no answer set there are none."""
        return self._solve("ignore", 0, lambda _: None) or []

    def first_in_turns(self) -> Generator[None, None, list[Symbol] | None]:
        """As `first`, with a yield after ever more conflicts."""
        return self._in_turns(self.first)

    def best_in_turns(
        self, allowance: int | None, on_better: Callable[[list[Symbol]], object]
    ) -> Generator[None, None, list[Symbol] | None]:
        return self._in_turns(partial(self.best, allowance, on_better))

    def _in_turns(self, solve: Callable[[], list[Symbol] | None]) -> Generator[None, None, list[Symbol] | None]:
        conflicts = TURN // 10 if self.propagated else TURN
        while True:
            self.control.configuration.solve.solve_limit = str(conflicts)  # type: ignore[union-attr]
            try:
                return solve()
            except Unfinished:
                conflicts *= 2  # clingo keeps what it has learned
            finally:
                self.control.configuration.solve.solve_limit = "umax"  # type: ignore[union-attr]
            yield None

    def each(self) -> Iterator[list[Symbol]]:
        """The shown atoms of every answer set, once for each projection."""
        settings = self.control.configuration.solve
        settings.opt_mode, settings.models, settings.project = "ignore", 0, "show"  # type: ignore[union-attr]
        with self._explained(), self.control.solve(yield_=True) as handle:
            for model in handle:
                yield list(model.symbols(shown=True))

    def _solve(self, mode: str, models: int, on_model: Callable[[list[Symbol]], object]) -> list[Symbol] | None:
        settings = self.control.configuration.solve
        settings.opt_mode, settings.models = mode, models  # type: ignore[union-attr]
        found: list[list[Symbol]] = []
        failures: list[BaseException] = []

        def keep(model: clingo.Model) -> bool:
            try:
                found[:] = [list(model.symbols(shown=True))]
                self.priorities = list(model.priority)
                on_model(found[0])
            except BaseException as error:  # clingo would turn it into a RuntimeError
                failures.append(error)
            return not failures

        with self._explained():
            if self.propagated:
                result = self.control.solve(on_model=keep)
            else:
                # Python sees Ctrl-C only while it runs, and no propagator is there to run it.
                with self.control.solve(on_model=keep, async_=True) as handle:
                    while not handle.wait(0.1):
                        pass
                    result = handle.get()
        if failures:
            raise failures[0]
        if not (result.exhausted or (found and models == 1)):
            raise Unfinished
        return found[0] if found else None
