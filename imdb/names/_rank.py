"""Finds the records that some typed text may mean, and ranks them by the costs in `_costs`."""

from collections import Counter
from collections.abc import Iterator
from math import inf

from rapidfuzz import process
from rapidfuzz.distance import OSA

from . import _costs as costs
from ._candidates import Candidate, Candidates, IndexedRecord
from ._fold import has_article, split_numeral, split_typed_year
from ._name_parts import is_alphabetic, surnames_in
from ._title_parts import spells_out_digit, title_parts, with_digits
from ._variants import Variant, folded_words, variants_of

# These limit how many records are read for one look-up in the index.
_MAX_SPELLING_CANDIDATES = 1500
_MAX_WORD_CANDIDATES = 100
_MAX_TYPO_WORD_CANDIDATES = 15
# A single misspelled word is corrected to at most this many stored words.
_MAX_SIMILAR_WORDS = 10

# A word is rare if at most one record in so many has it, or else if only a few records do.
_RECORDS_PER_RARE_WORD = 3000
_MIN_RARE_WORD_LIMIT = 8
# Titles are made of everyday words, so there a word must be rarer still.
_MAX_TITLES_PER_RARE_WORD = 3
_MAX_WORDS_TO_SUGGEST_BY = 4
_SUGGESTIONS_PER_WORD = 3

# The start of a word needs this many letters to stand for the whole word.
_MIN_PREFIX_LENGTH = 3


