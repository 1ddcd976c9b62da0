"""Folds a name to the part that people type correctly: its letters and digits, in spoken order.

The functions work on many names at once, joined by NULs, to save a Python call for each name.
"""

import re
import unicodedata

# A name with more characters than this is found only if it is given exactly.
MAX_NAME_LENGTH = 300

# These are the letters that Unicode does not decompose, and the apostrophes that sit inside a word.
_REPLACEMENTS = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe"}
_REPLACEMENTS |= {"þ": "th", "&": " and ", "\0": "\0"} | dict.fromkeys("'’‘ʼʻ`´", "")

# People leave these marks out: accents, the vowel points of Hebrew, Arabic and Syriac, and
# variation selectors. Any other mark, such as an Indic vowel sign, is treated as a letter.
_OPTIONAL_MARKS = re.compile(
    "[\u0300-\u074f\u1ab0-\u1aff\u1dc0-\u20ff\ufe00-\ufe2f\U000e0100-\U000e01ef]"
)

_ARTICLES = "the|an?"
_FOREIGN_ARTICLES = "l[aeo]s?|l'|il|el|de[rn]|die|das|un[ae]?"

_STORED_NUMERAL = re.compile(r" \([IVXLCDM]+\)(?![^\0])")
_SUFFIX = r"(?i:[js]n?r\.?|junior|senior|i{2,3}|iv)"
_SURNAME_FIRST = re.compile(rf"\0([^\0,]+?)( {_SUFFIX})?, *(?!{_SUFFIX}(?![^\0]))([^\0, ][^\0]*)")
_ARTICLE_LAST = re.compile(rf"(?i)\0([^\0]+), ({_ARTICLES}|{_FOREIGN_ARTICLES})(?![^\0])")
_LEADING_ARTICLE = re.compile(rf"\0(?:{_ARTICLES}) ")
_GENERATION = re.compile(r" (?:(j)(?:unior|nr)|(s)(?:enior|nr))(?![^\0])")


class _FoldTable(dict[int, str]):
    """A table for `str.translate` that works out each character's folded form on first use."""

    def __missing__(self, code: int) -> str:
        letter = chr(code)
        if letter not in _REPLACEMENTS:
            letter = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", letter).casefold())
        self[code] = "".join(map(_fold_character, letter))
        return self[code]


def _fold_character(letter: str) -> str:
    if letter in _REPLACEMENTS:
        return _REPLACEMENTS[letter]
    category = unicodedata.category(letter)
    if category == "Cf" or (category[0] == "M" and _OPTIONAL_MARKS.match(letter)):
        return ""
    return letter if category[0] in "LMN" else " "


_FOLD_TABLE = _FoldTable()
_MAX_REPLACE_PASSES = 200
_ASCII = bytes(range(128))
# These two are for `bytes.translate`. They fold ASCII, and leave the other bytes of UTF-8 alone.
_ASCII_FOLD_TABLE = bytes(ord(_FOLD_TABLE[code][:1] or " ") for code in range(128))
_ASCII_FOLD_TABLE += bytes(range(128, 256))
_ASCII_DROPPED = bytes(code for code in range(128) if not _FOLD_TABLE[code])


def plain_words(joined: str) -> str:
    """Return the text as lower-case words, one space apart, without accents or punctuation."""
    text = joined.replace(" + ", "&").replace("&", _FOLD_TABLE[ord("&")])
    # `str.translate` is slow on text that is not ASCII. So when there are few distinct other
    # characters, it is faster to replace each of them in turn.
    non_ascii = text.encode(errors="surrogatepass").translate(None, _ASCII)
    others = set(non_ascii.decode(errors="surrogatepass"))
    if len(others) > _MAX_REPLACE_PASSES:
        text = text.translate(_FOLD_TABLE)
    else:
        for letter in others:
            text = text.replace(letter, _FOLD_TABLE[ord(letter)])
    text = text.encode().translate(_ASCII_FOLD_TABLE, _ASCII_DROPPED).decode()
    while "  " in text:
        text = text.replace("  ", " ")
    return unicodedata.normalize("NFC", text.replace(" \0", "\0").replace("\0 ", "\0").strip(" "))


def fold(texts: list[str], *, titles: bool) -> list[str]:
    """Return each text as plain words, without a namesake's numeral.

    "Bacon, Kevin" becomes "kevin bacon". A title loses its English article, from either end.
    """
    text = _STORED_NUMERAL.sub("", "\0".join(["", *texts]))
    if titles:
        text = _ARTICLE_LAST.sub(lambda found: f"\0{found[2]} {found[1]}", text)
        return _LEADING_ARTICLE.sub("\0", plain_words(text)).split("\0")[1:]
    if "," in text:
        text = _SURNAME_FIRST.sub(lambda found: f"\0{found[3]} {found[1]}{found[2] or ''}", text)
    return _GENERATION.sub(r" \1\2r", plain_words(text)).split("\0")[1:]


def has_whole_words(text: str, name: str) -> bool:
    """Return whether each word of the text is a word of the name or title."""
    return set(plain_words(text).split()) <= set(plain_words(name).split())


def has_article(title: str) -> bool:
    return bool(re.search(rf"(?i)^\s*(?:{_ARTICLES}) |, (?:{_ARTICLES})\b *(?:\(|$)", title))


def split_numeral(text: str) -> tuple[str, str]:
    """Split "Emma Watson (ii)" into "Emma Watson" and "II". One bracket may be missing."""
    found = re.search(r"(?i:\(([IVXLCDM]+)\))\s*$", text) or re.search(
        r"(?:\(| [a-z]?(?=[IVXL]+\)))([IVXL]+)(?:\)[a-z]?)?\s*$", text
    )
    return (text[: found.start()], found[1].upper()) if found else (text, "")


def split_typed_year(text: str) -> tuple[str, int]:
    """Split "Heat (1995)" or "Heat 1995" into "Heat" and 1995. The year is 0 if there is none."""
    found = re.search(r"(?<=[^\s,]),? ?(?:\(([0-9]{4})\)| ([0-9]{4}))\s*$", text)
    return (text[: found.start()], int(found[1] or found[2])) if found else (text, 0)
