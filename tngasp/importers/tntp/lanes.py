"""Capacities that are those of one lane."""

import math
import re
from collections.abc import Mapping, Sequence

from tngasp.errors import located
from tngasp.importers.origin import Origin
from tngasp.importers.tntp import text
from tngasp.importers.tntp.columns import A_LANE, LONGEST_HEADER, Header, column_names

# A remark that begins with the capacity and goes straight on to its unit. "Capacity is lanes x 900 per lane" does not.
_STATEMENT = re.compile(
    r"\W*(?:all |link |the )*capacit(?:y|ies)"
    rf"(?:\W+(?:units?|values?|is|are|given|in|per|veh|vehicles|pcu|h|hr|hour))*\W*?(?:{A_LANE})"
)


def is_per_lane(header: Header | None, above: Sequence[str], origin: Origin) -> bool:
    """Whether the header says so, or one of the lines above the links. A line that only may mean it gives a warning."""
    if header and header.per_lane is not None:
        return header.per_lane
    unclear = None
    for number, whole_line in enumerate(above, 1):
        line = whole_line[:LONGEST_HEADER].lower()
        if (header and number == header.line) or "cap" not in line:
            continue
        names = column_names(line)
        an_older_header = {"init_node", "term_node", "lane_capacity"} <= set(names) and "capacity" not in names
        if an_older_header or _STATEMENT.match(line):
            return True
        if re.search(r"lane(?!s)|/ln\b|phpl", line):
            unclear = unclear or number
    if unclear:
        origin.note(f"warning: line {unclear} speaks of lanes, but took each capacity for that of the whole link")
    return False


def lanes(rows: Sequence[tuple[int, Mapping[str, str]]], origin: Origin) -> list[float]:
    """Each row's number of lanes, which is 1 if it is not known."""
    if not any("lanes" in row for _, row in rows):
        origin.note("warning: capacity is per lane, but no column is named lanes: gave each link one")
        return [1] * len(rows)
    given = []
    for line, row in rows:
        with located(f"line {line}"):
            given.append(text.amount("lanes", row.get("lanes", "")))
    origin.note("multiplied each capacity, which is per lane, by the link's lanes")
    origin.count(sum(not 0 < each < math.inf for each in given), "link", "took one lane for {} with none")
    return [each if 0 < each < math.inf else 1 for each in given]
