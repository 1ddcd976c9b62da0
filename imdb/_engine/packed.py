"""Reads and writes the packed graph file, which docs/format.md describes.

The file is a header followed by arrays, which are used in place without being copied. A node's
*rank* is its position in the order of the ids, and its *index* is its position in the arrays.
"""

import struct
import zlib
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._output.files import check_new, promised_format
from .._system.mapped import Buffer
from .._tables.magic import PACKED_GRAPH_MAGIC

MAX_NODES = 2**31 - 1  # Levels are signed 32-bit integers.

# The searches find these two kinds of damage as they go.
BAD_NEIGHBOUR = "a neighbour is out of range"
ONE_WAY_EDGE = "an edge runs only one way"

_VERSION = 1
_SECTIONS = {
    "neighbours": np.uint32,
    "indptr": np.uint64,
    "weights": np.uint16,
    "indexes": np.uint32,  # This maps each node's rank to its index.
    "integer_ids": np.int64,
    "text_ids": np.uint8,  # Each id ends with a NUL.
    "names": np.uint8,  # Each name ends with a NUL.
}
# The header has the magic number, the version, the split, and each section's offset and count.
# A CRC-32 of those fields follows them.
_FIELDS = struct.Struct(f"=8sII{2 * len(_SECTIONS)}Q")
_HEADER_SIZE = _FIELDS.size + 4
_SECTION_ALIGNMENT = 64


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
        file.write(bytes(_HEADER_SIZE))

    def add(self, section: str, pieces: Iterable[NDArray[Any]]) -> None:
        self._file.write(bytes(-self._file.tell() % _SECTION_ALIGNMENT))
        offset, count = self._file.tell(), 0
        for piece in pieces:
            self._file.write(np.ascontiguousarray(piece, _SECTIONS[section]).data)
            count += len(piece)
        self._extents[section] = offset, count

    def finish(self, split: int) -> None:
        extents = (number for extent in self._extents.values() for number in extent)
        fields = _FIELDS.pack(PACKED_GRAPH_MAGIC, _VERSION, split, *extents)
        self._file.seek(0)
        self._file.write(fields + struct.pack("=I", zlib.crc32(fields)))
        self._file.flush()


class Packed:
    """Gives a packed graph's arrays, by the names of their sections.

    Opening checks everything but the neighbours, which the searches check as they read them.
    """

    def __init__(self, data: Buffer, name: str, error: type[Exception] = InputError) -> None:
        self.data, self.name, self._error = data, name, error
        if len(data) < _HEADER_SIZE:
            raise self.damaged("it ends inside its header")
        _, version, split, *extents = _FIELDS.unpack_from(data)
        if version != _VERSION:
            raise InputError(
                f"{name}: a packed graph of version {version}; this release reads {_VERSION}"
            )
        if data[_FIELDS.size : _HEADER_SIZE] != struct.pack("=I", zlib.crc32(data[: _FIELDS.size])):
            raise self.damaged("its header fails its checksum")
        self.split: int = split
        self._arrays: dict[str, NDArray[Any]] = {}
        for section, offset, count in zip(_SECTIONS, extents[::2], extents[1::2], strict=True):
            end = offset + count * np.dtype(_SECTIONS[section]).itemsize
            if offset % _SECTION_ALIGNMENT or end > len(data):
                raise self.damaged(f"it is cut short, in its {section}")
            self._arrays[section] = np.frombuffer(data, _SECTIONS[section], count, offset)
        self._verify()

    def __getitem__(self, section: str) -> NDArray[Any]:
        return self._arrays[section]

    def texts(self, section: str) -> list[str]:
        texts = self[section].tobytes().decode(errors="replace").split("\0")[:-1]
        if len(texts) != len(self["indexes"]):
            raise self.damaged(f"its {section} are not one for each node")
        return texts

    def damaged(self, cause: str) -> Exception:
        return self._error(f"{self.name}: this packed graph is damaged: {cause}")

    def _verify(self) -> None:
        indptr, indexes = self["indptr"], self["indexes"]
        nodes = len(indptr) - 1
        if not 0 <= nodes <= MAX_NODES or self.split % 64 or self.split > nodes:
            raise self.damaged("its sizes are impossible")
        if indptr[0] or indptr[-1] != len(self["neighbours"]) or (indptr[1:] < indptr[:-1]).any():
            raise self.damaged("its lists are out of order")
        weights_fit = len(self["weights"]) in (0, nodes)
        ids_fit = len(self["integer_ids"]) in (0, len(indexes))
        if not (weights_fit and ids_fit):
            raise self.damaged("its arrays differ in length")
        if len(indexes) and indexes.max() >= nodes:
            raise self.damaged("a node's index is out of range")
