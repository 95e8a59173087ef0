"""Reading and working a page in a browser. Places are read from the screen, and not from the page's data."""

from itertools import combinations

import pytest

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
BOTH_BROWSERS = pytest.mark.parametrize("browser", ["chromium", "firefox"], indirect=True)
BOTH_WINDOWS = pytest.mark.parametrize("window", [DESKTOP, PHONE], ids=["desktop", "phone"])

# Firefox counts a text's white outline as part of it, and getBBox does not.
_LABELS = """(texts) => texts.map((text) => {
    const [{ x, y, width, height }, { a, d, e, f }] = [text.getBBox(), text.getScreenCTM()];
    const [left, top] = [a * x + e, d * y + f];
    const [right, bottom, size] = [left + a * width, top + d * height, d * parseFloat(getComputedStyle(text).fontSize)];
    const middle = { x: (left + right) / 2, y: (top + bottom) / 2 };
    return { text: text.textContent, of: text.dataset.of, left, top, right, bottom, size, ...middle };
})"""
_POINTS = """(paths, parts) => paths.map((path) => [path.textContent, parts.map((part) => {
    const point = path.getPointAtLength(part * path.getTotalLength());
    const { x, y } = point.matrixTransform(path.ownerSVGElement.getScreenCTM());
    return [x, y];
})])"""


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def rows(page, table):
    cells = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    return page.eval_on_selector_all(f"{table} :is(tbody, tfoot) tr", cells)


def pick(page, words):
    page.select_option("#deviation", label=next(text for text in texts(page, "#deviation option") if words in text))


def labels(page, selector):
    return [label for label in page.eval_on_selector_all(selector, _LABELS) if label["text"]]


def overlapping(found):
    def apart(a, b):
        return a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]

    return [(a["text"], b["text"]) for a, b in combinations(found, 2) if not apart(a, b)]


def points(page, selector, *parts):
    """Each path's title, with its points at some parts of its length."""
    return page.eval_on_selector_all(selector, _POINTS, list(parts))


def in_sight(page, selector):
    """Whether a reader sees the middle of an element, and no control lies over it."""
    seen = """(each) => {
        const { x, y, width, height } = each.getBoundingClientRect();
        const top = document.elementFromPoint(x + width / 2, y + height / 2);
        return width * height > 0 && Boolean(top) && !top.closest("#controls");
    }"""
    return page.eval_on_selector(selector, seen)
