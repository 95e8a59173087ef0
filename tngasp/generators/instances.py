"""The bundled instances, by name."""

from itertools import takewhile

from tngasp.bundled import INSTANCES
from tngasp.files import games
from tngasp.files.text import read_text
from tngasp.model.game import Game

# An instance that is named after a family would be hidden by it, so it answers to a longer name.
_RENAMED = {"braess": "braess-paradox", "pigou": "pigou-1920"}


def _files() -> dict[str, str]:
    return {_RENAMED.get(path.stem, path.stem): str(path) for path in sorted(INSTANCES.glob("*.toml"))}


def names() -> list[str]:
    return list(_files())


def load(name: str) -> Game:
    return games.load(_files()[name])


def dumps(name: str, format: str) -> str:
    """The instance's own file. JSON has no comments, so there the opening one, with the credit, goes in `origin`."""
    text = read_text(_files()[name])
    if format == "toml":
        return text
    comment = " ".join(line.lstrip("# ") for line in takewhile(lambda line: line.startswith("#"), text.split("\n")))
    game = games.loads(text)
    return games.dumps(game.replace(origin=game.origin or comment), format)
