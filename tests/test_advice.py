"""Advice is true: following what a refusal or a warning says gives the right result.

The last test reads the package's source, and fails if some advice there is never followed here.
The advice of `imdb.live` needs servers, so live/test_live_advice.py does the same for it.
"""

import ast
import pickle
import warnings

import oracle
import pytest
from graph_files import CHAIN, LETTERS, MATRIX_MARKET
from support import ROOT, cli

from imdb import InputError, imdb
from imdb._errors import Guess, error_message, use
from imdb.build import build, export
from imdb.graph import Graph


def named(*names):
    return {(name, "Tide", 1999) for name in names}


def one_cell(heading, cell):
    return f'title,year,{heading}\nTide,1999,"{cell}"\n'


TWO_WAYS = {"movies": "1|Tide (1999)\n2|Ebb (2001)\n", "actors": "1|Al\n2|Bo\n", "links": "1|2\n"}
UNKNOWN_IDS = {"a": "id,title,year\n1,Tide,1999\n", "b": "id,name\n7,Al\n", "c": "was,wer\n1,7\n"}
JOIN = "SELECT name AS actor, title, year FROM c JOIN a ON was = a.id JOIN b ON wer = b.id"

# Each case has a file or a folder, and then each choice of options with what it must give.
BUILDS = {
    "two words": (one_cell("cast", "Cher, Sting"), ({"cast_separator": "comma"}, named("Cher", "Sting")), ({"cast_separator": "none"}, named("Cher, Sting"))),
    "two names under one": (one_cell("actor", "Al Fox, Bo Reed"), ({"cast_separator": "comma"}, named("Al Fox", "Bo Reed"))),
    "two names under cast": (one_cell("cast", "Vega Soler, Ana Luz"), ({"cast_separator": "none"}, named("Vega Soler, Ana Luz"))),
    "surnames first": (one_cell("cast", "Vale, Ann, Reed, Bo"), ({"cast_separator": "last-first"}, named("Vale, Ann", "Reed, Bo"))),
    "spaces in Chinese": (one_cell("actor", "林小雨 陈大山 王一"), ({"cast_separator": "space"}, named("林小雨", "陈大山", "王一")), ({"cast_separator": "none"}, named("林小雨 陈大山 王一"))),
    "a long name": (one_cell("cast", "Ann van der Vale"), ({"cast_separator": "none"}, named("Ann van der Vale"))),
    "a cast in JSON": ('{"title": "Tide", "year": 1999, "cast": "Cher, Sting"}', ({"cast_separator": "comma"}, named("Cher", "Sting"))),
    "other keys": ('[{"wer": ["Al"], "was": "Tide", "wann": 1999}]', ({"columns": ["wer", "was", "wann"]}, named("Al"))),
    "other keys, wrapped": ('{"filme": [{"wer": ["Al"], "was": "Tide (1999)"}]}', ({"columns": ["wer", "was"]}, named("Al"))),
    "rivals": ("actor,star,title,year\nAl,Bo,Tide,1999\n", ({"columns": ["actor+star", "title", "year"]}, named("Al", "Bo")), ({"columns": ["Star", "title", "year"]}, named("Bo"))),
    "no header": ("Al|Tide (1999)|Pilot, a|Cook\n", ({"columns": [1, 2]}, named("Al"))),
    "commas between bars": ("Vale, Ann, Jr.|Tide, The|1999\n", ({"columns": [1, 2, 3]}, {("Vale, Ann, Jr.", "Tide, The", 1999)})),
    "several columns": ("Tide,1999,Di,Al,Bo\n", ({"columns": ["4+5", 1, 2]}, named("Al", "Bo"))),
    "unknown headings": ("a,b,c\nTide,Al,1999\n", ({"columns": [2, 1, 3]}, named("Al"))),
    "numbered rows": ("1,Al,Tide,1999\n", ({"sql": "SELECT c2 AS actor, c3 AS title, c4 AS year FROM raw.source"}, named("Al"))),
    "no years": ("title,cast,wann\nTide,Al|Bo,1999\n", ({"unknown_year": 1999}, named("Al", "Bo")), ({"columns": ["cast", "title", "wann"]}, named("Al", "Bo"))),
    "films with no years": ({"films": "id,title\n1,Tide\n", "cast": "id,cast\n1,Al|Bo\n"}, ({"unknown_year": 1999}, named("Al", "Bo"))),
    "ids either way": (TWO_WAYS, ({"format": "joined", "columns": [2, 1]}, named("Bo")), ({"format": "joined", "columns": [1, 2]}, {("Al", "Ebb", 2001)})),
    "unknown ids": (UNKNOWN_IDS, ({"sql": JOIN}, named("Al"))),
    "quotes": ('actor\ttitle\tyear\n"Al"\tTide\t1999\n', ({"quoting": "none"}, named('"Al"')), ({"quoting": "csv"}, named("Al"))),
    "an open quote": ('actor,title,year\n"Al,Tide,1999\n', ({"quoting": "none"}, named('"Al'))),
    "Japanese": ("actor,title,year\n三船敏郎,Tide,1999\n".encode("sjis"), ({"input_encoding": "shift_jis"}, named("三船敏郎"))),
    "Polish": ("actor,title,year\nWałęsa,Tide,1999\n".encode("cp1250"), ({"input_encoding": "cp1250"}, named("Wałęsa"))),
    "a cut character": ("actor,title,year\nZoë,Tide,1999\n".encode() + b"Ren\xc3,Tide,1999\n", ({"input_encoding": "utf-8"}, named("Zoë"))),
}  # fmt: skip

