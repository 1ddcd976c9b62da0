"""Breadth-first search on DataFrames, with one round of Spark jobs for each level.

The arcs are partitioned by their first node and cached, once. A round picks out the arcs that
leave the frontier, without moving them, and shuffles only the nodes that they lead to. In an
undirected graph a neighbour of the frontier is either new or in one of the last two levels. So no
round needs the set of all visited nodes, and its cost does not grow as the search goes on. In a
directed graph a link may lead back to any level, so there each round reads them all.

A level's size, and whether it has the target, are observed metrics (`DataFrame.observe`), which are
Spark SQL's own accumulators. They are gathered in the pass that computes the level. A Python
accumulator would make every row leave the JVM.

An empty level ends the search, so a row that is lost without an error would give a wrong answer.
Before any answer is given, the arcs and the levels are therefore counted again.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import reduce
from typing import Literal, Self

from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql import functions as F

from .._arguments import as_file_name, as_integer, as_limit, as_switch, wrong_type
from .._errors import InputError, NotFoundError
from ..graph.internal import Node, as_node
from ._checkpoints import Checkpoints
from ._direction import decide, direction_of, two_way_rows
from ._read import as_edges

Outcome = Literal["found", "exhausted", "depth-limit"]

# With more levels than this, the finished ones are merged into one table and released.
_MAX_UNMERGED_LEVELS = 16


class Search:
    """What `search` found. Close it, or use it in a `with`, to free what it holds on the cluster.

    Attributes:
        outcome: "found" (the target), "exhausted" (all that is reachable) or "depth-limit".
        counts: The size of each level.
        path: The nodes from the source to the target, if it was found.
        source: The source, as an id of the graph's own type.
        target: The target likewise, or None.
        directed: Whether links were followed only one way.
    """

    def __init__(
        self, arcs: DataFrame, directed: bool, partitions: int, rounds: Checkpoints
    ) -> None:
        self.directed = directed
        self.source: Node | None = None
        self.target: Node | None = None
        self.outcome: Outcome = "exhausted"
        self.counts: list[int] = []
        self.path: list[Node] | None = None
        self._arcs, self._partitions, self._checkpoints = arcs, partitions, rounds
        self._levels: list[DataFrame] = []

    @property
    def nodes(self) -> DataFrame:
        """Every node, with its `distance` and `parent`: null where the search did not reach."""
        all_nodes = self._arcs.select(F.col("src").alias("node")).distinct()
        return all_nodes.join(_union(self._levels), "node", "left")

    def unreached(self) -> int:
        """How many nodes the search did not reach."""
        return self._arcs.select("src").distinct().count() - sum(self.counts)

    def close(self) -> None:
        """Free what it holds on the cluster."""
        self._checkpoints.close()
        self._arcs.unpersist()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _run(
        self,
        source: Node,
        target: Node | None,
        max_depth: int | None,
        on_level: Callable[[int, int], object] | None,
    ) -> None:
        source, target, arc_count = _check_nodes(self._arcs, source, target)
        self.source, self.target = source, target
        self.outcome = self._expand(source, target, max_depth, on_level)
        self._check_counts(arc_count)
        if self.outcome == "found" and target is not None:
            self.path = self._trace_path(target)

    def _expand(
        self,
        source: Node,
        target: Node | None,
        max_depth: int | None,
        on_level: Callable[[int, int], object] | None,
    ) -> Outcome:
        """Add one level after another, and return why that stopped."""
        id_type = self._arcs.schema["src"].dataType
        level = self._arcs.sparkSession.range(1, numPartitions=1).select(
            F.lit(source).cast(id_type).alias("node"),
            F.lit(0).alias("distance"),
            F.lit(None).cast(id_type).alias("parent"),
        )
        while True:
            hit = self._add_level(level, target)
            if not self.counts[-1]:
                self.counts.pop()
                return "exhausted"
            if on_level:
                on_level(len(self.counts) - 1, self.counts[-1])
            if hit:
                return "found"
            if max_depth is not None and len(self.counts) > max_depth:
                return "depth-limit"
            level = self._next_level()

    def _check_counts(self, arc_count: int) -> None:
        """Raise unless the arcs and the levels still have as many rows as were first counted.

        Spark reads the edges again if it loses part of their cache, and they may have changed. And
        a task that is repeated can leave an observed size too high or too low.
        """
        if (now := self._arcs.count()) != arc_count:
            raise InputError(
                f"the edges changed during the search: there were {arc_count // 2:,}, "
                f"and Spark now reads {now // 2:,}"
            )
        if (held := _union(self._levels).coalesce(self._partitions).count()) != sum(self.counts):
            raise InputError(
                f"Spark counted {sum(self.counts):,} nodes in the levels, but holds {held:,}; "
                "search again"
            )

    def _add_level(self, level: DataFrame, target: Node | None) -> bool:
        """Compute a level and count it in the same pass. Return whether it has the target."""
        observation = Observation()
        hit = F.count_if(F.col("node") == F.lit(target)).alias("hit")
        level = level.observe(observation, F.count(F.lit(1)).alias("size"), hit)
        self._levels.append(self._checkpoints.save(level))
        self.counts.append(observation.get["size"])
        if len(self._levels) > _MAX_UNMERGED_LEVELS:
            old = self._levels[:-2]
            self._levels[:-2] = [self._checkpoints.save(_union(old).coalesce(self._partitions))]
            for table in old:
                self._checkpoints.release(table)
        return bool(observation.get["hit"])

    def _next_level(self) -> DataFrame:
        """Return the frontier's new neighbours. The parent of each is its least frontier node."""
        frontier = self._levels[-1].select(F.col("node").alias("src")).hint("shuffle_hash")
        leaving = self._arcs.where("src != dst").join(frontier, "src", "left_semi")
        candidates = leaving.select(F.col("dst").alias("node"), F.col("src").alias("parent"))
        candidates = candidates.groupBy("node").agg(F.min("parent").alias("parent"))
        for known in [_union(self._levels)] if self.directed else self._levels[-2:]:
            candidates = candidates.join(
                known.select("node").hint("shuffle_hash"), "node", "left_anti"
            )
        return candidates.select("node", F.lit(len(self.counts)).alias("distance"), "parent")

    def _trace_path(self, target: Node) -> list[Node]:
        """Follow the parents back, fetching one row a step."""
        path = [target]
        for back in range(1, len(self.counts)):
            level = self._levels[max(len(self._levels) - back, 0)]
            path.append(level.where(F.col("node") == path[-1]).collect()[0]["parent"])
        return path[::-1]


