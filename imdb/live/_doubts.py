"""Lists that may not be whole, and what to tell the user about them.

Every id in such a list is a true connection, so a search uses it. But nothing follows from an id
that is missing, so the search draws no bound from it, just as if the list had failed.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .._errors import Advice, Guess, use
from ._search import Profile


class Doubt(NamedTuple):
    """Why a list may not be whole, in words that follow "the list of 'ann'"."""

    cause: str
    advice: tuple[Advice, ...]


class DoubtfulList(list[Profile]):
    """Some of a profile's connections, and perhaps all of them."""

    def __init__(self, ids: Iterable[Profile], doubts: list[Doubt]) -> None:
        super().__init__(ids)
        self.doubts = doubts


NO_PAGING = use("if the service pages by Link header or not at all", paging=False)
PAGING_ADVICE = (
    use("if a field holds a cursor", cursor_field="FIELD", cursor_param="NAME"),
    NO_PAGING,
)
MAY_BE_HIDDEN = Doubt(
    "is empty, so it may be hidden", (use("if this service hides no lists", hidden_lists=False),)
)


def describe_doubts(doubts: Mapping[str, list[Doubt]]) -> Guess:
    """Given the doubts by each list's name, describe the first list for each way to settle one."""
    examples: dict[str, str] = {}
    advice: list[Advice] = []
    for name, found in doubts.items():
        for doubt in found:
            if (kind := doubt.advice[0].when) not in examples:
                examples[kind] = f"{name} {doubt.cause}"
                advice += doubt.advice
    text = "; ".join(examples.values())
    if len(doubts) > 1:
        text = f"{len(doubts):,} lists are in doubt: {text}"
    return Guess(text, *advice)
