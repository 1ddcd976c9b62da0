"""The headings of a table of pairs: which two columns are its ends, and what kind of thing each is.

The word lists are model-compiled.
"""

import re
from collections.abc import Sequence

from .cells import heading, shown

Ends = tuple[int, int]

# Two headings name the ends if they are alike but for one word from each side of such a pair.
_END_WORDS = [
    ("source src from origin orig", "target tgt trg dst dest destination to"),
    *(("0", "1"), ("1 one", "2 two"), ("a", "b"), ("u", "v"), ("i", "j"), ("first", "second")),
    *(("start", "end stop"), ("head", "tail"), ("left", "right"), ("parent", "child")),
    *(("subject", "object"), ("sender", "receiver recipient"), ("citing", "cited")),
    *(("follower", "followee followed following"), ("ego", "alter"), ("home", "away")),
]
# Nouns from different lines are different kinds of thing.
_KINDS = (
    "user|person|people|name|actor|actress|star|hero|character|author|director|customer|reviewer|"
    "member|player|student|employee|talent",
    "movie|film|title|show|anime|comic|book|paper|article|song|track|album|game|video|item|product",
    "group|team|club|company|business|restaurant|venue|place|course|project|event",
    *("tag|genre|keyword|topic|category", "gene|protein", "drug", "disease"),
)
# Such a noun is of the same kind as the other end.
_RELATIVES = "friend|co ?star|co ?author|neighbou?r|partner|contact|follower|boss|manager|parent"
# One end of such a relation is not to the other as the other is to it.
_ONE_WAY = "follow(s|ers?|ees?|ed|ing)?|cit(es|er|ing|ed)|sender|receiver|recipient|calle[re]"
_MEASURES = (
    "weight|count|cost|dist|distance|length|score|goals|rating|amount|date|time|timestamp|year|"
    "hours|duration|lat|latitude|lon|lng|longitude|value|freq|frequency|capacity|strength"
)
_NOT_ENDS = "w|sign|type|label|relation(ship)?|interaction|colou?r|timeset|key|edge(id)?"
_ROW_NUMBERS = "|unnamed0|index|idx|indexlevel0|row(id|num|number)?|no|nr"
_NEO4J = re.compile(r".*:(START|END)_ID(?:\((.*)\))?")
_ID_SUFFIX = "s? ?(?:id|idx|index|key|no|number|code|name)?$"


def named_ends(cells: Sequence[str]) -> Ends | None:
    """Find such as `source` and `target`, `from_id` and `to_id`, or `user1` and `user2`."""
    neo4j = {found[1]: at for at, cell in enumerate(cells) if (found := _NEO4J.fullmatch(cell))}
    if len(neo4j) == 2:
        return neo4j["START"], neo4j["END"]
    words = list(map(_words, cells))
    for number, sides in enumerate(_END_WORDS):
        firsts, seconds = (_by_stem(words, side.split()) for side in sides)
        pairs = {stem: (at, seconds[stem]) for stem, at in firsts.items() if stem in seconds}
        # Prefer `source_id` to `source_name`. Of two pairs that are as good, take neither.
        for wanted in ("", ".*id", ".*name", ".*"):
            found_ends = [ends for stem, ends in pairs.items() if re.fullmatch(wanted, stem)]
            if len(found_ends) > 1:
                return None
            if found_ends and found_ends[0][0] != found_ends[0][1]:
                # In `who,whom,lat1,lon1,lat2` or `who,friend1,friend2`, the pair is something else.
                earlier = [
                    at for at in possible_ends(cells[: min(found_ends[0])]) if words[at] != ["id"]
                ]
                are_relatives = re.search(_RELATIVES, heading(cells[found_ends[0][0]]))
                return (
                    found_ends[0]
                    if number == 0 or len(earlier) < (1 if are_relatives else 2)
                    else None
                )
    return None


def possible_ends(cells: Sequence[str]) -> list[int]:
    """Return the columns that are neither row numbers nor attributes of an edge."""
    return [
        at
        for at, cell in enumerate(cells)
        if not _is_attribute(_words(cell)) and not re.fullmatch(_ROW_NUMBERS, heading(cell))
    ]


def kind_of(cell: str) -> str | None:
    """Return the noun that a heading ends in, if we know it: "user" for `source_userId`."""
    words = " ".join(word for word in _words(cell) if not word.isdigit())
    found = re.search(rf"\b({'|'.join(_KINDS)}|{_RELATIVES}|node|vertex){_ID_SUFFIX}", words)
    return found[1] if found else None


def are_one_kind(first: str, second: str) -> bool | None:
    """Does an id mean the same thing under both headings? None means that they do not show."""
    if (start := _NEO4J.fullmatch(first)) and (end := _NEO4J.fullmatch(second)):
        return start[2] == end[2]
    nouns = [kind_of(first) or "", kind_of(second) or ""]
    lines = {kind for kind in _KINDS for noun in nouns if re.fullmatch(kind, noun)}
    if len(lines) == 2 and "name" not in nouns:
        return False
    related = any(re.fullmatch(_RELATIVES, noun) for noun in nouns)
    if named_ends([first, second]) or related or nouns[0] == nouns[1] != "":
        return True
    return None


def one_way_headings(first: str, second: str) -> str | None:
    """Return the two in words, if one suggests that a link has a direction, as `follower` does."""
    words = _words(first) + _words(second)
    if any(re.fullmatch(f"(?:{_ONE_WAY})(?:id)?", word) for word in words):
        return f"{shown(first)} and {shown(second)}"
    return None


def _words(cell: str) -> list[str]:
    """Split a heading into words, so that `FromNodeId`, `from_node_id` and `fromid` are alike."""
    cell = re.sub(r"(?i)^(source|target|src|dst|from|to)(?=(node|user)?(id)?$)", r"\1 ", cell[:100])
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", cell)]


def _by_stem(headings: list[list[str]], end_words: list[str]) -> dict[str, int]:
    """Return the columns that have one of these words, by the rest of their headings."""
    columns: dict[str, int] = {}
    for at, words in enumerate(headings):
        for word in [each for each in end_words if each in words][:1]:
            rest = [each for each in words if each != word]
            if not _is_attribute(rest):
                columns.setdefault("".join(rest), at)
    return columns


def _is_attribute(words: list[str]) -> bool:
    """`weight`, `start_time` and `lat1` are attributes, but `rating_user` is not."""
    nouns = [word for word in words if not word.isdigit()]
    is_measure = bool(nouns) and re.fullmatch(_MEASURES, nouns[-1])
    return bool(is_measure or re.fullmatch(_NOT_ENDS, "".join(words)))
