"""After a natural mistake, a new user gets the answer, or is told what to type."""

import json
import pickle
import re
import shlex

import oracle
import pexpect
import pytest
from pseudo_terminal import terminal
from support import cli, run

from imdb import NotFoundError, center, distances, film, imdb, paths_between, shortest_path
from imdb.cli.main import parser


@pytest.mark.parametrize(
    ("words", "source", "target", "said"),
    [
        ("Meryl Streep", "Meryl Streep", "Kevin Bacon", "one name"),
        ("tom hanks", "Tom Hanks", "Kevin Bacon", "one name"),
        ("Meryl Strep", "Meryl Streep", "Kevin Bacon", "one name"),
        ("leo dicaprio", "Leonardo DiCaprio", "Kevin Bacon", "one name"),
        ("Samuel L Jackson", "Samuel L. Jackson", "Kevin Bacon", "one name"),
        ("Tom Hanks --exact", "Tom Hanks", "Kevin Bacon", "one name"),
        ("Tom Hanks Meryl Streep", "Tom Hanks", "Meryl Streep", "two names"),
        ("robert de niro al pacino", "Robert De Niro", "Al Pacino", "two names"),
        ("Tom Hanks streep", "Tom Hanks", "Meryl Streep", "two names"),
        ("Cher Tom Hanks", "Cher", "Tom Hanks", "two names"),
        ("'Tom Hanks' Meryl Streep", "Tom Hanks", "Meryl Streep", "two names"),
        ("Tom Hanks and Meryl Streep", "Tom Hanks", "Meryl Streep", "two names"),
        ("bacon to streep", "Kevin Bacon", "Meryl Streep", "two names"),
        ("from Tom Hanks to Cher", "Tom Hanks", "Cher", "two names"),
        ("reeves streep", "Keanu Reeves", "Meryl Streep", "two names"),
        ("--avoid belushi bacon streep", "Kevin Bacon", "Meryl Streep", "two names"),
        ("bacon streep", "Kevin Bacon", "Meryl Streep", "two names"),
        ("bacon --max-links 3 streep", "Kevin Bacon", "Meryl Streep", "two names"),
        ("bacon bacon", "Kevin Bacon", "Kevin Bacon", "two names"),
        ("Day-Lewis streep", "Daniel Day-Lewis", "Meryl Streep", "two names"),
        ("deniro pacino", "Robert De Niro", "Al Pacino", "two names"),
        ("Denzel and Pacino", "Denzel Washington", "Al Pacino", "two names"),
        ("Robert Downey Jr Cher", "Robert Downey Jr.", "Cher", "two names"),
        ("between Tom Hanks and Cher", "Tom Hanks", "Cher", "two names"),
        ("'Tom Hanks' streep", "Tom Hanks", "Meryl Streep", None),
    ],
)
def test_names_without_quotes(words, source, target, said):
    out, err = cli("path", "--json", *shlex.split(words))
    assert (json.loads(out)["source"], json.loads(out)["target"]) == (source, target)
    assert re.findall("Taking the words as (.*?):", err) == [said] * bool(said)


def test_two_exact_names_stay_two_and_a_doubt_is_refused(tmp_path):
    names = "Ann", "Lee", "Ann Lee", "Lee Day", "Day"
    oracle.write(tmp_path, [(name, "F", 2000) for name in names])
    assert cli("path", "Ann", "Lee", "--data", tmp_path)[0] == "Ann was in F (2000) with Lee\n"
    assert (
        "put quotes around each"
        in cli("path", "Ann", "Lee", "Day", "--data", tmp_path, status=2)[1]
    )


def test_a_whole_name_with_a_hyphen_is_one_word(tmp_path):
    oracle.write(tmp_path, [("Ice-T", "F", 2000), ("Ann Lee", "F", 2000)])
    assert (
        cli("path", "ice-t", "lee", "--data", tmp_path)[0] == "Ice-T was in F (2000) with Ann Lee\n"
    )


def test_an_unknown_name_without_quotes_is_named_whole():
    assert 'no actor named "Zed Quux"' in cli("path", "Tom", "Hanks", "Zed", "Quux", status=1)[1]
    for name in ("John Hanks", "Zed Quux", "Tom Hanks Jr", "Billy Ray Cyrus"):
        assert f'no actor named "{name}"' in cli("path", *name.split(), status=1)[1]
    assert 'no actor named "quux"' in cli("path", "streep", "quux", status=1)[1]


@pytest.mark.parametrize("name", ["Jim Hanks", "Wayne Newton", "Bruce Streep", "Denzel Pacino"])
def test_a_first_name_and_a_surname_are_one_missing_actor(name):
    err = cli("path", *name.split(), status=1)[1]
    advice = name.replace(" ", " and ")
    assert f'no actor named "{name}"' in err and f"write: {advice})" in err
    assert " was in " in cli("path", *advice.split())[0]


