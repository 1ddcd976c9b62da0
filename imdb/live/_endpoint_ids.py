"""Matches the ids in an endpoint's lists, which are all strings, to the ends that a caller gave."""

import asyncio
from contextlib import suppress

from .._ids import as_plain_id
from ._absent_lists import UnwrittenPage
from ._doubts import DoubtfulList
from ._fetcher import Fetcher, GetConnections, call
from ._http import HttpConnections, list_lookup, subject_lookup
from ._search import Profile


class EndpointIds:
    """The id that the lists give for each end.

    Attributes:
        identified: The ends for which the server has said what that id is.
    """

    def __init__(self, a: Profile, b: Profile) -> None:
        self._ends = a, b
        self._listed = [str(a), str(b)]
        self.identified: set[Profile] = set()

    @property
    def ends_are_one(self) -> bool:
        return self._listed[0] == self._listed[1]

    async def identify(
        self,
        fetcher: Fetcher,
        forward: GetConnections,
        reverse: GetConnections | None,
        stop_at: float | None,
    ) -> bool:
        """Ask for each end's id, if an endpoint has a subject field. Return whether that worked.

        Each end is looked up in the list that the search starts with, whose page is then reused.
        """
        ahead, behind = subject_lookup(forward), subject_lookup(reverse)
        with suppress(TimeoutError):
            async with asyncio.timeout_at(stop_at):
                for at, lookup in enumerate([ahead or behind, behind or ahead]):
                    if lookup and not self.ends_are_one:
                        found = await fetcher.fetch(lookup, self._ends[at], lookup is behind)
                        if not found:
                            return False
                        self._listed[at] = str(found[0])
                        self.identified.add(self._ends[at])
                return True
        return False

    def converting(self, function: GetConnections) -> GetConnections:
        """Wrap a function so that each end comes back exactly as the caller gave it.

        A URL cannot tell 1 from "1". So other ids that are plain integers come back as integers
        if both ends are integers.
        """
        ends = dict(zip(self._listed, self._ends, strict=True))
        convert = as_plain_id if all(isinstance(end, int) for end in self._ends) else str
        if isinstance(function, HttpConnections):
            function = list_lookup(function)

        async def converted(profile: Profile) -> list[Profile]:
            try:
                listed = await call(function, profile)
            except UnwrittenPage:
                if profile in self._ends:
                    raise
                return []
            ids = [ends[id] if id in ends else convert(id) for id in map(str, listed)]
            return DoubtfulList(ids, listed.doubts) if isinstance(listed, DoubtfulList) else ids

        return converted
