"""The temporary files and the DuckDB that one reading uses, and that end with it."""

import os
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from .sql import connect

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_SETTINGS = {
    "memory_limit": "900MB",  # With its overheads and the writer, a build stays under 2 GB.
    "scheduler_process_partial": True,  # Or else Ctrl-C waits for a whole scan.
    # Left to itself, DuckDB keeps much of the memory that it has freed.
    "allocator_flush_threshold": "16MB",
    "allocator_bulk_deallocation_flush_threshold": "16MB",
}
_MAX_THREADS = 4  # Each needs buffers of its own, so many would not fit under the memory limit.


class Workspace(ExitStack):
    """Files go in `folder`, or else in the system's temporary one. Nothing is made until needed."""

    def __init__(self, folder: Path | None = None) -> None:
        super().__init__()
        self._chosen_folder = folder
        self._numbers = count()

    @cached_property
    def sql(self) -> "DuckDBPyConnection":
        spill = str(self._folder / "spill")
        sql = self.enter_context(connect(**_SETTINGS, temp_directory=spill))
        sql.execute(f"SET threads = least(current_setting('threads'), {_MAX_THREADS})")
        return sql

    def new_file(self, blocks: Iterable[bytes] = ()) -> str:
        path = self._folder / f"file-{next(self._numbers)}"
        with path.open("wb") as file:
            file.writelines(blocks)
        return str(path)

    def plain_path(self, path: str | Path) -> str:
        """Return another way to a file, since DuckDB reads a path as a pattern, and as UTF-8."""
        link = self._links / f"link-{next(self._numbers)}"
        link.symlink_to(os.path.abspath(path))
        return str(link)

    @cached_property
    def _links(self) -> Path:
        return Path(self.enter_context(tempfile.TemporaryDirectory(prefix="six-degrees-")))

    @cached_property
    def _folder(self) -> Path:
        return Path(self.plain_path(self._chosen_folder)) if self._chosen_folder else self._links
