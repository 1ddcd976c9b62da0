"""`--sql`, and the two sources that need no guess: SQLite files and our own databases."""

import oracle
import pytest
from containers import parquet, sqlite, workbook, zipped
from support import CONFORMANCE, cli, contents

from imdb import InputError, imdb, info
from imdb.build import build

FILMS = [("id", "title", "year"), (1, "Tide", 1999), (2, "Ebb", 2001)]
ROLES = [("film", "who", "key"), (1, "Al", 7), (2, "Al", 8), (2, "Bo", 9)]
MEANT = {("Al", "Tide", 1999), ("Al", "Ebb", 2001), ("Bo", "Ebb", 2001)}
JOIN = "SELECT who AS actor, title, year FROM my_roles JOIN films ON film = id"


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


TABLES = {"films.csv": text(FILMS), "my-roles.tsv": text(ROLES, "\t")}


@pytest.mark.parametrize(
    "source",
    [
        lambda: TABLES | {"notes.png": b"\0\0\1"},
        lambda: zipped({f"in/{name}": data for name, data in TABLES.items()}),
        lambda: workbook(**{"Films": FILMS, "my roles": ROLES}),
        lambda: sqlite(films=FILMS, my_roles=ROLES),
        lambda: {
            "films.json": '{"all": [{"id": 1, "title": "Tide", "year": 1999}, {"year": 2001, "id": 2, "title": "Ebb"}]}',
            "my.roles.parquet": parquet("FROM (VALUES (1, 'Al'), (2, 'Al'), (2, 'Bo')) AS t(film, who)"),
        },
    ],
    ids=["folder", "zip", "workbook", "SQLite", "JSON and Parquet"],
)  # fmt: skip
def test_each_file_sheet_or_part_is_a_table(read, source):
    assert read(source(), sql=JOIN) == MEANT


def test_raw_has_the_first_line_as_a_row(read):
    query = "SELECT c1 AS actor, c2 AS title, c3 AS year FROM raw.source0"
    assert read('Al,"Tide",1999\nAl,Ebb,2001\n\nBo,Ebb,2001\n', sql=query) == MEANT


def test_the_result_is_an_ordinary_table_of_credits(read):
    namesakes = read(
        TABLES, sql=JOIN.replace("year", "year, key AS actor_id", 1), years=(2000, None)
    )
    assert (namesakes, read.left_out) == (
        {("Al", "Ebb", 2001), ("Bo", "Ebb", 2001)},
        {"a year outside --years": 1},
    )
    assert {
        name for name, *_ in read(TABLES, sql=JOIN.replace("year", "year, key AS actor_id", 1))
    } == {"Al (I)", "Al (II)", "Bo"}
    query = (
        "SELECT 'Al Fox|Bo Reed' AS actor, title || ' (' || year || ')' AS title FROM films LIMIT 1"
    )
    assert read(TABLES, sql=query) == {("Al Fox", "Tide", 1999), ("Bo Reed", "Tide", 1999)}


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT nope AS actor FROM films", '"nope" not found'),
        ("SELECT FROM WHERE", "syntax error"),
        ("SELECT title FROM films", "must give actor, title and year, not title"),
        ("", "one SELECT"),
        (f"{JOIN}; {JOIN}", "one SELECT"),
        ("COPY films TO '{folder}/stolen.csv'", "one SELECT"),
        ("SET enable_external_access = true", "one SELECT"),
        ("SELECT * FROM read_csv('{folder}/outside.csv')", "disabled"),
        ("FROM '{folder}/outside.csv'", "disabled|does not exist"),
        ("SELECT * FROM read_csv('http://127.0.0.1:9/a.csv')", "disabled"),
        ("SELECT * FROM sqlite_scan('{folder}/outside.csv', 't')", "(?i)extension"),
        ("SELECT title AS actor, title, title::INTEGER AS year FROM films", "Conversion"),
    ],
)
def test_a_bad_query_gets_the_message_and_the_columns_and_writes_nothing(
    read, tmp_path, query, message
):
    (tmp_path / "outside.csv").write_text("actor,title,year\nAl,Tide,1999\n")
    with pytest.raises(InputError, match=message) as caught:
        read(TABLES, sql=query.format(folder=tmp_path))
    assert "\n  films: id, title, year\n  my_roles: film, who, key" in str(caught.value)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["outside.csv", "source0"]


