"""Checks what a search assumes: that the lists agree on each link, and that a profile has one id.

A link is in two lists, one at each of its ends. Where connections are mutual, both are of the one
kind. Where they are directed, the second is a reverse list, which a search may never see. A list
that may not be whole contradicts nothing by lacking a link.
"""

import re
from collections import Counter
from collections.abc import Collection

from .._errors import Advice, Guess, use
from ._doubts import DoubtfulList
from ._search import Profile

# An id's form is the first of these that it matches: a number, a UUID or hash, a URI such as a DID,
# an address with an @, or else a name.
_ID_FORMS = r"-?[0-9]+", r"(?i)[0-9a-f-]{24,}", r"[a-z]+:\S+", r"\S*@\S+", r"(?s).*"
# One or two names may each hold a digit by chance. This many are taken to be serial ids, like
# `u17`, among which a target with no digit would never be found.
_MIN_SERIAL_IDS = 3


def _normalize_id(profile: Profile) -> str:
    """Drop what often varies in how an id is written, so that "@Ann" is "ann" and "007" is "7"."""
    return str(profile).strip().casefold().lstrip("@0")


def _form(profile: Profile) -> str:
    return next(form for form in _ID_FORMS if re.fullmatch(form, str(profile)))


def _is_serial(profile: Profile) -> bool:
    return " " not in str(profile) and bool(re.search("[0-9]", str(profile)))


class ConsistencyCheck:
    """Keeps every list that a search fetches, and finds where the lists contradict it.

    Args:
        ends: The source and the target.
        directed: Whether connections go one way.
        identified: The ends that are known to be written as the lists would give them.
        id_advice: Options that would identify an end.
    """

    def __init__(
        self,
        ends: tuple[Profile, Profile],
        directed: bool,
        identified: Collection[Profile] = (),
        id_advice: Collection[Advice] = (),
    ) -> None:
        self._ends, self._directed = ends, directed
        self._identified, self._id_advice = identified, id_advice
        # Each of these pairs is indexed by `is_reverse`. A mention is a list that names a profile.
        self._lists: tuple[dict[Profile, set[Profile]], ...] = {}, {}
        self._doubtful: tuple[set[Profile], ...] = set(), set()
        self._mentions: tuple[Counter[Profile], ...] = Counter(), Counter()
        self._disagreement: str | None = None

    def has_list_of(self, profile: Profile, is_reverse: bool) -> bool:
        return profile in self._lists[is_reverse]

    def record(self, profile: Profile, connections: list[Profile], is_reverse: bool) -> None:
        listed = self._lists[is_reverse][profile] = set(connections)
        self._mentions[is_reverse].update(listed)
        if isinstance(connections, DoubtfulList):
            self._doubtful[is_reverse].add(profile)
        if not self._disagreement:
            self._disagreement = self._find_disagreement(profile, listed, is_reverse)

    def _find_disagreement(
        self, profile: Profile, listed: set[Profile], is_reverse: bool
    ) -> str | None:
        """Describe a link of this profile's that is in the list at one of its ends only."""
        opposite = self._directed and not is_reverse
        lists = self._lists[opposite]
        agreeing = 0
        for other in listed & lists.keys():
            if profile in lists[other]:
                agreeing += 1
            elif other not in self._doubtful[opposite]:
                return self._describe_disagreement(profile, other, is_reverse)
        if agreeing == self._mentions[opposite][profile] or profile in self._doubtful[is_reverse]:
            return None
        naming = (other for other, theirs in lists.items() if profile in theirs)
        other = next(other for other in naming if other not in listed)
        return self._describe_disagreement(other, profile, opposite)

    def _describe_disagreement(self, one: Profile, other: Profile, is_reverse: bool) -> str:
        """Say that the first profile's list names the other, whose list does not name it back."""
        if not self._directed:
            return Guess(
                f"connections are not mutual: {one!r} lists {other!r}, who does not list them; "
                "or else a list has been cut short",
                use("if connections really go one way", directed=True),
            )
        kinds = "list", "reverse list"
        return (
            f"the lists disagree: the {kinds[is_reverse]} of {one!r} has {other!r}, "
            f"whose {kinds[not is_reverse]} lacks {one!r}"
        )

    def doubt(self, found: bool) -> str | None:
        """Return a message about why the answer cannot be trusted, or None if it can."""
        named = {*self._mentions[0], *self._mentions[1]}
        if duplicates := self._find_duplicate_ids(named):
            first, second = duplicates
            return f"{first!r} and {second!r} may be one profile; write an id in one way only"
        # The source's list is read first, so another id for it cannot hide a shorter path.
        for end in self._ends[1:] if found else self._ends:
            if self.is_written_unlike_the_lists(end):
                return Guess(
                    f"{end!r} is written unlike every id in the lists, such as "
                    f"{min(named, key=str)!r}, so they may have it under another; give that one",
                    *self._id_advice,
                )
        return self._disagreement

    def is_written_unlike_the_lists(self, end: Profile) -> bool:
        """Could the lists name this end in a way that the search would not recognise?"""
        named = {*self._mentions[0], *self._mentions[1]}
        if not named or end in named or end in self._identified:
            return False
        is_plain_target = end == self._ends[1] and not re.search("[0-9]", str(end))
        are_serial = len(named) >= _MIN_SERIAL_IDS and all(map(_is_serial, named))
        return (is_plain_target and are_serial) or _form(end) not in map(_form, named)

    def _find_duplicate_ids(self, named: set[Profile]) -> tuple[Profile, Profile] | None:
        """Return two ids that may be one profile.

        They are either one id in two types, such as 1 and "1", or an end that no list names and a
        similar id that a list does name, such as "Ann" and "ann".
        """
        seen = {*self._ends, *named}
        texts = {profile for profile in seen if isinstance(profile, str)}
        if texts:
            for number in seen - texts:
                if str(number) in texts:
                    return number, str(number)
        unnamed = {
            _normalize_id(end): end for end in set(self._ends) - named - set(self._identified)
        }
        for text in texts.difference(self._ends):
            end = unnamed.get(_normalize_id(text))
            if end is not None and not self._lists_differ(end, text):
                return end, text
        return None

    def _lists_differ(self, end: Profile, other: Profile) -> bool:
        """Do the lists show that these differ? An empty one may only mean "no such profile"."""
        for lists, doubtful in zip(self._lists, self._doubtful, strict=True):
            if not (listed := lists.get(end)):
                continue
            are_whole = other in lists and doubtful.isdisjoint((end, other))
            if other in listed or (are_whole and listed != lists[other]):
                return True
        return False
