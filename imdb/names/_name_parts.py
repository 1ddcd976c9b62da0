"""The parts of a folded name, and which of them tell people apart."""

import re
from collections.abc import Sequence

GENERATIONS = ("jr", "sr", "ii", "iii", "iv")
FIRST_EAST_ASIAN = "\u3005"

_EAST_ASIAN = re.compile("[\u3005\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\U00020000-\U0003ffff]")
_MAX_EAST_ASIAN_SURNAME_LENGTH = 3
# This matches text in scripts such as Latin, Greek, Cyrillic and Georgian.
_ALPHABETIC = re.compile("[\0-\u052f\u10a0-\u10ff\u1e00-\u1fff]*")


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
    return not {word for word in typed if word.isdecimal()} <= set(stored)
