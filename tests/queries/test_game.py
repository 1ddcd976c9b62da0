"""Puzzles, the rules, the best-known path, and `imdb play`."""

import datetime
import json
import shlex
from collections import Counter
from dataclasses import replace
from math import prod

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pseudo_terminal import answer, terminal
from support import CONFORMANCE, cli

from imdb import InputError, NotFoundError, all_paths, film, imdb, shortest_path
from imdb._derived.popularity import POPULARITY
from imdb._game import puzzles
from imdb._game.rules import GameState, completions
from imdb._queries.answers import default_target
from imdb._queries.filter import NO_FILTER
from imdb._queries.name_resolver import NameResolver
from imdb._queries.question import Question
from imdb._store.database import records_of
from imdb._store.records import kind_of

CASTS = {
    ("Alien", 1979): "Sigourney Weaver; John Hurt",
    ("Aliens", 1986): "Sigourney Weaver; Bill Paxton; Extra",
    ("Apollo 13", 1995): "Bill Paxton; Tom Hanks; Kevin Bacon",
    ("Heat", 1986): "Burt Reynolds; Peter Fonda; Jane Fonda; Colin Hanks",
    ("Heat", 1995): "Sigourney Weaver; Jane Fonda",
    ("Klute", 1971): "Jane Fonda; Tom Hanks",
    ("Alone", 2000): "Hermit",
}


def database_of(casts, folder):
    credits = [(name, *movie) for movie, cast in casts.items() for name in cast.split("; ")]
    return imdb(oracle.write(folder, credits))


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return database_of(CASTS, tmp_path_factory.mktemp("game"))


def played(db, *moves, source="Sigourney Weaver", target="Kevin Bacon"):
    game = GameState.between(db, source, target)
    for move in moves:
        game = game.move(NameResolver(db, exact=False), move)
    return game


def points(db, node):
    records = records_of(db)
    return POPULARITY.get(records).points(kind_of(node), [records.locate(node).offset])[0]


def test_par_and_its_score_line(db):
    game = played(db, "aliens", "bill paxtn", "apollo 13", "bacon")
    assert (game.won, game.turn) == (True, None)
    assert game.verdict() == "Par! There is no shorter chain in this database"
    assert game.score() == "Six Degrees, Sigourney Weaver to Kevin Bacon: 2 links, par 2 ●●"
    assert game.undo().turn == "actor"


def test_the_position_resolves_a_name_and_the_guess_is_reported(db):
    resolver = NameResolver(db, exact=False)
    game = played(db, "Heat", "fonda", "klute").move(resolver, "hanks")
    assert game.steps == (film("Heat", 1995), "Jane Fonda", film("Klute", 1971), "Tom Hanks")
    assert [(each["typed"], each["name"]) for each in resolver.taken] == [("hanks", "Tom Hanks")]
    assert played(db, "aliens", "bill").last == "Bill Paxton"


@pytest.mark.parametrize(
    ("source", "move", "meant"),
    [
        ("Karl Urban", "lord of the rings", ["Return of the King", "Two Towers"]),
        ("Elijah Wood", "lord of the rings", ["Fellowship", "Return of the King", "Two Towers"]),
        ("Gary Oldman", "dracula", ["Bram Stoker's Dracula"]),
        ("Christian Bale", "batman", ["Batman Begins"]),
        ("Brad Pitt", "seven", ["Se7en", "Seven Years in Tibet", "Seven Seas"]),
        ("Morgan Freeman", "seven", ["Se7en"]),
        ("Leonardo DiCaprio", "romeo and juliet", ["(1996)"]),
        ("Michael Keaton", "spiderman", ["Homecoming"]),
        ("Marlon Brando", "godfather", ["The Godfather (1972)"]),
    ],
)
def test_part_of_a_title_means_the_actors_own_films(source, move, meant):
    db = imdb()
    try:
        found = [GameState(db, source, "Cher", 2).move(NameResolver(db, exact=False), move).last]
    except NotFoundError as error:
        found = error.suggestions
    assert len(found) == len(meant)
    assert all(part in str(movie) for part, movie in zip(meant, found, strict=True))


