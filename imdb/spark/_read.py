"""Reads graph files on the executors, with the Layout that `Graph.read` would choose."""

import os
import re
from collections.abc import Iterator, Sequence

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, DecimalType, IntegralType, MapType, StructField, StructType

from .._arguments import as_file_name, wrong_type
from .._errors import InputError
from .._io.text import HEAD_LINES, SEP_LINE
from ..graph._formats import columns, recognise, sides
from ..graph._formats.cells import ANY
from ..graph._formats.layout import Layout
from ..graph._formats.reading import Options
from ..graph._formats.sample import MOST_LINES, NO_DATA, Sample
from . import _files
from ._files import ONE_MACHINE_ADVICE
from ._line_expressions import matches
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
    return read(spark, as_file_name(path, "path"), Options.checked(format, ids, header, columns))[0]


def read(spark: SparkSession, path: str, options: Options) -> tuple[DataFrame, list[str]]:
    """Return the edges, and a description of how they were read: the format, and any remarks."""
    found = _files.find(spark, path)
    if found.is_parquet:
        return _read_parquet(spark.read.parquet(found.pattern), path, options)
    first = _files.read_lines(spark, found.files[0])
    start = [row[0] for row in first.take(HEAD_LINES + 1)]
    declared = re.fullmatch(SEP_LINE, start[0]) if start else None
    head = ["", *start[1:]] if declared else start

    def lines() -> Iterator[str]:
        yield from head
        if len(head) > HEAD_LINES:
            yield from (row[0] for row in first.take(MOST_LINES + 1)[len(head) :])

    count = first.where(~matches(F.col("value"), NO_DATA.pattern)).count
    sample = Sample(path, head, lines, count, declared[1] if declared else None)
    if any("\0" in line for line in head):
        raise InputError(f"{path}: on Spark, text must be UTF-8; {ONE_MACHINE_ADVICE}")
    layout = recognise(sample, options)
    if not isinstance(layout, Layout):
        raise InputError(
            f"{path}: this is {layout.what}, which Spark does not read; {ONE_MACHINE_ADVICE}"
        )
    if layout.declared and len(found.files) > 1:
        raise InputError(f"{path}: {layout.what} with counts must be one file; name it")
    preamble = [*start[:1], *layout.preamble[1:]] if declared else list(layout.preamble)
    pair_separator = sample.separator if layout.separator == ANY else layout.separator
    edges, description = TextEdgeReader(spark, found, layout, preamble, pair_separator).edges()
    return cast_ids(edges, "string") if options.ids == "text" else edges, description


def as_edges(table: DataFrame, name: str) -> DataFrame:
    """Select the columns `src` and `dst`, or `source` and `target`, or else the first two."""
    if len(table.columns) < 2:
        raise InputError(f"{name}: a table of edges needs two columns")
    return _select_ends(table, name, columns.plainly_named(table.columns) or (0, 1))


def _select_ends(table: DataFrame, name: str, ends: columns.Ends) -> DataFrame:
    """Select two columns as `src` and `dst`. They are integers if both were, and otherwise text."""
    fields = [table.schema[end] for end in ends]
    for field in fields:
        if isinstance(field.dataType, ArrayType | MapType | StructType):
            raise columns.not_ids(name, field.name)
    kind = "long" if all(isinstance(end.dataType, IntegralType) for end in fields) else "string"
    return table.select(*(table[end].cast(kind) for end in map(_quoted, fields))).toDF("src", "dst")


def _quoted(field: StructField) -> str:
    return f"`{field.name.replace('`', '``')}`"


def _read_parquet(table: DataFrame, name: str, options: Options) -> tuple[DataFrame, list[str]]:
    rows = [["" if cell is None else str(cell) for cell in row] for row in table.take(HEAD_LINES)]
    ends = columns.choose(name, table.columns, rows, options.columns)
    edges = _select_ends(table, name, ends)
    kinds = [table.schema[end].dataType for end in ends]
    whole_numbers = all(
        isinstance(kind, IntegralType) or (isinstance(kind, DecimalType) and not kind.scale)
        for kind in kinds
    )
    if options.ids == "text":
        edges = cast_ids(edges, "string")
    elif edges.dtypes[0][1] == "string" and (whole_numbers or options.ids):
        if ids_are_integers(edges):
            edges = cast_ids(edges, "long")
        elif options.ids:
            raise columns.not_integers(name)
    description = ["Parquet", columns.describe(table.columns, ends)]
    if second_kind := sides.second_kind(table.columns, ends, options):
        edges = separate_bipartite_ids(edges, name, second_kind, description)
    return edges, description
