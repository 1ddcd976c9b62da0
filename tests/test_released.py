"""The two promises: a released name keeps working, and what a release stored keeps opening."""

import json
import pickle

import pytest
import surface
from support import ROOT

import imdb
from imdb import film, names
from imdb.graph import Graph

STORED = ROOT / "tests" / "stored"
RELEASES = {file.stem: json.loads(file.read_text()) for file in STORED.glob("surface-*.json")}

each_release = pytest.mark.parametrize("released", RELEASES.values(), ids=list(RELEASES))


def calls_that_break(old, new):
    """Why a call written for the old parameters could fail, or mean something else, on the new."""
    now = {name: (position, kind, default) for position, (name, kind, default) in enumerate(new)}
    for position, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
        elif kind != "KEYWORD_ONLY" and now[name][:2] != (position, kind):
            yield f"{name} has moved"
        elif default not in (None, now[name][2]):
            yield f"{name} has another default"
    for name, kind, default in new:
        if name not in [each[0] for each in old] and default is None and "VAR" not in kind:
            yield f"{name} is new and required"


def test_the_comparison_sees_each_kind_of_break():
    a, b = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "6"]
    assert not [*calls_that_break([a], [a, b])]
    assert [*calls_that_break([a, b], [a])] == ["b is gone"]
    assert [*calls_that_break([a, b], [b, a])] == ["a has moved", "b has moved"]
    assert [*calls_that_break([a, b], [a, [*b[:2], "7"]])] == ["b has another default"]
    assert [*calls_that_break([], [a])] == ["a is new and required"]


@each_release
@pytest.mark.parametrize("package", surface.PACKAGES)
def test_python_names_and_parameters(released, package):
    if "spark" in package:
        pytest.importorskip("pyspark", reason="needs the spark extra")
    now = surface.python(package)
    assert released[package].keys() - now.keys() == set()
    for name, old in released[package].items():
        new = now[name]
        assert [*calls_that_break(old.get("parameters", []), new.get("parameters", []))] == [], name
        assert set(old.get("bases", ())) <= set(new.get("bases", ())), name
        kept = new.get("fields", [])
        # Callers unpack a tuple, so only other classes may gain fields.
        if "tuple" not in old.get("bases", ()):
            kept = kept[: len(old.get("fields", ()))]
        assert kept == old.get("fields", []), name


@each_release
def test_commands_and_flags(released):
    now = surface.commands()
    for command, arguments in released["commands"].items():
        assert arguments.keys() - now[command].keys() == set(), command
        for flag, new in now[command].items():
            old = arguments.get(flag, new | {"required": False})
            assert (old["values"], old["default"]) == (new["values"], new["default"]), (
                command,
                flag,
            )
            assert old["required"] or not new["required"], (command, flag)
            assert not new["choices"] or set(old["choices"]) <= set(new["choices"]), (command, flag)
    for program, flags in surface.classic_flags().items():
        assert set(released["classic"][program]) <= set(flags)


@each_release
def test_routes(released):
    now = surface.routes()
    for address, route in released["routes"].items():
        assert set(route["keys"]) <= set(now[address]["keys"]), address
        assert route["parameters"].keys() <= now[address]["parameters"].keys(), address
        for name, new in now[address]["parameters"].items():
            old = route["parameters"].get(name, new | {"required": False})
            assert old["required"] or old == new, (address, name)


def test_a_stored_database_keeps_its_name_and_credit_line():
    db = imdb.imdb(STORED / "about-version-1")
    assert imdb.info(db)[:5] == ("handout", "From the handout's worked example.", 3, 3, 7)
    assert db.cast(film("Clerks", 1993)) == ["Cher", "Liberace"]


def test_pickled_answers_still_load(three):
    stored = pickle.loads((STORED / "answers-511f1ac.pickle").read_bytes())
    error = stored.pop()
    assert (type(error), error.suggestions) == (imdb.NotFoundError, ["Cher"])
    now = [
        imdb.shortest_path(three, "Cher", "Madonna"),
        imdb.center(three, "Cher"),
        imdb.top(three),
        imdb.info(three),
        imdb.check(three.directory),
        *names.find(three, "cher"),
        *names.find_films(three, "clerks"),
        Graph([(1, 2)]).center(1),
    ]
    assert [(type(answer), answer) for answer in stored] == [
        (type(answer), answer) for answer in now
    ]
