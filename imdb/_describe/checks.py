"""Checks a whole database against every rule of the format."""

from typing import NamedTuple

from .._arguments import PathLike, as_integer
from .._store.core import ffi, lib
from .._store.database import open_with, records_of

_MAX_FAULTS_LISTED = 1 << 20


class Verdict(NamedTuple):
    """What `check` finds.

    Attributes:
        total: How many faults there are.
        faults: The first few, each as "file, byte N: cause".
    """

    total: int
    faults: list[str]


def check(directory: PathLike | None = None, *, limit: int = 20) -> Verdict:
    """Test every rule of the format. Raises DatabaseError if the files cannot even be opened.

    Args:
        directory: The database's folder; by default, the one that `imdb()` opens.
        limit: The most faults to describe. All of them are counted.
    """
    capacity = min(as_integer(limit, "limit", 0), _MAX_FAULTS_LISTED)
    records = records_of(open_with(directory, probe=False))
    fault = ffi.new("sd_fault *")
    if lib.sd_probe(records.db, fault) == lib.SD_SWAPPED:
        return Verdict(1, [records.describe(fault)])
    faults, total = ffi.new("sd_fault[]", capacity), ffi.new("size_t *")
    records.check(lib.sd_check(records.db, faults, capacity, total), fault)
    listed = min(capacity, total[0])
    return Verdict(total[0], [records.describe(faults[i]) for i in range(listed)])