POSITIONS = {
    ("Titanic", 1997): "Leonardo DiCaprio; Kate Winslet; Kathy Bates",
    ("Pulp Fiction", 1994): "Samuel L. Jackson; Uma Thurman; Kate Winslet",
    ("The Fighter", 2010): "Melissa Leo; Sam Jackson; Uma Thurman",
    ("The Return of the King", 1980): "Melissa Leo",
    ("The Lord of the Rings: The Return of the King", 2003): "Kate Winslet; Robert De Niro",
    ("The Godfather", 1972): "Melissa Leo",
    ("The Godfather Part II", 1974): "Kate Winslet",
    ("Guardians of the Galaxy Vol. 2", 2017): "Kate Winslet",
    ("The Terminator", 1984): "Kate Winslet",
    ("Terminator: Dark Fate", 2019): "Kate Winslet",
    ("E.T. the Extra-Terrestrial", 1982): "Kate Winslet",
    ("Harry Potter and the Sorcerer's Stone", 2001): "Kate Winslet",
    ("Harry Potter and the Deathly Hallows: Part 1", 2010): "Kate Winslet",
    ("Harry Potter and the Deathly Hallows: Part 2", 2011): "Kate Winslet",
    ("Body Heat", 1981): "Kate Winslet",
    ("Heat", 1995): "Robert De Niro",
    ("Aliens", 1986): "Kate Winslet",
    ("Alien", 1979): "Robert De Niro",
}


@pytest.fixture(scope="module")
def positions(tmp_path_factory):
    return database_of(POSITIONS, tmp_path_factory.mktemp("positions"))


@pytest.mark.parametrize(
    ("moves", "meant"),
    [
        (["titanic", "leo"], "Leonardo DiCaprio"),
        (["titanic", "dicapprio"], "Leonardo DiCaprio"),
        (["pulp", "sam jackson"], "Samuel L. Jackson"),
        (["return of the king"], "The Lord of the Rings: The Return of the King (2003)"),
        (["retrun of the king", "bob"], "Robert De Niro"),
        (["the godfather"], "The Godfather Part II (1974)"),
        (["terminator"], "The Terminator (1984)"),
        (["et"], "E.T. the Extra-Terrestrial (1982)"),
        (["sorcerers stone"], "Harry Potter and the Sorcerer's Stone (2001)"),
        (["guardians 2"], "Guardians of the Galaxy Vol. 2 (2017)"),
    ],
)
def test_a_move_is_looked_for_in_its_position_first(positions, moves, meant):
    assert str(played(positions, *moves, source="Kate Winslet", target="Melissa Leo").last) == meant


def test_another_films_whole_title_is_no_typo(positions):
    with pytest.raises(InputError, match=r"doesn't list Kate Winslet in Alien \("):
        played(positions, "alien", source="Kate Winslet", target="Melissa Leo")


@pytest.mark.parametrize(
    ("moves", "said"),
    [
        (["psycho"], 'doesn\'t list Tom Hanks in "psycho"'),
        (["the big short"], "doesn't list Tom Hanks in The Big Short"),
        (["meryl streep"], "Meryl Streep is an actor; first name a film"),
        (["big", "casablanca"], "Casablanca .1942. is a film, not an actor"),
    ],
)
def test_a_move_that_is_no_film_or_co_star_of_the_position(moves, said):
    with pytest.raises((InputError, NotFoundError), match=said):
        played(imdb(), *moves, source="Tom Hanks", target="Toshiro Mifune")


def test_a_series_number_is_not_the_number_of_its_last_films_part(positions):
    with pytest.raises(NotFoundError):
        played(positions, "harry potter 2", source="Kate Winslet", target="Melissa Leo")


STORED_TEXT = st.lists(
    st.sampled_from([",", " ", "(1995)", "1995", "(II)", "The", "é", ")", "\n", "x" * 150])
    | st.characters(min_codepoint=1, codec="utf-8"),
    min_size=1,
    max_size=5,
).map("".join)


@given(STORED_TEXT, STORED_TEXT, st.booleans())
def test_any_stored_name_or_title_survives_being_sent_back_as_a_step(tmp_path, name, title, exact):
    credits = [
        ("Start", title, 1995),
        (name, title, 1995),
        (name, "Last", 2000),
        ("End", "Last", 2000),
    ]
    credits += [("Start", f"{title} (1995)", 2001), ("Start", f"{title},", 1995)]
    game = start = GameState.between(db := imdb(oracle.write(tmp_path, credits)), "Start", "End")
    steps = film(title, 1995), name
    for step in replace(start, steps=steps).position()["steps"]:
        game = game.move(NameResolver(db, exact=exact), step)
    assert game.steps == steps


