"""A seed for crowds: make the relaxation's flow whole one move at a time, and let the rest adapt after each.

Rounding all moves at once tends to miss the bound by a few units, and clingo is slow to find those among crowds.
"""

import math
from collections import Counter

import highspy
import numpy as np

from tngasp.bounds.relaxation import TOLERANCE, Relaxation
from tngasp.unfolded.network import Kind, Walk

STEPS = 400
FREE = 0.0, highspy.kHighsInf


def dive(relaxation: Relaxation, most: int) -> dict[Kind, Counter[Walk]]:
    """Walks whose welfare may be at most `most`. The relaxation is left as it was, but has to be solved again."""
    highs = relaxation.highs
    columns = np.array(sorted(column for moves in relaxation.flows.values() for column in moves.values()))
    held: dict[int, tuple[float, float]] = {}

    def hold(column: int, low: float, high: float) -> float:
        held[column] = low, high
        highs.changeColBounds(column, low, high)
        return relaxation.value if relaxation.solve() else math.inf

    value = relaxation.value if relaxation.solve() else math.inf
    for _ in range(STEPS):
        if value > most + TOLERANCE:
            break
        flows = np.array(highs.getSolution().col_value)[columns]
        shares = (flows + TOLERANCE) % 1
        if shares.max() < 2 * TOLERANCE:
            break
        column, whole = int(columns[shares.argmax()]), math.floor(flows[shares.argmax()])
        (low, high), before = held.get(column, FREE), math.ceil(value - TOLERANCE)
        value = up = hold(column, whole + 1, high)
        if up > before + TOLERANCE and (value := hold(column, low, whole)) > up:
            value = hold(column, whole + 1, high)
    walks = relaxation.rounded()
    for column in held:
        highs.changeColBounds(column, *FREE)
    return walks
