"""Reads and writes the packed graph file, which docs/format.md describes.

The file is a header followed by arrays, which are used in place without being copied. A node's
*rank* is its position in the order of the ids, and its *index* is its position in the arrays.
"""

import struct
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from isal.isal_zlib import crc32
from numpy.typing import NDArray

from .._errors import InputError
from .._output.files import check_new, promised_format
from .._system.mapped import Buffer
from .._tables.magic import PACKED_GRAPH_MAGIC

MAX_NODES = 2**31 - 1  # Levels are signed 32-bit integers.

# The searches find these two kinds of damage as they go.
BAD_NEIGHBOUR = "a neighbour is out of range"
ONE_WAY_EDGE = "an edge runs only one way"

_VERSION = 2
_SECTIONS = {
    "neighbours": np.uint32,
    "indptr": np.uint64,
    "weights": np.uint16,
    "indexes": np.uint32,  # This maps each node's rank to its index.
    "integer_ids": np.int64,
    "text_ids": np.uint8,  # Each id ends with a NUL.
    "names": np.uint8,  # Each name ends with a NUL.
    "in_neighbours": np.uint32,  # Only a directed graph has these two.
    "in_indptr": np.uint64,
}
# The header has the magic number, the version, the split, each section's offset and count, and a
# CRC-32 of all that is after the header. A CRC-32 of those fields follows them. Version 1 lacks
# the last two sections and the first CRC.
_FIELDS = {1: struct.Struct("=8sII14Q"), 2: struct.Struct("=8sII18QI")}
_CRC = struct.Struct("=I")
_HEADER_SIZE = _FIELDS[_VERSION].size + _CRC.size
_SECTION_ALIGNMENT = 64
_ARCS_PER_BLOCK = 1 << 22


def check_output(path: str, force: bool, sources: Iterable[str]) -> None:
    """Raise InputError unless a packed graph may be written to this path."""
    check_new(path, force=force, sources=sources)
    if (suffix := promised_format(path)) not in ("", ".data", ".db"):
        raise InputError(
            f"a packed graph is not a {suffix} file; end its name in .graph", file=str(path)
        )


def join_texts(texts: Iterable[str]) -> NDArray[np.uint8]:
    return np.frombuffer("".join(f"{text}\0" for text in texts).encode(), np.uint8)


