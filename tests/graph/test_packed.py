"""The packed file: its versions, and what damage does to it."""

import pickle
import random
from contextlib import suppress

import numpy as np
import pytest
from graph_files import NUMBERS
from support import STORED, cli

from imdb import InputError
from imdb._derived import digests
from imdb._engine.packed import Packed
from imdb.graph import Graph


def packed(tmp_path, directed):
    rng = random.Random(1)
    edges = [(f"n{rng.randrange(12)}", f"n{rng.randrange(12)}") for _ in range(30)]
    Graph(edges, directed=directed).save(tmp_path / "sound")
    return (tmp_path / "sound").read_bytes()


def flips(data, bits, start=0):
    for at in range(start, len(data)):
        for bit in bits:
            yield data[:at] + bytes([data[at] ^ bit]) + data[at + 1 :]


def test_each_version_opens_and_a_later_one_says_so(tmp_path):
    old, new = (Graph.read(STORED / f"version-{number}.graph") for number in (1, 2))
    assert (old.directed, set(old.edges()), old.name(1)) == (False, NUMBERS, "Zoë")
    assert (new.directed, new.path(400, 1), new.path(1, 2), new.name(1)) == (
        True,
        [400, 30, 2, 1],
        None,
        "Zoë",
    )
    later = (STORED / "version-1.graph").read_bytes().replace(b"\n\1\0\0\0", b"\n\3\0\0\0", 1)
    (tmp_path / "later").write_bytes(later)
    with pytest.raises(InputError, match="a packed graph of version 3"):
        Graph.read(tmp_path / "later")


def test_packing_version_1_again_gives_version_2_in_the_same_room(tmp_path):
    cli("graph", "pack", STORED / "version-1.graph", "-o", tmp_path / "new")
    old, new = (STORED / "version-1.graph").read_bytes(), (tmp_path / "new").read_bytes()
    assert new[8] == 2 and len(new) <= len(old)
    assert Graph.read(tmp_path / "new").name(1) == "Zoë"


def test_direction_cannot_be_added_to_a_packed_graph():
    with pytest.raises(InputError, match="pack its source again"):
        Graph.read(STORED / "version-1.graph", directed=True)
    undirected = Graph.read(STORED / "version-2.graph", directed=False)
    assert (set(undirected.edges()), undirected.name(1)) == (NUMBERS, "Zoë")


@pytest.mark.slow
@pytest.mark.parametrize("directed", [False, True])
def test_any_flipped_bit_or_change_of_length_is_refused(tmp_path, directed):
    data = packed(tmp_path, directed)
    cut = [data[:size] for size in range(8, len(data))]
    for number, damaged in enumerate([*flips(data, (1, 2, 128)), *cut, data + b"\0"]):
        (tmp_path / f"{number}").write_bytes(damaged)
        with pytest.raises(InputError):
            Graph.read(tmp_path / f"{number}")


def test_version_1_is_refused_if_a_neighbour_has_changed(tmp_path):
    data = (STORED / "version-1.graph").read_bytes()
    neighbours = data[: 192 + 4 * 2 * len(NUMBERS)]
    for damaged in flips(neighbours, (1, 2, 128), start=192):
        (tmp_path / "damaged").write_bytes(damaged + data[len(damaged) :])
        with pytest.raises(InputError, match="is damaged"):
            Graph.read(tmp_path / "damaged")


@pytest.mark.slow
@pytest.mark.parametrize("directed", [False, True])
def test_damage_that_comes_after_the_check_never_crashes(tmp_path, monkeypatch, directed):
    monkeypatch.setattr(Packed, "verify", lambda self: None)
    answered = 0
    for number, damaged in enumerate(flips(packed(tmp_path, directed), (1, 128), start=192)):
        (tmp_path / f"{number}").write_bytes(damaged)
        with suppress(InputError, LookupError):
            graph = Graph.read(tmp_path / f"{number}")
            graph.path("n0", "n11"), graph.levels("n1"), graph.mean_distances(["n2"])
            graph.separation(), graph.diameter(), list(graph.all_paths("n0", "n11"))
            answered += 1
    assert 0 < answered < number


def test_a_damaged_pickle_is_refused(tmp_path):
    data = packed(tmp_path, True)
    pickled = pickle.dumps(Graph.read(tmp_path / "sound"))
    with pytest.raises(InputError, match="checksum"):
        pickle.loads(pickled.replace(data, next(flips(data, [1], start=192))))


def test_a_large_file_is_verified_once_until_it_changes(tmp_path, monkeypatch):
    verified, verify = [], Packed.verify
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(digests, "_MIN_UNCHANGED_SECONDS", 0)
    monkeypatch.setattr(Packed, "verify", lambda self: (verified.append(1), verify(self)))
    Graph(np.arange(400_000).reshape(-1, 2)).save(path := tmp_path / "large")
    assert [len(Graph.read(path)) for _ in range(3)] == [400_000] * 3
    assert len(verified) == 1
    (tmp_path / "new").write_bytes(next(flips(path.read_bytes(), [1], start=1000)))
    (tmp_path / "new").replace(path)
    for _ in range(2):
        with pytest.raises(InputError, match="checksum"):
            Graph.read(path)
