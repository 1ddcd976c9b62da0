"""Keeps the records that one typed text may mean, each with its cost from `_costs`."""

from typing import NamedTuple

from .._derived.popularity import POPULARITY, Popularity
from .._store.records import FILMS, Records
from .._system.forks import cached_attribute
from . import _costs as costs
from ._fold import fold, split_numeral
from ._index import NameIndex
from ._name_parts import is_alphabetic, is_different_person, surnames_in
from ._title_parts import has_other_number, is_other_in_series, with_digits
from ._variants import Variant

# This many names are read to learn whether a word is a first name or a surname.
_SURNAME_SAMPLE = 50
# A word is no first name if this share of them do not start with it. Fewer will do for Cher.
_MIN_SHARE_OF_SURNAME, _MIN_SHARE_OF_ONE_WORD_NAME = 0.9, 0.5
# In a database of so few actors, nobody counts as obscure.
_FEW_RECORDS = 1000
# A shorter title with a typo is simply another word, as Heap is beside Heat.
_MIN_TITLE_LENGTH_FOR_TYPO = 5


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
    offset: int


class IndexedRecord(NamedTuple):
    text: str
    year: int
    credits: int
    folded: str
    offset: int


class Candidates:
    """The candidates for one query. `Ranking` adds the ways to find them.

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
        frequencies: list[float] = list(map(self._index.word_frequency, words))
        if not self._titles and len(words) > 1 and frequencies[-1] > 1:
            frequencies[-1] = max(frequencies[-1] * self._share_as_surname(words[-1]), 1)
        return costs.absence_cost(words, frequencies, self._index, titles=self._titles)

    def may_be_first_name(self, text: str, actor: str, credits: int) -> bool:
        """It is none if it is what a fairly well-known actor is called, and starts few names."""
        folded, name = fold([text, actor], titles=False)
        word, words = folded.replace(" ", ""), name.split()  # Day-Lewis is one word.
        is_whole_name = word == "".join(words)
        if not is_whole_name and word not in surnames_in(words):
            return True
        is_obscure = 2 * credits < costs.well_known_credits(self._index)
        if is_obscure and self._index.records > _FEW_RECORDS:
            return True
        least = _MIN_SHARE_OF_ONE_WORD_NAME if is_whole_name else _MIN_SHARE_OF_SURNAME
        return bool(self._index.word_frequency(word)) and self._share_as_surname(word) < least

    def _ends_in_other_surname(self, stored: IndexedRecord) -> bool:
        typed, words = self._typed_words, stored.folded.split()
        is_last_changed = len(typed) == 1 or typed[:-1] == words[:-1]
        return is_last_changed and bool(self._index.word_frequency(typed[-1]))

    def _share_as_surname(self, word: str) -> float:
        """Estimate how many of the names with a word do not start with it. For "robert" few do."""
        ranks = self._index.with_words([word], _SURNAME_SAMPLE)
        sample = self._read(self._records.offsets(self._kind, ranks))
        return sum(not each.folded.startswith(f"{word} ") for each in sample) / len(sample)

    def _has_credible_match(self) -> bool:
        return bool(self._found) and min(self._found.values()).cost < self.cost_of_absence

    def _read_records(self, ranks: list[int]) -> list[IndexedRecord]:
        """Return the records that the index has found, or else all that the search is among."""
        if self._among is not None:
            return self._among
        return self._read(self._records.offsets(self._kind, ranks))

    def _read(self, offsets: list[int]) -> list[IndexedRecord]:
        labels = self._records.labels(self._kind, offsets)
        texts = self._records.texts(labels)
        folded = fold(texts, titles=self._titles)
        return list(map(IndexedRecord, texts, labels.years, labels.counts, folded, offsets))

    def _add_candidate(
        self,
        stored: IndexedRecord,
        variant: Variant,
        cost: float,
        max_obscurity: float = 0,
        *,
        has_typo: bool = False,
    ) -> None:
        """Add the remaining costs to `cost`, and keep the record at the lowest cost so far."""
        text, year, credits, folded, offset = stored
        numeral = split_numeral(text)[1]
        ruled_out = self._is_ruled_out(stored, numeral, variant, has_typo)
        # Only the bonus for being spelled right can make the cost lower than this discount does.
        spelled_right = cost < -costs.WHOLE_NAME_DISCOUNT
        cost += variant.cost + self._popularity_cost(stored, max_obscurity)
        # Swapped letters seldom make another title.
        if self._titles and has_typo and sorted(variant.key) != sorted(folded.replace(" ", "")):
            cost += costs.TYPO_IN_TITLE
        if not self._titles and has_typo and self._ends_in_other_surname(stored):
            cost += costs.TYPO_MAKES_SURNAME
        if ruled_out:
            cost += costs.RULED_OUT
        elif numeral != variant.numeral and self._has_unnumbered_namesake(stored, numeral):
            cost += costs.NUMBERED_NAMESAKE
        candidate = Candidate(
            cost, text, year, credits, folded, spelled_right, ruled_out, has_typo, offset
        )
        self._found[text, year] = min(candidate, self._found.get((text, year), candidate))

    def _popularity_cost(self, stored: IndexedRecord, max_obscurity: float) -> float:
        if self._among is not None:
            return 0
        if not self._titles:
            return costs.actor_cost(stored.credits, self._index)
        return costs.film_cost(
            stored.offset, stored.year, self._index, self._popularity, max_obscurity
        )

    @cached_attribute
    def _popularity(self) -> Popularity:
        return POPULARITY.get(self._records)

    def _is_ruled_out(
        self, stored: IndexedRecord, numeral: str, variant: Variant, has_typo: bool
    ) -> bool:
        """Return whether the text differs from the record in something that is never a typo."""
        # A record without a numeral is the first of its name, so "(I)" fits it.
        if variant.numeral not in ("", numeral or "I") or variant.year not in (0, stored.year):
            return True
        words = variant.as_typed or variant.words, stored.folded.split()
        if (has_other_number if self._titles else is_different_person)(*words):
            return True
        if not self._titles and self._among is None and costs.leaves_out_generation(*words):
            return True
        if self._titles and is_other_in_series(*words) and self._number_matters(stored):
            return True
        is_short_title = self._titles and len(variant.key) < _MIN_TITLE_LENGTH_FOR_TYPO
        return has_typo and (is_short_title or not is_alphabetic(variant.key))

    def _number_matters(self, stored: IndexedRecord) -> bool:
        """Among one actor's films, "the godfather" may well mean Part II, so mostly it does not.

        It does if a Part 1 of the same title is there, since the number then belongs to that pair.
        """
        first_part = f"{with_digits(stored.folded).rpartition(' ')[0]} 1"
        return self._among is None or any(with_digits(e.folded) == first_part for e in self._among)

    def _has_unnumbered_namesake(self, stored: IndexedRecord, numeral: str) -> bool:
        if not numeral or self._titles or self._among is not None:
            return False
        return self._records.find(split_numeral(stored.text)[0].rstrip()) is not None
