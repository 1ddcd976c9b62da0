"""The writer, identity, refusals, and the round trip through `export`."""

import gzip
import random
import unicodedata
from functools import partial

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CONFORMANCE, cli, contents, shared

from imdb import InputError, check, imdb
from imdb._tables import csv_batches
from imdb._tables.cells import MISSING
from imdb.build import _writer, build, export
from imdb.build._staging import NOBODY

AWKWARD = st.text(st.sampled_from("aZ \"',;|=+-@\\N#()I.ëÿ中😀\x01"), min_size=1, max_size=6)
NAME = AWKWARD.map(str.strip).filter(lambda name: name not in MISSING)
ACTOR = NAME.filter(lambda name: name not in NOBODY)
CREDITS = st.lists(st.tuples(ACTOR, NAME, st.integers(1844, 2099)), min_size=1, max_size=10)


def table(folder, rows, header="actor\ttitle\tyear", name="credits.tsv"):
    lines = [header, *("\t".join(map(str, row)) for row in rows)]
    (folder / name).write_text("\n".join(lines) + "\n")
    return folder / name


def reasons(report):
    return {item.reason.partition(" (")[0]: item.count for item in report.left_out}


def test_the_handouts_example(tmp_path):
    out, _ = cli("build", CONFORMANCE / "three/credits.tsv", "--output", tmp_path / "new/db")
    assert out == f"Wrote 3 actors, 3 films and 7 credits to {tmp_path}/new/db\n"
    expected = {name: (CONFORMANCE / "three" / name).read_bytes() for name in oracle.NAMES}
    assert contents(tmp_path / "new/db") == expected


@pytest.mark.slow
def test_algs4_gives_the_recorded_bytes(tmp_path):
    build(shared("algs4/movies.txt"), tmp_path)
    assert contents(tmp_path) == {
        name: shared(f"algs4/db/{name}").read_bytes() for name in oracle.NAMES
    }


@pytest.mark.slow
def test_big_endian_latin1_under_stanfords_names(tmp_path):
    flags = "--big-endian", "--encoding", "latin-1", "--stanford-names"
    cli("build", CONFORMANCE / "edges/credits.tsv", "-o", tmp_path, *flags)
    layout = ">", "latin-1", ("actordata", "moviedata")
    assert oracle.decode(tmp_path, *layout) == oracle.decode(
        CONFORMANCE / "edges-big-endian", *layout
    )


@settings(max_examples=30)
@given(CREDITS, st.sampled_from([".tsv", ".csv"]), st.booleans())
@pytest.mark.slow
def test_export_then_build_gives_the_independent_encoders_bytes(tmp_path, credits, suffix, big):
    order = ">" if big else "<"
    db = imdb(oracle.write(tmp_path / "first", credits, order=order))
    assert export(db, tmp_path / f"out{suffix}", force=True) == len(set(credits))
    again = partial(
        build, tmp_path / f"out{suffix}", tmp_path / "second", force=True, big_endian=big
    )
    try:
        again()
    except InputError as error:
        assert "may be one person or several" in error.cause
        again(cast_separator="none")
    assert oracle.decode(tmp_path / "second", order) == set(credits)
    assert contents(tmp_path / "second") == contents(tmp_path / "first")


@pytest.mark.slow
def test_many_batches_and_chunks_in_any_row_order(tmp_path, monkeypatch):
    monkeypatch.setattr(_writer, "_BATCH", 1000)
    monkeypatch.setattr(csv_batches, "_BLOCKS_PER_FILE", 1)
    rng = random.Random(1)
    rows = [
        (f"Zoë {rng.randrange(140_000)}", f"Film {rng.randrange(9000)}", 2000)
        for _ in range(400_000)
    ]
    expected = oracle.encode(rows)
    rng.shuffle(rows)
    build(table(tmp_path, rows), tmp_path / "db")
    assert [contents(tmp_path / "db")[name] for name in oracle.NAMES] == expected


@pytest.mark.slow
def test_export_through_a_pipe_and_no_formulas(tmp_path):
    oracle.write(tmp_path / "first", [("=1+1", "@Home", 2000), ("'-x", "+1", 2001)])
    out, _ = cli("export", "--data", tmp_path / "first")
    assert out == "actor\ttitle\tyear\n''-x\t'+1\t2001\n'=1+1\t'@Home\t2000\n"
    cli("build", "-", "-o", tmp_path / "second", input=gzip.compress(out.encode()))
    assert contents(tmp_path / "second") == contents(tmp_path / "first")


def test_export_does_not_overwrite(tmp_path, three):
    (tmp_path / "mine.csv").write_text("mine")
    with pytest.raises(InputError, match="force=True"):
        export(three, tmp_path / "mine.csv")
    assert contents(tmp_path) == {"mine.csv": b"mine"}


