"""What a visitor does and sees, in Playwright's terms. Without Playwright, importing this skips."""

from contextlib import contextmanager
from urllib.parse import urlencode

import pytest

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect
expect.set_options(timeout=30_000)


def visit(page, **query):
    page.goto(f"?{urlencode(query, doseq=True)}")
    settle(page)


def settle(page):
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def expect_chain(page, *names, within="#result .chain"):
    expect(page.locator(within).locator(":is(bdi, cite)")).to_have_text(list(names))


def expect_board(page, *names):
    expect(page.locator("#game")).to_be_visible()
    expect_chain(page, *names, within="#so-far")


def box(page, name):
    return page.get_by_role("combobox", name=name)


def click(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name).first.click()


def play(page, *moves):
    for move in moves:
        page.locator("#move").fill(move)
        page.keyboard.press("Enter")


def give_up(page):
    click(page, "Give up")
    click(page, "Give up", "#confirm")
    expect(page.locator("#verdict")).to_contain_text("It takes")


def middle_of(locator):
    bounds = locator.bounding_box()
    return bounds["x"] + bounds["width"] / 2, bounds["y"] + bounds["height"] / 2


def double_click(page, locator, between):
    """Click twice on one spot, as one double click. `between` waits for the first to take effect."""
    page.mouse.move(*middle_of(locator))
    page.mouse.down()
    page.mouse.up()
    between()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)


def tab_to(page, name, key="Tab"):
    """Reach a control by the keyboard alone, and press it."""
    focused = "document.activeElement.matches('a, button') && document.activeElement.textContent"
    for _ in range(60):
        page.keyboard.press(key)
        if page.evaluate(focused) == name:
            return page.keyboard.press("Enter")
    raise AssertionError(f"the keyboard never came to {name}")


@contextmanager
def held(page, pattern):
    """Keep the requests that match from the server until the block ends."""
    waiting, is_held = [], True
    page.route(pattern, lambda route: waiting.append(route) if is_held else route.continue_())
    yield
    is_held = False
    for route in waiting:
        route.continue_()
