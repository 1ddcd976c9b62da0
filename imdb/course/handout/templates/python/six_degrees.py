"""The game: name two actors, and get the shortest chain of films between them."""

from __future__ import annotations

import edition
from console import ask, say, start
from film import film
from path import path
from search import shortestPath

from imdb import imdb


def count_credits(db: imdb, player: str) -> int:
    films: list[film] = []
    return len(films) if db.getCredits(player, films) else 0


def find_path(db: imdb, source: str, target: str) -> path:
    source_credits, target_credits = count_credits(db, source), count_credits(db, target)
    if not source_credits or not target_credits:
        return path(source)
    if edition.FROM_FEWER_CREDITS and source_credits > target_credits:
        found = shortestPath(db, target, source, edition.MAX_LINKS)
        found.reverse()
        return found
    return shortestPath(db, source, target, edition.MAX_LINKS)


def answer(db: imdb, source: str, target: str) -> None:
    if source == target:
        say(edition.SAME)
        return
    found, links = find_path(db, source, target), ""
    for i, (title, year) in enumerate(found.films):
        actor, costar = found.players[i], found.players[i + 1]
        links += edition.LINK.format(actor=actor, title=title, year=year, costar=costar)
    say(edition.ANSWER.format(links or edition.NO_PATH))


def ask_for_actor(db: imdb, prompt: str) -> str:
    """Ask until the name is in the database. An empty name means that the player quits."""
    while (name := ask(prompt)) and not count_credits(db, name):
        say(edition.GAME_UNKNOWN.format(name=name))
    return name


def main() -> None:
    db, names = start(2, edition.GAME_USAGE, edition.GAME_NO_DATABASE)
    if edition.TAKES_NAMES:
        answer(db, *names)
        return
    while source := ask_for_actor(db, edition.FIRST_PROMPT):
        target = ask_for_actor(db, edition.SECOND_PROMPT)
        if not target:
            break
        answer(db, source, target)
    say(edition.FAREWELL)


if __name__ == "__main__":
    main()
