"""Routes as the terminal prints them, such as `players 1-2   pay 26 each   src -> s3 @1 -> tgt @2 by ferry`."""

import re
from typing import Any

from tngasp.errors import InputError, located, printable, quoted
from tngasp.model import fields
from tngasp.model.game import Game
from tngasp.model.routes import Move

_WHO = re.compile(
    r"\s*players?\s+([0-9]{1,9})(?:[-–]([0-9]{1,9}))?:?\s+"
    r"(?:(?:pays?\s+[0-9./,]+(?:\s+each)?|never\s+arrives)\s+)?(?=\S)"
)
_ARROW = re.compile(r"(->|→)")
_DATE = re.compile(r"@ ?([0-9]{1,40})(?: +by +|$)")
_BLOCKED = re.compile(r"\s*blocked: *")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_TITLES = {"social optimum": "optimum", "best ": "best", "worst ": "worst"}


def looks_printed(text: str) -> bool:
    """Whether text that is neither TOML nor JSON was meant as printed routes."""
    document = re.match(r"\s*\{", text) or re.search(r"(?m)^[ \t]*(?:\[\[play\]\]|play *=)", text)
    return not document and any(_WHO.match(line) or _ARROW.search(line) for line in text.split("\n"))


def printed_plays(game: Game, text: str) -> dict[str, Any]:
    """Each play in the text, in the form of a play file, by a name from its title or else by its number.

    If any line says whose route it has, the other lines are titles and remarks. Otherwise each line is one player's.
    """
    lines, reader = _COLOUR.sub("", text).split("\n"), _Reader(game)
    labelled = any(map(_WHO.match, lines))
    plays: list[tuple[str, list[dict[str, Any]]]] = []
    title, player = "", 1
    for number, line in enumerate(lines, 1):
        who = _WHO.match(line)
        if not who and plays and (blocked := _BLOCKED.match(line)):
            with located(f"line {number}"):
                plays[-1][1][-1]["blocked"] = reader.tries(line[blocked.end() :])
            continue
        if not who and (labelled or not line.strip() or line.lstrip().startswith("#")):
            title = line.strip() or title
            continue
        first, last = (int(who[1]), int(who[2] or who[1])) if who else (player, player)
        with located(f"line {number}"):
            if first not in (1, player) or last < first:
                raise InputError(f"the route of player {player} must come next. --json prints every route.")
            route = reader.route(line[who.end() if who else 0 :])
        if first == 1:
            plays.append((next((name for start, name in _TITLES.items() if title.startswith(start)), ""), []))
        plays[-1][1].append({"count": last + 1 - first, "route": route})
        title, player = "", last + 1
    names = [name for name, _ in plays]
    return {
        name if name and names.count(name) == 1 else str(number): {"play": groups}
        for number, (name, groups) in enumerate(plays, 1)
    }


class _Reader:
    """A name may itself hold an arrow or an @, so the game's names decide where a move ends."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self.vertices = _by_print(list(game.vertices))
        self.edges = _by_print([edge.name for edge in game.edges if edge.name is not None])
        self.arrows = 2 * max((len(_ARROW.findall(name)) for name in (*self.vertices, *self.edges)), default=0)

    def route(self, text: str) -> list[Move]:
        pieces, at = _ARROW.split(text), 0
        moves: list[Move] = []
        while at < len(pieces):
            ends = range(min(at + 2 * self.arrows + 1, len(pieces)), at, -2)
            found = ((end, move) for end in ends if (move := self._move("".join(pieces[at:end]), not moves)))
            end, move = next(found, (0, None))
            if move is None:
                raise self._fault(pieces[at].strip(), not moves)
            moves.append(move)
            at = end + 1
        return moves

    def tries(self, text: str) -> list[Move]:
        """Moves with commas between them. A name may hold a comma too."""
        moves: list[Move] = []
        pending = ""
        for piece in text.split(","):
            if move := self._move(pending := pending + piece, False):
                moves.append(move)
            pending = "" if move else pending + ","
        if pending:
            raise self._fault(pending[:-1].strip(), False)
        return moves

    def _move(self, text: str, first: bool) -> Move | None:
        text = fields.tidy(text)
        if first and text in self.vertices:
            return self.vertices[text], 0
        for date in _DATE.finditer(text):
            vertex, name = text[: date.start()].strip(), text[date.end() :]
            if vertex in self.vertices and (not name or name in self.edges):
                return self.vertices[vertex], int(date[1]), *([self.edges[name]] if name else [])
        return None

    def _fault(self, text: str, first: bool) -> InputError:
        if self.game.clock and re.match("[0-9]+:[0-9]{2}", text):
            return InputError("a journey by the clock leaves out some moves. Give the output of --json.")
        date = _DATE.search(text)
        self.game.vertex(text[: date.start()].strip() if date else text, "the route visits")
        if date and text[date.end() :]:
            return InputError(f"no edge is named {quoted(text[date.end() :])}")
        if date or first:
            return InputError(f"{quoted(text)} could be several vertices. Give the play as JSON.")
        return InputError(f"the move to {quoted(text)} has no date. Write it as {quoted(text + ' @3')}.")


def _by_print(names: list[str]) -> dict[str, str]:
    """Names by how they are printed, without those that look like another."""
    found: dict[str, set[str]] = {}
    for name in names:
        for look in (fields.tidy(printable(name)), fields.tidy(name)):
            found.setdefault(look, set()).add(name)
    return {look: next(iter(alike)) for look, alike in found.items() if len(alike) == 1}
