"""Paths through a given actor or film are compared with a search of every simple path."""

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imdb import (
    InputError,
    NotFoundError,
    all_paths,
    film,
    imdb,
    paths_between,
    shortest_path,
    why_no_path,
)
from imdb._queries import via as via_module


def by_brute_force(db, source, target, via, allowed):
    walks = [[source]]
    while walks:
        if done := [walk for walk in walks if walk[-1] == target and via in walk]:
            return done
        walks = [
            [*walk, node]
            for walk in walks
            if walk[-1] != target
            for node in (db.credits if len(walk) % 2 else db.cast)(walk[-1])
            if node not in walk and allowed(node)
        ]
    return []


@given(oracle.small_worlds(actors=9, films=12, max_credits=30), st.randoms(), st.booleans())
def test_every_shortest_simple_path_in_stored_order(tmp_path, credits, random, filtered):
    db = imdb(oracle.write(tmp_path, credits, shuffle=random.shuffle))
    source, target, avoided = (random.choice(credits)[0] for _ in range(3))
    avoid = [avoided] if filtered and avoided not in (source, target) else []
    path_filter = {"avoid": avoid, "years": (1991, None) if filtered else None}

    def allowed(node):
        return node not in avoid and not (filtered and node[1] == 1990)

    for via in [*db.actors(), *db.films()]:
        if via in avoid:
            continue
        expected = by_brute_force(db, source, target, via, allowed)
        paths = all_paths(db, source, target, None, via=via, **path_filter)
        assert [*map(oracle.nodes_of, paths)] == expected
        first = shortest_path(db, source, target, None, via=via, **path_filter)
        assert first == (paths[0] if paths else None)
        if first and len(first):
            assert shortest_path(db, source, target, len(first), via=via, **path_filter) == first
            assert not shortest_path(db, source, target, len(first) - 1, via=via, **path_filter)
            assert why_no_path(db, source, target, via=via, **path_filter)[1] == len(first)


@pytest.fixture
def detour(tmp_path):
    """Both ends are nearest to V through Hub, and Leaf can be reached by one film only."""
    casts = ["S Hub", "T Hub", "Hub V", "V X", "X Y", "Y T", "Hub Leaf"]
    return imdb(oracle.write(tmp_path, [(a, cast, 2000) for cast in casts for a in cast.split()]))


def test_one_leg_goes_the_long_way_round(detour):
    found = shortest_path(detour, "S", "T", via="V")
    assert [step.costar for step in found] == ["Hub", "V", "X", "Y", "T"]
    assert [*paths_between(detour, [("S", "T")], via=["V"])] == [found]
    assert shortest_path(detour, "S", "T", via=("X Y", 2000)) == found


def test_a_dead_end_is_no_path(detour):
    assert shortest_path(detour, "S", "T", via="Leaf") is None
    assert why_no_path(detour, "S", "T", via="Leaf") == ("filtered", 2)


def test_invalid_or_too_costly_requests_raise(detour, monkeypatch):
    with pytest.raises(InputError, match="one actor or film, not 2"):
        shortest_path(detour, "S", "T", via=["V", "X"])
    with pytest.raises(InputError, match="both avoid V"):
        shortest_path(detour, "S", "T", via="V", avoid="V")
    with pytest.raises(NotFoundError):
        all_paths(detour, "S", "T", via=film("None Such", 2000))
    with pytest.raises(TypeError, match="via must be"):
        shortest_path(detour, "S", "T", via=7)
    monkeypatch.setattr(via_module, "_MAX_BRANCHES", 1)
    with pytest.raises(InputError, match="too tangled"):
        shortest_path(detour, "S", "T", via="V")
