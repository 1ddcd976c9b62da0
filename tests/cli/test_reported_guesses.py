"""Wherever an answer goes, it says what was guessed: about names, and about a table's header."""

import json

import oracle
import pytest
from servers import imdb_serve

from imdb.cli.main import main

CREDITS = [(name, "Heat", 1995) for name in ("Ann Lee", "Bob Day", "Eve Ray (I)", "Eve Ray (II)")]
CREDITS += [("Eve Ray (II)", "Heat", 1986)]
ANN = {"typed": "ann lee", "name": "Ann Lee", "rivals": []}
EVE = {"typed": "Eve Ray", "name": "Eve Ray (II)", "rivals": ["Eve Ray (I)"]}
HEAT = {"typed": "heat 1995", "name": "Heat (1995)", "rivals": ["Heat (1986)"]}


@pytest.fixture
def ask(tmp_path, capsys):
    oracle.write(tmp_path, CREDITS)

    def run(*arguments, pairs=None):
        if pairs is not None:
            (tmp_path / "pairs.csv").write_text(pairs)
            arguments = "path", "--pairs", str(tmp_path / "pairs.csv"), *arguments
        status = main([*arguments, "--data", str(tmp_path)])
        return status, *capsys.readouterr()

    return run


def guesses(answer):
    return {each.pop("argument"): each for each in answer.get("taken", ())}


@pytest.mark.parametrize(
    ("arguments", "taken"),
    [
        (["path", "Ann Lee", "Bob Day"], {}),
        (["path", "ann lee", "Eve Ray", "--all"], {"source": ANN, "target": EVE}),
        (["path", "Ann Lee", "Bob Day", "--avoid=Eve Ray", "--avoid-film=heat 1995"], {"avoid": EVE, "avoid_film": HEAT}),
        (["credits", "Eve Ray"], {"name": EVE}),
        (["center", "ann lee", "--at=1"], {"name": ANN}),
        (["cast", "heat 1995"], {"title": HEAT}),
        (["cast", "Heat (1986)"], {}),
    ],
)  # fmt: skip
def test_the_commands_json(ask, arguments, taken):
    assert guesses(json.loads(ask(*arguments, "--json")[1])) == taken


@pytest.mark.slow
def test_every_route_that_takes_a_name(tmp_path):
    httpx = pytest.importorskip("httpx")
    with imdb_serve("--data", oracle.write(tmp_path, CREDITS)) as url:

        def get(route, **query):
            return httpx.get(f"{url}api/{route}", params=query).json()

        ends = {"source": "ann lee", "target": "Eve Ray"}
        for answer in (get("path", **ends), get("paths", **ends), get("picture", **ends)[0]):
            assert guesses(answer) == {"source": ANN, "target": EVE}
        for route in ("center", "credits"):
            assert guesses(get(route, name="Eve Ray")) == {"name": EVE}
        assert guesses(get("cast", title="heat 1995")) == {"title": HEAT}


def test_each_form_of_a_row_of_pairs(ask):
    pairs = "ann lee,Bob Day\nAnn Lee,Bob Day\n"
    rows = [line.split("\t") for line in ask(pairs=pairs)[1].splitlines()]
    assert [row[:2] + row[4:] for row in rows] == [
        ["source", "target", "typed_source", "typed_target"],
        ["Ann Lee", "Bob Day", "ann lee", "Bob Day"],
        ["Ann Lee", "Bob Day", "Ann Lee", "Bob Day"],
    ]
    assert ask(pairs="Ann Lee,Bob Day\n")[1].startswith("source\ttarget\tdegrees\tanswer\n")
    lines = ask("--json", pairs=pairs)[1].splitlines()
    assert [guesses(json.loads(line)) for line in lines] == [{"source": ANN}, {}]
    guessed, exact = ask("--prose", pairs=pairs)[1].splitlines()
    assert guessed == f'{exact} Taking "ann lee" as Ann Lee.'


@pytest.mark.parametrize(
    ("first", "flags", "rows", "said"),
    [
        ("person,friend", [], 1, 'a table of "person" and "friend"'),
        ("Star;Co-star", [], 1, 'a table of "Star" and "Co-star"'),
        ("wer,wen", [], 1, 'a table of "wer" and "wen"'),
        ("lee,day", [], 2, "no header"),
        ("Who is it,With whom", [], 2, "use --header"),
        ("Who is it,With whom", ["--header"], 1, 'a table of "Who is it" and "With whom"'),
        ("person,friend", ["--no-header"], 2, "no header"),
    ],
)
def test_a_first_line_is_a_header_or_a_pair_and_it_says_which(ask, first, flags, rows, said):
    separator = ";" if ";" in first else ","
    _, out, err = ask("--json", *flags, pairs=f"{first}\nAnn Lee{separator}Bob Day\n")
    assert (len(out.splitlines()), said in err) == (rows, True)
