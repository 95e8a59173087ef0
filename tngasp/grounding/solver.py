"""The one module that owns clingo.Control.

An error in one of clingo's callbacks kills the process, so none of ours does more than take a note. clingo searches in
a thread of its own, so that the query can still report its progress, and be interrupted.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import clingo
from clingo import Function, Number, Symbol, ast

from tngasp import limits, tuning
from tngasp.bundled import ASP
from tngasp.errors import InputError, LimitError
from tngasp.files.text import read_text
from tngasp.kernel.work import WorkCounter
from tngasp.rules import encoding
from tngasp.rules.source import Sources
from tngasp.rules.user import Rules

if TYPE_CHECKING:
    from tngasp.rules.model import Model

POLL = 0.1  # seconds between two pulses, while clingo searches
MESSAGES = 20  # different ones. clingo's own limit also counts repeats, so it is lifted

_NOWHERE = ast.Position("<built-in>", 1, 1)
_BASE = ast.Program(ast.Location(_NOWHERE, _NOWHERE), "base", [])

Nogood = list[int]
"""Literals that may not all hold."""

Taker = Callable[[clingo.Model], None]
"""Notes down what it needs of an answer set, which it may not keep."""


class AtLeast(NamedTuple):
    """The condition that the weights of the true ones among some literals add up to a bound, or more."""

    bound: int
    weights: tuple[tuple[int, int], ...]  # each literal with its weight, of either sign


class _Log:
    """Each of clingo's messages, once. A Control that referred to its Solver would keep its memory much longer."""

    def __init__(self, sources: Sources, has_user_files: bool) -> None:
        self.sources, self.has_user_files = sources, has_user_files
        self.seen: set[str] = set()
        self.warnings: list[str] = []

    def __call__(self, code: clingo.MessageCode, message: str) -> None:
        place = message.partition("\n")[0]  # with the kind of message. The rest differs for each instance of a rule
        if place in self.seen or len(self.warnings) >= MESSAGES:
            return
        self.seen.add(place)
        # Undefined atoms in users' files get a better warning of their own.
        if not (self.has_user_files and code == clingo.MessageCode.AtomUndefined):
            self.warnings.append(self.sources.plain(message))


@cache
def _built_in(name: str) -> str:
    """As text, since on Windows clingo cannot open a path with an accent."""
    return read_text(ASP / name)


