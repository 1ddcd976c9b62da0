"""Choosing a file's format. Each format gives its own evidence, and `choose` compares them.

Detection only looks. Its result is a *plan*: a frozen value that says how to read the file, and
that the reading then follows without guessing.
"""

from collections.abc import Callable, Iterable
from enum import IntEnum, auto
from typing import Generic, NamedTuple, TypeVar

Plan = TypeVar("Plan", covariant=True)


class Evidence(IntEnum):
    """The kinds of evidence for a format, from the weakest to the strongest."""

    NONE = auto()  # The file could be read this way if the user asked for it.
    DEFAULT = auto()  # This is the reading, or the refusal, for a file that shows nothing.
    SOME_LINES = auto()  # Most lines fit, but only if they are cut at an unlikely place.
    RECTANGLE = auto()  # Every row has as many cells as a first row of words.
    LINES = auto()  # The lines have the format's own shape.
    KEYS = auto()  # The file has a part of what is needed, such as the ids to join it by.
    HEADER = auto()  # A header names the columns.
    STRUCTURE = auto()  # The lines agree with each other, as with counts that add up.
    SIGNATURE = auto()  # The file says what it is.


class Candidate(NamedTuple, Generic[Plan]):
    """`plan` is called only for the winner, so it may be slow, and it may refuse the file."""

    evidence: Evidence
    plan: Callable[[], Plan]


def refusal(evidence: Evidence, error: Exception) -> Candidate[Plan]:
    """Return a candidate that, if it wins, refuses the file."""

    def refuse() -> Plan:
        raise error

    return Candidate(evidence, refuse)


def choose(candidates: Iterable[Candidate[Plan] | None]) -> Plan:
    """Return the plan with the best evidence, or the first of several that are as good."""
    found = []
    for candidate in filter(None, candidates):
        found.append(candidate)
        if candidate.evidence is Evidence.SIGNATURE:
            break  # Nothing can beat it, and the other formats may choke on the file.
    return max(found, key=lambda candidate: candidate.evidence).plan()
