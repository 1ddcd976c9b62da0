"""The bridge to the C core: calling it on a mapped pair of files, and raising what it reports.

A Core is never closed. Its maps go when the last reference to it does, so a query that holds
one is safe from `imdb.close` in another thread, with no lock on the way in or out.
"""

from collections.abc import Callable
from typing import Any, Self, TypeVar

from .._errors import DatabaseError
from .._system.mapped import MappedFile
from .._system.pool import ScratchPool

try:
    from .._native import ffi as ffi
    from .._native import lib as lib
except ModuleNotFoundError as error:
    raise ImportError(
        f"the C core of six-degrees is not built for this Python ({error}). "
        "In a checkout, run `make` and use .venv/bin/python."
    ) from None

T = TypeVar("T")


class NoSuchRecord(LookupError):
    """The C core found no such record. Whoever called it knows the name, and words the error."""


class Core:
    """An open sd_db, and the pool of scratch spaces that all of its queries share.

    With `probe`, a few records are sampled, to catch files that are cut short or do not match.
    """

    def __init__(self, files: tuple[MappedFile, MappedFile], *, probe: bool) -> None:
        self.files = files
        self._views = actors, films = [ffi.from_buffer("uint8_t[]", file.data) for file in files]
        self.pool = ScratchPool(_new_scratch)
        self.db = ffi.new("sd_db *")
        fault = ffi.new("sd_fault *")
        self.check(lib.sd_open(self.db, actors, len(actors), films, len(films), fault), fault)
        if probe:
            self.check(lib.sd_probe(self.db, fault), fault)

    def call(self, function: Any, read: Callable[[Self, Any], T], *arguments: Any) -> T | None:
        """Run `function(db, scratch, *arguments)`, and return `read(self, scratch)`.

        It returns None if a search found no path, and raises NoSuchRecord if a look-up failed.
        cffi releases the GIL while the function runs.
        """
        try:
            scratch = self.pool.idle.pop()  # This spares a look-up one Python call.
        except IndexError:
            scratch = self.pool.take()
        try:
            status = function(self.db, scratch, *arguments)
            if not status:
                return read(self, scratch)
            if status == lib.SD_NOT_FOUND:
                raise NoSuchRecord
            self.check(status, scratch.fault)
            return None
        finally:
            self.pool.give_back(scratch)

    def check(self, status: int, fault: Any) -> None:
        """Raise if the status is a failure, as opposed to an answer of "no"."""
        if status == lib.SD_NO_MEMORY:
            raise MemoryError
        if status > lib.SD_NO_MEMORY:  # The statuses for damage come last in database.h.
            raise DatabaseError(self.describe(fault))

    def describe(self, fault: Any) -> str:
        cause = ffi.string(lib.sd_status_message(fault.status)).decode()
        return f"{self.files[fault.kind].name}, byte {fault.byte}: {cause}"

    def headers_hold(self) -> bool:
        """Do the files still start as they did? Another program may have written over them."""
        try:
            now = Core(self.files, probe=False).db
        except DatabaseError:
            return False
        return bool(ffi.buffer(now) == ffi.buffer(self.db))


def _new_scratch() -> Any:
    scratch = lib.sd_scratch_new()
    if not scratch:
        raise MemoryError
    return ffi.gc(scratch, lib.sd_scratch_free)
