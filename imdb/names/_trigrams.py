"""A model of letter trigrams, which says how much a new word looks like the stored words."""

from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from .._arrays import Array

# A symbol is the low five bits of a byte of UTF-8. So 0 ends a word, and a to z are 1 to 26.
_SYMBOLS = 32
# A context must occur this many times before it outweighs the estimate from a shorter context.
_SMOOTHING = 8


class TrigramModel(NamedTuple):
    """`counts` holds how often each sequence of three symbols occurs in the stored words."""

    counts: Array

    @staticmethod
    def make(vocabulary: Array) -> "TrigramModel":
        """Count the trigrams in the bytes of the distinct words, each of which ends in a NUL."""
        symbols = np.concatenate(([0, 0], vocabulary % _SYMBOLS)).astype(np.uint16)
        first, second, third = symbols[:-2], symbols[1:-1], symbols[2:]
        # The context of a word's first letter must not reach back into the word before it.
        first = np.where(second, first, 0)
        trigrams = (first * _SYMBOLS + second) * _SYMBOLS + third
        return TrigramModel(np.bincount(trigrams, minlength=_SYMBOLS**3).astype(np.uint32))

    def cost(self, word: str) -> float:
        """Return -ln of the chance that a new word would be this one."""
        counts, cost = self.counts.reshape(_SYMBOLS, _SYMBOLS, _SYMBOLS), 0.0
        symbols = [0, 0, *(byte % _SYMBOLS for byte in word.encode()), 0]
        for (first, second), third in zip(pairwise(symbols), symbols[2:], strict=False):
            chance = 1 / _SYMBOLS
            for seen in (counts[:, second].sum(axis=0).tolist(), counts[first, second].tolist()):
                chance = (seen[third] + _SMOOTHING * chance) / (sum(seen) + _SMOOTHING)
            cost -= log(chance)
        return cost
