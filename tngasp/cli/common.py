"""What the commands share: their usual arguments, and the exit statuses."""

import sys
from typing import Annotated

import typer

from tngasp.errors import printable

YES, NO, BAD_INPUT, UNKNOWN = 0, 1, 2, 3
FAULT = 70  # EX_SOFTWARE
INTERRUPTED, CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE

GamePath = Annotated[str, typer.Argument(metavar="GAME", help="A game file in TOML or JSON, or - for standard input.")]
Output = Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="Where to write; - is standard output.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
TimeLimit = Annotated[
    float | None, typer.Option(metavar="SECONDS", help="Stop after this long, with the best answer so far.")
]
Perfect = Annotated[bool, typer.Option("--perfect", help="Only subgame-perfect equilibria: threats must be credible.")]
Gap = Annotated[
    str | None, typer.Option(metavar="G", help="Stop once each upper bound is within this of the lower: 0.25 or 25%.")
]


def example(*lines: str) -> str:
    """The end of a command's help."""
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


def say(message: str) -> None:
    """Tell the user something that is not the result."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)
