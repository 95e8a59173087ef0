"""A headless browser, and a way to open reports in it. It is Chromium, unless a test asks for BOTH_BROWSERS."""

import shutil

import pytest

from tests.views.report.reading import DESKTOP
from tngasp.queries.report import report
from tngasp.views.report.page import report_html

PROGRAMS = {"chromium": ("chromium", "chromium-browser"), "firefox": ("firefox-esr", "firefox")}
QUIET = "gpu quic background-networking component-update sync"


@pytest.fixture(scope="module")
def browser(request):
    playwright, name = pytest.importorskip("playwright.sync_api"), getattr(request, "param", "chromium")
    if not (program := next(filter(None, map(shutil.which, PROGRAMS[name])), None)):
        pytest.skip(f"needs {name} on PATH")
    with playwright.sync_playwright() as driver:
        if name == "firefox":  # the channel drives an ordinary Firefox, and not Playwright's own build
            still = {"ui.prefersReducedMotion": 1}
            launched = driver.firefox.launch(executable_path=program, channel="moz-firefox", firefox_user_prefs=still)
        else:
            flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET.split())]
            launched = driver.chromium.launch(executable_path=program, args=flags)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for all the tests, since each new one starts a process."""
    return browser.new_page(viewport=DESKTOP, reduced_motion="reduce", offline=True, has_touch=True)


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a game's report. The test fails if the page logs anything, or asks for anything but itself."""
    path, complaints = tmp_path / "report.html", []
    listeners = dict.fromkeys(("console", "pageerror", "dialog"), lambda complaint: complaints.append(str(complaint)))
    listeners["request"] = lambda request: (
        request.url.startswith((path.as_uri(), "data:")) or complaints.append(request.url)
    )
    for event, listener in listeners.items():
        tab.on(event, listener)

    def opened(game, result=None, window=DESKTOP, **names):
        path.write_text(report_html(game, result or report(game), **names), encoding="utf-8")
        tab.set_viewport_size(window)
        tab.goto(path.as_uri())
        return tab

    yield opened
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not complaints
