"""The only module that writes the record layout, which docs/format.md describes.

Records are laid out a batch at a time with array arithmetic, so Python never loops over one.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError

# This is the last year that a reader gets right if it treats the year byte as signed.
LAST_SIGNED_YEAR = 2027
_MAX_LIST_LENGTH = 32_767
MAX_FILE = 2**31 - 1  # Offsets are signed 32-bit counts of bytes.

_BATCH = 1 << 13  # This many records are laid out at a time.
_HUGE_PAGE_BYTES = 2 << 20

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class Texts:
    """One file's sorted names or titles, each ended by a NUL. Films have years too."""

    joined: bytes
    years: Numbers | None = None

    def describe(self, index: int) -> str:
        text = self.joined.split(b"\0", index + 1)[index].decode(errors="replace")
        return text if self.years is None else f"{text} ({self.years[index]})"


class _FileLayout:
    """Computes the position of every part of every record in one file.

    `offsets` are from the start of the file. The arrays whose names end in `_at` are from the start
    of each record.
    """

    def __init__(self, texts: Texts, credits: Numbers, what: str) -> None:
        """`credits` is sorted, and has the rank of this file's record in the high 32 bits."""
        self.texts = texts
        self.text = np.frombuffer(texts.joined, np.uint8)
        self.text_starts = np.concatenate(([0], np.flatnonzero(self.text == 0) + 1))
        self.count = len(self.text_starts) - 1
        self.lengths = np.bincount(credits >> 32, minlength=self.count)
        self.list_starts = np.concatenate(([0], np.cumsum(self.lengths)))
        self.year_at = np.diff(self.text_starts)
        year_size = 0 if texts.years is None else 1
        # Padding puts the count at a multiple of 2, and the list at a multiple of 4.
        self.count_at = (self.year_at + year_size + 1) & ~1
        self.list_at = (self.count_at + 2 + 3) & ~3
        sizes = self.list_at + 4 * self.lengths
        self.offsets = np.cumsum(np.concatenate(([4 + 4 * self.count], sizes)))

        longest = int(self.lengths.argmax())
        if self.lengths[longest] > _MAX_LIST_LENGTH:
            raise InputError(
                f"{texts.describe(longest)} has {self.lengths[longest]:,} credits, but the format "
                f"holds at most {_MAX_LIST_LENGTH:,} in a list; build from fewer titles"
            )
        if self.offsets[-1] > MAX_FILE:
            raise InputError(
                f"the {what} file would be {self.offsets[-1]:,} bytes, but the format holds at "
                "most 2 GiB in a file; build from fewer titles"
            )

    def pieces(self, credits: Numbers, targets: Numbers, order: str) -> Iterator[bytes]:
        """Yield the file's bytes. `targets` holds the offsets of the other file's records."""
        yield np.concatenate(([self.count], self.offsets[:-1])).astype(f"{order}i4").tobytes()
        for first in range(0, self.count, _BATCH):
            batch = slice(first, min(first + _BATCH, self.count))
            starts = self.offsets[batch] - self.offsets[first]
            out = np.zeros(self.offsets[batch.stop] - self.offsets[first], np.uint8)

            text = self.text[self.text_starts[first] : self.text_starts[batch.stop]]
            out[_concatenated_ranges(starts, self.year_at[batch])] = text
            if self.texts.years is not None:
                out[starts + self.year_at[batch]] = (self.texts.years[batch] - 1900) & 0xFF
            out.view(f"{order}i2")[(starts + self.count_at[batch]) // 2] = self.lengths[batch]
            links = credits[self.list_starts[first] : self.list_starts[batch.stop]] & 0xFFFFFFFF
            indexes = _concatenated_ranges((starts + self.list_at[batch]) // 4, self.lengths[batch])
            out.view(f"{order}i4")[indexes] = targets[links]
            yield out.tobytes()


def _concatenated_ranges(starts: Numbers, lengths: Numbers) -> Numbers:
    """Join range(start, start + length) for each pair: [0, 10] and [2, 1] give [0, 1, 10]."""
    ends = np.cumsum(lengths)
    indexes: Numbers = np.repeat(starts - (ends - lengths), lengths)
    return indexes + np.arange(len(indexes))


def write(
    paths: tuple[Path, Path], actors: Texts, films: Texts, credits: Numbers, big_endian: bool
) -> None:
    """Write the two files. `credits` holds each `actor << 32 | film` once, sorted."""
    by_film = credits << 32 | credits >> 32
    by_film.sort()
    actor_file, film_file = (
        _FileLayout(actors, credits, "actor"),
        _FileLayout(films, by_film, "movie"),
    )
    order = ">" if big_endian else "<"
    pieces = (
        actor_file.pieces(credits, film_file.offsets, order),
        film_file.pieces(by_film, actor_file.offsets, order),
    )
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(_write_in_huge_pages, paths, pieces))


def _write_in_huge_pages(path: Path, pieces: Iterator[bytes]) -> None:
    """Write whole huge pages at a time.

    Linux then caches the file in huge pages, which makes searches of it faster.
    """
    pending = bytearray()
    with path.open("wb") as file:
        for piece in pieces:
            pending += piece
            whole_pages = len(pending) // _HUGE_PAGE_BYTES
            written = file.write(pending[: whole_pages * _HUGE_PAGE_BYTES])
            del pending[:written]
        file.write(pending)
