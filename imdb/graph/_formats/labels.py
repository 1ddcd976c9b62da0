"""Formats that number their nodes in order, and keep a node's own id in its label."""

from .._relabel import as_integers
from .reading import Reading


def relabelled(pairs: list[tuple[str, str]], reading: Reading) -> Reading:
    """If every label is a whole number, the labels are the ids: `7` is asked for as an id."""
    labels = reading.names
    complete = all(id in labels for pair in pairs for id in pair)
    if not complete or all(id == label for id, label in labels.items()):
        return reading
    if as_integers(labels.values()) is None:
        return reading
    edges = [(labels[a], labels[b]) for a, b in pairs]
    return Reading([edges], [*reading.remarks, "the labels are numbers, so they are the ids"])
