"""Extracts the answers from a student's output, whatever its layout and wording."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from ..._store.database import imdb
from ..._values import film, link

# Searching for names word by word is slow, so these limit how much output is searched.
_MAX_LINE_LENGTH, _MAX_LINK_LINES, _MAX_SEARCHED_LENGTH, _MAX_NAME_WORDS = 1000, 200, 10_000, 12
# This stands for the year of a link that gives none. No printed year is read as it.
NO_YEAR = 10**10

_REFERENCE_LINK = re.compile(r'(.*) was in "(.*)" \((-?\d{1,10})\) with (.*)')
# This matches an entry such as "3.) Cher", at the start of a line or after a prompt.
_NUMBERED_ENTRY = re.compile(r"(?m)(?:^|(?<=[\]:]))\s*\d+[.):]+ +(.*\S)")
# This matches the end of a co-star's entry, such as " (in 2 different films)" or " (2 times)".
_SHARED_FILM_COUNT = re.compile(r" \((?:in )?(\d+) [^()]*\)$")


def _truncated_lines(text: str) -> list[str]:
    return [line[:_MAX_LINE_LENGTH] for line in text.split("\n")]


def normalize_entry(entry: str) -> str:
    """Put an entry into one wording, so that "Cher (2 times)" becomes "Cher (in 2 films)"."""
    return _SHARED_FILM_COUNT.sub(r" (in \1 films)", entry.strip())


def parse_entries(text: str) -> list[str]:
    """Return the entries of all the numbered lists in the text."""
    matches = map(_NUMBERED_ENTRY.search, _truncated_lines(text))
    return [normalize_entry(found[1]) for found in matches if found]


def parse_totals(text: str, known: set[str]) -> list[int]:
    """Return the numbers on the lines that are not list entries.

    A number inside one of the `known` names and titles, as in "Apollo 13", does not count.
    """
    rest = "\n".join(
        line
        for line in _truncated_lines(text)
        if not _NUMBERED_ENTRY.search(line) and normalize_entry(line) not in known
    )
    for each in sorted(filter(re.compile(r"\d").search, known), key=len, reverse=True):
        rest = rest.replace(each, "")
    return list(map(int, re.findall(r"\d{1,9}", rest)))


def undo_transcoding(text: str, expected: str) -> str:
    """Convert names back to Latin-1 if the program printed them as UTF-8.

    That difference is only a matter of layout. Both texts have one character for each byte.
    """
    try:
        decoded = text.encode("latin-1").decode()
        decoded.encode("latin-1")  # This raises if the names cannot have come from Latin-1.
        return text if _is_utf8(expected) else decoded
    except UnicodeError:
        return text


def _is_utf8(text: str) -> bool:
    data = text.encode("latin-1")
    return data.decode(errors="ignore").encode() == data


def parse_links(text: str, db: imdb) -> list[link]:
    """Return the links that are printed in the reference's words.

    If there are none, look for actors' names and their films' titles: line by line, and in the
    whole text as one path. The reading that finds more links is taken.
    """
    if links := reference_links(text, db):
        return links
    text = text[-_MAX_SEARCHED_LENGTH:]
    by_line = [step for line in text.split("\n") for step in _free_form_links(line, db)]
    whole = _free_form_links(text, db, between_names=True)
    return by_line if len(by_line) >= len(whole) else whole


def reference_links(text: str, db: imdb) -> list[link]:
    lines = [line.strip() for line in text.split("\n") if 0 < len(line) < _MAX_LINE_LENGTH]
    matches = [found for line in lines if (found := _REFERENCE_LINK.fullmatch(line))]
    return [
        link(
            _strip_prompt(found[1], db),
            film(found[2], int(found[3])),
            _strip_full_stop(found[4], db),
        )
        for found in matches[-_MAX_LINK_LINES:]
    ]


def _strip_prompt(text: str, db: imdb) -> str:
    """Return the longest actor's name that the text ends with, or else the whole text."""
    return next((text[at:] for at in range(len(text)) if text[at:] in db), text)


def _strip_full_stop(text: str, db: imdb) -> str:
    """Remove a final full stop, unless it belongs to the name, as in "Robert Downey Jr."."""
    stripped = text.removesuffix(".")
    return text if text in db and stripped not in db else stripped


def _actor_spans(text: str, db: imdb) -> Iterator[slice]:
    """Yield where the longest actor's name that starts at each word is, with none overlapping."""
    word_ends = [found.end() for found in re.finditer(r"\S(?!\w)", text)]
    consumed = 0
    for start in (found.start() for found in re.finditer(r"(?<!\w)\S", text)):
        if start >= consumed:
            first = bisect(word_ends, start)
            ends = word_ends[first : first + _MAX_NAME_WORDS]
            if end := next((end for end in reversed(ends) if text[start:end] in db), None):
                consumed = end
                yield slice(start, end)


def _free_form_links(text: str, db: imdb, *, between_names: bool = False) -> list[link]:
    """Link each actor to the next by the film that is named between them.

    A line with just two actors may name their film anywhere, unless `between_names` is set.
    """
    spans, links = list(_actor_spans(text, db)), []
    for one, other in pairwise(spans):
        actor, costar, rest = text[one], text[other], text[one.stop : other.start]
        if len(spans) == 2 and not between_names:
            rest = f"{text[: one.start]} {rest} {text[other.stop :]}"
        titles = [each for name in (actor, costar) for each, _ in db.credits(name) if each in rest]
        if titles and actor != costar:
            title = max(titles, key=len)
            before, _, after = rest.partition(title)
            year = re.search(r"(?<!\d)\d{4}(?!\d)", f"{after} {before}")
            links.append(link(actor, film(title, int(year[0]) if year else NO_YEAR), costar))
    return links
