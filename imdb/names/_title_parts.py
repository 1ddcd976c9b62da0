"""The parts of a title: its main title, its subtitle, and the numbers that tell sequels apart."""

import re
from collections.abc import Sequence

from ._fold import fold

_NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve thirteen"
_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth"
)
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx"
_DIGITS_BY_WORD = {
    word: str(number)
    for words in (_NUMBER_WORDS, _ORDINALS, _ROMAN)
    for number, word in enumerate(words.split(), 1)
}
_INSTALLMENT_WORDS = ("part", "pt", "vol", "volume", "chapter", "episode", "ep")
_MAY_HOLD_A_NUMBER = re.compile(rf"[0-9]|\b(?:{'|'.join(_DIGITS_BY_WORD)})\b")
_WORD_OR_NUMBER = re.compile(r"([0-9]+)(?:(?:st|nd|rd|th)\b)?|([^0-9 ]+)")
_DIGIT_IN_WORD = re.compile("(?<=[a-z])[0-9](?=[a-z])")
_SUBTITLE_START = re.compile(r": | [-–—] ")
_MAIN_TITLE_END = re.compile(
    rf"{_SUBTITLE_START.pattern}|[!,] | or(?=[:,] | \()| \(|(?<=\.[A-Z]\.) "
)


def title_parts(title: str) -> list[str]:
    """Return what a title with a subtitle is called for short, folded and with numbers in digits.

    "Star Wars: Episode I - The Phantom Menace" gives "star wars" and "phantom menace", and also
    each of them with the episode.
    """
    parts = [title[: mark.start()] for mark in _MAIN_TITLE_END.finditer(title)]
    parts += [title[mark.end() :] for mark in _SUBTITLE_START.finditer(title)]
    return list(map(with_digits, fold(parts, titles=True)))


def with_digits(title: str) -> str:
    """Return a folded title with 2 in place of II, Two, Second, 2nd, Part II, Vol. 2 and so on."""
    if not _MAY_HOLD_A_NUMBER.search(title):
        return title
    words = [number or word for number, word in _WORD_OR_NUMBER.findall(title)]
    kept: list[str] = []
    for index, word in enumerate(words):
        follows_installment = index > 0 and words[index - 1] in _INSTALLMENT_WORDS
        # I, V and X are words too: "I, Robot", "X-Men", "When I Grow Up".
        is_letter = len(word) == 1 and (index == 0 or (word == "i" and index < len(words) - 1))
        digit = word if is_letter and not follows_installment else _DIGITS_BY_WORD.get(word, word)
        if follows_installment and digit.isdecimal():
            kept.pop()
        kept.append(digit)
    return " ".join(kept)


def spells_out_digit(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """Return whether the text has a letter where a title has a digit for one, as Se7en does."""
    pattern, digits = _DIGIT_IN_WORD.subn("[a-z]", " ".join(stored))
    return bool(digits and re.fullmatch(pattern, " ".join(typed)))


def has_other_number(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """Return whether the typed title has a number that the stored one lacks."""
    if "".join(typed) == "".join(stored):
        return False
    return not set(filter(str.isdecimal, _digit_words(typed))) <= set(_digit_words(stored))


def is_other_in_series(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """Return whether the typed title seems to name another film of the stored one's series.

    A title that stops short of a sequel's number names the first film, so "toy story" is not Toy
    Story 3. One that skips the number and goes on, like "terminator judgment day", is the sequel.
    A number belongs to the word before it, so "harry potter 2" is not Deathly Hallows: Part 2.
    """
    if "".join(typed) == "".join(stored):
        return False
    typed_words, stored_words = _digit_words(typed), _digit_words(stored)
    for index, word in enumerate(stored_words[1:], 1):
        before, after = stored_words[:index], stored_words[index + 1 :]
        # Close Encounters of the Third Kind is no sequel.
        if not word.isdecimal() or (before[-1] == "the" and after):
            continue
        if word in typed_words[1:]:
            if typed_words[typed_words.index(word, 1) - 1] in set(before) - {before[-1]}:
                return True
        elif word != "1" and word not in typed_words:
            goes_on = any(later in typed_words for later in after if later not in before)
            # "Ocean's Elevn" has misspelled its number, and has not left it out.
            ends_alike = len(stored[-1]) > 3 and typed[-1][:2] == stored[-1][:2]
            misspells_number = ends_alike and len(typed) == len(stored)
            return not goes_on and not misspells_number
    return False


def _digit_words(words: Sequence[str]) -> list[str]:
    return with_digits(" ".join(words)).split()
