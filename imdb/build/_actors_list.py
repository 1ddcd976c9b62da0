"""actors.list and actresses.list, IMDb's text files until 2017.

After a long preamble, a name and tabs open each career, and tabs alone open its further lines.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from .._tables.detection import Candidate, Evidence
from .._tables.sample import Sample
from .._tables.text import TextFile
from ._ids_and_years import YEAR, split_year
from ._options import BuildOptions
from ._staging import OTHER_TYPE, Credit, Staging

# After a film there may come {an episode}, (remarks), [the part] and <the billing>.
_FILM_END = re.compile(rf" {YEAR}(?= \{{|\s+[(\[<]|\s*$)")
_HEADING = re.compile(r"THE ([A-Z ]+) LIST\s*")
_RULE = re.compile(r"-+\t+-+\s*")  # This is the line under "Name  Titles".
_END = re.compile(r"-{20,}\s*")
_MAX_PREAMBLE_LINES = 1000
_TYPES = {"": "movie", " (TV)": "tvmovie", " (V)": "video", " (VG)": "videogame"}


@dataclass(frozen=True)
class ActorsListPlan:
    first_line: int

    def load(self, file: TextFile, staging: Staging) -> None:
        chosen = {name.lower() for name in staging.options.title_types}
        with staging.reading(file, "IMDb's actors.list: an actor, and then a film a line"):
            staging.add_rows(self._credits(file, chosen))

    def _credits(self, file: TextFile, chosen: set[str]) -> Iterator[Credit]:
        actor = ""
        for _, line in file.lines(self.first_line):
            name, tab, rest = line.partition("\t")
            if not line.strip():
                continue
            if not tab and _END.fullmatch(line):
                return
            actor, rest = name.strip() or actor, rest.strip()
            found = _FILM_END.search(rest)
            if not found:
                yield Credit(actor, "", rest.partition("  ")[0])
                continue
            title, year = split_year(rest[: found.end()])
            kind = _TYPES[found[3]]
            if title.startswith('"'):
                kind = "tvepisode" if rest.startswith(" {", found.end()) else "tvseries"
            skip_reason = "" if kind in chosen or "all" in chosen else OTHER_TYPE
            yield Credit(actor, "", title, year, "", skip_reason)


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[ActorsListPlan]:
    head = file.head
    if any(_HEADING.fullmatch(line) or line.startswith("CRC: 0x") for line in head):
        head = [line for _, line in islice(file.lines(), _MAX_PREAMBLE_LINES)]
    rule = next((number for number, line in enumerate(head, 1) if _RULE.fullmatch(line)), 0)
    return Candidate(_evidence(head, rule), lambda: ActorsListPlan(rule + 1))


def _evidence(head: list[str], rule: int) -> Evidence:
    headings = {found[1] for line in head if (found := _HEADING.fullmatch(line))}
    if headings and not headings & {"ACTORS", "ACTRESSES"}:
        return Evidence.NONE  # The directors' list has the same shape.
    lines = [line for line in head[rule:] if line.strip()]
    credits = [line for line in lines if re.fullmatch(r"[^\t]*\t+[^\t]+", line)]
    credits = [line for line in credits if _FILM_END.search(line.rpartition("\t")[2])]
    if credits and rule:
        return Evidence.SIGNATURE
    has_its_marks = any(re.search(r"^\t\t|  [\[<]", line) for line in credits)
    return Evidence.KEYS if has_its_marks and 2 * len(credits) > len(lines) else Evidence.NONE
