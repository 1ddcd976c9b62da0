"""Each rule of a build's planning has an input here that needs it."""

import json

import pytest
from containers import parquet, zipped

from imdb import InputError

pytestmark = pytest.mark.slow

SOLO, PAIR, SURNAME_FIRST = ["Cy Moss"], ["Ann Vale, Bo Reed"], ["Vale, Ann"]
SPANISH, THREE, WORDS = ["Vega Soler, Ana Luz"], ["Al Fox, Bo Reed, Cy Moss"], ["Kajol, Nassar, Meena"]  # fmt: skip
REFUSED = None

# Each has a heading, its cells, the rows that a film has, and what the first cell holds.
COLUMNS = {
    "a band with and": ("actor", ["Bill Haley and Danny Cedrone", *SOLO], 1, 1),
    "a band among credits": ("cast", ["Ike Turner & Tina Turner", *SOLO * 3], 2, 1),
    "a rare band": ("cast", ["Ike Turner & Tina Turner", *SOLO * 14], 1, 1),
    "a band with a comma": ("actor", ["Earth, Wind & Fire", *SOLO * 3], 2, 1),
    "a band of three": ("cast", ["Crosby, Stills, Nash", *["Cy Moss", "Cher"] * 10], 2, 1),
    "a name that starts with The": ("cast", ["Bo Reed, Cy Moss and The Rock", *THREE], 1, 3),
    "a band in a cast": ("cast", ["Bo Reed, Cy Moss, Kool & the Gang", *THREE], 1, 3),
    "some pairs with and": ("cast", ["Ann Vale and Bo Reed", *SOLO * 4], 1, 2),
    "a long name": ("actor", ["Ann van der Vale"], 1, 1),
    "some long names": ("cast", ["Ann van der Vale", *SOLO * 2], 1, 1),
    "names that run together": ("cast", ["Ann Vale Bo Reed"], 1, REFUSED),
    "a slash in a name": ("cast", ["Buck/Bubbles", *SOLO * 3], 1, 1),
    "a slash in one actor": ("actor", ["Buck/Bubbles"], 1, REFUSED),
    "a slash before a full name": ("cast", ["Prince/The Artist", *SOLO * 3], 1, 1),
    "slashes between words": ("cast", ["Kajol/Nassar"], 1, 2),
    "a rare slash under actor": ("actor", ["Al Fox/Bo Reed", *SOLO * 14], 1, 2),
    "some slashes under actor": ("actor", ["Al Fox/Bo Reed", *SOLO * 4], 1, 2),
    "a rare slash in casts": ("cast", ["Al Fox/Bo Reed", *SOLO * 14], 1, 2),
    "a rare bar": ("actor", ["Al Fox|Bo Reed", *SOLO * 14], 1, 2),
    "a rare bar among credits": ("cast", ["Al Fox|Bo Reed", *SOLO * 15], 2, REFUSED),
    "bars between words": ("cast", ["Kajol|Nassar", *SOLO * 3], 1, 2),
    "bars in few full names": ("actor", ["Ke|sha", "A|B", "Al Fox|Bo Reed"], 1, REFUSED),
    "a stray semicolon": ("cast", [*WORDS * 15, "Kajol; Meena"], 1, 3),
    "a few semicolons": ("cast", ["Vale, Ann; Reed, Bo", *SURNAME_FIRST * 5], 1, 2),
    "semicolons and two surnames": ("actor", ["Vale, Ann; Reed, Bo", *SPANISH], 1, 2),
    "semicolons and rare two surnames": ("cast", ["Vale, Ann; Reed, Bo"] * 12 + SPANISH, 1, 2),
    "semicolons and some two surnames": ("cast", ["Vale, Ann; Reed, Bo", *SPANISH, *SURNAME_FIRST * 2], 1, 2),
    "casts under actor": ("actor", THREE, 1, 3),
    "many pairs under actor": ("actor", PAIR * 20, 1, REFUSED),
    "too few pairs under actor": ("actor", PAIR * 19, 1, REFUSED),
    "pairs and surnames under actor": ("actor", PAIR * 16 + SURNAME_FIRST * 4, 1, REFUSED),
    "a cast among surnames": ("actor", THREE + SURNAME_FIRST * 2, 1, REFUSED),
    "some two surnames": ("actor", SPANISH + SURNAME_FIRST * 2, 1, 1),
    "compound surnames": ("actor", ["De Niro, Robert", "Del Toro, Benicio"], 1, 1),
    "compound surnames as a cast": ("cast", ["De Niro, Robert"] * 3, 1, 1),
    "mostly two surnames, as credits": ("actor", [*SPANISH, "Paz Gil, Juan Luis", "Sanz Mora, Eva Sol", "Vale, Ann"], 2, REFUSED),
    "only two surnames, as credits": ("actor", [*SPANISH, "Paz Gil, Juan Luis"], 2, REFUSED),
    "many two surnames, as credits": ("actor", [*SPANISH, "Paz Gil, Juan Luis"] * 10, 2, REFUSED),
    "a slash in brackets": ("cast", ["Al Fox (voice/singing), Bo Reed, Cy Moss"], 1, 3),
    "a rare pair among credits": ("actor", PAIR + SOLO * 15, 2, 1),
    "some pairs among credits": ("cast", PAIR + SOLO * 5, 2, REFUSED),
    "mostly pairs among credits": ("cast", PAIR + THREE + PAIR + SURNAME_FIRST, 2, REFUSED),
    "episodes of one title": ("cast", THREE + PAIR, 2, REFUSED),
    "some slashes among words": ("cast", ["Kajol/Nassar", *SOLO * 2], 1, 1),
    "some bars among credits": ("actor", ["Al Fox|Bo Reed", *SOLO * 6], 2, REFUSED),
    "some casts beside a semicolon": ("cast", [*THREE * 2, "Al Fox; Bo Reed", *SOLO * 10], 1, 3),
    "a third of the credits in pairs": ("cast", PAIR + SOLO * 2, 2, REFUSED),
    "two surnames in a seventh": ("cast", SPANISH + SURNAME_FIRST * 6, 1, REFUSED),
    "two surnames first": ("cast", SURNAME_FIRST * 2, 1, REFUSED),
    "three words with no mark": ("cast", ["Ann “Di” Vale"], 1, 1),
    "an even cast of words": ("cast", ["Kajol, Nassar, Meena, Tabu", *WORDS], 1, 4),
    "pairs of words and a cast": ("cast", THREE + ["Kajol, Tabu"] * 2, 1, 3),
    "pairs of words and three words": ("cast", WORDS + WORDS + ["Kajol, Tabu"], 1, 3),
    "pairs and a name alone": ("cast", PAIR * 2 + ["Cher, Bo Reed", *SOLO], 1, 2),
    "pairs and a word alone": ("cast", SPANISH * 2 + SURNAME_FIRST + ["Cher"], 1, REFUSED),
    "pairs whose names recur": ("cast", [*PAIR, "Bo Reed, Cy Moss", "Cher, Bo Reed"], 1, 2),
    "a few two surnames as a cast": ("cast", SPANISH + SURNAME_FIRST * 4, 1, REFUSED),
    "two surnames and a name alone": ("cast", SPANISH + SURNAME_FIRST * 2 + SOLO, 1, REFUSED),
    "rare two surnames as a cast": ("cast", SPANISH + SURNAME_FIRST * 14, 1, 1),
    "lists among unknown casts": ("cast", ["['Al Fox', 'Cher']", "Unknown", "Unknown"], 1, 2),
    "a list among bars": ("cast", ["Al Fox|Cher", "Bo Reed|Cy Moss", "['Al Fox']"], 1, 2),
}  # fmt: skip


