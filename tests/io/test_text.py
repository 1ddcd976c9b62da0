"""Users' files as text and as tables: containers, encodings and `sep=` lines."""

import datetime
import gc
import gzip
import signal
import threading
import zipfile

import pytest
from containers import parquet, sqlite, workbook, zipped

from imdb import InputError
from imdb._tables.containers import Opener
from imdb._tables.delimited import Delimited
from imdb._tables.relations import Relation
from imdb._tables.table import Values
from imdb._tables.text import MAX_LINE, Text
from imdb._tables.workspace import Workspace

ROWS = [["name", "n"], ['"Zoë", O', "1"], ["a\nb"]]
CSV = 'name,n\n"""Zoë"", O",1\n"a\nb",\n'
QUERY = """FROM (VALUES ('"Zoë", O', 1.0::DOUBLE), (E'a\\nb', NULL)) AS t(name, n)"""
SHEET = [ROWS[0], [ROWS[1][0], 1], [ROWS[2][0]]]


@pytest.fixture
def space():
    with Workspace() as space:
        yield space


@pytest.fixture
def saved(tmp_path, monkeypatch, space):
    monkeypatch.chdir(tmp_path)

    def saved(data, encoding=None, path="f"):
        (tmp_path / "f").write_bytes(data)
        part = Opener(space, encoding).only_part(path)
        return Delimited(part) if isinstance(part, Text) else part

    return saved


def rows(table):
    return [row for _, row in table.rows()]


STORED = {
    "f as a semicolon-separated": lambda: (
        b"sep=;\r\n" + CSV.replace('",', '";').replace('"";', '"",').replace("e,", "e;").encode()
    ),
    "f/in/a.csv as a comma-separated": lambda: zipped(
        {"in/": "", "in/a.csv": CSV, "__MACOSX/in/._a.csv": "x"}
    ),
    "f/a.gz as a comma-separated": lambda: zipped({"a.gz": gzip.compress(CSV.encode("utf-16"))}),
    "f/One (a workbook) as a": lambda: workbook(Empty=[], One=SHEET),
    "f/a.xlsx/One (a workbook) as a": lambda: zipped({"a.xlsx": workbook(One=SHEET)}),
    "f/t (SQLite) as a": lambda: sqlite(t=[*SHEET[:2], [ROWS[2][0], None]]),
    "f (Parquet) as a": lambda: gzip.compress(parquet(QUERY)),
}


@pytest.mark.parametrize("how", STORED)
def test_a_table_reads_the_same_in_python_and_in_sql_however_it_is_stored(saved, space, how):
    table = saved(STORED[how]())
    assert rows(table) == ROWS
    assert table.read_as(table) == f"Read {how} table"
    assert list(table.batches(space, min(table.sample), 2, "c0, coalesce(c1, '')")) == [2]
    assert space.sql.execute("FROM batch").fetchall() == [('"Zoë", O', "1"), ("a\nb", "")]


def test_rows_from_anywhere():
    table = Values("rows", lambda: [*SHEET, (["é"], datetime.date(1999, 5, 1), None)])
    assert rows(table) == [*ROWS, ['["é"]', "1999-05-01"]]


def test_one_of_several_parts_is_named_by_a_path(saved):
    archive = zipped({"b.xlsx": workbook(One={"B3": "x", "C4": 2}, Two=SHEET), "a.csv": CSV})
    with pytest.raises(InputError, match=r"f: this has several parts; name one: f/a.csv, f/b.xlsx"):
        saved(archive)
    assert rows(saved(archive, path="f/a.csv")) == ROWS
    assert list(saved(archive, path="f/b.xlsx/One").rows()) == [(3, ["x"]), (4, ["", "2"])]
    with pytest.raises(InputError, match=r"f/c: no such part; there is f/a.csv"):
        saved(archive, path="f/c")


