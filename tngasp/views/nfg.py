"""A game's normal form over routes, in the payoff version of Gambit's .nfg format."""

import re
from urllib.parse import quote

from tngasp.model.game import Game
from tngasp.model.play import Route
from tngasp.views.normal_form import NormalForm

# Gambit's labels take only printable ASCII with single inner spaces, and it does not read back an escaped backslash.
# Escaping "%" and "@" too keeps the labels of different routes different.
_UNSAFE = re.compile(r'[^ -~]|["\\%@]|^ | (?= |\Z)')
_COMMENT = "Strategies are routes, written as vertex@date. Payoffs are negated costs."


def to_nfg(game: Game) -> str:
    """The text of a .nfg file whose pure equilibria have exactly the cost profiles of the blind equilibria."""
    form = NormalForm(game)
    players = " ".join(f'"Player {number}"' for number in range(1, game.size + 1))
    strategies = ("{ " + " ".join(map(_strategy, routes)) + " }" for routes in form.routes)
    payoffs = (" ".join([str(-cost) for cost in costs]) for costs in form.costs())
    head = f'NFG 1 R "{_escaped(game.name)}" {{ {players} }}'
    return "\n".join([head, "{", *strategies, "}", f'"{_COMMENT}"', "", *payoffs, ""])


def _strategy(route: Route) -> str:
    return '"' + ", ".join(_move(*move) for move in route) + '"'


def _move(vertex: str, date: int, edge: str | None = None) -> str:
    return f"{_escaped(vertex)}@{date}" + ("" if edge is None else f" ({_escaped(edge).replace(',', '%2C')})")


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda found: quote(found[0]), text)
