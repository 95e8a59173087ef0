import json

import pytest

from benchmarks import models
from benchmarks.processes import Failure
from tngasp import loads
from tngasp.generators import gallery


def test_a_solver_that_disagrees_stops_the_comparison(tmp_path):
    entry = gallery.entry("trucks")
    case = {"id": "trucks", "game": loads(entry.game).to_json(), "model": entry.model}
    (tmp_path / "cases").write_text(json.dumps(case))
    (tmp_path / "other.py").write_text("""print('{"optimum": 9, "best_nash": 9, "worst_nash": 14} and more')""")
    with pytest.raises(Failure, match=r"tngasp gives \[9, 9, 15\], and the other \[9, 9, 14\]"):
        list(models.compared(tmp_path / "cases", 60, tmp_path / "other.py"))