@pytest.mark.parametrize("case", COLUMNS)
def test_whether_a_cell_is_split(read, case):
    header, cells, rows, count = COLUMNS[case]
    lines = (f"Film {at // rows}\t1999\t{cell}\t{at}\n" for at, cell in enumerate(cells))
    table = f"title\tyear\t{header}\tfilm id\n" if rows == 1 else f"title\tyear\t{header}\tn\n"
    if count is REFUSED:
        with pytest.raises(InputError, match="cast_separator"):
            read(table + "".join(lines))
    else:
        names = [name for name, title, _ in read(table + "".join(lines)) if title == "Film 0"]
        assert (cells[0] in names) == (count == 1)
        assert rows > 1 or len(names) == count


def records(*items):
    return json.dumps(items)


FILMS, PEOPLE = "id,title,year\n1,Tide,1999\n2,Ebb,2001\n", "id,name\n7,Al Fox\n8,Bo Reed\n"
ROLES, CAST = "movie_id,person_id\n1,7\n1,8\n", "movie_id,actor\n1,Al Fox\n1,Bo Reed\n"
BOTH, TABLE = ["Al Fox", "Bo Reed"], "actor,title,year\nAl Fox,Tide,1999\nBo Reed,Tide,1999\n"
TIDE, LINE = {"title": "Tide", "year": 1999, "cast": BOTH}, "Tide (1999)/Al Fox/Bo Reed\n"
CAREERS = "Al Fox\t\tTide (1999)\n\nBo Reed\t\tTide (1999)\n"


