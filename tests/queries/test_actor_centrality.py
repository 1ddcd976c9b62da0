"""A database's table of measures is compared with what its paths give, one pair at a time."""

import json
from collections import Counter
from itertools import combinations
from math import comb

import networkx as nx
import oracle
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from support import cli

from imdb import all_paths, centrality, imdb, top


def as_lists(table):
    return {heading: list(column) for heading, column in table.items()}


@given(oracle.small_worlds(actors=16, films=12, max_credits=30))
def test_small_worlds(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits, uncredited=["Idle"]))
    table, names = centrality(db, betweenness=True), list(db.actors())
    assert table["name"] == names

    costars = nx.Graph({name: list(db.costars(name)) for name in names})
    shares = Counter()
    for a, b in combinations(names, 2):
        paths = all_paths(db, a, b, None)
        for path in paths:
            for link in path.links[1:]:
                shares[link.actor] += 1 / paths.count / comb(len(names) - 1, 2)
    expected = {
        "degree": costars.degree,
        "closeness": nx.closeness_centrality(costars),
        "harmonic": nx.harmonic_centrality(costars),
        "eccentricity": {a: max(nx.shortest_path_length(costars, a).values()) for a in names},
        "betweenness": shares,
    }
    for column, values in expected.items():
        assert table[column].tolist() == pytest.approx([values[name] for name in names]), column
    largest = {name for name, number in zip(names, table["component"], strict=True) if not number}
    assert largest == {name for name, _ in top(db, 100).centers}


def test_years_give_what_a_rebuild_would(tmp_path):
    db = imdb()
    films = [each for each in db.films() if 1950 <= each.year <= 1959]
    credits = [(name, *each) for each in films for name in db.cast(each)]
    rebuilt = centrality(imdb(oracle.write(tmp_path, credits)), betweenness=True)
    table = centrality(db, betweenness=True, years=(1950, 1959))
    assert table.pop("name") == rebuilt.pop("name")
    for column, values in rebuilt.items():
        assert table[column] == pytest.approx(values), column
    assert not any(as_lists(centrality(db, betweenness=True, years=(1850, 1851))).values())


def test_frames_take_the_table_as_it_is():
    table = centrality(imdb())
    headings = ["name", "component", "degree", "closeness", "harmonic", "eccentricity"]
    assert list(pd.DataFrame(table).columns) == pl.DataFrame(table).columns == headings
    best = pl.DataFrame(table).sort("closeness", descending=True)["name"][:5]
    assert list(best) == [name for name, _ in top(imdb(), 5).centers]


@pytest.mark.slow
def test_the_command(tmp_path):
    credits = [(a, f"F{i}", 2000 + i) for i, cast in enumerate(["AB", "BC", "CDE"]) for a in cast]
    data = oracle.write(tmp_path / "db", credits)
    assert cli("centrality", data, "--by", "betweenness", "--limit", 2)[0].splitlines() == [
        "   component  degree  closeness  harmonic  eccentricity  betweenness  name",
        "1          0       3     0.8000      3.50             2     0.666667  C",
        "2          0       2     0.6667      3.00             2     0.500000  B",
    ]
    answer = json.loads(cli("centrality", data, "--years", "2000", "--json")[0])
    assert (answer["count"], [row["name"] for row in answer["best"]]) == (2, ["A", "B"])
    assert "no films of those years" in cli("centrality", data, "--years", "1900", status=1)[1]

    assert "Wrote 5 actors" in cli("centrality", data, "--limit", 1, "-o", tmp_path / "t.csv")[1]
    saved = pl.read_csv(tmp_path / "t.csv").sort("name")
    assert saved.to_dict(as_series=False) == as_lists(centrality(imdb(data)))
    assert "both want stdout" in cli("centrality", data, "-o", "-", "--json", status=2)[1]
    assert "--force" in cli("centrality", data, "-o", tmp_path / "t.csv", status=2)[1]
