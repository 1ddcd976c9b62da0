"""The cost model, which says how unlikely each explanation of some typed text is.

A cost is -ln(probability), so costs add up and the lowest is the best. Two kinds of explanation
are compared:

- The text means a stored record. That costs the record's popularity cost, which is lower the better
  known it is, plus a penalty for each way in which the text differs from the record.
- The text is a real name that the database lacks. That costs as much as drawing its words at
  random from the stored names.

So a word that many names share is seldom taken for a typo, and a typo that makes a word never seen
before usually is.

The numbers are tuned on benchmarks/bench_names.py and on the cases in tests/names/test_names.py.
"""

import re
from collections.abc import Sequence
from functools import cache
from math import exp, log

from nicknames import NickNamer
from rapidfuzz.distance import OSA, Levenshtein

from .._derived.popularity import Popularity
from .._store.records import FILMS
from .._system.forks import fork_lock
from ._fold import fold
from ._index import NameIndex
from ._name_parts import generation, surnames_in
from ._title_parts import title_parts, with_digits

# People ask for stars even more often than their share of the credits suggests. An actor counts as
# well known from this many times the mean number of credits, or from the maximum if that is less.
# An actor with more credits than that gets a discount, and one with fewer gets a penalty.
_WELL_KNOWN_TIMES_MEAN = 3
_MAX_WELL_KNOWN_CREDITS = 16
_FAME_WEIGHT = 1.8
# A film is as well known as any if it has the points of the film at this place.
WELL_KNOWN_FILMS = 3000
# Asking for such a film costs this much more than drawing one of them at random.
_FILM_COST = 3.0
_FILM_FAME_WEIGHT = 0.5
# People shorten only the titles of well-known films, so then a film costs more for being obscure.
_OBSCURITY_WEIGHT = 3.0
# For a main title or a subtitle, it costs at most this much more.
MAX_OBSCURITY_FOR_PART = 3.0

# Each of the following is the penalty for one way in which the text can differ from a record.

# The text differs only in case, accents, punctuation and spacing. This is a bonus, and is so large
# that no fame outweighs it.
SPELLED_RIGHT = -12.0
# The text has no numeral and the record has one, while a namesake without a numeral exists too.
NUMBERED_NAMESAKE = 10.0
# The text writes a number in another way, such as 2 for II, or "ii" for "(II)". This is the
# largest penalty that still counts as spelled right.
VARIANT_FORM = 2.0
# The text is only the surname.
_SURNAME_ONLY = 1.0
# The text is one word of a name that is not the surname, such as a first name alone.
_NON_SURNAME_ONLY = 4.0
# The text leaves out only initials.
_INITIAL_LEFT_OUT = 3.0
# The text leaves out a middle name.
_MIDDLE_LEFT_OUT = 4.0
# The text leaves out the first name or the surname. Some of the words out of order cost this too.
_END_LEFT_OUT = 5.5
# The text is a main title or a subtitle, or a title's words up to its sequel number.
TITLE_PART = 0.0
# Among one actor's films such a part counts as spelled right, at this penalty. It is above that for
# leaving out an article, so that "terminator" is The Terminator and not Terminator: Dark Fate.
PART_AS_WHOLE = 6.5
# The text is a title's first words.
_TITLE_START = 3.5
# The text is a title's last words.
_TITLE_END = 4.5
# The text is some other words of a title.
PARTIAL_TITLE = 7.5
# This is added to the last three when the text is a single word.
_ONE_WORD_OF_TITLE = 2.0
# This is added to a title's typos. Titles are everyday words, so many differ by a letter or two.
TYPO_IN_TITLE = 4.75
# The text ends in a 1 that the title lacks, as the first film of a series mostly does.
ADDED_ONE = 4.0
# The text starts the titles of several films, and this film is not the first of them.
LATER_IN_SERIES = 4.0
# The text has a typo in a leading "the".
MISSPELLED_ARTICLE = 4.0
# Only one of the text and the title has an article, as with Predator and The Predator.
ARTICLE_MISMATCH = 5.0
# Two typos also split or join a title's words, as with Barb Wire for Barbie.
WORD_COUNT_MISMATCH = 15.0
# The text is a single word of a name or a title, and has a typo.
TYPO_IN_SINGLE_WORD = 3.5
# The text has all of the words, in another order.
REORDERED = 3.0
# This is added when a name starts with a given name as it is, as David Keith does.
_GIVEN_NAME_MOVED = 4.0
# The text has another form of the first name, such as Bob for Robert.
NICKNAME = 2.5
# It costs this much more unless the package `nicknames` lists each of the two under the other. So
# it does again if another word is left out too.
LOOSE_NICKNAME = 4.0
# The text is taken as unfinished, which means that it is only the start of a name.
PREFIX = 6.5
# This is subtracted from PREFIX when the text turns out to be the whole name.
WHOLE_NAME_DISCOUNT = 2.5
# This is added to PREFIX when the text starts a later word of the name, and not the name itself.
LATER_WORD = 0.5
# The typo turns a surname into another that is stored, as Payne is for Wayne.
TYPO_MAKES_SURNAME = 4.0
# The text rules the record out, though the record is still worth suggesting.
RULED_OUT = 6.0

