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
from imdb._tables.parquet import _table as parquet_table
from imdb._tables.sample import Sample
from imdb._tables.table import with_quoting
from imdb._tables.text import MAX_LINE, TextFile

ROWS = [["name", "n"], ['"Zoë", O', "1"], ["a\nb", ""]]
CSV = 'name,n\n"""Zoë"", O",1\n"a\nb",\n'
QUERY = """FROM (VALUES ('"Zoë", O', 1.0::DOUBLE), (E'a\\nb', NULL)) AS t(name, n)"""
SHEET = [ROWS[0], [ROWS[1][0], 1], [ROWS[2][0]]]


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def saved(data, encoding=None):
        (tmp_path / "f").write_bytes(data)
        return TextFile("f", encoding)

    return saved


def table_of(file):
    return with_quoting(next(Sample.of(file).headers()), file, None)


def rows(file):
    return [[*table_of(file).headings], *(cells for _, cells in table_of(file).rows(file))]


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
def test_a_table_reads_the_same_however_it_is_stored(saved, how):
    file = saved(STORED[how]())
    assert rows(file) == ROWS
    assert file.read_as(str(table_of(file))) == f"Read {how} table"


def test_rows_from_anywhere():
    file = TextFile.of_rows("rows", [*SHEET, (["é"], datetime.date(1999, 5, 1), None)])
    assert rows(file) == [*ROWS[:2], ["a\nb"], ['["é"]', "1999-05-01", ""]]
    with pytest.raises(InputError, match="rows, row 2: a NUL"):
        list(TextFile.of_rows("rows", [["a"], ["\0"]]).lines())


def test_one_of_several_parts_is_named_by_a_path(saved):
    archive = zipped({"b.xlsx": workbook(One={"B3": "x", "C4": 2}, Two=SHEET), "a.csv": CSV})
    with pytest.raises(InputError, match=r"f: this has several parts; name one: f/a.csv, f/b.xlsx"):
        saved(archive)
    assert rows(TextFile("f/a.csv")) == ROWS
    assert list(TextFile("f/b.xlsx/One").lines(3)) == [(3, "x\t"), (4, "\t2")]
    with pytest.raises(InputError, match=r"f/c: no such part; there is f/a.csv"):
        TextFile("f/c")


REFUSED = {
    "f/a, line 1: a line of over 16 MiB": lambda: zipped({"a": b"x" * (MAX_LINE + 1)}),
    "f, row 2: a line of over 16 MiB": lambda: parquet(f"SELECT repeat('x', {MAX_LINE + 1})"),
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
    "f/a, line 1: the archive is damaged": lambda: zipped({"a": CSV}, 0).replace(b"Zo", b"Jo"),
    "f/a: not compressed with Deflate": lambda: zipped({"a": CSV}, zipfile.ZIP_BZIP2),
    "f/a: an archive inside an archive": lambda: zipped({"a": zipped({"b": CSV})}),
    "f: the file is empty": lambda: zipped({}),
    "f: this is an archive other than zip": lambda: bytes(257) + b"ustar\0",
    "f, line 2: the file mixes UTF-8": lambda: "三船\n".encode() + "三船敏郎\n".encode("sjis"),
    "f, line 1: the file mixes UTF-8": lambda: "Zoë,三船敏郎,".encode() + b"Am\xe9lie\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(saved, message):
    with pytest.raises(InputError, match=message):
        list(saved(REFUSED[message]()).lines())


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
            list(saved(data[:length]).lines())


@pytest.mark.parametrize("make", CONTAINERS)
def test_a_container_with_any_byte_damaged_is_read_or_refused(saved, make):
    data, refused = make(), 0
    for at in (at for at, byte in enumerate(data) if byte):
        try:
            list(saved(data[:at] + b"\xff" + data[at + 1 :]).lines())
        except InputError as error:
            assert str(error).startswith("f")
            refused += 1
    assert refused > 20


def test_an_sqlite_table_whose_name_is_stored_as_bytes(saved):
    # A record's header gives each value's type: 15 is a byte of text, and 14 a byte of a blob.
    data = sqlite(t=SHEET[:2])
    assert data.count(types := bytes([23, 15, 15, 1])) == 1
    assert rows(saved(data.replace(types, bytes([23, 14, 15, 1])))) == ROWS[:2]


def test_ctrl_c_while_reading_parquet_does_not_blame_the_file(tmp_path, request):
    gc.disable()  # Python drops an interrupt that lands in Hypothesis's gc callback.
    request.addfinalizer(gc.enable)
    (path := tmp_path / "f").write_bytes(parquet(QUERY))
    with pytest.raises(KeyboardInterrupt), parquet_table("f", path) as (sql, _):
        threading.Timer(0.5, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
        sql.execute("SELECT sum(hash(range)) FROM range(1e15::BIGINT)").fetchall()


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("shift_jis", "三船敏郎,七人の侍\n志村喬,羅生門\n仲代達矢,乱\n原節子,東京物語"),
        ("shift_jis", "トム,アニー"),
        ("euc_jp", "三船敏郎,七人の侍\n志村喬,羅生門"),
        ("gbk", "巩俐,活着\n葛优,活着"),
        ("big5", "梁朝偉,花樣年華"),
        ("euc_kr", "송강호,기생충"),
        ("cp1251", "Олег Янковский,Зеркало"),
    ],
)
def test_another_encoding_is_called_that_and_naming_it_works(saved, encoding, text):
    with pytest.raises(InputError, match=r"neither UTF-8 nor Western.*input_encoding="):
        list(saved(text.encode(encoding)).lines())
    assert saved(text.encode(encoding), encoding).head == text.split("\n")


def test_western_text_is_not_taken_for_another_alphabet(saved):
    text = "Šaša,“L’été”…,Jäääär,«Ça»,½ ©®,Þórður"
    file = saved(text.encode("cp1252"))
    assert (file.head, file.read_as("lines")) == ([text], "Read f (Windows-1252) as lines")
