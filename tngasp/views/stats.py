"""What each method did, as `--stats` shows it."""

from tngasp.errors import counted
from tngasp.model.results import Stats
from tngasp.views.results import table


def stats_text(stats: Stats) -> str:
    rows = [(m.name, f"{m.work:.3f}", f"{m.seconds:.3f}", f"{m.plays:,}", f"{m.bounds:,}") for m in stats.methods]
    summary = f"Work in all: {stats.work:.3f}. The loop checked {counted(stats.candidates, 'candidate')}."
    return f"{table([('method', 'work', 'seconds', 'plays', 'bounds'), *rows], right=[1, 2, 3, 4])}\n{summary}"
