"""The same rows give one result, or one refusal, however they are stored."""

import csv
import io
from unittest import mock

import oracle
import pandas as pd
import polars as pl
import pytest
from containers import sqlite, workbook, zipped
from hypothesis import example, given, settings
from hypothesis import strategies as st

from imdb import InputError
from imdb.build import build
from imdb.graph import Graph

NAMES = st.sampled_from(
    ["Al Fox", "Bo Reed", "Zoë", "Vale, Ann", "Al Fox, Bo Reed", "Al Fox|Cy Moss", 'Di "D" Orr',
     "AC/DC", "N/A", "Unknown", "#tide", "'=x", None]
)  # fmt: skip
TITLES = st.sampled_from(["Tide", "Ebb", "Tide (1999)", "Paris, Texas", "#1", "NULL", None])
NUMBERS = st.sampled_from([1, 2, 3, 40, None])
YEARS = st.sampled_from([1999, 2001, 1700, None])
JOBS = st.sampled_from(["actor", "director", "Voice Coach", None])

CREDITS = [
    {"actor": NAMES, "title": TITLES, "year": YEARS},
    {"Film": TITLES, "Cast": NAMES, "Released": YEARS},
    {"name": NAMES, "job": JOBS, "movie": TITLES, "year": YEARS},
    {"actor_id": NUMBERS, "actor": NAMES, "title": TITLES, "year": YEARS},
    {"Star1": NAMES, "Star2": NAMES, "title": TITLES},
    {"wer": NAMES, "was": TITLES},
]
EDGES = [
    {"source": NAMES, "target": NAMES},
    {"from": NUMBERS, "to": NUMBERS},
    {"weight": NUMBERS, "dst": NAMES, "src": NAMES},
    {"from_id": NUMBERS, "note": TITLES, "to_id": NUMBERS},
]


def tables(shapes):
    def rows(shape):
        filled = st.tuples(*shape.values()).filter(any)
        return st.tuples(st.just([*shape]), st.lists(filled, min_size=1, max_size=6))

    return st.sampled_from(shapes).flatmap(rows)


def stored(folder, headings, rows):
    """Yield the rows as a file of each kind, and as frames."""

    def text(separator):
        csv.writer(buffer := io.StringIO(), delimiter=separator).writerows([headings, *rows])
        return buffer.getvalue().encode()

    frame = pl.DataFrame(rows, headings, orient="row")
    frame.write_parquet(parquet := io.BytesIO())
    sheet = [headings, *rows]
    files = text(","), text("\t"), zipped({"a": text(";")}), parquet.getvalue()
    for number, data in enumerate([*files, workbook(One=sheet), sqlite(one=sheet)]):
        (path := folder / str(number)).write_bytes(data)
        yield path
    yield from (frame, pd.DataFrame(rows, columns=headings))


def outcome(read, source):
    try:
        return read(source)
    except InputError:
        return "refused"


@pytest.mark.slow
@settings(max_examples=40)
@given(tables(CREDITS))
def test_credits(tmp_path, table):
    def read(source):
        report = build(source, tmp_path / "db", force=True)
        return oracle.decode(tmp_path / "db"), [
            (each.reason, each.count) for each in report.left_out
        ]

    first, *others = (outcome(read, source) for source in stored(tmp_path, *table))
    assert others == [first] * len(others)


@given(tables(EDGES))
@example((["weight", "dst", "src"], [(1, "Al Fox", None)]))
def test_edges(tmp_path, table):
    def read(source):
        graph = Graph(source) if hasattr(source, "columns") else Graph.read(source)
        return [*graph.edges()], [*graph.nodes]

    first, *others = (outcome(read, source) for source in stored(tmp_path, *table))
    assert others == [first] * len(others)


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(["a", "b c", " d ", "é", "", "NULL", "#e", "from", "to", "1", "2", "01", "f\xa0g"]), min_size=2, max_size=2), min_size=1, max_size=4),
    st.sampled_from(",\t |"),
)  # fmt: skip
def test_a_block_that_is_parsed_in_one_go_gives_what_its_lines_do(tmp_path_factory, rows, mark):
    path = tmp_path_factory.mktemp("plain") / "graph"
    path.write_text("".join(mark.join(row) + "\n" for row in [["from", "to"], *rows]))

    def result():
        try:
            graph = Graph.read(path)
        except InputError as error:
            return str(error)
        return [*graph.nodes], [*graph.edges()]

    in_one_go = result()
    with mock.patch("imdb.graph._formats.rows._Reader._fits", return_value=False):
        assert result() == in_one_go
