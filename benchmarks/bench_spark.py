"""Time a path on Spark, beside the classic approach in the same session, and one machine.

The classic approach keeps an RDD of white, grey and black nodes. Every round maps all of it and
reduces all of it, until an accumulator says that the target was reached. Each time runs from the
same text file of the synthetic credits' edges to the answer. The chain runs first, so that
neither approach pays for warming up the JVM.
"""

import argparse
import os
import random
import sys
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from threading import Timer
from time import perf_counter

import numpy as np
from common import DATA, duration, edges_of, generated, report, synthetic, timed
from py4j.protocol import Py4JJavaError
from pyspark.sql import SparkSession

from imdb.graph import Graph
from imdb.spark import read_edges, search

WHITE, GREY, BLACK = range(3)
UNREACHED = 9999
Node = tuple[list[int], int, int]  # A node has its neighbours, its distance and its colour.


def classic(spark: SparkSession, file: Path, source: int, target: int) -> int:
    hits = spark.sparkContext.accumulator(0)

    def both_ways(line: str) -> list[tuple[int, int]]:
        a, b = map(int, line.split())
        return [(a, b), (b, a)]

    def expand(entry: tuple[int, Node]) -> Iterator[tuple[int, Node]]:
        node, (neighbours, distance, colour) = entry
        if colour == GREY:
            colour = BLACK
            hits.add(target in neighbours)
            yield from ((other, ([], distance + 1, GREY)) for other in neighbours)
        yield node, (neighbours, distance, colour)

    def merge(a: Node, b: Node) -> Node:
        return a[0] or b[0], min(a[1], b[1]), max(a[2], b[2])

    lists = spark.sparkContext.textFile(str(file)).flatMap(both_ways).groupByKey()
    nodes = lists.map(
        lambda entry: (
            entry[0],
            (list(entry[1]), *((0, GREY) if entry[0] == source else (UNREACHED, WHITE))),
        )
    )
    before = None
    for distance in range(1, UNREACHED):
        # Without `persist`, the reduce would map it all again.
        mapped = nodes.flatMap(expand).persist()
        mapped.count()  # An accumulator changes only when an action runs.
        if before is not None:
            before.unpersist()
        before = mapped
        if hits.value:
            return distance
        nodes = mapped.reduceByKey(merge)
    raise AssertionError("no path")


def write_edges(path: Path, scale: float) -> None:
    with path.open("w") as file:
        for rows in np.array_split(edges_of(synthetic(scale)), 100):
            file.writelines(f"{a}\t{b}\n" for a, b in rows.tolist())


def compare(spark: SparkSession, scale: float, limit: float) -> None:
    file = generated(f"synth-{scale:g}-edges.txt", partial(write_edges, scale=scale))
    reading, graph = timed(lambda: Graph.read(file))
    rng, actors = random.Random(1), int(1_150_000 * scale)
    pairs = iter(lambda: rng.sample(range(actors), 2), None)
    source, target = next(pair for pair in pairs if graph.path(*pair))
    searching, path = timed(lambda: graph.path(source, target))
    print(
        f"Scale {scale:g}: {len(graph):,} nodes, {graph.edge_count:,} edges, {len(path) - 1} rounds"
    )
    report("one machine", f"{duration(reading)} to read, {duration(searching)} to search")

    ours, result = timed(lambda: search(read_edges(spark, file), source, target))
    result.close()
    assert result.path == path
    report("imdb.spark", duration(ours))
    timer = Timer(limit, spark.sparkContext.cancelAllJobs)
    timer.start()
    try:
        theirs, distance = timed(lambda: classic(spark, file, source, target))
    except Py4JJavaError:
        if timer.is_alive():
            raise
        report("the classic approach", f"stopped at {duration(limit)}, {limit / ours:.1f} times")
    else:
        assert distance == len(path) - 1
        report("the classic approach", f"{duration(theirs)}, {theirs / ours:.1f} times as long")
    finally:
        timer.cancel()


def chain(spark: SparkSession) -> None:
    ticks: list[float] = []
    edges = spark.range(200).selectExpr("id AS src", "id + 1 AS dst")
    search(edges, 0, on_level=lambda *_: ticks.append(perf_counter())).close()
    rounds = np.reshape([after - before for before, after in pairwise(ticks)], (4, 50))
    print("A chain of 200 levels")
    report("a round's median in each quarter", *map(duration, np.median(rounds, axis=1)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scales", type=float, nargs="*", default=[1, 10])
    parser.add_argument("--limit", type=float, default=7200, help="seconds for the classic search")
    options = parser.parse_args()
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master("local[*]").config("spark.driver.memory", "8g")
    builder.config("spark.ui.enabled", "false").config("spark.ui.showConsoleProgress", "false")
    with builder.config("spark.local.dir", str(DATA)).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("ERROR")
        chain(spark)
        for scale in options.scales:
            compare(spark, scale, options.limit)


if __name__ == "__main__":
    main()
