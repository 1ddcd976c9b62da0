"""Telling actors from crew. The word lists are model-compiled."""

import re
from collections.abc import Iterable, Sequence

from ..._tables.cells import mostly, share

_ACTOR = re.compile(r"(?i)\bact(?:or|ress)\b")
_ACTING = re.compile(
    r"(?i)(?:(?:lead(?:ing)?|main|supporting|voice|cameo|guest|star(?:ring)?|acting|acted_in|cast)"
    r"(?:[ /,&-]+|$))+(?:role|part|member)?s?"
)
_CREW = re.compile(
    "(?i)direct(?:or|ing|ed)|writ(?:er|ing)|produc(?:er|tion|ed)|composer|cinematographer|editor|crew"
)
_FOR_ACTORS = re.compile(r"\b(?:assistant|coach|double|director)\b")  # An actor's double is crew.
_FEWEST_ACTORS = 0.1


def are_jobs(cells: Sequence[str]) -> bool:
    """A column called `role` may as well hold characters, and a few of those are Director."""
    acting = share(lambda cell: _ACTOR.search(cell) or _ACTING.fullmatch(cell), cells)
    is_plain = any(_ACTOR.search(cell) or _CREW.fullmatch(cell) for cell in cells)
    return (acting > _FEWEST_ACTORS and is_plain) or mostly(_CREW.fullmatch, cells)


def is_chosen_job(job: str, categories: Iterable[str]) -> bool:
    """A blank job, "Guest Star" and "Actor, Director" are acting. "Voice Coach" is not."""
    job, chosen = job.strip().lower(), {category.lower() for category in categories}
    if job in chosen or "all" in chosen:
        return True
    if not job or _ACTING.fullmatch(job):
        return not chosen.isdisjoint(("actor", "actress"))
    for each in map(str.strip, re.split("[,;/|&-]| and ", job)):
        named = [] if _FOR_ACTORS.search(each) else _ACTOR.findall(each)
        if not chosen.isdisjoint([each, *named]):
            return True
    return False
