"""The report: one HTML file with its style, its script and its data inside."""

import base64
import hashlib
import os
import re
from collections.abc import Sequence
from itertools import zip_longest

from markupsafe import Markup

from tngasp.model.game import Game
from tngasp.model.tolls import Resource
from tngasp.queries.report import ReportResult
from tngasp.views.loads import peak
from tngasp.views.report.data import script_data
from tngasp.views.report.drawing import Drawing, drawn
from tngasp.views.report.plays import cards
from tngasp.views.report.scene import Scene
from tngasp.views.report.templates import asset, render
from tngasp.views.report.timeline import ROWS, Timeline
from tngasp.views.results import KINDS, bare_name, subgame_text
from tngasp.views.stretches import Stretches

SEATS = 8  # the most tokens that a box is widened for
UNFOLDED = 40  # with a crowd in more boxes than this, the summary tells more than the drawing
LISTED = 300  # vertices, edges and trips in the tables at the end
JOURNEYS = 100  # of each play, where they are compared
CARD_CHARACTERS = 44  # the widest timeline that fits in a third of the page
# The files of script/ are joined into one. Each uses only those before it, and the first makes all strict.
SCRIPTS = (
    *("data", "address", "geometry", "network", "timeline", "tables"),
    *("pen", "camera", "map-names", "map-labels", "map", "chart", "pictures", "controls"),
)
CONCEPTS = {
    "nash": (
        "Nash equilibria",
        "no player gains by leaving the play alone. The others watch, and may punish it even at a cost to themselves.",
    ),
    "blind": (
        "Blind equilibria",
        "each player keeps to a fixed route, and none gains by taking another. Nobody watches, so nobody punishes.",
    ),
    "perfect": (
        "Subgame-perfect equilibria",
        "no player gains by deviating, whatever has happened before. So a threat counts only if the punishers would "
        "lose nothing by carrying it out.",
    ),
}


def report_html(given: Game, result: ReportResult, path: str = "-", rules: Sequence[str] = (), model: str = "") -> str:
    """The page for a result, complete or not. `path`, `rules` and `model` are the user's files."""
    game = result.game or given
    stretches = Stretches(game)
    shown = cards(result, stretches)
    plays = [card.timeline for card in shown if card.timeline]
    turns = zip_longest(*(suspect.detours for card in shown for suspect in card.suspects))
    detours = {each.key: each for turn in turns for each in turn if each}  # each player's most tempting first
    punished = {key: detour.timeline for key, detour in detours.items()}
    scene = Scene(stretches, plays, [*punished.values()])
    tokens = game.size if plays and game.size <= ROWS else 0
    drawing = None
    if not (game.legs and (scene.map or scene.chart)):  # there, boxes would show the model and not the network
        drawing = _largest_drawing(game, plays, [*punished.values()], min(SEATS, tokens))
    script = Markup("\n").join(asset(f"script/{name}.js") for name in SCRIPTS)
    model_text = next((c.outcome.ledger.model.text.expandtabs() for c in shown if c.outcome and c.outcome.ledger), None)
    return render(
        "page.html.j2",
        game=game,
        title=bare_name(game.name, game.size)
        or ("Timed network congestion game" if path == "-" else os.path.basename(path)),
        result=result,
        kind=KINDS[result.concept],
        concept=CONCEPTS[result.concept],
        subgame=subgame_text(result.subgame),
        rules=[os.path.basename(each) for each in rules],
        model=os.path.basename(model),
        model_text=model_text,
        model_summary=_first_comment(model_text or ""),
        cards=shown,
        detours=detours.values(),
        scene=scene,
        drawing=drawing,
        used=_used(game, plays),
        folded=bool(drawing and plays and _is_secondary(drawing, scene, tokens)),
        tokens=tokens,
        narrow=tokens and _fit_in_cards(game, plays),
        listed=LISTED,
        more_journeys=JOURNEYS - ROWS,
        data=script_data(scene, drawing, shown, punished),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _first_comment(rules: str) -> str:
    """A model's first line, if it is a comment. In the gallery, it sums the model up."""
    comment = re.match(r"%+(?![%*])(.*)", rules)
    return comment[1].strip() if comment else ""


def _largest_drawing(game: Game, plays: list[Timeline], detours: list[Timeline], seats: int) -> Drawing | None:
    """The whole network, or else the part that the plays use, with as many of the first detours as stay legible."""
    highest: dict[Resource, int] = {}
    for resource, load in (entry for table in plays + detours for entry in table.loads.items()):
        highest[resource] = max(peak(load), highest.get(resource, 0))
    if whole := drawn(game, None, highest, seats):
        return whole
    count = len(detours)
    while plays:
        part = {edge for table in plays + detours[:count] for edge in table.edges}
        if (drawing := drawn(game, part, highest, seats)) or not count:
            return drawing
        count //= 2
    return None


def _is_secondary(drawing: Drawing, scene: Scene, tokens: int) -> bool:
    """Whether a map, or the tables of a crowd's loads, tell more than the drawing."""
    return scene.map is not None or (not tokens and len(drawing.boxes) > UNFOLDED)


def _fit_in_cards(game: Game, plays: list[Timeline]) -> bool:
    has_journeys = game.legs or game.clock
    return not has_journeys and all(_characters(table) <= CARD_CHARACTERS for table in plays)


def _used(game: Game, plays: list[Timeline]) -> tuple[int, int]:
    """How many vertices and edges the plays use."""
    edges = {index for table in plays for index in table.edges}
    return len({*(trip.source for trip in game.players), *(game.edges[index].head for index in edges)}), len(edges)


def _characters(table: Timeline) -> int:
    """Roughly how wide a timeline is."""
    longest = max(len(stay.name) for row in table.rows for stay in row.stays)
    return len(table.columns) * (2 + max(2, longest))
