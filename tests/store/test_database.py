"""Opening, reading and closing."""

import gc
import pickle
import shutil
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import oracle
import platformdirs
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CONFORMANCE, ROOT

from imdb import DatabaseError, all_paths, check, film, imdb, link, path, shortest_path
from imdb._system.folders import user_data

TEXT = st.text(st.characters(exclude_categories=["Cs"], min_codepoint=1), max_size=9)


def test_the_original_interface_appends_and_says_whether_it_found(three):
    films, names = [film("Earlier", 1950)], []
    assert three.getCredits("Cher", films) is True
    assert films == [("Earlier", 1950), ("Clerks", 1993), ("Moonstruck", 1988)]
    assert three.getCast(film("Clerks", 1993), names) is True
    assert three.getCredits("cher", films) is False
    assert three.getCast(film("Clerks", 1994), names) is False
    assert (len(films), names) == (3, ["Cher", "Liberace"])
    assert three.actorFile[16:21] == b"Cher\0"
    assert three.movieFile[16:23] == b"Clerks\0"


@pytest.mark.parametrize("name", ["", "Che", "Cher ", "Cher\0", "\ud800", "Zzz", "x" * 100_000])
def test_unknown_actors(three, name):
    with pytest.raises(LookupError, match="no actor named"):
        three.credits(name)


@pytest.mark.parametrize("year", [1993 + 256, 1993 - 256, 1993 + 2**32, -1, 0])
def test_years_do_not_wrap_around(three, year):
    assert film("Clerks", year) not in three


@given(
    credits=st.lists(st.tuples(TEXT, TEXT, st.integers(1844, 2099)), min_size=1, max_size=12),
    order=st.sampled_from("<>"),
)
def test_it_reads_what_an_independent_encoder_wrote(tmp_path, credits, order):
    with imdb(oracle.write(tmp_path, credits, order=order)) as db:
        assert {(name, *movie) for name in db.actors() for movie in db.credits(name)} == {*credits}
        assert {(name, *movie) for movie in db.films() for name in db.cast(movie)} == {*credits}
    assert check(tmp_path).total == 0


def test_latin1_names_come_back_as_proper_text(edges):
    assert film("Été à Köln", 1987) in edges.credits("Zoë Ångström")
    assert "Émile Peña" in edges.cast(film("Été à Köln", 1987))


def test_twins_in_two_encodings_can_each_be_passed_back(tmp_path):
    db = imdb(oracle.write(tmp_path, [("Zoë", "UTF-8", 2000), ("Zo\udceb", "Latin-1", 2000)]))
    assert [db.credits(name)[0].title for name in db.actors()] == ["UTF-8", "Latin-1"]


def test_counts_are_unsigned(tmp_path):
    db = imdb(oracle.write(tmp_path, [(f"Extra {i}", "Epic", 1959) for i in range(40_000)]))
    assert len(db.cast(film("Epic", 1959))) == 40_000


def test_an_empty_database(tmp_path):
    db = imdb(oracle.write(tmp_path, []))
    assert (list(db.actors()), "Cher" in db) == ([], False)


def test_stanfords_folder_of_byte_orders(tmp_path, edges):
    shutil.copytree(CONFORMANCE / "edges-big-endian", tmp_path / "big-endian")
    assert list(imdb(tmp_path).films()) == list(edges.films())


def test_closing_twice_and_reading_after(three):
    mapping = weakref.ref(three.actorFile)
    gc.disable()  # The files must be released at once, without a garbage collection.
    try:
        three.close()
        three.close()
        assert mapping() is None
    finally:
        gc.enable()
    with pytest.raises(DatabaseError, match="closed"):
        three.credits("Cher")


def test_threads_share_a_database(edges):
    pairs = [(f"Player {i}", f"Player {i * 7 % 200}") for i in range(200)]
    pairs = [pair for pair in pairs if all(name in edges for name in pair)] * 10
    expected = [shortest_path(edges, *pair) for pair in pairs]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda pair: shortest_path(edges, *pair), pairs)) == expected
    assert any(expected)


def test_closing_during_queries():
    def ask_until_closed(db, started):
        with pytest.raises(DatabaseError, match="closed"):
            while len(shortest_path(db, "Link 0", "Link 6")) == 6:
                started.set()

    for _ in range(30):
        db, started = imdb(CONFORMANCE / "edges"), threading.Event()
        with ThreadPoolExecutor(4) as pool:
            askers = [pool.submit(ask_until_closed, db, started) for _ in range(4)]
            started.wait()
            db.close()
        for asker in askers:
            asker.result()


def test_films_and_paths_are_values():
    assert sorted({film("B", 1990), film("A", 2000), film("A", 1999), film("A", 1999)}) == [
        ("A", 1999),
        ("A", 2000),
        ("B", 1990),
    ]
    chain = path("A", [link("A", film("X", 1990), "B"), link("B", film("Y", 1991), "C Jr.")])
    assert str(chain) == '\tA was in "X" (1990) with B.\n\tB was in "Y" (1991) with C Jr..\n'
    assert chain.prose() == (
        "A and C Jr. are 2 degrees apart: A was in X (1990) with B, who was in Y (1991) with C Jr."
    )
    assert chain.reversed().links[0] == ("C Jr.", ("Y", 1991), "B")
    assert {chain} == {chain.reversed().reversed()} == {pickle.loads(pickle.dumps(chain))}


def test_the_starter_is_its_table_and_is_well_connected():
    rows = [line.split("\t") for line in (ROOT / "data/credits.tsv").read_text().splitlines()[1:]]
    assert [bytes(imdb().actorFile), bytes(imdb().movieFile)] == oracle.encode(
        (actor, title, int(year)) for actor, title, year in rows
    )
    db = imdb()
    assert sum(6 <= len(db.cast(movie)) <= 10 for movie in db.films()) >= 1500
    for favourite in ("John Cusack", "Paul Giamatti", "Channing Tatum", "Jennifer Lopez"):
        assert len(shortest_path(db, "Kevin Bacon", favourite)) <= 2
    for star in ("Kevin Bacon", "Jack Nicholson", "Meryl Streep"):
        reached = [shortest_path(db, star, name, None) for name in db.actors()]
        assert all(reached)
        assert sum(len(chain) <= 6 for chain in reached) > 0.99 * len(reached)


@pytest.mark.parametrize(
    ("method", "argument", "function"),
    [("getCredits", "Cher", "sd_get_credits"), ("getCast", film("Clerks", 1993), "sd_get_cast")],
)
def test_a_look_up_reaches_c_within_two_python_calls(three, method, argument, function):
    events = []

    def note(frame, event, called):
        if event == "call" or getattr(called, "__name__", "") == function:
            events.append(frame.f_code.co_name if event == "call" else function)

    three.credits("Cher")  # This puts a scratch space in the pool.
    sys.setprofile(note)
    try:
        getattr(three, method)(argument, [])
    finally:
        sys.setprofile(None)
    assert events[0] == method
    assert len(events[1 : events.index(function)]) <= 2


@pytest.mark.parametrize("setting", [None, "", "/data/", "relative", " /data "])
def test_the_folder_of_downloads_is_where_platformdirs_puts_it(monkeypatch, setting):
    monkeypatch.delenv("XDG_DATA_HOME")
    if setting is not None:
        monkeypatch.setenv("XDG_DATA_HOME", setting)
    assert user_data() == platformdirs.user_data_dir("six-degrees", appauthor=False)


def test_all_paths_can_be_pickled(three):
    paths = all_paths(three, "Cher", "Liberace")
    assert list(pickle.loads(pickle.dumps(paths))) == list(paths) != []
