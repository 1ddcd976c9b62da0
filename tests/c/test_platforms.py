"""The C core on other processors, under qemu-user: the same paths, levels, sums and scores as here."""

import random
import subprocess

import numpy as np
import oracle
import pytest
from support import CONFORMANCE, ROOT, tool

from imdb import all_paths, imdb, shortest_path
from imdb._engine.betweenness import _Brandes
from imdb._engine.bidirectional import BidirectionalSearch
from imdb._engine.folded import totals_from
from imdb._native import ffi
from imdb._queries.film_graph import FILM_GRAPH
from imdb._store.database import records_of
from imdb.graph import Graph

pytestmark = pytest.mark.slow


# s390x is big-endian.
@pytest.fixture(scope="module", params=["aarch64", "s390x"])
def ask(request, tmp_path_factory):
    compiler, emulator = tool(f"{request.param}-linux-gnu-gcc"), tool(f"qemu-{request.param}")
    program = tmp_path_factory.mktemp(request.param) / "answers"
    flags = ["-O3", "-Wall", "-Wextra", "-Werror", "-static", "-pthread", f"-I{ROOT}/csrc"]
    sources = [ROOT / "tests/c/answers.c", *ROOT.glob("csrc/*/*.c")]
    subprocess.check_call([compiler, *flags, "-o", program, *sources])

    def ask(text, *files):
        command = [emulator, program, *files]
        result = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
        assert result.returncode == 0, result.stderr
        return result.stdout.splitlines(), result.stderr

    return ask


def line(label, numbers):
    return " ".join([label, *map(str, numbers)])


def compare_paths(ask, folder, pairs=None):
    db, rng, expected = imdb(folder), random.Random(1), []
    names = list(db.actors())
    pairs = pairs or [rng.sample(names, 2) for _ in range(300)]
    for pair in pairs:
        found = shortest_path(db, *pair, None)
        nodes = oracle.nodes_of(found) if found else ()
        expected.append(line("path", (records_of(db).locate(node).offset for node in nodes)))
        expected += [f"count {all_paths(db, *pair, None).count:x}"] if found else []
    files = (file.path for file in records_of(db).files)
    answers, hits = ask("".join(f"{a}\t{b}\n" for a, b in pairs), *files)
    assert answers == expected
    return int(hits.split()[0])


@pytest.mark.parametrize("folder", [ROOT / "data", CONFORMANCE / "three"], ids=lambda f: f.name)
def test_paths_and_counts(ask, folder):
    compare_paths(ask, folder)


@pytest.mark.parametrize("order", "<>")
def test_the_lookahead_in_files_of_either_byte_order(ask, tmp_path, order):
    rng = random.Random(2)
    credits = [(f"A{rng.randrange(20_000)}", f"F{i}", 2000) for i in range(6000) for _ in range(12)]
    assert compare_paths(ask, oracle.write(tmp_path, credits, order=order, shuffle=rng.shuffle))


def test_a_count_of_many_words(ask, tmp_path):
    credits = [
        (f"A{i + end}", f"F{i}-{j}", 2000) for i in range(30) for j in range(50) for end in (0, 1)
    ]
    compare_paths(ask, oracle.write(tmp_path, credits), [("A0", "A30")])


@pytest.mark.parametrize("kind", ["films", "social"])
def test_levels_sums_and_distances(ask, kind):
    rng = np.random.default_rng(3)
    if kind == "films":
        engine = FILM_GRAPH.get(records_of(imdb(ROOT / "data")), False)
    else:  # This graph has enough arcs for a step to be shared between threads.
        engine = Graph((100_000 * rng.random((700_000, 2)) ** 2).astype(int))._engine
    packed = engine.packed
    sources = rng.choice(packed.split or engine.nodes, 200, replace=False).astype(np.uint32)
    arrays = [packed[section] for section in ("indptr", "neighbours", "weights")]
    parts = [(engine.nodes, packed.split, len(sources)), *arrays, sources]
    answers, _ = ask("\n".join(line("", part) for part in parts))

    pairs, ends = BidirectionalSearch(engine), sources.reshape(-1, 2)
    ranks = ffi.from_buffer("int32_t[]", np.arange(engine.nodes, dtype=np.int32))
    brandes = _Brandes(
        engine, np.arange(engine.nodes), np.ones(engine.nodes, np.uint32), kind == "films"
    )
    scores = brandes.run(sources[:3], ffi.new("int *"))
    assert answers == [
        *(line("levels", engine.levels(source, 1)) for source in sources[:4]),
        *map(line, ("reached", "sums"), totals_from(engine, sources, 1)),
        *[line("betweenness", (1000 * scores[:100] + 0.123).astype(int))] * 2,
        line("distances", pairs.distances(ends, 1)[0]),
        *(line("path", pairs.path(*pair, ranks, []) or ()) for pair in ends),
    ]
