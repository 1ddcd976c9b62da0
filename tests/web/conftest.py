"""A server and a browser for the tests of the page."""

import oracle
import pytest
from servers import imdb_serve
from support import tool
from web.casts import CREDITS


@pytest.fixture(scope="module")
def credits():
    return CREDITS


@pytest.fixture(scope="module")
def url(tmp_path_factory, credits):
    folder = oracle.write(tmp_path_factory.mktemp("page") / "<i>db", credits)
    with imdb_serve("--data", folder) as url:
        yield url


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    program = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as driver:
        # Playwright turns off background traffic. This also stops any outside name from resolving.
        closed = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        yield driver.chromium.launch(executable_path=program, args=closed)


def _watched_page(browser, url, **device):
    """Any alert, script error, breach of the policy or outside request, in any tab, fails the test."""
    context, problems = browser.new_context(base_url=url, **device), []

    def on_console(message):
        # Chromium logs each request that is refused, or that a test has cut off.
        if not ("Failed to load resource" in message.text and "/api/" in message.location["url"]):
            problems.append(message.text)

    context.on("console", on_console)
    context.on("dialog", problems.append)
    context.on("weberror", lambda event: problems.append(event.error))
    context.on("request", lambda sent: sent.url.startswith(url) or problems.append(sent.url))
    page = context.new_page()
    yield page
    assert page.locator("main :is(img, script, b), footer i").count() == 0
    context.close()
    assert problems == []


@pytest.fixture
def page(browser, url):
    yield from _watched_page(browser, url)


@pytest.fixture
def phone(browser, url):
    viewport = {"width": 360, "height": 640}
    yield from _watched_page(browser, url, viewport=viewport, is_mobile=True, has_touch=True)
