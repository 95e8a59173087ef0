"""Which games a sweep solves: a file, the files of a folder, or a family, each over ranges of its settings."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from types import MappingProxyType
from typing import Any

from tngasp import limits
from tngasp.errors import InputError, located, printable, quoted, suggestion
from tngasp.experiments import ranges, rows
from tngasp.files.games import dumps, loads
from tngasp.files.text import PathLike, label, read_text, require_distinct
from tngasp.generators.families import FAMILIES, checked, command, flag, settle
from tngasp.model.cost import Cost, exact, written
from tngasp.model.fields import spelled
from tngasp.model.game import Game
from tngasp.model.parameters import require_name, require_parameter

Ranges = Mapping[str, object]

NONE: Ranges = MappingProxyType({})


@dataclass(frozen=True)
class Job:
    """One game to solve. `game` names its row. It is some `text`, a file at `path`, or else is drawn from `family`."""

    game: str
    path: str = ""
    family: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""  # what all the jobs of the sweep are about, if that has a name
    text: str = ""
    parameters: Mapping[str, Cost] = field(default_factory=dict)
    consts: Mapping[str, int | str] = field(default_factory=dict)
    refund_tolls: bool = False  # whether the text says that tolls are refunded

    def source(self) -> str:
        """The text that fixes the game: its file's, or the command that generates it."""
        return self.text or (read_text(self.path) if self.path else self.game)

    @property
    def settings(self) -> dict[str, int | str | None]:
        """The parameters and the constants by their columns."""
        parameters = {name: written(value) for name, value in self.parameters.items()}
        return rows.setting_columns(parameters, self.consts, self.options)

    @property
    def columns(self) -> dict[str, Any]:
        """All that tells this job from the others of its sweep, apart from its file."""
        return {**self.options, **self.settings}


def plan(
    source: Game | PathLike, options: Ranges, skip: PathLike, parameters: Ranges = NONE, consts: Ranges = NONE
) -> list[Job]:
    """The jobs, in the order of their rows. A folder's file at `skip` is no game: the rows go there."""
    games = _games(source, {key: value for key, value in options.items() if value is not None}, skip)
    for name in parameters:
        with located("--set"):
            _require_settable(name, games[0])
    numbers = {name: ranges.values(f"--set {name}", spec, partial(_number, name)) for name, spec in parameters.items()}
    terms = {name: ranges.values(f"--const {name}", spec, partial(_term, name)) for name, spec in consts.items()}
    count = len(games) * prod(map(len, numbers.values())) * prod(map(len, terms.values()))
    limits.require("the number of games", count, ranges.GAMES)
    return [_with_settings(*each) for each in product(games, _combinations(numbers), _combinations(terms))]


def _combinations(values: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(values, each)) for each in product(*values.values())]


def _with_settings(job: Job, numbers: Mapping[str, Cost], consts: Mapping[str, int | str]) -> Job:
    parameters = {**job.parameters, **numbers}
    flags = [f"--set {spelled(name)}={value}" for name, value in parameters.items()]
    flags += [f"--const {spelled(name)}={value}" for name, value in consts.items()]
    return replace(job, game=" ".join([job.game, *flags]), parameters=parameters, consts=consts)


def _require_settable(name: str, job: Job) -> None:
    """A file of a folder that lacks the parameter gets a row that says so."""
    if job.family:
        raise InputError(f"{job.family} is a family, and has no parameters. Its options are flags, such as --players.")
    require_name(name)
    if job.text:
        require_parameter(name, job.parameters)


def _number(name: str, value: object) -> Cost:
    try:
        return exact(value)
    except InputError as error:
        raise InputError(f"--set {name}: {error}. {ranges.HOW}") from None


def _term(name: str, value: object) -> int | str:
    """A number, or else the text as it was given."""
    from tngasp.rules.user import constant_of

    text = spelled(value).strip()
    term = str(constant_of(spelled(name), text))
    if printable(text) != text:
        raise InputError(f"--const {name}: {quoted(text)} has a control character, which no row can hold")
    return int(term) if re.fullmatch("-?[0-9]+", term) else text


def _games(source: Game | PathLike, options: Ranges, skip: PathLike) -> list[Job]:
    if isinstance(source, Game):
        _refuse_options(options, "this is a game. Give it a parameter, and sweep that")
        return [_one_game(printable(source.name) or "game", dumps(source))]
    if isinstance(source, str) and source in FAMILIES:
        if not options and os.path.exists(source):
            kind = "folder" if os.path.isdir(source) else "file"
            raise InputError(
                f"{source} is both a family and a {kind}. Write ./{source} for the {kind}, "
                "or give an option such as --seed 0 for the family."
            )
        return _family(source, options)
    if not os.path.exists(source) and source != "-":
        hint = suggestion(os.fspath(source), FAMILIES) or f" The families are {', '.join(FAMILIES)}."
        raise InputError(f"{quoted(os.fspath(source))} is not a game file, a folder of games or a family.{hint}")
    if os.path.isdir(source):
        _refuse_options(options, f"{label(source)} is a folder")
        return _folder(Path(source), os.path.realpath(skip))
    _refuse_options(options, f"{label(source)} is a game file. Give it a parameter, and sweep that with --set")
    require_distinct(source, skip)
    text = read_text(source)
    with located(label(source)):
        return [_one_game(_name(Path(source)), text)]


def _refuse_options(options: Ranges, cause: str) -> None:
    if options:
        raise InputError(f"{flag(next(iter(options)))} is an option of a family, and {cause}")


def _one_game(name: str, text: str) -> Job:
    game = loads(text)
    return Job(name, title=name, text=text, parameters=dict(game.parameters), refund_tolls=game.refund_tolls)


def _name(path: Path) -> str:
    return printable(path.name.replace("\\", "\\\\"))


def _folder(folder: Path, skip: str) -> list[Job]:
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in (".toml", ".json")]
    except OSError as error:
        raise InputError(f"{label(folder)}: cannot read it: {error.strerror}") from None
    # A broken link is kept, so that it gets a row that says so.
    jobs = [
        Job(_name(path), path=str(path))
        for path in sorted(paths, key=_natural_order)
        if not path.name.startswith(".")
        and (os.path.isfile(path) or not os.path.exists(path))
        and os.path.realpath(path) != skip
    ]
    if not jobs:
        raise InputError(f"{label(folder)} holds no game: no file in it ends in .toml or .json")
    return jobs


def _natural_order(path: Path) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), path.name), path.name


def _family(family: str, given: Ranges) -> list[Job]:
    known = settle(family, {})
    settle(family, {key: value for key, value in given.items() if key not in known})
    values = {
        key: ranges.values(flag(key), given[key], partial(_option, key, given[key])) for key in known if key in given
    }
    limits.require("the number of games", prod(map(len, values.values())), ranges.GAMES)
    settled = (settle(family, each) for each in _combinations(values))
    return [
        Job(command("generate", family, options), family=family, title=family, options=options) for options in settled
    ]


def _option(key: str, spec: object, value: object) -> int | str:
    if isinstance(value, str) and key != "on_arrival" and not re.fullmatch(r" *[+-]?[0-9]+(\.0*)? *", value):
        raise InputError(f"{flag(key)}: cannot read {quoted(spec)}. {ranges.HOW}")
    return checked(key, value)
