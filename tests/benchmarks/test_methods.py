import json
import math

import pytest

from benchmarks import cores, methods
from benchmarks.processes import Failure
from benchmarks.trials import Run, generated, require_agreement


def test_the_table_shows_the_method_that_a_proof_needs(tmp_path, capsys):
    trial = generated(tmp_path, "optimum", "layered", width=6, depth=10, players=100)
    (index := tmp_path / "crowds.jsonl").write_text(json.dumps({"game": trial.game.name, "command": "optimum"}))
    methods.main([str(index), "--work", "0.5"])
    out = capsys.readouterr().out
    assert "| Without | crowds |" in out and "| `annealing` |  |" in out
    assert "| `column-generation` | 1 of 1: no proof on layered-6-10-100 |" in out


def test_a_loss_is_of_work_or_else_of_the_spread_that_grows_most():
    quick, slow = (Run(True, 1, work - methods.START_UP, [(5, 5)], []) for work in (1, 3))
    assert methods.loss(quick, slow) == (pytest.approx(3), "3.0× the work")
    narrow, wide = (Run(False, 1, 1, [(5, 5), (10, upper), (1, math.inf)], []) for upper in (20, 30))
    assert methods.loss(narrow, wide) == (1.5, "1.50× the spread")


def test_runs_whose_bounds_exclude_each_other_stop_the_benchmark(tmp_path):
    trial = generated(tmp_path, "nash --worst", "layered", players=2)
    with pytest.raises(Failure, match="exclude each other"):
        require_agreement(trial, Run(False, 1, 1, [(1, 4)], []), Run(False, 1, 1, [(5, 9)], []))
    assert [cell.split()[0] for cell in cores.row(trial, 60)] == ["layered-2", "proved", "proved"]