GRAPHS = {
    "three numbers": ("1 2 7\n2 3 8\n", ({"format": "edges"}, {(1, 2), (2, 3)}), ({"format": "adjacency"}, {(1, 2), (1, 7), (2, 3), (2, 8)}), ({"format": "bipartite"}, {(1, 4), (2, 5)}), ({"columns": [1, 3]}, {(1, 7), (2, 8)})),
    "one long line": ("1 2\n2 3 4\n3 4\n", ({"format": "edges"}, CHAIN), ({"format": "adjacency"}, CHAIN | {(2, 4)})),
    "an unknown header": ("wer,wen\na,b\nb,c\n", ({"header": True}, LETTERS)),
    "a word among numbers": ("1 2\n2 3\n2 x\n", ({"ids": "text"}, {("1", "2"), ("2", "3"), ("2", "x")})),
    "a gap": ("from,to\na,NULL\nb,c\n", ({"ids": "text"}, {("NULL", "a"), ("b", "c")})),
    "a matrix of weights": ("who,rum,tea,ale\nAl,2,0,0\nBo,0,0,3\n", ({"format": "matrix"}, {("Al", "rum"), ("Bo", "ale")})),
    "lists": ('from,to\na,"b, c"\nb,d\n', ({"ids": "text"}, {("a", "b, c"), ("b", "d")})),
    "brackets": ("f(a\tf(b\n", ({"ids": "text"}, {("f(a", "f(b")})),
    "nodes": ("id,name\n1,Ann\n", ({"columns": ["id", "name"]}, {("1", "Ann")})),
    "extra cells": ("from,to\na,b,x\nb,c\n", ({"format": "edges"}, LETTERS)),
    "rows' own numbers": ("from\tto\tn\n5\t1\t2\t9\n6\t2\t3\t9\n8\t3\t4\t9\n", ({"columns": [2, 3]}, CHAIN), ({"format": "edges"}, {(1, 5), (2, 6), (3, 8)})),
    "arrows and weights": ("a -> b 3\nb -> c 4\n", ({"columns": [1, 3]}, LETTERS)),
    "like degrees": ("1 1 2\n2 2 1 3\n3 1 2\n1 1 3\n", ({"format": "adjacency"}, {(1, 2), (1, 3), (2, 3)})),
    "some links reversed": ("2 1\n2 3\n3 2\n", ({"directed": True}, {(2, 1), (2, 3), (3, 2)}), ({"directed": False}, {(1, 2), (2, 3)})),
    "a stale count": (MATRIX_MARKET + "4 4 9\n1 2\n2 3\n3 4\n", ({"format": "edges"}, CHAIN)),
    "too many nodes": (MATRIX_MARKET + "9999999 9999999 3\n1 2\n2 3\n3 4\n", ({"format": "edges"}, CHAIN)),
    "counts or an edge": ("4 30\n" + "1 2\n2 3\n3 4\n" * 4, ({"header": True}, CHAIN), ({"header": False}, CHAIN | {(4, 30)})),
    "METIS or not": ("3 9\n2 3\n1\n1\n", ({"format": "adjacency"}, {(3, 9), (2, 3)})),
    "two kinds": ("wer,was\n1,1\n2,1\n", ({"format": "bipartite"}, {(1, 3), (2, 3)})),
    "one kind": ("wer,wen\n1,2\n2,3\n3,4\n", ({"format": "edges"}, CHAIN)),
    "one short line": ("1 2\n2 3\n3 4\n9\n", ({"format": "adjacency"}, CHAIN)),
    "a title": ("Friends\na,b\nb,c\n", ({"header": True}, LETTERS)),
    "an edge like a header": ("ab,cd\nef,gh\n", ({"header": False}, {("ab", "cd"), ("ef", "gh")})),
    "unknown columns": ("who,whom,weight,other\na,b,1,c\nb,c,2,a\n", ({"columns": ["WHO", "whom"]}, LETTERS)),
    "counts above adjacency": ("3 3\n2 1 3\n1 2\n3 2\n", ({"format": "adjacency", "header": True}, {(1, 2), (2, 3)})),
    "large ids of two kinds": (f"user,item\n{2**62},{2**62}\n", ({"ids": "text"}, {(str(2**62), f"{2**62} (item)")})),
    "quotes": ('from\tto\n"a"\tb\n', ({"quoting": "csv"}, {("a", "b")}), ({"quoting": "none"}, {('"a"', "b")})),
    "Western": ("from,to\nZoë,Bo\n".encode("cp1252"), ({"input_encoding": "cp1252"}, {("Bo", "Zoë")})),
}  # fmt: skip


