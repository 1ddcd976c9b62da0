"""Each kind of source, as published and as people save it."""

import bz2
import gzip
import json
import lzma

import oracle
import pytest
from imdb_datasets import NAMES, PRINCIPALS, TITLES
from support import cli, shared

from imdb import InputError, film, imdb
from imdb._tables.text import MAX_LINE
from imdb.build import build

CLEAN = 'actor,title,year\nZoë,"Paris, Texas",1984\nO’Neil,"Say ""Hi""",2001\n'
MEANT = {("Zoë", "Paris, Texas", 1984), ("O’Neil", 'Say "Hi"', 2001)}


SAVED = {
    "clean": CLEAN,
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "cr": CLEAN.replace("\n", "\r"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-32": CLEAN.encode("utf-32"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode("utf-16")),
    "xz": lzma.compress(CLEAN.encode()),
    "no last newline": CLEAN.rstrip(),
    "dos end mark": CLEAN + "\x1a",
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "title above": "Actors, films\nsep=,\n\n" + CLEAN,
    "spaces": 'actor , title , year\n Zoë\xa0, "Paris, Texas" , 1984 \nO’Neil,"Say ""Hi""",2001,,\n',
    "semicolons": 'Year;FILM TITLE;Actor/Actress\n1984,0;Paris, Texas;Zoë\n2.001;"Say ""Hi""";O’Neil\n',
    "bare tabs": 'Name\tMovie\tReleased\nZoë\tParis, Texas\t1984.0\nO’Neil\tSay "Hi"\t2001-05-01\n',
    "quoted tabs": 'actor\ttitle\tyear\nZoë\t"Paris, Texas"\t1984\nO’Neil\t"Say ""Hi"""\t2001\n',
    "pipes": 'n|actor|name|year\n1|Zoë|Paris, Texas|(1984)\n2|O’Neil|Say "Hi"|May 1, 2001\n',
    "no-break space": CLEAN.replace("Paris, ", "Paris,\xa0"),
    "line break in a cell": CLEAN.replace("Paris, ", "Paris,\r\n"),
}


@pytest.mark.parametrize("saved", SAVED)
def test_tables_as_people_save_them(read, saved):
    assert read(SAVED[saved]) == MEANT
    assert read.left_out == {}
    assert read.report.warnings == ()


FILM = '{"title": "A", "year": 2000, "cast": ["B"]}\n'
REFUSED = {
    ": the file is empty": b"",
    ": this zip archive or workbook is cut off": b"PK\3\4...",
    ": this is not a text file": bytes(range(256)),
    ", line 3: a NUL byte": "actor,title,year\nA,B,2000\nA\0,B,2000\n",
    ", line 3: 4 cells in a table of 3 columns": "actor,title,year\nA,B,2000\nA,Paris, Texas,1984\n",
    ", line 4: this is not UTF-8": CLEAN.encode() + b"Ren\xe9e,B,2000\n",
    ", line 4: a quoted cell is not closed": CLEAN + 'A,"B,2000\nC,D,2001\n',
    ", line 5: a quoted cell is not closed": CLEAN + '\nA,"B" C,2000\n',
    ": the archive is cut off": gzip.compress(CLEAN.encode())[:-5],
    ": the archive is cut off; fetch": bz2.compress(CLEAN.encode())[:-5],
    ": the archive is damaged": gzip.compress(CLEAN.encode())[:-8] + bytes(8),
    ", line 2: a line of over 16 MiB": gzip.compress(b"actor,title,year\n" + b"x" * 2 * MAX_LINE),
    ": a record of over 16 MiB": gzip.compress(b'[{"title": "' + b"x" * 4 * MAX_LINE),
    ", line 2: not valid JSON": FILM + FILM[:20] + "\n" + FILM,
    ", record 2: not valid JSON": "[" + FILM + "," + FILM.replace(":", "") + "]",
    ".* not valid JSON": "[" + FILM,
    ": it has a NUL": FILM + FILM.replace("A", r"\u0000"),
    ", line 1: not valid JSON": FILM.replace("B", r"\ud800") + FILM,
    ": not a cast list that we know": '{"movies": []}',
    ": no table of credits joins to this": "id,name\n1,A\n",
    ": this is one of three files; it also needs title.basics and": "nconst\tprimaryName\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_file_the_place_and_the_cause(read, message):
    with pytest.raises(InputError, match=f"source0{message}"):
        read(REFUSED[message])


@pytest.mark.parametrize("padding", range(3))
@pytest.mark.slow
def test_letters_and_line_ends_that_straddle_a_block(read, padding):
    assert read("actor,title,year\r\n" + " " * padding + "中,é,2000\r\n" * 200_000) == {
        ("中", "é", 2000)
    }
    assert read.left_out == {"a repeat of another credit": 199_999}


def test_imdb_datasets(read):
    default = {("Ann (II)", '"Open', 2000), ("Ann (I)", 'Closed"', 2001)}
    assert read(PRINCIPALS, NAMES, TITLES) == default
    assert read.left_out == {
        "a broken reference: the credit joins to no name": 1,
        "a broken reference: the credit joins to no title": 1,
        "a kind of credit that was not chosen": 2,
        "a repeat of another credit": 1,
        "a type of title that was not chosen": 1,
        "an adult title": 1,
        "no name": 1,
        "no year": 1,
    }
    wider = read(NAMES, TITLES, PRINCIPALS, title_types=["all"], adult=True, unknown_year=1900)
    assert {title for _, title, _ in wider - default} == {"Brief", "Adult", "Undated"}
    assert read(NAMES, TITLES, PRINCIPALS, categories=["self"]) == {("Bob", 'Closed"', 2001)}


def test_cs50_merges_with_other_sources(read):
    people, stars = 'id,name,birth\n1,"Zoë",\n', "person_id,movie_id\n1,7\n"
    merged = read(people, 'id,title,year\n7,"Paris, Texas",1984\n', stars, CLEAN, FILM)
    assert merged == MEANT | {("B", "A", 2000)}


def test_junk_is_dropped_and_counted_and_odd_names_are_kept(read):
    kept = [
        "Cher",
        "50 Cent",
        "will.i.am",
        "Tom and Jerry",
        "三船敏郎",
        "k.d. lang",
        "Mo'Nique",
        "X",
    ]
    junk = [
        "and",
        "voices of",
        "Narrated by",
        ".",
        "(",
        "nominee)",
        "(voice)",
        "Cast:",
        "the life of",
    ]
    junk += [
        "Sr.",
        "[2]",
        "drag queens",
        "Ann Lee (screenplay)",
        "Academy Award for Best Actor",
        None,
    ]
    untidy = ["and Ann Lee", "Bo Day (voice)", "Cy Orr, Jr.", "Di<br>"]
    films = [{"title": "Heat (1995 film)", "year": "1995", "cast": kept + junk + untidy}]
    assert read(json.dumps(films, indent=1)) == {
        (name, "Heat", 1995) for name in [*kept, "Ann Lee", "Bo Day", "Cy Orr Jr.", "Di"]
    }
    assert read.left_out == {"junk in a cast": len(junk)}


def test_the_oracles_log_where_the_page_is_the_identity(read):
    records = [
        {"title": "X", "year": 2000, "cast": ["[[Al Ray (singer)|Al]]", "[[Bo Day|Bobby]]"]},
        {"title": "Y", "year": 2000, "cast": ["[[Al Ray (actor)|Al Ray]]", "[[Bo Day]]"]},
        {"title": "Z", "year": 2000, "cast": ["Bo Day"]},
        {"title": "No cast", "year": 2000},
        {"title": "No year", "cast": ["Bo Day"]},
    ]
    assert read("".join(f"{{{{a remark\n{json.dumps(record)}\n" for record in records)) == {
        ("Al Ray (II)", "X", 2000),
        ("Al Ray (I)", "Y", 2000),
        *(("Bo Day", title, 2000) for title in "XYZ"),
    }
    assert read.left_out == {"a line that is not JSON": 5, "a film with no cast": 1, "no year": 1}


@pytest.mark.parametrize("separator", "/\t")
def test_one_film_a_line(read, separator):
    lines = "Face/Off (1997)|Cage, Nicolas|\n\nHeat (1995/II) (TV)|A|B\nLost (????)|A\nUndated|A\n"
    assert read(lines.replace("|", separator)) == {
        ("Cage, Nicolas", "Face/Off", 1997),
        ("A", "Heat (II) (TV)", 1995),
        ("B", "Heat (II) (TV)", 1995),
    }
    assert read.left_out == {"no year": 2}


def test_a_folder_with_other_things_in_it(tmp_path):
    (tmp_path / "credits.csv").write_text(CLEAN)
    (tmp_path / "README").write_text("Notes.\n")
    _, err = cli("build", tmp_path, "-o", tmp_path / "db")
    assert oracle.decode(tmp_path / "db") == MEANT
    assert "passed over, as not cast lists: README" in err


def test_a_cast_list_with_no_years_is_not_passed_over(tmp_path):
    (tmp_path / "credits.csv").write_text(CLEAN)
    (tmp_path / "more.csv").write_text("actor,title\nAl Fox,Tide\n")
    _, err = cli("build", tmp_path, "-o", tmp_path / "db", status=2)
    assert "more.csv, line 1: no column for the year; use --unknown-year" in err
    cli("build", tmp_path, "-o", tmp_path / "db", "--unknown-year", 2000)
    assert ("Al Fox", "Tide", 2000) in oracle.decode(tmp_path / "db")


@pytest.mark.parametrize("name", ["credits.tsv", "credits.json"])
def test_the_names_in_an_export_are_never_split(tmp_path, name):
    rows = {("Earth, Wind, Fire", "Ebb", 1999), ("Crosby, Stills, Nash", "Tide", 1999)}
    build(list(rows), tmp_path / "db", cast_separator="none")
    cli("export", tmp_path / "db", "-o", tmp_path / name)
    with pytest.raises(InputError, match="one person or several"):
        build(tmp_path / name, tmp_path / "again")
    build(tmp_path / name, tmp_path / "again", cast_separator="none")
    assert oracle.decode(tmp_path / "again") == rows


def test_a_file_that_is_named_like_a_database_is_never_dropped_in_silence(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/credits.csv").write_text(CLEAN)
    (tmp_path / "in/more_data").write_text(CLEAN)
    for output in ("in/big-endian", "db"):  # The second time, the folder has a database too.
        _, err = cli("build", tmp_path / "in", "-o", tmp_path / output)
        assert "passed over, as not cast lists:" in err
        assert "more_data" in err
    assert "passed over the database" in err


@pytest.mark.parametrize(("name", "counts"), [("cs50", (15, 5, 20)), ("ucsd", (7, 7, 15))])
def test_small_public_samples(tmp_path, name, counts):
    report = build(shared(name), tmp_path)
    assert (report.actors, report.films, report.credits) == counts


def test_the_imdb_slice_accounts_for_every_credit_that_joins(tmp_path):
    report = build(shared("imdb-2022"), tmp_path, adult=True, unknown_year=1900)
    assert report.credits == 4820


def test_the_imdb_head_says_that_nothing_joins(tmp_path):
    assert "joins to no name" in cli("build", shared("imdb-head"), "-o", tmp_path, status=2)[1]


def test_the_oracle_sample(tmp_path):
    build(shared("oracle-of-bacon/sample-wikilinks.jsonl"), tmp_path)
    assert "Neil Hamilton" in imdb(tmp_path).cast(film("Batman", 1966))


def test_the_wikipedia_set(wikipedia):
    assert all(name in wikipedia for name in ("Cher", "50 Cent", "will.i.am"))
    assert not any(junk in wikipedia for junk in ("and", "voices of", ".", "(", "nominee)"))
    assert film("Carmen (II)", 1915) in wikipedia
