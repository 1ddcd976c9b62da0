"""How much a word looks like the stored ones, by the runs of three letters in it."""

from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from .._arrays import Array

_SYMBOLS = 32  # the low bits of a byte of UTF-8: 0 ends a word, and a to z are 1 to 26
_SMOOTHING = 8  # so many sightings of a context outweigh what a shorter one says


class Letters(NamedTuple):
    runs: Array  # how often each run of three symbols occurs

    @staticmethod
    def make(vocabulary: Array) -> "Letters":
        """From the bytes of the distinct words, each ended by a NUL."""
        symbols = np.concatenate(([0, 0], vocabulary % _SYMBOLS)).astype(np.uint16)
        first, second, third = symbols[:-2], symbols[1:-1], symbols[2:]
        runs = (np.where(second, first, 0) * _SYMBOLS + second) * _SYMBOLS + third
        return Letters(np.bincount(runs, minlength=_SYMBOLS**3).astype(np.uint32))

    def cost(self, word: str) -> float:
        """-ln of the chance that a new word would be this one."""
        runs, cost = self.runs.reshape(_SYMBOLS, _SYMBOLS, _SYMBOLS), 0.0
        symbols = [0, 0, *(byte % _SYMBOLS for byte in word.encode()), 0]
        for (first, second), third in zip(pairwise(symbols), symbols[2:], strict=False):
            chance = 1 / _SYMBOLS
            for seen in (runs[:, second].sum(axis=0).tolist(), runs[first, second].tolist()):
                chance = (seen[third] + _SMOOTHING * chance) / (sum(seen) + _SMOOTHING)
            cost -= log(chance)
        return cost
