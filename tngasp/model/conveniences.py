"""Slots for what games and outcomes offer as methods, but later packages do: importing a graph, drawing a picture.

`tngasp/__init__.py` fills them, so the model depends on none of those packages.
"""

from collections.abc import Callable
from typing import Any

provided: dict[str, Callable[..., Any]] = {}
