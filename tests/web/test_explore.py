"""Explore, in Chromium: the form, the filters and the answers."""

import re

import pytest
from web.casts import ANN, BOB, NEW_WAY, OLD_WAY, SCRIPT
from web.driving import box, click, expect, expect_chain, held, settle, visit

pytestmark = pytest.mark.slow


def headline(page):
    return page.locator("#result h2").first


def test_exploring_by_keyboard_alone(page):
    visit(page)
    box(page, "From").press_sequentially("emm")
    expect(page.get_by_role("option")).to_have_text(
        [re.compile(r"\(I\)2 films, 1990–2010"), re.compile(r"\(II\)2 films, 1949–1950")]
    )
    page.keyboard.press("ArrowUp")
    expect(page.get_by_role("option", selected=True)).to_contain_text("Emma (II)")
    page.keyboard.press("Enter")
    expect(box(page, "To")).to_be_focused()
    page.keyboard.type("bob oneil")
    expect(page.get_by_role("option")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(page.get_by_role("option")).to_have_count(0)
    page.keyboard.press("Enter")
    expect_chain(page, "Emma (II)", "Older", BOB)
    expect(page.locator("#status")).to_contain_text(
        f"Taking “bob oneil” as {BOB}. 1 link apart. Emma (II) was in"
    )
    expect(box(page, "To")).to_have_value(BOB)


def test_another_path_avoiding_swapping_and_the_back_button(page):
    visit(page, source=ANN, target=BOB)
    expect_chain(page, *NEW_WAY)
    expect(page.locator("#result .facts").first).to_have_text(
        re.compile(r"2 shortest paths · found in [\d.]+ [µm]s")
    )
    page.get_by_role("button", name="Another path").click()
    expect_chain(page, *OLD_WAY)
    expect(page.get_by_role("button", name="Another path")).to_be_focused()
    page.reload()
    click(page, "Emma (II)", "#result .chain")
    click(page, "Avoid", "dialog")
    expect_chain(page, *NEW_WAY)
    click(page, SCRIPT, "#result .chain")
    click(page, "Avoid", "dialog")
    expect(page.get_by_role("heading", name="No path")).to_be_visible()
    page.get_by_role("button", name="Stop avoiding Emma (II)").click()
    expect_chain(page, *OLD_WAY)
    page.get_by_role("button", name="Swap").click()
    expect_chain(page, *OLD_WAY[::-1])
    for _ in range(3):
        page.go_back()
    expect_chain(page, *NEW_WAY)


@pytest.mark.parametrize("width", [360, 1280])
def test_a_vast_number_of_paths_is_exact_and_fits_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    visit(page, source="Rung 0", target="Rung 12")
    page.get_by_role("button", name="Show it anyway").click()
    expect(page.get_by_role("heading", name=f"All {31**12:,} paths")).to_be_visible()
    assert page.locator(".picture .cell").count() <= 13 + 12 * 5
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_film_given_for_an_actor_offers_its_cast(page):
    visit(page, source="late", target=ANN)
    expect(page.locator(".notice")).to_contain_text("Late (2010) is a film, not an actor")
    click(page, "Late (2010)")
    expect(page.locator("dialog[open]")).to_contain_text("Kevin Bacon")


def test_a_decade_is_a_range_of_years(page):
    visit(page, source=ANN, target=BOB, years="1940s-1950s")
    expect_chain(page, *OLD_WAY)
    visit(page, source=ANN, target=BOB)
    page.get_by_label("First year").fill("1990s")
    page.keyboard.press("Tab")
    expect(page.locator("#result h2").first).to_have_text("No path in films of 1990s")


def test_the_center_view_a_random_pair_and_the_footer(page):
    visit(page, source=ANN, target="Hermit")
    expect(page.locator(".notice")).to_contain_text("at all. Both are cut off")
    page.get_by_role("button", name="How central?").click()
    expect(page.locator("#result h2").first).to_have_text(
        f"{ANN} is cut off from the main group of actors"
    )
    expect(page.locator("tbody tr")).to_have_text(["0120%", "1240%", "2240%"])
    expect(page.locator(".ranking a").first).to_contain_text("Rung 6")
    expect(page.locator("#separation")).to_contain_text("Among the 13 actors of the largest")
    click(page, "at 2 links")
    expect(page.locator("dialog li")).to_have_text([BOB, "Kevin Bacon"])
    click(page, "Close")
    expect(page.locator("footer")).to_contain_text("Database: <i>db. 19 actors")
    page.get_by_role("button", name="Random pair").click()
    expect(page.locator("#result .chain")).to_be_visible()


def test_an_unknown_name_offers_suggestions(page):
    visit(page, source="<u>Zebedee</u> Hermit", target="Hermit")
    expect(page.locator(".notice")).to_contain_text('No actor named "<u>Zebedee</u> Hermit"')
    page.get_by_role("button", name="Hermit").click()
    expect(page.get_by_role("heading", name="Good one")).to_be_visible()


def test_a_guess_is_shown_with_its_rivals_a_click_away(page):
    visit(page, source=ANN, target=BOB, avoid="emma i")
    expect(page.locator(".taken")).to_contain_text("Taking “emma i” as Emma (I).")
    expect_chain(page, *OLD_WAY)
    page.locator(".taken").get_by_role("button", name="Emma (II)").click()
    expect_chain(page, *NEW_WAY)
    expect(page.locator(".taken")).to_have_count(0)


def test_a_guesss_note_stays_as_long_as_the_guess(page):
    notes = [re.compile(r"Taking “emma i” as Emma \(I\)"), re.compile("Taking “bob oneil”")]
    visit(page, source="emma i", target="bob oneil")
    page.reload()
    expect(page.locator(".taken")).to_have_text(notes)
    click(page, "Emma (II)", ".taken")
    expect(page.locator(".taken")).to_have_text(notes[1:])
    click(page, "How central?")
    expect(page.locator(".histogram")).to_be_visible()
    expect(page.locator(".taken")).to_have_count(0)
    page.go_back()
    page.go_back()
    expect(page.locator(".taken")).to_have_text(notes)


def test_one_name_gives_a_bacon_number(page):
    visit(page)
    expect(box(page, "To")).to_have_attribute("placeholder", "Kevin Bacon")
    box(page, "From").fill(ANN)
    click(page, "Connect")
    expect(headline(page)).to_have_text(f"{ANN} has a Bacon number of 2")
    expect_chain(page, *NEW_WAY[:4], "Kevin Bacon")
    expect(box(page, "To")).to_have_value("")
    click(page, "Swap")
    expect_chain(page, "Kevin Bacon", *NEW_WAY[3::-1])
    expect(headline(page)).to_have_text("2 links apart")
    visit(page, source="Kevin Bacon")
    expect(page.locator("#result")).to_contain_text("Kevin Bacon has a Bacon number of 0")


@pytest.mark.parametrize(
    ("button", "answer"), [("How central?", f"{BOB} is "), ("Connect", f"{BOB} has a Bacon number")]
)
def test_the_one_name_may_be_in_to(page, button, answer):
    visit(page)
    box(page, "To").fill(BOB)
    click(page, button)
    expect(headline(page)).to_contain_text(answer)


@pytest.mark.parametrize("typing_in", ["From", "To"])
def test_a_slow_answer_leaves_alone_what_is_being_typed(page, typing_in):
    visit(page)
    with held(page, "**/api/path?*"):
        box(page, "From").fill("bob oneil")
        page.keyboard.press("Enter")
        box(page, typing_in).fill("Herm")
    expect_chain(page, BOB, "Late", "Kevin Bacon")
    expect(box(page, typing_in)).to_have_value("Herm")


@pytest.mark.parametrize("key", ["Enter", "Tab", "Shift+Tab"])
def test_years_apply_on_leaving_the_box_and_show_as_a_filter(page, key):
    visit(page, source=ANN, target=BOB)
    page.get_by_label("Last year").fill("1960")
    page.keyboard.press(key)
    expect_chain(page, *OLD_WAY)
    expect(headline(page)).to_have_text("2 links apart in films up to 1960")
    assert "years=-1960" in page.url
    click(page, "up to 1960", "#chips")
    expect_chain(page, *NEW_WAY)
    expect(page.get_by_label("Last year")).to_have_value("")


def test_another_path_keeps_the_years_that_were_just_typed(page):
    visit(page, source=ANN, target=BOB)
    page.get_by_label("First year").fill("1980")
    click(page, "Another path")
    expect(headline(page)).to_contain_text("in films from 1980")
    expect(page.get_by_label("First year")).to_have_value("1980")
    expect_chain(page, *NEW_WAY)


def test_years_that_make_no_sense_never_stand_beside_a_chain(page):
    visit(page, source=ANN, target=BOB)
    page.get_by_label("First year").fill("19")
    page.keyboard.press("Tab")
    expect(page.locator(".notice")).to_contain_text("Expected years such as")
    expect(page.get_by_label("First year")).to_have_value("19")


def test_applying_years_keeps_a_name_that_was_typed_before_them(page):
    visit(page, source=ANN, target=BOB)
    box(page, "To").fill("Kevin Bacon")
    page.get_by_label("First year").fill("1980")
    click(page, "Connect")
    expect_chain(page, *NEW_WAY[:4], "Kevin Bacon")
    expect(headline(page)).to_have_text("2 links apart in films from 1980")


@pytest.mark.parametrize(
    ("filters", "words"),
    [
        ({"years": "1949-1950"}, "in films of 1949–1950"),
        ({"via": "Emma (II)"}, "by way of Emma (II)"),
        ({"avoid": ["Emma (I)", "Hermit"]}, "avoiding Emma (I) and Hermit"),
        ({"avoid": ["Rung 1", "Rung 2", "Rung 3"]}, "avoiding 3 actors"),
        (
            {"via_film": "Older (1949)", "avoid_film": "Late (2010)"},
            "by way of Older (1949), avoiding Late (2010)",
        ),
    ],
)
def test_the_headline_names_the_filters(page, filters, words):
    visit(page, source=ANN, target=BOB, **filters)
    expect(headline(page)).to_have_text(f"2 links apart {words}")
    expect(page.locator("#status")).to_contain_text(words)


def test_an_answer_without_a_chain_names_the_filters_too(page):
    visit(page, source=ANN, target=BOB, years="2000")
    expect(headline(page)).to_have_text("No path in films of 2000")
    visit(page, source="Rung 0", target="Rung 12", avoid="Hermit")
    expect(headline(page)).to_have_text("Too far apart avoiding Hermit")


def test_a_search_that_got_no_answer_can_be_tried_again(page):
    page.route("**/api/path?*", lambda route: route.abort(), times=1)
    visit(page, source=ANN, target=BOB)
    click(page, "Try again")
    expect_chain(page, *NEW_WAY)


def test_the_21st_avoid_gets_a_sentence(page):
    visit(
        page, source="Rung 0", target="Rung 1", avoid_film=[f"Step 0 {i} (2000)" for i in range(20)]
    )
    click(page, "Step 0", "#result .chain")
    click(page, "Avoid", "dialog")
    expect(page.locator(".notice p")).to_have_text("A search can avoid at most 20 films.")
    click(page, "Stop avoiding Step 0 0")
    settle(page)
    expect(page.locator("#result .facts").first).to_contain_text("11 shortest paths")
