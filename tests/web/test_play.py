"""The game's board, in Chromium."""

import datetime
from urllib.parse import parse_qs, urlsplit

import pytest
from web.casts import ANN, BOB, CREDITS, NEW_WAY, SCRIPT
from web.driving import (
    box,
    click,
    double_click,
    expect,
    expect_board,
    expect_chain,
    give_up,
    held,
    middle_of,
    play,
    tab_to,
    visit,
)

pytestmark = pytest.mark.slow

OWN = {"play": "own", "source": ANN, "target": BOB}


@pytest.fixture(scope="module")
def credits():
    """Zed is two links from either Emma."""
    return [*CREDITS, (BOB, "Sequel", 2012), ("Zed", "Sequel", 2012)]


def test_a_game_by_mouse_with_a_refusal_undo_hints_and_a_reload(page):
    def choose(typed, option):
        page.locator("#move").fill(typed)
        page.get_by_role("option", name=option).click()

    visit(page)
    page.get_by_role("link", name="Play", exact=True).click()
    expect(page.locator("#caption")).to_have_text("Today’s puzzle")
    page.get_by_role("link", name="Own pair").click()
    box(page, "From").fill(ANN)
    click(page, "Start")
    expect(page.locator("#par")).to_have_text("2")
    choose("alo", "Alone (2000)")  # Completion offers films that the actor was not in.
    expect(page.locator("#message")).to_contain_text(f"doesn't list {ANN} in Alone (2000)")
    click(page, "Hint")
    expect(page.locator(".clue")).to_contain_text("Try a film of 1990: <···")
    click(page, "Tell me")
    expect(page.locator(".clue")).to_have_text(f"Try {SCRIPT} (1990).")
    click(page, "List them")
    expect(page.locator(".clue button")).to_have_text([f"{SCRIPT} (1990)", "Old & <b> (1950)"])
    click(page, "Old & <b> (1950)", ".clue")
    click(page, "Finish here")
    expect(page.locator("#message")).to_contain_text("doesn't list Kevin Bacon in Old & <b>")
    page.locator("#move").fill("emma")
    click(page, "Add")
    expect(page.locator("#message")).to_have_text("Taking “emma” as Emma (II).")
    click(page, "Undo")
    expect_board(page, ANN, "Old & <b>")
    page.reload()
    expect_board(page, ANN, "Old & <b>")
    long_way = ANN, "Old & <b>", "Emma (II)", "Older", BOB, "Late", "Kevin Bacon"
    for done, step in enumerate(long_way[2:-1], 3):
        choose(step[:3], step)
        expect_board(page, *long_way[:done])
    click(page, "Finish here")
    expect(page.locator("#verdict")).to_have_text("Connected, 1 over par.")
    expect_chain(page, *long_way, ANN, SCRIPT, "Emma (I)", "Late", "Kevin Bacon")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy to share")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    score, link = page.evaluate("navigator.clipboard.readText()").split("\n")
    assert score == f"Six Degrees, {ANN} to Kevin Bacon: 3 links, par 2, 3 hints ◐●●"
    page.goto(link)
    expect_board(page, ANN)
    expect(page.locator("#tally")).to_have_text("0 links so far")


def test_a_puzzle_by_keyboard_alone(page, url):
    visit(page)
    expect(page.locator(".invitation")).to_be_visible()
    tab_to(page, "Play today’s puzzle")
    expect(page.locator("#move")).to_be_focused()
    ends = dict(zip(("source", "target"), page.locator("#ends bdi").all_inner_texts(), strict=True))
    for link in page.request.get(f"{url}api/path", params=ends).json()["links"]:
        page.keyboard.type(f"{link['title']}\n{link['costar']}\n")  # This outruns the answers.
    expect(page.locator("#verdict")).to_have_text(
        "Par! There is no shorter chain in this database."
    )
    expect(page.locator("#verdict")).to_be_focused()
    tab_to(page, "Play another")
    expect(page.locator("#move")).to_be_focused()
    tab_to(page, "Give up", "Shift+Tab")
    tab_to(page, "Give up")
    expect(page.locator("#verdict")).to_contain_text("It takes")
    page.reload()
    expect(page.locator("#score")).to_contain_text("gave up")


def test_todays_game_is_remembered_and_its_address_holds_the_names(page, url):
    visit(page, play="today")
    expect(page.locator("#move")).to_be_focused()
    source, target = page.locator("#ends bdi").all_inner_texts()
    path = page.request.get(f"{url}api/path", params={"source": source, "target": target}).json()
    title = path["links"][0]["title"]
    page.keyboard.type(f"{title.lower()}\n")
    expect_board(page, source, title)
    expect(page.locator("#message")).not_to_contain_text("Taking")
    page.get_by_role("link", name="Explore").click()
    page.go_back()
    expect_board(page, source, title)
    visit(page, play="today")
    expect_board(page, source, title)
    give_up(page)
    expect(page.locator("#score")).to_contain_text(f"Six Degrees {datetime.date.today()}, ")
    expect(page.locator(".ending")).to_contain_text("Only this computer can open that address")
    shared = parse_qs(urlsplit(page.locator("#score a").inner_text()).query)
    assert (shared["source"], shared["target"]) == ([source], [target])
    visit(page, play=20301231, level="medium", source=ANN, target=BOB)
    expect(page.locator("#ends bdi")).to_have_text([ANN, BOB])


