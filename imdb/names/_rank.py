"""Finds the records that some typed text may mean, and ranks them by the costs in `_costs`."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from .._io.forks import cached_attribute
from .._store.records import FILMS, Records
from . import _costs as costs
from ._fold import fold, has_article, split_numeral, split_typed_year
from ._index import NameIndex
from ._name_parts import (
    is_alphabetic,
    is_different_film,
    is_different_person,
    surnames_in,
    with_digits,
)

# These limit how many records are read for one look-up in the index.
_MAX_SPELLING_CANDIDATES = 1500
_MAX_WORD_CANDIDATES = 100
_MAX_TYPO_WORD_CANDIDATES = 15
# A single misspelled word is corrected to at most this many stored words.
_MAX_SIMILAR_WORDS = 10

# Shorter text is allowed fewer typos, since they could turn it into almost anything.
_MIN_LENGTH_FOR_ONE_TYPO = 4
_MIN_LENGTH_FOR_TWO_TYPOS = 7
# A shorter title with a typo is simply another word, as Heap is beside Heat.
_MIN_TITLE_LENGTH_FOR_TYPO = 5
# The start of a word needs this many letters to stand for the whole word.
_MIN_PREFIX_LENGTH = 3


class Candidate(NamedTuple):
    """A record that the text may mean. Candidates sort by cost, so the best comes first.

    `ruled_out` means that it differs in something that is never a typo, such as a sequel number.
    """

    cost: float
    text: str
    year: int
    credits: int
    folded: str
    spelled_right: bool
    ruled_out: bool


class _IndexedRecord(NamedTuple):
    text: str
    year: int
    credits: int
    folded: str


class _Variant(NamedTuple):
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

    def reworded(self, words: list[str], cost: float) -> "_Variant":
        return self._replace(
            words=words, cost=self.cost + cost, as_typed=self.as_typed or self.words
        )


class Ranking:
    """The candidates for one query. Fill it with `search` or `complete`, and then read `best`."""

    def __init__(self, records: Records, kind: int, index: NameIndex) -> None:
        self._records, self._kind, self._index = records, kind, index
        self._titles = kind == FILMS
        self._found: dict[tuple[str, int], Candidate] = {}
        self._typed_text = ""
        self._typed_words: list[str] = []

    def best(self) -> list[Candidate]:
        return sorted(self._found.values())

    @cached_attribute
    def cost_of_absence(self) -> float:
        """The cost of the explanation that the text is right, and the database lacks the record."""
        return costs.absence_cost(self._typed_words, self._index, titles=self._titles)

    def search(self, text: str) -> None:
        """Add the records that the text may mean, taking it as a finished name if possible."""
        variants = [variant for variant in self._variants(text) if variant.words]
        if not variants:
            return
        typed = variants[0]
        self._typed_text, self._typed_words = text, typed.words
        for variant in variants:
            if not variant.must_match_whole:
                self._match_words(variant)
            self._match_spelling(variant, variant.max_typos)
        if self._titles:
            self._match_misspelled_article(typed)
        else:
            self._match_nicknames_and_reorderings(typed)
            self._match_father_of_junior(typed)
        if len(typed.words) == 1 or not (self._titles or self._found):
            self._match_misspelled_word(typed)
        may_be_prefix = len(typed.words[-1]) >= _MIN_PREFIX_LENGTH or not is_alphabetic(typed.key)
        if not self._has_credible_match() and may_be_prefix:
            self.complete(text, _MAX_WORD_CANDIDATES)

    def complete(self, text: str, limit: int) -> None:
        """Add the records that start with the text, or have later words that start with it."""
        name, numeral = split_numeral(text)
        words = self._fold(name.replace(",", " ").partition("(")[0])
        if not words:
            return
        year = split_typed_year(text)[1] if self._titles else 0
        typed = _Variant(words, numeral, year, costs.PREFIX)
        ranks = self._index.with_words(words[:-1], limit, words[-1])
        for stored in self._read_records(
            ranks + self._index.with_similar_spelling(typed.key, 0, limit)
        ):
            key, stored_words = stored.folded.replace(" ", ""), stored.folded.split()
            unused = (Counter(stored_words) | Counter(surnames_in(stored_words))) - Counter(
                words[:-1]
            )
            if key == typed.key:
                self._add_candidate(stored, typed, -costs.WHOLE_NAME_DISCOUNT)
            elif any(word.startswith(words[-1]) for word in unused):
                later = costs.PARTIAL_TITLE if self._titles else costs.LATER_WORD
                self._add_candidate(stored, typed, 0 if key.startswith(typed.key) else later)

    def _has_credible_match(self) -> bool:
        return bool(self._found) and min(self._found.values()).cost < self.cost_of_absence

    def _fold(self, text: str) -> list[str]:
        return fold([text.replace("\0", " ").strip()], titles=self._titles)[0].split()

    def _variants(self, text: str) -> Iterator[_Variant]:
        """Yield the ways to interpret the text's numbers, starting with the most literal."""
        splits = [(text, 0)]
        if self._titles:
            # Four digits at the end may be the year, or part of the title as in Blade Runner 2049.
            splits = list(dict.fromkeys([split_typed_year(text), (text, 0)]))
        for undated, year in splits:
            name, numeral = split_numeral(undated)
            words = self._fold(name)
            typed = _Variant(words, numeral, year)
            yield typed
            if self._titles:
                digits = with_digits(" ".join(words)).split()
                if digits != words:
                    yield typed.reworded(digits, costs.VARIANT_FORM)
                if len(digits) > 1 and digits[-1] == "1":
                    # The first film of a series seldom has a 1 in its title.
                    yield _Variant(
                        digits[:-1], numeral, year, costs.VARIANT_FORM, must_match_whole=True
                    )
            elif len(words) > 1 and not numeral and re.fullmatch("[ivx]+", words[-1]):
                yield _Variant(words[:-1], words[-1].upper(), cost=costs.VARIANT_FORM)

    def _read_records(self, ranks: list[int]) -> list[_IndexedRecord]:
        labels = self._records.labels(self._kind, self._records.offsets(self._kind, ranks))
        texts = self._records.texts(labels)
        return [
            *map(
                _IndexedRecord, texts, labels.years, labels.counts, fold(texts, titles=self._titles)
            )
        ]

    def _forms(self, stored: _IndexedRecord) -> Iterator[tuple[list[str], float]]:
        """Yield each list of words that a record goes by, with the penalty for using that form."""
        yield stored.folded.split(), 0
        if self._titles and (digits := with_digits(stored.folded)) != stored.folded:
            yield digits.split(), costs.VARIANT_FORM

    def _add_candidate(
        self, stored: _IndexedRecord, variant: _Variant, cost: float, *, has_typo: bool = False
    ) -> None:
        """Add the remaining costs to `cost`, and keep the record at the lowest cost so far."""
        numeral = split_numeral(stored.text)[1]
        ruled_out = self._is_ruled_out(stored, numeral, variant, has_typo)
        # Only the bonus for being spelled right can make the cost so negative.
        spelled_right = cost < costs.SPELLED_RIGHT / 2
        cost += variant.cost + costs.popularity_cost(
            stored.credits, self._index, titles=self._titles
        )
        if (
            spelled_right
            and self._titles
            and has_article(stored.text) != has_article(self._typed_text)
        ):
            cost += costs.ARTICLE_MISMATCH
        if ruled_out:
            cost += costs.RULED_OUT
        elif numeral != variant.numeral and self._has_unnumbered_namesake(stored, numeral):
            cost += costs.NUMBERED_NAMESAKE
        candidate = Candidate(cost, *stored, spelled_right, ruled_out)
        key = stored.text, stored.year
        self._found[key] = min(candidate, self._found.get(key, candidate))

    def _is_ruled_out(
        self, stored: _IndexedRecord, numeral: str, variant: _Variant, has_typo: bool
    ) -> bool:
        """Return whether the text differs from the record in something that is never a typo."""
        # A record without a numeral is the first of its name, so "(I)" fits it.
        if variant.numeral not in ("", numeral or "I") or variant.year not in (0, stored.year):
            return True
        is_different = is_different_film if self._titles else is_different_person
        if is_different(variant.as_typed or variant.words, stored.folded.split()):
            return True
        is_short_title = self._titles and len(variant.key) < _MIN_TITLE_LENGTH_FOR_TYPO
        return has_typo and (is_short_title or not is_alphabetic(variant.key))

    def _has_unnumbered_namesake(self, stored: _IndexedRecord, numeral: str) -> bool:
        if not numeral or self._titles:
            return False
        return self._records.find(split_numeral(stored.text)[0].rstrip()) is not None

    def _match_spelling(self, variant: _Variant, typos: int) -> None:
        """Add the records whose whole text is within `typos` edits of the variant."""
        ranks = self._index.with_similar_spelling(variant.key, typos, _MAX_SPELLING_CANDIDATES)
        if len(ranks) == _MAX_SPELLING_CANDIDATES and typos:
            # The limit may have cut off a name that is closer but less well known.
            self._match_spelling(variant, typos - 1)
        forms = [
            (stored, *form) for stored in self._read_records(ranks) for form in self._forms(stored)
        ]
        keys = ["".join(words) for _, words, _ in forms]
        for distance, index in _close_keys(variant.key, keys, typos):
            stored, words, cost = forms[index]
            if self._titles and distance > 1 and len(words) != len(variant.words):
                cost += costs.WORD_COUNT_MISMATCH
            if distance == 0 and variant.cost <= costs.VARIANT_FORM:
                cost += costs.SPELLED_RIGHT
            cost += costs.typo_cost(variant.words, words)
            self._add_candidate(stored, variant, cost, has_typo=distance > 0)

    def _match_words(self, variant: _Variant, *, has_typo: bool = False) -> None:
        """Add the records that have all of the variant's words, and perhaps others."""
        limit = _MAX_TYPO_WORD_CANDIDATES if has_typo else _MAX_WORD_CANDIDATES
        for stored in self._read_records(self._index.with_words(variant.words, limit)):
            for words, cost in self._forms(stored):
                penalty = costs.omission_cost(variant.words, words, titles=self._titles)
                if penalty is not None:
                    self._add_candidate(stored, variant, cost + penalty, has_typo=has_typo)

    def _match_nicknames_and_reorderings(self, typed: _Variant) -> None:
        """Add the names that match with another form of the first name, or in another order."""
        first, *rest = typed.words
        if not rest:
            return
        names = costs.given_name_variants(first)
        nicknames = [typed.reworded([name, *rest], costs.NICKNAME) for name in names]
        for variant in nicknames:
            if self._index.word_frequency(variant.words[0]):
                self._match_spelling(variant, 0)
        if len(first) >= _MIN_PREFIX_LENGTH and not self._has_credible_match():
            # The first name may be cut short, as Leo is for Leonardo.
            for stored in self._read_records(
                self._index.with_words(rest, _MAX_WORD_CANDIDATES, first)
            ):
                given, *others = stored.folded.split()
                if others == rest and given.startswith(first) and len(given) >= 2 * len(first):
                    self._add_candidate(stored, typed, costs.NICKNAME)
        if not self._has_credible_match():
            for words in dict.fromkeys([(*rest, first), (rest[-1], first, *rest[:-1])]):
                self._match_spelling(typed.reworded([*words], costs.REORDERED), typed.max_typos)
            for variant in nicknames:
                has_typo = variant.reworded(variant.words, costs.EXTRA_TYPO)
                self._match_spelling(has_typo, min(variant.max_typos, 1))

    def _match_misspelled_article(self, typed: _Variant) -> None:
        """Try the title without "teh", or a "the" with no space after it, which folding keeps."""
        for cut in (2, 3, 4):
            start, rest = typed.key[:cut], typed.key[cut:]
            if len(rest) >= _MIN_PREFIX_LENGTH and OSA.distance(start, "the") <= 1:
                self._match_spelling(typed.reworded([rest], costs.MISSPELLED_ARTICLE), 0)

    def _match_father_of_junior(self, typed: _Variant) -> None:
        """Match "X Sr." to a plain X if there is an X Jr., as few fathers are credited as Sr."""
        *name, last = typed.words
        if name and last == "sr" and self._index.with_words([*name, "jr"], 1):
            self._match_spelling(_Variant(name, typed.numeral, cost=costs.VARIANT_FORM), 0)

    def _match_misspelled_word(self, typed: _Variant) -> None:
        """Take the text as one word with typos, and add the records that have the right word."""
        words = self._index.similar_words(typed.key, typed.max_typos)
        for distance, index in _close_keys(typed.key, words, typed.max_typos)[:_MAX_SIMILAR_WORDS]:
            cost = costs.typo_cost([typed.key], [words[index]])
            if distance:
                cost += costs.EXTRA_TYPO if self._titles else costs.TYPO_IN_SINGLE_WORD
            variant = typed.reworded([words[index]], cost)
            self._match_words(variant, has_typo=distance > 0)


def _close_keys(key: str, keys: list[str], typos: int) -> list[tuple[int, int]]:
    """Return the distance and index of each of `keys` within `typos` edits, the closest first."""
    close = process.extract(key, keys, scorer=OSA.distance, score_cutoff=typos, limit=None)
    return [(int(distance), index) for _, distance, index in close]
