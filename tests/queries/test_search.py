"""The searches, against each other and against brute force."""

import random
from itertools import islice, product

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb import (
    InputError,
    NotFoundError,
    all_paths,
    bfs,
    film,
    imdb,
    path,
    paths_between,
    shortest_path,
    why_no_path,
)
from imdb._native import lib
from imdb._store.database import records_of

ENGINES = pytest.mark.parametrize(
    "engine", [shortest_path, bfs.shortest_path], ids=["c", "textbook"]
)


def lookahead_hits(db):
    return sum(map(lib.sd_lookahead_hits, records_of(db).pool.idle))


@given(oracle.small_worlds(), st.randoms(), st.sampled_from("<>"), st.sampled_from([0, 1, 2, 6]))
def test_both_engines_give_the_same_path(tmp_path, credits, rng, order, max_links):
    db = imdb(
        oracle.write(tmp_path, credits, order=order, shuffle=rng.shuffle, uncredited=["", "A"])
    )
    for pair in product(db.actors(), repeat=2):
        assert shortest_path(db, *pair, max_links) == bfs.shortest_path(db, *pair, max_links)


@pytest.mark.parametrize("seed", range(4))
def test_both_engines_agree_where_frontiers_are_large_and_lopsided(tmp_path, seed):
    rng = random.Random(seed)
    credits = [
        (f"Actor {int(1500 * rng.random() ** 2.5)}", f"Film {int(900 * rng.random() ** 1.7)}", 2000)
        for _ in range(1500 * (seed + 1))
    ]
    db = imdb(oracle.write(tmp_path, credits, shuffle=rng.shuffle))
    names = list(db.actors())
    for _ in range(150):
        pair = rng.sample(names, 2)
        expected = bfs.shortest_path(db, *pair, None)
        assert (
            shortest_path(db, *pair, None)
            == expected
            == next(iter(all_paths(db, *pair, None)), None)
        )


@pytest.mark.parametrize(
    ("actors", "films", "cast", "crowd"),
    [
        (20_000, 8000, 15, 0),
        (40_000, 30_000, 4, 0),
        (60_000, 2000, 60, 0),
        (20_000, 8000, 15, 3000),
    ],
)
@pytest.mark.slow
def test_the_lookahead_between_large_frontiers_keeps_the_path_and_the_limit(
    tmp_path, actors, films, cast, crowd
):
    """all_paths never looks ahead, and is held to brute force below."""
    rng = random.Random(films)
    credits = [
        (f"A{rng.randrange(actors)}", f"F{i}", 2000) for i in range(films) for _ in range(cast)
    ]
    credits += [(f"A{i}", "Crowd scene", 2000) for i in range(crowd)]
    db = imdb(oracle.write(tmp_path, credits, shuffle=rng.shuffle))
    names = list(db.actors())
    for _ in range(300):
        pair = rng.sample(names, 2)
        expected = next(iter(all_paths(db, *pair, None)), None)
        assert shortest_path(db, *pair, len(expected or ())) == expected
        assert not expected or shortest_path(db, *pair, len(expected) - 1) is None
    assert lookahead_hits(db) >= 20, (
        "too few of these searches looked ahead for that to have been tested"
    )


@given(oracle.small_worlds(), st.randoms(), st.booleans())
def test_counts_listings_and_filters_match_brute_force(tmp_path, credits, rng, filtered):
    db = imdb(oracle.write(tmp_path, credits, shuffle=rng.shuffle))
    names, films = list(db.actors()), list(db.films())
    for source, target in product(names[:6], names[-6:]):
        others = [name for name in names if name not in (source, target)]
        avoid = rng.sample(others, min(len(others), rng.randrange(2))) if filtered else []
        avoid_films = rng.sample(films, rng.randrange(2)) if filtered else []
        years = rng.choice([(1990, 1992), (1991, 1993), (1990, 1993)]) if filtered else (0, 9999)

        def allowed(node, banned=avoid + avoid_films, years=years):
            return node not in banned and (isinstance(node, str) or years[0] <= node[1] <= years[1])

        expected = oracle.every_shortest_path(db, source, target, allowed)
        filters = {"years": years, "avoid": avoid, "avoid_films": avoid_films} if filtered else {}
        paths = all_paths(db, source, target, None, **filters)
        assert paths.count == len(expected)
        assert list(map(oracle.nodes_of, paths)) == expected
        assert shortest_path(db, source, target, None, **filters) == (paths[0] if paths else None)


def test_astronomically_many_paths_are_counted_not_listed(tmp_path):
    credits = [
        (f"A{i + end}", f"F{i}-{j:02}", 2000)
        for i in range(20)
        for j in range(50)
        for end in (0, 1)
    ]
    paths = all_paths(imdb(oracle.write(tmp_path, credits)), "A0", "A20", None)
    assert paths.count == 50**20
    assert [chain.links[-1].film.title for chain in islice(paths, 2)] == ["F19-00", "F19-01"]
    assert {step.film.title[-2:] for step in paths[-1]} == {"49"}
    assert paths.index(paths[-7]) == 50**20 - 7
    with pytest.raises(IndexError):
        paths[50**20]