# Each of the following is the cost of one typo.

# The typo does not change how the name sounds.
_SAME_SOUND = 3.5
# A letter is left out, or is swapped with its neighbour.
_LETTER_LEFT_OUT = 3.5
# A letter is wrong or extra. That costs more, since it could have been any letter.
_WRONG_LETTER = 7.5
# A second typo costs this besides its own cost.
_SECOND_TYPO = 5.5
# This is added when typos leave no word of the text as it is stored.
_EVERY_WORD_WRONG = 4.0
# This is added when the typo makes another real given name, such as John for Joan.
_TYPO_MAKES_GIVEN_NAME = 4.5

# The following go into the cost of a real name that the database lacks.

# Few people go by a single word.
_ABSENT_SINGLE_WORD = 3.0
# The words of a title must also make sense together.
_ABSENT_TITLE = 2.0
# A word that no record has costs this, besides the cost of its letters.
_NEW_WORD = 1.0
# A known given name costs no more than this, however few records have it.
_MAX_GIVEN_NAME_COST = 8.5
# A small database says little about how common a word is, so its frequencies are smoothed as if
# it had this many more records.
_UNSEEN_RECORDS = 1000
# A word's first occurrence says still less, since it may be in the very record in question.
_UNSEEN_FOR_RARE_WORD = 15_000
# Given names are compared as if each had this many more records.
_UNSEEN_NAMES = 5

_FEMININE_ENDING = re.compile("(a|ine|ette|elle)$")
_PHONETIC_RULES = [
    (re.compile(pattern), sound)
    for pattern, sound in [
        ("ph", "f"),
        (r"(?<=[^\Wst])h", ""),
        ("c(?![eiy])", "k"),
        ("z", "s"),
        ("(?<=[aeo])w", "u"),
        (r"(?<=\w)(?:ie\b|ey\b|y)", "i"),
        (r"(\w)\1", r"\1"),
        # These vowels are silent, as in Wayne, Greene and Barbara.
        (r"(?<=\w{3})e\b", ""),
        (r"(?<=\w{3}[^aeiou ])[aeiou](?=r[aeiou])", ""),
        # Later vowels sound alike. An early vowel is usually stressed, so it is left as it is.
        (r"(?<=\w{3})[aeiou](?=\w)", "a"),
    ]
]


@cache
def _nick_namer() -> NickNamer:
    with fork_lock:
        return NickNamer()


def _is_given_name(word: str) -> bool:
    return bool(_nick_namer().nicknames_of(word) or _nick_namer().canonicals_of(word))