def search(
    edges: DataFrame,
    source: Node,
    target: Node | None = None,
    *,
    directed: bool | None = None,
    reverse: bool = False,
    max_depth: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    partitions: int | None = None,
    on_level: Callable[[int, int], object] | None = None,
) -> Search:
    """Search a graph from the source, until the target if there is one.

    Args:
        edges: A table with the columns `src` and `dst`, or else its first two are taken.
        source: The node to start from. An unknown node raises NotFoundError.
        target: The node to stop at; None to visit all that can be reached.
        directed: Whether each link leads only from `src` to `dst`. By default it is as
            `read_edges` found, and any other table is judged by its links as a file is.
        reverse: Follow each link backwards, to find who can reach the source.
        max_depth: Give up beyond this distance.
        checkpoint: A folder that all executors can reach, so that the search outlives any one.
            One that is not really shared raises InputError.
        partitions: How many the cached arcs have. By default there is one for each core, or more
            as the input grows.
        on_level: Called with each level's distance and size.
    """
    if not isinstance(edges, DataFrame):
        raise wrong_type("edges", "a Spark DataFrame, such as read_edges(spark, path)", edges)
    max_depth = as_limit(max_depth, "max_depth")
    folder = as_file_name(checkpoint, "checkpoint") if checkpoint else None
    spark = edges.sparkSession
    direction = direction_of(edges, as_switch(directed, "directed"))
    two_way, edges = two_way_rows(edges, direction), as_edges(edges, "the edges")
    if two_way is not None:
        edges = edges.union(_turned(as_edges(two_way, "the edges")))
    if reverse:
        edges = _turned(edges)
    partitions = (
        as_integer(partitions, "partitions", 1) if partitions else _default_partitions(edges)
    )
    with _search_settings(spark, partitions):
        directed = decide(edges, direction)
        # In place of the way back, a directed graph gets a loop, so that every node has an arc.
        second = f"struct(dst AS src, {'dst' if directed else 'src'} AS dst)"
        arcs = (
            edges.selectExpr(f"inline(array(struct(src, dst), {second}))")
            .repartition(partitions, "src")
            .persist()
        )
        checkpoints = Checkpoints(spark, folder)
        result = Search(arcs, directed, partitions, checkpoints)
        try:
            with checkpoints.naming_the_folder():
                # `Search` is a public class, and running it is not part of its interface.
                result._run(source, target, max_depth, on_level)  # noqa: SLF001
        except BaseException:
            with suppress(Exception):  # Closing fails too if it was the cluster that failed.
                result.close()
            raise
    return result


