"""What this package offers to the rest of six-degrees. None of it is public."""

from ._choose import (
    Choice,
    choose_actor,
    choose_film,
    exact_films,
    film_of,
    has_index,
    load_index,
    matches_among,
    new_ranking,
    refuse_if_long,
    suggestions_for,
)
from ._fold import MAX_NAME_LENGTH, fold, plain_words, split_typed_year
from ._name_parts import GENERATIONS

__all__ = [
    "GENERATIONS",
    "MAX_NAME_LENGTH",
    "Choice",
    "choose_actor",
    "choose_film",
    "exact_films",
    "film_of",
    "fold",
    "has_index",
    "load_index",
    "matches_among",
    "new_ranking",
    "plain_words",
    "refuse_if_long",
    "split_typed_year",
    "suggestions_for",
]
