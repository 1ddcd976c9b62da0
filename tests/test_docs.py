"""The manual's examples, run as written: `console` blocks by a shell, `pycon` blocks by doctest."""

import doctest
import inspect
import os
import pydoc
import re
import subprocess

import pytest
import surface
from support import BIN, ROOT, needs_sandbox, tool

import imdb

PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "CHANGELOG.md",
    *sorted(ROOT.glob("docs/*.md")),
]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def _outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pages_with("console")
@pytest.mark.slow
def test_commands(page):
    if "$ imdb mark" in page.read_text():
        needs_sandbox()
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
    if "scipy" in "".join(blocks(page, "pycon")):
        pytest.importorskip("scipy", reason="needs SciPy: `make test ALL=1` runs it")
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


def not_shown(words, pages=PAGES):
    """Those that the manual never has as code."""
    text = "\n".join(page.read_text() for page in pages)
    code = "\n".join(re.findall(r"(?s)```.*?```|`[^`]+`", text))
    return sorted({w for w in words if not re.search(rf"(?<![\w-]){re.escape(w)}(?![\w-])", code)})


@pytest.mark.parametrize("package", surface.PACKAGES)
def test_every_public_name_is_in_the_manual(package):
    if "spark" in package:
        pytest.importorskip("pyspark", reason="needs the spark extra")
    objects = dict(surface.public_objects(package))
    names = [name.rpartition(".")[2] for name in objects if "__" not in name]
    names += [field for value in objects.values() for field in surface.fields(value)]
    assert not_shown(names, [ROOT / "docs" / "python.md"]) == []


def test_every_command_option_and_route_is_in_the_manual():
    commands = surface.commands() | surface.classic_flags()
    flags = [flag for each in commands.values() for flag in each if flag.startswith("--")]
    assert not_shown([*commands, *flags, *surface.routes()]) == []


@pytest.mark.parametrize("package", surface.PACKAGES)
def test_help_explains_every_parameter_and_field(package):
    if "spark" in package:
        pytest.importorskip("pyspark", reason="needs the spark extra")
    # Callers get these from a function, and never construct them.
    made_by_us = ("Paths.__init__", "GraphPaths.__init__", "Search.__init__")
    objects, missing = dict(surface.public_objects(package)), []
    for name, value in objects.items():
        owner, _, member = name.partition(".")
        if inspect.isclass(value):
            wanted = surface.fields(value)
        elif name in made_by_us or (member.startswith("__") and member != "__init__"):
            continue
        elif inspect.isfunction(value) or inspect.ismethod(value):
            wanted = [each for each in inspect.signature(value).parameters if each != "self"]
        else:
            continue
        text = (objects[owner] if member == "__init__" else value).__doc__ or ""
        missing += [
            f"{name}: {each}" for each in wanted if not re.search(rf"(?m)^ +{each}: ", text)
        ]
        if not text:
            missing.append(name)
    assert missing == []


def test_dir_and_help_show_the_names_that_load_on_first_use():
    code = "import imdb, sys; print(*dir(imdb)); assert 'numpy' not in sys.modules"
    assert set(imdb.__all__) <= set(
        subprocess.check_output([BIN / "python", "-c", code], text=True).split()
    )
    assert "\n    actors_at(db" in pydoc.render_doc(imdb, renderer=pydoc.plaintext)
