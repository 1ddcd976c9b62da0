"""Fuzzy matching of actors' names and films' titles."""

import random
from contextlib import suppress

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli

from imdb import InputError, NotFoundError, film, imdb, names

PEOPLE = {
    "Bacon, Kevin": 20,
    "Lloyd Bacon": 3,
    "Downey Jr., Robert": 9,
    "Cuba Gooding, Jr.": 4,
    "Emma Watson (I)": 1,
    "Emma Watson (II)": 8,
    "Penélope Cruz": 5,
    "Søren Łukasz O'Neil": 1,
    "Robert De Niro": 30,
    "Arnold Schwarzenegger": 12,
    "Samuel L. Jackson": 25,
    "Bill Murray": 10,
    "Tom Hanks": 300,
    "Tom Hank": 1,
    "Tim Banks": 1,
    "tom hanks": 1,
    "Cher": 6,
    "三船 敏郎": 2,
    "!!!": 1,
    "Joan Cusack": 5,
    "Sam Elliott": 30,
    "Hank Stone": 3,
    "Lon Chaney Jr.": 9,
    "Alan Hale": 4,
    "Alan Hale Jr.": 9,
    "Tyrone Power": 9,
    "Michael J. Fox": 9,
    "Leonardo DiCaprio": 9,
    "Henry Fonda": 6,
    "Jane Fonda": 5,
    "John Smith (I)": 2,
    "John Smith (II)": 2,
    "Harrison Ford": 2,
    "Harrison Ford (II)": 40,
    "志村喬": 2,
    "송강호": 2,
    "कमल हासन": 2,
    "कमला हासन": 3,
    "சிவாஜி கணேசன்": 2,
    "かとう あい": 1,
    "かどう あい": 2,
    "مُحَمَّد رمضان": 1,
}
FILMS = [("River Wild, The", 1994), ("Heat", 1995), ("Heat", 1986), ("Blade Runner", 2049)]
FILMS += [("Blade Runner 2049", 2017), ("Thelma & Louise", 1991), ("The Godfather", 1972)]
FILMS += [("The Godfather Part II", 1974), ("Rocky", 1976), ("Rocky II", 1979), ("Rocky V", 1990)]
FILMS += [("Predator", 1987), ("The Predator", 2018), ("The Sixth Sense", 1999), ("Barbie", 2023)]
FILMS += [("Friday the 13th", 1980), ("Mean Girls", 2004)]
FILMS += [("Toy Story 3", 2010), ("Kill Bill: Vol. 2", 2004), ("Terminator 2: Judgment Day", 1991)]
FILMS += [("Ocean's 11", 1960), ("Ocean's Eleven", 2001), ("I, Robot", 2004), ("Alien³", 1992)]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    credits = [(name, f"Filler {i}", 1950 + i % 50) for name, n in PEOPLE.items() for i in range(n)]
    credits += [("Cher", *movie) for movie in FILMS] + [("Robert De Niro", "Heat", 1995)]
    return imdb(oracle.write(tmp_path_factory.mktemp("names"), credits))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("tom hanks", "tom hanks"),
        ("TOM  HANKS", "Tom Hanks"),
        ("tom hank", "Tom Hank"),
        ("Tom Hankz", "Tom Hanks"),
        ("Kevin Bacon", "Bacon, Kevin"),
        ("bacon kevin", "Bacon, Kevin"),
        ("bacon kevn", "Bacon, Kevin"),
        ("bacon", "Bacon, Kevin"),
        ("Niro, Robert De", "Robert De Niro"),
        ("robert downey jr", "Downey Jr., Robert"),
        ("downey", "Downey Jr., Robert"),
        ("cuba gooding jr", "Cuba Gooding, Jr."),
        ("Emma Watson", "Emma Watson (II)"),
        ("emma watson (i)", "Emma Watson (I)"),
        ("emma watson i", "Emma Watson (I)"),
        ("penelope cruz", "Penélope Cruz"),
        ("Pene\u0301lope Cruz", "Penélope Cruz"),
        ("soren lukasz oneil", "Søren Łukasz O'Neil"),
        ("robertdeniro", "Robert De Niro"),
        ("deniro", "Robert De Niro"),
        ("Bob De Niro", "Robert De Niro"),
        ("William Murray", "Bill Murray"),
        ("arnold shwarzeneger", "Arnold Schwarzenegger"),
        ("shwarzeneger", "Arnold Schwarzenegger"),
        ("schwarz", "Arnold Schwarzenegger"),
        ("samuel jackson", "Samuel L. Jackson"),
        ("三船敏郎", "三船 敏郎"),
        ("!!!", "!!!"),
        ("robert downey junior", "Downey Jr., Robert"),
        ("Gooding Jnr, Cuba", "Cuba Gooding, Jr."),
        ("alan hale", "Alan Hale"),
        ("Alan Hale Senior", "Alan Hale"),
        ("alan hale jr", "Alan Hale Jr."),
        ("Kevin Bacon (I)", "Bacon, Kevin"),
        ("Emma Watson (I", "Emma Watson (I)"),
        ("harrison ford", "Harrison Ford"),
        ("harrison ford ii", "Harrison Ford (II)"),
        ("Leo DiCaprio", "Leonardo DiCaprio"),
        ("三船", "三船 敏郎"),
        ("志村", "志村喬"),
        ("송", "송강호"),
        ("कमल  हासन", "कमल हासन"),
        ("कमला  हासन", "कमला हासन"),
        ("かとうあい", "かとう あい"),
        ("محمد رمضان", "مُحَمَّد رمضان"),
        ('" cher* "', "Cher"),
    ],
)
def test_whom_a_name_means(db, typed, meant):
    assert names.resolve(db, typed) == names.find(db, typed)[0].name == meant


