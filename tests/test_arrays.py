"""The array operations that several parts of the package share."""

import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from imdb._arrays import distinct


@given(st.lists(st.integers(0, 9)), st.sampled_from([np.uint32, np.int64]))
@example([], np.uint32)
def test_distinct_gives_each_value_once_and_sorts_its_argument(values, dtype):
    array = np.array(values, dtype)
    result = distinct(array)
    assert (result.tolist(), result.dtype) == (sorted(set(values)), dtype)
    assert array.tolist() == sorted(values)
