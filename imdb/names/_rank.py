"""Finds the records that some typed text may mean, and ranks them by the costs in `_costs`."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from .._io.forks import cached_attribute
from .._store.popularity import POPULARITY
from .._store.records import FILMS, Records
from . import _costs as costs
from ._fold import fold, has_article, split_numeral, split_typed_year
from ._index import NameIndex
from ._name_parts import is_alphabetic, is_different_person, surnames_in
from ._title_parts import has_other_number, is_other_in_series, title_parts, with_digits

# These limit how many records are read for one look-up in the index.
_MAX_SPELLING_CANDIDATES = 1500
_MAX_WORD_CANDIDATES = 100
_MAX_TYPO_WORD_CANDIDATES = 15
_SURNAME_SAMPLE = 50
# A single misspelled word is corrected to at most this many stored words.
_MAX_SIMILAR_WORDS = 10

# A word is rare if at most one record in so many has it, or else if only a few records do.
_RECORDS_PER_RARE_WORD = 3000
_MIN_RARE_WORD_LIMIT = 8
_MAX_WORDS_TO_SUGGEST_BY = 4
_SUGGESTIONS_PER_WORD = 3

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
    has_typo: bool


class _IndexedRecord(NamedTuple):
    text: str
    year: int
    credits: int
    folded: str
    offset: int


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
    """The candidates for one query. Fill it with `search` or `complete`, and then read `best`.

    With `among`, only the records at those offsets are candidates, and all are equally likely.
    """

    def __init__(
        self, records: Records, kind: int, index: NameIndex, among: list[int] | None = None
    ) -> None:
        self._records, self._kind, self._index = records, kind, index
        self._titles = kind == FILMS
        self._among = None if among is None else self._read(among)
        self._found: dict[tuple[str, int], Candidate] = {}
        self._typed_text = ""
        self._typed_words: list[str] = []

    def best(self) -> list[Candidate]:
        return sorted(self._found.values())

    @cached_attribute
    def cost_of_absence(self) -> float:
        """The cost of the explanation that the text is right, and the database lacks the record."""
        words = self._typed_words
        frequencies: list[float] = [*map(self._index.word_frequency, words)]
        if not self._titles and len(words) > 1 and frequencies[-1] > 1:
            frequencies[-1] = max(frequencies[-1] * self._share_as_surname(words[-1]), 1)
        return costs.absence_cost(words, frequencies, self._index, titles=self._titles)

    def _share_as_surname(self, word: str) -> float:
        """Estimate how many of the names with a word do not start with it. For "robert" few do."""
        ranks = self._index.with_words([word], _SURNAME_SAMPLE)
        sample = self._read(self._records.offsets(self._kind, ranks))
        return sum(not each.folded.startswith(f"{word} ") for each in sample) / len(sample)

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
        if may_be_prefix and (self._titles or not self._has_credible_match()):
            self.complete(text, _MAX_WORD_CANDIDATES)
        if self._titles and self._among is None:
            for variant in variants:
                self._prefer_first_of_series(variant.words)

    def complete(self, text: str, limit: int) -> None:
        """Add the records that start with the text, or have later words that start with it."""
        name, numeral = split_numeral(text)
        words = self._fold(name.replace(",", " ").partition("(")[0])
        if not words:
            return
        year = split_typed_year(text)[1] if self._titles else 0
        typed = _Variant(words, numeral, year, costs.PREFIX)
        whole = Counter(words[:-1])
        ranks = self._index.with_words(words[:-1], limit, words[-1])
        ranks += self._index.with_similar_spelling(typed.key, 0, limit)
        for stored in self._read_records(ranks):
            key, stored_words = stored.folded.replace(" ", ""), stored.folded.split()
            available = Counter(stored_words) | Counter(surnames_in(stored_words))
            if key == typed.key:
                self._add_candidate(stored, typed, -costs.WHOLE_NAME_DISCOUNT)
            elif whole <= available and any(w.startswith(words[-1]) for w in available - whole):
                later = costs.PARTIAL_TITLE if self._titles else costs.LATER_WORD
                cost = 0 if key.startswith(typed.key) else later
                self._add_candidate(stored, typed, cost, costs.FRAGMENT_FAME_WEIGHT)

    def sharing_a_rare_word(self, text: str) -> Iterator[Candidate]:
        """Yield the best few records with each rare word of the text, its last word first."""
        limit = max(self._index.records // _RECORDS_PER_RARE_WORD, _MIN_RARE_WORD_LIMIT)
        for word in self._fold(text)[::-1][:_MAX_WORDS_TO_SUGGEST_BY]:
            if len(word) >= _MIN_PREFIX_LENGTH and self._index.word_frequency(word) <= limit:
                self._found = {}
                self._match_words(_Variant([word]))
                yield from self.best()[:_SUGGESTIONS_PER_WORD]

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
                    # "One" is also a plain word, as in The Mean One.
                    first = _Variant(digits[:-1], numeral, year, costs.ADDED_ONE)
                    yield first._replace(must_match_whole=words[-1] == "one")
            elif len(words) > 1 and not numeral and re.fullmatch("[ivx]+", words[-1]):
                yield _Variant(words[:-1], words[-1].upper(), cost=costs.VARIANT_FORM)

    def _read_records(self, ranks: list[int]) -> list[_IndexedRecord]:
        """Return the records that the index has found, or else all that the search is among."""
        if self._among is not None:
            return self._among
        return self._read(self._records.offsets(self._kind, ranks))

    def _read(self, offsets: list[int]) -> list[_IndexedRecord]:
        labels = self._records.labels(self._kind, offsets)
        texts = self._records.texts(labels)
        folded = fold(texts, titles=self._titles)
        return [*map(_IndexedRecord, texts, labels.years, labels.counts, folded, offsets)]

    def _forms(self, stored: _IndexedRecord) -> Iterator[tuple[list[str], float]]:
        """Yield each list of words that a record goes by, with the penalty for using that form."""
        yield stored.folded.split(), 0
        if self._titles and (digits := with_digits(stored.folded)) != stored.folded:
            yield digits.split(), costs.VARIANT_FORM
        if self._titles and self._among is not None:
            # Among a few films, a main title or a subtitle is nearly as good as the whole.
            yield from ((part.split(), costs.VARIANT_FORM) for part in title_parts(stored.text))

    def _add_candidate(
        self,
        stored: _IndexedRecord,
        variant: _Variant,
        cost: float,
        fame_weight: float = 0,
        *,
        has_typo: bool = False,
    ) -> None:
        """Add the remaining costs to `cost`, and keep the record at the lowest cost so far."""
        numeral = split_numeral(stored.text)[1]
        ruled_out = self._is_ruled_out(stored, numeral, variant, has_typo)
        # Only the bonus for being spelled right can make the cost lower than this discount does.
        spelled_right = cost < -costs.WHOLE_NAME_DISCOUNT
        cost += variant.cost + self._popularity_cost(stored, fame_weight)
        if self._titles and has_typo:
            cost += costs.TYPO_IN_TITLE
        if ruled_out:
            cost += costs.RULED_OUT
        elif numeral != variant.numeral and self._has_unnumbered_namesake(stored, numeral):
            cost += costs.NUMBERED_NAMESAKE
        text, year, credits, folded, _ = stored
        candidate = Candidate(cost, text, year, credits, folded, spelled_right, ruled_out, has_typo)
        self._found[text, year] = min(candidate, self._found.get((text, year), candidate))

    def _popularity_cost(self, stored: _IndexedRecord, fame_weight: float) -> float:
        if self._among is not None:
            return 0
        if not self._titles:
            return costs.actor_cost(stored.credits, self._index)
        popularity = POPULARITY.get(self._records)
        return costs.film_cost(stored.offset, stored.year, self._index, popularity, fame_weight)

    def _is_ruled_out(
        self, stored: _IndexedRecord, numeral: str, variant: _Variant, has_typo: bool
    ) -> bool:
        """Return whether the text differs from the record in something that is never a typo."""
        # A record without a numeral is the first of its name, so "(I)" fits it.
        if variant.numeral not in ("", numeral or "I") or variant.year not in (0, stored.year):
            return True
        words = variant.as_typed or variant.words, stored.folded.split()
        if (has_other_number if self._titles else is_different_person)(*words):
            return True
        # Among one actor's films, "the godfather" may well mean Part II.
        if self._titles and self._among is None and is_other_in_series(*words):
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
            if distance == 0:
                cost += self._same_letters_cost(stored, words, variant)
            cost += costs.typo_cost(variant.words, words)
            self._add_candidate(stored, variant, cost, has_typo=distance > 0)

    def _same_letters_cost(
        self, stored: _IndexedRecord, words: list[str], variant: _Variant
    ) -> float:
        """Return the cost, mostly a bonus, for a record whose words have the variant's letters."""
        bonus = costs.SPELLED_RIGHT if variant.cost <= costs.VARIANT_FORM else 0
        if not self._titles or has_article(stored.text) == has_article(self._typed_text):
            return bonus
        # With other spacing as well it is another title, as Kingsman is beside The King's Man.
        return costs.ARTICLE_MISMATCH + (bonus if words == variant.words else 0)

    def _match_words(self, variant: _Variant, *, has_typo: bool = False) -> None:
        """Add the records that have all of the variant's words, and perhaps others."""
        limit = _MAX_TYPO_WORD_CANDIDATES if has_typo else _MAX_WORD_CANDIDATES
        for stored in self._read_records(self._index.with_words(variant.words, limit)):
            for words, cost in self._forms(stored):
                title = stored.text if self._titles else None
                penalty = costs.omission_cost(variant.words, words, title)
                if penalty is not None:
                    is_part = penalty == costs.TITLE_PART
                    weight = costs.TITLE_PART_FAME_WEIGHT if is_part else costs.FRAGMENT_FAME_WEIGHT
                    self._add_candidate(stored, variant, cost + penalty, weight, has_typo=has_typo)

    def _prefer_first_of_series(self, words: list[str]) -> None:
        """If the words start several likely titles, as "austin powers" does, prefer the first."""
        start = " ".join(words)
        series = [
            film
            for film in self._found.values()
            if film.folded.startswith(start)
            and (len(words) > 1 or start in title_parts(film.text))
            and not (film.spelled_right or film.ruled_out or film.has_typo)
            and film.cost < self.cost_of_absence
        ]
        lowest = min((film.cost for film in series), default=0)
        for place, film in enumerate(sorted(series, key=lambda film: film.year)):
            cost = film.cost + costs.LATER_IN_SERIES if place else lowest
            self._found[film.text, film.year] = film._replace(cost=cost)

    def _match_nicknames_and_reorderings(self, typed: _Variant) -> None:
        """Add the names that match with another form of the first name, or in another order."""
        first, *rest = typed.words
        if not rest and self._among is None:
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
                given, *others = stored.folded.split() or [""]
                if others == rest and given.startswith(first) and len(given) >= 2 * len(first):
                    self._add_candidate(stored, typed, costs.NICKNAME)
        if not self._has_credible_match():
            for variant in nicknames:
                self._match_words(variant)
        if rest and not self._has_credible_match():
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
