"""The one table of magic bytes, which tell how a file is stored."""

import re

PACKED_GRAPH_MAGIC = b"SIXDEG\x1a\n"
START_BYTES = 512  # This is enough to match any of the patterns.

_PATTERNS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P|$)",
    "xz": rb"\xfd7zXZ\0",
    "zstd": rb"\x28\xb5\x2f\xfd",
    "zip": rb"PK\x03\x04|PK\x05\x06",
    "7z, rar or tar": rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar(\x00|  \x00)",
    "xls": rb"\xd0\xcf\x11\xe0",
    "Parquet": rb"PAR1\x15",  # Text may start with PAR1 too, so this takes in the next byte.
    "SQLite": rb"SQLite format 3\x00",
    "packed graph": PACKED_GRAPH_MAGIC,
}


def storage_of(start: bytes) -> str | None:
    """Return the name of the kind of file that starts with these bytes, or None for plain text."""
    return next((name for name, pattern in _PATTERNS.items() if re.match(pattern, start)), None)
