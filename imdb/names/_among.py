"""Finds what typed text means among a few records, such as the moves of a game."""

from math import exp

from .._store.database import imdb, records_of
from .._store.records import FILMS
from .._values import film
from ._choose import MAX_RIVAL_ODDS, plausible_candidates
from ._fold import has_whole_words
from ._lookup import film_of, new_ranking, rank_candidates, refuse_if_long


def matches_among(
    db: imdb, kind: int, text: str, offsets: list[int], progress: bool = False
) -> list[film]:
    """Return those of the records that the text may well mean. An actor is a film with no year.

    Little evidence is needed, so "leo" is enough, and "dracula" is Bram Stoker's Dracula. But text
    that spells another record right is no typo: "Alien" is never taken for Aliens.
    """
    refuse_if_long(text)
    ranking = new_ranking(records_of(db), kind, progress, offsets)
    ranking.search(text)
    fits = plausible_candidates(ranking)
    if not fits:
        return []
    best = fits[0]
    if best.spelled_right or kind != FILMS:
        fits = [each for each in fits if exp(best.cost - each.cost) > MAX_RIVAL_ODDS]
    is_unlike = kind == FILMS and best.cost > 0 and not has_whole_words(text, best.text)
    is_doubtful = best.has_typo or is_unlike
    if is_doubtful and any(
        each.spelled_right for each in rank_candidates(records_of(db), kind, text).best()
    ):
        return []
    return list(map(film_of, fits))