class Ranking(Candidates):
    """Fill it with `search` or `complete`, and then read `best`."""

    def search(self, text: str) -> None:
        """Add the records that the text may mean, taking it as a finished name if possible."""
        variants = [variant for variant in variants_of(text, titles=self._titles) if variant.words]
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
        if len(typed.words) == 1:
            self._match_misspelled_word(typed)
        elif not (self._titles or self._found):
            # "di caprio" may be one word of a name.
            self._match_words(typed.reworded([typed.key], costs.VARIANT_FORM))
        may_be_prefix = len(typed.words[-1]) >= _MIN_PREFIX_LENGTH or not is_alphabetic(typed.key)
        if may_be_prefix and (self._titles or not self._has_credible_match()):
            self.complete(text, _MAX_WORD_CANDIDATES)
        if self._titles and self._among is None:
            for variant in variants:
                self._prefer_first_of_series(variant.words)

    def spelled_in_full(self, text: str) -> list[Candidate]:
        """Return the records that the text spells right, but for case, an article or the like."""
        self._typed_text = text
        for variant in variants_of(text, titles=self._titles):
            if variant.words:
                self._match_spelling(variant, 0)
        return [each for each in self.best() if each.spelled_right and not each.ruled_out]

    def complete(self, text: str, limit: int) -> None:
        """Add the records that start with the text, or have later words that start with it."""
        name, numeral = split_numeral(text)
        words = folded_words(name.replace(",", " ").partition("(")[0], titles=self._titles)
        if not words:
            return
        year = split_typed_year(text)[1] if self._titles else 0
        typed = Variant(words, numeral, year, costs.PREFIX)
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
                self._add_candidate(stored, typed, cost, inf)

    def sharing_a_rare_word(self, text: str) -> Iterator[Candidate]:
        """Yield the best few records with each rare word of the text, its last word first.

        A title that ends in a number is first tried without it.
        """
        words = folded_words(text, titles=self._titles)
        limit = max(self._index.records // _RECORDS_PER_RARE_WORD, _MIN_RARE_WORD_LIMIT)
        limit = _MAX_TITLES_PER_RARE_WORD if self._titles else limit
        searches = [words[:-1]] if self._titles and len(words) > 1 and words[-1].isdecimal() else []
        searches += [
            [word]
            for word in words[::-1][:_MAX_WORDS_TO_SUGGEST_BY]
            if len(word) >= _MIN_PREFIX_LENGTH and self._index.word_frequency(word) <= limit
        ]
        for each in searches:
            self._found = {}
            self._match_words(Variant(each))
            yield from self.best()[:_SUGGESTIONS_PER_WORD]

    def _forms(self, stored: IndexedRecord) -> Iterator[tuple[list[str], float]]:
        """Yield each list of words that a record goes by, with the penalty for using that form."""
        yield stored.folded.split(), 0
        if self._titles and (digits := with_digits(stored.folded)) != stored.folded:
            yield digits.split(), costs.VARIANT_FORM
        if self._titles and self._among is not None:
            # Among a few films, a main title or a subtitle is nearly as good as the whole.
            yield from ((part.split(), costs.PART_AS_WHOLE) for part in title_parts(stored.text))

    def _match_spelling(self, variant: Variant, typos: int) -> None:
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
            elif spells_out_digit(variant.words, words):
                self._add_candidate(stored, variant, cost)
                continue
            cost += costs.typo_cost(variant.words, words)
            self._add_candidate(stored, variant, cost, has_typo=distance > 0)

    def _same_letters_cost(
        self, stored: IndexedRecord, words: list[str], variant: Variant
    ) -> float:
        """Return the cost, mostly a bonus, for a record whose words have the variant's letters."""
        bonus = costs.SPELLED_RIGHT if variant.cost <= costs.VARIANT_FORM else 0
        if not self._titles or has_article(stored.text) == has_article(self._typed_text):
            return bonus
        # With other spacing as well it is another title, as Kingsman is beside The King's Man.
        return costs.ARTICLE_MISMATCH + (bonus if words == variant.words else 0)

    def _match_words(self, variant: Variant, *, has_typo: bool = False) -> None:
        """Add the records that have all of the variant's words, and perhaps others."""
        most = _MAX_TYPO_WORD_CANDIDATES if has_typo else _MAX_WORD_CANDIDATES
        for stored in self._read_records(self._index.with_words(variant.words, most)):
            for words, cost in self._forms(stored):
                title = stored.text if self._titles else None
                penalty = costs.omission_cost(variant.words, words, title)
                if penalty is not None:
                    is_part = penalty == costs.TITLE_PART
                    limit = costs.MAX_OBSCURITY_FOR_PART if is_part else inf
                    self._add_candidate(stored, variant, cost + penalty, limit, has_typo=has_typo)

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

    def _match_nicknames_and_reorderings(self, typed: Variant) -> None:
        """Add the names that match with another form of the first name, or in another order."""
        first, *rest = typed.words
        if not rest and self._among is None:
            return
        names = costs.given_name_variants(first, self._index)
        nicknames = [typed.reworded([name, *rest], cost) for name, cost in names.items()]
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
                    self._add_candidate(stored, typed, costs.NICKNAME + costs.LOOSE_NICKNAME)
        if not self._has_credible_match():
            for variant in nicknames:
                self._match_words(variant.reworded(variant.words, costs.LOOSE_NICKNAME))
        if rest and not self._has_credible_match():
            cost = costs.reordering_cost(typed.words)
            for words in dict.fromkeys([(*rest, first), (rest[-1], first, *rest[:-1])]):
                self._match_spelling(typed.reworded(list(words), cost), typed.max_typos)

    def _match_misspelled_article(self, typed: Variant) -> None:
        """Try the title without "teh", or a "the" with no space after it, which folding keeps."""
        for cut in (2, 3, 4):
            start, rest = typed.key[:cut], typed.key[cut:]
            if len(rest) >= _MIN_PREFIX_LENGTH and OSA.distance(start, "the") <= 1:
                self._match_spelling(typed.reworded([rest], costs.MISSPELLED_ARTICLE), 0)

    def _match_father_of_junior(self, typed: Variant) -> None:
        """Match "X Sr." to a plain X if there is an X Jr., as few fathers are credited as Sr."""
        *name, last = typed.words
        if name and last == "sr" and self._index.with_words([*name, "jr"], 1):
            self._match_spelling(Variant(name, typed.numeral, cost=costs.VARIANT_FORM), 0)

    def _match_misspelled_word(self, typed: Variant) -> None:
        """Take the text as one word with typos, and add the records that have the right word."""
        words = self._index.similar_words(typed.key, typed.max_typos)
        for distance, index in _close_keys(typed.key, words, typed.max_typos)[:_MAX_SIMILAR_WORDS]:
            cost = costs.typo_cost([typed.key], [words[index]])
            if distance:
                cost += costs.TYPO_IN_SINGLE_WORD
            variant = typed.reworded([words[index]], cost)
            self._match_words(variant, has_typo=distance > 0)


def _close_keys(key: str, keys: list[str], typos: int) -> list[tuple[int, int]]:
    """Return the distance and index of each of `keys` within `typos` edits, the closest first."""
    close = process.extract(key, keys, scorer=OSA.distance, score_cutoff=typos, limit=None)
    return [(int(distance), index) for _, distance, index in close]
