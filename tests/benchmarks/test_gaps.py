import pytest

import tngasp
from benchmarks import gaps


def test_a_quick_run_proves_its_games_and_draws_them(tmp_path, capsys):
    pytest.importorskip("matplotlib")
    assert gaps.main(["--quick", "--docs", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    assert out.count("| 1.000 |\n") == 4
    assert (tmp_path / "images" / gaps.IMAGE).read_bytes().startswith(b"\x89PNG")


def test_a_trace_keeps_each_new_ratio_that_an_equilibrium_stands_behind(monkeypatch):
    outcome = tngasp.nash(tngasp.generate("figure-1"), "worst").outcome  # of welfare 50

    def nash(game, goal, time_limit, progress=lambda *_: None, blind=False):
        progress(tngasp.NashResult(bounds=tngasp.Bounds(40, 200)), 0)
        for upper in (None, 100, 100, 60):
            progress(tngasp.NashResult(outcome=outcome, bounds=tngasp.Bounds(50, upper)), 0)
        return tngasp.NashResult(outcome=outcome, bounds=tngasp.Bounds(50, 55))

    monkeypatch.setattr(tngasp, "nash", nash, raising=False)
    trace = gaps.trace(gaps.QUICK[0], 2, 600)
    assert ([ratio for _, ratio in trace.points], trace.blind) == ([2, 1.2, 1.1], 1.1)


def test_the_table_reads_a_trace_at_each_moment():
    trace = gaps.Trace(gaps.QUICK[0], 2, [(2.0, 1.8), (2.5, 1.5), (12.0, 1.2)])
    assert "| 2 | no bounds | 1.500 | 1.500 | 1.200 |" in gaps.markdown([trace])
