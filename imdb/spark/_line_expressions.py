"""Does what `Layout.parse` does to a line, but as column expressions that the executors run."""

from collections.abc import Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._ids import INTEGER_ID, UNSIGNED_ID
from .._tables import cells as grammar
from .._tables.cells import ANY, SPACES
from ..graph.internal import Layout


def matches(text: Column, pattern: str) -> Column:
    return text.rlike(rf"(?s)\A(?:{pattern})\z")


def unguarded(id: Column) -> Column:
    return F.regexp_replace(id, f"^'(?={grammar.FORMULA})", "")


def plain_pair(
    layout: Layout, header_lines: Sequence[str], pair_separator: str
) -> tuple[Column, list[Column]]:
    """Return a test for a line that is just two plain integers and a separator, and its two ids.

    Most large files have only such lines, which are many times quicker to check and cut.
    """
    line, id = F.col("value"), f"(?!0[0-9]){UNSIGNED_ID}"
    pair = [F.substring_index(line, pair_separator, end) for end in (1, -1)]
    if layout.ends != (0, 1) or layout.tags:
        return F.lit(False), pair
    is_plain = matches(line, f"{id}[{pair_separator}]{id}") & ~line.isin(*header_lines)
    return is_plain & _in_range(pair, layout), pair


def parse_lines(lines: DataFrame, layout: Layout, header_lines: Sequence[str]) -> DataFrame:
    """Add the columns `kind` and `ids` to a table of lines.

    A line's kind is "row", "comment", "missing" if an end has no id, "bad", or "none" if it is
    blank or one of `header_lines`. A row's ids are text.
    """
    line, cells, ids = F.col("value"), F.col("cells"), F.col("ids")
    lines = _add_column_once(lines, "cells", _cells(line, layout.separator))
    lines = _add_column_once(lines, "ids", _ids(cells, layout))
    final_ids = ids
    if layout.ids != "text":
        final_ids = F.transform(ids, lambda id: F.substring_index(id, ".", 1))
    elif layout.guarded:
        final_ids = F.transform(ids, unguarded)
    valid = _is_valid_row(line, cells, ids, layout) & _in_range(
        [final_ids[0], final_ids[1]], layout
    )
    kind = (
        F.when(~F.is_valid_utf8(line) | line.rlike(r"[\x00\x1a]"), "bad")
        .when(line.isin(*header_lines), "none")
        .when(_is_comment(line, cells, layout), "comment")
        .when(matches(line, grammar.BLANK), "none")
        .when(_has_missing_end(line, ids, layout), "missing")
        .when(valid, "row")
        .otherwise("bad")
    )
    return _add_column_once(lines, "kind", kind).withColumn("ids", final_ids)


def _in_range(pair: list[Column], layout: Layout) -> Column:
    """Test that both ids are within the range that the file declares, if it declares one."""
    if not (declared := layout.declared):
        return F.lit(True)
    first, second = (
        id.try_cast("long").between(declared.least, greatest)
        for id, greatest in zip(pair, declared.greatest, strict=True)
    )
    return F.coalesce(first & second, F.lit(False))


def _add_column_once(lines: DataFrame, name: str, value: Column) -> DataFrame:
    """Add a column through `explode`, so that the optimiser does not recompute it for each use."""
    return lines.select("*", F.explode(F.array(value)).alias(name))


def _trimmed(text: Column) -> Column:
    return F.btrim(text, F.lit(" \t"))


def _unquoted(cell: Column) -> Column:
    inside = F.replace(cell.substr(F.lit(2), F.length(cell) - 2), F.lit('""'), F.lit('"'))
    return F.when(cell.startswith('"') & matches(cell, grammar.QUOTED), inside).otherwise(cell)


def _before_last_cell(separator: str) -> str:
    """Return a pattern for all the cells of a line but the last. Only Java runs it.

    The quantifier is possessive, because otherwise Java would use stack space for each cell.
    """
    return f"(?:{grammar.csv_cell(separator)}[{separator}])*+"


def _cells(line: Column, separator: str) -> Column:
    if separator in (SPACES, ANY):
        line = _trimmed(F.regexp_replace(line, f"(?s){grammar.TRAILING_COMMENT}", ""))
        words = F.regexp_extract_all(line, F.lit(grammar.WORD), 0)
        cells = words if separator == SPACES else F.split(line, grammar.ANY_SEPARATOR)
        return F.transform(cells, _unquoted)
    cell = grammar.csv_cell(separator)
    quoted = F.regexp_extract_all(
        F.concat(line, F.lit(separator)), F.lit(f"({cell})[{separator}]"), 1
    )
    return F.when(
        line.contains('"') & matches(line, _before_last_cell(separator) + cell),
        F.transform(quoted, lambda each: _trimmed(_unquoted(F.trim(each)))),
    ).otherwise(F.transform(F.split(line, f"[{separator}]"), _trimmed))


def _filled_width(cells: Column) -> Column:
    """Count the cells, up to the last one that is not empty."""
    return F.array_max(F.transform(cells, lambda cell, at: F.when(cell == "", 0).otherwise(at + 1)))


def _ids(cells: Column, layout: Layout) -> Column:
    if layout.ends:
        return F.array(*(F.coalesce(F.get(cells, end), F.lit("")) for end in layout.ends))
    return F.slice(cells, 1, _filled_width(cells))


def _is_comment(line: Column, cells: Column, layout: Layout) -> Column:
    """Test for a comment. A line that only may be one is data if it has the cells of a row."""
    comment = matches(line, layout.comment)
    if not layout.width or not layout.ends:
        return comment
    fits = (_filled_width(cells) <= layout.width) & (F.size(cells) >= layout.width)
    row = fits & ~F.array_contains("ids", "") & ~line.rlike(rf"\A{layout.sure_comment}")
    return comment & ~row


def _has_missing_end(line: Column, ids: Column, layout: Layout) -> Column:
    if not layout.missing:
        return F.lit(False)
    is_a_row = F.lit(bool(layout.header)) | line.rlike(r"[\t,;|]")
    return (
        is_a_row
        & F.arrays_overlap(ids, F.lit(sorted(layout.missing)))
        & ~_has_open_quote(line, ids, layout)
    )


def _has_open_quote(line: Column, ids: Column, layout: Layout) -> Column:
    odd_quote = F.exists(
        ids, lambda id: id.startswith('"') & (F.regexp_count(id, F.lit('"')) % 2 == 1)
    )
    if layout.separator not in (SPACES, ANY):
        odd_quote |= matches(line, f"{_before_last_cell(layout.separator)} *{grammar.QUOTED[:-1]}")
    return line.contains('"') & odd_quote


def _is_valid_row(line: Column, cells: Column, ids: Column, layout: Layout) -> Column:
    valid = (F.size(ids) > 0) & ~F.array_contains(ids, "") & ~_has_open_quote(line, ids, layout)
    if layout.tags:
        valid &= F.get(cells, 0).isin(*layout.tags)
    if layout.max_cells:
        valid &= _filled_width(cells) <= layout.max_cells
    if layout.ids != "text":
        valid &= F.forall(ids, lambda id: matches(id, grammar.WHOLE))
    if layout.ids == "integer":
        valid &= F.forall(ids, lambda id: id.rlike(rf"\A{INTEGER_ID}"))
    return valid
