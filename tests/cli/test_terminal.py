"""The programs on a real pseudo-terminal."""

import oracle
import pytest
from pseudo_terminal import answer, terminal
from support import CONFORMANCE

FIRST, SECOND = "Actor or actress [or <enter> to quit]:", "Another actor or actress [or"


@pytest.fixture(autouse=True)
def _own_history(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


def test_the_starter_announces_itself_and_names_complete():
    with terminal("six-degrees") as child:
        child.expect_exact("small starter database. For a large one: imdb download wikipedia")
        child.expect_exact(FIRST)
        child.send("kevin ba")
        child.expect_exact("Kevin Bacon")
        child.send("\t\r")
        answer(child, SECOND, "Meryl Streep")
        child.expect_exact('Kevin Bacon was in "The River Wild" (1994) with Meryl Streep.')


def test_a_guessed_name_is_reported_and_kept_in_the_history():
    with terminal("imdb-test", CONFORMANCE / "edges") as child:
        answer(child, "to quit):", "zoe angstrom")
        child.expect_exact('Taking "zoe angstrom" as Zoë Ångström')
        child.expect_exact("Été à Köln (1987)")
        answer(child, "continue]", "quit")
        assert child.wait() == 0
    with terminal("six-degrees", CONFORMANCE / "edges") as child:
        child.expect_exact(FIRST)
        child.send("\x1b[A")
        child.expect_exact("zoe angstrom")


def test_an_ambiguous_name_offers_a_numbered_choice_and_help_and_quit_work(tmp_path):
    oracle.write(
        tmp_path, [(name, "Golden Pond", 1981) for name in ("Henry Fonda", "Jane Fonda", "Help")]
    )
    with terminal("six-degrees", tmp_path, NO_COLOR="1") as child:
        answer(child, FIRST, "fonda")
        child.expect(r"1\. Henry Fonda.*2\. Jane Fonda")
        answer(child, FIRST, "help")
        child.expect_exact("small typos are forgiven")
        answer(child, FIRST, "2")
        answer(child, SECOND, "Help")
        child.expect_exact('Jane Fonda was in "Golden Pond" (1981) with Help.')
        answer(child, FIRST, "1")
        child.expect_exact('''We couldn't find "1"''')
        answer(child, FIRST, " Quit")
        child.expect_exact("Thanks for playing!")
        assert child.wait() == 0


@pytest.mark.parametrize(("key", "status"), [("c", 130), ("d", 0)])
@pytest.mark.parametrize("program", ["six-degrees", "imdb-test"])
@pytest.mark.slow
def test_control_keys_end_it_quietly(program, key, status):
    with terminal(program, CONFORMANCE / "three") as child:
        answer(child, "to quit", "Cher")
        child.expect("Another|continue")
        child.sendcontrol(key)
        assert "Traceback" not in child.read()
        assert child.wait() == status


@pytest.mark.slow
def test_control_characters_in_names_are_escaped(tmp_path):
    oracle.write(tmp_path, [(name, "X\x1b]0;title\x07", 2000) for name in ("Ann", "Bob")])
    with terminal("six-degrees", tmp_path) as child:
        answer(child, FIRST, "Ann")
        answer(child, SECOND, "Bob")
        child.expect_exact(r'Ann was in "X\x1b]0;title\x07" (2000) with Bob.')
    with terminal("imdb", "export", tmp_path) as child:
        assert "\x1b" not in child.read()


@pytest.mark.parametrize(("no_color", "colored"), [("", True), ("1", False)])
def test_color_respects_no_color(no_color, colored):
    with terminal("imdb", "path", "Kevin Bacon", "Meryl Streep", NO_COLOR=no_color) as child:
        screen = child.read()
    assert "The River Wild" in screen
    assert ("\x1b[" in screen) == colored
