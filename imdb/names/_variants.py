"""The ways to interpret typed text, such as with its last number as a year or as a sequel's."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from . import _costs as costs
from ._fold import fold, split_numeral, split_typed_year
from ._title_parts import with_digits

# Shorter text is allowed fewer typos, since they could turn it into almost anything.
_MIN_LENGTH_FOR_ONE_TYPO = 4
_MIN_LENGTH_FOR_TWO_TYPOS = 7


class Variant(NamedTuple):
    """One way to interpret the typed text, such as with "robert" in place of "bob".

    Attributes:
        words: The folded words to look for.
        numeral: The namesake's numeral that the text gives, or "".
        year: The year that the text gives, or 0.
        cost: The penalty for interpreting the text in this way.
        as_typed: The words that were typed, if `words` has replaced them.
        must_match_whole: It cannot stand for only some of a record's words.
    """

    words: list[str]
    numeral: str = ""
    year: int = 0
    cost: float = 0
    as_typed: list[str] | None = None
    must_match_whole: bool = False

    @property
    def key(self) -> str:
        return "".join(self.words)

    @property
    def max_typos(self) -> int:
        if len(self.key) >= _MIN_LENGTH_FOR_TWO_TYPOS:
            return 2
        return 1 if len(self.key) >= _MIN_LENGTH_FOR_ONE_TYPO else 0

    def reworded(self, words: list[str], cost: float) -> "Variant":
        return self._replace(
            words=words, cost=self.cost + cost, as_typed=self.as_typed or self.words
        )


def folded_words(text: str, *, titles: bool) -> list[str]:
    return fold([text.replace("\0", " ").strip()], titles=titles)[0].split()


def variants_of(text: str, *, titles: bool) -> Iterator[Variant]:
    """Yield the ways to interpret the text's numbers, starting with the most literal."""
    splits = [(text, 0)]
    if titles:
        # Four digits at the end may be the year, or part of the title as in Blade Runner 2049.
        splits = list(dict.fromkeys([split_typed_year(text), (text, 0)]))
    for undated, year in splits:
        name, numeral = split_numeral(undated)
        words = folded_words(name, titles=titles)
        # A numeral tells whole names apart, so "Reno (I)" is not Jean Reno (I).
        typed = Variant(words, numeral, year, must_match_whole=bool(numeral))
        yield typed
        if titles:
            digits = with_digits(" ".join(words)).split()
            if digits != words:
                yield typed.reworded(digits, costs.VARIANT_FORM)
            # Episodes are numbered by the story, so Episode I need not be the first film.
            if len(digits) > 1 and digits[-1] == "1" and "episode" not in words:
                # "One" is also a plain word, as in The Mean One.
                first = Variant(digits[:-1], numeral, year, costs.ADDED_ONE)
                yield first._replace(must_match_whole=words[-1] == "one")
        elif len(words) > 1 and not numeral and re.fullmatch("[ivx]+", words[-1]):
            yield Variant(words[:-1], words[-1].upper(), cost=costs.VARIANT_FORM)
