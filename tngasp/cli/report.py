"""`tngasp report`."""

import os

import typer

from tngasp.cli.asking import Asking, query
from tngasp.cli.common import Gap, Output, Perfect, say
from tngasp.errors import InputError


def register(app: typer.Typer) -> None:
    query(app, "tngasp report instances/figure-2.toml -o report.html")(report)


def report(asking: Asking, output: Output = "report.html", gap: Gap = None, perfect: Perfect = False) -> None:
    """Write a page that shows the solved game, its loads, and punishments as they play out.

    It is one HTML file, and works offline. If a limit comes before a proof, the page shows what is known, and the
    status is 3.
    """
    from tngasp.files.text import label, require_distinct, write_file
    from tngasp.queries import concept_of
    from tngasp.queries import report as question
    from tngasp.views.report.page import report_html

    if output == "-" and asking.as_json:
        raise InputError("--json and -o - would both write to standard output. Give -o a file's name.")
    # These are found out now, and not after a long search.
    if output != "-" and os.path.isdir(output):
        raise InputError(f"{label(output)}: cannot write it: it is a folder. Give -o a file's name.")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise InputError(f"{label(output)}: cannot write it: its folder does not exist")
    for source in asking.inputs:
        require_distinct(source, output)
    asking.stop_at(gap)
    result = asking.ask(question.report, question.ReportResult(concept=concept_of(perfect)), perfect)
    if "game" not in vars(asking):
        say("No report was written: the game was still being read.")
    else:
        write_file(output, report_html(asking.game, result, asking.path, asking.rules or (), asking.model or ""))
        if output != "-":
            cut_short = " The work on deviations was cut short."
            say(f"Wrote {label(output)}." + cut_short * (result.status != "unknown" and not result.finished))
    asking.answer(result, None)