def test_exact_names_without_quotes_need_no_index(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    assert "The Post" in cli("path", "Tom", "Hanks", "Meryl", "Streep")[0]
    assert not (tmp_path / "cache").exists()


def test_play_takes_names_without_quotes():
    out, _ = cli("play", "Keanu", "Reeves", "Toshiro", "Mifune", input=b"")
    assert out.startswith("Get from Keanu Reeves to Toshiro Mifune.")


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("centre bacon", "Did you mean: imdb center"),
        ("credit bacon", "Did you mean: imdb credits"),
        ("seperation", "Did you mean: imdb separation"),
        ("graph level", "Did you mean: imdb graph levels"),
        ("stats", "The commands are path, "),
        ("help nonsense", "The commands are path, "),
        ("path bacon --year 1990", "usage: imdb path"),
        ("graph path x 1 2 --avoids 3", "usage: imdb graph path"),
        ("graph path x 1 4 --avoid 2 6", "unrecognized arguments: 6"),
        ("path 'Tom Hanks' --via Keanu Reeves", "write --via 'Keanu Reeves'"),
        ("path bacon mifune --avoid belushi candy", "--avoid takes one value"),
        ("path --via Meryl Streep Tom Hanks", "--via 'Meryl Streep'"),
        ("path --avoid-film Apollo 13 Tom Hanks", "--avoid-film 'Apollo 13'"),
        ("play hard", "imdb play --level hard"),
        ("top 5", '"5" was taken for the database'),
        ("info one --data other", "name one database"),
        ("--data one info", "put --data after the command"),
    ],
)
def test_mistaken_commands_and_options(words, advice):
    assert advice in cli(*shlex.split(words), status=2)[1]


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("cast 'Tom Hanks'", "imdb credits 'Tom Hanks'"),
        ("credits 'Apollo 13'", "imdb cast 'Apollo 13 (1995)'"),
        ("credits Batman", "imdb cast 'Batman (1989)'"),
        ("path heat and Cher", "imdb cast 'Heat (1995)'"),
        ("path Forrest Gump", "imdb cast 'Forrest Gump (1994)'"),
        ("inspect Titanic", "imdb inspect --film 'Titanic (1997)'"),
        ("center godfather", "imdb cast 'The Godfather (1972)'"),
        ("path bacon streep --avoid 'Apollo 13'", "--avoid-film 'Apollo 13 (1995)'"),
        ("path bacon streep --via-film 'tom hanks'", "--via 'Tom Hanks'"),
    ],
)
def test_a_film_for_an_actor_and_the_reverse(words, advice):
    err = cli(*shlex.split(words), status=1)[1]
    assert advice in err and "download" not in err
    follow = shlex.split(advice)
    assert cli(*(follow[1:] if follow[0] == "imdb" else ["path", "bacon", "streep", *follow]))[0]


def test_an_exact_title_is_no_typo_for_a_name_nor_the_reverse(tmp_path):
    credits = [("Ann Ray", "Ray", 2004), ("Vale", "Valet", 2000), ("Bo Reed", "Bo Reed Live", 2001)]
    data = "--data", oracle.write(tmp_path, credits)
    assert "imdb credits Vale" in cli("cast", "Vale", *data, status=1)[1]
    # Whole words of a name or a title still find it.
    assert cli("credits", "Ray", *data)[0] == "2004  Ray\n"
    assert cli("cast", "Bo Reed", *data)[0] == "Bo Reed\n"
    assert "add --films" in cli("find", "Ray", *data)[1]


def test_an_ambiguous_name_that_is_also_a_title_keeps_its_suggestions_and_the_reverse(tmp_path):
    credits = [("Ann Ray", "Ray", 2004), ("Bob Ray", "Ray", 2004)]
    credits += [("Vale", "Red Vale", 2000), ("Vale", "Big Vale", 2000)]
    data = "--data", oracle.write(tmp_path, credits)
    err = cli("credits", "Ray", *data, status=1)[1]
    assert "  Ann Ray\n" in err and "  Bob Ray\n" in err and "imdb cast 'Ray (2004)'" in err
    err = cli("cast", "Vale", *data, status=1)[1]
    assert "  Red Vale (2000)\n" in err and "imdb credits Vale" in err


def test_help_lists_every_command_under_whom_it_is_for():
    text = cli("help")[0]
    assert text == cli("--help")[0]
    listed = re.findall(r"(?m)^  (\w+)  +[A-Z]", text)
    assert sorted(listed) == sorted(parser().commands)
    assert text.index("for players:") < text.index("  play ") < text.index("for teachers")
    assert cli("help", "graph", "path")[0].startswith("usage: imdb graph path")


@pytest.mark.parametrize(
    ("program", "names", "advice"),
    [
        ("six-degrees", ["Kevin Bacon", "Meryl Streep"], "imdb path 'Kevin Bacon' 'Meryl Streep'"),
        ("six-degrees", ["Cher"], "imdb path Cher"),
        ("six-degrees", ["path", "Cher"], "  imdb path Cher"),
        ("six-degrees", [".", "Cher", "Madonna"], "imdb path Cher Madonna --data ."),
        ("imdb-test", ["Kevin Bacon"], "imdb credits 'Kevin Bacon'"),
    ],
)
def test_the_classic_programs_advise_only_on_a_terminal(program, names, advice):
    with terminal(program, *names) as child:
        child.expect_exact(advice)
        child.expect(pexpect.EOF)
    piped = run(program, *names)
    assert piped.returncode == 1 and advice.encode() not in piped.stdout + piped.stderr


@pytest.mark.parametrize(
    "ask",
    [
        lambda db: db.credits("kevin bacon"),
        lambda db: shortest_path(db, "Cher", "Kevin Bacn"),
        lambda db: center(db, "kevin bacon"),
        lambda db: distances(db, [("Cher", "kevin bacon")]),
    ],
)
def test_python_suggests_the_exact_name(ask):
    with pytest.raises(
        NotFoundError, match=r'Did you mean "Kevin Bacon".*names\.resolve'
    ) as caught:
        ask(imdb())
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.suggestions[0], str(copy)) == ("Kevin Bacon", str(caught.value))


def test_python_suggests_a_film():
    with pytest.raises(NotFoundError, match=r"Heat \(1995\).*resolve_film"):
        imdb().cast(film("heat", 1996))


def test_an_error_that_is_only_caught_makes_no_index(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    with imdb(oracle.write(tmp_path / "db", [("Ann Vale", "F", 2000)])) as db:
        (error,) = paths_between(db, [("ann vale", "Ann Vale")])
    assert not (tmp_path / "cache").exists()
    assert error.suggestions == ["Ann Vale"]
