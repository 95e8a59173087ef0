"""A linear program that grows by rows and columns. This module alone calls HiGHS."""

from collections.abc import Generator, Hashable

import highspy
import numpy as np

from tngasp import tuning
from tngasp.kernel.work import WorkCounter
from tngasp.workers.threads import in_own_thread

INFINITE = highspy.kHighsInf


class LinearProgram:
    """It is minimised. Columns are at least 0, and rows are known by keys."""

    def __init__(self, work: WorkCounter) -> None:
        self.work, self.highs = work, highspy.Highs()
        # With strategy 0, HiGHS goes on by primal steps after new columns, and by dual steps after new bounds.
        for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off"), ("simplex_strategy", 0)):
            self.highs.setOptionValue(option, value)
        self.failure = ""  # why HiGHS last gave no answer, unless the program had none
        self.rows: dict[Hashable, int] = {}
        self.columns = 0
        self.new_rows: list[tuple[float, float]] = []
        self.new_columns: list[tuple[float, list[tuple[int, float]]]] = []
        self.value = 0.0  # of the last solution, as are the next two
        self.values: list[float] = []
        self.duals: list[float] = []

    def row(self, key: Hashable, lower: float = 0, upper: float = 0) -> int:
        if key not in self.rows:
            self.rows[key] = len(self.rows)
            self.new_rows.append((lower, upper))
        return self.rows[key]

    def column(self, cost: float, entries: list[tuple[int, float]]) -> int:
        self.new_columns.append((cost, entries))
        self.columns += 1
        return self.columns - 1

    def hold(self, column: int, lower: float, upper: float) -> None:
        """Give a column new bounds."""
        self._flush()
        self.highs.changeColBounds(column, lower, upper)

    def hold_row(self, key: Hashable, lower: float, upper: float) -> None:
        self._flush()
        self.highs.changeRowBounds(self.rows[key], lower, upper)

    def solve(self) -> Generator[None, None, bool]:
        """Solve the program as it stands, a slice at a time, and return whether that worked."""
        self._flush()
        size, statuses = self.columns + len(self.rows), highspy.HighsModelStatus
        self.highs.setOptionValue("simplex_iteration_limit", 1 + tuning.SIMPLEX_SLICE // (1 + size * tuning.PIVOT_WORK))
        while True:
            # HiGHS fixes its number of threads once for each thread that calls it. The caller's own stays untouched.
            in_own_thread(self.highs.run)
            pivots = max(0, self.highs.getInfo().simplex_iteration_count)
            self.work.add(size * (tuning.PYTHON_WORK + tuning.PIVOT_WORK * pivots))
            if (status := self.highs.getModelStatus()) != statuses.kIterationLimit:
                break
            yield None
        if status != statuses.kOptimal:
            if status != statuses.kInfeasible:
                self.failure = self.highs.modelStatusToString(status)
            return False
        solution = self.highs.getSolution()
        self.value, self.values, self.duals = self.highs.getObjectiveValue(), solution.col_value, solution.row_dual
        return True

    def _flush(self) -> None:
        """Hand the new rows and columns to HiGHS."""
        if not self.new_columns:
            return
        bounds = np.array(self.new_rows, float).reshape(-1, 2)
        nothing = np.zeros(0, np.int32)
        self.highs.addRows(len(bounds), bounds[:, 0].copy(), bounds[:, 1].copy(), 0, nothing, nothing, np.zeros(0))
        count = len(self.new_columns)
        starts = np.cumsum([0] + [len(entries) for _, entries in self.new_columns[:-1]], dtype=np.int32)
        cells = np.array([cell for _, entries in self.new_columns for cell in entries])
        costs = np.array([cost for cost, _ in self.new_columns], float)
        rows, values = cells[:, 0].astype(np.int32), cells[:, 1].copy()
        self.highs.addCols(count, costs, np.zeros(count), np.full(count, INFINITE), len(cells), starts, rows, values)
        self.new_rows, self.new_columns = [], []
        self.work.add(6 * tuning.PYTHON_WORK * count)
