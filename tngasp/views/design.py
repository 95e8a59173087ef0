"""The result of a design search, as the terminal shows it."""

from tngasp.errors import counted, printable
from tngasp.model.game import Game
from tngasp.model.results import DesignResult
from tngasp.views.numbers import bounds_text, cost_text, exact_price, price_bounds_text
from tngasp.views.results import KINDS, heading, table

NAMES = {
    "optimum": "social optimum",
    "best": "best equilibrium",
    "worst": "worst equilibrium",
    "anarchy": "price of anarchy",
}


def design_text(game: Game, result: DesignResult, minimize: str, concept: str = "nash") -> str:
    missing = "none" if result.proved else "unknown"
    exact, between = (exact_price, price_bounds_text) if minimize == "anarchy" else (cost_text, bounds_text)
    rows = [
        ("", NAMES[minimize].replace("equilibrium", KINDS[concept])),
        ("best variant" + " so far" * (not result.proved), missing if result.value is None else exact(result.value)),
        ("unchanged game", "-" if result.baseline is None else exact(result.baseline)),
    ]
    if result.value is None:
        lacking = KINDS[concept] if concept == "perfect" else "outcome"
        changes = f"Every variant cuts a player off, or has no {lacking} that the rules allow." * result.proved
    elif result.changes:
        changes = "\n  ".join([counted(len(result.changes), "change"), *map(printable, result.changes)])
    else:
        changes = "No change does better." if result.proved else "No change has done better so far."
    effort = f"{counted(result.variants, 'variant')} considered, {result.solved:,} solved in full."
    caveat = "Stopped at the gap, so the values are upper bounds" if result.status == "bounded" else "Not proved"
    doubt = "" if result.proved else f" {caveat}: the least value is {between(result.bounds)}."
    shown = f"shown: {printable(' '.join(result.outcome.shown))}" if result.outcome and result.outcome.shown else ""
    return "\n\n".join(filter(None, [heading(game), table(rows, right=[1]), changes, shown, effort + doubt]))
