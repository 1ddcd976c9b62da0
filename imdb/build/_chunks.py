"""Handing lines to DuckDB so that it cannot lose one.

Its CSV reader drops or chokes on a long row that straddles two of its buffers. So the lines go in
small files, each of which fits one buffer, and are counted here as they go.
"""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from threading import Event

import numpy as np

_FILE_BYTES = 8 << 20  # A file ends with the block that passes this size.
_FILES_PER_CHUNK = 8
_LONG_BLOCK = 1 << 12  # From this many bytes, NumPy counts faster than bytes.count.
_HEADER = b"header\n"  # This keeps DuckDB from dropping a byte-order mark in the first row.


@dataclass(frozen=True)
class Chunk:
    query: str  # It gives the columns c0, c1 and so on.
    lines: int
    paths: list[Path]

    def empty_lines(self) -> int:
        """DuckDB passes over them."""
        return sum(len(re.findall(rb"\n(?=\n)", path.read_bytes())) for path in self.paths)


def chunks(folder: Path, separator: str, lines: Iterator[bytes], width: int) -> Iterator[Chunk]:
    """Yield unquoted lines in chunks. The next is unpacked while the caller works on one."""
    columns = {f"c{index}": "VARCHAR" for index in range(width)}
    sets = cycle(
        [folder / f"chunk-{turn}-{index}" for index in range(_FILES_PER_CHUNK)] for turn in "ab"
    )
    stop = Event()
    with ThreadPoolExecutor(1) as reader:
        try:
            pending = reader.submit(_spool, lines, next(sets), stop)
            while counts := pending.result():
                pending = reader.submit(_spool, lines, next(sets), stop)
                size = max(path.stat().st_size for path in counts)
                with ExitStack() as stack:
                    # They go by descriptor, since DuckDB would read a path as a pattern.
                    files = [stack.enter_context(path.open("rb")) for path in counts]
                    query = f"""FROM read_csv({[f"/dev/fd/{file.fileno()}" for file in files]},
                        columns={columns}, delim='{separator}', auto_detect=false, header=true,
                        quote='', escape='', new_line='\\n', null_padding=true, strict_mode=false,
                        compression='none', parallel=false,
                        max_line_size={size}, buffer_size={size + 1024})"""
                    yield Chunk(query, sum(counts.values()), list(counts))
        finally:
            stop.set()


def _spool(lines: Iterator[bytes], paths: list[Path], stop: Event) -> dict[Path, int]:
    """Return the files that it wrote to, with the number of lines in each."""
    counts = {}
    for path in paths:
        size = count = 0
        with path.open("wb") as file:
            file.write(_HEADER)
            for block in lines:
                size += file.write(block)
                count += _count_lines(block)
                if size >= _FILE_BYTES or stop.is_set():
                    break
        if not size or stop.is_set():
            break
        counts[path] = count
    return counts


def _count_lines(block: bytes) -> int:
    if len(block) < _LONG_BLOCK:
        return block.count(b"\n")
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
