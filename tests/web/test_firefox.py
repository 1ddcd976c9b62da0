"""A search and a whole game in Firefox. Playwright drives only its own build, so this uses Selenium."""

import os
from urllib.parse import urlencode

import pytest
from servers import free_port
from support import tool
from web.casts import ANN, BOB, NEW_WAY, OLD_WAY

webdriver = pytest.importorskip("selenium.webdriver", reason="needs Selenium")
pytestmark = pytest.mark.slow

CSS, ENTER, TAB = "css selector", webdriver.Keys.ENTER, webdriver.Keys.TAB
# geckodriver itself turns off updates, telemetry and safe browsing. These are the rest.
NO_BACKGROUND_NETWORKING = {
    "app.normandy.enabled": False,
    "browser.region.network.url": "",
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


def dead_proxy():
    """Return the preferences that send whatever is not for loopback to a closed port of it."""
    port = free_port()
    return {
        "network.proxy.type": 1,
        "network.proxy.http": "127.0.0.1",
        "network.proxy.http_port": port,
        "network.proxy.ssl": "127.0.0.1",
        "network.proxy.ssl_port": port,
        "network.proxy.allow_bypass": False,
        "network.proxy.failover_direct": False,
    }


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    options = webdriver.FirefoxOptions()
    options.binary_location = tool("firefox", "firefox-esr")
    options.add_argument("--headless")
    for name, value in (NO_BACKGROUND_NETWORKING | dead_proxy()).items():
        options.set_preference(name, value)
    environment = os.environ | {
        # As root, Firefox refuses a home that another user owns, as in GitHub's containers.
        "HOME": str(tmp_path_factory.mktemp("home")),
        "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1",  # Or services.settings.server is ignored.
    }
    # Given both programs, Selenium downloads nothing.
    service = webdriver.FirefoxService(tool("geckodriver"), env=environment)
    with webdriver.Firefox(options, service) as driver:
        yield driver


def expect_texts(firefox, selector, *texts):
    """Wait until the visible elements that match have just these texts."""
    from selenium.common import TimeoutException
    from selenium.webdriver.support.wait import WebDriverWait

    script = """return [...document.querySelectorAll(arguments[0])]
        .filter(each => each.checkVisibility()).map(each => each.textContent)"""
    wait = WebDriverWait(firefox, timeout=30, poll_frequency=0.05)
    try:
        wait.until(lambda _: firefox.execute_script(script, selector) == list(texts))
    except TimeoutException:
        assert firefox.execute_script(script, selector) == list(texts)


def expect_chain(firefox, within, *names):
    expect_texts(firefox, f"{within} :is(bdi, cite)", *names)


def click(firefox, selector):
    firefox.find_element(CSS, selector).click()


def test_a_search(firefox, url):
    firefox.get(url)
    expect_texts(firefox, "#connect", "Connect")
    firefox.find_element(CSS, "#source").send_keys("ann")
    expect_texts(firefox, "[role=option] bdi", ANN)
    click(firefox, "[role=option]")
    firefox.switch_to.active_element.send_keys("bob oneil", ENTER)
    expect_chain(firefox, "#result .chain", *NEW_WAY)
    expect_texts(firefox, "#result h2", "2 links apart", "Both paths")
    click(firefox, "#another")
    expect_chain(firefox, "#result .chain", *OLD_WAY)
    firefox.refresh()
    expect_texts(firefox, ".taken", f"Taking “bob oneil” as {BOB}.")

    click(firefox, "#result .film button")
    expect_texts(firefox, "#sheet li", ANN, "Emma (II)")
    firefox.back()
    expect_texts(firefox, "#sheet li")
    expect_chain(firefox, "#result .chain", *OLD_WAY)
    firefox.find_element(CSS, "#first").send_keys("1980", TAB)
    expect_texts(firefox, "#result h2", "2 links apart in films from 1980")
    expect_chain(firefox, "#result .chain", *NEW_WAY)


def test_a_whole_game(firefox, url):
    puzzle = f"{url}?{urlencode({'play': 20261231, 'source': ANN, 'target': BOB})}"

    def play(move):
        firefox.find_element(CSS, "#move").send_keys(move, ENTER)

    firefox.get(puzzle)
    expect_texts(firefox, "#par", "2")
    webdriver.ActionChains(firefox).double_click(firefox.find_element(CSS, "#hint")).perform()
    play("Old & <b>")
    expect_chain(firefox, "#so-far", *OLD_WAY[:2])
    expect_texts(firefox, "#tally", "0 links so far · 1 hint")
    click(firefox, "#give-up")
    click(firefox, "#keep-playing")
    play("Emma (II)")
    expect_chain(firefox, "#so-far", *OLD_WAY[:3])

    firefox.get(puzzle)  # This address has no moves, so they must come from the save.
    expect_chain(firefox, "#so-far", *OLD_WAY[:3])
    play("Older")
    expect_texts(firefox, "#goal button", "Finish here")
    click(firefox, "#goal button")
    expect_texts(firefox, "#verdict", "Par! There is no shorter chain in this database.")
    score = firefox.find_element(CSS, "#score").text.splitlines()[0]
    assert score == f"Six Degrees 2026-12-31, {ANN} to {BOB}: 2 links, par 2, 1 hint ●●"