class Writer:
    """A writer adds the sections one after another, and then `finish` fills in the header."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._extents = dict.fromkeys(_SECTIONS, (0, 0))
        self._checksum = 0
        file.write(bytes(_HEADER_SIZE))

    def add(self, section: str, pieces: Iterable[NDArray[Any]]) -> None:
        self._write(bytes(-self._file.tell() % _SECTION_ALIGNMENT))
        offset, count = self._file.tell(), 0
        for piece in pieces:
            self._write(np.ascontiguousarray(piece, _SECTIONS[section]).data)
            count += len(piece)
        self._extents[section] = offset, count

    def finish(self, split: int) -> None:
        extents = (number for extent in self._extents.values() for number in extent)
        fields = _FIELDS[_VERSION].pack(
            PACKED_GRAPH_MAGIC, _VERSION, split, *extents, self._checksum
        )
        self._file.seek(0)
        self._file.write(fields + _CRC.pack(crc32(fields)))
        self._file.flush()

    def _write(self, data: bytes | memoryview) -> None:
        self._checksum = crc32(data, self._checksum)
        self._file.write(data)


class Packed:
    """Gives a packed graph's arrays, by the names of their sections.

    Opening checks enough that nothing can crash, given that the searches check each neighbour as
    they read it. `verify` reads the whole file.
    """

    def __init__(self, data: Buffer, name: str, error: type[Exception] = InputError) -> None:
        self.data, self.name, self._error = data, name, error
        split, *numbers = self._header()
        self.split: int = split
        self._checksum = numbers.pop() if len(numbers) % 2 else None
        numbers += [0] * (2 * len(_SECTIONS) - len(numbers))
        self._arrays: dict[str, NDArray[Any]] = {}
        for offset, count, section in sorted(
            zip(numbers[::2], numbers[1::2], _SECTIONS, strict=True)
        ):
            end = offset + count * np.dtype(_SECTIONS[section]).itemsize
            if offset % _SECTION_ALIGNMENT or end > len(data):
                raise self.damaged(f"it is cut short, in its {section}")
            self._arrays[section] = np.frombuffer(data, _SECTIONS[section], count, offset)
        self.directed = len(self["in_indptr"]) > 0
        self._check_sizes()

    def __getitem__(self, section: str) -> NDArray[Any]:
        return self._arrays[section]

    def lists(self, inward: bool = False) -> tuple[NDArray[np.uint64], NDArray[np.uint32]]:
        """Return `indptr` and `neighbours`: of whom each node leads to, or of who leads to it."""
        if inward and self.directed:
            return self["in_indptr"], self["in_neighbours"]
        return self["indptr"], self["neighbours"]

    def texts(self, section: str) -> list[str]:
        texts = self[section].tobytes().decode(errors="replace").split("\0")[:-1]
        if len(texts) != len(self["indexes"]):
            raise self.damaged(f"its {section} are not one for each node")
        return texts

    def write(self, file: IO[bytes]) -> None:
        """Write a copy in today's version, with its sections in the same order."""
        writer = Writer(file)
        for section, array in self._arrays.items():
            if len(array):
                writer.add(section, [array])
        writer.finish(self.split)

    def damaged(self, cause: str) -> Exception:
        return self._error(f"{self.name}: this packed graph is damaged: {cause}")

    def verify(self) -> None:
        if self._checksum is None:
            self._verify_version_1()
        elif crc32(memoryview(self.data)[_HEADER_SIZE:]) != self._checksum:
            raise self.damaged("it fails its checksum")

    def _verify_version_1(self) -> None:
        """It has no checksum. But a node must be listed as often as its own list is long."""
        indptr, neighbours = self.lists()
        unmatched = np.diff(indptr).astype(np.int64)
        for start in range(0, len(neighbours), _ARCS_PER_BLOCK):
            block = neighbours[start : start + _ARCS_PER_BLOCK]
            if block.max() >= len(unmatched):
                raise self.damaged(BAD_NEIGHBOUR)
            unmatched -= np.bincount(block, minlength=len(unmatched))
        if unmatched.any():
            raise self.damaged(ONE_WAY_EDGE)
        ids = self["integer_ids"]
        if np.bincount(self["indexes"]).max(initial=0) > 1 or (ids[1:] <= ids[:-1]).any():
            raise self.damaged("its ids are out of order")

    def _header(self) -> list[int]:
        """Return its fields from the split on."""
        if len(self.data) < _HEADER_SIZE:
            raise self.damaged("it ends inside its header")
        version = _FIELDS[1].unpack_from(self.data)[1]
        if version not in _FIELDS:
            cause = f"a packed graph of version {version}; this release reads up to {_VERSION}"
            raise InputError(cause, file=self.name)
        fields = _FIELDS[version]
        if _CRC.unpack_from(self.data, fields.size)[0] != crc32(self.data[: fields.size]):
            raise self.damaged("its header fails its checksum")
        return list(fields.unpack_from(self.data)[2:])

    def _check_sizes(self) -> None:
        indexes, nodes = self["indexes"], len(self["indptr"]) - 1
        if not 0 <= nodes <= MAX_NODES or self.split % 64 or self.split > nodes:
            raise self.damaged("its sizes are impossible")
        weights_fit = len(self["weights"]) in (0, nodes)
        ids_fit = len(self["integer_ids"]) in (0, len(indexes))
        if not (weights_fit and ids_fit and len(self["in_indptr"]) in (0, nodes + 1)):
            raise self.damaged("its arrays differ in length")
        for inward in {False, self.directed}:
            indptr, neighbours = self.lists(inward)
            if indptr[0] or indptr[-1] != len(neighbours) or (indptr[1:] < indptr[:-1]).any():
                raise self.damaged("its lists are out of order")
        if len(indexes) and indexes.max() >= nodes:
            raise self.damaged("a node's index is out of range")
