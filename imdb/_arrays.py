"""Operations on NumPy arrays that several parts of the package need."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def distinct(values: Array) -> Array:
    """Return the distinct values of a one-dimensional array, in ascending order.

    This is like `np.unique`, but it sorts its argument in place, and so needs no copy of it.
    """
    values.sort()
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    kept: Array = values[is_first]
    return kept
