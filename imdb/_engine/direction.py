"""Whether a graph is directed: by the user's word, or its source's, or else by its links."""

from dataclasses import dataclass

from .._errors import InputError, use

AS_DIRECTED = use("to follow each link one way", directed=True)
AS_UNDIRECTED = use("to follow each link both ways", directed=False)

# An undirected file lists each edge once, or every edge both ways. This share may stray from that.
_STRAY_PERCENT = 1


@dataclass
class Direction:
    """What is known before the links are counted. None is where nothing has been said.

    Attributes:
        given: The user's option.
        declared: What the source says of itself. A reader may learn that only as it reads.
        headings: The ends' headings, if those suggest that a link goes one way.
        file: The name for an error.
    """

    given: bool | None = None
    declared: bool | None = None
    headings: str | None = None
    file: str | None = None

    @property
    def stated(self) -> bool | None:
        return self.declared if self.given is None else self.given

    @property
    def is_settled(self) -> bool:
        """Whether the answer is `stated`, whatever the links are."""
        return self.given is not None or self.declared is False

    def decide(self, links: int, mutual: int) -> bool:
        """Return whether it is directed, given its distinct links and how many have a reverse."""
        if self.is_settled:
            return bool(self.stated)
        if self.declared or mutual == links:
            return mutual < links
        if self.headings:
            cause = f"under the headings {self.headings}, a link may go only one way"
        elif 100 * min(mutual, links - mutual) >= _STRAY_PERCENT * links:
            cause = f"{mutual:,} of its {links:,} links have a reverse, so it may be directed"
        else:
            return False
        raise InputError(cause, file=self.file, advice=[AS_DIRECTED, AS_UNDIRECTED])
