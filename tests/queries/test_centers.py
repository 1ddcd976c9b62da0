"""These test the queries that visit every actor: `center`, `top` and `numbers`."""

import json
import random
from collections import Counter
from unittest.mock import patch

import numpy as np
import oracle
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CONFORMANCE, cli, shared

from imdb import (
    NotFoundError,
    actors_at,
    center,
    distances,
    film,
    imdb,
    numbers,
    separation,
    shortest_path,
    top,
)
from imdb._engine import contenders as _contenders
from imdb._engine import folded as _folded
from imdb._engine.levels import BreadthFirstSearch
from imdb._native import lib
from imdb._queries.film_graph import FILM_GRAPH
from imdb._store.database import records_of
from imdb.cli.main import main
from imdb.graph import Graph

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
    monkeypatch.setattr(_folded, "_MAX_EXACT_WORK", 0)
    best = top(db, 3)
    assert (best.exact, best.candidates, best.error_chance) == (True, best.component, 1e-9)
    everyone = top(db, 3, candidates=best.component)
    assert (everyone.centers, everyone.error_chance) == (best.centers, 0)


@pytest.mark.slow
def test_the_commands():
    data = "--data", CONFORMANCE / "edges"
    assert json.loads(cli("center", "Link 0", "--json", *data)[0]) == {
        "name": "Link 0",
        "counts": [1] * 9,
        "unreachable": 642,
        "mean": 4,
        "cut_off": True,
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


@pytest.fixture
def sampling(monkeypatch):
    """Make `top` take a sample of any database, and start with a small one."""
    monkeypatch.setattr(_folded.FoldedGraph, "is_affordable", lambda self: False)
    monkeypatch.setattr(_contenders, "_FIRST_SAMPLE", 64)


def test_top_finds_a_small_actor_who_joins_two_worlds(tmp_path, capsys, sampling):
    credits = [
        (f"{world}{a}", f"{world} film {f}", 2000)
        for seed, world in enumerate("AB")
        for f, a in random_edges(3000, 12_000, seed)
    ]
    credits += [("Bridge", "A film 300", 2000), ("Bridge", "B film 300", 2000)]
    db = imdb(oracle.write(tmp_path, credits))
    best = top(db, 5)
    assert (best.centers[0][0], best.error_chance) == ("Bridge", 1e-9)
    assert best.centers == top(db, 5, candidates=best.component).centers
    assert top(db, 1, candidates=100).centers[0][0] != "Bridge"
    assert main(["top", "--data", str(tmp_path)]) == 0
    assert "under one in a billion" in capsys.readouterr().err


@pytest.mark.parametrize("count", [0, 1, 7, 700, 5000])
def test_a_sample_rules_out_none_of_the_best_in_a_chain(tmp_path, sampling, count):
    db = chain(tmp_path, 3000)
    assert top(db, count).centers == top(db, count, candidates=3002).centers


@pytest.mark.parametrize("seed", range(6))
def test_a_sample_rules_out_none_of_the_best_among_trees(tmp_path, sampling, seed):
    credits = [(f"A{a}", f"F{f}", 2000) for f, a in random_edges(4000, 5000 + 500 * seed, seed)]
    db = imdb(oracle.write(tmp_path, credits))
    best = top(db, 1 + 10 * seed)
    assert best.centers == top(db, 1 + 10 * seed, candidates=best.component).centers


def test_the_sums_of_a_sample_are_those_of_separate_searches():
    engine = FILM_GRAPH.get(records_of(imdb()))
    folded = _folded.fold_all(engine, engine.components(1))
    roots = folded.roots()
    sample = np.random.default_rng(1).choice(roots, 700)
    sums = _contenders._sums_from(folded, sample, 2, False)
    expected = sum(engine.levels(root, 1).astype(int) for root in sample)
    assert len({*(sums - expected)[roots]}) == 1


@given(
    oracle.small_worlds(actors=14, films=10, max_credits=30),
    st.lists(st.integers(0, 2), min_size=10),
    st.sampled_from([(1971, 1971), (None, 1971), (1971, None), (1999, 2005)]),
)
def test_years_give_what_a_rebuild_would(tmp_path_factory, credits, offsets, years):
    titles = sorted({title for _, title, _ in credits})
    year_of = {title: 1970 + offsets[i % len(offsets)] for i, title in enumerate(titles)}
    credits = sorted({(actor, title, year_of[title]) for actor, title, _ in credits})
    kept = [each for each in credits if (years[0] or 0) <= each[2] <= (years[1] or 9999)]
    db = imdb(oracle.write(tmp_path_factory.mktemp("all"), credits, uncredited=["Idle"]))
    names = list(db.actors())
    active = {actor for actor, _, _ in kept}
    links = {name: links_from(kept, name) if name in active else {name: 0} for name in names}
    for name, found in links.items():
        assert numbers(db, name, years=years) == found
        assert actors_at(db, name, 1, years=years) == sorted(n for n in found if found[n] == 1)
        result = center(db, name, years=years)
        assert dict(enumerate(result.counts)) == Counter(found.values())
        assert result.unreachable == len(active - {*found})
    pairs = [(a, b) for a in names for b in names]
    expected = [links[a].get(b, -1) for a, b in pairs]
    for bytes_per_search in (0, 10**9):  # One searches the files, and the other the graph.
        with patch("imdb._queries.distances._BYTES_PER_SEARCH", bytes_per_search):
            assert distances(db, pairs, years=years).tolist() == expected
    if not kept:
        assert (top(db, years=years).centers, separation(db, years=years).components) == ([], 0)
        return
    rebuilt = imdb(oracle.write(tmp_path_factory.mktemp("some"), kept))
    assert top(db, years=years) == top(rebuilt)
    assert separation(db, years=years) == separation(rebuilt)


def test_the_commands_take_years():
    seventies = "--years", "1970-1979", "--json"
    answer = json.loads(cli("center", "Gene Hackman", *seventies)[0])
    assert answer["counts"] == center(imdb(), "Gene Hackman", years=(1970, 1979)).counts
    assert answer["counts"] != center(imdb(), "Gene Hackman").counts
    listed = json.loads(cli("center", "Gene Hackman", "--at", 1, *seventies)[0])
    assert listed.items() > answer.items()
    best = json.loads(cli("top", *seventies)[0])
    assert best["component"] == sum(answer["counts"])
    assert json.loads(cli("separation", *seventies)[0])["component"] == best["component"]
    assert "has no film in those years" in cli("center", "Tom Hanks", "--years", "1950")[1]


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
