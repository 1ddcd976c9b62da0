"""Checks every line of a text file on the executors, and extracts its edges."""

import re
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import unquote

from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql import functions as F

from .._errors import InputError
from .._ids import INTEGER_ID, MAX_ID
from .._tables.cells import BLANK, ends_in_quotes, shown
from ..graph.internal import KEPT_AS_WRITTEN, PLAIN_INTEGER, Declared, Layout, MissingEnd, bipartite
from . import _files
from ._files import ONE_MACHINE_ADVICE, InputFiles
from ._line_expressions import matches, parse_lines, plain_pair


def cast_ids(edges: DataFrame, kind: str) -> DataFrame:
    """Cast both ends to a type, giving null for a value that cannot be cast.

    A strict cast could fail, since the optimiser may run it before the filter that drops comments.
    """
    return edges.select(*(F.col(end).try_cast(kind) for end in ("src", "dst")))


def ids_are_integers(edges: DataFrame) -> bool:
    """Return whether every id is an integer, and no integer is written in two ways, as 7 and 07."""
    ids = edges.select(F.explode(F.array("src", "dst")).alias("id")).distinct()
    value = F.when(matches(F.col("id"), INTEGER_ID), F.col("id").try_cast("long"))
    spellings, values = ids.agg(F.count("id"), F.count_distinct(value)).collect()[0]
    return bool(spellings == values)


def separate_bipartite_ids(edges: DataFrame, name: str, kind: str, remarks: list[str]) -> DataFrame:
    """Make sure that the two sides of a bipartite graph share no id, as `bipartite.separate` does.

    If they share integer ids, the second side's are shifted. Shared text ids are an error here.
    """
    if edges.select("src").intersect(edges.select("dst")).isEmpty():
        return edges
    if edges.dtypes[0][1] != "string":
        first, least, last = edges.agg(F.max("src"), F.min("dst"), F.max("dst")).collect()[0]
        if max(last, 0) + (shift := bipartite.shift_past(first, least)) <= MAX_ID:
            remarks.append(bipartite.shifted_kind(shift, kind))
            return edges.withColumn("dst", F.col("dst") + shift)
    raise InputError(
        f"its ends are of two kinds, and share some ids; {ONE_MACHINE_ADVICE}", file=name
    )


