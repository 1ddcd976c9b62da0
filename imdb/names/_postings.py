"""Two inverted indexes in flat arrays. One finds texts by their words, and one by their spelling.

Each text is known by the number that it was given when the index was made, and each posting list
holds those numbers in ascending order.
"""

from bisect import bisect_left

# Asking for this codec by name would import it on first use, which is unsafe during a fork.
from codecs import utf_32_le_encode
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from .._arrays import Array, distinct

# A batch is small enough for its words to stay in the processor's cache.
_TEXTS_PER_BATCH = 4096
_PIECES = 4
# Only the first letters of a piece are hashed, since the rest would seldom tell two pieces apart.
_MAX_HASHED_LETTERS = 6
_HASH_MULTIPLIER = np.uint32(0x9E3779B1)
_MAX_CHARACTER = "\U0010ffff"


def _posting_lists(keys: Array, numbers: Array, key_count: int) -> tuple[Array, Array]:
    """Group the numbers by key. Return where each key's list starts, and all the sorted lists."""
    pairs = keys.astype(np.uint64) << np.uint64(32) | numbers.astype(np.uint64)
    pairs.sort()
    starts = np.concatenate(([0], np.cumsum(np.bincount(keys, minlength=key_count))))
    return starts.astype(np.uint32), pairs.astype(np.uint32)


class WordIndex(NamedTuple):
    """For each word, the texts that have it.

    Attributes:
        vocabulary: The distinct words in sorted order, as UTF-8 with a NUL after each.
        word_starts: Where each word starts in `vocabulary`.
        list_starts: Where each word's posting list starts in `numbers`.
        numbers: All the posting lists, one after another.
    """

    vocabulary: Array
    word_starts: Array
    list_starts: Array
    numbers: Array

    @staticmethod
    def make(texts: list[str], numbers: Array) -> tuple["WordIndex", list[str]]:
        """Return the index of these texts, and its vocabulary as a list."""
        # Each new word gets the next id. A NUL marks the end of a text, and has the id 0.
        seen: dict[str, int] = defaultdict(count(1).__next__, {"\0": 0})
        batches = (
            " \0 ".join([*texts[at : at + _TEXTS_PER_BATCH], ""]).split()
            for at in range(0, len(texts), _TEXTS_PER_BATCH)
        )
        occurrences = np.fromiter(map(seen.__getitem__, chain.from_iterable(batches)), np.int32)
        vocabulary = sorted(seen)[1:]
        key_of = np.full(len(seen), -1, np.int32)
        key_of[list(map(seen.__getitem__, vocabulary))] = np.arange(len(vocabulary))
        keys = key_of[occurrences]
        is_word = keys >= 0
        # The count of NULs before a word is the position of its text.
        text_positions = np.cumsum(~is_word)[is_word]
        lists = _posting_lists(keys[is_word], numbers[text_positions], len(vocabulary))
        joined = np.frombuffer("\0".join([*vocabulary, ""]).encode(), np.uint8)
        word_starts = np.concatenate(([0], np.flatnonzero(joined == 0) + 1)).astype(np.uint32)
        return WordIndex(joined, word_starts, *lists), vocabulary

    def word(self, key: int) -> str:
        starts = self.word_starts.data
        return str(self.vocabulary.data[starts[key] : starts[key + 1] - 1], "utf-8")

    def texts_with(self, word: str, *, as_prefix: bool = False) -> Array:
        """Return the numbers of the texts that have this word, in ascending order.

        With `as_prefix`, any word that starts with it counts. The result is then not sorted, and
        may repeat a text.
        """
        keys = range(len(self.word_starts) - 1)
        first = end = bisect_left(keys, word, key=self.word)
        if as_prefix:
            end = bisect_left(keys, word + _MAX_CHARACTER, first, key=self.word)
        elif first in keys and self.word(first) == word:
            end += 1
        return self.numbers[self.list_starts[first] : self.list_starts[end]]


class SpellingIndex(NamedTuple):
    """An index that finds the texts within two typos of a key.

    Each text's letters are cut into four pieces, of which two typos can change only two. A piece
    is filed under a hash of its letters, its position and the text's length. That is the
    partition method of Guoliang Li, Dong Deng, Jiannan Wang and Jianhua Feng, "Pass-Join: A
    Partition-based Method for Similarity Joins", Proceedings of the VLDB Endowment 5(3), 2011.
    """

    list_starts: Array
    numbers: Array

    @staticmethod
    def make(texts: list[str], numbers: Array) -> "SpellingIndex":
        codes, starts, lengths = _code_points("\0".join([*texts, ""]).replace(" ", ""))
        buckets = max(len(texts) // 2, 1024)
        keys = []
        for piece in range(_PIECES):
            first, end = (lengths * cut // _PIECES for cut in (piece, piece + 1))
            tags = _PIECES * lengths + piece
            keys.append(_hashes(codes, starts + first, end - first, tags) % buckets)
        return SpellingIndex(
            *_posting_lists(np.concatenate(keys), np.tile(numbers, _PIECES), buckets)
        )

    def near(self, key: str, typos: int) -> Array:
        """Return every text within `typos` edits of the key, and some that are merely similar."""
        tags, pieces = zip(*_pieces_near(key, typos), strict=True)
        hashes = _hashes(*_code_points("\0".join([*pieces, ""])), np.array(tags))
        starts = self.list_starts.data
        buckets = set((hashes % (len(starts) - 1)).tolist())
        found = np.concatenate([self.numbers[starts[at] : starts[at + 1]] for at in buckets])
        found.sort()
        # A close text matches in at least `_PIECES - typos` pieces, so it occurs that many times.
        # In a sorted array, such a number equals the one that is `gap` places before it.
        gap = _PIECES - typos - 1
        later, earlier = found[gap:], found[: max(len(found) - gap, 0)]
        return distinct(later[later == earlier])


def _code_points(ended_by_nuls: str) -> tuple[Array, Array, Array]:
    """Return the texts' code points, where each text starts among them, and each text's length."""
    codes = np.frombuffer(utf_32_le_encode(ended_by_nuls)[0], "<u4")
    ends = np.flatnonzero(codes == 0)
    lengths = np.diff(ends, prepend=-1) - 1
    return codes, ends - lengths, lengths


def _hashes(codes: Array, starts: Array, lengths: Array, tags: Array) -> Array:
    hashes: Array = tags.astype(np.uint32) * _HASH_MULTIPLIER
    for at in range(_MAX_HASHED_LETTERS):
        hashes += np.where(at < lengths, codes.take(starts + at, mode="clip"), 0)
        hashes *= _HASH_MULTIPLIER
    return hashes >> 8


def _pieces_near(key: str, typos: int) -> Sequence[tuple[int, str]]:
    """Return the pieces that a text within `typos` edits of the key could share with it.

    Each comes with its tag, which combines the piece's position with that text's length.
    """
    pieces = []
    for length in range(max(len(key) - typos, 1), len(key) + typos + 1):
        # Typos before a piece shift it, and the typos after must make up the rest of the length.
        extra = len(key) - length
        inner = [s for s in range(-typos, typos + 1) if abs(s) + abs(extra - s) <= typos]
        for piece, shifts in enumerate([[0], inner, inner, [extra]]):
            tag = _PIECES * length + piece
            for shift in shifts:
                first, end = (max(length * cut // _PIECES + shift, 0) for cut in (piece, piece + 1))
                pieces.append((tag, key[first:end]))
                if typos and end > first:
                    # A swap across the cut is undone here, so that it spoils only the next piece.
                    pieces.append((tag, key[first : end - 1] + key[end : end + 1]))
    return pieces
