"""The families by name, with their options, and `generate`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from tngasp import limits
from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.generators import commutes, instances, networks, paradoxes
from tngasp.generators.dice import Dice
from tngasp.model.fields import spelled, whole
from tngasp.model.game import Game


@dataclass(frozen=True)
class Family:
    """How to draw a game, and the default of each option. A default of None stands for the number of players."""

    draw: Callable[..., Game]
    defaults: Mapping[str, int | str | None]


FAMILIES = {
    "random": Family(networks.random, {"players": 3, "vertices": 6, "dates": 4, "on_arrival": "stay"}),
    "layered": Family(networks.layered, {"players": 3, "width": 3, "depth": 3, "on_arrival": "leave"}),
    "grid": Family(networks.grid, {"players": 3, "side": 3, "on_arrival": "leave"}),
    "timetable": Family(
        networks.timetable, {"players": 3, "stops": 4, "lines": 2, "departures": 3, "on_arrival": "leave"}
    ),
    "pigou": Family(paradoxes.pigou, {"players": 4, "crowd": None, "degree": 1, "on_arrival": "leave"}),
    "braess": Family(paradoxes.braess, {"players": 4, "crowd": None, "on_arrival": "leave"}),
    "bottleneck": Family(commutes.bottleneck, {"players": 4, "dates": 4, "degree": 1, "on_arrival": "leave"}),
}

# The upper ends keep every generated file under the size that tngasp reads.
RANGES = {
    "seed": (-(10**15) + 1, 10**15 - 1),  # a spreadsheet keeps 15 digits
    "players": (1, 100_000),
    "vertices": (2, 10_000),
    "dates": (1, 10_000),
    "width": (1, 300),
    "depth": (1, 300),
    "side": (2, 100),
    "stops": (2, 200),
    "lines": (1, 50),
    "departures": (1, 100),
    "crowd": (1, 100_000),
    "degree": (1, limits.DEGREE),
}


def generate(family: str, *, seed: int = 0, **options: int | str | None) -> Game:
    """A game of a family, or a bundled instance by name. The same arguments always give the same game.

    Every family takes `players` and `on_arrival`. An option that is None takes its default.
    """
    if family in instances.names():
        if given := [key for key, value in options.items() if value is not None]:
            raise InputError(f"{family} is one fixed game, so it takes no {flag(given[0])}. Edit its file instead.")
        return instances.load(family)
    values = settle(family, {**options, "seed": seed})
    origin = command("generate", family, values)
    seed, on_arrival = values.pop("seed"), values.pop("on_arrival")
    game = FAMILIES[family].draw(Dice(seed, family), **values)
    return game.replace(on_arrival=on_arrival, name=f"{family}, seed {seed}", origin=origin)


def settle(family: str, options: Mapping[str, object]) -> dict[str, Any]:
    """Every option of a family and then the seed, checked, with defaults for those not given."""
    if family not in FAMILIES:
        known = [*FAMILIES, *instances.names()]
        if family in known:
            raise InputError(f"{family} is one fixed game. The families are {', '.join(FAMILIES)}.")
        hint = suggestion(str(family), known) or f" The families are {', '.join(FAMILIES)}."
        raise InputError(f"{quoted(family)} is not a family.{hint}")
    values: dict[str, Any] = {**FAMILIES[family].defaults, "seed": 0}
    for key, value in options.items():
        if value is not None:
            if key not in values:
                raise InputError(f"{family} has no {flag(key)}. Its options are {', '.join(map(flag, values))}.")
            values[key] = checked(key, value)
    return {key: values["players"] if value is None else value for key, value in values.items()}


def checked(key: str, value: object) -> int | str:
    """The value of one option, if it is allowed."""
    if key == "on_arrival":
        if (word := spelled(value).strip().lower()) not in ("stay", "leave"):
            raise InputError(f'{flag(key)} is {quoted(value)}. It must be "stay" or "leave".')
        return word
    with located(flag(key)):
        number = whole(value)
    low, high = RANGES[key]
    if number < low:
        raise InputError(f"{flag(key)} is {quoted(number)}. It must be at least {low:,}.")
    limits.require(flag(key), number, high)
    return number


def flag(key: str) -> str:
    """How the command line spells an option."""
    return "--" + key.replace("_", "-")


def command(verb: str, family: str, values: Mapping[str, object]) -> str:
    """The command line that passes these options."""
    return " ".join(["tngasp", verb, family, *(f"{flag(key)} {value}" for key, value in values.items())])
