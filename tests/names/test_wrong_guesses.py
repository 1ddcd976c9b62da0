"""No front end takes a title for an actor, one remake for another, or a stranger for a star."""

import json
import pickle

import oracle
import pexpect
import pytest
from pseudo_terminal import terminal
from support import cli

from imdb import NotFoundError, film, imdb, names


def refusal(resolve, db, text):
    with pytest.raises(NotFoundError) as caught:
        resolve(db, text)
    return pickle.loads(pickle.dumps(caught.value))


@pytest.mark.parametrize("title", ["Batman", "casablanca", "the matrix", "Fargo 1996"])
def test_a_title_is_no_actor_in_python_or_in_a_table_of_pairs(title):
    assert "is a film, not an actor" in str(refusal(names.resolve, imdb(), title))
    out, _ = cli(
        "path", "--pairs=-", "--no-header", "--json", input=f"{title},Cher\n".encode(), status=1
    )
    assert "is a film, not an actor" in json.loads(out)["error"]


def test_a_title_that_is_part_of_a_name_needs_a_better_known_surname():
    assert refusal(names.resolve, imdb(), "Juno").suggestions == ["Juno Temple"]
    assert refusal(names.resolve, imdb(), "Argo").suggestions == ["Victor Argo"]
    assert refusal(names.resolve, imdb(), "Patton").suggestions[0] == "Will Patton"


def test_a_real_name_is_no_typo_and_a_numbered_title_is_not_the_first_film():
    assert "no actor" in str(refusal(names.resolve, imdb(), "Laurel"))
    assert names.resolve_film(imdb(), "Star Wars: Episode I").year == 1999


@pytest.mark.parametrize(
    ("absent", "present"),
    [
        ("Emma Watson", "Emily Watson"),
        ("Bobby Moore", "Roger Moore"),
        ("Tzi Ma", "Madeline Zima"),
        ("Desi Arnaz", "Desi Arnaz Jr."),
        ("Jason Robards", "Jason Robards Sr."),
        ("John Payne", "John Wayne"),
        ("Jane Thomas", "Thomas Jane"),
    ],
)
def test_an_absent_actor_is_not_taken_for_another(tmp_path, absent, present):
    starter = imdb()
    credits = [
        (name, *movie)
        for name in starter.actors()
        if name not in (absent, present)
        for movie in starter.credits(name)
    ]
    credits += [(present, f"Hit {number}", 2000) for number in range(20)]
    db = imdb(oracle.write(tmp_path, credits))
    assert f'no actor named "{absent}"' in str(refusal(names.resolve, db, absent))


PSYCHOS = ["Psycho (1960)", "Psycho (1998)"]


@pytest.mark.parametrize("text", ["Psycho", "psycho", "pyscho", "the psycho"])
def test_films_that_share_a_title_are_offered(text):
    assert refusal(names.resolve_film, imdb(), text).suggestions[:2] == PSYCHOS
    assert names.resolve_film(imdb(), f"{text} 1960") == film("Psycho", 1960)


@pytest.mark.parametrize(
    "words", ["cast Psycho", "cast Psycho --exact", "path bacon streep --avoid-film Psycho"]
)
def test_a_command_suggests_them_and_answers_nothing(words):
    out, err = cli(*words.split(), status=1)
    assert (out, [line.strip() for line in err.splitlines()[-2:]]) == ("", PSYCHOS)


@pytest.mark.slow
def test_a_terminal_asks_which():
    with terminal("imdb", "cast", "psycho") as child:
        child.expect_exact("1. Psycho (1960), with ")
        child.expect_exact("Type its number")
        child.sendline("9")
        child.expect_exact("Type its number")
        child.sendline("1960")
        child.expect_exact("Janet Leigh")
        child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_an_obscure_title_inside_a_well_known_one_is_offered_unless_of_its_series(tmp_path):
    stars = [(name, f"Hit {number}", 2000) for name in ("Ann", "Bob") for number in range(9)]
    rings = [("Voice", "The Rings", 1978), ("Ann", "The Rings: The Tower", 2002)]
    sharks = [("Cy", "Shark", 1975), ("Cy", "Shark: Again", 1987), ("Bob", "Shark: Again", 1987)]
    db = imdb(oracle.write(tmp_path, stars + rings + sharks))
    for text in ("rings", "The Rings"):
        offered = refusal(names.resolve_film, db, text).suggestions
        assert offered == ["The Rings (1978)", "The Rings: The Tower (2002)"]
    assert names.resolve_film(db, "rings 1978") == film("The Rings", 1978)
    assert names.resolve_film(db, "shark") == film("Shark", 1975)


@pytest.mark.parametrize("text", ["Jaws", "jaws", "Jaws (1975)", "jaws 1975"])
def test_an_answer_about_a_film_shows_its_title_and_year(text):
    assert "Jaws (1975)" in cli("cast", text)[1]
    assert "Jaws (1975)" in text + cli("path", "bacon", "streep", "--avoid-film", text)[1]
