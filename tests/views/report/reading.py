"""Reading and working a page in a browser."""


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def pick(page, words):
    page.select_option("#deviation", label=next(text for text in texts(page, "#deviation option") if words in text))
