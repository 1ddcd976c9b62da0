"""Puzzles, the rules, the best-known path, and `imdb play`."""

import json
import shlex
from math import prod

import oracle
import pytest
from hypothesis import given
from pseudo_terminal import answer, terminal
from support import CONFORMANCE, cli

from imdb import InputError, NotFoundError, all_paths, film, imdb, shortest_path
from imdb._queries import puzzles
from imdb._queries.answers import default_target
from imdb._queries.filter import NO_FILTER
from imdb._queries.game import GameState, completions
from imdb._queries.name_resolver import NameResolver
from imdb._queries.question import Question
from imdb._store.database import records_of
from imdb._store.popularity import POPULARITY
from imdb._store.records import ACTORS, FILMS, kind_of

CASTS = {
    ("Alien", 1979): "Sigourney Weaver; John Hurt",
    ("Aliens", 1986): "Sigourney Weaver; Bill Paxton; Extra",
    ("Apollo 13", 1995): "Bill Paxton; Tom Hanks; Kevin Bacon",
    ("Heat", 1986): "Burt Reynolds; Peter Fonda; Jane Fonda; Colin Hanks",
    ("Heat", 1995): "Sigourney Weaver; Jane Fonda",
    ("Klute", 1971): "Jane Fonda; Tom Hanks",
    ("Alone", 2000): "Hermit",
}
CREDITS = [(name, *movie) for movie, cast in CASTS.items() for name in cast.split("; ")]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    return imdb(oracle.write(tmp_path_factory.mktemp("game"), CREDITS))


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
    assert (game.won, game.turn, game.verdict()) == (True, None, "Par! There is no shorter chain")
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
        ("Karl Urban", "lord of the rings", ["Two Towers"]),
        ("Andy Serkis", "lord of the rings", ["Return of the King", "Two Towers"]),
        ("Michael Keaton", "spiderman", ["Homecoming"]),
        ("Marlon Brando", "godfather", ["The Godfather (1972)"]),
    ],
)
def test_the_start_of_a_title_means_the_actors_own_films(source, move, meant):
    db = imdb()
    try:
        found = [GameState(db, source, "Cher", 2).move(NameResolver(db, exact=False), move).last]
    except NotFoundError as error:
        found = error.suggestions
    assert len(found) == len(meant)
    assert all(part in str(movie) for part, movie in zip(meant, found, strict=True))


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
    assert played(db).hint(reveal=False) == "Try a film of 1986: A·····"
    assert played(db, "aliens").hint(reveal=False) == "Try B··· P·····"
    assert played(db, "heat", "fonda").hint(reveal=True) == "Try Klute (1971)"
    for stuck in (["alien"], ["aliens", "extra"]):
        assert "undo" in played(db, *stuck).hint(reveal=True)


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
        game = game.move(NameResolver(db, exact=True), game.hint(reveal=True).removeprefix("Try "))
    assert len(game.chain()) == puzzle["par"]


@pytest.mark.parametrize("level", puzzles.LEVELS)
def test_puzzles_on_the_starter_are_fair_and_various(level):
    db, pairs = imdb(), set()
    records = records_of(db)
    popularity = POPULARITY.get(records)
    known = {
        *records.names(popularity.best_known(ACTORS, 1000)),
        *records.films(popularity.best_known(FILMS, max(records.count(FILMS) // 3, 500))),
    }
    for seed in range(10):
        puzzle = puzzles.make_puzzle(records, seed, level)
        paths = all_paths(db, puzzle["source"], puzzle["target"])
        assert len(paths[0]) == puzzle["par"] == puzzles.LEVELS[level].par
        assert any(known.issuperset(oracle.nodes_of(path)) for path in paths)
        pairs.add((puzzle["source"], puzzle["target"]))
    assert len(pairs) >= 8


@pytest.mark.parametrize("folder", ["edges", "edges-big-endian"])
def test_a_seed_always_means_the_same_puzzle(folder):
    """People share seeds, so a change to these puzzles would break their links."""
    records = records_of(imdb(CONFORMANCE / folder))
    drawn = [[*puzzles.make_puzzle(records, 7, level).values()][:3] for level in puzzles.LEVELS]
    assert drawn == [
        ["Extra 300-19", "Extra 300-21", 2],
        ["Player 108", "Player 123", 2],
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
    assert 'Taking "hanks" as Tom Hanks\n' in err
    yours, shortest = out.split("Your chain:")[1].split("A shortest chain:")
    assert (yours.count(" was in "), shortest.count(" was in ")) == (3, 2)
    assert out.endswith(
        "3 links, par 2, 2 hints ◐●●\nPass it on: imdb play 'Sigourney Weaver' 'Kevin Bacon'\n"
    )


@pytest.mark.slow
def test_leaving_spoils_nothing_and_giving_up_shows_a_chain(db):
    puzzle = puzzles.make_puzzle(records_of(db), 3, "easy")
    command = "play", "--seed", 3, "--level", "easy", "--data", db.directory
    assert " was in " not in cli(*command)[0]
    out = cli(*command, input=b"give up\n")[0]
    assert out.count(" was in ") == len(shortest_path(db, puzzle["source"], puzzle["target"]))
    assert shlex.split(out.splitlines()[-1])[-2:] == [puzzle["source"], puzzle["target"]]
    assert cli(*command[:-2], input=b"giveup\n")[0].endswith("imdb play --seed 3 --level easy\n")


def test_a_terminal_completes_titles(db):
    with terminal("imdb", "play", "Sigourney Weaver", "--data", db.directory) as child:
        child.expect_exact("A film with Sigourney Weaver:")
        child.send("klu")
        child.expect_exact("Klute (1971)")
        child.send("\x15aliens\r")
        answer(child, "A co-star in Aliens (1986):", "give up")
        child.expect_exact("gave up, par 2")
