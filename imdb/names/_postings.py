"""Two inverted indexes in flat arrays: texts by their words, and texts by their spelling.

Texts go by the numbers that an index was given for them, and come back in that order.
"""

from bisect import bisect_left
from codecs import utf_32_le_encode  # by name it would be imported late, where a fork may strike
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from .._arrays import Array, distinct

_PAGE = 4096  # texts, whose words then stay in the processor's cache
_PIECES = 4
_HASHED = 6  # letters of a piece; the rest would seldom tell two apart
_MIXER = np.uint32(0x9E3779B1)
_LAST_LETTER = "\U0010ffff"


def _lists(keys: Array, numbers: Array, key_count: int) -> tuple[Array, Array]:
    """Where each key's list starts, and all the lists of numbers, each of them sorted."""
    pairs = keys.astype(np.uint64) << np.uint64(32) | numbers.astype(np.uint64)
    pairs.sort()
    starts = np.concatenate(([0], np.cumsum(np.bincount(keys, minlength=key_count))))
    return starts.astype(np.uint32), pairs.astype(np.uint32)


class Words(NamedTuple):
    vocabulary: Array  # the distinct words in order, as UTF-8 with a NUL after each
    word_starts: Array
    list_starts: Array
    numbers: Array

    @staticmethod
    def make(texts: list[str], numbers: Array) -> tuple["Words", list[str]]:
        """The index, and its vocabulary."""
        seen: dict[str, int] = defaultdict(count(1).__next__, {"\0": 0})
        pages = (
            " \0 ".join([*texts[at : at + _PAGE], ""]).split() for at in range(0, len(texts), _PAGE)
        )
        sightings = np.fromiter(map(seen.__getitem__, chain.from_iterable(pages)), np.int32)
        vocabulary = sorted(seen)[1:]
        key_of = np.full(len(seen), -1, np.int32)
        key_of[[*map(seen.__getitem__, vocabulary)]] = np.arange(len(vocabulary))
        keys = key_of[sightings]
        lists = _lists(keys[keys >= 0], numbers[np.cumsum(keys < 0)[keys >= 0]], len(vocabulary))
        joined = np.frombuffer("\0".join([*vocabulary, ""]).encode(), np.uint8)
        word_starts = np.concatenate(([0], np.flatnonzero(joined == 0) + 1)).astype(np.uint32)
        return Words(joined, word_starts, *lists), vocabulary

    def word(self, key: int) -> str:
        starts = self.word_starts.data
        return str(self.vocabulary.data[starts[key] : starts[key + 1] - 1], "utf-8")

    def holding(self, word: str, *, as_start: bool = False) -> Array:
        """The texts that have this word, in order; or those with a word that it starts, in none."""
        keys = range(len(self.word_starts) - 1)
        first = end = bisect_left(keys, word, key=self.word)
        if as_start:
            end = bisect_left(keys, word + _LAST_LETTER, first, key=self.word)
        elif first in keys and self.word(first) == word:
            end += 1
        return self.numbers[self.list_starts[first] : self.list_starts[end]]


class Spellings(NamedTuple):
    """Each text's letters are cut into four pieces, of which two slips can spoil only two.

    A piece is filed under a hash of its letters, its number and the text's length. That is the
    partition method of Guoliang Li, Dong Deng, Jiannan Wang and Jianhua Feng, "Pass-Join: A
    Partition-based Method for Similarity Joins", Proceedings of the VLDB Endowment 5(3), 2011.
    """

    list_starts: Array
    numbers: Array

    @staticmethod
    def make(texts: list[str], numbers: Array) -> "Spellings":
        codes, starts, lengths = _codes("\0".join([*texts, ""]).replace(" ", ""))
        buckets = max(len(texts) // 2, 1024)
        keys = []
        for piece in range(_PIECES):
            first, end = (lengths * cut // _PIECES for cut in (piece, piece + 1))
            tags = _PIECES * lengths + piece
            keys.append(_hashes(codes, starts + first, end - first, tags) % buckets)
        return Spellings(*_lists(np.concatenate(keys), np.tile(numbers, _PIECES), buckets))

    def near(self, key: str, slips: int) -> Array:
        """Every text within `slips` of the key, among others that are merely similar."""
        tags, pieces = zip(*_pieces_near(key, slips), strict=True)
        hashes = _hashes(*_codes("\0".join([*pieces, ""])), np.array(tags))
        starts = self.list_starts.data
        buckets = {*(hashes % (len(starts) - 1)).tolist()}
        found = np.concatenate([self.numbers[starts[at] : starts[at + 1]] for at in buckets])
        found.sort()
        others = _PIECES - slips - 1  # that must match, besides one piece
        return distinct(found[others:][found[others:] == found[: max(len(found) - others, 0)]])


def _codes(ended_by_nuls: str) -> tuple[Array, Array, Array]:
    """The texts' code points, and where each text starts among them, and its length."""
    codes = np.frombuffer(utf_32_le_encode(ended_by_nuls)[0], "<u4")
    ends = np.flatnonzero(codes == 0)
    lengths = np.diff(ends, prepend=-1) - 1
    return codes, ends - lengths, lengths


def _hashes(codes: Array, starts: Array, lengths: Array, tags: Array) -> Array:
    hashes: Array = tags.astype(np.uint32) * _MIXER
    for at in range(_HASHED):
        hashes += np.where(at < lengths, codes.take(starts + at, mode="clip"), 0)
        hashes *= _MIXER
    return hashes >> 8


def _pieces_near(key: str, slips: int) -> Sequence[tuple[int, str]]:
    """The pieces that a text within `slips` of the key could have in common with it, tagged."""
    pieces = []
    for length in range(max(len(key) - slips, 1), len(key) + slips + 1):
        # Slips before a piece shift it, and the slips after must make up the rest of the length.
        extra = len(key) - length
        inner = [s for s in range(-slips, slips + 1) if abs(s) + abs(extra - s) <= slips]
        for piece, shifts in enumerate([[0], inner, inner, [extra]]):
            tag = _PIECES * length + piece
            for shift in shifts:
                first, end = (max(length * cut // _PIECES + shift, 0) for cut in (piece, piece + 1))
                pieces.append((tag, key[first:end]))
                if (
                    slips and end > first
                ):  # a swap across the cut counts against the next piece only
                    pieces.append((tag, key[first : end - 1] + key[end : end + 1]))
    return pieces