def save(path, data):
    if isinstance(data, dict):
        path.mkdir()
        for name, content in data.items():
            save(path / name, content)
    else:
        path.write_bytes(data.encode() if isinstance(data, str) else data)
    return path


def advice_from(read):
    """Return the advice of the refusal, or else of the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            read()
        except InputError as error:
            assert " --" not in str(error)
            assert " --" in error_message(error, flags=True)
            return error.advice
    return [advice for each in caught for advice in each.message.advice]


def matching(advice, options):
    """Some advice only stands for a value, such as the names of columns. The rest gives one."""
    free = {"sql", "unknown_year", "input_encoding"} | (
        {"columns"} if "format" not in options else set()
    )

    def fits(name, value):
        return name in free or value == options[name]

    return {
        each.when
        for each in advice
        if each.options.keys() == options.keys()
        and all(fits(*item) for item in each.options.items())
    }


def follow(folder, case, read):
    """Return the wording of each piece of advice that was followed."""
    data, *choices = case
    path, followed = save(folder / "source", data), set()
    advice = advice_from(lambda: read(path))
    for options, right in choices:
        assert matching(advice, options), advice
        assert read(path, **options) == right
        followed |= matching(advice, options)
    return followed


def credits_of(path, **options):
    return oracle.decode(build(path, path.parent / "db", force=True, **options).directory)


def edges_of(path, **options):
    return set(Graph.read(path, **options).edges())


@pytest.mark.parametrize("name", BUILDS)
def test_a_build(tmp_path, name):
    assert follow(tmp_path, BUILDS[name], credits_of)


@pytest.mark.parametrize("name", GRAPHS)
def test_a_graph(tmp_path, name):
    assert follow(tmp_path, GRAPHS[name], edges_of)


def follow_force(folder):
    rows, followed = [("Al", "Tide", 1999)], set()
    build(rows, folder / "db" / "big-endian")
    for write in (
        lambda **options: build(rows, folder / "db", **options),
        lambda **options: build(rows, folder / "db", **options),
        lambda **options: export(imdb(folder / "db"), save(folder / "old.tsv", "old"), **options),
    ):
        followed |= matching(advice_from(write), {"force": True})
        write(force=True)
    assert oracle.decode(folder / "db") == named("Al")
    assert (folder / "old.tsv").read_text() == "actor\ttitle\tyear\nAl\tTide\t1999\n"
    return followed


@pytest.mark.slow
def test_all_the_advice_in_the_package_is_followed_here(tmp_path_factory):
    given = {
        node.args[0].value
        for file in ROOT.glob("imdb/**/*.py")
        if file.parent.name != "live"
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "use"
    }
    followed = follow_force(tmp_path_factory.mktemp("force"))
    for cases, read in ((BUILDS, credits_of), (GRAPHS, edges_of)):
        for case in cases.values():
            followed |= follow(tmp_path_factory.mktemp("case"), case, read)
    assert len(given) > 25
    # tests/course follows these two.
    assert given - followed == {
        "to mark these students again, and keep the other rows",
        "to run it with all your rights, as in a spare container",
    }


@pytest.mark.parametrize(
    ("data", "flag", "options"),
    [
        ("Al\tTide (1999) (V)  [Pilot]\n", "--title-types", {"title_types": ["video"]}),
        ("name,job,title,year\nAl,Director,Tide (V),1999\n", "--categories", {"categories": ["director"]}),
        ("name,title,year\nAl,Tide (V),\n", "--unknown-year", {"unknown_year": 1999}),
    ],
)  # fmt: skip
def test_an_option_that_is_named_for_what_was_left_out_keeps_it(tmp_path, data, flag, options):
    with pytest.raises(InputError, match=flag):
        credits_of(path := save(tmp_path / "source", data))
    assert credits_of(path, **options) == {("Al", "Tide (V)", 1999)}


def test_an_error_carries_its_parts_and_each_caller_gets_its_own_words(tmp_path):
    with pytest.raises(InputError) as caught:
        Graph.read(path := save(tmp_path / "edges", "1 2\n2 3\n2 x\n"))
    error, cause = caught.value, "expected whole numbers, not '2 x'"
    assert (error.file, error.line, error.cause) == (str(path), 3, cause)
    assert [each.options for each in error.advice] == [{"ids": "text"}]
    assert str(error) == f"{path}, line 3: {cause}; use ids='text' if ids can be any text"
    said = cli("graph", "levels", path, 1, status=2)[1]
    assert said == f"imdb: {path}, line 3: {cause}; use --ids text if ids can be any text\n"


def test_errors_and_guesses_survive_pickling():
    advice = use("if so", header=False, columns=["a", 2], sql="SELECT 1")
    error = pickle.loads(pickle.dumps(InputError("bad", file="f", line=3, advice=[advice])))
    flags = "use --no-header --columns a,2 --sql 'SELECT 1' if so"
    assert error_message(error, flags=True) == f"f, line 3: bad; {flags}"
    assert str(error).startswith("f, line 3: bad; use header=False, columns=['a', 2]")
    assert pickle.loads(pickle.dumps(Guess("odd", advice))).with_flags == f"odd ({flags})"
