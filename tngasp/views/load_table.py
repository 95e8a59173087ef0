"""The loads of some plays as CSV: a row for each tick in which a link, a ride, a walk or a vertex is in use."""

import csv
import io
from collections.abc import Mapping

from tngasp.errors import LimitError, printable
from tngasp.model.play import Outcome
from tngasp.views.loads import spells, stretch_loads, travellers
from tngasp.views.stretches import VERTEX, Stretches

COLUMNS = ("play", "kind", "name", "from", "to", "date", "time", "load")
ROWS = 1_000_000  # a spreadsheet holds little more


def to_csv(plays: Mapping[str, Outcome]) -> str:
    """The table for named plays of one game. Each runs up to its last arrival, or to its last move if that is never."""
    text, rows = io.StringIO(), 0
    table = csv.writer(text, lineterminator="\n")
    table.writerow(COLUMNS)
    game = next(iter(plays.values())).game
    stretches = Stretches(game)
    for play, outcome in plays.items():
        groups = travellers(outcome)
        end = max(each.moves[-1][1] if each.arrival is None else each.arrival for _, each in groups)
        for stretch, load in stretch_loads(groups, stretches).items():
            ends = ("", "") if stretch.kind == VERTEX else (stretch.tail, stretch.head)
            name = stretch.key[0] if isinstance(stretch.key, tuple) else stretch.name  # a line has many vehicles
            names = (play, stretch.kind, *map(_as_text, (name, *ends)))
            for since, until, count in spells(load, end):
                if (rows := rows + until - since) > ROWS:
                    raise LimitError(f"the table of loads has more rows than the limit of {ROWS:,}")
                times = ((date, game.clock.time(date) if game.clock else "") for date in range(since, until))
                table.writerows((*names, date, time, count) for date, time in times)
    return text.getvalue()


def _as_text(name: str) -> str:
    """A spreadsheet would run "=..." as a formula and turn "3-12" into a date, but not after an apostrophe."""
    name = printable(name)
    number = name.isascii() and name.isdigit() and len(name) < 12 and name == str(int(name))
    return name if not name or name[0].isalpha() or number else "'" + name