REFUSED = {
    "f/a, line 1: a line of over 16 MiB": lambda: zipped({"a": b"x" * (MAX_LINE + 1)}),
    "f: its sheets would take over 256 MiB": lambda: workbook(Far={"A1": 1, "XFD1048576": 1}),
    "f: its sheets would take over": lambda: workbook(Far={"A1": 1, "CA1048576": 1}),
    "f: damaged, or not a workbook": lambda: zipped({"xl/workbook.xml": "<"}),
    "f: cannot be read as Parquet": lambda: parquet(QUERY)[:-9],
    "f: cannot be read as Parquet: it has text that is not UTF-8": lambda: parquet(QUERY).replace(
        b"name", b"n\xe4me"
    ),
    "f: cannot be read as SQLite": lambda: sqlite(t=SHEET[:2])[:-4096],
    "f: this SQLite file is cut off": lambda: sqlite(t=SHEET[:2])[:-1],
    "f: this zip archive or workbook is cut off": lambda: zipped({"a": CSV})[:-9],
    "f/a: the archive is damaged": lambda: zipped({"a": CSV}, 0).replace(b"Zo", b"Jo"),
    "f/a: not compressed with Deflate": lambda: zipped({"a": CSV}, zipfile.ZIP_BZIP2),
    "f/a: an archive inside an archive": lambda: zipped({"a": zipped({"b": CSV})}),
    "f: the file is empty": lambda: zipped({}),
    "f: this is an archive other than zip": lambda: bytes(257) + b"ustar\0",
    "f, line 2: this is not UTF-8 text": lambda: "三船\n".encode() + "三船敏郎\n".encode("sjis"),
    "f, line 1: this is not UTF-8 text: 'Zoë,三船敏郎,Am.lie'": lambda: (
        "Zoë,三船敏郎,".encode() + b"Am\xe9lie\n"
    ),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(saved, message):
    with pytest.raises(InputError, match=message):
        rows(saved(REFUSED[message]()))


CONTAINERS = [
    pytest.param(lambda: parquet(QUERY), id="Parquet", marks=pytest.mark.slow),
    pytest.param(lambda: sqlite(t=SHEET[:2]), id="SQLite"),
    pytest.param(lambda: zipped({"é.csv": CSV}), id="zip"),
]


@pytest.mark.parametrize(
    "make",
    [
        *CONTAINERS,
        pytest.param(lambda: workbook(One=SHEET), id="workbook"),
        pytest.param(lambda: gzip.compress(CSV.encode()), id="gzip"),
    ],
)
def test_a_container_that_is_cut_off_is_refused(saved, make):
    data = make()
    for length in range(len(data) - 1, 16, -7):
        with pytest.raises(InputError, match=r"^f"):
            rows(saved(data[:length]))


@pytest.mark.parametrize("make", CONTAINERS)
def test_a_container_with_any_byte_damaged_is_read_or_refused(saved, make):
    data, refused = make(), 0
    for at in (at for at, byte in enumerate(data) if byte):
        try:
            rows(saved(data[:at] + b"\xff" + data[at + 1 :]))
        except InputError as error:
            assert str(error).startswith("f")
            refused += 1
    assert refused > 20


def test_an_sqlite_table_whose_name_is_stored_as_bytes(saved):
    # A record's header gives each value's type: 15 is a byte of text, and 14 a byte of a blob.
    data = sqlite(t=SHEET[:2])
    assert data.count(types := bytes([23, 15, 15, 1])) == 1
    assert rows(saved(data.replace(types, bytes([23, 14, 15, 1])))) == ROWS[:2]


def test_ctrl_c_while_duckdb_reads_does_not_blame_the_file(request):
    gc.disable()  # Python drops an interrupt that lands in Hypothesis's gc callback.
    request.addfinalizer(gc.enable)
    with pytest.raises(KeyboardInterrupt), Workspace() as space:
        table = Relation("f", space, "(SELECT sum(hash(range)) FROM range(1e15::BIGINT))")
        threading.Timer(0.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
        list(table.batches(space, 1, 1, "c0"))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Zoë O’Neil"),
        ("cp1250", "Łucja Wróżka"),
        ("cp1254", "Şener Şen"),
        ("cp1251", "Олег Янковский"),
        ("shift_jis", "三船敏郎"),
        ("gbk", "巩俐"),
        ("euc_kr", "송강호"),
    ],
)
@pytest.mark.parametrize("above", [1, 70_000])
def test_an_old_encoding_is_refused_at_its_line_and_naming_it_works(saved, encoding, name, above):
    data = ("Al,Up\r\n" * above + f"Tide,{name}\r\n").encode(encoding)
    refusal = f"f, line {above + 1}: this is not UTF-8 text: 'Tide,.*input_encoding='cp1252'"
    with pytest.raises(InputError, match=refusal):
        rows(saved(data))
    assert rows(saved(data, encoding))[-1] == ["Tide", name]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_byte_order_mark_overrules_a_named_encoding(saved, encoding):
    assert rows(saved(CSV.encode(encoding), "cp1252")) == ROWS
