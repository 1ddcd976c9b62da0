"""The page's layout in Chromium: on a phone, for a screen reader, and in light and dark."""

import pytest
from web.casts import ANN, BOB
from web.driving import box, click, expect, give_up, play, settle, visit

axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="needs axe-core")
pytestmark = pytest.mark.slow

LONG_CHAIN = {"source": "Rung 0", "target": "Rung 6"}
FIVE_LINKS = [step for i in range(5) for step in (f"Step {i} 0 (2000)", f"Rung {i + 1}")]


def each_view(page):
    """Bring up every view of the page in turn, and yield when it is ready."""

    def ready(selector):
        expect(page.locator(selector).first).to_be_visible()
        settle(page)
        return selector

    game = {"play": "own", "source": ANN, "step": "Old & <b> (1950)"}
    for query, selector in [
        ({}, ".tries"),
        ({"source": "Zebedee Hermit"}, ".notice"),
        ({"center": ANN}, ".ranking a"),
        ({"play": "own"}, "#form"),
        (game | {"give_up": "true"}, ".ending"),
        (game, "#game"),
    ]:
        visit(page, **query)
        yield ready(selector)
    for label in ("Hint", "Tell me", "List them"):
        click(page, label)
    yield ready(".clue button")
    click(page, "Share")
    yield ready("#message a")
    page.locator("#move").fill("rung")
    yield ready("[role=option]")
    click(page, "Give up")
    yield ready("#confirm")
    visit(page, source="emma i", target=BOB, years="1900-")
    yield ready(".taken button")
    visit(page, source="rung 0", target="Rung 2", avoid=ANN)
    yield ready(".picture")
    click(page, "Rung 1", "#result .chain")
    yield ready("dialog li")


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("width", [360, 1280])
def test_axe_finds_nothing_in_any_view(page, width, scheme):
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    for view in each_view(page):
        found = axe.Axe().run(page)
        assert found.violations_count == 0, f"{view}: {found.generate_report()}"
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_every_touch_target_is_44_pixels_each_way(phone):
    too_small = """all => all
        .filter(each => each.checkVisibility() && Math.min(each.offsetWidth, each.offsetHeight) < 44)
        .map(each => each.outerHTML)"""
    for view in each_view(phone):
        assert phone.locator("a, button, input, [role=option]").evaluate_all(too_small) == [], view


def test_on_a_phone_the_answer_is_in_sight_and_no_list_covers_a_button(page):
    page.set_viewport_size({"width": 360, "height": 640})
    visit(page, source=ANN, target="bob oneil")
    expect(page.locator("#result .chain li").nth(1)).to_be_in_viewport(ratio=1)
    box(page, "To").fill("Rung")
    expect(page.get_by_role("option")).to_have_count(6)
    listed = page.get_by_role("listbox").bounding_box()
    assert listed["y"] + listed["height"] <= page.locator("#connect").bounding_box()["y"]
    page.get_by_role("button", name="How central?").click(delay=50)  # It must not move meanwhile.
    expect(page.locator(".histogram")).to_be_visible()


def test_light_and_dark(page):
    visit(page)
    colors = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        colors.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(colors) == 2


def avoid_a_film_far_down(phone):
    visit(phone, **LONG_CHAIN)
    phone.locator(".picture .of-film.chosen").last.click()
    click(phone, "Avoid", "dialog")


def choose_the_last_centre(phone):
    visit(phone, center="Rung 0")
    phone.locator(".ranking a").nth(9).click()


def ask_for_another_long_path(phone):
    visit(phone, **LONG_CHAIN)
    click(phone, "Another path")


def search_under_many_filters(phone):
    visit(phone, **LONG_CHAIN, avoid_film=[f"Step 0 {i} (2000)" for i in range(20)])
    click(phone, "Swap")


def win_a_long_game(phone):
    visit(phone, play="own", **LONG_CHAIN)
    for i in range(6):
        play(phone, f"Step {i} 0", f"Rung {i + 1}")
    expect(phone.locator("#verdict")).to_be_visible()


def give_up_a_long_game(phone):
    visit(phone, play="own", step=FIVE_LINKS, **LONG_CHAIN)
    give_up(phone)


@pytest.mark.parametrize(
    "ask",
    [
        avoid_a_film_far_down,
        choose_the_last_centre,
        ask_for_another_long_path,
        search_under_many_filters,
        win_a_long_game,
        give_up_a_long_game,
    ],
)
def test_a_new_answer_is_brought_into_sight(phone, ask):
    ask(phone)
    settle(phone)
    expect(phone.locator("#result h2").first).to_be_in_viewport(ratio=1)


def test_the_year_being_typed_stays_in_sight(phone):
    phone.set_viewport_size({"width": 360, "height": 360})  # A keyboard has the rest.
    visit(phone, **LONG_CHAIN)
    phone.get_by_label("First year").fill("1980")
    phone.keyboard.press("Tab")
    expect(phone.locator("#result h2").first).to_contain_text("from 1980")
    expect(phone.get_by_label("Last year")).to_be_in_viewport(ratio=0.9)


def test_a_hint_is_brought_into_sight_below_a_long_chain(phone):
    visit(phone, play="own", step=FIVE_LINKS, **LONG_CHAIN)
    click(phone, "Hint")
    expect(phone.locator(".clue")).to_be_in_viewport(ratio=1)


def test_back_returns_to_the_place_on_a_long_page(phone):
    visit(phone, **LONG_CHAIN)
    film = phone.locator(".picture .of-film.chosen").last
    film.click()
    place = film.bounding_box()
    click(phone, "Rung 5", "#sheet")
    click(phone, "How central?", "#sheet")
    expect(phone.locator(".histogram")).to_be_visible()
    phone.go_back()
    settle(phone)
    assert film.bounding_box() == place
