"""Cast lists in the shapes that people have: each reads right, or is refused with working advice."""

import json

import oracle
import pytest
from containers import parquet, workbook, zipped
from support import ROOT, cli, shared

from imdb import InputError
from imdb._tables.text import MAX_LINE
from imdb.build import build

CASES = ROOT / "tests" / "cases" / "casts"
_, *ROWS = (
    line.split("\t") for line in CASES.with_suffix(".expected.tsv").read_text().splitlines()
)
MEANT = {(actor, title, int(year)) for actor, title, year in ROWS}


@pytest.mark.parametrize("case", sorted(CASES.iterdir()), ids=lambda path: path.name)
def test_cases(tmp_path, case):
    report = build(case, tmp_path)
    assert oracle.decode(tmp_path) == MEANT
    assert len(report.sources) == (len([*case.iterdir()]) if case.is_dir() else 1)
    assert report.warnings == ()


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("IMDB-Movie-Data.csv", (1985, 1000, 3999)),
        ("imdb_top_1000.csv", (2709, 1000, 3996)),
        ("top-rated-movies-01.json", (295, 122, 366)),
        ("dartmouth", (9231, 5377, 21393)),
    ],
)
@pytest.mark.slow
def test_public_files(tmp_path, name, counts):
    report = build(shared(f"casts/{name}"), tmp_path)
    assert (report.actors, report.films, report.credits) == counts


def casts(tide, ebb, header="title,year,cast"):
    tide, ebb = (cast.replace('"', '""') for cast in (tide, ebb))
    return f'{header}\nTide,1999,"{tide}"\nEbb,2001,"{ebb}"\n'


TIDE = {"title": "Tide", "year": 1999, "cast": ["Ann Vale", "Bo Reed"]}
EBB = {"title": "Ebb", "year": 2001, "cast": ["Bo Reed", "Cy Moss"]}
FILMS = "id,title,year\n1,Tide,1999\n2,Ebb,2001\n"
PEOPLE = "id,name\n7,Ann Vale\n8,Bo Reed\n9,Cy Moss\n"
ROLES = "1,7\n1,8\n2,8\n2,9\n"
CREDITS = [("Q1", "Tide", 1999, "Q7", "Ann Vale"), ("Q1", "Tide", 2000, "Q8", "Bo Reed")]
CREDITS += [("Q2", "Ebb", 2001, "Q8", "Bo Reed"), ("Q2", "Ebb", 2001, "Q9", "Cy Moss")]
LABELS = "item", "itemLabel", "publicationDate", "castMember", "castMemberLabel"
ACTORS_LIST = (
    "CRC: 0x1  File: actors.list\n" + "Terms, in prose.\n" * 230 + "THE ACTORS LIST\n=====\n\n"
    "Name\t\t\tTitles \n----\t\t\t------\n"
    'Ann Vale\t\t"Shore" (1990) {Pilot (#1.1)}  [Nurse]\n\t\t\tTide (1999)  (voice)  [Gull (1950)]\n\n'
    "Bo Reed\tTide (1999)  (as B. Reed)  <2>\n\t\t\tEbb (2001) {{SUSPENDED}}\n\t\t\tQuest (2002) (VG)\n\n"
    f"Cy Moss\t\tEbb (2001)\n\n{'-' * 77}\n\nSUBMITTING UPDATES\n\tExample (1980)\n"
)

