"""Checks what a search assumes: that connections are mutual, and that each profile has one id."""

from collections import Counter
from collections.abc import Iterable

from ._search import Profile


def _normalize_id(profile: Profile) -> str:
    """Drop what often varies in how an id is written, so that "@Ann" is "ann" and "007" is "7"."""
    return str(profile).strip().casefold().lstrip("@0")


class ConsistencyCheck:
    """Keeps every list that a search fetches, and finds where the lists contradict it."""

    def __init__(self, ends: tuple[Profile, Profile], directed: bool) -> None:
        self._ends, self._directed = ends, directed
        self._lists: dict[Profile, set[Profile]] = {}
        self._mentions: Counter[Profile] = Counter()  # This counts the lists that name a profile.
        self._one_way: tuple[Profile, Profile] | None = None

    def has_list_of(self, profile: Profile) -> bool:
        return profile in self._lists

    def record(self, profile: Profile, connections: Iterable[Profile]) -> None:
        listed = self._lists[profile] = set(connections)
        self._mentions.update(listed)
        if not self._directed and not self._one_way:
            self._one_way = self._find_one_way_link(profile, listed)

    def _find_one_way_link(
        self, profile: Profile, listed: set[Profile]
    ) -> tuple[Profile, Profile] | None:
        """Return a pair in which the first lists the second, but the second's list lacks the first.

        Only pairs that include this profile are considered.
        """
        fetched = [other for other in listed if other in self._lists]
        for other in fetched:
            if profile not in self._lists[other]:
                return profile, other
        if len(fetched) == self._mentions[profile]:
            return None
        naming = (other for other, theirs in self._lists.items() if profile in theirs)
        return next(other for other in naming if other not in listed), profile

    def doubt(self) -> str | None:
        """Return a message about why the answer cannot be trusted, or None if it can."""
        if duplicates := self._find_duplicate_ids():
            first, second = duplicates
            return f"{first!r} and {second!r} may be one profile; write an id in one way only"
        if self._one_way:
            one, other = self._one_way
            return (
                f"connections are not mutual: {one!r} lists {other!r}, who does not list them. "
                "A directed search follows each one way"
            )
        return None

    def _find_duplicate_ids(self) -> tuple[Profile, Profile] | None:
        """Return two ids that may be one profile.

        They are either one id in two types, such as 1 and "1", or an end that no list names and a
        similar id that a list does name, such as "Ann" and "ann".
        """
        seen = {*self._ends, *self._mentions}
        texts = {profile for profile in seen if isinstance(profile, str)}
        if texts:
            for number in seen - texts:
                if str(number) in texts:
                    return number, str(number)
        unnamed = {_normalize_id(end): end for end in self._ends if end not in self._mentions}
        for text in texts.difference(self._ends):
            end = unnamed.get(_normalize_id(text))
            if end is not None and not self._lists_differ(end, text):
                return end, text
        return None

    def _lists_differ(self, end: Profile, other: Profile) -> bool:
        """Do the lists show that these differ? An empty one may only mean "no such profile"."""
        listed = self._lists.get(end)
        return bool(listed and (other in listed or listed != self._lists.get(other, listed)))
