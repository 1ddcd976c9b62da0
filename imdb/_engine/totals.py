"""What a multi-source search finds: as C writes it, and as callers get it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._native import lib

# These are the layouts of sd_totals, sd_reach and sd_target.
TOTALS = np.dtype(
    [
        ("sum", np.int64),
        ("harmonic", np.float64, lib.SD_DEPTHS),
        ("weight", np.int32),
        ("eccentricity", np.int32),
        ("near", np.int32, 2),
    ]
)
REACH = np.dtype(
    [
        ("sum", np.int64),
        ("harmonic", np.float64),
        ("weight", np.int32),
        ("eccentricity", np.int32),
        ("two_away", np.int32),
    ],
    align=True,
)
TARGET = np.dtype([("node", np.uint32), ("lane", np.uint32), ("distance", np.int32)])


class Batch(NamedTuple):
    """What a search from some sources found outside each source's own tree.

    Attributes:
        totals: An sd_totals for each source.
        pairs: The number of ordered pairs at each distance.
        work: How much work it took.
    """

    totals: Array
    pairs: NDArray[np.int64]
    work: int


class Totals(NamedTuple):
    """Arrays with an entry for each member that was asked about, or 0 if it was not searched from.

    Attributes:
        reached: How many members it reaches, itself included.
        sums: The sum of their distances.
        harmonic: The sum of one over each distance but its own.
        eccentricities: The greatest distance.
        two_away: How many members are two edges from it.
        work: How much work they took together.
    """

    reached: NDArray[np.int32]
    sums: NDArray[np.int64]
    harmonic: NDArray[np.float64]
    eccentricities: NDArray[np.int32]
    two_away: NDArray[np.int32]
    work: int