@pytest.mark.parametrize("option", ["sql", "categories", "title_types"])
def test_an_option_that_was_typed_in_another_encoding_is_refused(read, option):
    typed = "SELECT * FROM films WHERE title = 'Caf\xe9'".encode("latin-1")
    with pytest.raises(InputError, match=r"Caf.*is not UTF-8 text"):
        read(TABLES, **{option: typed.decode(errors="surrogateescape")})


def test_a_query_runs_under_the_memory_cap(read):
    query = "SELECT current_setting('memory_limit') AS actor, 'Tide' AS title, 1999 AS year"
    assert read(TABLES, sql=query) == {("858.3 MiB", "Tide", 1999)}


def test_two_files_with_one_name_are_refused(read):
    with pytest.raises(InputError, match="are both the table films"):
        read(TABLES | {"films.tsv": text(FILMS, "\t")}, sql=JOIN)


def test_tables_that_cannot_be_joined_show_their_columns(tmp_path):
    for name, data in TABLES.items():
        (tmp_path / name).write_text(data)
    _, said = cli("build", *sorted(tmp_path.iterdir()), "-o", tmp_path / "db", status=2)
    assert "--sql 'SELECT" in said
    assert said.endswith("  films: id, title, year\n  my_roles: film, who, key\n")


def test_an_sqlite_files_tables_are_read_as_sheets_are(read):
    roles = [("movie_id", "actor"), *(row[:2] for row in ROLES[1:])]
    assert read(sqlite(films=FILMS, roles=roles, log=[("at", "what"), (1, b"\xff")])) == MEANT
    assert read.report.warnings[0].endswith("passed over, as not cast lists: log")


def test_a_database_is_a_source(tmp_path):
    credits = [(name, "=Tide (1950)", 1999) for name in ("Unknown", "'=x", "Al Fox|Bo Reed")]
    folder = oracle.write(tmp_path / "all", [*credits, ("Cy", "Ebb", 2001)], order=">")
    (folder / "README").write_text("My films")
    report = build(folder, tmp_path / "old", years=(1990, 1999))
    assert (oracle.decode(tmp_path / "old"), report.left_out[0].count) == ({*credits}, 1)
    build(folder, tmp_path / "cy", sql="FROM \"all\" WHERE year > '2000'")
    assert oracle.decode(tmp_path / "cy") == {("Cy", "Ebb", 2001)}


def test_a_copy_has_the_same_bytes_and_credit_line_and_never_replaces_its_source(tmp_path):
    build(CONFORMANCE / "three" / "credits.tsv", tmp_path / "a", credit="From the handout.")
    build(tmp_path / "a", tmp_path / "b")
    assert info(imdb(tmp_path / "b")).credit == "From the handout."
    before = contents(tmp_path / "a")
    assert all(contents(tmp_path / "b")[name] == before[name] for name in oracle.NAMES)
    with pytest.raises(InputError, match="this is an input too"):
        build(tmp_path / "a", tmp_path / "a", force=True, years=(1999, 1999))
    assert contents(tmp_path / "a") == before


def test_only_the_columns_that_a_query_names_for_a_role_are_read(read):
    query = "SELECT *, Star1 AS actor, Film AS title FROM source0"
    assert read("Film,Year,Star1,Star2,Actors\nTide,1999,Al,Bo,Cy\n", sql=query) == {
        ("Al", "Tide", 1999)
    }


def test_a_query_over_a_row_with_too_many_cells_is_refused(read):
    with pytest.raises(InputError, match="line 2: 4 cells in a table of 3 columns"):
        read("year,actor,title\n1984,Al,Paris, Texas\n", sql="FROM source0")
