"""The cost model, which says how unlikely each explanation of some typed text is.

A cost is -ln(probability), so costs add up and the lowest is the best. Two kinds of explanation
are compared:

- The text means a stored record. That costs the record's popularity cost, which is lower the more
  credits it has, plus a penalty for each way in which the text differs from the record.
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

from .._io.forks import fork_lock
from ._fold import fold
from ._index import NameIndex
from ._name_parts import generation, surnames_in

# People ask for stars even more often than their share of the credits suggests. An actor counts as
# well known from this many times the mean number of credits, or from the maximum if that is less.
# An actor with more credits than that gets a discount, and one with fewer gets a penalty.
_WELL_KNOWN_TIMES_MEAN = 3
_MAX_WELL_KNOWN_CREDITS = 16
_FAME_WEIGHT = 1.4

# Each of the following is the penalty for one way in which the text can differ from a record.

# The text differs only in case, accents, punctuation and spacing. This is a bonus, and is so large
# that no fame outweighs it.
SPELLED_RIGHT = -12.0
# The text has no numeral and the record has one, while a namesake without a numeral exists too.
NUMBERED_NAMESAKE = 10.0
# The text writes a number in another way, such as 2 for II, or "ii" for "(II)". This is the
# largest penalty that still counts as spelled right.
VARIANT_FORM = 2.0
# The text is only the surname, or only a title's words up to its sequel number.
SURNAME_ONLY = 1.0
# The text is one word of a name that is not the surname, such as a first name alone.
NON_SURNAME_ONLY = 4.0
# The text leaves out only initials.
INITIAL_LEFT_OUT = 3.0
# The text leaves out a middle name or a Jr.
MIDDLE_LEFT_OUT = 4.0
# The text leaves out the first name or the surname. Some of the words out of order cost this too.
END_LEFT_OUT = 5.5
# The text leaves out a Sr. That costs more, since the plain name is more likely to be the son's.
SENIOR_LEFT_OUT = 8.0
# The text is some of a title's words, other than those up to its sequel number.
PARTIAL_TITLE = 6.5
# The text has a typo in a leading "the".
MISSPELLED_ARTICLE = 4.0
# Only one of the text and the title has an article, as with Predator and The Predator.
ARTICLE_MISMATCH = 5.0
# Two typos also split or join a title's words, as with Barb Wire for Barbie.
WORD_COUNT_MISMATCH = 15.0
# The text is a single word of a name, and has a typo.
TYPO_IN_SINGLE_WORD = 2.0
# The text has all of the words, in another order.
REORDERED = 3.0
# The text has another form of the first name, such as Bob for Robert.
NICKNAME = 2.5
# The text is taken as unfinished, which means that it is only the start of a name.
PREFIX = 6.5
# This is subtracted from PREFIX when the text turns out to be the whole name.
WHOLE_NAME_DISCOUNT = 2.5
# This is added to PREFIX when the text starts a later word of the name, and not the name itself.
LATER_WORD = 0.5
# A second typo costs this besides its own cost. So does a first typo on top of a nickname, or in a
# single word of a title.
EXTRA_TYPO = 3.5
# The text rules the record out, though the record is still worth suggesting.
RULED_OUT = 6.0

# Each of the following is the cost of one typo.

# The typo does not change how the name sounds.
_SAME_SOUND = 3.5
# A letter is left out, or is swapped with its neighbour.
_LETTER_LEFT_OUT = 5.0
# A letter is wrong or extra. That costs more, since it could have been any letter.
_WRONG_LETTER = 7.5
# This is added when the typo makes another real given name, such as John for Joan.
_TYPO_MAKES_GIVEN_NAME = 4.0

# The following go into the cost of a real name that the database lacks.

# Few people or films go by a single word.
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
        # Later vowels sound alike. An early vowel is usually stressed, so it is left as it is.
        (r"(?<=\w{3})[aeiou](?=\w)", "a"),
    ]
]


@cache
def _nick_namer() -> NickNamer:
    with fork_lock:
        return NickNamer()


def given_name_variants(name: str) -> list[str]:
    """Return the nicknames of a given name, and the names of which it is a nickname, folded."""
    names = _nick_namer().nicknames_of(name) | _nick_namer().canonicals_of(name)
    if _FEMININE_ENDING.search(name):
        # Christine must not match a stored Chris, who is more likely to be a Christopher.
        names = {other for other in names if not _is_also_masculine(other)}
    return [other.replace(" ", "") for other in fold(sorted(names), titles=False)]


def _is_also_masculine(short: str) -> bool:
    full = (name for name in _nick_namer().canonicals_of(short) if name.startswith(short))
    return not _FEMININE_ENDING.search(short) and not all(map(_FEMININE_ENDING.search, full))


def popularity_cost(credits: int, index: NameIndex, *, titles: bool) -> float:
    """Return the cost of asking for a record with this many credits, or this large a cast."""
    credits = max(credits, 1)
    cost = log((index.credits + 1) / credits)
    if titles:  # A large cast is no sign of fame.
        return cost
    well_known = _WELL_KNOWN_TIMES_MEAN * (index.credits + 1) / index.records
    well_known = min(well_known, _MAX_WELL_KNOWN_CREDITS)
    return cost + _FAME_WEIGHT * log(well_known / credits)


def omission_cost(typed: list[str], stored: list[str], *, titles: bool) -> float | None:
    """Return the penalty for typing only some of a record's words, or all in another order.

    The result is None if the text has a word that the record lacks.
    """
    if sorted(typed) == sorted(stored):
        return REORDERED
    if not titles and len(typed) == 1 and typed[0] in surnames_in(stored):
        return SURNAME_ONLY
    if any(typed.count(word) > stored.count(word) for word in typed):
        return None
    return _partial_title_cost(typed, stored) if titles else _partial_name_cost(typed, stored)


def _partial_title_cost(typed: list[str], stored: list[str]) -> float:
    ends_in_number = len(typed) > 1 and typed[-1].isdecimal()
    if ends_in_number and typed == stored[: len(typed)]:  # An example is "terminator 2".
        return SURNAME_ONLY
    return PARTIAL_TITLE + _word_order_cost(typed, stored)


def _partial_name_cost(typed: list[str], stored: list[str]) -> float:
    if len(typed) == 1:
        return NON_SURNAME_ONLY
    order_cost = _word_order_cost(typed, stored)
    surname = stored[-2] if generation(stored) else stored[-1]
    # A generation can stand in for the first name, as in "downey jr".
    says_which_one = stored[0] in typed or generation(typed)
    if surname not in typed or not says_which_one:
        return END_LEFT_OUT + order_cost
    if generation(stored) == "sr" and "sr" not in typed:
        return SENIOR_LEFT_OUT
    only_initials_left_out = all(len(word) == 1 for word in stored if word not in typed)
    return order_cost + (INITIAL_LEFT_OUT if only_initials_left_out else MIDDLE_LEFT_OUT)


def _word_order_cost(typed: list[str], stored: list[str]) -> float:
    # Each `in` consumes the iterator up to its match, so this tests for a subsequence.
    remaining = iter(stored)
    in_order = all(word in remaining for word in typed)
    return 0 if in_order else END_LEFT_OUT


def typo_cost(typed: Sequence[str], stored: Sequence[str]) -> float:
    """Return the penalty for the typos that would turn the stored words into the typed ones."""
    a, b = "".join(typed), "".join(stored)
    # OSA distance is edit distance in which a swap of two neighbouring letters counts as one edit.
    typos = OSA.distance(a, b)
    if not typos:
        return 0
    if _phonetic_key(typed) == _phonetic_key(stored):
        return _SAME_SOUND * typos
    swaps = Levenshtein.distance(a, b) - typos
    left_out = max(len(b) - len(a), 0)
    cheap = min(left_out + swaps, typos)
    cost = _LETTER_LEFT_OUT * cheap + _WRONG_LETTER * (typos - cheap) + EXTRA_TYPO * (typos - 1)
    if len(typed) > 1 and typed[0] != stored[0] and given_name_variants(typed[0]):
        cost += _TYPO_MAKES_GIVEN_NAME
    return cost


def absence_cost(words: Sequence[str], index: NameIndex, *, titles: bool) -> float:
    """Return the cost of these words being the right name of a record that the database lacks."""
    cost = (_ABSENT_SINGLE_WORD if len(words) == 1 else 0) + (_ABSENT_TITLE if titles else 0)
    for position, word in enumerate(words):
        share = 0.0
        if frequency := index.word_frequency(word):
            share = (frequency - 1) / (index.records + _UNSEEN_RECORDS)
            share += 1 / (index.records + _UNSEEN_FOR_RARE_WORD)
        is_first_name = not titles and position == 0 and len(words) > 1
        if is_first_name and given_name_variants(word):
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
