"""Forgiving names: from what a person typed to the actors and films of a database."""

from ._resolve import FilmMatch, Match, complete, find, find_films, resolve, resolve_film

__all__ = ["FilmMatch", "Match", "complete", "find", "find_films", "resolve", "resolve_film"]
