"""What this package offers to the rest of six-degrees. None of it is public."""

from ._among import matches_among
from ._choose import Choice, OtherKindError, SeveralFilmsError, choose_actor, choose_film
from ._fold import MAX_NAME_LENGTH, fold, plain_words, split_typed_year
from ._lookup import (
    exact_films,
    film_of,
    has_index,
    is_title,
    load_index,
    may_be_first_name,
    new_ranking,
    refuse_if_long,
    suggestions_for,
)
from ._name_parts import GENERATIONS

__all__ = [
    "GENERATIONS",
    "MAX_NAME_LENGTH",
    "Choice",
    "OtherKindError",
    "SeveralFilmsError",
    "choose_actor",
    "choose_film",
    "exact_films",
    "film_of",
    "fold",
    "has_index",
    "is_title",
    "load_index",
    "matches_among",
    "may_be_first_name",
    "new_ranking",
    "plain_words",
    "refuse_if_long",
    "split_typed_year",
    "suggestions_for",
]