@pytest.mark.parametrize(
    "typed", ["", " ", "???", "xqzvbnk", "asdf ghjkl", "a OR b NOT c", "\0", "\ud800"]
)
def test_gibberish_finds_nobody(db, typed):
    assert names.find(db, typed) == names.complete(db, typed) == names.find_films(db, typed) == []
    with pytest.raises(NotFoundError):
        names.resolve(db, typed)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("John Cusack", "Joan Cusack"),
        ("Tom Stone", "Hank Stone"),
        ("Lon Chaney Sr.", "Lon Chaney Jr."),
        ("cuba gooding", "Cuba Gooding, Jr."),
        ("Lon Chaney", "Lon Chaney Jr."),
        ("Lon Chaney III", "Lon Chaney Jr."),
        ("Tyrone Power Jr.", "Tyrone Power"),
        ("Tyrone Power Sr.", "Tyrone Power"),
        ("Michael A. Fox", "Michael J. Fox"),
        ("J. K. Schwarzenegger", "Arnold Schwarzenegger"),
        ("Samantha Elliott", "Sam Elliott"),
        ("Emma Watson (III)", "Emma Watson (II)"),
        ("Kevin Bacon (II)", "Bacon, Kevin"),
        ("三船 史郎", "三船 敏郎"),
        ("कमली हासन", "कमला हासन"),
        ("சவாஜி கணேசன்", "சிவாஜி கணேசன்"),
        ("fonda", "Henry Fonda"),
        ("John Smith", "John Smith (I)"),
    ],
)
def test_a_doubtful_name_is_a_miss_that_offers_what_find_does(db, typed, offered):
    with pytest.raises(NotFoundError) as caught:
        names.resolve(db, typed)
    assert caught.value.suggestions[0] == offered


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("rocky 3", "Rocky"),
        ("Rocky IV", "Rocky"),
        ("the godfather part iii", "The Godfather Part II"),
        ("toy story", "Toy Story 3"),
        ("toy story 2", "Toy Story 3"),
        ("kill bill vol 1", "Kill Bill: Vol. 2"),
        ("heat 2", "Heat"),
        ("Heap", "Heat"),
        ("The Mean One", "Mean Girls"),
        ("Barb Wire", "Barbie"),
        ("heat 2013", "Heat"),
    ],
)
def test_another_number_or_year_is_another_film(db, typed, offered):
    with pytest.raises(NotFoundError) as caught:
        names.resolve_film(db, typed)
    assert any(each.startswith(f"{offered} (") for each in caught.value.suggestions)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Martin Shorts", "Martin Short"),
        ("Michael Myers", "Mike Myers"),
        ("streep", "Meryl Streep"),
        ("arnold shwarzeneger", "Arnold Schwarzenegger"),
        ("john cusack", "John Cusack"),
        ("joan cusack", "Joan Cusack"),
    ],
)
def test_whom_a_name_means_on_the_starter(typed, meant):
    assert names.resolve(imdb(), typed) == meant


