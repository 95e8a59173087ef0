import sys

import pytest

from tngasp import InputError
from tngasp.experiments.plan import plan
from tngasp.experiments.plot import Plot

JOBS = plan("grid", {"players": "2,3", "side": "3,4", "seed": "0,1"}, "-")


def test_lines_join_the_means_of_proved_values(tmp_path):
    pytest.importorskip("matplotlib")
    rows = [{**job.options, "anarchy": job.options["players"] + job.options["seed"]} for job in JOBS]
    rows[-1]["anarchy"] = None
    plot = Plot.of(tmp_path / "plot.svg", None, "price-of-anarchy", JOBS)
    (axes,) = plot.figure(rows).axes
    lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert lines == {"side 3": [[2, 2.5], [3, 3.5]], "side 4": [[2, 2.5], [3, 3]]}
    assert "1 more without a proved value" in axes.get_title("left")
    plot.draw([])
    assert "<svg" in plot.path.read_text()


def test_an_open_value_is_a_bar_and_a_fraction_is_a_number(tmp_path):
    pytest.importorskip("matplotlib")
    rows = [{**JOBS[0].options, "optimum": "7/2"}, {**JOBS[-1].options, "optimum": None}]
    rows[1] |= {"optimum_lower": "9/2", "optimum_upper": 6}
    (axes,) = Plot.of(tmp_path / "plot.svg", None, "optimum", JOBS).figure(rows).axes
    assert axes.lines[0].get_xydata().tolist() == [[2, 3.5]]
    assert axes.collections[-1].get_segments()[0].tolist() == [[3, 4.5], [3, 6]]


@pytest.mark.parametrize(
    ("name", "x", "y", "message"),
    [
        ("plot.txt", None, None, "must end in .png"),
        ("no/plot.png", None, None, "folder is missing"),
        ("plot.png", "player", None, 'Did you mean "players"'),
        ("plot.png", None, "note", "cannot draw"),
        ("plot.png", None, None, r'pip install "\.\[plot\]"'),
    ],
)
def test_bad_plots(tmp_path, monkeypatch, name, x, y, message):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match=message):
        Plot.of(tmp_path / name, x, y, JOBS)
