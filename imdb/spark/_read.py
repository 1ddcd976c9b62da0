"""Reads graph files on the executors, with the Layout that `Graph.read` would choose."""

import os
from collections.abc import Sequence
from dataclasses import replace

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, IntegralType, MapType, StructField, StructType

from .._arguments import as_file_name, wrong_type
from .._errors import InputError
from .._tables.delimited import Delimited
from .._tables.ends import Ends, named_ends
from .._tables.stored import Stored
from .._tables.table import Values
from .._tables.text import HEAD_LINES, EncodingError, Text
from .._tables.workspace import Workspace
from .._terminal.messages import warn_caller
from ..graph.internal import WHOLE, GraphOptions, Layout, make_plan
from . import _files
from ._direction import decide, goes_both_ways, labelled
from ._files import ONE_MACHINE_ADVICE, InputFiles
from ._ids import as_integers_if_they_are, cast_ids, matches, separate_kinds, tidy
from ._text import NOT_UTF8, TextEdges


def read_edges(
    spark: SparkSession,
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    format: str | None = None,
    ids: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    quoting: str | None = None,
) -> DataFrame:
    """A DataFrame of `src` and `dst`: the graph that `Graph.read` gives, or an InputError.

    Text is checked now. A node without an edge comes as a self-loop. The metadata of `dst` says
    whether it is `directed`, and `search` goes by that.

    Args:
        spark: The session to read in.
        path: A file, a folder or a pattern.
        directed: Whether each link leads only from `src` to `dst`, if the file should not decide.
        format: "edges", "bipartite" or "adjacency", if the first lines should not decide.
        ids: "integer" or "text", if the first lines should not decide.
        header: Whether the first line is a header, if the first lines should not decide.
        columns: The two that hold an edge's ends, by heading or by number from 1.
        quoting: "csv" if quotes are syntax, or "none" if they are part of the ids.
    """
    if not isinstance(spark, SparkSession):
        raise wrong_type("spark", "a SparkSession", spark)
    name = as_file_name(path, "path")
    edges, description = read(
        spark, name, GraphOptions.checked(format, ids, header, columns, quoting, directed)
    )
    warn_caller(description, name)
    return edges


def read(spark: SparkSession, path: str, options: GraphOptions) -> tuple[DataFrame, list[str]]:
    """Return the edges, and a description of how they were read: the format, and any remarks."""
    found = _files.find(spark, path)
    remarks: list[str] = []
    reader = _read_parquet if found.is_parquet else _read_text
    edges, layout = reader(spark, found, options, remarks)
    if options.ids == "text":
        edges = cast_ids(edges, "string")
    elif options.ids and edges.dtypes[0][1] == "string":
        raise InputError("its ids are not all distinct integers, as was asked", file=path)
    edges = separate_kinds(edges, path, layout, remarks)
    direction = replace(layout.direction(), given=options.directed, file=path)
    edges = labelled(edges, decide(edges, direction))
    return edges, [layout.what, *layout.remarks, *remarks]


def _read_text(
    spark: SparkSession, found: InputFiles, options: GraphOptions, remarks: list[str]
) -> tuple[DataFrame, Layout]:
    """The driver plans from a copy of the first lines, and one more to show that there are more."""
    first = _files.read_lines(spark, found.files[0]).select(F.col("value").cast("binary"))
    lines = [bytes(row[0]) + b"\n" for row in first.take(HEAD_LINES + 1)]
    if any(b"\0" in line for line in lines):
        raise InputError(NOT_UTF8, file=found.name)
    with Workspace() as space:
        try:
            head, layout = make_plan(Text(Stored(found.name, space.new_file(lines))), options)
        except EncodingError as error:
            raise InputError(NOT_UTF8, file=error.file, line=error.line) from None
        if not isinstance(layout, Layout) or not isinstance(head, Delimited):
            cause = f"this is {layout.what}, which Spark does not read; {ONE_MACHINE_ADVICE}"
            raise InputError(cause, file=found.name)
        if layout.numbering and len(found.files) > 1:
            raise InputError(
                f"{layout.what} with counts must be one file; name it", file=found.name
            )
        return TextEdges(spark, found, head, layout).read(remarks), layout


def _read_parquet(
    spark: SparkSession, found: InputFiles, options: GraphOptions, remarks: list[str]
) -> tuple[DataFrame, Layout]:
    table, name = spark.read.parquet(found.pattern), found.name
    first_rows = [table.columns, *table.take(HEAD_LINES)]
    sample = Values(name, lambda: first_rows)
    sample.text_columns = [at for at, (_, kind) in enumerate(table.dtypes) if kind == "string"]
    _, layout = make_plan(sample, options)
    if not isinstance(layout, Layout) or not layout.ends:
        raise InputError(f"Spark reads Parquet only as edges; {ONE_MACHINE_ADVICE}", file=name)
    rows = _select_ends(table, name, layout.ends)
    edges = _without_gaps(rows, name, layout)
    remarks += layout.closing_remarks(rows.count() - edges.count())
    if layout.type_column is not None:
        two_way = table.where(goes_both_ways(table[_quoted(table.schema[layout.type_column])]))
        turned = _select_ends(two_way, name, (layout.ends[1], layout.ends[0]))
        edges = edges.union(_without_gaps(turned, name, layout))
    if edges.dtypes[0][1] == "string" and layout.ids != "text":
        edges = as_integers_if_they_are(edges, remarks)
    return edges, layout


def _without_gaps(rows: DataFrame, name: str, layout: Layout) -> DataFrame:
    edges = rows.dropna()
    if edges.dtypes[0][1] == "string":
        src, dst = (F.trim(end) for end in ("src", "dst"))
        edges = edges.where(~src.isin(*layout.gaps) & ~dst.isin(*layout.gaps))
        fits = "[^\u0300-\u036f]*" if layout.ids == "text" else WHOLE
        if not edges.where(~matches(src, fits) | ~matches(dst, fits)).isEmpty():
            cause = f"some ids have fractions or separate accents; {ONE_MACHINE_ADVICE}"
            raise InputError(cause, file=name)
        edges = edges.select(tidy(src, layout).alias("src"), tidy(dst, layout).alias("dst"))
    return edges


def as_edges(table: DataFrame, name: str) -> DataFrame:
    """Select the columns `src` and `dst`, or `source` and `target`, or else the first two."""
    if len(table.columns) < 2:
        raise InputError("a table of edges needs two columns", file=name)
    return _select_ends(table, name, named_ends(table.columns) or (0, 1))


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
