"""The gallery of models, as the terminal lists it."""

from collections.abc import Iterable

from tngasp.generators.gallery import Entry
from tngasp.views.results import table

ENDING = "The values are those of each model's own small game. `tngasp models NAME --copy DIR` writes both files."


def gallery_text(entries: Iterable[Entry]) -> str:
    rows = [(entry.name, *entry.values, entry.summary) for entry in entries]
    return f"{table([('model', 'optimum', 'best', 'worst', ''), *rows], right=[1, 2, 3])}\n\n{ENDING}"
