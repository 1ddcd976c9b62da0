"""Extracts the answers from a student's output, whatever its layout and wording."""

import re
from collections.abc import Iterator

from .._store.database import imdb
from .._values import film, link

# Searching for names word by word is slow, so these limit how much output is searched.
_MAX_LINE_LENGTH, _MAX_LINK_LINES = 1000, 200

_REFERENCE_LINK = re.compile(r'(.*) was in "(.*)" \((-?\d{1,10})\) with (.*)')
# This matches an entry such as "3.) Cher", at the start of a line or after a prompt.
_NUMBERED_ENTRY = re.compile(r"(?m)(?:^|(?<=[\]:]))\s*\d+[.):]+ +(.*\S)")
# This matches the end of a co-star's entry, such as " (in 2 different films)" or " (2 times)".
_SHARED_FILM_COUNT = re.compile(r" \((?:in )?(\d+) [^()]*\)$")
# This matches a line that says that something was not found, unless that something is a path.
_NOT_FOUND = re.compile(
    r"(?im)^(?!.*\b(?:path|connection|chain)\b).*"
    r"(?:(?:n.t|not) (?:find|found|appear|in\b|exist)|no such|unknown)"
)


def _truncated_lines(text: str) -> list[str]:
    return [line[:_MAX_LINE_LENGTH] for line in text.split("\n")]


def says_not_found(text: str) -> bool:
    return bool(_NOT_FOUND.search("\n".join(_truncated_lines(text))))


def looks_like_error(text: str) -> bool:
    return bool(re.search(r"(?i)\b(fail|abort|error|usage|open)", text))


def normalize_entry(entry: str) -> str:
    """Put an entry into one wording, so that "Cher (2 times)" becomes "Cher (in 2 films)"."""
    return _SHARED_FILM_COUNT.sub(r" (in \1 films)", entry.strip())


def parse_entries(text: str) -> list[str]:
    """Return the entries of all the numbered lists in the text."""
    matches = map(_NUMBERED_ENTRY.search, _truncated_lines(text))
    return [normalize_entry(found[1]) for found in matches if found]


def parse_totals(text: str, known: list[str]) -> list[int]:
    """Return the numbers on the lines that are not list entries.

    A number inside one of the `known` names and titles, as in "Apollo 13", does not count.
    """
    rest = "\n".join(
        line
        for line in _truncated_lines(text)
        if not _NUMBERED_ENTRY.search(line) and normalize_entry(line) not in known
    )
    for each in sorted(known, key=len, reverse=True):
        rest = rest.replace(each, "")
    return [*map(int, re.findall(r"\d{1,9}", rest))]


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

    If there are none, return a link for each line that names two actors, a film and a year.
    """
    lines = [line.strip() for line in text.split("\n") if 0 < len(line) < _MAX_LINE_LENGTH]
    matches = [found for line in lines if (found := _REFERENCE_LINK.fullmatch(line))]
    if matches:
        return [
            link(
                _strip_prompt(found[1], db),
                film(found[2], int(found[3])),
                _strip_full_stop(found[4], db),
            )
            for found in matches[-_MAX_LINK_LINES:]
        ]
    return [*filter(None, (_parse_free_form_link(line, db) for line in lines[-_MAX_LINK_LINES:]))]


def _strip_prompt(text: str, db: imdb) -> str:
    """Return the longest actor's name that the text ends with, or else the whole text."""
    return next((text[at:] for at in range(len(text)) if text[at:] in db), text)


def _strip_full_stop(text: str, db: imdb) -> str:
    """Remove a final full stop, unless it belongs to the name, as in "Robert Downey Jr."."""
    stripped = text.removesuffix(".")
    return text if text in db and stripped not in db else stripped


def _actor_names_in(line: str, db: imdb) -> Iterator[str]:
    """Yield the longest actor's name that starts at each word, with no two names overlapping."""
    word_starts = [found.start() for found in re.finditer(r"(?<!\w)\S", line)]
    word_ends = [found.end() for found in re.finditer(r"\S(?!\w)", line)]
    consumed = 0
    for start in word_starts:
        if start < consumed:
            continue
        candidates = (line[start:end] for end in reversed(word_ends) if end > start)
        if name := next((each for each in candidates if each in db), None):
            consumed = start + len(name)
            yield name


def _parse_free_form_link(line: str, db: imdb) -> link | None:
    names = [*_actor_names_in(line, db)] if re.search(r"\d", line) else []
    if len(names) < 2:
        return None
    actor, costar = names[0], names[-1]
    rest = line.replace(costar, "", 1).replace(actor, "", 1)
    titles = [title for name in (actor, costar) for title, _ in db.credits(name) if title in rest]
    title = max(titles, key=len, default="")
    year = re.search(r"(?<!\d)\d{4}(?!\d)", rest.replace(title, "", 1))
    return link(actor, film(title, int(year[0])), costar) if title and year else None