def test_the_buttons_keep_still(phone):
    def places():
        return phone.locator(".tools button").evaluate_all(
            "all => all.map(each => [each.offsetLeft, each.offsetTop, each.offsetWidth])"
        )

    visit(phone, **OWN)
    at_first = places()
    phone.locator("#move").fill("old")
    expect(phone.get_by_role("option")).to_have_count(2)
    assert places() == at_first
    phone.get_by_role("option", name="Old & <b>").tap()
    expect_board(phone, ANN, "Old & <b>")
    assert places() == at_first
    click(phone, "Hint")
    click(phone, "Tell me")
    expect(phone.locator("#hint")).to_have_text("List them")
    assert places() == at_first


@pytest.mark.parametrize("option", range(6))
def test_a_double_tap_on_a_suggestion_makes_one_move_and_nothing_else(phone, option):
    visit(phone, play="own", source="Rung 0", target="Rung 2")
    phone.locator("#move").fill("Step 0")
    suggestion = phone.get_by_role("option").nth(option)
    suggestion.scroll_into_view_if_needed()
    title, spot = suggestion.inner_text().removesuffix(" (2000)"), middle_of(suggestion)
    phone.touchscreen.tap(*spot)
    phone.touchscreen.tap(*spot)
    play(phone, "Rung 1")
    expect_board(phone, "Rung 0", title, "Rung 1")
    expect(phone.locator("#tally")).to_have_text("1 link so far")


def test_giving_up_is_confirmed_and_a_double_click_leaves_the_safe_answer_chosen(page):
    visit(page, **OWN)
    double_click(page, page.locator("#give-up"), expect(page.locator("#confirm")).to_be_visible)
    expect(page.get_by_role("button", name="Keep playing")).to_be_focused()
    page.keyboard.press("Enter")
    play(page, SCRIPT)
    expect_board(page, ANN, SCRIPT)
    give_up(page)


def test_a_double_click_on_hint_spends_one(page):
    visit(page, **OWN)
    double_click(page, page.locator("#hint"), expect(page.locator(".clue")).to_be_visible)
    play(page, SCRIPT)  # Actions run in order, so a second hint would come before this move.
    expect_board(page, ANN, SCRIPT)
    expect(page.locator("#tally")).to_have_text("0 links so far · 1 hint")


def test_pressing_hint_again_before_it_has_come_spends_one(page):
    visit(page, **OWN)
    with held(page, "**/api/play?*"):
        page.locator("#hint").press("Enter")
        page.locator("#hint").press("Enter")
    play(page, SCRIPT)
    expect_board(page, ANN, SCRIPT)
    expect(page.locator("#tally")).to_have_text("0 links so far · 1 hint")


def test_a_double_click_on_undo_takes_back_two_steps(page):
    visit(page, **OWN, step=[f"{SCRIPT} (1990)", "Emma (I)"])
    page.locator("#undo").dblclick()
    expect_board(page, ANN)


@pytest.mark.parametrize(
    ("guess", "reason"), [("Alone", "doesn't list"), ("qqqqqq", "No film named")]
)
def test_a_wrong_guess_leaves_the_hint(page, guess, reason):
    visit(page, **OWN)
    click(page, "Hint")
    play(page, guess)
    expect(page.locator("#message")).to_contain_text(reason)
    expect(page.locator(".clue")).to_contain_text("Try a film of 1990")


def test_a_hint_comes_back_free_with_its_position(page):
    visit(page, **OWN)
    click(page, "Hint")
    play(page, "Old & <b>")
    expect_board(page, ANN, "Old & <b>")
    expect(page.locator(".clue")).to_be_hidden()
    click(page, "Hint")
    click(page, "Undo")
    expect(page.locator(".clue")).to_contain_text("Try a film of 1990")
    play(page, "Old & <b>")
    expect(page.locator(".clue")).to_contain_text("Try E···")
    expect(page.locator("#tally")).to_have_text("0 links so far · 2 hints")


def test_the_note_on_a_move_outlasts_a_reload(page):
    visit(page, **OWN)
    play(page, SCRIPT, "emma")
    expect_board(page, *NEW_WAY[:3])
    page.reload()
    expect(page.locator("#message")).to_have_text("Taking “emma” as Emma (I).")


def test_or_did_you_mean_starts_that_pairs_game_and_back_returns_to_this_one(page):
    visit(page, play="own", source="emma i", target="Zed")
    click(page, "Hint")
    play(page, "Late")
    expect_board(page, "Emma (I)", "Late")
    click(page, "Emma (II)", ".taken")
    expect_board(page, "Emma (II)")
    expect(page.locator("#tally")).to_have_text("0 links so far")
    expect(page.locator("#message")).to_contain_text("Name a film, then")
    page.go_back()
    expect_board(page, "Emma (I)", "Late")


def test_a_puzzle_is_shared_before_it_is_over_without_its_moves(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, **OWN)
    click(page, "Hint")
    play(page, SCRIPT)
    expect_board(page, ANN, SCRIPT)
    click(page, "Share")
    expect(page.locator("#message")).to_contain_text("Copied")
    expect(page.locator("#message")).to_contain_text("Only this computer can open that address")
    words, link = page.evaluate("navigator.clipboard.readText()").split("\n")
    assert words == f"Six Degrees, {ANN} to {BOB}: can you do it in 2 links?"
    assert parse_qs(urlsplit(link).query) == {key: [value] for key, value in OWN.items()}


def test_without_a_clipboard_what_is_shared_is_selected(page):
    page.add_init_script("delete Navigator.prototype.clipboard")  # As on any plain HTTP address.
    visit(page, **OWN)
    click(page, "Share")
    expect(page.locator("#message")).to_contain_text("Selected: copy it")
    assert page.evaluate("getSelection().toString()").endswith(page.url)
