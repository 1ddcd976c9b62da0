"""The index that narrows a million names to a few hundred candidates.

Its *entries* are the records' folded texts and their variant forms, numbered with the best known
first. It keeps only each entry's rank in the database's table, since the database has the text.
It is a sequence of arrays that are read in place and never changed, so threads and forked children
share it without a lock.
"""

import io
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from .._arrays import Array, distinct
from .._derived.cache import CachedFile
from .._derived.popularity import POPULARITY
from .._store.records import ACTORS, FILMS, Records
from .._system.mapped import Buffer
from .._terminal.progress import stage
from ._fold import fold
from ._name_parts import FIRST_EAST_ASIAN, surnames_in
from ._postings import SpellingIndex, WordIndex
from ._title_parts import with_digits
from ._trigrams import TrigramModel

_ARRAY_COUNT = 11
_DTYPE_BY_ITEM_SIZE = {1: np.uint8, 4: np.uint32, 8: np.uint64}


class NameIndex:
    """The index of names, or of titles. A search returns records' ranks, the best known first."""

    def __init__(self, data: Buffer) -> None:
        extents = np.frombuffer(data, np.uint64, 3 * _ARRAY_COUNT).reshape(-1, 3).tolist()
        arrays = [
            np.frombuffer(data, _DTYPE_BY_ITEM_SIZE[size], count, at) for size, count, at in extents
        ]
        self.records: int
        self.credits: int
        self.records, self.credits = arrays[0].tolist()
        self._ranks, self._words = arrays[1], WordIndex(*arrays[2:6])
        self._spellings, self._word_spellings = (
            SpellingIndex(*arrays[6:8]),
            SpellingIndex(*arrays[8:10]),
        )
        self.trigrams = TrigramModel(arrays[10])

    def word_frequency(self, word: str) -> int:
        """Return how many entries have this word."""
        return len(self._words.texts_with(word))

    def with_words(self, words: Iterable[str], limit: int, prefix: str = "") -> list[int]:
        """Find the records that have all these words, and also a word that starts with `prefix`."""
        lists = sorted(map(self._words.texts_with, words), key=len)
        found = self._words.texts_with(prefix, as_prefix=True) if prefix else lists.pop(0)
        for postings in lists:
            if not len(postings):
                return []
            nearest = postings.take(postings.searchsorted(found), mode="clip")
            found = found[nearest == found]
        # An entry is listed once for each of its words with the prefix, so keep some to spare.
        if len(found) > 4 * limit:
            found = np.partition(found, 4 * limit)[: 4 * limit]
        return self._first_ranks(distinct(found.copy()), limit)

    def with_similar_spelling(self, key: str, typos: int, limit: int) -> list[int]:
        """Find every record within `typos` edits of the key, and some that are merely similar."""
        return self._first_ranks(self._spellings.near(key, typos), limit)

    def similar_words(self, word: str, typos: int) -> list[str]:
        """Find every stored word within `typos` edits of this one, and some that are not."""
        return list(map(self._words.word, self._word_spellings.near(word, typos).tolist()))

    def _first_ranks(self, entries: Array, limit: int) -> list[int]:
        ranks: list[int] = self._ranks[entries[:limit]].tolist()
        return ranks


def _variant_forms(kind: int, texts: list[str]) -> list[tuple[int, str]]:
    """Return the extra entries, each with the rank of its record.

    They are titles with their numbers in digits, and surnames that are not a word of the name,
    such as "deniro".
    """
    if kind == FILMS:
        return [(i, form) for i, text in enumerate(texts) if (form := with_digits(text)) != text]
    unusual = (
        (i, text.split())
        for i, text in enumerate(texts)
        if text >= FIRST_EAST_ASIAN or text.count(" ") > 1
    )
    return [(i, name) for i, words in unusual for name in surnames_in(words) if name not in words]


def _build_index(records: Records, progress: bool, kind: int) -> bytes:
    what = f"Indexing {'names' if kind == ACTORS else 'titles'} (first use only)"
    texts: list[str] = []
    counts: list[int] = []
    # An actor's fame is taken to be the number of credits, but a large cast is no sign of fame.
    popularity = POPULARITY.get(records, progress) if kind == FILMS else None
    fame: list[int] = []
    with stage(what, None, show=progress):
        for offsets in records.pages(kind):
            labels = records.labels(kind, offsets)
            texts += fold(records.texts(labels), titles=kind == FILMS)
            counts += labels.counts
            fame += popularity.points(kind, offsets) if popularity else labels.counts
        others = _variant_forms(kind, texts)
        ranks = np.concatenate((np.arange(len(texts)), [rank for rank, _ in others]))
        ranks = ranks.astype(np.uint32)
        texts += (form for _, form in others)
        order = np.argsort(-np.array(fame, np.int64)[ranks], kind="stable")
        numbers = np.empty(len(order), np.uint32)
        numbers[order] = np.arange(len(order))
        # The spelling index is mostly NumPy's work, so it can run while Python indexes the words.
        with ThreadPoolExecutor(1) as pool:
            by_spelling = pool.submit(SpellingIndex.make, texts, numbers)
            words, vocabulary = WordIndex.make(texts, numbers)
        totals = np.array([len(counts), sum(counts)], np.uint64)
        spellings = (
            *by_spelling.result(),
            *SpellingIndex.make(vocabulary, np.arange(len(vocabulary))),
        )
        return _serialize(
            [totals, ranks[order], *words, *spellings, *TrigramModel.make(words.vocabulary)]
        )


def _serialize(arrays: list[Array]) -> bytes:
    """Write a header with each array's item size, count and offset, and then the arrays."""
    file, extents = io.BytesIO(), []
    file.seek(24 * len(arrays))
    for array in arrays:
        extents.append((array.itemsize, len(array), file.tell()))
        file.writelines([array.data, bytes(-array.nbytes % 8)])
    file.seek(0)
    file.write(np.array(extents, np.uint64).data)
    return file.getvalue()


INDEXES = {
    ACTORS: CachedFile("names-3", partial(_build_index, kind=ACTORS), NameIndex),
    FILMS: CachedFile("titles-4", partial(_build_index, kind=FILMS), NameIndex),
}