def given_name_variants(name: str, index: NameIndex) -> dict[str, float]:
    """Return a given name's short forms and full forms, folded, with the penalty for each."""
    nicknames, canonicals = _nick_namer().nicknames_of(name), _nick_namer().canonicals_of(name)
    short = {each for each in nicknames if name in _full_names(each, index)}
    if _FEMININE_ENDING.search(name):
        # Christine must not match a stored Chris, who is more likely to be a Christopher.
        short = {other for other in short if not _is_also_masculine(other)}
    names = sorted(short | _full_names(name, index))
    return {
        folded.replace(" ", ""): NICKNAME
        + (0 if each in nicknames & canonicals else LOOSE_NICKNAME)
        for each, folded in zip(names, fold(names, titles=False), strict=True)
    }


def _full_names(short: str, index: NameIndex) -> set[str]:
    """Return the names for which this one is usually short.

    The package also lists names that are merely related, such as Emily for Emma, and rare
    readings, such as Roger for Bobby. So unless the two start alike, the one must look like a short
    form, and the other must be at least half as common here as any rival.
    """
    names = _nick_namer().canonicals_of(short)
    counts = {name: index.word_frequency(name) + _UNSEEN_NAMES for name in (short, *names)}
    common = {name for name in names if 2 * counts[name] >= max(counts.values())}
    if not short.endswith(("y", "ie")):
        common = {name for name in common if len(name) > len(short) + 1}
    return common | {name for name in names if name[:3] == short[:3]}


def _is_also_masculine(short: str) -> bool:
    full = (name for name in _nick_namer().canonicals_of(short) if name.startswith(short))
    return not _FEMININE_ENDING.search(short) and not all(map(_FEMININE_ENDING.search, full))


def well_known_credits(index: NameIndex) -> float:
    return min(
        _WELL_KNOWN_TIMES_MEAN * (index.credits + 1) / index.records, _MAX_WELL_KNOWN_CREDITS
    )


def actor_cost(credits: int, index: NameIndex) -> float:
    """Return the cost of asking for an actor with this many credits."""
    credits = max(credits, 1)
    well_known = well_known_credits(index)
    return log((index.credits + 1) / credits) + _FAME_WEIGHT * log(well_known / credits)


def film_cost(
    offset: int, year: int, index: NameIndex, popularity: Popularity, max_obscurity: float
) -> float:
    """Return the cost of asking for a film. `max_obscurity` is 0 unless its title is shortened."""
    well_known = popularity.points_at(FILMS, WELL_KNOWN_FILMS)
    cost = log(min(index.records, WELL_KNOWN_FILMS)) + _FILM_COST
    cost += _FILM_FAME_WEIGHT * log(well_known / popularity.lasting_points(offset, year))
    obscurity = _OBSCURITY_WEIGHT * log(well_known / popularity.points(FILMS, [offset])[0])
    return cost + min(max(obscurity, 0), max_obscurity)


def omission_cost(typed: list[str], stored: list[str], title: str | None = None) -> float | None:
    """Return the penalty for typing only some of a record's words, or all in another order.

    A film comes with its `title`. The result is None if the text has a word that the record lacks.
    """
    if sorted(typed) == sorted(stored):
        return REORDERED if title is not None else reordering_cost(typed)
    if title is None and len(typed) == 1 and typed[0] in surnames_in(stored):
        return _SURNAME_ONLY
    if any(typed.count(word) > stored.count(word) for word in typed):
        return None
    if title is None:
        return _partial_name_cost(typed, stored)
    return _partial_title_cost(typed, stored, title)


def reordering_cost(typed: list[str]) -> float:
    return REORDERED + (_GIVEN_NAME_MOVED if _is_given_name(typed[0]) else 0)


