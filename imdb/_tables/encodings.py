"""From bytes in any encoding to UTF-8: by a mark, by the user's word, or on evidence."""

import codecs
import re
from collections.abc import Callable, Iterator
from itertools import chain

from .._errors import Advice, use

# Where a build is told the encoding, this noncharacter stands for bytes that are not in it.
UNDECODABLE = "\ufdd0"
codecs.register_error("imdb.mark", lambda error: (UNDECODABLE, error.end))

_MARKS = [  # UTF-32 comes first, since its little-endian mark starts with UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_NOT_WESTERN = re.compile(
    rb"""(?=[\x80-\xff]) (?:
      [\x80-\x9f\xa1-\xff]{5}                                       # a word of another alphabet
    | (?<![A-Za-z]) [\xb0-\xff]{4} (?![A-Za-z])                     # or of two Chinese characters
    | (?:[\x81-\x9f][\x40-\x7e\x80-\xfc]){3}                        # Shift-JIS
    | [\x81-\x83\x88\x89\x8b\x98] [\x40-\x7e\x80-\xfc] [\x81-\x9f]
    | (?:[\xa4-\xa8\xac-\xb3\xb5-\xb9][\x40-\x7e\xa1-\xfe]){2}      # Big5
    | [\x81\x8d\x8f\x90\x9d] )                                      # no character of Windows-1252
    """,
    re.VERBOSE,
)
_CHANCE_UTF8 = 0.25  # At most this share of another encoding's words happen to be valid UTF-8.
_MIXED = "the file mixes UTF-8 with another encoding; retype this line, and save it as UTF-8"
_OTHER = "neither UTF-8 nor Western European text"
_NAME_IT = use("with its name, such as shift_jis, gbk, big5 or cp1251", input_encoding="NAME")


class UndecodableError(Exception):
    def __init__(self, before: bytes, cause: str, *advice: Advice) -> None:
        self.lines_before = before.count(b"\n")
        self.cause, self.advice = cause, advice


def marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){3}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){3}", start) else None


def transcode(blocks: Iterator[bytes], encoding: str, *, mark: bool = False) -> Iterator[bytes]:
    """With `mark`, bytes that are not in the encoding become UNDECODABLE, and are no error."""
    decoder = codecs.getincrementaldecoder(encoding)("imdb.mark" if mark else "strict")
    cause = f"this is not {encoding} text"
    try:
        for block in blocks:
            if text := decoder.decode(block):
                yield text.encode()
        if text := decoder.decode(b"", final=True):
            yield text.encode()
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, "ignore").encode(errors="ignore")
        raise UndecodableError(before, cause) from None
    except UnicodeError:
        raise UndecodableError(b"", cause) from None


def utf8_or_windows(
    blocks: Iterator[bytes], assume: Callable[[], object], *if_mixed: Advice
) -> Iterator[bytes]:
    """A file must be wholly one or wholly the other, so the order of its rows cannot matter.

    `assume` is called if it is taken for Windows-1252.
    """
    seen_utf8, seen_windows, held = False, False, b""
    for fresh in chain(blocks, [b""]):
        block, held = held + fresh, b""
        if fresh and (split := re.search(rb"[\xc2-\xf4][\x80-\xbf]{0,2}\Z", block[-3:])):
            block, held = block[: -len(split[0])], split[0]
        if block.isascii():
            if block:
                yield block
            continue
        bad = _first_fault(block)
        if bad is None and not seen_windows:
            seen_utf8 = True
            yield block
            continue
        if seen_utf8 or bad is None:
            raise UndecodableError(block[: bad or _first_letter(block)], _MIXED, *if_mixed)
        share = _utf8_share(block)
        if share > _CHANCE_UTF8 or (share and not _NOT_WESTERN.search(_without_utf8(block))):
            raise UndecodableError(block[:bad], _MIXED, *if_mixed)
        if other := _NOT_WESTERN.search(block):
            raise UndecodableError(block[: other.start()], _OTHER, _NAME_IT)
        seen_windows = True
        assume()
        yield block.decode("windows-1252").encode()


def _first_fault(text: bytes) -> int | None:
    try:
        text.decode()
    except UnicodeDecodeError as error:
        return error.start
    return None


def _first_letter(text: bytes) -> int:
    return len(text) - len(text.lstrip(bytes(range(128))))


def _without_utf8(block: bytes) -> bytes:
    """Return the block with a space for each character that is valid UTF-8 and not ASCII."""
    text = block.decode(errors="surrogateescape")
    return re.sub("[^\0-\x7f\udc80-\udcff]", " ", text).encode(errors="surrogateescape")


def _utf8_share(block: bytes) -> float:
    """Of the words that are not ASCII, return the share that are valid UTF-8."""
    if block.decode(errors="ignore").isascii():
        return 0
    words = [word for word in re.findall(rb"[@-{\x80-\xff]+", block) if not word.isascii()]
    return sum(_first_fault(word) is None for word in words) / len(words)
