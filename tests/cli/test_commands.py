"""The `imdb` command's questions."""

import json
import os
import shlex
import subprocess

import oracle
import pytest
import surface
from support import BIN, CONFORMANCE, cli, run, tool

from imdb._arguments import parse_years
from imdb._engine.levels import BreadthFirstSearch
from imdb.cli.main import main, parser

THREE, EDGES = ("--data", CONFORMANCE / "three"), ("--data", CONFORMANCE / "edges")
MOONSTRUCK = {"actor": "Cher", "title": "Moonstruck", "year": 1988, "costar": "Madonna"}


def answer(*arguments, **settings):
    return json.loads(cli(*arguments, "--json", **settings)[0])


def test_a_path_as_lines_prose_and_json():
    assert cli("path", "Cher", "Madonna", *THREE) == (
        "Cher was in Moonstruck (1988) with Madonna\n",
        "",
    )
    assert cli("path", "cher", "madona", "--prose", "--avoid-film", "moonstruk", *THREE)[0] == (
        "Cher and Madonna are 2 degrees apart: Cher was in Clerks (1993) with Liberace, "
        "who was in Zoolander (1999) with Madonna.\n"
    )
    assert answer("path", "Cher", "Madonna", *THREE) == {
        "source": "Cher",
        "target": "Madonna",
        "links": [MOONSTRUCK],
    }


def test_counting_and_listing():
    assert cli("path", "Cher", "Liberace", "--count", *THREE)[0] == "2\n"
    assert cli("path", "Cher", "Liberace", "--all", *THREE) == (
        "Cher was in Clerks (1993) with Liberace\n\nCher was in Moonstruck (1988) with Liberace\n",
        "2 shortest paths\n",
    )
    listed = answer("path", "Cher", "Liberace", "--all", "--limit", 1, *THREE)
    assert (listed["count"], listed["paths"]) == (2, [listed["links"]])


@pytest.mark.parametrize(
    ("arguments", "words", "reason"),
    [
        (["Solo Act"], "are not connected at all", "not-connected"),
        (["Link 7"], "within 6 links. The shortest needs --max-links 7", "beyond-limit"),
        (["Link 2", "--max-links", "1"], "within 1 link.", "beyond-limit"),
        (["Link 2", "--avoid", "Link 1"], "passes the filters", "filtered"),
        (["Link 2", "--years", "1951-"], "passes the filters", "filtered"),
    ],
)
@pytest.mark.slow
def test_no_path_gives_its_reason(arguments, words, reason):
    assert words in cli("path", "Link 0", *arguments, *EDGES, status=1)[0]
    found = answer("path", "Link 0", *arguments, *EDGES, status=1)
    assert (found["links"], found["reason"]) == (None, reason)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["path", "Cher", "Qqqqqq"], 1, 'no actor named "Qqqqqq"'),
        (["cast", "Qqqqqq"], 1, 'no film named "Qqqqqq"'),
        (["find", "Qqqqqq"], 1, "nothing is like"),
        (["path", "Cher"], 2, "name two actors"),
        (["path", "Cher", "Madonna", "--years", "80s"], 2, "expected years such as 1980-1999"),
        (["path", "Cher", "Madonna", "--max-links", "-1"], 2, "expected a whole number"),
        (["path", "Cher", "x" * 100_000], 2, "the limit is 300"),
        (["path", "--pairs", "absent.csv"], 2, "absent.csv: No such file"),
    ],
)
def test_exit_statuses(arguments, status, message):
    out, err = cli(*arguments, *THREE, status=status)
    assert out == ""
    assert message in err


@pytest.mark.slow
def test_lookups():
    assert [(a["name"], a["credits"]) for a in answer("find", "liberaci", *THREE)] == [
        ("Liberace", 3)
    ]
    assert answer("find", "--films", "clerk", *THREE) == [
        {"title": "Clerks", "year": 1993, "cast": 2}
    ]
    assert cli("credits", "Cher", *THREE)[0] == "1988  Moonstruck\n1993  Clerks\n"
    assert answer("cast", "Clerks (1993)", *THREE) == {
        "title": "Clerks",
        "year": 1993,
        "cast": ["Cher", "Liberace"],
    }
    facts = answer("info", *THREE)
    assert [facts[key] for key in ("name", "actors", "films", "credits")] == ["three", 3, 3, 7]
    assert "1988 to 1999" in cli("info", *THREE)[0]


@pytest.mark.parametrize("listing", [[], ["--at", "1"], ["--farthest"]])
@pytest.mark.parametrize("output", [[], ["--output", "-"], ["--output", "numbers.csv"]])
def test_center_searches_once(monkeypatch, tmp_path, listing, output):
    searches, search = [], BreadthFirstSearch.run

    def counting_search(*arguments):
        searches.append(arguments)
        return search(*arguments)

    monkeypatch.setattr(BreadthFirstSearch, "run", counting_search)
    monkeypatch.chdir(tmp_path)
    assert main(["center", "Link 4", *listing, *output, *map(str, EDGES)]) == 0
    assert len(searches) == 1


