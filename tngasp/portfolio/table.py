"""The methods. Each says which questions it suits, and those that do get their first turns in this order."""

from collections.abc import Collection

from tngasp.engine.method import Method
from tngasp.errors import InputError, quoted, suggestion
from tngasp.methods.annealing import ANNEALING
from tngasp.methods.backward_induction import BACKWARD_INDUCTION
from tngasp.methods.best_first import BEST_FIRST
from tngasp.methods.best_response import BEST_RESPONSE
from tngasp.methods.blind_bound import BLIND_BOUND
from tngasp.methods.branch_and_bound import BRANCH_AND_BOUND
from tngasp.methods.column_generation import COLUMN_GENERATION
from tngasp.methods.local_search import LOCAL_SEARCH
from tngasp.methods.loop import LOOP
from tngasp.methods.lowval_bound import LOWVAL_BOUND
from tngasp.methods.penalty import PENALTY
from tngasp.methods.rolling_horizon import ROLLING_HORIZON

METHODS = (
    LOOP,
    # Plays
    BEST_RESPONSE,
    LOCAL_SEARCH,
    ANNEALING,
    ROLLING_HORIZON,
    # Bounds
    LOWVAL_BOUND,
    BLIND_BOUND,
    COLUMN_GENERATION,
    PENALTY,
    # Both, exactly
    BRANCH_AND_BOUND,
    BACKWARD_INDUCTION,
    BEST_FIRST,
)


def chosen(only: Collection[str], without: Collection[str]) -> list[Method]:
    """The methods that a user has asked for, which are all by default."""
    names = [method.name for method in METHODS]
    for name in (*only, *without):
        if name not in names:
            hint = suggestion(str(name), names) or f" Choose from {', '.join(names)}."
            raise InputError(f"{quoted(name)} is not a method.{hint}")
    found = [method for method in METHODS if method.name in (only or names) and method.name not in without]
    if not found:
        raise InputError("every method is left out, so nothing could be found. Keep at least one.")
    return found