def with_column(heading, *values, actor="actor"):
    """Al Fox and Bo Reed have the first two values. Di Lake has any others."""
    rows = zip([*BOTH, *["Di Lake"] * len(values)], values, strict=False)
    return f"{actor},title,year,{heading}\n" + "".join(f"{a},Tide,1999,{b}\n" for a, b in rows)


# Each of these says that Al Fox and Bo Reed are in Tide (1999). Options follow some of them.
READ = {
    "a caption": "Actors, films\n" + TABLE,
    "a caption and dated titles": "Actors, films\nactor;title\nAl Fox;Tide (1999)\nBo Reed;Tide (1999)\n",
    "a caption and named columns": ("Wer, was\nwer,was,wann\nAl Fox,Tide,1999\nBo Reed,Tide,1999\n", {"columns": ["wer", "was", "wann"]}),
    "a heading with a plus": (TABLE.replace("actor", "m+f"), {"columns": ["m+f", "title", "year"]}),
    "numbered rows and columns": ("1,Al Fox,Tide,1999\n2,Bo Reed,Tide,1999\n", {"columns": ["2", "3", "4"]}),
    "numbers, a header and dated titles": ("wer,was\nAl Fox,Tide (1999)\nBo Reed,Tide (1999)\n", {"columns": ["1", "2"]}),
    "numbers, and one dated title": ("Al Fox\tTide\nBo Reed\tTide\n\tEbb (2001)\n", {"columns": ["1", "2"], "unknown_year": 1999}),
    "numbers for Parquet's columns": (parquet("FROM (VALUES ('Al Fox', 'Tide', 1999), ('Bo Reed', 'Tide', 1999)) t(c1, c2, c3)"), {"columns": ["1", "2", "3"]}),
    "a heading with a digit": (TABLE.replace("year", "jahr1"), {"columns": ["actor", "title", "jahr1"]}),
    "an actor and a second one": "title,year,actor,second actor\nTide,1999,Al Fox,Bo Reed\n",
    "a caption with a comma above lines": "My films, all\nTide (1999)/Al Fox/Bo Reed\n",
    "a mark that is named beside ids": ("actor_id,actor,title,year\n,Al Fox|Bo Reed,Tide,1999\n", {"cast_separator": "bar"}),
    "a mark that is named for a join": ({"a": FILMS, "b": PEOPLE, "c": ROLES}, {"cast_separator": "bar"}),
    "lines and columns, both named": (LINE, {"format": "lines", "columns": ["a", "b"]}),
    "roles in JSON": records(TIDE | {"cast": "Al Fox as Gull, Bo Reed as Tern"}),
    "a year in a title far down": records(*[TIDE | {"cast": []}] * 250, TIDE | {"title": "Tide (1999)"}),
    "JSON beside an empty list": json.dumps({"title": "Mine", "tags": [], "films": [TIDE]}),
    "JSON films with ratings": {"a": json.dumps({"all": [{"id": 1, "title": "Tide", "year": 1999, "rating": {"a": 7}}]}), "b": CAST},
    "film ids and no years": ({"a": "id,title\n1,Tide\n", "b": "actor,film\nAl Fox,1\nBo Reed,1\n"}, {"unknown_year": 1999}),
    "only ids and no years": ({"a": "id,title\n1,Tide\n", "b": PEOPLE, "c": "person_id,film\n7,1\n8,1\n"}, {"unknown_year": 1999}),
    "people with an id and a year": {"a": FILMS, "b": "person_id,name,year\n7,Al Fox,1950\n8,Bo Reed,1960\n", "c": ROLES},
    "titles beside people's ids": {"a": "person_id,title,year\n7,Tide,1999\n8,Tide,1999\n", "b": PEOPLE},
    "ids of Wikidata with no header": {"movies": "wd:Q1,Tide,1999\n", "b": CAST.replace("1,", "wd:Q1,")},
    "ids whose people tell their order": {"a": FILMS + "7,Up,2002\n8,Sky,2003\n", "b": PEOPLE, "c": "7,1\n8,1\n"},
    "one table of credits named for its crew": {"a": FILMS, "crew": CAST},
    "stray tables with rivals": {"a": TABLE, "b": "actor,star\nx,y\n", "c": "title,film title\nx,y\n"},
    "numbers and a missing year": ("Al Fox,Tide,NULL\nBo Reed,Tide,1999\n", {"columns": ["1", "2", "3"], "unknown_year": 1999}),
    "an occupation": with_column("profession", "director", "writer"),
    "an occupation under name": with_column("profession", "actor", "actor", "writer", actor="name"),
    "a birth year": with_column("birth year", 1950, 1960),
    "a voice coach": with_column("job", "Actor", "Voice", "Voice Coach", "Acting Coach", "Director"),
    "rare jobs": with_column("job", "Actor", "Actor", "Voice Coach", "Stunt Double", "Gaffer"),
    "an actor who directs": with_column("role", "Director/Actor", "Actor", "Director"),
    "a job beside named columns": (with_column("job", "Actor", "Actor", "Director", actor="who"), {"columns": ["who", "title", "year"]}),
    "a stunt double": with_column("job", "Actress", "Lead Actor", "Actor Double", "Writer"),
    "characters": with_column("role", "Director", "Nurse"),
    "a character called Star": with_column("role", "Star", "Nurse"),
    "a genre as a category": with_column("category", "Drama", "Drama", actor="name"),
    "an award under actor": with_column("award", "Best Actor", "Best Newcomer"),
    "a note about an actor": with_column("note", "child actor", "debut", actor="name"),
    "halves beside the name": "actor,first name,last name,title,year\nAl Fox,A,F,Tide,1999\nBo Reed,B,R,Tide,1999\n",
    "ids beside names": "actor,actor_name,title,year\n7,Al Fox,Tide,1999\n8,Bo Reed,Tide,1999\n",
    "a surname beside the name": "name,surname,title,year\nAl Fox,Fox,Tide,1999\nBo Reed,Reed,Tide,1999\n",
    "a short row": with_column("profession", "actor") + "Bo Reed,Tide,1999\n",
    "labels with no ids": "actor,actorLabel,title,year\nfox,Al Fox,Tide,1999\nreed,Bo Reed,Tide,1999\n",
    "one heading twice": "title,year,actor,actor\nTide,1999,Al Fox,Bo Reed\n",
    "a director after the cast": "title,year,cast,director\nTide,1999,Al Fox,Di Lake\nTide,1999,Bo Reed,Di Lake\n",
    "a note after the cast": "title,year,cast,\nTide,1999,Al Fox,seen it\nTide,1999,Bo Reed,seen it\n",
    "a word after the cast": "title,year,cast,\nTide,1999,Al Fox,Seen\nTide,1999,Bo Reed,Seen\n",
    "a note after a list": "title,year,cast,\nTide,1999,Al Fox|Bo Reed,Seen Twice\n",
    "a cast that looks like lines": "title\tcast\nTide (1999)\tAl Fox|Bo Reed\n",
    "a cast that looks like a list": "actor\tnote\ttitle\nAl Fox\t\tTide (1999)\nBo Reed\t\tTide (1999)\n",
    "a line of JSON in a cell": 'actor,title,year,note\nAl Fox,Tide,1999,"x\n{""a"": 1}"\nBo Reed,Tide,1999,\n',
    "a label and a director": 'title,year,cast\nTide,1999,"Director: Di Lake | Stars: Al Fox, Bo Reed"\n',
    "films with no cast": LINE + "Ebb (2001)\nShore (2002)\n",
    "one odd line": "My films\n" + LINE,
    "commas and a film's line": "Tide (1999),Al Fox,Bo Reed\n",
    "lines that were asked for": ("Tide\tAl Fox\tBo Reed\n", {"format": "lines", "unknown_year": 1999}),
    "lines with empty cells": "Tide (1999),Al Fox,Bo Reed,,\n\n",
    "lines with a named mark": ("Tide (1999)\tAl Fox, Bo Reed\n", {"cast_separator": "comma"}),
    "a list with a long preamble": "THE ACTRESSES LIST\n" + "Prose.\n" * 300 + "----\t\t---\n" + CAREERS,
    "a list with an odd line and an end": "----\t\t---\n" + CAREERS + "Prose.\n" + "-" * 30 + "\nCy Moss\t\tUp (2002)\n",
    "a first film with no cast": records({"name": "Ebb", "year": 2001}, {"name": "Tide", "year": 1999, "cast": BOTH}),
    "JSON wrapped under a title": json.dumps({"title": "Mine", "a": {"b": {"films": [TIDE]}}}),
    "JSON wrapped under a name": json.dumps({"name": "Mine", "movies": [TIDE]}),
    "JSON with flags": records({"title": True, "cast": ["Cy Moss"]}, TIDE | {"cast": False}, TIDE),
    "JSON with MongoDB's numbers": records(TIDE | {"year": {"$numberInt": "1999"}}),
    "JSON by id and title": json.dumps({"tt1": TIDE}),
    "JSON with a title twice": records(TIDE | {"details": {"title": "Marea"}}),
    "IMDb's ids under id": {"a": FILMS, "b": PEOPLE, "c": "movie_id,id\n1,nm0000007\n1,nm0000008\n"},
    "ids under other headings": {"a": FILMS.replace("id,", "film_key,"), "b": PEOPLE.replace("id", "id_actor"), "c": "film_key,id_actor\n1,7\n1,8\n"},
    "ids that were named": ({"a": FILMS, "b": PEOPLE, "c": "was,wer\n1,7\n1,8\n"}, {"format": "joined", "columns": ["wer", "was"]}),
    "numbered actors by id": {"a": FILMS, "b": "id,star1,star2\n1,Al Fox,Bo Reed\n"},
    "films under name": {"a": "id,name,year\n1,Tide,1999\n", "b": CAST},
    "dated films under name": {"a": "id,name\n1,Tide (1999)\n", "b": CAST},
    "people with a year": {"a": FILMS, "people": "id,name,year\n7,Al Fox,1950\n8,Bo Reed,1960\n", "c": ROLES},
    "credits with a year": {"a": FILMS, "b": "movie_id,actor,year\n1,Al Fox,1999\n1,Bo Reed,1999\n"},
    "no headers, and a column of years": {"movies": "1,Tide,1999\n", "b": CAST},
    "no headers, and names by film": {"a": FILMS, "b": "1,Al Fox\n1,Bo Reed\n"},
    "no headers, and billing": {"a": FILMS, "b": PEOPLE, "cast": "1,7,1\n1,8,2\n"},
    "no headers, and a birthplace": {"a": FILMS, "b": "7,Al Fox,Leeds\n8,Bo Reed,York\n", "c": ROLES},
    "no headers, and ids that overlap": {"a": FILMS, "b": "id,name\n1,Al Fox\n3,Bo Reed\n", "c": "1,1\n3,1\n"},
    "a blank id": {"a": FILMS + ",Shore,2002\n", "b": CAST + ",Cy Moss\n"},
    "a stray table of names": {"a": FILMS, "actors": PEOPLE, "b": "id,name\n7,Drama\n", "c": ROLES},
    "a stray table of titles": {"movies": FILMS, "books": "id,title,year\n1,Emma,1915\n", "c": CAST},
    "a table of genres": {"a": FILMS, "genres": "id,name\n1,War\n1,Drama\n", "b": "id,name\n1,Al Fox\n1,Bo Reed\n"},
    "cast and crew in one name": {"a": FILMS, "cast_and_crew": CAST, "directors": "movie_id,name\n1,Di Lake\n"},
    "two tables of credits": {"a": FILMS, "cast": "movie_id,actor\n1,Al Fox\n", "more": "movie_id,actor\n1,Bo Reed\n"},
    "stray files": {"a": TABLE, ".hidden": TABLE.replace("Al", "Cy"), "b": "city,size\nYork,3\n", "c": ""},
}  # fmt: skip