def test_someone_whom_the_starter_lacks_is_not_taken_for_a_star():
    with pytest.raises(NotFoundError) as caught:
        names.resolve(imdb(), "Jim Hanks")
    assert caught.value.suggestions[0] == "Tom Hanks"


def test_a_miss_on_the_starter_says_how_to_get_more(db):
    for database, advised in [(imdb(), True), (db, False)]:
        with pytest.raises(NotFoundError) as caught:
            names.resolve(database, "Zebedee Cusack")
        assert ("imdb download wikipedia" in str(getattr(caught.value, "__notes__", ""))) == advised
    assert "imdb download wikipedia" in cli("credits", "Zebedee Cusack", status=1)[1]


@pytest.mark.parametrize(
    ("function", "typed"),
    [(names.resolve, "John Xqzvbnk"), (names.resolve_film, "the xqzvbnk man")],
)
def test_a_common_word_alone_makes_no_suggestion(function, typed):
    with pytest.raises(NotFoundError) as caught:
        function(imdb(), typed)
    assert caught.value.suggestions == []


def test_a_change_of_case_is_not_remarked_on(db):
    assert "Taking" not in cli("credits", "bill murray", "--data", db.directory)[1]
    assert "Taking" in cli("credits", "bill muray", "--data", db.directory)[1]


def test_a_near_miss_comes_with_suggestions(db):
    with pytest.raises(NotFoundError) as caught:
        names.resolve(db, "Zebedee Bacon")
    assert caught.value.suggestions == ["Bacon, Kevin", "Lloyd Bacon"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("the river wild", ("River Wild, The", 1994)),
        ("godfater", ("The Godfather", 1972)),
        ("heat 1986", ("Heat", 1986)),
        ("Heat (1986)", ("Heat", 1986)),
        ("Blade Runner 2049", ("Blade Runner 2049", 2017)),
        ("Blade Runner (2049)", ("Blade Runner", 2049)),
        ("thelma and louise", ("Thelma & Louise", 1991)),
        ("rocky", ("Rocky", 1976)),
        ("teh godfather", ("The Godfather", 1972)),
        ("predator", ("Predator", 1987)),
        ("the predator", ("The Predator", 2018)),
        ("the 6th sense", ("The Sixth Sense", 1999)),
        ("friday the thirteenth", ("Friday the 13th", 1980)),
        ("rocky 1", ("Rocky", 1976)),
        *[(f"rocky {two}", ("Rocky II", 1979)) for two in ("2", "ii", "Two", "Part II", "pt. 2")],
        *[(f"godfather {two}", ("The Godfather Part II", 1974)) for two in ("2", "II", "part two")],
        ("godfater 2", ("The Godfather Part II", 1974)),
        ("rocky5", ("Rocky V", 1990)),
        ("toy story III", ("Toy Story 3", 2010)),
        ("kill bill 2", ("Kill Bill: Vol. 2", 2004)),
        ("terminator ii", ("Terminator 2: Judgment Day", 1991)),
        ("terminator judgment day", ("Terminator 2: Judgment Day", 1991)),
        ("oceans 11", ("Ocean's 11", 1960)),
        ("oceans elevn", ("Ocean's Eleven", 2001)),
        ("i robot", ("I, Robot", 2004)),
        ("alien 3", ("Alien³", 1992)),
        ("judgment day", ("Terminator 2: Judgment Day", 1991)),
    ],
)
def test_which_film_a_title_means(db, typed, meant):
    assert names.resolve_film(db, typed) == names.find_films(db, typed)[0].film == film(*meant)


def test_films_of_one_title_are_found_with_the_best_known_first(db):
    assert [match.film.year for match in names.find_films(db, "Heat", 2)] == [1995, 1986]


def test_completion_puts_the_best_known_first(db):
    assert [match.name for match in names.complete(db, "ro")] == [
        "Robert De Niro",
        "Downey Jr., Robert",
    ]
    assert names.complete(db, "kevin b") == names.complete(db, "Bacon, K") == [("Bacon, Kevin", 20)]
    assert names.complete(db, "t", limit=1) == [("Tom Hanks", 300)]


def with_typo(rng, text):
    """Insert, delete, replace or swap one letter, at random."""
    at, letter = rng.randrange(len(text) - 1), rng.choice("abcdefghijklmnopqrstuvwxyz")
    middle = rng.choice(
        [letter + text[at : at + 2], text[at + 1], letter + text[at + 1], text[at + 1] + text[at]]
    )
    return text[:at] + middle + text[at + 2 :]