class Solver:
    """One ground program, solved any number of times. `warnings` has what clingo remarked on users' files."""

    def __init__(
        self,
        facts: str,
        files: Sequence[str],
        rules: Rules,
        work: WorkCounter,
        options: Sequence[str] = (),
        model: "Model | None" = None,
        context: object = None,
    ) -> None:
        """An edited encoding stands in for all the files. `context` has the functions that built-in rules call."""
        sources = model.sources if model else rules.sources
        log = _Log(sources, bool(rules.statements or model))
        self.plain, self.work, self.size, self.context = sources.plain, work, 0, context
        self.warnings = log.warnings
        self.to_beat: list[int] = []  # an objective, by falling priority, that each of the `answers` must be under
        self.unbeaten = 0  # the number of its first priorities at which no answer set is under it
        self.objective: dict[int, int] = {}  # by priority, for the last answer set of a search that has ended
        self._model: clingo.Model | None = None  # the one in hand, while a search is paused at it
        self._nogoods: list[Nogood] = []  # those that the program does not hold yet
        self._mixed: list[tuple[Nogood, Sequence[AtLeast]]] = []  # and those with sums in them
        self._sums: dict[AtLeast, int] = {}  # the literal of each sum that it holds
        self._demand: int | None = None  # how many priorities of the model in hand are to be improved on
        self._exhausted = False
        self._most: object = None  # the setting `models`, which is too slow to give again for each state
        self._switches: dict[tuple[str, int], Symbol] = {}  # the external atom of each part that has one
        self._wanted_switch: tuple[str, int] | None = None  # the one to be turned on before the next search
        constants = [word for constant in rules.constants for word in ("--const", constant)]
        self.control = clingo.Control([*options, *constants], logger=log, message_limit=limits.COST)
        self.control.enable_cleanup = False  # so that literals keep their meaning
        if rules.edited:
            files = ()
        elif rules.statements:
            files = [*files, encoding.VOCABULARY]
        with self._explained():
            for name in files:
                self.control.add("base", [], _built_in(name))
            self.control.add("base", [], facts + rules.facts)
            with ast.ProgramBuilder(self.control) as builder:
                for statement in [*(rules.edited[0] if rules.edited else ()), _BASE, *rules.statements]:
                    builder.add(statement)
                for rule in model.rules if model else ():
                    builder.add(rule.tree)
        work.add(tuning.PROGRAM_WORK + tuning.CHARACTER_WORK * len(facts))
        self.ground("base")

    @classmethod
    def of_changes(cls, rules: Rules, work: WorkCounter, *options: str) -> "Solver":
        """The user's rules before any play is known."""
        return cls("", (), replace(rules, edited=None, statements=[*rules.static, _BASE]), work, options)

    @classmethod
    def of_bans(cls, facts: str, rules: Rules, work: WorkCounter) -> "Solver":
        """The user's lasting bans, on some probes. With every probe true at first, few answer sets settle them."""
        kept = replace(rules, edited=None, statements=[*rules.static, _BASE, *rules.lasting])
        return cls(facts, ["speed/bans.lp"], kept, work, ["--enum-mode=cautious", "--sign-def=pos"])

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
            self.control.ground([(part, [Number(argument) for argument in arguments])], self.context)
        before, self.size = self.size, len(self.control.symbolic_atoms)
        self.work.add(tuning.ATOM_WORK * (self.size - before))

    def atoms(self, name: str, arity: int) -> Iterator[tuple[Symbol, int]]:
        """The atoms of a predicate that grounding has left possible, each with its literal."""
        for atom in self.control.symbolic_atoms.by_signature(name, arity):
            self.work.add(tuning.ATOM_WORK)
            if literal := atom.literal:
                yield atom.symbol, literal

    def false(self) -> int:
        """A literal that never holds."""
        with self.control.backend() as backend:
            return int(backend.add_atom())

    def configure(self, **settings: object) -> None:
        """Set some of clingo's options for solving."""
        for name, value in settings.items():
            setattr(self.control.configuration.solve, name, str(value))
        self._most = settings.get("models", self._most)

    def first(self) -> list[Symbol] | None:
        """The shown atoms of any answer set, or None if there is none."""
        return self._last(opt_mode="ignore", models=1)

    def best(self) -> list[Symbol] | None:
        """The shown atoms of an optimal answer set, or None if there is none."""
        return self._last(opt_mode="opt", models=0)

    def certain(self) -> list[Symbol]:
        """Under cautious enumeration, the atoms that every answer set shows. With no answer set there are none."""
        return self._last(opt_mode="ignore", models=0) or []

    def each(self) -> Iterator[list[Symbol]]:
        """The shown atoms of every answer set, once for each projection."""
        return self._search(opt_mode="ignore", models=0, project="show")

    def some(self, most: int) -> list[list[Symbol]]:
        """The shown atoms of up to some number of answer sets."""
        return list(self._search(opt_mode="ignore", models=most))

    def enumerate(self, assumptions: Sequence[int], most: int, take: Taker) -> None:
        """Hand over up to some number of answer sets, or all for 0. This is for searches too short for a thread."""
        if most != self._most:
            self.configure(models=most)
        self.control.solve(assumptions, on_model=take)
        self.work.add(tuning.ENUMERATION_WORK + tuning.ENUMERATION_ATOM_WORK * self.size)

    def answers(self, conflicts: int) -> Iterator[list[Symbol] | None]:
        """The shown atoms of each answer set that is under `to_beat`, and None after ever more conflicts.

        Between two answers, a caller may `forbid` more, or `demand_better`. The priorities are improved one at a time:
        clingo finds nothing if any part of a bound is out of reach, even where an earlier part makes up for it.
        """
        while True:
            bound = [*self.to_beat[: self.unbeaten], self.to_beat[self.unbeaten] - 1] if self.to_beat else []
            allowed = min(conflicts, 1 + (self.work.limit - self.work.spent) // self._conflict_work)
            mode = ",".join(["enum", *map(str, bound)])
            yield from self._search(opt_mode=mode, models=0, enum_mode="record", solve_limit=allowed)
            if self._demand is not None:
                self.to_beat, self._demand = list(self.objective.values())[: self._demand], None
            elif self._exhausted and self.unbeaten + 1 >= len(self.to_beat):
                return
            elif self._exhausted:
                self.unbeaten += 1
            elif not self._must_update:
                conflicts *= 2  # what clingo has learned from the bound is lost, so a fixed number might never do
                yield None

    def forbid(self, nogood: Nogood, sums: Sequence[AtLeast] = ()) -> None:
        """Rule out, for good, the answer sets in which all of some literals and sums hold."""
        if any(each not in self._sums for each in sums):  # a search cannot take a new sum, so it starts again
            self._mixed.append((nogood, sums))
            return
        self._nogoods.append(nogood := [*nogood, *(self._sums[each] for each in sums)])
        if self._model:
            self._model.context.add_nogood(nogood)
        self.work.add(tuning.PYTHON_WORK * (10 + len(nogood)))

    def demand_better(self, priorities: int) -> None:
        """From now on, give only answer sets that beat the one in hand on the first few priorities of the objective."""
        if self._model and self._model.priority:
            self._demand = priorities

    def forget_best(self) -> None:
        """Drop what `demand_better` has asked for."""
        self.to_beat, self.unbeaten = [], 0

    def switch_on(self, part: str, argument: int) -> None:
        """From the next answer on, apply a part whose rules hang on an external atom of its name, and no other such."""
        self._wanted_switch = part, argument

    def _last(self, **settings: object) -> list[Symbol] | None:
        found = None
        for found in self._search(**settings):  # noqa: B007
            pass
        return found

    def _search(self, **settings: object) -> Iterator[list[Symbol]]:
        """One call of clingo's solve, which a demand or a switch cuts short."""
        self._update_program()
        self.configure(**settings)
        priorities: Sequence[int] = ()
        self._exhausted = False
        with self._explained(), self.control.solve(yield_=True, async_=True) as handle:
            while self._demand is None and not self._must_update:
                if (model := self._next_model(handle)) is None:
                    self._exhausted = handle.get().exhausted
                    break
                priorities, atoms = model.priority, list(model.symbols(shown=True))
                self.work.add(tuning.SEARCH_WORK * self.size + tuning.ATOM_WORK * len(atoms) // 2)
                self._model = model
                try:
                    yield atoms
                finally:
                    self._model = None
        statistics = self.control.statistics
        if priorities:  # these sums, unlike a model's own, do not wrap at 32 bits
            self.objective = dict(zip(priorities, map(int, statistics["summary"]["costs"]), strict=True))
        conflicts = int(statistics["solving"]["solvers"]["conflicts"])
        self.work.add(tuning.PROGRAM_WORK // 2 + tuning.SEARCH_WORK * self.size + conflicts * self._conflict_work)

    @property
    def _must_update(self) -> bool:
        return self._wanted_switch is not None or bool(self._mixed)

    @property
    def _conflict_work(self) -> int:
        return tuning.CONFLICT_WORK + self.size * tuning.CONFLICT_ATOM_WORK

    def _next_model(self, handle: clingo.SolveHandle) -> clingo.Model | None:
        handle.resume()
        while not handle.wait(POLL):
            self.work.on_pulse()
        return handle.model()

    def _update_program(self) -> None:
        """A nogood that is given to a search ends with it, so each also becomes a constraint of the program."""
        if self._nogoods or self._mixed:
            with self._explained(), self.control.backend() as backend:
                for nogood, sums in self._mixed:
                    self._nogoods.append([*nogood, *(self._literal(backend, each) for each in sums)])
                self._mixed.clear()
                for nogood in self._nogoods:
                    backend.add_rule([], nogood)
            self._nogoods.clear()
        if wanted := self._wanted_switch:
            self._wanted_switch = None
            if wanted not in self._switches:
                self.ground(*wanted)
                self._switches[wanted] = Function(wanted[0], [Number(wanted[1])])
            for switch, atom in self._switches.items():
                self.control.assign_external(atom, switch == wanted)

    def _literal(self, backend: clingo.Backend, total: AtLeast) -> int:
        """clingo takes no negative weight, so such a literal counts by its negation."""
        if total not in self._sums:
            bound = total.bound - sum(weight for _, weight in total.weights if weight < 0)
            weights = [(literal if weight > 0 else -literal, abs(weight)) for literal, weight in total.weights]
            most = sum(weight for _, weight in weights)
            limits.require("a sum of costs that clingo must form", most, limits.COST - 1)
            self._sums[total] = backend.add_atom()
            backend.add_weight_rule([self._sums[total]], min(max(bound, 0), most + 1), weights)
            self.work.add(tuning.ATOM_WORK * len(weights))
        return self._sums[total]
