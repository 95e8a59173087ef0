"""The Jinja environment for the files in this folder. Everything that a template prints is escaped."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from tngasp.errors import counted, printable
from tngasp.model.cost import Cost, exact
from tngasp.model.degrees import Point
from tngasp.views.journeys import time
from tngasp.views.numbers import cost_text
from tngasp.views.report import drawing, stills
from tngasp.views.stretches import LINK, Stretch

FOLDER = Path(__file__).parent


def asset(name: str) -> Markup:
    """One of our own style sheets or scripts, to be put in a page as it is."""
    return Markup((FOLDER / name).read_text(encoding="utf-8"))


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(counted=counted, printable=printable, cost=_cost, path=_path)
    environment.filters.update(toll_place=_toll_place, amount=lambda written: cost_text(exact(written)))
    sizes = {name: getattr(drawing, name) for name in ("BOX_HEIGHT", "LABEL_HEIGHT", "PADDING")}
    environment.globals.update(sizes, asset=asset, time=time)
    environment.globals.update(still_map=stills.still_map, StillChart=stills.StillChart, STILL_WIDTH=stills.WIDTH)
    return environment


def _cost(cost: Cost | None) -> str:
    return "∞" if cost is None else cost_text(cost)


def _toll_place(toll: Mapping[str, str]) -> str:
    if "vertex" in toll:
        return printable(toll["vertex"])
    return Stretch(LINK, toll.get("name", ""), toll["from"], toll["to"]).label


def _path(lines: Iterable[Sequence[Point]]) -> str:
    """Lines as an SVG path. A single point is a line of no length, which round ends show as a disc."""
    return "".join("M" + "L".join(f"{x:g} {y:g}" for x, y in line) + "h0" * (len(line) == 1) for line in lines)
