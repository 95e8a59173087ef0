import io
import time
from fractions import Fraction
from types import SimpleNamespace

from tngasp.model.results import Bounds, SolveBounds, SolveResult
from tngasp.views.progress import GAP_ADVICE, LONG, ProgressLine

PRICE = Bounds(Fraction(1379, 1000), Fraction(1611, 1000))
OPEN = SolveResult(bounds=SolveBounds(Bounds(10, 10), price_of_anarchy=PRICE))


class Device(io.StringIO):
    """It claims to be a terminal and has no size, as NUL on Windows."""

    def isatty(self):
        return True


def test_the_line_shows_the_price_rounded_outwards():
    ProgressLine(stream := Device(), time.monotonic() - 2).show(OPEN, 1200)
    assert stream.getvalue().endswith(" s | price of anarchy 1.37 to 1.62 | optimum 10 | 1,200 candidates\r")


def test_a_narrow_terminal_cuts_no_number_short(monkeypatch):
    monkeypatch.setattr(Device, "fileno", lambda _: 2)
    monkeypatch.setattr("os.get_terminal_size", lambda _: SimpleNamespace(columns=48))
    ProgressLine(stream := Device(), time.monotonic() - 2).show(OPEN, 1200)
    assert stream.getvalue().endswith(" s | price of anarchy 1.37 to 1.62\r")


def test_a_stream_that_has_closed_is_no_error():
    line = ProgressLine(stream := Device(), time.monotonic() - LONG, GAP_ADVICE)
    stream.close()
    line.show(OPEN, 0)
    line.clear()
    assert not line.advice


def test_a_long_search_gives_its_advice_once_even_off_a_terminal(monkeypatch):
    line = ProgressLine(stream := io.StringIO(), 0, GAP_ADVICE)
    said = []
    for now in (LONG - 1, LONG, LONG + 100):
        monkeypatch.setattr(time, "monotonic", lambda now=now: now)
        line.show(OPEN, 0)
        said.append(stream.getvalue())
    assert said == ["", *[f"So far: price of anarchy 1.37 to 1.62, optimum 10.\n{GAP_ADVICE}\n"] * 2]
