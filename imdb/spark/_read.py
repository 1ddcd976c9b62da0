"""Reads graph files on the executors, with the Layout that `Graph.read` would choose."""

import os
import re
from collections.abc import Iterator, Sequence

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, IntegralType, MapType, StructField, StructType

from .._arguments import as_file_name, wrong_type
from .._errors import InputError
from .._tables.cells import ANY, SPACES
from .._tables.rows import CELLS, as_line
from .._tables.sample import MAX_SAMPLE_LINES, NO_DATA, Sample
from .._tables.text import HEAD_LINES, SEP_LINE
from .._tables.vocabulary import Ends, plainly_named_ends
from .._terminal.messages import warn_caller
from ..graph.internal import GraphOptions, Layout, make_plan
from . import _files
from ._files import ONE_MACHINE_ADVICE, InputFiles
from ._line_expressions import matches, unguarded
from ._text import TextEdgeReader, cast_ids, ids_are_integers, separate_bipartite_ids


def read_edges(
    spark: SparkSession,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    ids: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
) -> DataFrame:
    """A DataFrame of `src` and `dst`: the graph that `Graph.read` gives, or an InputError.

    Text is checked now. A node without an edge comes as a self-loop.

    Args:
        spark: The session to read in.
        path: A file, a folder or a pattern.
        format: "edges", "bipartite" or "adjacency", if the first lines should not decide.
        ids: "integer" or "text", if the first lines should not decide.
        header: Whether the first line is a header, if the first lines should not decide.
        columns: The two that hold an edge's ends, by heading or by number from 1.
    """
    if not isinstance(spark, SparkSession):
        raise wrong_type("spark", "a SparkSession", spark)
    name = as_file_name(path, "path")
    edges, description = read(spark, name, GraphOptions.checked(format, ids, header, columns))
    warn_caller(description, name)
    return edges


def read(spark: SparkSession, path: str, options: GraphOptions) -> tuple[DataFrame, list[str]]:
    """Return the edges, and a description of how they were read: the format, and any remarks."""
    found = _files.find(spark, path)
    if found.is_parquet:
        edges, description = _read_parquet(spark.read.parquet(found.pattern), path, options)
    else:
        edges, description = _read_text(spark, found, options)
    return edges, [*description, *_files.passed_over(spark, found)]


def _read_text(
    spark: SparkSession, found: InputFiles, options: GraphOptions
) -> tuple[DataFrame, list[str]]:
    path, first = found.name, _files.read_lines(spark, found.files[0])
    start = [row[0] for row in first.take(HEAD_LINES + 1)]
    declared = re.fullmatch(SEP_LINE, start[0]) if start else None
    head = ["", *start[1:]] if declared else start

    def lines() -> Iterator[str]:
        yield from head
        if len(head) > HEAD_LINES:
            yield from (row[0] for row in first.take(MAX_SAMPLE_LINES + 1)[len(head) :])

    count = first.where(~matches(F.col("value"), NO_DATA.pattern)).count
    separator = declared[1] if declared else None
    sample = Sample(path, head, lines, separator, no_data=NO_DATA, count_lines=count)
    if any("\0" in line for line in head):
        raise InputError(f"on Spark, text must be UTF-8; {ONE_MACHINE_ADVICE}", file=path)
    layout = make_plan(sample, options)
    if not isinstance(layout, Layout):
        raise InputError(
            f"this is {layout.what}, which Spark does not read; {ONE_MACHINE_ADVICE}", file=path
        )
    if layout.declared and len(found.files) > 1:
        raise InputError(f"{layout.what} with counts must be one file; name it", file=path)
    preamble = [*start[:1], *layout.preamble[1:]] if declared else list(layout.preamble)
    pair_separator = sample.separator if layout.separator in (ANY, SPACES) else layout.separator
    edges, description = TextEdgeReader(spark, found, layout, preamble, pair_separator).edges()
    return cast_ids(edges, "string") if options.ids == "text" else edges, description


def as_edges(table: DataFrame, name: str) -> DataFrame:
    """Select the columns `src` and `dst`, or `source` and `target`, or else the first two."""
    if len(table.columns) < 2:
        raise InputError("a table of edges needs two columns", file=name)
    return _select_ends(table, name, plainly_named_ends(table.columns) or (0, 1))


def _select_ends(table: DataFrame, name: str, ends: Ends) -> DataFrame:
    """Select two columns as `src` and `dst`. They are integers if both were, and otherwise text."""
    fields = [table.schema[end] for end in ends]
    for field in fields:
        if isinstance(field.dataType, ArrayType | MapType | StructType):
            raise InputError(
                f"the column {field.name} holds lists or records; give each edge a row", file=name
            )
    kind = "long" if all(isinstance(end.dataType, IntegralType) for end in fields) else "string"
    return table.select(*(table[end].cast(kind) for end in map(_quoted, fields))).toDF("src", "dst")


def _quoted(field: StructField) -> str:
    return f"`{field.name.replace('`', '``')}`"


def _read_parquet(
    table: DataFrame, name: str, options: GraphOptions
) -> tuple[DataFrame, list[str]]:
    lines = [as_line(row).decode()[:-1] for row in [table.columns, *table.take(HEAD_LINES)]]
    text = [at for at, (_, kind) in enumerate(table.dtypes) if kind == "string"]
    sample = Sample(name, lines, lambda: lines, CELLS, headed=True, text_columns=text)
    layout = make_plan(sample, options)
    if not isinstance(layout, Layout) or not layout.ends:
        raise InputError(f"Spark reads Parquet only as edges; {ONE_MACHINE_ADVICE}", file=name)
    rows = _select_ends(table, name, layout.ends)
    edges = rows.dropna()
    if edges.dtypes[0][1] == "string":
        edges = edges.where(
            ~F.col("src").isin(*layout.missing) & ~F.col("dst").isin(*layout.missing)
        )
        clean = unguarded if layout.ids == "text" else lambda id: F.regexp_replace(id, r"\.0$", "")
        edges = edges.select(*(clean(F.col(end)).alias(end) for end in ("src", "dst")))
    description = [
        "a table in Parquet",
        *layout.remarks,
        *layout.closing_remarks(0, 0, rows.count() - edges.count()),
    ]
    if layout.ids == "text":
        edges = cast_ids(edges, "string")
    elif edges.dtypes[0][1] == "string" and ids_are_integers(edges):
        edges = cast_ids(edges, "long")
    elif edges.dtypes[0][1] == "string" and options.ids:
        raise InputError("its ids are not all distinct integers, as was asked", file=name)
    if layout.second_kind:
        edges = separate_bipartite_ids(edges, name, layout.second_kind, description)
    return edges, description
