"""Fuzzy name matching, which finds the actors and films that a person's typed text may mean."""

from ._resolve import FilmMatch, Match, complete, find, find_films, resolve, resolve_film

__all__ = ["FilmMatch", "Match", "complete", "find", "find_films", "resolve", "resolve_film"]