@ENGINES
def test_six_links_at_most_by_default(edges, engine):
    assert len(engine(edges, "Link 0", "Link 6")) == 6
    assert engine(edges, "Link 0", "Link 7") is None
    assert len(engine(edges, "Link 0", "Link 8", max_links=10**30)) == 8


@ENGINES
def test_an_actor_is_no_links_from_themselves(three, engine):
    found = engine(three, "Cher", "Cher", max_links=0)
    assert (bool(found), len(found), found.target) == (True, 0, "Cher")


@ENGINES
@pytest.mark.parametrize("pair", [("Nobody", "Cher"), ("Cher", "Nobody"), ("Cher", "Nöbody")])
def test_an_unknown_name_is_an_error_and_not_no_path(three, engine, pair):
    with pytest.raises(LookupError, match="body"):
        engine(three, *pair)


def test_questions_that_make_no_sense(three):
    for wrong, message in [
        ({"max_links": -1}, "negative"),
        ({"years": (2000, 1990)}, "backwards"),
        ({"avoid": ["Cher"]}, "one end of the path"),
    ]:
        with pytest.raises(InputError, match=message):
            shortest_path(three, "Cher", "Madonna", **wrong)


def test_a_lone_name_or_film_can_be_avoided(three):
    moonstruck = film("Moonstruck", 1988)
    assert len(shortest_path(three, "Cher", "Madonna", avoid_films=moonstruck)) == 2
    assert not shortest_path(three, "Cher", "Madonna", avoid_films=moonstruck, avoid="Liberace")
    assert len(shortest_path(three, "Cher", "Madonna", years=(1990, None))) == 2


def test_why_there_is_no_path(edges):
    assert why_no_path(edges, "Link 0", "Link 8") == ("beyond-limit", 8)
    assert why_no_path(edges, "Link 0", "Link 2", avoid=["Link 1"]) == ("filtered", 2)
    assert why_no_path(edges, "Link 0", "Solo Act", years=(1950, 1960)) == ("not-connected", None)


def test_many_pairs_come_back_in_order_past_a_bad_one(edges):
    pairs = [("Link 0", f"Link {i % 10}") for i in range(1000)]
    answers = list(paths_between(edges, pairs, threads=4))
    assert [len(chain) for chain in answers[990:997]] == list(range(7))
    assert answers[:9] == answers[500:509]
    assert answers[7] is None
    assert isinstance(answers[9], NotFoundError)


@pytest.mark.parametrize("ways", [2**32 - 1, 2**32, 2**64, 2**64 + 1, 3**150])
def test_counts_are_exact_at_every_size(tmp_path, ways):
    """Each rung doubles the ways, and for each 1 bit a lane of single ways joins in."""
    bits = f"{ways:b}"[1:]
    credits = [
        (name, f"Lane {i}", 2000) for i in range(len(bits)) for name in (f"L{i}", f"L{i + 1}")
    ]
    for i, bit in enumerate(bits):
        credits += [(f"R{i + end}", f"Rung {i} {j}", 2000) for j in range(2) for end in (0, 1)]
        credits += [(name, f"Join {i}", 2000) for name in (f"L{i}", f"R{i + 1}") if bit == "1"]
    credits = [("L0" if name == "R0" else name, *movie) for name, *movie in credits]
    paths = all_paths(imdb(oracle.write(tmp_path, credits)), "L0", f"R{len(bits)}", None)
    assert (paths.count, len(paths[-1]), paths[-1] != paths[-2]) == (ways, len(bits), True)


def test_a_filter_keeps_the_path_where_the_search_looks_ahead(tmp_path):
    rng = random.Random(1)
    credits = [
        (f"A{rng.randrange(20_000)}", f"F{i}", 1990 + i % 9) for i in range(8000) for _ in range(15)
    ]
    db = imdb(oracle.write(tmp_path, credits, shuffle=rng.shuffle))
    names = list(db.actors())
    for _ in range(150):
        pair = rng.sample(names, 2)
        if len(plain := all_paths(db, *pair, None)[0].links) > 2:
            middle = plain[len(plain) // 2]
            for path_filter in (
                {"avoid": middle.actor},
                {"avoid_films": middle.film},
                {"years": (1991, None)},
            ):
                assert shortest_path(db, *pair, **path_filter) == next(
                    iter(all_paths(db, *pair, **path_filter)), None
                )
    assert lookahead_hits(db) >= 20


@given(oracle.small_worlds(), st.randoms(), st.sampled_from([None, "A3"]))
def test_paths_are_a_sequence_with_an_index(tmp_path, credits, rng, via):
    db = imdb(oracle.write(tmp_path, credits, shuffle=rng.shuffle, uncredited=["A0", "A1", "A3"]))
    paths = all_paths(db, "A0", "A1", None, via=via)
    assert [paths.index(each) for each in paths] == list(range(len(paths)))
    strangers = [None, path("A0"), path("Nobody"), *(each.reversed() for each in paths)]
    strangers += [path("A0", each.links[:-1]) for each in paths]
    assert not any(stranger in paths for stranger in strangers)
    for position, each in enumerate(paths[:3]):
        assert each in paths
        assert paths.index(each, position, position + 1) == position
        with pytest.raises(ValueError, match="not among"):
            paths.index(each, position + 1)
