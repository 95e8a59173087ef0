"""A game's summary and warnings as text for the terminal."""

from itertools import groupby

from tngasp.errors import counted
from tngasp.model.validation import ValidationResult
from tngasp.views.results import bare_name

_SHOWN_PER_KIND = 3
_PLURALS = {
    "unreachable_vertex": "vertices cannot be reached",
    "unusable_edge": "edges can never be taken",
    "trap": "vertices can trap a player",
    "guarded_loop": "loops have a guard with no effect",
    "starts_at_target": "players entries start in their target",
    "similar_names": "names look like another",
}


def validation_text(result: ValidationResult) -> str:
    """The summary, then the warnings. Many of one kind become a count and an example."""
    sizes = (
        f"{counted(result.players, 'player')} on {counted(result.trips, 'trip')}, "
        f"{counted(result.vertices, 'vertex', 'vertices')}, {counted(result.edges, 'edge')}"
    )
    lines = [
        f"{bare_name(result.name, result.players)}: {sizes}" if result.name else sizes,
        f"Players {result.on_arrival} on arrival. From date {result.settled} on, every tick offers the same moves.",
        f"The game is valid, with {counted(len(result.warnings), 'warning')}.",
    ]
    warnings, summed = [], False
    for kind, group in groupby(result.warnings, key=lambda slip: slip.kind):
        messages = [slip.message for slip in group]
        if len(messages) > _SHOWN_PER_KIND:
            messages, summed = [f"{len(messages):,} {_PLURALS[kind]}. The first: {messages[0]}"], True
        warnings += [f"warning: {message}" for message in messages]
    lines += [""] * bool(warnings) + warnings + ["--json lists every warning."] * summed
    return "\n".join(lines) + "\n"
