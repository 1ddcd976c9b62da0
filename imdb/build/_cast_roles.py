"""What film sites put into a cast besides its names: crew, labels, roles and "see more".

The word lists are model-compiled.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._tables.cells import mostly
from .._tables.vocabulary import ACTING_JOBS, JOBS, NOBODY, is_chosen_job
from ._staging import NOT_CHOSEN

JUNK = "junk in a cast"

_JOB_OF = {"director": "director", "writer": "writer", "creator": "writer"}
_LABEL = re.compile(r"(?<![^|;,.\n])[ \t]*+((?:Director|Writer|Creator|Star|Cast)s?|Starring):")
_DIRECTOR = re.compile(r" \((?i:dir\.?|director)\)$")
_SCRAP = re.compile(
    r"[\W_]+|(?i:(?:and )?(?:many )?(?:others|more)|etc|et al|various|(?:see )?full cast.*)[.…]*"
)
_REMARK = re.compile(r" \((?:voice|uncredited|cameo|(?:him|her)self|as [^()]+)\)$")
# Namesakes are told apart by a numeral, a letter, a year or a calling, and those are no roles.
_ROLE = re.compile(
    r" (?:as|\.\.\.) .+|"
    r" \((?![IVXL]+\)|[A-Z]\)|\d{4}|[a-z]|[^()]{0,40}\b(?:actor|actress|born)\b)[^()]+\)$"
)


class Member(NamedTuple):
    """One entry of a cast. `page` stands in for the id of a name that was scraped."""

    name: str
    id: str = ""
    skip_reason: str = ""
    job: str = ""
    page: str = ""

    def why_left_out(self, jobs: Sequence[str], row_job: str | None = None) -> str:
        job = self.job or row_job
        return self.skip_reason if job is None or is_chosen_job(job, jobs) else NOT_CHOSEN


def sections(cell: str) -> list[str]:
    """Split `Director: Al | Stars: Bo, Cy` into its labels and the text around them."""
    if ":" not in cell:
        return [cell]
    parts = _LABEL.split(cell)
    return [f"{part}:" if at % 2 else part.strip(" \n|;,") for at, part in enumerate(parts)]


def with_jobs_from_labels(cast: Sequence[Member]) -> Iterator[Member]:
    """Drop the labels, giving their jobs to the names after them, and mark what is no name."""
    found_labels = (name.endswith(":") and _LABEL.fullmatch(name) for name, *_ in cast)
    labels = [found[1].lower().removesuffix("s") if found else None for found in found_labels]
    # Scrapers often lose the first label. Whoever stands before "Stars:" is then the director.
    job = "director" if "star" in labels[1:] else ""
    for member, label in zip(cast, labels, strict=True):
        name = member.name
        if label:
            job = _JOB_OF.get(label, "")
        elif name not in NOBODY and _SCRAP.fullmatch(name):
            if name != "|":
                yield member._replace(skip_reason=JUNK)
        elif name.endswith(")") and (found := _DIRECTOR.search(name)):
            yield member._replace(name=name[: found.start()], job="director")
        else:
            yield member._replace(job=job) if job else member


def with_real_jobs(cast: Sequence[Member]) -> list[Member]:
    """A "role" is a job only where most are, and someone acts: a character may be Director."""
    jobs = [member.job.lower() for member in cast]
    if not any(jobs) or (not ACTING_JOBS.isdisjoint(jobs) and mostly(JOBS.__contains__, jobs)):
        return list(cast)
    return [member._replace(job="") for member in cast]


def have_roles(names: Sequence[str]) -> bool:
    """Are they such as `Al Pacino as Vincent`, or do some have remarks such as `(voice)`?"""
    return mostly(_ROLE.search, names) or any(map(_REMARK.search, names))


def without_role(name: str) -> str:
    return _ROLE.sub("", _REMARK.sub("", name))
