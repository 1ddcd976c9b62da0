"""Reading text on the executors: Spark's CSV parser splits each line with the plan's options.

A line that these expressions do not accept is put to `Layout.ids_in`, which says what is wrong.
"""

import re
from contextlib import suppress
from functools import reduce
from operator import or_
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, Row, SparkSession
from pyspark.sql import functions as F

from .._errors import InputError
from .._tables.cells import shown
from .._tables.delimited import COLONS, SPACES, Delimited
from ..graph.internal import SURE_COMMENT, Declared, Layout, MissingEnd, bipartite
from . import _files
from ._direction import goes_both_ways
from ._files import ONE_MACHINE_ADVICE, InputFiles
from ._ids import as_integers_if_they_are, cast_ids, matches, tidy

NOT_UTF8 = f"on Spark, text must be UTF-8; {ONE_MACHINE_ADVICE}"

# These are a NUL, an end-of-file mark, a separate accent, and what stands for bytes not in UTF-8.
_UNREADABLE = r"[\x00\x1a\u0300-\u036f\ufffd]"
_PLAIN_INTEGER = "0|-?[1-9][0-9]{0,17}"


class TextEdges:
    """The edges of text files that all have one layout. `head` is the start of the first."""

    def __init__(self, spark: SparkSession, files: InputFiles, head: Delimited, layout: Layout):
        self._spark, self._files, self._head, self._layout = spark, files, head, layout
        self._mark = head.separator  # This stands between the numbers of a plain line.
        if head.delimiter == SPACES:
            self._mark = "\t" if "\t" in head.text.start else " "
        # Spark keeps no line numbers, so the lines above the edges are known by their text.
        self._preamble = [
            line
            for line in head.text.head[: max(layout.above, head.top)]
            if line.strip() and not re.match(layout.comment, line.strip())
        ]

    def read(self, remarks: list[str]) -> DataFrame:
        layout, name = self._layout, self._files.name
        text = self._spark.read.text(self._files.pattern).select("value", "_metadata.file_path")
        is_plain = self._is_plain()
        plain, lines = text.where(is_plain), self._judged(text.where(~is_plain))
        counts = self._count(lines)
        plain_rows = text.count() - counts.lines
        repeats = self._edges_like_the_preamble(counts)
        rows = plain_rows + counts.edges + len(repeats)
        remarks += layout.closing_remarks(counts.gaps)
        if layout.declared:
            layout.declared.check_edges(name, rows + counts.gaps)
        if not rows and not layout.numbering:
            raise InputError("no edges in this file", file=name)

        # An adjacency line also pairs its node with itself, which keeps a node with no edge.
        joining = lines.where("kind = 'edge' AND joins")
        edges = joining.selectExpr(
            "ids[0] AS src", "ids[1] AS dst" if layout.ends else "explode(ids) AS dst"
        )
        if layout.type_column is not None:
            two_way = joining.where(goes_both_ways(self._cell(layout.type_column)))
            edges = edges.union(two_way.selectExpr("ids[1]", "ids[0]"))
        if plain_rows:
            ends = [F.substring_index("value", self._mark, side) for side in (1, -1)]
            plain = plain.select(*(ends[at] for at in layout.ends or ())).toDF("src", "dst")
            edges = plain.union(edges) if counts.edges else plain
        for first, *others in repeats:
            row = F.lit(first), F.explode(F.lit(others or [first]))
            edges = edges.union(self._spark.range(1).select(*row))
        if layout.ids == "number" and counts.unusual:
            edges = as_integers_if_they_are(edges, remarks)
        elif layout.ids != "text":
            edges = cast_ids(edges, "long")
        if layout.numbering:
            return self._with_declared_nodes(edges, rows, layout.numbering, remarks)
        return edges

    def _is_plain(self) -> Column:
        """Most lines are just two numbers, and those are several times quicker to take apart."""
        layout, line = self._layout, F.col("value")
        if layout.ids == "text" or layout.ends not in ((0, 1), (1, 0)) or layout.numbering:
            return F.lit(False)
        two_numbers = f"(?:{_PLAIN_INTEGER}){re.escape(self._mark)}(?:{_PLAIN_INTEGER})"
        return matches(line, two_numbers) & ~line.isin(self._preamble)

    def _cells(self) -> Column:
        layout, head, line = self._layout, self._head, F.col("value")
        if head.delimiter == SPACES:
            marks = "[ \t:,]+" if head.separator == COLONS else "[ \t]+"
            line = F.trim(F.regexp_replace(line, marks, " "))
        separator = " " if head.delimiter == SPACES else head.separator
        if not layout.ends or (separator == " " and '"' not in head.text.start):
            return F.transform(F.split(line, re.escape(separator)), lambda cell: F.trim(cell))
        last = max(layout.width or 0, layout.type_column or 0, max(layout.ends) + 2)
        columns = [f"c{at}" for at in range(last + 1)]
        options = {"sep": separator, "quote": '"' if head.quoted else "", "escape": '"'}
        options |= {"ignoreLeadingWhiteSpace": "true", "ignoreTrailingWhiteSpace": "true"}
        cells = F.from_csv(line, F.lit(", ".join(f"{each} string" for each in columns)), options)
        return F.array(*(F.coalesce(cells[each], F.lit("")) for each in columns))

    def _judged(self, text: DataFrame) -> DataFrame:
        """Add each line's `ids`, whether it `joins` them, and its `kind`."""
        layout, line, cells = self._layout, F.col("value"), F.col("cells")
        ids = F.filter(cells, lambda cell: cell != "")
        if layout.ends:
            ids = F.array(*(self._cell(at) for at in layout.ends))
        text = text.withColumn("cells", self._cells()).withColumn("ids", ids)
        is_gap = F.exists("ids", lambda id: id.isin(*layout.gaps))
        is_gap &= (
            F.lit(layout.header is not None)
            | (self._cell(1) != "")
            | line.contains(self._head.separator.strip(" ") or "\n")
        )
        is_comment = self._cell(0).rlike(f"^(?:{layout.comment})")
        if layout.ids == "text" and layout.ends:
            may_be_an_edge = (
                (self._cell(1) != "") & (self._cell(2) == "") if layout.width else F.lit(True)
            )
            in_doubt = is_comment & may_be_an_edge & ~self._cell(0).rlike(f"^{SURE_COMMENT}")
        else:
            in_doubt = F.lit(False)
        kind = (
            F.when(line.isin(self._preamble) | matches(line, r'[\s,;|"]*'), "none")
            .when(in_doubt, "bad")
            .when(is_comment, "none")
            .when(self._is_misshapen(), "bad")
            .when(
                is_gap & F.forall("ids", lambda id: id.isin(*layout.gaps, "") | self._is_id(id)),
                "gap",
            )
            .when(F.forall("ids", self._is_id) & self._is_declared(), "edge")
            .otherwise("bad")
        )
        joins = F.lit(True)
        if layout.valued:
            sizes = [F.abs(self._cell(at).try_cast("double")) for at in (2, 3)]
            finite = [F.coalesce((x > 0) & (x < float("inf")), F.lit(False)) for x in sizes]
            joins = finite[0] | finite[1] | (self._cell(2) == "")
        tidied = F.transform("ids", lambda id: tidy(id, layout))
        return text.withColumns({"kind": kind, "joins": joins}).withColumn("ids", tidied)

    @staticmethod
    def _cell(at: int) -> Column:
        return F.coalesce(F.get("cells", at), F.lit(""))

    def _is_id(self, id: Column) -> Column:
        if self._layout.ids == "text":
            return (id != "") & ~id.rlike(_UNREADABLE + r'|^"|^\pZ|\pZ$')
        return matches(id, self._layout.number_form)

    def _is_misshapen(self) -> Column:
        layout, line = self._layout, F.col("value")
        faults = [F.lit(False)]
        if self._head.quoted:  # The quote may close on a later line.
            faults.append(F.regexp_count(line, F.lit('"')) % 2 == 1)
        if "NA" in layout.gaps and layout.ids == "text":
            faults.append(line.contains('"NA"'))
        if layout.width:
            remark = "" if layout.header is not None else r"|#|\{.*"
            faults.append(~matches(self._cell(layout.width), remark))
        if layout.tags:
            faults.append(~self._cell(0).isin(*layout.tags))
        return reduce(or_, faults)

    def _is_declared(self) -> Column:
        if not (declared := self._layout.numbering):
            return F.lit(True)
        first, second = (
            tidy(F.get("ids", end), self._layout).try_cast("long").between(declared.least, greatest)
            for end, greatest in enumerate(declared.greatest)
        )
        return first & second

    def _count(self, lines: DataFrame) -> Row:
        """Count the kinds of line, in one pass. Raise if one is bad."""
        kind, usual = F.col("kind"), F.forall("ids", lambda id: matches(id, _PLAIN_INTEGER))
        seen = (F.count_if(F.col("value") == line) for line in self._preamble)
        counts = lines.agg(
            F.min(F.when(kind == "bad", F.col("file_path"))).alias("bad_file"),
            F.count(kind).alias("lines"),
            F.count_if(kind == "edge").alias("edges"),
            F.count_if(kind == "gap").alias("gaps"),
            F.count_if((kind == "edge") & ~usual).alias("unusual"),
            F.array(F.lit(0), *seen).alias("preamble"),
        ).collect()[0]
        if counts.bad_file:
            raise self._bad_line(unquote(counts.bad_file))
        return counts

    def _edges_like_the_preamble(self, counts: Row) -> list[list[str]]:
        """Return the ids of rows that were passed over for being like the counts or the header."""
        edges, files, name = [], len(self._files.files), self._files.name
        for line, seen in dict(zip(self._preamble, counts.preamble[1:], strict=True)).items():
            if seen < files and self._layout.ids == "text":
                cause = f"not every file starts with {shown(line)}; make them alike"
                raise InputError(cause, file=name)
            extra = seen - files * self._preamble.count(line)
            try:
                if extra > 0 and (ids := self._layout.ids_in(self._head.split_line(line))):
                    edges += [ids] * extra
            except (InputError, MissingEnd):
                raise InputError(f"{shown(line)} is also among the edges", file=name) from None
        return edges

    def _with_declared_nodes(
        self, edges: DataFrame, rows: int, declared: Declared, remarks: list[str]
    ) -> DataFrame:
        if declared.bipartite:
            shift = declared.nodes or edges.agg(F.max("src")).collect()[0][0] or 0
            edges = edges.withColumn("dst", F.col("dst") + shift)
            remarks.append(bipartite.shifted(shift))
        has_zero = not declared.least and not edges.where("src = 0 OR dst = 0").isEmpty()
        nodes = declared.all_nodes(self._files.name, rows, has_zero, remarks)
        return edges.union(self._spark.range(nodes.start, nodes.stop).select("id", "id"))

    def _bad_line(self, file: str) -> InputError:
        """Make the error for a file's first bad line, counting the lines to get its number."""
        order = F.struct("_metadata.file_block_start", F.monotonically_increasing_id().alias("row"))
        lines = _files.read_lines(self._spark, file).select(order.alias("order"), "value")
        bad = self._judged(lines).where("kind = 'bad'").orderBy("order")
        (start, row), raw = bad.select("order", F.col("value").cast("binary")).take(1)[0]
        block = F.col("order.file_block_start")
        line = lines.where(
            (block < start) | ((block == start) & (F.col("order.row") <= row))
        ).count()
        name = self._files.name if len(self._files.files) == 1 else file.removeprefix("file:")
        try:
            text = bytes(raw).decode()
            if self._head.quoted and text.count('"') % 2:
                raise InputError(f"a quoted cell is not closed on this line; {ONE_MACHINE_ADVICE}")
            with suppress(MissingEnd):
                self._layout.ids_in(self._head.split_line(text))
        except UnicodeDecodeError:
            return InputError(NOT_UTF8, file=name, line=line)
        except InputError as error:
            return InputError(error.cause, file=name, line=line, advice=error.advice)
        cause = f"Spark cannot be sure of the quotes or the letters in {shown(text)}"
        return InputError(f"{cause}; {ONE_MACHINE_ADVICE}", file=name, line=line)
