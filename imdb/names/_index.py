"""The index that narrows a million names to a few hundred candidates.

Its *entries* are the records' folded texts, and the other forms that they go by, with the best
known first. It keeps only their ranks, since the database has their text. It is a row of arrays
that are used where they lie, so threads and forked children share it with no lock.
"""

import io
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from .._arrays import Array, distinct
from .._io.mapped import MappedFile
from .._io.progress import stage
from .._store.cache import Derived
from .._store.records import ACTORS, FILMS, Records
from ._fold import fold
from ._letters import Letters
from ._parts import FIRST_EAST_ASIAN, in_figures, surnames_in
from ._postings import Spellings, Words

_ARRAYS = 11
_TYPES = {1: np.uint8, 4: np.uint32, 8: np.uint64}


class Index:
    """Each search returns ranks in the database's table, the best known first."""

    def __init__(self, stored: MappedFile | bytes) -> None:
        data = stored if isinstance(stored, bytes) else stored.data
        extents = np.frombuffer(data, np.uint64, 3 * _ARRAYS).reshape(-1, 3).tolist()
        arrays = [np.frombuffer(data, _TYPES[size], count, at) for size, count, at in extents]
        self.records: int
        self.credits: int
        self.records, self.credits = arrays[0].tolist()
        self._ranks, self._words = arrays[1], Words(*arrays[2:6])
        self._spellings, self._word_spellings = Spellings(*arrays[6:8]), Spellings(*arrays[8:10])
        self.letters = Letters(arrays[10])

    def bearers(self, word: str) -> int:
        """How many entries have this word."""
        return len(self._words.holding(word))

    def with_words(self, words: Iterable[str], limit: int, last_start: str = "") -> list[int]:
        """Those that have all these words, and one that starts with `last_start`."""
        lists = sorted(map(self._words.holding, words), key=len)
        found = self._words.holding(last_start, as_start=True) if last_start else lists.pop(0)
        for holders in lists:
            if not len(holders):
                return []
            found = found[holders.take(holders.searchsorted(found), mode="clip") == found]
        if len(found) > 4 * limit:  # a text can be there once for each of its words
            found = np.partition(found, 4 * limit)[: 4 * limit]
        return self._first(distinct(found.copy()), limit)

    def spelt_like(self, key: str, slips: int, limit: int) -> list[int]:
        """Every one within `slips` of the key, among others that are merely similar."""
        return self._first(self._spellings.near(key, slips), limit)

    def words_like(self, word: str, slips: int) -> list[str]:
        """Likewise for the words that entries have."""
        return [*map(self._words.word, self._word_spellings.near(word, slips).tolist())]

    def _first(self, entries: Array, limit: int) -> list[int]:
        ranks: list[int] = self._ranks[entries[:limit]].tolist()
        return ranks


def _other_forms(kind: int, texts: list[str]) -> list[tuple[int, str]]:
    """Titles with their numbers in figures, and surnames that are not a word of the name."""
    if kind == FILMS:
        return [(i, form) for i, text in enumerate(texts) if (form := in_figures(text)) != text]
    unusual = (
        (i, t.split()) for i, t in enumerate(texts) if t >= FIRST_EAST_ASIAN or t.count(" ") > 1
    )
    return [(i, name) for i, words in unusual for name in surnames_in(words) if name not in words]


def _make(records: Records, progress: bool, kind: int) -> bytes:
    what = f"Indexing {'names' if kind == ACTORS else 'titles'} (first use only)"
    texts: list[str] = []
    counts: list[int] = []
    with stage(what, None, show=progress):
        for offsets in records.pages(kind):
            labels = records.labels(kind, offsets)
            texts += fold(records.texts(labels), titles=kind == FILMS)
            counts += labels.counts
        others = _other_forms(kind, texts)
        ranks = np.concatenate((np.arange(len(texts)), [rank for rank, _ in others])).astype(
            np.uint32
        )
        texts += (form for _, form in others)
        order = np.argsort(~np.array(counts, np.uint16)[ranks], kind="stable")
        numbers = np.empty(len(order), np.uint32)
        numbers[order] = np.arange(len(order))
        with ThreadPoolExecutor(1) as pool:  # NumPy works on this one while Python does the other
            by_spelling = pool.submit(Spellings.make, texts, numbers)
            words, vocabulary = Words.make(texts, numbers)
        totals = np.array([len(counts), sum(counts)], np.uint64)
        spellings = *by_spelling.result(), *Spellings.make(vocabulary, np.arange(len(vocabulary)))
        return _joined([totals, ranks[order], *words, *spellings, *Letters.make(words.vocabulary)])


def _joined(arrays: list[Array]) -> bytes:
    """Each array's item size, count and offset; and then the arrays."""
    file, extents = io.BytesIO(), []
    file.seek(24 * len(arrays))
    for array in arrays:
        extents.append((array.itemsize, len(array), file.tell()))
        file.writelines([array.data, bytes(-array.nbytes % 8)])
    file.seek(0)
    file.write(np.array(extents, np.uint64).data)
    return file.getvalue()


INDEXES = {
    ACTORS: Derived("names-2", partial(_make, kind=ACTORS), Index),
    FILMS: Derived("titles-2", partial(_make, kind=FILMS), Index),
}
