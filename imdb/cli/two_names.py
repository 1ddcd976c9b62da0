"""Divides the words of a command line into one actor's name or two.

People leave out the quotes, as in `imdb path Tom Hanks Meryl Streep`. Two words may be one name, as
`Meryl Streep` is, or two, as `bacon streep` are. They are never two if the first is a first name,
since the database may just lack `Jim Hanks`.
"""

import shlex
from argparse import Namespace
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from .._errors import InputError, NotFoundError
from .._queries.answers import default_target
from .._queries.name_resolver import NameResolver
from .._store.database import imdb
from .._terminal.messages import eprint
from ..names.internal import GENERATIONS, choose_actor, fold, is_title, may_be_first_name
from .name_arguments import typed_words

_MAX_WORDS = 16
_FLAGS_THAT_TAKE_NAMES = ("--avoid", "--avoid-film", "--via", "--via-film")
_OPENING_WORDS, _JOINING_WORDS = ("from", "between"), ("and", "to", "&")


class _Reading(NamedTuple):
    """One way to divide the words, with the actor whom each text means, if anyone."""

    texts: tuple[str, ...]
    actors: tuple[str | None, ...]

    @property
    def is_complete(self) -> bool:
        return None not in self.actors and len(set(self.actors)) == len(self.actors)

    @property
    def words_in_full_names(self) -> int:
        found = zip(self.texts, self.actors, strict=True)
        return sum(len(text.split()) for text, actor in found if _is_spelled_out(text, actor))


def resolve_two_names(db: imdb, resolver: NameResolver, options: Namespace) -> tuple[str, str]:
    """Return the source and the target that the command line names."""
    for at, word in enumerate(options.words):
        if word in _FLAGS_THAT_TAKE_NAMES:
            _refuse_a_value_without_quotes(db, options, at)
    words = typed_words(options, "source", "target")
    texts = tuple(words)
    is_quoted_pair = len(words) == 2 and (" " in "".join(words) or all(w in db for w in words))
    if len(words) > 1 and not is_quoted_pair:
        reading = _divide(db, words, options.exact)
        eprint(_describe(reading, words))
        texts = reading.texts
    target = texts[1] if len(texts) > 1 else default_target(db)
    if target is None:
        raise InputError("name two actors, since this database has no Kevin Bacon")
    return resolver.actor("source", texts[0]), resolver.actor("target", target)


def _refuse_a_value_without_quotes(db: imdb, options: Namespace, at: int) -> None:
    """In `--via Meryl Streep Tom Hanks`, Streep must not be taken for an end of the path."""
    flag = options.words[at]
    words = list(takewhile(lambda word: not word.startswith("-"), options.words[at + 1 :]))
    if len(words) > 1 and not options.words[0].startswith("-"):
        quoted = shlex.join([flag, " ".join(words)])
        raise InputError(
            f"write {quoted} if that is one name. "
            f"{flag} takes one value at a time, and goes after both actors"
        )
    # The options come first, so only the database can tell where their values end.
    for end in range(min(len(words), _MAX_WORDS), 1, -1):
        text = " ".join(words[:end])
        if flag.endswith("film"):
            is_whole = is_title(db, text)
        else:
            is_whole = _is_spelled_out(text, _actor(db, text, options.exact))
        if is_whole:
            raise InputError(f"an option's value needs its quotes: {shlex.join([flag, text])}")


def _describe(reading: _Reading, words: list[str]) -> str:
    taken = " and ".join(f'"{text}"' for text in reading.texts)
    if len(reading.texts) > 1:
        return f"Taking the words as two names: {taken}"
    two = shlex.join([*words[:-1], "and", words[-1]]) if len(words) == 2 else "A and B"
    advice = "" if reading.is_complete else f" (for two names, write: {two})"
    return f"Taking the words as one name: {taken}{advice}"


def _divide(db: imdb, words: list[str], exact: bool) -> _Reading:
    divisions = list(_divisions(words)) if len(words) <= _MAX_WORDS else []
    # Names that are spelt as they are stored need no index.
    if len(stored := [texts for texts in divisions if all(t in db for t in texts)]) == 1:
        return _Reading(stored[0], stored[0])
    readings = [_Reading(texts, tuple(_actor(db, t, exact) for t in texts)) for texts in divisions]
    readings = [each for each in readings if each.texts in stored or not _is_rash(db, each, words)]
    if len(words) == 2:
        return _of_two_words(readings)

    def evidence(reading: _Reading) -> tuple[bool, int]:
        return reading.is_complete, reading.words_in_full_names

    readings.sort(key=evidence, reverse=True)
    best = [each for each in readings if evidence(each) == evidence(readings[0])]
    if not best or (any(evidence(best[0])) and len({each.actors for each in best}) > 1):
        example = shlex.join(["Tom Hanks", "Meryl Streep"])
        raise InputError(f"give one name or two, and put quotes around each, as in {example}")
    return best[0]


def _is_rash(db: imdb, reading: _Reading, words: list[str]) -> bool:
    """Does this reading split off a word that may well belong with its neighbour?

    A word stands alone only if it is spelled right, or is beside a name in full. The first word
    must also be no first name.
    """
    if len(reading.texts) == 1 or " ".join(reading.texts).split() != words:
        return False  # Quotes, or a word such as "and", show where the names divide.
    if not reading.words_in_full_names:
        for text, actor in zip(reading.texts, reading.actors, strict=True):
            if actor and " " not in text and not _is_word_of(text, actor):
                return True
    first, actor = reading.texts[0], reading.actors[0]
    return " " not in first and (actor is None or may_be_first_name(db, first, actor))


def _of_two_words(readings: list[_Reading]) -> _Reading:
    one, two = readings[0], readings[-1]
    if not one.is_complete:
        return two
    # "leo dicaprio" is one name, since its second word alone means the same person.
    is_one = one.words_in_full_names or not two.is_complete or one.actors[0] in two.actors
    return one if is_one else two


def _divisions(words: list[str]) -> Iterator[tuple[str, ...]]:
    """Yield the ways to make one name or two, the plainest first. What was quoted stays alone."""
    joins = [at for at in range(1, len(words) - 1) if words[at].lower() in _JOINING_WORDS]
    start = 1 if joins and joins[0] > 1 and words[0].lower() in _OPENING_WORDS else 0
    ways = [*([words[start:at], words[at + 1 :]] for at in joins), [words]]
    if not joins:
        ways += ([words[:at], words[at:]] for at in range(1, len(words)))
    for parts in ways:
        # Jr. is the end of a name, and never the start of another.
        if len(words) > 2 and len(parts) > 1 and fold(parts[1][:1], titles=False)[0] in GENERATIONS:
            continue
        if all(len(part) == 1 or " " not in "".join(part) for part in parts):
            yield tuple(map(" ".join, parts))


def _is_word_of(text: str, actor: str) -> bool:
    word, name = fold([text, actor], titles=False)
    words = name.split()
    return word.replace(" ", "") in (*words, "".join(words[-2:]))  # "deniro" is one word.


def _is_spelled_out(text: str, name: str | None) -> bool:
    """Return whether the text is this name in full, whatever its case and accents."""
    return name is not None and len(set(fold([text, name], titles=False))) == 1


def _actor(db: imdb, text: str, exact: bool) -> str | None:
    try:
        return choose_actor(db, text, exact=exact, progress=True).best
    except (NotFoundError, InputError):
        return None