@pytest.mark.parametrize("word", ["the", "of", "a", "of the"])
def test_a_stop_word_gives_nothing_away(word):
    db, answers = imdb(), set()
    for source in ("Al Pacino", "Anna Kendrick", "Cher"):
        with pytest.raises(NotFoundError) as caught:
            GameState(db, source, "Tom Hanks", 2).move(NameResolver(db, exact=False), word)
        answers.add(tuple(caught.value.suggestions))
    assert len(answers) == 1


def test_the_cast_comes_before_a_stray_name_or_a_command(tmp_path):
    casts = {"One": ["Al", "John Cazale", "Hint"], "Two": ["John", "Hint", "John Cazale", "End"]}
    oracle.write(tmp_path, [(name, title, 2000) for title in casts for name in casts[title]])
    assert played(imdb(tmp_path), "One", "john", source="Al", target="End").last == "John Cazale"
    assert "Par!" in cli("play", "Al", "End", "--data", tmp_path, input=b"One\nHint\nTwo\nEnd\n")[0]


@pytest.mark.parametrize(
    ("source", "moves", "why"),
    [
        ("John Hurt", ["aliens"], r"doesn't list John Hurt in Aliens \(1986\)"),
        ("Sigourney Weaver", ["heat 1986"], r"in Heat \(1986\). Its casts are partial"),
        ("Sigourney Weaver", ["heat", "peter fonda"], "doesn't list Peter Fonda"),
        ("Sigourney Weaver", ["aliens", "weaver"], "already has Sigourney Weaver"),
        ("Sigourney Weaver", ["bill paxton"], "is an actor; first name a film"),
        ("Burt Reynolds", ["heat", "fonda"], "more than one"),
        ("Sigourney Weaver", ["aliens", "paxton", "apollo 13", "bacon", "klute"], "is over"),
    ],
)
def test_illegal_moves_are_refused(db, source, moves, why):
    with pytest.raises((InputError, NotFoundError), match=why):
        played(db, *moves, source=source)


@pytest.mark.parametrize(
    ("source", "why"),
    [("Kevin Bacon", "different"), ("Tom Hanks", "too easy"), ("Hermit", "no chain")],
)
def test_pairs_that_make_no_puzzle(db, source, why):
    with pytest.raises(InputError, match=why):
        played(db, source=source)


def test_hints_follow_the_player(db):
    assert played(db).hint("clue") == "Try a film of 1986: A·····"
    assert played(db, "aliens").hint("clue") == "Try B··· P·····"
    assert played(db, "heat", "fonda").hint("name") == "Try Klute (1971)"
    for stuck in (["alien"], ["aliens", "extra"]):
        assert "undo" in played(db, *stuck).hint("name")


def test_the_last_hint_lists_the_films_or_the_cast(db):
    assert played(db).hint("list") == "This database has 3 films with Sigourney Weaver"
    assert played(db).listed() == ["Alien (1979)", "Aliens (1986)", "Heat (1995)"]
    assert played(db, "alien").hint("list") == "This database has 2 actors in Alien (1979)"
    assert played(db, "alien").listed() == ["John Hurt", "Sigourney Weaver"]


def test_completion_is_from_the_whole_database(db):
    assert completions(db, "alie", "film", 5) == ["Aliens (1986)", "Alien (1979)"]
    assert completions(db, "alien", "film", 1) == ["Alien (1979)"]
    assert completions(db, "apolo 13", "film", 5) == ["Apollo 13 (1995)"]
    assert completions(db, "fon", "actor", 5) == ["Jane Fonda", "Peter Fonda"]


@given(oracle.small_worlds(actors=14, films=20, max_credits=40))
def test_a_puzzle_has_its_true_par_and_hints_alone_achieve_it(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits))
    edges = [(actor, (title, year)) for actor, title, year in credits]
    try:
        puzzle = puzzles.make_puzzle(records_of(db), len(credits), "hard")
    except NotFoundError:
        assert all(max(oracle.distances(edges, actor).values()) < 4 for actor in db.actors())
        return
    assert oracle.distances(edges, puzzle["source"])[puzzle["target"]] == 2 * puzzle["par"] >= 4
    game = GameState.between(db, puzzle["source"], puzzle["target"])
    while not game.won:
        game = game.move(NameResolver(db, exact=True), game.hint("name").removeprefix("Try "))
    assert len(game.chain()) == puzzle["par"]


