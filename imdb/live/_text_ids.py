"""Decides which profile an id means when it comes as text, since an index keeps 1 and "1" apart."""

import re
from collections.abc import Callable, Iterable

from .._ids import as_id, as_plain_id
from ._index import Index
from ._search import Profile


def _possible_ids(text: str) -> list[Profile]:
    """Return the ids that are written as this text, with the usual one first.

    For "7" they are 7 and "7". An integer too large for 64 bits is usually text.
    """
    usual = as_plain_id(text)
    if isinstance(usual, int):
        return [usual, text]
    return [text, int(text)] if re.fullmatch("-?[1-9][0-9]{18,99}", text) else [text]


def resolve_id(index: Index, text: str, say: Callable[[str], None]) -> Profile:
    """Return the first possible id that the index knows, or the usual one. `say` gets any guess."""
    # A file of numbers loads 007 as 7.
    possible = list(dict.fromkeys([*_possible_ids(text), as_id(text)]))
    known = [id for id, held in zip(possible, index.knows(possible), strict=True) if held]
    chosen = (known or possible)[0]
    if len(known) > 1:
        say(f"{text} is taken as {chosen!r}; the index also holds {known[1]!r}")
    elif str(chosen) != text:
        say(f"{text} is taken as {chosen!r}")
    return chosen


def load_graph(
    index: Index, nodes: Iterable[object], edges: Iterable[tuple[Profile, Profile]]
) -> int:
    """Record a graph under the ids that the index has for its nodes. Returns the new edges."""
    possible = {text: _possible_ids(text) for text in map(str, nodes)}
    ambiguous = [id for ids in possible.values() if len(ids) > 1 for id in ids]
    known = {id for id, held in zip(ambiguous, index.knows(ambiguous), strict=True) if held}
    id_of = {text: next(filter(known.__contains__, ids), ids[0]) for text, ids in possible.items()}
    added = index.connect_many((id_of[str(a)], id_of[str(b)]) for a, b in edges)
    # Connecting each node to itself makes it known, even if it has no edge.
    index.connect_many((id, id) for id in id_of.values())
    return added