def leaves_out_generation(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """A Jr. or a Sr. shows that someone else has the same name, so the name alone means neither."""
    if len(typed) == 1 or not generation(stored) or generation(typed):
        return False
    key = "".join(typed)
    # "robert downey jt" has misspelled the suffix, and has not left it out.
    return OSA.distance(key, "".join(stored[:-1])) < OSA.distance(key, "".join(stored))


def _partial_title_cost(typed: list[str], stored: list[str], title: str) -> float:
    is_start = typed == stored[: len(typed)]
    ends_in_number = len(typed) > 1 and typed[-1].isdecimal()  # An example is "terminator 2".
    if (is_start and ends_in_number) or with_digits(" ".join(typed)) in title_parts(title):
        return TITLE_PART
    cost = _ONE_WORD_OF_TITLE if len(typed) == 1 else 0
    if is_start:
        return cost + _TITLE_START
    if typed == stored[-len(typed) :]:
        return cost + _TITLE_END
    return cost + PARTIAL_TITLE + _word_order_cost(typed, stored)


def _partial_name_cost(typed: list[str], stored: list[str]) -> float:
    if len(typed) == 1:
        return _NON_SURNAME_ONLY
    order_cost = _word_order_cost(typed, stored)
    surname = stored[-2] if generation(stored) else stored[-1]
    # A generation can stand in for the first name, as in "downey jr".
    says_which_one = stored[0] in typed or generation(typed)
    if surname not in typed or not says_which_one:
        return _END_LEFT_OUT + order_cost
    only_initials_left_out = all(len(word) == 1 for word in stored if word not in typed)
    return order_cost + (_INITIAL_LEFT_OUT if only_initials_left_out else _MIDDLE_LEFT_OUT)


def _word_order_cost(typed: list[str], stored: list[str]) -> float:
    # Each `in` consumes the iterator up to its match, so this tests for a subsequence.
    remaining = iter(stored)
    in_order = all(word in remaining for word in typed)
    return 0 if in_order else _END_LEFT_OUT


def typo_cost(typed: Sequence[str], stored: Sequence[str]) -> float:
    """Return the penalty for the typos that would turn the stored words into the typed ones."""
    a, b = "".join(typed), "".join(stored)
    # OSA distance is edit distance in which a swap of two neighbouring letters counts as one edit.
    typos = OSA.distance(a, b)
    if not typos:
        return 0
    is_all_wrong = typos == len(typed) == len(stored) == 2 and set(typed).isdisjoint(stored)
    cost = _EVERY_WORD_WRONG if is_all_wrong else 0
    if _phonetic_key(typed) == _phonetic_key(stored):
        return cost + _SAME_SOUND * typos
    swaps = Levenshtein.distance(a, b) - typos
    left_out = max(len(b) - len(a), 0)
    cheap = min(left_out + swaps, typos)
    cost += _LETTER_LEFT_OUT * cheap + _WRONG_LETTER * (typos - cheap) + _SECOND_TYPO * (typos - 1)
    if len(typed) > 1 and typed[0] != stored[0] and _is_given_name(typed[0]):
        cost += _TYPO_MAKES_GIVEN_NAME
    return cost


def absence_cost(
    words: Sequence[str], frequencies: Sequence[float], index: NameIndex, *, titles: bool
) -> float:
    """Return the cost of these words being the right name of a record that the database lacks.

    `frequencies` says how many records have each word.
    """
    cost = _ABSENT_TITLE if titles else _ABSENT_SINGLE_WORD if len(words) == 1 else 0
    for position, (word, frequency) in enumerate(zip(words, frequencies, strict=True)):
        share = 0.0
        if frequency:
            share = (frequency - 1) / (index.records + _UNSEEN_RECORDS)
            share += 1 / (index.records + _UNSEEN_FOR_RARE_WORD)
        is_first_name = not titles and position == 0 and len(words) > 1
        if is_first_name and _is_given_name(word):
            share = max(share, exp(-_MAX_GIVEN_NAME_COST))
        if not share:
            cost += _NEW_WORD + index.trigrams.cost(word)
        elif titles and frequency == 1:
            # A word in only one title may be that film's own, like "Shawshank", or an ordinary
            # word, like "Shutter". Its letters help to tell which.
            cost += (index.trigrams.cost(word) - log(share)) / 2
        else:
            cost -= log(share)
    return cost


def _phonetic_key(words: Sequence[str]) -> str:
    """Respell the words so that those that sound alike are equal, such as "philip" and "filip"."""
    text = " ".join(words)
    for spelling, sound in _PHONETIC_RULES:
        text = spelling.sub(sound, text)
    return text
