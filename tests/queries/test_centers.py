"""These test the queries that visit every actor: `center`, `top` and `numbers`."""

import json
import random
from collections import Counter

import oracle
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from support import CONFORMANCE, cli, shared

from imdb import (
    NotFoundError,
    actors_at,
    center,
    film,
    imdb,
    numbers,
    shortest_path,
    top,
)
from imdb._native import lib
from imdb._queries import centers
from imdb._queries.film_graph import FILM_GRAPH
from imdb._store.database import records_of
from imdb.graph import Graph, _engine
from imdb.graph._engine import BreadthFirstSearch

STEPS = [lib.SD_ANY_STEP, lib.SD_QUEUE_STEP, lib.SD_PUSH_STEP, lib.SD_PULL_STEP]


def random_edges(nodes, count, seed=1):
    rng = random.Random(seed)
    return [(int(nodes * rng.random() ** 2), rng.randrange(nodes)) for _ in range(count)]


def links_from(credits, name):
    found = oracle.distances([(actor, (title, year)) for actor, title, year in credits], name)
    return {node: steps // 2 for node, steps in found.items() if isinstance(node, str)}


@given(oracle.small_worlds(actors=24, films=14, max_credits=40))
def test_film_questions_match_brute_force(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits, uncredited=["Idle"]))
    links = {name: links_from(credits, name) for name in db.actors()}
    for name, found in links.items():
        result = center(db, name)
        assert dict(enumerate(result.counts)) == Counter(found.values())
        assert result.unreachable == len(links) - len(found)
        for n in range(3):
            assert actors_at(db, name, n) == sorted(other for other in found if found[other] == n)
    best = top(db, 100)
    component = links[best.centers[0][0]]
    assert (best.exact, best.component) == (True, max(map(len, links.values())))
    means = sorted((sum(links[name].values()) / len(component), name) for name in component)
    assert best.centers == [(name, mean) for mean, name in means]


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.slow
def test_a_large_film_graph_and_its_candidates(tmp_path, monkeypatch, step):
    credits = [(f"A{a}", f"F{f}", 2000) for f, a in random_edges(25_000, 70_000)]
    db = imdb(oracle.write(tmp_path, credits))
    engine, name = FILM_GRAPH.get(records_of(db)), credits[0][0]
    assert dict(enumerate(center(db, name).counts)) == Counter(links_from(credits, name).values())
    assert BreadthFirstSearch(engine, 3, step=step).run(5) == BreadthFirstSearch(
        engine, 1, step=lib.SD_QUEUE_STEP
    ).run(5)
    monkeypatch.setattr(centers, "_MAX_EXACT_COST", 0)
    best = top(db, 3)
    assert (best.exact, best.candidates) == (False, 4096)
    assert best.centers == [(name, center(db, name).mean) for name, _ in best.centers]


@pytest.mark.slow
def test_the_commands():
    data = "--data", CONFORMANCE / "edges"
    assert json.loads(cli("center", "Link 0", "--json", *data)[0]) == {
        "name": "Link 0",
        "counts": [1] * 9,
        "unreachable": 642,
        "mean": 4,
    }
    chart = cli("center", "Cher", "--data", CONFORMANCE / "three")[0].splitlines()
    assert [line.count("█") for line in chart[1:3]] == [31, 63]
    assert chart[3] == "Mean 0.667 over 3 actors; 0 unreachable."
    assert cli("center", "Link 4", "--farthest", *data)[0] == "Link 0\nLink 8\n"
    assert cli("center", "Link 4", "--at", 1, *data)[0] == "Link 3\nLink 5\n"
    assert "Exact, over all" in cli("top", *data)[1]
    out, err = cli("top", "--candidates", 2, *data)
    assert len(out.splitlines()) == 2
    assert "Ranked only the 2 with the most co-stars" in err


def test_the_known_values_of_algs4():
    assert center(imdb(shared("algs4/db")), "Bacon, Kevin").counts == [
        1,
        1324,
        70717,
        40862,
        1591,
        125,
    ]


