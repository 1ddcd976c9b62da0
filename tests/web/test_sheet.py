"""The sheet that lists films and casts, and how Back returns through it."""

import pytest
from web.casts import ANN, BOB, CREDITS, NEW_WAY, SCRIPT
from web.driving import click, double_click, expect, expect_chain, visit

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def credits():
    return CREDITS + [(f"Extra {i:03}", "Crowd", 2000) for i in range(250)]


def test_films_and_casts_open_and_a_path_goes_through_them(page):
    visit(page, source=ANN, target="Kevin Bacon")
    click(page, ANN, "#result .chain")
    expect(page.locator("dialog li")).to_have_text([f"{SCRIPT} 1990", "Old & <b> 1950"])
    expect(page.locator("dialog").get_by_role("button", name="Avoid")).to_have_count(0)
    click(page, SCRIPT, "dialog")
    click(page, "Back")
    click(page, "Old & <b>", "dialog")
    expect(page.locator("dialog li")).to_have_text([ANN, "Emma (II)"])
    click(page, "Go through")
    expect_chain(page, ANN, "Old & <b>", "Emma (II)", "Older", BOB, "Late", "Kevin Bacon")
    click(page, "Stop going through Old & <b> (1950)")
    expect_chain(page, ANN, SCRIPT, "Emma (I)", "Late", "Kevin Bacon")


def test_the_other_films_open(page):
    visit(page, source="Rung 0", target="Rung 1")
    click(page, "27 other films")
    expect(page.locator("dialog li")).to_have_count(31)
    click(page, "Step 0 9", "dialog")
    click(page, "Go through")
    expect_chain(page, "Rung 0", "Step 0 9", "Rung 1")


def test_kevin_bacon_cannot_be_avoided_on_the_way_to_him(page):
    visit(page, source=ANN)
    click(page, "Kevin Bacon", "#result .chain")
    expect(page.locator("#sheet .offers button")).to_have_text(["Start from here", "How central?"])


def test_back_leaves_the_sheet_a_page_at_a_time_and_keeps_the_search(page):
    visit(page)
    visit(page, source=ANN, target=BOB)
    click(page, "Emma (I)", "#result .chain")
    click(page, "Late", "dialog")
    page.reload()
    expect(page.locator("#sheet-heading")).to_have_text("Late 2010")
    page.go_back()
    expect(page.locator("#sheet-heading")).to_have_text("Emma (I)")
    page.go_back()
    expect(page.locator("#sheet")).to_be_hidden()
    expect_chain(page, *NEW_WAY)


@pytest.mark.parametrize(
    "close",
    [
        lambda page: click(page, "Close"),
        lambda page: page.keyboard.press("Escape"),
        lambda page: page.mouse.click(5, 5),
    ],
    ids=["button", "escape", "backdrop"],
)
def test_a_closed_sheet_leaves_nothing_for_back_to_go_through(page, close):
    visit(page)
    visit(page, source=ANN, target=BOB)
    click(page, "Emma (I)", "#result .chain")
    click(page, "Late", "dialog")
    with page.expect_navigation():
        close(page)
    expect(page.locator("#result .chain").get_by_role("button", name="Emma (I)")).to_be_focused()
    page.go_back()
    expect(page.locator(".invitation")).to_be_visible()


def test_a_double_click_opens_the_sheet_and_does_not_close_it_again(page):
    visit(page, source=ANN, target=BOB)
    emma = page.locator("#result .chain").get_by_role("button", name="Emma (I)")
    double_click(page, emma, expect(page.locator("#sheet")).to_be_visible)
    assert page.locator("#sheet").is_visible()


def by_the_arrow(page):
    click(page, "Back")


def from_another_answer(page):
    click(page, "Start from here")
    expect(page.locator(".notice")).to_be_visible()
    page.go_back()
    expect(page.locator("#sheet li")).to_have_text(["Crowd 2000"])
    page.go_back()


@pytest.mark.parametrize("come_back", [by_the_arrow, from_another_answer])
def test_a_long_list_is_found_as_it_was_left(page, come_back):
    visit(page, center="Extra 000")
    click(page, "at 1 link")
    click(page, "Show more")
    entry = page.locator("#sheet li button").nth(150)
    entry.scroll_into_view_if_needed()
    place = entry.bounding_box()
    entry.click()
    expect(page.locator("#sheet li")).to_have_text(["Crowd 2000"])
    come_back(page)
    expect(entry).to_be_focused()
    assert entry.bounding_box() == place