@pytest.mark.slow
def test_a_credit_line_belongs_to_the_files_it_was_given_for(tmp_path):
    cli("build", CONFORMANCE / "three/credits.tsv", "-o", tmp_path, "--credit", "The handout")
    assert answer("info", "--data", tmp_path)["credit"] == "The handout"
    cli("build", CONFORMANCE / "edges/credits.tsv", "-o", tmp_path, "--force")
    assert answer("info", "--data", tmp_path)["credit"] is None


@pytest.mark.parametrize(
    "table",
    [
        b"Cher\tMadonna\n\nLiberace\tCher\n",
        b'My pairs\r\n"From","To"\r\n"Cher", Madonna\r\n,\r\nLiberace,Cher',
        "note;target;source\nx;Madonna;Cher\ny;Cher;Liberace\n".encode("utf-16"),
        b"dst,src\nMadonna,Cher\nCher,Liberace\n",
        b"to_actor\tfrom_actor\nMadonna\tCher\nCher\tLiberace\n",
        b"Chre,Madona\nLiberace,Cher\n",
    ],
)
def test_pairs_as_people_save_them(table):
    out, _ = cli("path", "--pairs", "-", *THREE, input=table)
    assert [line.split("\t")[:3] for line in out.splitlines()] == [
        ["source", "target", "degrees"],
        ["Cher", "Madonna", "1"],
        ["Liberace", "Cher", "1"],
    ]


def test_bad_rows_do_not_stop_the_rest():
    table = (
        b'Cher,Madonna\n"Cher,Madonna\n=Qqqqqq,Cher\nCher\n'
        + b"Madonna,Cher\nCher,Liberace\n" * 200
    )
    out, err = cli("path", "--pairs", "-", "--json", "--count", *THREE, input=table, status=2)
    rows = list(map(json.loads, out.splitlines()))
    assert [row["line"] for row in rows] == list(range(1, 405))
    assert [row.get("count") for row in rows[:6]] == [1, 1, None, None, 1, 2]
    assert 'standard input, line 3: no actor named "=Qqqqqq"' in err
    assert "\n'=Qqqqqq\tCher" in cli("path", "--pairs", "-", *THREE, input=table, status=2)[0]


@pytest.mark.parametrize(
    "arguments",
    [
        ["path", "Ann", "bob"],
        ["find", "bob"],
        ["credits", "Ann"],
        ["cast", "film"],
        ["inspect", "Ann"],
    ],
)
@pytest.mark.slow
def test_control_characters_are_never_written_raw(tmp_path, arguments):
    nasty = "\x1b\x07\x9b\r\u202e"
    oracle.write(tmp_path, [(name, f"Film{nasty}", 2000) for name in ("Ann", f"Bob{nasty}")])
    for flags in [[]] if arguments[0] == "inspect" else [[], ["--json"]]:
        written = "".join(cli(*arguments, *flags, "--data", tmp_path))
        assert "1b" in written
        assert not set(nasty) & set(written)


@pytest.mark.parametrize("command", list(surface.parsers())[1:], ids=lambda command: command.prog)
def test_each_help_shows_examples_that_parse(command):
    examples = command.format_help().partition("example:\n")[2].splitlines()
    assert examples
    for example in examples:
        assert command.prog in example
        if example.split()[0] == "imdb":
            assert parser().parse_command(shlex.split(example)[1:]).handler


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("imdb cr", "credits"),
        ("imdb help gr", "graph"),
        ("imdb path --pro", "--prose"),
        ("imdb path Toshi", r"Toshiro\ Mifune"),
    ],
)
def test_completion_in_a_real_shell(line, offered):
    script = f"""eval "$(imdb completion bash)"
        COMP_LINE={line!r} COMP_POINT={len(line)} COMP_TYPE=9
        $(complete -p imdb | sed 's/.*-F \\([^ ]*\\).*/\\1/') imdb; echo "${{COMPREPLY[@]}}" """
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    result = subprocess.run(
        [tool("bash"), "-c", script], env=environment, capture_output=True, text=True
    )
    assert result.stdout.strip() == offered


def test_no_arguments_show_the_help():
    assert b"example:" in run("imdb").stderr


def test_a_folder_in_the_wrong_place_is_pointed_out():
    folder = CONFORMANCE / "three"
    assert "write --data before it" in cli("center", "Cher", folder, "--exact", status=1)[1]
    assert "name one database" in cli("check", folder, "--data", "other", status=2)[1]


@pytest.mark.parametrize("command", ["info", "top", "check", "export"])
@pytest.mark.slow
def test_a_database_is_named_the_same_ways(command):
    folder = CONFORMANCE / "three"
    ways = [command, folder], [command, "--data", folder], [command, f"--data={folder}"]
    assert len({cli(*words)[0] for words in ways}) == 1


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("1970s", (1970, 1979)),
        ("1970's", (1970, 1979)),
        ("1970s-1980S", (1970, 1989)),
        ("1970s-", (1970, None)),
        ("-1970s", (None, 1979)),
    ],
)
def test_a_decade_is_a_range_of_years(text, years):
    assert parse_years(text) == years
