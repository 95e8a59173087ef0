"""The gallery of models that ships with tngasp. Each has a small game, whose file states its values under the model."""

import re
from pathlib import Path
from typing import NamedTuple

from tngasp.bundled import INSTANCES
from tngasp.errors import InputError, quoted, suggestion
from tngasp.files.text import PathLike, read_text, write_copies

FOLDER = INSTANCES / "models"

_VALUES = r"optimum (\S+), best equilibrium (\S+), worst equilibrium (\S+)\.$"


class Entry(NamedTuple):
    """`summary` is the model's first line, and `values` are the optimum and the best and the worst equilibrium."""

    name: str
    summary: str
    values: tuple[str, ...]
    model: str
    game: str


def names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.lp"))


def entry(name: str) -> Entry:
    if (name := name.removesuffix(".lp")) not in names():
        hint = suggestion(name, names()) or " `tngasp models` lists them."
        raise InputError(f"{quoted(name)} is not a model of the gallery.{hint}")
    model, game = read_text(FOLDER / f"{name}.lp"), read_text(FOLDER / f"{name}.toml")
    values = re.findall(_VALUES, game, re.MULTILINE)[0]
    return Entry(name, model.partition("\n")[0].removeprefix("% "), values, model, game)


def copy_to(name: str, folder: PathLike) -> list[Path]:
    """Write a model and its game, and return their paths."""
    found = entry(name)
    return write_copies(folder, {f"{found.name}.lp": found.model, f"{found.name}.toml": found.game})
