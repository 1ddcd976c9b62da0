"""On a damaged database, every query gives an answer or a DatabaseError, and nothing else."""

from contextlib import suppress
from itertools import islice

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, cli

import imdb
from imdb import DatabaseError, InputError, NotFoundError, bfs, names
from imdb._describe import annotate
from imdb._game.puzzles import make_puzzle, random_pair
from imdb._game.rules import GameState, completions
from imdb._queries import answers, picture
from imdb._queries.filter import NO_FILTER, Filter
from imdb._queries.name_resolver import NameResolver
from imdb._queries.question import Question
from imdb._store.database import open_with, records_of
from imdb._store.records import ACTORS, FILMS
from imdb.build import export
from imdb.graph import Graph


def about_one_record(db, actor, movie):
    records = records_of(db)
    yield lambda: db.credits(actor)
    yield lambda: db.cast(movie)
    yield lambda: db.costars(actor)
    yield lambda: answers.actor_json(db, actor)
    yield lambda: names.resolve(db, f"{actor}x")
    yield lambda: names.resolve_film(db, movie.title)
    yield lambda: names.complete(db, actor[:1])
    yield lambda: completions(db, movie.title[:1], "film", 5)
    yield lambda: [*annotate.record(records, ACTORS, records.locate(actor).offset)]
    yield lambda: annotate.around(records, FILMS, records.locate(movie).offset + 1)
    yield lambda: imdb.center(db, actor).mean
    yield lambda: imdb.numbers(db, actor)
    yield lambda: imdb.actors_at(db, actor, 2)


def about_everyone(db, folder):
    yield lambda: imdb.info(db)
    yield lambda: imdb.top(db)
    yield lambda: Graph(db)
    yield lambda: export(db, folder / "export.tsv", force=True)
    yield lambda: make_puzzle(records_of(db), 1, "medium")
    yield lambda: random_pair(records_of(db))


def about_a_pair(db, source, target, path_filter):
    question = Question(db, source, target, None, path_filter, best_known=True)
    keywords = path_filter._asdict()
    yield lambda: imdb.shortest_path(db, source, target, None, **keywords)
    yield lambda: imdb.all_paths(db, source, target, None, **keywords)[:20]
    yield lambda: imdb.why_no_path(db, source, target, **keywords)
    yield lambda: [*imdb.paths_between(db, [(source, target)], threads=1, **keywords)]
    yield lambda: [*islice(question.diverse_paths(), 20)]
    yield lambda: question.answer_all(question.all_paths(), 0, 5)
    yield question.svg
    yield lambda: (each := question.layers()).count and picture.whole_row(records_of(db), each, 0, slice(9))  # fmt: skip
    if path_filter is NO_FILTER:
        yield lambda: bfs.shortest_path(db, source, target, None)
        yield lambda: imdb.distances(db, [(source, target)], threads=1)
        yield lambda: play(db, source, target)


def play(db, source, target):
    """Follow the hints, or else take the first step that there is."""
    with suppress(InputError):  # The pair may make no puzzle, and a move may be refused.
        game = GameState.between(db, source, target)
        while game.turn:
            game.give_up().position()
            hint = game.hint("name").removeprefix("Try ")
            others = db.credits(game.last) if game.turn == "film" else db.cast(game.last)
            step = str(others[0]) if hint.startswith("There is no") and others else hint
            game = game.move(NameResolver(db, exact=False), step)
        game.position()


def ask_everything(folder, rng):
    """Return how many queries gave an answer, and how many gave a DatabaseError."""
    try:
        db = open_with(folder, probe=False)
        actors, films = list(db.actors()), list(db.films())
    except DatabaseError:
        return 0, 1
    queries = [*about_one_record(db, rng.choice(actors), rng.choice(films))]
    queries += about_everyone(db, folder)
    for _ in range(6):
        ends = rng.choice(actors), rng.choice(actors)
        for via in (None, rng.choice(actors), rng.choice(films)):
            queries += about_a_pair(db, *ends, Filter(via=via) if via else NO_FILTER)
    answered = refused = 0
    for query in queries:
        try:
            query()
            answered += 1
        except DatabaseError:
            refused += 1
        except NotFoundError:  # Binary search can miss a name in a table that is out of order.
            pass
    return answered, refused


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))


@given(oracle.small_worlds(), st.randoms(use_true_random=True))
def test_a_sound_database_answers_them_all(tmp_path, credits, rng):
    answered, refused = ask_everything(oracle.write(tmp_path, credits), rng)
    assert (answered > 170, refused) == (True, 0)


@given(oracle.small_worlds(), st.randoms(use_true_random=True), st.sampled_from([0.05, 0.3]))
def test_links_that_run_one_way(tmp_path, credits, rng, share):
    def damage(links):
        if len(links) > 1 and rng.random() < share:
            links[rng.randrange(len(links))] = rng.choice(links)

    _, refused = ask_everything(oracle.write(tmp_path, credits, shuffle=damage), rng)
    assert not refused or imdb.check(tmp_path).total


@given(oracle.small_worlds(), st.randoms(use_true_random=True), st.integers(1, 4))
def test_numbers_that_are_overwritten(tmp_path, credits, rng, count):
    """Another word of the same file is often a valid offset, so the damage goes deep."""
    files = [*map(bytearray, oracle.encode(credits))]
    for _ in range(count):
        data = rng.choice(files)
        to, source = (4 * rng.randrange(2, len(data) // 4) for _ in range(2))
        data[to : to + 4] = rng.choice([data[source : source + 4], bytes([rng.randrange(256), 0, 0, 0])])  # fmt: skip
    _, refused = ask_everything(oracle.save(tmp_path, files), rng)
    assert not refused or imdb.check(tmp_path).total


@pytest.mark.parametrize(
    ("folder", "arguments"),
    [("best-known", ["Act a", "Act k", "--best-known"]), ("via", ["Act l", "Act h", "--via-film", "F3 (1993)"])],
)  # fmt: skip
def test_the_command_names_the_damage(folder, arguments):
    _, said = cli("path", *arguments, "--data", ROOT / "tests/cases/damaged" / folder, status=2)
    assert ".data, byte " in said
    assert "not returned by the other file" in said