@pytest.mark.slow
def test_the_index_never_loses_a_name_within_two_typos(tmp_path):
    from rapidfuzz.distance import OSA

    rng = random.Random(2)
    people = sorted({"".join(rng.choices("abcde", k=rng.randrange(5, 15))) for _ in range(600)})
    db = imdb(oracle.write(tmp_path, [(name, "Film", 2000) for name in people]))
    for name in people * 3:
        typed = with_typo(rng, with_typo(rng, name))
        if len(typed) >= 7:
            close = {other for other in people if OSA.distance(typed, other) <= 2}
            assert close <= {match.name for match in names.find(db, typed, 1000)}, typed


@given(st.text(max_size=30))
def test_any_suggestion_can_be_used(db, text):
    assert all(match.name in db for match in names.find(db, text) + names.complete(db, text))
    assert all(match.film in db for match in names.find_films(db, text))


@pytest.mark.parametrize(
    "function", [names.resolve, names.find, names.complete, names.resolve_film]
)
def test_a_megabyte_is_refused(db, function):
    with pytest.raises(InputError, match="the limit is 300"):
        function(db, "a " * 500_000)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Martin Shorts", "Martin Short"),
        ("Michael Myers", "Mike Myers"),
        ("arnold shwarzeneger", "Arnold Schwarzenegger"),
        ("robert deniro", "Robert De Niro"),
        ("streep", "Meryl Streep"),
        ("harrison ford", "Harrison Ford"),
        ("Lon Chaney Sr.", "Lon Chaney"),
        ("john wain", "John Wayne"),
        ("julia robert", "Julia Roberts"),
        ("barbara streisand", "Barbra Streisand"),
        ("russel crow", "Russell Crowe"),
    ],
)
@pytest.mark.slow
def test_on_the_wikipedia_set(wikipedia, typed, meant):
    assert names.resolve(wikipedia, typed) == meant


@pytest.mark.parametrize(
    ("typed", "year"),
    [
        ("anchorman", 2004),
        ("endgame", 2019),
        ("phantom menace", 1999),
        ("fast times", 1982),
        ("close encounters", 1977),
        ("rogue one", 2016),
        ("kingsman", 2015),
        ("austin powers", 1997),
        ("harry potter 1", 2001),
        ("bill and ted", 1989),
        ("Star Wars", 1977),
        ("Jaws", 1975),
        ("lion king 1994", 1994),
        *[
            (typed, None)
            for typed in ("anora", "amelie", "twisters", "the substance", "harry potter 2")
        ],
        *[
            (typed, None)
            for typed in ("The Thing", "lion king", "lord of the rings", "Winter Soldier")
        ],
    ],
)
@pytest.mark.slow
def test_titles_as_people_type_them_on_the_wikipedia_set(wikipedia, typed, year):
    found = None
    with suppress(NotFoundError):
        found = names.resolve_film(wikipedia, typed).year
    assert found == year


@pytest.mark.slow
def test_absent_actors_stay_absent_and_typos_are_still_corrected(wikipedia, tmp_path):
    def resolved(db, text):
        with suppress(NotFoundError):
            return names.resolve(db, text)

    rng, credits = random.Random(3), {name: wikipedia.credits(name) for name in wikipedia.actors()}
    people = rng.sample([name for name in credits if len(credits[name]) >= 3], 800)
    absent = {*people, "Tom Hanks", "Helen Mirren"}
    kept = [(name, *movie) for name in credits.keys() - absent for movie in credits[name]]
    without = imdb(oracle.write(tmp_path, kept))
    assert resolved(without, "Tom Hanks") is resolved(without, "Helen Mirren") is None
    assert len([name for name in people if resolved(without, name)]) <= 0.015 * 800
    assert (
        len([name for name in people if resolved(wikipedia, with_typo(rng, name)) == name])
        >= 0.97 * 800
    )


def test_it_says_whom_it_chose_and_tells_namesakes_apart(db):
    _, err = cli("credits", "emma watson", "--data", db.directory)
    assert err.splitlines()[-2:] == [
        'Taking "emma watson" as Emma Watson (II) (8 films, 1950-1957: Filler 0; Filler 1; Filler 2)',
        "  not Emma Watson (I) (1 film, 1950: Filler 0)",
    ]
    cli("credits", "emma watson", "--exact", "--data", db.directory, status=1)