KINDS = {
    "semicolons": casts("Ann Vale; Bo Reed;", "Bo Reed;Cy Moss"),
    "slashes": casts("Ann Vale / Bo Reed / N/A", "Bo Reed / Cy Moss", "name,year,starring"),
    "line breaks": casts("Ann Vale\nBo Reed", "Bo Reed\r\nCy Moss"),
    "and": casts("Ann Vale and Bo Reed", "Bo Reed, nan, and Cy Moss"),
    "only and": casts("Ann Vale and Bo Reed", "Bo Reed & Cy Moss"),
    "marks that vary": casts("Ann Vale, Bo Reed", "Bo Reed; Cy Moss"),
    "negative years": "Name,Year,Actor 1,Actor 2\nTide,-1999,Ann Vale,Bo Reed\nEbb,(2001),Bo Reed,Cy Moss\n",
    "bars under one actor": casts("Ann Vale|Bo Reed", "Bo Reed|Cy Moss", "title,year,actor"),
    "films with no cast": casts("Ann Vale, Bo Reed", "Bo Reed, Cy Moss") + "X,1990,\nY,1990,Unknown\n",
    "Python 2 and NumPy": casts("[u'Ann Vale', u\"Bo Reed\"]", "['Bo Reed' 'Cy Moss']", "title,year,actors_list"),
    "bare brackets": casts("[Ann Vale, Bo Reed]", "[Bo Reed, Cy Moss]"),
    "stars as a rating": "title,stars,year,cast\nTide,4.5,1999,Ann Vale|Bo Reed\nEbb,3,2001,Bo Reed|Cy Moss\n",
    "scraped years": "Movies,Year,Stars\nTide,(I) (1999),Ann Vale|Bo Reed\nEbb,(2001–2003),Bo Reed|Cy Moss\n",
    "IMDb 5000": "director_name,actor_2_name,actor_1_facebook_likes,actor_1_name,movie_title,actor_3_name,title_year\n"
    "Di,Ann Vale,3,Bo Reed,Tide\xa0,,1999.0\nDi,Bo Reed,4,Cy Moss,Ebb\xa0,,2001.0\n",
    "actor and actress": "Year;Title;Actor;Actress\n1999;Tide;Bo Reed;Ann Vale\n2001;Ebb;Bo Reed;Cy Moss\n",
    "year twice": "title,year,cast\nTide (1999),1999,Ann Vale|Bo Reed\nEbb (2001),,Bo Reed|Cy Moss\n",
    "Wikidata, with two releases": "\n".join(",".join(map(str, row)) for row in [LABELS, *CREDITS]),
    "JSON wrapped twice": json.dumps({"title": "Mine", "page": 1, "data": {"genres": ["a"], "films": [TIDE, EBB]}}, indent=1),
    "JSON by id": json.dumps({"tt1": TIDE, "tt2": EBB}),
    "JSON of credits": json.dumps([{"Actor": a, "Film": t, "Year": y} for a, t, y in MEANT]),
    "JSON with details": "\n".join(
        json.dumps({"title": f["title"], "release_date": f"{f['year']}-01-02", "credits": {"cast": [{"name": n} for n in f["cast"]]}})
        for f in (TIDE, EBB)
    ),
    "film lines with bars": "Tide (1999)|Ann Vale|Bo Reed\nEbb (2001)|Bo Reed|Cy Moss\n",
    "film lines with casts": "Tide (1999)\tAnn Vale|Bo Reed\nEbb (2001)\tBo Reed|Cy Moss\n",
    "actor lines with tabs": "Ann Vale\tTide (1999)\nBo Reed\tTide (1999)\tEbb (2001)\nCy Moss\tEbb (2001)\n",
    "every cell quoted": "".join(f'"{a}"|"{t} （{y}）"\n' for a, t, y in MEANT),
    "actor, title": "".join(f"{a},{t} ({y})\n" for a, t, y in MEANT),
    "actors.list whole": ACTORS_LIST,
    "hetrec": {
        "movies.dat": "id\ttitle\timdbID\tspanishTitle\tyear\n1\tTide\t02\tMarea\t1999\n2\tEbb\t01\tBaja\t2001\n",
        "movie_actors.dat": "movieID\tactorID\tactorName\tranking\n1\tav\tAnn Vale\t1\n1\tbr\tBo Reed\t2\n2\tbr\tBo Reed\t1\n2\tcm\tCy Moss\t2\n",
        "movie_directors.dat": "movieID\tdirectorID\tdirectorName\n1\td\tDi\n",
        "movie_tags.dat": "movieID\ttagID\ttagWeight\n1\t2\t1\n",
        "tags.dat": "id\tvalue\n1\tsea\n",
    },
    "MovieLens 1M": {
        "movies.dat": "1::Tide (1999)::Drama|War\n2::Ebb (2001)::Drama\n",
        "ratings.dat": "7::2::5::978300760\n",
        "users.dat": "7::F::1\n",
        "cast.csv": "movieId,actors\n1.0,Ann Vale|Bo Reed\n2.0,Bo Reed|Cy Moss\n",
    },
    "TMDB": {
        "credits.csv": "cast,crew,id\n"
        "\"[{'cast_id': 1, 'id': 7, 'name': 'Ann Vale', 'path': None}, {'cast_id': 2, 'id': 8, 'name': 'Bo Reed'}]\",[],1\n"
        "\"[{'cast_id': 1, 'id': 8, 'name': 'Bo Reed'}, {'cast_id': 2, 'id': 9, 'name': 'Cy Moss'}]\",[],2\n[],[],3\n",
        "movies_metadata.csv": "id,imdb_id,original_title,release_date,title\n1,tt2,M,1999-01-01,Tide\n2,tt1,B,2001-01-01,Ebb\n2,tt1,B,2001-01-01,Ebb\n",
    },
    "TMDB 5000": {"a": "movie_id,title,cast\n1,Tide,Ann Vale|Bo Reed\n2,Ebb,Bo Reed|Cy Moss\n", "b": FILMS},
    "crew among the credits": {
        "titles.csv": FILMS,
        "credits.csv": "person_id,id,name,character,role\n7,1,Ann Vale,A,ACTOR\n8,1,Bo Reed,B,ACTOR\n8,2,Bo Reed,C,ACTOR\n9,2,Cy Moss,D,ACTOR\n5,2,Di,,DIRECTOR\n",
    },
    "a database's tables": {
        "actors.csv": "id,first_name,last_name\n7,Ann,Vale\n8,Bo,Reed\n9,Cy,Moss\n",
        "directors.csv": "id,first_name,last_name\n7,Di,Rector\n",
        "movies.csv": FILMS.replace("title", "name"),
        "movies_directors.csv": "movie_id,person_id\n2,7\n",
        "roles.csv": "movie_id,actor_id\n" + ROLES,
    },
    "Letterboxd": {
        "movies.csv": "id,name,date\n1,Tide,1999\n2,Ebb,2001\n",
        "actors.csv": "id,name\n1,Ann Vale\n1,Bo Reed\n2,Bo Reed\n2,Cy Moss\n",
    },
    "ids headed film and actor": {"a": FILMS, "b": PEOPLE, "c": "film,actor\n" + ROLES},
    "ids the other way round": {"a": FILMS, "b": PEOPLE, "c": "7\t1\n8\t1\n8\t2\n9\t2\n"},
    "a zip archive": zipped({"README": "Hello", "x/a.csv": FILMS, "x/b.csv": PEOPLE, "x/c.csv": "MID,PID\n" + ROLES}),
    "labels in a cast": casts("\n Director:\nDi Lake\n| \n Stars:\nAnn Vale, \nBo Reed\n", "Stars:\nBo Reed, \nCy Moss"),
    "labels in a list": casts("['Di Lake', '| ', '  Stars:', 'Ann Vale, ', 'Bo Reed']", "['Bo Reed, ', 'Cy Moss']"),
    "a director first": casts("Di Lake (dir.), Ann Vale, Bo Reed", "Di Lake (dir.), Bo Reed, Cy Moss"),
    "a director first in JSON": json.dumps([film | {"cast": ", ".join(["Di Lake (dir.)", *film["cast"]])} for film in (TIDE, EBB)]),
    "casts that trail off": casts("Ann Vale, Bo Reed, ...", "Bo Reed, Cy Moss, See full cast & crew"),
    "roles after as": casts("Ann Vale as Gull, Bo Reed as Old Tom", "Bo Reed as Pilot, Cy Moss"),
    "roles in brackets": casts("Ann Vale (Gull), Bo Reed (Tom, a cook)", "Bo Reed (Pilot), Cy Moss (voice)"),
    "one remark": casts("Ann Vale, Bo Reed (uncredited)", "Bo Reed, Cy Moss"),
    "a character's name": json.dumps([film | {"cast": [{"name": "Gull", "actor": name} for name in film["cast"]]} for film in (TIDE, EBB)]),
    "a character called Director": json.dumps([film | {"cast": [{"name": name, "role": "Director"} for name in film["cast"]]} for film in (TIDE, EBB)]),
    "jobs in a cast": json.dumps([film | {"cast": [{"name": "Di Lake", "role": "director"}, *({"name": name, "role": "actor"} for name in film["cast"])]} for film in (TIDE, EBB)]),
    "jobs in JSON records": json.dumps([{"name": name, "title": title, "year": year, "job": job} for name, title, year, job in [*((*row, "actor") for row in ROWS), ("Di Lake", "Ebb", 2001, "writer")]]),
    "MongoDB": json.dumps([film | {"year": {"$numberInt": str(film["year"])}} for film in (TIDE, EBB)]),
    "awards": "name,film,year,category\nDi Lake,Ebb,2001,DIRECTING\n" + "".join(f"{','.join(row)},ACTOR IN A LEADING ROLE\n" for row in ROWS),
    "relations": "name,film,year,relation\nDi Lake,Ebb,2001,DIRECTED\n" + "".join(f"{','.join(row)},ACTED_IN\n" for row in ROWS),
    "a cast that runs on": "title,year,actors,Unnamed: 3,\nTide,1999,Ann Vale,Bo Reed,\nEbb,2001,Bo Reed,,Cy Moss\n",
    "merged cells": workbook(Casts={"B2": "Title", "C2": "Year", "D2": "Actor", "B3:B4": "Tide", "C3:C4": 1999, "B5:B6": "Ebb", "C5:C6": 2001} | {f"D{n}": name for n, name in enumerate(TIDE["cast"] + EBB["cast"], 3)}),
    "a workbook": workbook(Notes=[["Mine"]], Casts=[["My films"], ["Title", "Year", "Cast"], ["Tide", 1999, "Ann Vale\nBo Reed"], ["Ebb", 2001, "Bo Reed\nCy Moss"]]),
    "sheets that join": workbook(**{n: [line.split(",") for line in t.splitlines()] for n, t in {"A": FILMS, "B": PEOPLE, "C": ROLES}.items()}),
    "Parquet": parquet("""FROM (VALUES ('Tide', DATE '1999-05-01', ['Ann Vale', 'Bo Reed']),
        ('Ebb', DATE '2001-05-01', ['Bo Reed', 'Cy Moss'])) AS t(title, released, "cast")"""),
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_other_files_of_each_kind(read, kind):
    assert read(KINDS[kind]) == MEANT


@pytest.mark.parametrize(
    ("header", "cells", "names"),
    [
        ("actor", ["Vale, Ann", "De Niro, Robert (I)", "García Bernal, Gael José"], None),
        ("cast", ["Vale, Ann", "Reed, Bo, Jr.", "Cher"], None),
        ("actor", ["Nan", "Null", "Na", "Nan Grey", "AC/DC"], None),
        ("cast", ["Cy Orr, Jr., Bo Reed, III, Cher"], ["Cy Orr Jr.", "Bo Reed III", "Cher"]),
        ("cast", ["Vale, Ann; Reed, Bo"], ["Vale, Ann", "Reed, Bo"]),
        ("cast", ["Bo Reed (Al, Ed), Cy Moss, Tom and Jerry"], ["Bo Reed (Al, Ed)", "Cy Moss", "Tom and Jerry"]),
        ("cast", ["Bo Reed (II), Al Fox (actor), Cy Moss (born 1950)"], ["Bo Reed (II)", "Al Fox (actor)", "Cy Moss (born 1950)"]),
        ("cast", ["Kajol, Nassar, Meena"], ["Kajol", "Nassar", "Meena"]),
        ("cast", ["['Vale, Ann', \"O'Day\", 'Zo\\xeb']"], ["Vale, Ann", "O'Day", "Zoë"]),
    ],
)  # fmt: skip
def test_what_is_one_name(read, header, cells, names):
    rows = "".join('Tide,1999,"{}"\n'.format(cell.replace('"', '""')) for cell in cells)
    assert {name for name, _, _ in read(f"title,year,{header}\n{rows}")} == {*(names or cells)}


@pytest.mark.parametrize(
    "cell",
    [
        "['Bo Reed', 'Cy M",
        "[" + '{"name": ' * 600 + '"Al"' + "}" * 600 + "]",
        "[{0x" + "f" * 9000 + ": 1}]",
    ],
    ids=["cut off", "deep", "a huge number"],
)
def test_a_list_that_cannot_be_read_is_counted(read, cell):
    assert len(read(casts("['Ann Vale', 'Bo Reed']", cell) + "X,1990,[]\n")) == 2
    assert read.left_out == {"a cast list that cannot be read": 1, "a film with no cast": 1}


def test_crew_and_scraps_in_a_cast_are_counted_and_crew_can_be_chosen(read):
    table = casts(
        "Di Lake (dir.), Ann Vale, Bo Reed, ...", "Director: Di Lake | Stars: Bo Reed, Cy Moss"
    )
    assert read(table) == MEANT
    assert read.left_out == {"a kind of credit that was not chosen": 2, "junk in a cast": 1}
    directed = {("Di Lake", "Tide", 1999), ("Di Lake", "Ebb", 2001)}
    assert read(table, categories=["actor", "director"]) == MEANT | directed


def test_genres_are_no_cast(read):
    with pytest.raises(InputError, match="not a cast list"):
        read("Tide (1999)|Action|Drama\nEbb (2001)|Comedy\n")


def test_an_id_that_stands_for_two_people_joins_to_neither(read):
    assert len(read(FILMS, PEOPLE + "9,Di\n", "movie_id,person_id\n" + ROLES + "3,7\n1,6\n")) == 3
    assert {reason.partition(": ")[2] for reason in read.left_out} == {
        "the id stands for more than one name or title",
        "the credit joins to no title",
        "the credit joins to no name",
    }


def test_a_wrapped_array_may_be_larger_than_a_record(read):
    films = [TIDE | {"plot": "x" * (MAX_LINE // 2)}] * 3 + [EBB]
    assert read(json.dumps({"count": 4, "movies": films})) == MEANT


def test_the_command_says_how_it_read_a_file(tmp_path):
    case = CASES / "cast-with-commas.csv"
    _, err = cli("build", case, "-o", tmp_path, "--cast-separator", "comma")
    assert [line for line in err.splitlines() if line.startswith("Read ")] == [
        f"Read {case} as a comma-separated table: "
        'actor "cast" (split at commas), title "title", year "release_year"'
    ]
