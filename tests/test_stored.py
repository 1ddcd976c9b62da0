"""What users stored with a release opens in every later one. tests/stored has an example of each.

The Redis layouts are tested in live/, and the page's saved game in web/, since they need servers.
"""

import pickle
import shutil

import pexpect
import pytest
from pseudo_terminal import terminal
from support import STORED

from imdb import InputError, film, imdb, info
from imdb.course.marking.scheme import read_scheme
from imdb.graph import Graph


def test_a_database_keeps_its_name_and_credit_line():
    db = imdb(STORED / "about-version-1")
    assert info(db)[:5] == ("handout", "From the handout's worked example.", 3, 3, 7)
    assert db.cast(film("Clerks", 1993)) == ["Cher", "Liberace"]


def test_a_pickled_graph():
    graph = pickle.loads((STORED / "graph-1.0.0.pickle").read_bytes())
    assert (type(graph), graph.path("ann", "eve")) == (Graph, ["ann", "bob", "eve"])


def test_a_marking_scheme():
    scheme = read_scheme(str(STORED / "scheme-version-1.toml"))
    assert (scheme.rules.edition, scheme.build_timeout, scheme.files) == ("unsw", 60, [])
    assert scheme.build == {"imdb-test": "make", "six-degrees": "make"}
    assert scheme.commands == {
        "imdb-test": ["python3", "imdb_test.py"],
        "six-degrees": ["python3", "six_degrees.py"],
    }
    assert scheme.weights == {"imdb-test": 40, "six-degrees": 60, "speed": 20, "memory": 10}


def test_a_marking_scheme_of_the_second_version(tmp_path):
    (tmp_path / "starter").mkdir()
    scheme = read_scheme(str(shutil.copy(STORED / "scheme-version-2.toml", tmp_path)))
    assert (scheme.files, scheme.build["imdb-test"]) == (["imdb.cpp", "search.h"], "make imdb-test")
    assert scheme.case_weight("a short way among long ones") == 10


def test_a_scheme_from_a_later_release_is_refused(tmp_path):
    stored = (STORED / "scheme-version-1.toml").read_text()
    (tmp_path / "scheme.toml").write_text(stored.replace("version = 1", "version = 99"))
    with pytest.raises(InputError, match="is version 99"):
        read_scheme(str(tmp_path / "scheme.toml"))


@pytest.mark.slow
def test_a_player_who_declined_the_download_is_not_asked_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    (tmp_path / "six-degrees").mkdir()
    shutil.copy(STORED / "play-version-1.json", tmp_path / "six-degrees" / "play.json")
    with terminal("imdb", "play") as child:
        assert child.expect_exact(["Get from", "Download", pexpect.EOF]) == 0