PEOPLE = [(f"{given} {family}", "X", 2000) for given in ("Ann", "Eve") for family in ("Lee", "Day")]


@pytest.fixture
def db(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    return imdb(oracle.write(tmp_path / "db", PEOPLE))


def chain(folder, links):
    credits = [(f"A{i + end:05}", f"F{i}", 2000) for i in range(links) for end in (0, 1)]
    return imdb(oracle.write(folder, [*credits, ("Extra", "F7", 2000)]))


def test_top_stops_at_its_limit_and_says_whom_it_ranked(tmp_path, monkeypatch):
    db = chain(tmp_path, 3000)
    monkeypatch.setattr(centers, "_TIME_LIMIT_SECONDS", 0)
    result = top(db, 3)
    assert (result.exact, result.component, result.candidates) == (False, 3002, 3)
    assert all(mean == center(db, name).mean for name, mean in result.centers)
    assert top(db, 1, candidates=600).candidates == 600


def test_single_source_searches_of_a_deep_graph_give_the_same_means(tmp_path, monkeypatch):
    db, graph = chain(tmp_path, 40), Graph([(i, i + 1) for i in range(40)])
    multi_source = top(db, 99), graph.mean_distances(range(41)).tolist()
    monkeypatch.setattr(_engine, "_DEEP_GRAPH_LEVELS", 0)
    assert (top(db, 99), graph.mean_distances(range(41)).tolist()) == multi_source


@given(oracle.small_worlds())
def test_numbers_costars_and_the_graph_of_a_database(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits, uncredited=["Idle"]))
    graph, names = Graph(db), list(db.actors())
    assert len(graph) == len(names) + len(list(db.films()))
    for name in names[:4]:
        found = {other: shortest_path(db, name, other, None) for other in names}
        links = {other: len(path) for other, path in found.items() if path}
        assert list(numbers(db, name).items()) == sorted(links.items(), key=lambda each: each[1])
        levels = dict(zip(graph.nodes, graph.levels(name), strict=True))
        assert {other: levels[other] / 2 for other in names if levels[other] >= 0} == links
        assert db.costars(name) == {
            other: [movie for movie in db.credits(name) if movie in db.credits(other)]
            for other in links
            if links[other] == 1
        }


def test_on_the_starter():
    db = imdb()
    series = pd.Series(numbers(db, "Kevin Bacon"))
    assert series.value_counts().sort_index().tolist() == center(db, "Kevin Bacon").counts
    assert film("The River Wild", 1994) in db.costars("Kevin Bacon")["Meryl Streep"]
    assert Graph(db).path("Kevin Bacon", "Meryl Streep")[1] == '"The River Wild" (1994)'
    for ask in (db.costars, lambda name: numbers(db, name)):
        with pytest.raises(NotFoundError):
            ask("Nobody")


@pytest.mark.slow
def test_center_writes_everyones_number(tmp_path):
    expected = numbers(imdb(), "Kevin Bacon")
    for name, read in {"n.csv": pl.read_csv, "n.parquet": pl.read_parquet}.items():
        assert "Mean" in cli("center", "bacon", "--output", tmp_path / name)[0]
        assert dict(read(tmp_path / name).iter_rows()) == expected
    assert "--force" in cli("center", "bacon", "-o", tmp_path / "n.csv", status=2)[1]
    cli("center", "bacon", "--at", 1, "-o", tmp_path / "n.json")
    rows = json.loads((tmp_path / "n.json").read_text())
    assert Counter(row["links"] for row in rows) == {1: [*expected.values()].count(1)}


def test_names_in_that_table_stay_text(tmp_path):
    oracle.write(tmp_path, [("A", "F", 2000), ("=1+1", "F", 2000)])
    table = cli("center", "A", "--data", tmp_path, "-o", "-")[0]
    assert table == "actor\tlinks\nA\t0\n'=1+1\t1\n"
    own = tmp_path / "actors.data"
    assert "input" in cli("center", "A", "--data", tmp_path, "-o", own, "--force", status=2)[1]
