"""The page, in real Chromium, on a database whose names hold markup and quotes."""

import datetime
import re
from urllib.parse import parse_qs, urlencode, urlsplit

import oracle
import pytest
from servers import imdb_serve
from support import STORED, tool

playwright = pytest.importorskip("playwright.sync_api", reason="needs Playwright")
axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="needs axe-core")
expect = playwright.expect
pytestmark = pytest.mark.slow

ANN, BOB = "Ann <img src=x onerror=alert(1)>", 'Bob "B" O\'Neil &amp; Co'
SCRIPT = "</script><script>alert(2)</script>"
CREDITS = [
    (ANN, SCRIPT, 1990),
    ("Emma (I)", SCRIPT, 1990),
    ("Emma (I)", "Late", 2010),
    (BOB, "Late", 2010),
    ("Kevin Bacon", "Late", 2010),
]
CREDITS += [
    (ANN, "Old & <b>", 1950),
    ("Emma (II)", "Old & <b>", 1950),
    ("Emma (II)", "Older", 1949),
]
CREDITS += [(BOB, "Older", 1949), ("Hermit", "Alone", 2000)]
CREDITS += [
    (f"Rung {i + end}", f"Step {i} {j}", 2000)
    for i in range(12)
    for j in range(31)
    for end in (0, 1)
]


@pytest.fixture(scope="module")
def browser():
    program = tool("chromium", "chromium-browser", "google-chrome")
    with playwright.sync_playwright() as driver:
        # Playwright turns off background traffic. This also stops any outside name from resolving.
        closed = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        yield driver.chromium.launch(executable_path=program, args=closed)


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with imdb_serve(
        "--data", oracle.write(tmp_path_factory.mktemp("page") / "<i>db", CREDITS)
    ) as url:
        yield url


@pytest.fixture
def page(browser, url):
    """Any dialog, script error, breach of the policy or outside request fails the test."""
    page, problems = browser.new_page(base_url=url), []
    expect.set_options(timeout=30_000)
    page.on("dialog", problems.append)
    page.on("pageerror", problems.append)
    page.on(
        "console", lambda message: "status of 404" in message.text or problems.append(message.text)
    )
    page.on("request", lambda request: request.url.startswith(url) or problems.append(request.url))
    yield page
    assert page.locator("main :is(img, script, b), footer i").count() == 0
    page.close()
    assert problems == []


def visit(page, **query):
    page.goto(f"?{urlencode(query)}")


def expect_chain(page, *names, within="#result .chain"):
    expect(page.locator(within).locator(":is(bdi, cite)")).to_have_text(list(names))


def click(page, name, within="body"):
    page.locator(within).get_by_role("button", name=name).first.click()


def tab_to(page, name, key="Tab"):
    """Reach a control by the keyboard alone, and press it."""
    for _ in range(60):
        page.keyboard.press(key)
        if (
            page.evaluate(
                "document.activeElement.matches('a, button') && document.activeElement.textContent"
            )
            == name
        ):
            return page.keyboard.press("Enter")
    raise AssertionError(f"the keyboard never came to {name}")