@pytest.mark.parametrize("case", READ)
def test_what_is_read(read, case):
    data, options = READ[case] if isinstance(READ[case], tuple) else (READ[case], {})
    assert read(data, **options) == {(name, "Tide", 1999) for name in BOTH}


@pytest.mark.parametrize(
    ("data", "options", "first"),
    [
        ("actor,title,year\nU2,1917,2019\n", {}, ("U2", "1917")),
        ("Al Fox\tTide\nCy\tUp\nBo Reed\tEbb (2001)\n", {"columns": ["1", "2"], "unknown_year": 1999}, ("Al Fox", "Tide")),
        ("Up, Ebb (2001)\nTide (1999)/Vale, Ann\n", {}, ("Vale, Ann", "Tide")),
        ("----\t\t---\nAl Fox\t\tTide (1999) (V)\n", {"title_types": ["all"]}, ("Al Fox", "Tide (V)")),
        ("Tide (1999)/Vale, Ann\nEbb (2001)/Reed, Bo\n", {}, ("Vale, Ann", "Tide")),
        ("Al Fox\tMe, Myself & Irene (2000)\tTom Jones, Jack Frost (1999)\n", {}, ("Al Fox", "Me, Myself & Irene")),
        ('actor id,cast,title,year\n7,"Vale, Ann, Lady",Tide,1999\n', {}, ("Vale, Ann, Lady", "Tide")),
        ({"a": "movie_id,title,year\n1,300,2006\n", "b": CAST}, {}, ("Al Fox", "300")),
    ],
)  # fmt: skip
def test_names_and_titles_that_look_like_something_else(read, data, options, first):
    assert first in {credit[:2] for credit in read(data, **options)}


