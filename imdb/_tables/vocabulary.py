"""The words that tables use: for a missing value, for a job, and in their headings.

Every list here is model-compiled. A pattern for a heading matches what `heading` returns.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

# Programs write these for a missing value. Case counts, since Nan and Null are names.
MISSING = ("", r"\N", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "nan", "NaN", "undefined")
# People write these for a missing cast. Each of them could be a film's title, or a node's id.
NOBODY = (
    *("-", "--", "–", "—", "?", "NA", "None", "none", "Unknown", "unknown", "UNKNOWN", "TBA"),
    *("No Cast", "No cast", "no cast", "No Data", "No data", "no data", "Unknown Cast", "missing"),
    *("Not Given", "Not Available", "Not available", "Not Specified", "Not specified", "Missing"),
)


def heading(cell: str) -> str:
    """Return a header's cell without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", cell[:100].casefold())


def find_heading(cells: Sequence[str], *patterns: str) -> int | None:
    """Return the first column that matches the first pattern that any column matches."""
    headings = list(map(heading, cells))
    found = (at for p in patterns for at, text in enumerate(headings) if re.fullmatch(p, text))
    return next(found, None)


# These are for jobs.

ACTING_JOBS = {"actor", "actress", "acting", "cast", "star", "acted_in"}
JOBS = ACTING_JOBS | {
    *("self", "director", "directing", "writer", "writing", "producer", "production", "composer"),
    *("cinematographer", "editor", "crew", "archive_footage", "archive_sound"),
    *("production_designer", "casting_director", "directed", "produced", "wrote"),
}
ACTOR_WORD = re.compile(r"\b(?:actor|actress)\b", re.IGNORECASE)
_CREW_WORD = re.compile(r"\b(?:assistant|coach|double|director|manager|trainer|wrangler)\b")
_KIND_OF_PART = "lead(?:ing)?|main|supporting|voice|cameo|guest|star(?:ring)?"
_ACTING = re.compile(
    rf"(?:(?:{_KIND_OF_PART}|acting|acted_in|cast)(?:[ /,&-]+|$))+"
    r"(?:role|part|member|character|performer|artist|over|appearance|only)?s? *(?:[(:].*)?"
)


def is_chosen_job(job: str, categories: Iterable[str]) -> bool:
    """A blank job, "Guest Star" and "Actor, Director" are acting. "Voice Coach" is not."""
    job, chosen = job.strip().lower(), {category.lower() for category in categories}
    if job in chosen or "all" in chosen:
        return True
    if not job or _ACTING.fullmatch(job):
        return bool(chosen & {"actor", "actress"})
    jobs = [each.strip() for each in re.split("[,;/|&-]| and ", job)]
    named = (ACTOR_WORD.findall(each) for each in jobs if not _CREW_WORD.search(each))
    return not chosen.isdisjoint(chain(jobs, *named))


# These are for the headings of a table of credits.

PERSON = "actors?|actress(es)?|actor(or)?actress|performer|castmember|star|person|player"
FILM = "movies?|films?|picture"
_RANK = r"lead(ing)?|main|top\d*|supporting|star|movie|film"
CAST = f"({_RANK})?(casts?|starring|actors|stars)(names?|list|members)?"
WHOLE_CAST = f"{CAST}|({PERSON})(s|s?names|s?list)|actresses"
MORE_ACTORS = rf"(supporting|voice|co|other)({PERSON}|cast|stars)\d*"
_ORDINAL = "first|second|third|fourth|fifth|lead|supporting"
NUMBERED_ACTOR = rf"(?:lead|main)?({PERSON}|cast)(?:name)?\d+(?:name)?|(?:{_ORDINAL})actors?"

