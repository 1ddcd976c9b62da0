"""This divides the words of a command line into one actor's name or two.

People leave out the quotes, as in `imdb path Tom Hanks Meryl Streep`. Two words may be one name, as
`Meryl Streep` is, or two, as `bacon streep` are.
"""

import shlex
from argparse import Namespace
from collections.abc import Iterator
from typing import NamedTuple

from .._errors import InputError, NotFoundError
from .._io.messages import eprint
from .._queries.answers import default_target
from .._queries.name_resolver import NameResolver
from .._store.database import imdb
from ..names import find
from ..names._choose import choose_actor, choose_film
from ..names._fold import MAX_NAME_LENGTH, fold
from ..names._name_parts import surnames_in
from .name_arguments import typed_words
from .other_kind import is_spelled_out

_MAX_WORDS = 16
_JOINING_WORDS = ("and", "to", "&")


class _Reading(NamedTuple):
    """This is one way to divide the words, with the actor whom each text means, if anyone."""

    texts: tuple[str, ...]
    actors: tuple[str | None, ...]

    @property
    def is_complete(self) -> bool:
        return None not in self.actors and len({*self.actors}) == len(self.actors)

    @property
    def words_in_full_names(self) -> int:
        found = zip(self.texts, self.actors, strict=True)
        return sum(len(text.split()) for text, actor in found if is_spelled_out(text, actor))


def resolve_two_names(db: imdb, resolver: NameResolver, options: Namespace) -> tuple[str, str]:
    """Return the source and the target that the command line names."""
    words = typed_words(options, "source", "target")
    as_given = len(words) == 1 or (
        len(words) == 2 and (" " in "".join(words) or all(word in db for word in words))
    )
    texts = [*words] if as_given else [*_divide(db, words, options.exact)]
    if texts != words:
        count = "one name" if len(texts) == 1 else "two names"
        eprint(f"Taking the words as {count}: " + " and ".join(f'"{text}"' for text in texts))
    target = texts[1] if texts[1:] else default_target(db)
    if target is None:
        raise InputError("name two actors, since this database has no Kevin Bacon")
    return resolver.actor("source", texts[0]), resolver.actor("target", target)


def _divide(db: imdb, words: list[str], exact: bool) -> tuple[str, ...]:
    if words[0].lower() == "from" and "to" in words[2:-1]:
        words = words[1:]
    readings = [
        _Reading(texts, tuple(_actor(db, text, exact) for text in texts))
        for texts in (_divisions(words) if len(words) <= _MAX_WORDS else ())
    ]
    if len(words) == 2:
        one, two = readings
        return one.texts if _is_one_name(db, one, two, exact) else two.texts

    def evidence(reading: _Reading) -> tuple[bool, int]:
        return reading.is_complete, reading.words_in_full_names

    readings.sort(key=evidence, reverse=True)
    best = [each for each in readings if evidence(each) == evidence(readings[0])]
    if not best or not any(evidence(best[0])) or len({each.actors for each in best}) > 1:
        example = shlex.join(["Tom Hanks", "Meryl Streep"])
        raise InputError(f"give one name or two, and put quotes around each, as in {example}")
    return best[0].texts


def _is_one_name(db: imdb, one: _Reading, two: _Reading, exact: bool) -> bool:
    """Decide between the two readings of two words."""
    if one.is_complete:
        # "leo dicaprio" is one name, since its second word alone means the same person.
        return bool(one.words_in_full_names) or not two.is_complete or one.actors[0] in two.actors
    if exact:
        return False
    if not two.is_complete and _is_a_title(db, one.texts[0]):
        return True
    # "Jim Hanks" is one person whom the database lacks, and not some Jim together with Tom Hanks.
    word, actor = two.texts[0], two.actors[0]
    (folded,) = fold([word], titles=False)
    if word in db or (actor and folded in surnames_in(fold([actor], titles=False)[0].split())):
        return False
    alike = fold([name for name, _ in find(db, word[:MAX_NAME_LENGTH], 5)], titles=False)
    return sum(name.startswith(f"{folded} ") for name in alike) > 1


def _divisions(words: list[str]) -> Iterator[tuple[str, ...]]:
    """Yield the words as one name, and then as two in each way. What was quoted stays alone."""
    ways = [[words]]
    for at in range(1, len(words)):
        if words[at].lower() in _JOINING_WORDS and words[at + 1 :]:
            ways.append([words[:at], words[at + 1 :]])
        elif at == 1 or words[at - 1].lower() not in _JOINING_WORDS:
            ways.append([words[:at], words[at:]])
    for parts in ways:
        if all(len(part) == 1 or " " not in "".join(part) for part in parts):
            yield tuple(map(" ".join, parts))


def _is_a_title(db: imdb, text: str) -> bool:
    try:
        return is_spelled_out(text, choose_film(db, text, progress=True).best)
    except (NotFoundError, InputError):
        return False


def _actor(db: imdb, text: str, exact: bool) -> str | None:
    try:
        return choose_actor(db, text, exact=exact, progress=True).best
    except (NotFoundError, InputError):
        return None
