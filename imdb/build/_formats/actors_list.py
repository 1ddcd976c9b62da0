"""actors.list and actresses.list, IMDb's text files until 2017.

After a long preamble, a name and tabs open each career, and tabs alone open its further lines.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..._tables.text import Text
from .._staging import OTHER_TYPE, Staging
from .._titles import YEAR

# After a film there may come {an episode}, (remarks), [the part] and <the billing>.
_FILM_END = re.compile(rf" {YEAR}(?= \{{|\s+[(\[<]|\s*$)")
_HEADING = re.compile(r"THE ([A-Z ]+) LIST\s*")
_RULE = re.compile(r"-+\t+-+\s*")  # This is the line under "Name  Titles".
_END = re.compile(r"-{20,}\s*")
_TYPES = {"": "movie", " (TV)": "tvmovie", " (V)": "video", " (VG)": "videogame"}


@dataclass(frozen=True)
class ActorsListPlan:
    above: int

    def __str__(self) -> str:
        return "IMDb's actors.list: an actor, and then a film a line"

    def load(self, text: Text, staging: Staging) -> None:
        chosen = {name.lower() for name in staging.options.title_types}
        with staging.reading(text, self):
            staging.add_dated(self._credits(text, chosen))

    def _credits(self, text: Text, chosen: set[str]) -> Iterator[tuple[str, str, str]]:
        actor = ""
        for _, line in text.lines(self.above):
            name, tab, rest = line.partition("\t")
            if not line.strip():
                continue
            if not tab and _END.fullmatch(line):
                return
            actor, rest = name.strip() or actor, rest.strip()
            found = _FILM_END.search(rest)
            if not found:
                yield actor, rest.partition("  ")[0], ""
                continue
            kind = _TYPES[found[3]]
            if rest.startswith('"'):
                kind = "tvepisode" if rest.startswith(" {", found.end()) else "tvseries"
            yield actor, rest[: found.end()], "" if chosen & {kind, "all"} else OTHER_TYPE


def plan_actors_list(text: Text, *, surely: bool) -> ActorsListPlan | None:
    above = next((number for number, line in enumerate(text.head, 1) if _RULE.fullmatch(line)), 0)
    headings = {found[1] for line in text.head if (found := _HEADING.fullmatch(line))}
    lines = [line for line in text.head[above:] if line.strip()]
    credits = [line for line in lines if re.fullmatch(r"[^\t]*\t+[^\t]+", line)]
    credits = [line for line in credits if _FILM_END.search(line.rpartition("\t")[2])]
    has_its_marks = any(re.search(r"^\t\t|  [\[<]", line) for line in credits)
    fits = bool(credits) if above else has_its_marks and 2 * len(credits) > len(lines)
    of_actors = not headings or headings & {"ACTORS", "ACTRESSES"}  # Directors' lists look alike.
    return ActorsListPlan(above) if surely or (fits and of_actors) else None
