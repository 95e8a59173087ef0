"""A headless Chromium, and a way to open reports in it."""

import shutil

import pytest

from tngasp.queries.report import report
from tngasp.views.report.page import report_html

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = "gpu quic background-networking component-update sync"


@pytest.fixture(scope="module")
def tab():
    """One tab for all the tests, since each new one starts a process."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not CHROMIUM:
        pytest.skip("needs chromium on PATH")
    flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET.split())]
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield launched.new_page(viewport={"width": 1280, "height": 900}, reduced_motion="reduce", offline=True)
        launched.close()


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a game's report. The test fails if the page logs anything, or asks for anything but itself."""
    path, complaints = tmp_path / "report.html", []
    listeners = dict.fromkeys(("console", "pageerror", "dialog"), lambda complaint: complaints.append(str(complaint)))
    listeners["request"] = lambda request: request.url == path.as_uri() or complaints.append(request.url)
    for event, listener in listeners.items():
        tab.on(event, listener)

    def opened(game, result=None):
        path.write_text(report_html(game, result or report(game)), encoding="utf-8")
        tab.goto(path.as_uri())
        return tab

    yield opened
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not complaints
