"""The record of how an imported game was made."""

import os
from collections.abc import Sequence

from tngasp.errors import counted, printable
from tngasp.files.text import PathLike, label

SHOWN = 10  # the items of a long list that a message names


class Origin:
    """A headline, and one line for each thing that the import chose or changed."""

    def __init__(self, headline: str) -> None:
        self._lines = [headline]

    def note(self, line: str) -> None:
        """Record a choice."""
        self._lines.append(f"- {printable(line)}")

    def count(self, number: int, noun: str, line: str) -> None:
        """Record a change to `number` things, if there are any. They take the place of {} in the line."""
        if number:
            self.note(line.replace("{}", counted(number, noun), 1))

    def dropped(self, examples: Sequence[str], noun: str, cause: str) -> None:
        """Record that some things were dropped, if any were. Each has a text, and the first serves as the example."""
        if examples:
            self.count(len(examples), noun, f"dropped {{}} {cause}, such as {examples[0]}")

    def rows(self, numbers: Sequence[int], line: str) -> None:
        """Record something about some rows of a table, if there are any. They take the place of {} in the line."""
        if len(numbers) == 1:
            self.note(line.replace("{}", f"row {numbers[0]}", 1))
        elif numbers:
            self.note(line.replace("{}", f"{len(numbers):,} rows ({some([str(each) for each in numbers])})", 1))

    def __str__(self) -> str:
        return "\n".join(self._lines)


def some(items: Sequence[str], most: int = SHOWN) -> str:
    """A list for a message, cut short if it is long."""
    return ", ".join(items if len(items) <= most else [*items[:most], "..."])


def file_name(path: PathLike) -> str:
    """A file's name without its folders, which are of no use to someone who is sent the game."""
    return label(path if os.fspath(path) == "-" else os.path.basename(os.path.abspath(path)))