def test_names_are_stored_in_nfc(tmp_path):
    rows = [
        (unicodedata.normalize(form, "Zoë"), "Film", 2000 + i)
        for i, form in enumerate(["NFC", "NFD"])
    ]
    build(table(tmp_path, rows), tmp_path / "db")
    assert list(imdb(tmp_path / "db").actors()) == ["Zo\xeb"]


def test_namesakes_are_numbered_in_id_order_around_numerals_in_use(tmp_path):
    rows = [
        ("Ann", "Heat", 1995, 100, "f10"),
        ("Ann", "Heat", 1995, 20, "f9"),
        ("Ann", "Heat", 1986, 3, "f1"),
        ("Ann (II)", "Heat", 1986, 7, "f1"),
        ("Bob", "Heat", 1986, 8, "f1"),
    ]
    build(table(tmp_path, rows, "actor\ttitle\tyear\tactor id\tmovie id"), tmp_path / "db")
    assert oracle.decode(tmp_path / "db") == {
        ("Ann (I)", "Heat", 1986),
        ("Ann (II)", "Heat", 1986),
        ("Ann (III)", "Heat (I)", 1995),
        ("Ann (IV)", "Heat (II)", 1995),
        ("Bob", "Heat", 1986),
    }


def test_a_source_without_ids_joins_by_name_unless_the_name_is_ambiguous(tmp_path):
    with_ids = [("Ann", "X", 2000, 1), ("Ann", "Y", 2000, 2), ("Bob", "X", 2000, 3)]
    sources = [
        table(tmp_path, with_ids, "actor\ttitle\tyear\tnconst", "a.tsv"),
        table(tmp_path, [("Ann", "Z", 2000), ("Bob", "Z", 2000)]),
    ]
    report = build(sources, tmp_path / "db")
    assert list(imdb(tmp_path / "db").actors()) == ["Ann", "Ann (I)", "Ann (II)", "Bob"]
    assert "such as Ann, also occur without an id" in report.warnings[0]


def test_everything_left_out_is_counted_with_an_example(tmp_path):
    rows = [("A", "Kept", 2028)] * 2 + [
        ("A", "Undated", ""),
        ("", "Nameless", 2000),
        ("A", "", 2000),
    ]
    rows += [("A", "Early", 1843), ("A", "Late", 2100), ("A", "Odd", "soon"), ("中", "Wide", 2000)]
    source = table(tmp_path, rows)
    out, err = cli("build", source, "-o", tmp_path / "db", "--encoding", "latin-1")
    assert [line.strip() for line in out.splitlines()[1:]] == [
        "Left out:",
        "2  a year outside 1844 to 2099, such as: A in Early (1843)",
        "1  a repeat of another credit, such as: A in Kept (2028)",
        "1  a year that cannot be read, such as: A in Odd (soon)",
        "1  letters that Latin-1 lacks, such as: 中 in Wide (2000)",
        "1  no name, such as: Nameless (2000)",
        "1  no title, such as: A (2000)",
        "1  no year (--unknown-year keeps them), such as: A in Undated",
    ]
    assert "dated 2028 or later, which C++ readers misread" in err
    report = build(source, tmp_path / "db", force=True, unknown_year=1900, years=(None, 1999))
    assert oracle.decode(tmp_path / "db") == {("A", "Undated", 1900)}
    assert (reasons(report)["a year outside --years"], report.warnings) == (3, ())


def test_the_longest_list_fits_and_one_more_is_refused(tmp_path):
    rows = [(f"Extra {i}", "Epic", 1959) for i in range(32_768)]
    build(table(tmp_path, rows[1:]), tmp_path / "db")
    assert check(tmp_path / "db").total == 0
    with pytest.raises(InputError, match=r"Epic \(1959\) has 32,768 credits"):
        build(table(tmp_path, rows), tmp_path / "db", force=True)


def test_a_file_too_large_for_its_offsets_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(_writer, "MAX_FILE", 87)
    with pytest.raises(InputError, match="the movie file would be 88 bytes"):
        build(CONFORMANCE / "three/credits.tsv", tmp_path / "db")
    assert contents(tmp_path) == {}


def test_a_build_that_yields_nothing_says_why(tmp_path):
    _, err = cli("build", table(tmp_path, [("A", "B", "")]), "-o", tmp_path / "db", status=2)
    assert "no credit is left to write" in err
    assert "no year" in err
    assert not (tmp_path / "db").exists()


def test_an_output_path_with_awkward_characters(tmp_path):
    output = tmp_path / "year=1 [it's] *?"
    assert build(CONFORMANCE / "three/credits.tsv", output).credits == 7