@pytest.mark.parametrize(("level", "pars"), [("easy", {2}), ("medium", {2, 3}), ("hard", {3})])
def test_a_puzzle_on_the_starter_has_its_true_par(level, pars):
    db = imdb()
    for seed in range(10):
        puzzle = puzzles.make_puzzle(records_of(db), seed, level)
        assert len(shortest_path(db, puzzle["source"], puzzle["target"])) == puzzle["par"]
        assert puzzle["par"] in pars


def test_a_shorter_chain_through_the_unknown_makes_a_pair_unfair(tmp_path):
    """The stars stand in a ring. An extra in two old films joins two who are far apart in it."""
    credits = [
        (f"Star {(i + end) % 40}", f"Hit {i} {j}", 2020)
        for i in range(40)
        for j in range(13)
        for end in (0, 1)
    ]
    credits += [(name, f"Flop {i}", 1920) for i in (0, 3) for name in (f"Star {i}", "Extra")]
    db = imdb(oracle.write(tmp_path, credits))
    for seed in range(60):
        puzzle = puzzles.make_puzzle(records_of(db), seed, "hard")
        paths = all_paths(db, puzzle["source"], puzzle["target"])
        assert len(paths[0]) == puzzle["par"]
        assert any("Extra" not in oracle.nodes_of(path) for path in paths)


@pytest.mark.slow
@pytest.mark.parametrize("database", ["starter", "wikipedia"])
def test_a_year_of_daily_puzzles_is_various(request, database):
    records = records_of(imdb() if database == "starter" else request.getfixturevalue(database))
    days = (datetime.date(2031, 1, 1) + datetime.timedelta(day) for day in range(365))
    year = [puzzles.make_puzzle(records, int(f"{day:%Y%m%d}"), "medium") for day in days]
    pairs = [frozenset((puzzle["source"], puzzle["target"])) for puzzle in year]
    people = Counter(name for pair in pairs for name in pair)
    assert len({*pairs}) >= 350 and max(people.values()) <= 12
    assert {puzzle["par"] for puzzle in year} == {2, 3}
    assert people.keys() & {"John Wayne", "Katharine Hepburn", "James Stewart"}


@pytest.mark.parametrize("folder", ["edges", "edges-big-endian"])
def test_a_seed_always_means_the_same_puzzle(folder):
    """A seed holds on every machine within a release. A release may change these on purpose."""
    records = records_of(imdb(CONFORMANCE / folder))
    drawn = [[*puzzles.make_puzzle(records, 7, level).values()][:3] for level in puzzles.LEVELS]
    assert drawn == [
        ["Extra 300-19", "Extra 300-21", 2],
        ["Extra 300-4", "Extra 300-18", 2],
        ["Player 0", "Player 243", 3],
    ]


def test_recent_credits_count_for_more(db):
    assert points(db, "Kevin Bacon") == 1 + 55
    assert points(db, "Tom Hanks") == 1 + 55 + 31
    cast = sorted(points(db, name) for name in db.cast(film("Heat", 1986)))
    assert points(db, film("Heat", 1986)) == 1 + sum(cast)


@given(oracle.small_worlds(actors=9, films=14, max_credits=45))
def test_diverse_paths_start_with_the_best_known_and_each_adds_the_most(tmp_path, credits):
    db = imdb(oracle.write(tmp_path, credits))
    ends = credits[0][0], credits[-1][0]
    walks, shown = oracle.every_shortest_path(db, *ends), set()

    def score(walk):
        new = [len({*walk[side::2]} - shown) for side in (0, 1)]
        return *new, prod(points(db, node) for node in walk)

    for walk in map(oracle.nodes_of, Question(db, *ends, None, NO_FILTER).diverse_paths()):
        assert walk in walks and score(walk) == max(map(score, walks))
        shown |= {*walk}
    assert shown == {node for walk in walks for node in walk}


