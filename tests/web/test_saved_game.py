"""Nothing that a player does, and no failure of the server, loses a game."""

import datetime
import json
import re

import pytest
from servers import wait_until
from support import STORED
from web.casts import ANN, BOB, NEW_WAY, SCRIPT
from web.driving import click, expect, expect_board, give_up, held, play, visit

pytestmark = pytest.mark.slow

EVENING = datetime.datetime(2026, 12, 31, 23, 59)
TODAY = {"play": 20261231, "level": "medium", "source": ANN, "target": BOB}
# This is the puzzle of tests/stored/saved-game-version-1.json.
STORED_PUZZLE = TODAY | {"source": "Kevin Bacon", "target": "Emma (II)"}
STORED_GAME = (STORED / "saved-game-version-1.json").read_text()


@pytest.fixture(autouse=True)
def _evening(page):
    page.clock.set_fixed_time(EVENING)


def begin(page):
    visit(page, **TODAY)
    play(page, SCRIPT)
    expect_board(page, ANN, SCRIPT)


def save_as_version_1(page, saved):
    visit(page)
    page.evaluate("saved => localStorage.setItem('six-degrees:today', saved)", saved)


@pytest.mark.parametrize("action", ["Add", "Undo", "Hint"])
def test_an_older_tab_does_not_overwrite_a_finished_game(page, action):
    begin(page)
    newer = page.context.new_page()
    visit(newer, **TODAY)
    play(newer, *NEW_WAY[2:])
    expect(newer.locator("#verdict")).to_contain_text("Par!")
    page.locator("#move").fill("Emma (I)")
    click(page, action)
    expect(page.locator("#verdict")).to_contain_text("Par!")
    expect(page.locator(".ending")).to_contain_text("another tab")
    visit(newer, **TODAY)
    expect(newer.locator("#score")).to_contain_text("2 links, par 2 ●●")


def test_a_slow_move_does_not_overwrite_what_another_tab_did_meanwhile(page):
    begin(page)
    with held(page, "**/api/play?*"):
        play(page, "Emma (I)")
        newer = page.context.new_page()
        visit(newer, **TODAY)
        play(newer, "Emma (I)", "Late")
        expect_board(newer, *NEW_WAY[:4])
    expect_board(page, *NEW_WAY[:4])
    expect(page.locator("#message")).to_contain_text("another tab")
    expect(page.locator("#move")).to_have_value("Emma (I)")


def test_another_puzzle_with_todays_date_is_saved_beside_it(page):
    begin(page)
    visit(page, **STORED_PUZZLE)
    play(page, "Late")
    expect_board(page, "Kevin Bacon", "Late")
    visit(page, **TODAY)
    expect_board(page, ANN, SCRIPT)
    visit(page, **STORED_PUZZLE)
    expect_board(page, "Kevin Bacon", "Late")


def test_an_address_that_spells_the_names_otherwise_finds_the_same_game(page):
    begin(page)
    visit(page, **TODAY | {"target": "bob oneil"})
    expect_board(page, ANN, SCRIPT)


def cut_off(route):
    route.abort()


def break_down(route):
    route.fulfill(status=500, json={"error": "the server could not answer", "suggestions": []})


@pytest.mark.parametrize("fail", [cut_off, break_down])
@pytest.mark.parametrize("failing", ["api/play", "api/play.*step="])
def test_a_request_that_fails_while_resuming_leaves_the_save(page, fail, failing):
    begin(page)
    page.route(re.compile(failing), fail, times=1)
    visit(page, **TODAY)
    expect(page.locator("#game")).to_be_hidden()
    click(page, "Try again")
    expect_board(page, ANN, SCRIPT)


@pytest.mark.parametrize("fail", [cut_off, break_down])
def test_a_move_that_fails_stays_typed(page, fail):
    begin(page)
    page.route("**/api/play?*", fail, times=1)
    play(page, "Emma (I)")
    expect(page.locator("#message")).to_contain_text("The server")
    expect(page.locator("#move")).to_have_value("Emma (I)")
    page.keyboard.press("Enter")
    expect_board(page, *NEW_WAY[:3])


