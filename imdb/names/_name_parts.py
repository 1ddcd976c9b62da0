"""The parts of a folded name or title, and which of them tell people and films apart."""

import re
from collections.abc import Sequence

GENERATIONS = ("jr", "sr", "ii", "iii", "iv")
FIRST_EAST_ASIAN = "\u3005"

_EAST_ASIAN = re.compile("[\u3005\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff]")
_MAX_EAST_ASIAN_SURNAME_LENGTH = 3
# This matches text in scripts such as Latin, Greek, Cyrillic and Georgian.
_ALPHABETIC = re.compile("[\0-\u052f\u10a0-\u10ff\u1e00-\u1fff]*")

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


def surnames_in(words: Sequence[str]) -> list[str]:
    """Return what a person might give as the surname: "niro" and "deniro" for Robert De Niro."""
    if words and _EAST_ASIAN.match(first := words[0]):
        # An East Asian surname comes first, often with no space after it.
        lengths = range(1, min(len(first), _MAX_EAST_ASIAN_SURNAME_LENGTH + 1))
        return [first] if len(words) > 1 else [first[:length] for length in lengths]
    if len(words) > 2 and words[-1] in GENERATIONS:
        words = words[:-1]
    if len(words) > 2:
        return [words[-1], words[-2] + words[-1]]
    return [words[-1]] if len(words) == 2 else []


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


def is_alphabetic(key: str) -> bool:
    """Return whether the text is in an alphabet, where a changed character can be a typo.

    In other scripts a character is a syllable, a word or a vowel, so a change makes another name.
    """
    return bool(_ALPHABETIC.fullmatch(key))


def generation(words: Sequence[str]) -> str:
    """Return the suffix that ends a name, such as "jr" or "iii", or "" if it has none."""
    return words[-1] if len(words) > 1 and words[-1] in GENERATIONS else ""


def is_different_person(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """Return whether the typed name has a generation, initial or number that the stored one lacks.

    Leaving one out is no difference. "michael fox" may be Michael J. Fox, but "michael a fox" is
    someone else.
    """
    if "".join(typed) == "".join(stored):
        return False
    if generation(typed) and generation(typed) not in stored:
        return True
    initials = {word[0] for word in stored} | {word[-1] for word in stored if len(word) == 2}
    if len(typed) > 1 and any(len(word) == 1 and word not in initials for word in typed):
        return True
    return not {word for word in typed if word.isdecimal()} <= {*stored}


def is_different_film(typed: Sequence[str], stored: Sequence[str]) -> bool:
    """Return whether the titles differ in a number.

    A title that stops short of a sequel's number names the first film, so "toy story" is not Toy
    Story 3. One that skips the number and goes on, like "terminator judgment day", is the sequel.
    """
    if "".join(typed) == "".join(stored):
        return False
    typed_words, stored_words = (with_digits(" ".join(words)).split() for words in (typed, stored))
    if not {word for word in typed_words if word.isdecimal()} <= {*stored_words}:
        return True
    for index, word in enumerate(stored_words[1:], 1):
        if word.isdecimal() and word != "1" and word not in typed_words:
            before, after = stored_words[:index], stored_words[index + 1 :]
            goes_on = any(later in typed_words for later in after if later not in before)
            # "Ocean's Elevn" has misspelled its number, and has not left it out.
            ends_alike = len(stored[-1]) > 3 and typed[-1][:2] == stored[-1][:2]
            misspells_number = ends_alike and len(typed) == len(stored)
            return not goes_on and not misspells_number
    return False