def test_one_name_is_enough_where_there_is_a_kevin_bacon(db, three, tmp_path):
    found = json.loads(cli("path", "paxton", "--json", "--data", db.directory)[0])
    assert (found["source"], found["target"]) == ("Bill Paxton", "Kevin Bacon")
    listed = [(name, "Film", 2000) for name in ("Bacon, Kevin (I)", "Bacon, Kevin (II)")]
    assert default_target(imdb(oracle.write(tmp_path, listed))) == "Bacon, Kevin (I)"
    assert default_target(three) is None


def test_the_command_gives_the_best_known_path_for_a_pair_or_a_table(tmp_path):
    credits = [("A", "1", 2000), ("Extra", "1", 2000), ("Extra", "2", 2000), ("B", "2", 2000)]
    credits += [("A", "3", 2000), ("B", "4", 2000), *(("Star", n, 2000) for n in "345")]
    ask = "path", "--data", oracle.write(tmp_path, credits), "--best-known"
    assert "Extra" in cli(*ask[:-1], "A", "B")[0]
    assert "Star" in cli(*ask, "A", "B")[0]
    assert "Star" in cli(*ask, "--pairs", "-", "--no-header", input=b"A,B\n")[0]


def test_the_command_through_a_pipe(db):
    moves = "\ufeffklute\r\nalien\nundo\nhint\nhint\nhint\nHeat\nfonda\nklute\nhanks\napollo 13\nbacon\n"
    out, err = cli("play", "Sigourney Weaver", "--data", db.directory, input=moves.encode())
    assert "doesn't list Sigourney Weaver in Klute (1971)" in out
    assert "Try Aliens (1986)" in out
    assert "Sigourney Weaver: Alien (1979); Aliens (1986); Heat (1995)\n" in out
    assert 'Taking "hanks" as Tom Hanks\n' in err
    yours, shortest = out.split("Your chain:")[1].split("A shortest chain:")
    assert (yours.count(" was in "), shortest.count(" was in ")) == (3, 2)
    assert out.endswith(
        "3 links, par 2, 3 hints ◐●●\nPass it on: imdb play 'Sigourney Weaver' 'Kevin Bacon'\n"
    )


def test_a_puzzle_is_shared_before_it_is_over(db):
    out, _ = cli("play", "Sigourney Weaver", "--data", db.directory, input=b"alien\nshare\nquit\n")
    assert (
        "share\nPass it on: imdb play 'Sigourney Weaver' 'Kevin Bacon'\nA co-star in Alien" in out
    )


@pytest.mark.slow
def test_leaving_spoils_nothing_and_giving_up_shows_a_chain(db):
    puzzle = puzzles.make_puzzle(records_of(db), 3, "easy")
    command = "play", "--seed", 3, "--level", "easy", "--data", db.directory
    assert " was in " not in cli(*command)[0]
    out = cli(*command, input=b"give up\n")[0]
    assert out.count(" was in ") == len(shortest_path(db, puzzle["source"], puzzle["target"]))
    assert shlex.split(out.splitlines()[-1])[-2:] == [puzzle["source"], puzzle["target"]]


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ((), f"Six Degrees {datetime.date.today()}"),
        (("--seed", 20301231), "Six Degrees 2030-12-31"),
        (("--seed", 20301232), "Six Degrees"),
        (("--seed", 20301231, "--level", "easy"), "Six Degrees"),
    ],
)
def test_only_a_daily_score_has_a_date(db, options, name):
    assert f"\n{name}, " in cli("play", *options, "--data", db.directory, input=b"giveup\n")[0]


def test_a_narrow_terminal_breaks_messages_between_words(db):
    with terminal(
        "imdb", "play", "Sigourney Weaver", "--data", db.directory, NO_COLOR="1"
    ) as child:
        child.expect_exact("A film with Sigourney Weaver:")
        child.setwinsize(40, 45)
        child.send("klute\r")
        child.expect_exact("This database doesn't list Sigourney Weaver\r\nin Klute (1971).")


def test_a_terminal_completes_titles(db):
    with terminal("imdb", "play", "Sigourney Weaver", "--data", db.directory) as child:
        child.expect_exact("A film with Sigourney Weaver:")
        child.send("klu")
        child.expect_exact("Klute (1971)")
        child.send("\x15aliens\r")
        answer(child, "A co-star in Aliens (1986):", "give up")
        child.expect_exact("gave up, par 2")