# Each role has the headings that settle it, and then those that serve if nothing better does.
ROLE_HEADINGS = {
    "actor": (
        f"({PERSON})s?(name)?|primaryname",
        f"{CAST}|({PERSON})s?(names|list)",
        f"({_RANK})({PERSON})",
        "(full)?name",
    ),
    "title": (
        f"({FILM}|primary)?titles?|({FILM})name",
        FILM,
        "(series|show|mov)titles?",
        f"name|originaltitle|nameof({FILM})|item|work",
    ),
    "year": (
        f"({FILM}|start)?(release)?(year|yr)s?|year(of)?released?",
        f"({FILM}|start|title|production|mov)?(released?)?(year|yr)s?",
        f"({FILM}|original)?released?(date)?|date(of)?(released?)?",
        f"pub(lication)?date|datepublished|year({FILM})|premiered?",
    ),
    "person": (
        f"({PERSON})id|nconst",
        f"(imdb|tmdb)?({PERSON}|people|name|act|artist)(imdb|tmdb)?(id|key|no)|id({PERSON})",
    ),
    "film": (
        f"({FILM}|title)id|tconst",
        f"(imdb|tmdb)?({FILM}|title|show|mov)(imdb|tmdb)?(id|key|no)|id({FILM})",
    ),
}
# These may head anything, so they count as ids only in tables that must be joined.
SHORT_PERSON_ID, SHORT_FILM_ID, OWN_ID = "[pa]id", "[mf]id", ("id", "(imdb|tmdb)id")
FIRST_NAME, LAST_NAME = "(act|actor)?(first|given|f)name", "(act|actor)?(last|family|sur|l)name"
ANYONE = "name|fullname|person|primaryname"  # These do not say that the person acts.
JOB = (
    "role|job(title)?|category|department|(credit|role|person|job)?type|position|function|"
    "relation(ship)?|credit"
)
OCCUPATION = "profession|occupation"  # These are about a person, and not about one credit.
AWARD = "(canon|award)?category|award"

# These are for the headings of a table of edges, or of pairs of actors.

Ends = tuple[int, int]