@pytest.mark.parametrize(
    ("heading", "columns", "apart"),
    [("person_key", None, True), ("tmdb_actor_id", None, True), ("row", None, False), ("director", None, False),
     ("actor_id", ["actor", "title", "year"], True), ("actor_id", ["other", "title", "year"], False)],
)  # fmt: skip
def test_which_ids_keep_namesakes_apart(read, heading, columns, apart):
    table = (
        f"actor,other,title,year,{heading}\nAl,Bo,Tide,1999,nm0000001\nAl,Bo,Ebb,2001,nm0000002\n"
    )
    assert len({name for name, _, _ in read(table, columns=columns)}) == 1 + apart


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (TABLE, {"columns": ["wer", "was"]}, "no row near the top has the columns wer, was"),
        (LINE, {"columns": ["wer", "was"]}, "no row near the top"),
        (LINE, {"format": "table"}, "not a cast list"),
        ("actor,movies\nAl Fox,\"['Tide (1999)']\"\n", {"unknown_year": 1999}, "a list of films in one cell"),
        ("first name,title,year\nAl,Tide,1999\n", {}, "not a cast list"),
        ("surname,title,year\nFox,Tide,1999\n", {}, "not a cast list"),
        ("Al Fox\t\tTide (1999)  [Gull]\nSome prose.\nMore prose.\n", {}, "not a cast list"),
        ("1,\n2,\n", {}, "not a cast list"),
        (records(TIDE | {"title": "Ti\0de"}), {}, "has a NUL"),
        ({"a": FILMS, "b": PEOPLE, "c": "1,7\n1,8\n7,1\n7,2\n8,1\n"}, {}, "either column"),
        ("1,Al Fox,Tide (1999)\n", {}, "columns="),
        ("v1,v2\nAl Fox,Tide\nBo Reed,Tide\n", {}, "columns="),
        ("nr,werk\n1,Tide (1999)\n2,Ebb (2001)\n", {}, "columns="),
        ({"a": FILMS, "directors": PEOPLE, "c": ROLES}, {}, "one table of films and one of people"),
        ({"a": FILMS, "b": "actor_id,title\n7,Tide\n", "c": PEOPLE}, {}, "one table of films"),
        ("Tide (1999),USA,English\n", {}, "not a cast list"),
        ("Tide (1999)\t7.5\t120\n", {}, "not a cast list"),
        ("Tide (1999)\tEbb (2001)\n", {}, "not a cast list"),
        (LINE + "Some prose.\nMore prose.\n", {}, "not a cast list"),
        ("THE DIRECTORS LIST\n" + "Prose.\n" * 300 + "----\t\t---\n" + CAREERS, {}, "not a cast list"),
        ("Name\t\tSize\n----\t\t---\nYork\t\t3\n", {}, "not a cast list"),
        ("Film,Director\nTide (1999),Di Lake\nEbb (2001),Di Lake\n", {}, "columns="),
        ("actor,movies\nAl Fox,Tide (1999)|Ebb (2001)\n", {}, "a list of films in one cell"),
        ({}, {}, "no cast list in here"),
        (zipped({"a": "Hello", "b": "Goodbye"}), {}, "no cast list in here"),
        ({"a": "id,title\n1,Tide\n", "b": "id,name\n7,Al Fox\n", "c": ROLES}, {}, "unknown_year"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)  # fmt: skip
def test_what_is_refused(read, data, options, cause):
    with pytest.raises(InputError, match=cause):
        read(data, **options)