def test_exploring_by_keyboard_alone(page):
    visit(page)
    page.get_by_role("combobox", name="From").press_sequentially("emm")
    expect(page.get_by_role("option")).to_have_text(
        [re.compile(r"\(I\)2 films, 1990–2010"), re.compile(r"\(II\)2 films, 1949–1950")]
    )
    page.keyboard.press("ArrowUp")
    expect(page.get_by_role("option", selected=True)).to_contain_text("Emma (II)")
    page.keyboard.press("Enter")
    expect(page.get_by_role("combobox", name="To")).to_be_focused()
    page.keyboard.type("bob oneil")
    expect(page.get_by_role("option")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(page.get_by_role("option")).to_have_count(0)
    page.keyboard.press("Enter")
    expect_chain(page, "Emma (II)", "Older", BOB)
    expect(page.locator("#status")).to_contain_text(
        f"Taking “bob oneil” as {BOB}. 1 link apart. Emma (II) was in"
    )
    expect(page.get_by_role("combobox", name="To")).to_have_value(BOB)


def test_another_path_avoiding_swapping_and_the_back_button(page):
    first, second = (
        (ANN, SCRIPT, "Emma (I)", "Late", BOB),
        (ANN, "Old & <b>", "Emma (II)", "Older", BOB),
    )
    visit(page, source=ANN, target=BOB)
    expect_chain(page, *first)
    expect(page.locator("#result .facts").first).to_have_text(
        re.compile(r"2 shortest paths · found in [\d.]+ [µm]s")
    )
    page.get_by_role("button", name="Another path").click()
    expect_chain(page, *second)
    expect(page.get_by_role("button", name="Another path")).to_be_focused()
    page.reload()
    click(page, "Emma (II)", "#result .chain")
    click(page, "Avoid", "dialog")
    expect_chain(page, *first)
    click(page, SCRIPT, "#result .chain")
    click(page, "Avoid", "dialog")
    expect(page.get_by_role("heading", name="No path")).to_be_visible()
    page.get_by_role("button", name="Stop avoiding Emma (II)").click()
    expect_chain(page, *second)
    page.get_by_role("button", name="Swap").click()
    expect_chain(page, *second[::-1])
    for _ in range(3):
        page.go_back()
    expect_chain(page, *first)


def test_a_year_range(page):
    visit(page, source=ANN, target=BOB)
    expect(page.locator("#result .chain")).to_be_visible()
    page.get_by_label("Last year").fill("1960")
    page.keyboard.press("Enter")
    expect_chain(page, ANN, "Old & <b>", "Emma (II)", "Older", BOB)
    assert "years=-1960" in page.url


@pytest.mark.parametrize("width", [360, 1280])
def test_a_vast_number_of_paths_is_exact_and_fits_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    visit(page, source="Rung 0", target="Rung 12")
    page.get_by_role("button", name="Show it anyway").click()
    expect(page.get_by_role("heading", name=f"All {31**12:,} paths")).to_be_visible()
    assert page.locator(".picture .cell").count() <= 13 + 12 * 5
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_center_view_a_random_pair_and_the_footer(page):
    visit(page, source=ANN, target="Hermit")
    expect(page.locator(".notice")).to_contain_text("are not connected at all")
    page.get_by_role("button", name="How central?").click()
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
    expect_chain(page, ANN, "Old & <b>", "Emma (II)", "Older", BOB)
    page.locator(".taken").get_by_role("button", name="Emma (II)").click()
    expect_chain(page, ANN, SCRIPT, "Emma (I)", "Late", BOB)
    expect(page.locator(".taken")).to_have_count(0)


def test_one_name_is_enough(page):
    visit(page)
    expect(page.get_by_role("combobox", name="To")).to_have_attribute("placeholder", "Kevin Bacon")
    page.get_by_role("combobox", name="From").fill(ANN)
    click(page, "Connect")
    expect_chain(page, ANN, SCRIPT, "Emma (I)", "Late", "Kevin Bacon")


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


def test_a_game_by_mouse_with_a_refusal_undo_hints_and_a_reload(page):
    def choose(typed, option):
        page.locator("#move").fill(typed)
        page.get_by_role("option", name=option).click()

    visit(page)
    page.get_by_role("link", name="Play", exact=True).click()
    expect(page.locator("#caption")).to_have_text("Today’s puzzle")
    page.get_by_role("link", name="Own pair").click()
    page.get_by_role("combobox", name="From").fill(ANN)
    click(page, "Start")
    expect(page.locator("#par")).to_have_text("2")
    choose("alo", "Alone (2000)")  # Completion offers films that the actor was not in.
    expect(page.locator("#message")).to_contain_text(f"doesn't list {ANN} in Alone (2000)")
    click(page, "Hint")
    expect(page.locator("#message")).to_contain_text("Try a film of 1990: <···")
    click(page, "Tell me")
    expect(page.locator("#message")).to_have_text(f"Try {SCRIPT} (1990).")
    click(page, "List them")
    expect(page.locator("#message button")).to_have_text([f"{SCRIPT} (1990)", "Old & <b> (1950)"])
    click(page, "Old & <b> (1950)", "#message")
    click(page, "Finish here")
    expect(page.locator("#message")).to_contain_text("doesn't list Kevin Bacon in Old & <b>")
    page.locator("#move").fill("emma")
    click(page, "Add")
    expect(page.locator("#message")).to_have_text("Taking “emma” as Emma (II).")
    click(page, "Undo")
    expect_chain(page, ANN, "Old & <b>", within="#so-far")
    page.reload()
    expect_chain(page, ANN, "Old & <b>", within="#so-far")
    long_way = ANN, "Old & <b>", "Emma (II)", "Older", BOB, "Late", "Kevin Bacon"
    for done, step in enumerate(long_way[2:-1], 3):
        choose(step[:3], step)
        expect_chain(page, *long_way[:done], within="#so-far")
    click(page, "Finish here")
    expect(page.locator("#verdict")).to_have_text("Connected, 1 over par.")
    expect_chain(page, *long_way, ANN, SCRIPT, "Emma (I)", "Late", "Kevin Bacon")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy to share")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    score, link = page.evaluate("navigator.clipboard.readText()").split("\n")
    assert score == f"Six Degrees, {ANN} to Kevin Bacon: 3 links, par 2, 3 hints ◐●●"
    page.goto(link)
    expect_chain(page, ANN, within="#so-far")
    expect(page.locator("#tally")).to_have_text("0 links so far")


def test_a_puzzle_by_keyboard_alone(page, url):
    visit(page)
    expect(page.locator(".invitation")).to_be_visible()
    tab_to(page, "Play today’s puzzle")
    expect(page.locator("#move")).to_be_focused()
    ends = dict(zip(("source", "target"), page.locator("#ends bdi").all_inner_texts(), strict=True))
    for link in page.request.get(f"{url}api/path", params=ends).json()["links"]:
        page.keyboard.type(f"{link['title']}\n{link['costar']}\n")  # This outruns the answers.
    expect(page.locator("#verdict")).to_have_text("Par! There is no shorter chain.")
    expect(page.locator("#verdict")).to_be_focused()
    tab_to(page, "Play another")
    expect(page.locator("#move")).to_be_focused()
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
    expect_chain(page, source, title, within="#so-far")
    expect(page.locator("#message")).not_to_contain_text("Taking")
    page.get_by_role("link", name="Explore").click()
    page.go_back()
    expect_chain(page, source, title, within="#so-far")
    visit(page, play="today")
    expect_chain(page, source, title, within="#so-far")
    click(page, "Give up")
    expect(page.locator("#score")).to_contain_text(f"Six Degrees {datetime.date.today()}, ")
    expect(page.locator(".ending")).to_contain_text("Only this computer can open that address")
    shared = parse_qs(urlsplit(page.locator("#score a").inner_text()).query)
    assert (shared["source"], shared["target"]) == ([source], [target])
    visit(page, play=20301231, level="medium", source=ANN, target=BOB)
    expect(page.locator("#ends bdi")).to_have_text([ANN, BOB])


def test_a_game_that_version_1_saved_is_resumed(page):
    saved = (STORED / "saved-game-version-1.json").read_text()
    page.clock.set_fixed_time(datetime.datetime(2026, 12, 31, 12))
    visit(page)
    page.evaluate("saved => localStorage.setItem('six-degrees:today', saved)", saved)
    visit(page, play=20261231, level="medium", source="Kevin Bacon", target="Emma (II)")
    expect_chain(page, "Kevin Bacon", "Late", "Emma (I)", within="#so-far")


def test_on_a_phone_the_answer_is_in_sight_and_no_list_covers_a_button(page):
    page.set_viewport_size({"width": 360, "height": 640})
    visit(page, source=ANN, target="bob oneil")
    expect(page.locator("#result .chain li").nth(1)).to_be_in_viewport(ratio=1)
    page.get_by_role("combobox", name="To").fill("Rung")
    expect(page.get_by_role("option")).to_have_count(6)
    listed = page.get_by_role("listbox").bounding_box()
    assert listed["y"] + listed["height"] <= page.locator("#connect").bounding_box()["y"]
    page.get_by_role("button", name="How central?").click(delay=50)  # It must not move meanwhile.
    expect(page.locator(".histogram")).to_be_visible()


@pytest.mark.parametrize(
    ("width", "scheme"), [(360, "light"), (360, "dark"), (1280, "light"), (1280, "dark")]
)
def test_axe_finds_nothing_in_any_view(page, width, scheme):
    def check(ready):
        expect(page.locator(ready).first).to_be_visible()
        expect(page.locator("#result")).to_have_attribute("aria-busy", "false")
        found = axe.Axe().run(page)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    game = {"play": "own", "source": ANN, "step": "Old & <b> (1950)"}
    for query, ready in [
        ({}, ".tries"),
        ({"source": "Zebedee Hermit"}, ".notice"),
        ({"center": ANN}, ".ranking a"),
        ({"play": "own"}, "#form"),
        (game | {"give_up": "true"}, ".ending"),
        (game | {"hint": "list"}, ".clue button"),
        (game | {"hint": "clue"}, ".clue"),
    ]:
        visit(page, **query)
        check(ready)
    page.locator("#move").fill("rung")
    check("[role=option]")
    visit(page, source="rung 0", target="Rung 2", avoid=ANN)
    check(".picture")
    click(page, "Rung 1", "#result .chain")
    check("dialog li")


def test_light_and_dark(page):
    visit(page)
    colors = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        colors.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(colors) == 2