@dataclass
class TextEdgeReader:
    """Reads the edges of text files that all have one layout.

    Attributes:
        preamble: The lines that come before the data in the first file.
        pair_separator: The character between the ids on a line of just two plain integers.
    """

    spark: SparkSession
    input: InputFiles
    layout: Layout
    preamble: list[str]
    pair_separator: str

    @cached_property
    def header_lines(self) -> list[str]:
        """The distinct lines of the preamble, apart from comments and blank lines.

        Spark keeps no line numbers, so these lines can only be recognised by their text.
        """
        lines = (line for line in self.preamble if not self.layout.is_comment(line))
        return [line for line in dict.fromkeys(lines) if not re.fullmatch(BLANK, line)]

    def edges(self) -> tuple[DataFrame, list[str]]:
        """Return the edges, and a description of how they were read."""
        layout, name = self.layout, self.input.name
        text = self.spark.read.text(self.input.pattern)
        is_plain, pair = plain_pair(layout, self.header_lines, self.pair_separator)
        lines = self._parse(text.select("value", "_metadata.file_path").where(~is_plain))
        summary = self._summarize(lines)
        repeated_rows = self._rows_like_header_lines(summary)
        edges = text.where(is_plain).select(*pair).toDF("src", "dst")
        rows = summary.rows + len(repeated_rows)
        if layout.declared or layout.expected_edges:
            rows += edges.count()
        if not rows and not layout.declared and edges.isEmpty():
            raise InputError("no edges in this file", file=name)
        preamble_comments = len(self.input.files) * sum(map(layout.is_comment, self.preamble))
        comments = summary.comments - preamble_comments
        remarks = [
            *layout.remarks,
            *layout.closing_remarks(rows, max(comments, 0), summary.left_out),
        ]

        if summary.rows:
            # An adjacency line also pairs its node with itself, which keeps a node with no edge.
            others = "ids[1]" if layout.ends else "explode(ids)"
            edges = edges.union(lines.where("kind = 'row'").selectExpr("ids[0]", others))
        for first, *rest in set(map(tuple, repeated_rows)):
            row = F.lit(first), F.explode(F.lit(rest or [first]))
            edges = edges.union(self.spark.range(1).select(*row))
        if layout.ids == "number" and summary.unusual and not ids_are_integers(edges):
            remarks.append(KEPT_AS_WRITTEN)
        elif layout.ids != "text":
            edges = cast_ids(edges, "long")
        if layout.declared:
            edges = self._with_declared_nodes(edges, rows, layout.declared, remarks)
        if layout.second_kind:
            edges = separate_bipartite_ids(edges, name, layout.second_kind, remarks)
        return edges, [layout.what, *remarks]

    def _with_declared_nodes(
        self, edges: DataFrame, rows: int, declared: Declared, remarks: list[str]
    ) -> DataFrame:
        """Check the counts that the file declares, and add each declared node as a self-loop."""
        declared.check(self.input.name, rows)
        if declared.bipartite:
            shift = declared.nodes or edges.agg(F.max("src")).collect()[0][0] or 0
            edges = edges.withColumn("dst", F.col("dst") + shift)
            remarks.append(bipartite.shifted(shift))
        has_zero = not declared.least and not edges.where("src = 0 OR dst = 0").isEmpty()
        nodes = declared.all_nodes(rows, has_zero, remarks)
        return edges.union(self.spark.range(nodes.start, nodes.stop).select("id", "id"))

    def _parse(self, lines: DataFrame) -> DataFrame:
        return parse_lines(lines, self.layout, self.header_lines)

    def _summarize(self, lines: DataFrame) -> Row:
        """Count the kinds of line that are not plain pairs, in one pass. Raise if one is bad."""
        kind, line = F.col("kind"), F.col("value")
        usual = F.forall("ids", lambda id: matches(id, PLAIN_INTEGER))
        summary = lines.agg(
            F.min(F.when(kind == "bad", F.col("file_path"))).alias("bad_file"),
            F.count_if(kind == "row").alias("rows"),
            F.count_if(kind == "missing").alias("left_out"),
            F.count_if(kind == "comment").alias("comments"),
            F.count_if((kind == "row") & ~usual).alias("unusual"),
            F.array(F.lit(0), *(F.count_if(line == each) for each in self.header_lines)).alias(
                "header_lines"
            ),
        ).collect()[0]
        if summary.bad_file:
            raise self._bad_line_error(unquote(summary.bad_file))
        return summary

    def _rows_like_header_lines(self, summary: Row) -> list[list[str]]:
        """Return the ids of the data rows that were skipped for having a header line's text."""
        rows, files, name = [], len(self.input.files), self.input.name
        for line, seen in zip(self.header_lines, summary.header_lines[1:], strict=True):
            if seen < files and self.layout.ids == "text":
                raise InputError(
                    f"not every file starts with {shown(line)}; make them alike", file=name
                )
            try:
                extra = seen - files * self.preamble.count(line)
                if extra > 0 and (ids := self.layout.parse(line)):
                    rows += [ids] * extra
            except MissingEnd:
                pass
            except InputError as error:
                cause = f"below its first lines, {error.cause}"
                raise InputError(cause, file=name, advice=error.advice) from None
        return rows

    def _bad_line_error(self, file: str) -> InputError:
        """Make the error for a file's first bad line, counting the lines to get its number."""
        order = F.struct("_metadata.file_block_start", F.monotonically_increasing_id().alias("row"))
        lines = _files.read_lines(self.spark, file).select(order.alias("order"), "value")
        is_plain, _ = plain_pair(self.layout, self.header_lines, self.pair_separator)
        bad = self._parse(lines.where(~is_plain)).where("kind = 'bad'").orderBy("order")
        (start, row), raw = bad.select("order", F.col("value").cast("binary")).take(1)[0]
        before = (F.col("order.file_block_start") < start) | (
            (F.col("order.file_block_start") == start) & (F.col("order.row") <= row)
        )
        name = self.input.name if len(self.input.files) == 1 else file.removeprefix("file:")
        why = self._why_line_is_bad(bytes(raw))
        cause, advice = (why, ()) if isinstance(why, str) else (why.cause, why.advice)
        return InputError(cause, file=name, line=lines.where(before).count(), advice=advice)

    def _why_line_is_bad(self, raw: bytes) -> str | InputError:
        try:
            line = raw.decode()
            if re.search("[\0\x1a]", line):
                return f"a NUL or an end-of-file mark, in {shown(line)}; remove it"
            if ends_in_quotes(line, self.layout.separator):
                return (
                    "a quote is opened and never closed on this line, and Spark reads each line "
                    f"on its own; close it, or {ONE_MACHINE_ADVICE}"
                )
            self.layout.parse(line)
        except UnicodeDecodeError:
            return f"on Spark, text must be UTF-8; {ONE_MACHINE_ADVICE}"
        except InputError as error:
            return error
        except MissingEnd:
            pass
        return f"Spark cannot tell where the quotes in {shown(line)} end; {ONE_MACHINE_ADVICE}"
