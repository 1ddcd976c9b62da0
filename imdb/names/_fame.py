"""Says when a reading of some text is too doubtful to take, because another is as well known.

Fame is only estimated, from the cast. So unless the gap is wide, the user is asked.
"""

from .._derived.popularity import POPULARITY
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS
from .._values import film
from ._candidates import Candidate
from ._costs import WELL_KNOWN_FILMS
from ._fold import fold, has_article, plain_words, split_typed_year
from ._lookup import MAX_SUGGESTIONS, film_of
from ._name_parts import surnames_in
from ._title_parts import title_parts, with_digits

# An actor outshines a film whose place among films is so many times theirs among actors.
_TIMES_FOR_SURNAME = 30
# A film outshines another if it has so many times its points, and the other's title is its main
# title or subtitle. Any other part of a title needs more.
_TIMES_FOR_MAIN_TITLE, _TIMES_FOR_PART = 1.5, 3
# It must also be among this many of the best known.
_KNOWN_FILMS = 3 * WELL_KNOWN_FILMS


def outshines_films(db: imdb, text: str, actor: Candidate, films: list[Candidate]) -> bool:
    """Return whether some films' title is the name or surname of a far better-known actor."""
    if not actor.spelled_right and plain_words(text) not in surnames_in(actor.folded.split()):
        return False
    popularity = POPULARITY.get(records_of(db))
    film_place = min(popularity.place(FILMS, each.offset) for each in films)
    return film_place >= _TIMES_FOR_SURNAME * popularity.place(ACTORS, actor.offset)


def with_confusable_films(
    db: imdb, text: str, films: list[film], candidates: list[Candidate]
) -> list[film]:
    """Add the films of the same title, in order of year, and then any that outshine them all."""
    title = films[0].title
    (folded,) = fold([title], titles=True)
    allowed = [each for each in candidates if not each.ruled_out]
    same = {
        film_of(each)
        for each in allowed
        if each.folded == folded and has_article(each.text) == has_article(title)
    }
    films = sorted(same.union(films), key=lambda movie: (movie.year, movie.title))
    if split_typed_year(text)[1] == films[0].year:
        return films
    longer = [each for each in candidates if film_of(each) not in films and not each.has_typo]
    return films + _outshining(db, text, films, longer)[:MAX_SUGGESTIONS]


def _outshining(db: imdb, text: str, films: list[film], longer: list[Candidate]) -> list[film]:
    """Return the well-known films that have the text in their titles, as a sequel may.

    None count if one of them shares an actor with our only film, which is then of the same series.
    """
    records = records_of(db)
    popularity = POPULARITY.get(records)
    offsets = [(records.locate(movie).offset, movie.year) for movie in films]
    points = max(popularity.points(FILMS, [offset for offset, _ in offsets]))
    lasting_points = max(popularity.lasting_points(*each) for each in offsets)
    well_known = popularity.points_at(FILMS, _KNOWN_FILMS)
    title = with_digits(fold([films[0].title], titles=True)[0])
    cast = set(db.cast(films[0])) if len(films) == 1 else set()

    found = []
    for each in longer:
        (its_points,) = popularity.points(FILMS, [each.offset])
        if title in (with_digits(each.folded), *title_parts(each.text)):
            outshines = its_points > _TIMES_FOR_MAIN_TITLE * points
        elif f" {plain_words(text)} " in f" {plain_words(each.text)} ":
            its_lasting_points = popularity.lasting_points(each.offset, each.year)
            times = min(its_points / points, its_lasting_points / lasting_points)
            outshines = times > _TIMES_FOR_PART
        else:
            continue
        if with_digits(each.folded).startswith(title) and cast & set(db.cast(film_of(each))):
            return []
        if outshines and its_points >= well_known and not each.ruled_out:
            found.append(film_of(each))
    return found
