"""Play files: an outcome, a result or a certificate that holds some, or routes as the terminal prints them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple, TypeVar

from tngasp.errors import InputError, located, quoted
from tngasp.files.claims import FORMAT as CERTIFICATE
from tngasp.files.documents import parse_document
from tngasp.files.printed import looks_printed, printed_plays
from tngasp.files.text import PathLike, label, read_text
from tngasp.model import fields
from tngasp.model.concepts import ENDS, EQUILIBRIA, play_name
from tngasp.model.cost import Cost, exact
from tngasp.model.fields import spelled
from tngasp.model.game import Game
from tngasp.model.play import GivenGroup
from tngasp.model.results import STATUSES

T = TypeVar("T")

_NAMED = {"optimum": "optimum", "best_nash": "best", "worst_nash": "worst", "equilibrium": "equilibrium"}


class GivenPlay(NamedTuple):
    """What a file says of a play: its `welfare`, and the `status` of its search, if it does."""

    groups: list[GivenGroup]
    welfare: Cost | None = None
    status: str | None = None
    is_certified: bool = False


def load_given_play(game: Game, path: PathLike, outcome: str | int | None = None) -> GivenPlay:
    """A play of this game from a file. `outcome` chooses among several. Only the game can check the routes."""
    plays, document = _read(game, path)
    with located(label(path)):
        return _given(chosen(plays, outcome), document)


def load_given_plays(game: Game, path: PathLike) -> dict[str, GivenPlay]:
    """Every play in a file, by the name or number that chooses it."""
    plays, document = _read(game, path)
    with located(label(path)):
        if not (found := {name: _given(data, document) for name, data in plays.items() if data is not None}):
            raise InputError("there is no play in it. Give a result of solve, optimum, nash or price that has one.")
    return found


def _given(data: object, document: Mapping[str, object]) -> GivenPlay:
    status = str(document["status"]) if document.get("status") in STATUSES else None
    return GivenPlay(groups_from_json(data), _stated_welfare(data), status, document.get("format") == CERTIFICATE)


def _stated_welfare(data: object) -> Cost | None:
    with suppress(InputError):
        return exact(data.get("welfare")) if isinstance(data, Mapping) else None
    return None


def _read(game: Game, path: PathLike) -> tuple[Mapping[str, object], Mapping[str, object]]:
    """The plays by name, and the whole document, which is empty for printed routes."""
    text = read_text(path)
    with located(label(path)):
        try:
            document = parse_document(text)
            return _plays(document), document if isinstance(document, Mapping) else {}
        except InputError:
            if not looks_printed(text):
                raise
            return printed_plays(game, text), {}


def groups_from_json(data: object, outcome: str | int | None = None) -> list[GivenGroup]:
    data = chosen(_plays(data), outcome)
    groups = fields.table(data, ["play"], ["welfare", "revenue", "shown"])["play"]
    if not isinstance(groups, list):
        raise InputError(f'"play" must be a list of routes, not {quoted(groups)}')
    counted = []
    for number, entry in enumerate(groups, 1):
        with located(f"play entry {number}"):
            group = fields.table(entry, ["route"], ["count", "cost", "blocked", "charges"])
            count, route = fields.count(group.get("count", 1)), group["route"]
            if not isinstance(route, list):
                raise InputError(f"the route must be a list of pairs [vertex, date], not {quoted(route)}")
            if not isinstance(blocked := group.get("blocked", []), list):
                raise InputError(f'"blocked" must be a list of pairs [vertex, date], not {quoted(blocked)}')
            counted.append(GivenGroup(count, route, blocked))
    return counted


def _plays(data: object) -> Mapping[str, object]:
    """The plays that parsed JSON holds, by name or by number."""
    if isinstance(data, Mapping) and data.get("format") == CERTIFICATE:
        return {"1": data.get("outcome")}
    if not isinstance(data, Mapping) or "status" not in data or "play" in data:
        return {"1": data}
    if concepts := [concept for concept in EQUILIBRIA if isinstance(data.get(concept), Mapping)]:
        ends = {play_name(end, each): data[each].get(f"{end}_nash") for each in concepts for end in ENDS}
        return {"optimum": data.get("optimum"), **ends}
    if isinstance(several := data.get("outcomes"), list) and len(several) > 1:
        return {str(number): each for number, each in enumerate(several, 1)}
    return {"1": data["outcome"]} if "outcome" in data else {_NAMED[key]: data[key] for key in _NAMED if key in data}


def chosen(plays: Mapping[str, T], outcome: str | int | None) -> T:
    if not plays:
        raise InputError("there is no outcome in it. Give a result of solve, optimum, nash or price.")
    name = next(iter(plays)) if outcome is None else spelled(outcome).strip().lower()
    choices = f"1 to {len(plays)}" if all(map(str.isdigit, plays)) else "|".join(plays)
    if outcome is None and len(plays) > 1:
        raise InputError(f"this result has {len(plays)} outcomes. Choose one with --outcome {choices}.")
    if name not in plays:
        cure = "It holds one play, so leave out --outcome." if len(plays) == 1 else f"Choose from {choices}."
        raise InputError(f"it has no outcome named {quoted(name)}. {cure}")
    if plays[name] is None:
        raise InputError("this result's outcome is null, so there is no play in it")
    return plays[name]