# Two headings name the ends if they are alike but for one word from each side of such a pair.
_PLAIN_END_WORDS = ("source src from origin orig", "target tgt trg dst dest destination to")
_OTHER_END_WORDS = [
    *(("1 one", "2 two"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("first", "second")),
    *(("start begin", "end stop"), ("head", "tail"), ("left", "right"), ("parent", "child")),
    *(("subject", "object"), ("sender", "receiver recipient"), ("citing", "cited")),
    *(("follower", "followee followed following"), ("ego", "alter"), ("home", "away")),
    *(("caller", "callee"), ("winner", "loser"), ("row", "col column")),
    *(("origen origem", "destino"), ("von quelle", "nach ziel"), ("departure", "arrival")),
]
SOMEONE = "actor|actress|(co)?star|name|person|people|friend|user|player|partner|celebrity|node"
NODE = (
    f"{SOMEONE}|vertex|id|character|hero|author|member|team|city|station|airport|country|protein|"
    "gene|word|page|item|entity|account|neighbou?r|contact|movie|film|comic|group|employee|"
    "manager|student|company|product|paper"
)
# A heading is an attribute if it has a measure anywhere in it, or is only one of the other words.
_MEASURE = (
    "weight|count|cost|dist(ance)?|length|score|goals|rating|amount|date|time(stamp)?|year|at|"
    "duration|lat(itude)?|lon(g|gitude)?|lng"
)
_ATTRIBUTE = (
    f"{_MEASURE}|w|value|capacity|sign|strength|freq(uency)?|type|kind|label|relation(ship)?|"
    "interaction|colou?r|timeset|since|x|y|z|port|key|directed|edge(id)?"
)
_ROW_NUMBER = "|unnamed0|index|idx|indexlevel0|row(id|num|number)?|no|nr"
_NEIGHBOURS = r".*(neighbou?rs|friends|followers|connections|links|targets|adj\w*)(ids)?"
END_WORD = "|".join(" ".join(map(" ".join, [_PLAIN_END_WORDS, *_OTHER_END_WORDS])).split())
COLUMN_WORD = f"({END_WORD})?({NODE})*({END_WORD})?({NODE})?s?|{_ATTRIBUTE}"
DEFAULT_HEADINGS = ("u v", "v1 v2", "x1 x2", "var1 var2")
NODE_ID, NODE_NAME = ("(node)?id|node", f"({NODE})id"), ("name|label", f"({NODE})?(name|title)")

# Where the two ends' headings are nouns from different lines here, the graph is bipartite.
_KINDS_OF_NODE = (
    "user|uid|person|people|nconst|actor|actress|star|hero|character|author|director|customer|"
    "client|buyer|reviewer|member|player|student|employee|patient",
    "movie|film|title|tconst|show|anime|comic|book|isbn|paper|article|song|track|album|game|video|"
    "item|product|asin|recipe|post",
    "group|team|club|company|business|restaurant|hotel|venue|place|course|project|repo|event",
    *("tag|genre|keyword|topic|category", "order|invoice|basket|playlist|session"),
    *("gene|protein", "drug", "disease"),
)


def kind_of_node(cell: str) -> str | None:
    """Tell it by the last noun, so that `userId` and `source_user` are of one kind."""
    words = " ".join(word for word in _words(cell) if not word.isdigit())
    suffix = "s? ?(?:id|idx|index|key|no|number|code|name)?$"
    return next((k for k in _KINDS_OF_NODE if re.search(rf"\b(?:{k}){suffix}", words)), None)


def plainly_named_ends(cells: Sequence[str]) -> Ends | None:
    """Find headings such as `source` and `target`, or `from_id` and `to_id`."""
    for words in (("src", "dst"), ("source", "target")):
        if ends := _pairs_by_stem(cells, words).get(""):
            return ends
    return _best_pair(_pairs_by_stem(cells, _PLAIN_END_WORDS))


def named_ends(cells: Sequence[str]) -> Ends | None:
    """Also find such as `user_a` and `user_b`, unless two earlier columns could be meant."""
    if ends := plainly_named_ends(cells):
        return ends
    pairs = (_best_pair(_pairs_by_stem(cells, words)) for words in _OTHER_END_WORDS)
    ends = min(filter(None, pairs), key=sorted, default=None)
    if not ends or lists_neighbours(cells):
        return None
    earlier = [at for at in possible_ends(cells) if at < min(ends) and heading(cells[at]) != "id"]
    return ends if len(earlier) < 2 else None


def possible_ends(cells: Sequence[str]) -> list[int]:
    """Return the columns that are neither row numbers nor attributes of an edge."""
    numbered = [bool(re.fullmatch(_ROW_NUMBER, heading(cell))) for cell in cells]
    return [at for at, cell in enumerate(cells) if not numbered[at] and not _is_attribute(cell)]


def lists_neighbours(cells: Sequence[str]) -> bool:
    """Is this a header such as `node,neighbours` or `node,n1,n2,n3`?"""
    if len(cells) == 2:
        return bool(re.fullmatch(_NEIGHBOURS, heading(cells[1])))
    stems = {_stem(cell, str(at)) for at, cell in enumerate(cells[1:4], 1)}
    several = len(cells) > 3 or stems <= {"friend", "neighbor", "neighbour"}
    return several and len(stems) == 1 and None not in stems


def _words(cell: str) -> list[str]:
    """Split a heading into words, so that `FromNodeId` and `from_node_id` come out alike."""
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+", cell[:100])
    return [word.lower() for word in words]


def _stem(cell: str, end_words: str) -> str | None:
    """If a heading has one of these words, return the rest of it: "id" for `source_id`."""
    words = _words(cell)
    for word in end_words.split():
        if word in words:
            words.remove(word)
            return "".join(words)
        if re.fullmatch(f"{word}({NODE})+", heading(cell)):
            return heading(cell).removeprefix(word)  # It was written as one word: `sourceid`.
    return None


def _pairs_by_stem(cells: Sequence[str], end_words: tuple[str, str]) -> dict[str, Ends]:
    firsts, seconds = (
        {_stem(cell, side): at for at, cell in reversed(list(enumerate(cells)))}
        for side in end_words
    )
    return {
        stem: (at, seconds[stem])
        for stem, at in firsts.items()
        if stem is not None and seconds.get(stem, at) != at and not _is_attribute(stem)
    }


def _best_pair(pairs: dict[str, Ends]) -> Ends | None:
    """Prefer `source_id` to `source_name`. Of two pairs that are as good, take neither."""
    for wanted in ("", ".*id", f"({NODE})+", ".*name", ".*"):
        if found := [ends for stem, ends in pairs.items() if re.fullmatch(wanted, stem)]:
            return found[0] if len(found) == 1 else None
    return None


def _is_attribute(cell: str) -> bool:
    """`weight`, `start_time` and `lat1` are attributes, but `rating_user` is not."""
    words = _words(cell)
    ends_in_a_node = any(re.fullmatch(NODE, word) for word in words[-1:])
    measures = any(re.fullmatch(_MEASURE, word) for word in words) and not ends_in_a_node
    return measures or bool(re.fullmatch(_ATTRIBUTE, heading(cell)))