def _turned(edges: DataFrame) -> DataFrame:
    return edges.selectExpr("dst AS src", "src AS dst")


def _union(tables: list[DataFrame]) -> DataFrame:
    return reduce(DataFrame.union, tables)


def _default_partitions(edges: DataFrame) -> int:
    """Return one for each core, or more as the input grows. Spark's fixed 200 suits few graphs."""
    splits: int = edges.rdd.getNumPartitions()
    cores = edges.sparkSession.sparkContext.defaultParallelism
    return cores if splits <= cores else 2 * splits


def _check_nodes(
    arcs: DataFrame, source: Node, target: Node | None
) -> tuple[Node, Node | None, int]:
    """Return the ids in the graph's own type, and the number of arcs. This fills their cache."""
    integers = arcs.schema["src"].dataType.simpleString() == "bigint"
    given = [source] if target is None else [source, target]
    ends = [as_node(str(node), integers) for node in given]
    src = F.col("src")
    tests = [src == end if isinstance(end, int) == integers else F.lit(False) for end in ends]
    counts = map(F.count_if, [F.lit(True), src.isNull(), *tests])
    total, nulls, *found = arcs.agg(*counts).collect()[0]
    if nulls:
        raise InputError("the graph has an edge with no id at one end")
    for end, count in zip(ends, found, strict=True):
        if not count:
            raise NotFoundError(f'no node "{end}" in the graph')
    return ends[0], None if target is None else ends[1], total


@contextmanager
def _search_settings(spark: SparkSession, partitions: int) -> Iterator[None]:
    """Change the session's SQL settings for the length of the search, and then restore them."""
    wanted = {
        "spark.sql.shuffle.partitions": str(partitions),
        # Adaptive planning would hide the partitioning of the cached arcs.
        "spark.sql.adaptive.enabled": "false",
        # A broadcast would pass through the driver.
        "spark.sql.autoBroadcastJoinThreshold": "-1",
        # Compression hardly shrinks ids.
        "spark.sql.inMemoryColumnarStorage.compressed": "false",
        "spark.sql.constraintPropagation.enabled": "false",
        # A file that is missing or damaged must not be read as an empty one.
        "spark.sql.files.ignoreMissingFiles": "false",
        "spark.sql.files.ignoreCorruptFiles": "false",
    }
    before = {key: spark.conf.get(key, None) for key in wanted}
    try:
        for key, value in wanted.items():
            spark.conf.set(key, value)
        yield
    finally:
        for key, old in before.items():
            if old is None:
                spark.conf.unset(key)
            else:
                spark.conf.set(key, old)