def test_a_move_is_saved_though_the_player_left_before_its_answer(page):
    begin(page)
    before = page.evaluate("JSON.stringify(localStorage)")
    with held(page, "**/api/play?*"):
        play(page, "Emma (I)")
        page.get_by_role("link", name="Explore").click()
        expect(page.locator(".invitation")).to_be_visible()
    wait_until(lambda: page.evaluate("JSON.stringify(localStorage)") != before)
    assert "step" not in page.url
    page.go_back()
    expect_board(page, *NEW_WAY[:3])


def test_moves_are_still_saved_after_midnight(page):
    begin(page)
    page.clock.set_fixed_time(EVENING + datetime.timedelta(minutes=2))
    play(page, "Emma (I)")
    expect_board(page, *NEW_WAY[:3])
    visit(page, play="today")
    give_up(page)
    visit(page, **TODAY)
    expect_board(page, *NEW_WAY[:3])


def test_a_game_can_be_played_with_storage_turned_off(page):
    page.add_init_script(
        "Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } })"
    )
    begin(page)
    page.reload()
    expect_board(page, ANN, SCRIPT)
    play(page, *NEW_WAY[2:])
    expect(page.locator("#verdict")).to_contain_text("Par!")


def test_a_reload_keeps_the_moves_that_full_storage_could_not_take(page):
    begin(page)
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    play(page, "Emma (I)")
    expect_board(page, *NEW_WAY[:3])
    page.reload()
    expect_board(page, *NEW_WAY[:3])


def test_a_move_that_is_never_answered_does_not_hold_up_the_reopened_game(page):
    begin(page)
    with held(page, "**/api/play?*move=stalled*"):
        play(page, "stalled")
        page.get_by_role("link", name="Explore").click()
        expect(page.locator(".invitation")).to_be_visible()
        page.go_back()
        play(page, "Emma (I)")
        expect_board(page, *NEW_WAY[:3])


def test_a_game_that_version_2_saved_is_resumed(page):
    storage = json.loads((STORED / "saved-game-version-2.json").read_text())
    visit(page)
    page.evaluate("storage => Object.assign(localStorage, storage)", storage)
    visit(page, **STORED_PUZZLE)
    expect_board(page, "Kevin Bacon", "Late", "Emma (I)")
    expect(page.locator(".clue")).to_contain_text("Try a film of 1990")
    expect(page.locator("#tally")).to_have_text("1 link so far · 2 hints")


def test_an_address_of_version_1_keeps_its_hints(page):
    visit(page, play="own", source=ANN, target=BOB, hints=3, hint="name")
    page.reload()
    expect(page.locator(".clue")).to_have_text(f"Try {SCRIPT} (1990).")
    expect(page.locator("#tally")).to_have_text("0 links so far · 3 hints")


def test_a_game_that_version_1_saved_is_resumed_and_goes_on(page):
    save_as_version_1(page, STORED_GAME)
    visit(page, **TODAY)
    expect_board(page, ANN)
    visit(page, **STORED_PUZZLE)
    expect_board(page, "Kevin Bacon", "Late", "Emma (I)")
    click(page, "Undo")
    expect_board(page, "Kevin Bacon", "Late")
    visit(page, **STORED_PUZZLE)
    expect_board(page, "Kevin Bacon", "Late")


def test_version_1_keeps_its_hints_and_its_ending(page):
    save_as_version_1(page, STORED_GAME.replace('"step=', '"hints=3&hint=name&step='))
    visit(page, **STORED_PUZZLE)
    expect(page.locator(".clue")).to_have_text(f"Try {SCRIPT} (1990).")
    expect(page.locator("#tally")).to_have_text("1 link so far · 3 hints")
    save_as_version_1(page, STORED_GAME.replace('"step=', '"hints=1&give_up=true&step='))
    visit(page, **STORED_PUZZLE)
    expect(page.locator("#score")).to_contain_text("gave up, par 2, 1 hint")


def test_moves_that_this_database_does_not_allow_are_reported_and_left_in_storage(page):
    saved = STORED_GAME.replace("Late+%282010", "Alone+%282000")
    save_as_version_1(page, saved)
    visit(page, **STORED_PUZZLE)
    expect_board(page, "Kevin Bacon")
    expect(page.locator("#message")).to_contain_text("does not allow your earlier moves")
    assert page.evaluate("Object.values(localStorage)") == [saved]
    play(page, "Late")
    expect_board(page, "Kevin Bacon", "Late")
