"""Reducing a name to what people get right: its letters and digits, in speaking order."""

import re
import unicodedata

LONGEST = 300  # characters; a longer name can only be given exactly

# Letters that Unicode does not take apart, and marks that sit inside a word.
_SPELT_OUT = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe"}
_SPELT_OUT |= {"þ": "th", "&": " and ", "\0": "\0"} | dict.fromkeys("'’‘ʼʻ`´", "")

_NUMERAL = r"\(([IVXLCDM]+)\)"
_ARTICLES = "the|an?"
_FOREIGN_ARTICLES = "l[aeo]s?|l'|il|el|de[rn]|die|das|un[ae]?"

# These work on many names at once, joined by NULs, to spare a Python call for each.
_STORED_NUMERAL = re.compile(rf" {_NUMERAL}(?![^\0])")
_SUFFIX = r"(?i:[js]r\.?|i{2,3}|iv)"
_SURNAME_FIRST = re.compile(
    rf"(?<![^\0])([^\0,]+?)( {_SUFFIX})?, *(?!{_SUFFIX}(?![^\0]))([^\0, ][^\0]*)"
)
_ARTICLE_LAST = re.compile(rf"(?i)(?<![^\0])([^\0]+), ({_ARTICLES}|{_FOREIGN_ARTICLES})(?![^\0])")
_LEADING_ARTICLE = re.compile(rf"(?<![^\0]) *(?:{_ARTICLES}) +(?=[^\0 ])")


class _Letters(dict[int, str]):
    """A table for str.translate that fills itself in."""

    def __missing__(self, code: int) -> str:
        letter = chr(code)
        if letter not in _SPELT_OUT:
            letter = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", letter).casefold())
        self[code] = "".join(map(_plain, letter))
        return self[code]


def _plain(letter: str) -> str:
    if letter in _SPELT_OUT:
        return _SPELT_OUT[letter]
    if unicodedata.category(letter) in ("Mn", "Mc", "Me", "Cf"):
        return ""
    return letter if letter.isalnum() else " "


_LETTERS = _Letters()


def fold(texts: list[str], *, titles: bool) -> list[str]:
    """Each text as lower-case words without accents, punctuation or a namesake's numeral.

    "Bacon, Kevin" becomes "kevin bacon". A title loses its English article, from either end.
    """
    text = _STORED_NUMERAL.sub("", "\0".join(texts))
    if "," in text:
        text = _ARTICLE_LAST.sub(r"\2 \1", text) if titles else _SURNAME_FIRST.sub(r"\3 \1\2", text)
    text = text.translate(_LETTERS)
    return (_LEADING_ARTICLE.sub("", text) if titles else text).split("\0") if texts else []


def split_numeral(text: str) -> tuple[str, str]:
    """ "Emma Watson (ii)" is "Emma Watson" and "II"."""
    found = re.search(rf"(?i){_NUMERAL}\s*$", text)
    return (text[: found.start()], found[1].upper()) if found else (text, "")


def split_year(text: str) -> tuple[str, int]:
    """ "Heat (1995)" and "Heat 1995" are "Heat" and 1995. The year is 0 if there is none."""
    found = re.search(r"(?<=[^\s,]),? ?(?:\(([0-9]{4})\)| ([0-9]{4}))\s*$", text)
    return (text[: found.start()], int(found[1] or found[2])) if found else (text, 0)
