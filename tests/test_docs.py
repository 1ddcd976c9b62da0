"""The manual's examples, run as written: `console` blocks by a shell, `pycon` blocks by doctest."""

import doctest
import os
import re
import shutil
import subprocess

import pytest
from support import BIN, ROOT, tool

import imdb

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def _in_a_checkout(tmp_path, monkeypatch):
    for folder in ("data", "tests/conformance"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pages_with("console")
def test_commands(page):
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}", "COLUMNS": "64"}
    for command, shown in re.findall(
        r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console"))
    ):
        result = subprocess.run(
            [tool("bash"), "-c", command], env=environment, capture_output=True, text=True
        )
        assert (result.returncode, result.stdout.split()) == (0, shown.split()), command


@pages_with("pycon")
def test_python(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test).failed == 0


def test_the_readmes_game():
    (game,) = (block for block in blocks(PAGES[0], "text") if "Thanks for playing" in block)
    typed = re.findall(r"quit\]:(.*)\n", game)
    played = subprocess.check_output(
        [BIN / "six-degrees"], input="\n".join(map(str.strip, typed)), text=True
    )
    assert played.split() == re.sub(r"(quit\]:).*", r"\1", game).split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_in_the_manual():
    from imdb import build, graph, live, names

    manual = (ROOT / "docs" / "python.md").read_text()
    public = [name for module in (imdb, build, graph, live, names) for name in module.__all__]
    assert [name for name in public if not re.search(rf"`{name}\b", manual)] == []
