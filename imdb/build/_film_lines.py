"""One film a line, as `Title (year)` and then names; or one name a line, and then their films."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from .._errors import Guess
from .._tables.cells import mostly
from .._tables.detection import Candidate, Evidence
from .._tables.sample import Sample
from .._tables.table import SEPARATOR_NAMES, Table, with_quoting
from .._tables.text import HEAD_LINES, TextFile
from . import _casts
from ._cast_roles import Member
from ._cast_separator import Tally
from ._ids_and_years import YEAR, is_dated, is_id, is_number, split_films, split_year
from ._options import BuildOptions
from ._staging import NO_CAST, Credit, Staging
from ._table_detection import NAME_COLUMNS

_YEAR_THEN_SLASH = re.compile(rf"{YEAR}\s*(?=/|$)")  # The title itself may hold a slash.
_GENRE = re.compile(
    "(?i)action|adventure|animation|children('s)?|comedy|crime|documentary|drama|family|fantasy|"
    "film-noir|history|horror|music(al)?|mystery|romance|sci-fi|science fiction|thriller|war|"
    "western"
)
_MAX_RATINGS = 2  # More numbers than this after a film are the ids of its cast.


@dataclass(frozen=True)
class LinesPlan:
    table: Table
    by_actor: bool
    cast_separator: str = "none"
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        order = "an actor and then films" if self.by_actor else "a film and then its cast"
        lines = f"{SEPARATOR_NAMES[self.table.delimiter]}-separated lines"
        return f"{lines} of {order}{_casts.describe(self.cast_separator)}"

    def load(self, file: TextFile, staging: Staging) -> None:
        staging.warnings += self.warnings
        with staging.reading(file, str(self)):
            staging.add_rows(self._credits(file, staging.options.categories))

    def _credits(self, file: TextFile, jobs: Sequence[str]) -> Iterator[Credit]:
        for _, (first, *others) in self.rows(file):
            others = [cell for cell in others if cell.strip()]
            if self.by_actor:
                yield from (Credit(first, "", *split_year(film)) for film in others or [""])
                continue
            title, year = split_year(first)
            cast = [each for cell in others for each in _casts.members(cell, self.cast_separator)]
            for member in cast or [Member("", skip_reason=NO_CAST if title.strip() else "")]:
                yield Credit(member.name, "", title, year, "", member.why_left_out(jobs))

    def rows(self, file: TextFile) -> Iterator[tuple[int, list[str]]]:
        if self.table.separator == "/":
            return ((number, self.at_slashes(line)) for number, line in file.lines())
        return ((number, cells) for number, cells in self.table.rows(file) if cells)

    def at_slashes(self, line: str) -> list[str]:
        if self.by_actor:
            name, _, films = line.partition("/")
            return [name, *split_films(films)]
        found = _YEAR_THEN_SLASH.search(line)
        start = found.end() if found else 0
        film, *names = line[start:].split("/")
        return [line[:start] + film, *names]


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[LinesPlan] | None:
    if options.columns and not options.format:
        return None
    separators = sample.separators if len(sample.separators) == 1 else "\t/|;,"
    tables = [Table(each, 0, (), headed=False) for each in separators]
    plans = (LinesPlan(table, by_actor) for by_actor in (False, True) for table in tables)
    fits = {plan: _fits(plan, sample) for plan in plans}
    best = max(fits, key=lambda plan: sum(fits[plan]))
    if not any(fits[best]) and "\t" not in sample.start:
        best = LinesPlan(tables[:2][-1], by_actor=False)  # Only the option can choose this.
    # A film with no cast is evidence for no shape, and against none.
    alone = sum(best.table.delimiter not in line for _, line in sample.data if is_dated(line))
    evidence = Evidence.NONE
    if 2 * sum(fits[best]) >= max(len(sample.data) - alone, 1):
        likely = fits[best][0] or best.table.separator == sample.separator
        evidence = Evidence.LINES if likely else Evidence.SOME_LINES
    return Candidate(evidence, lambda: _finish(best, file, options))


def _finish(plan: LinesPlan, file: TextFile, options: BuildOptions) -> LinesPlan:
    if plan.table.separator != "/":
        plan = replace(plan, table=with_quoting(plan.table, file, options.quoting))
    _, first = next(plan.rows(file), (0, []))
    if len(first) > 1 and not options.format and not any(map(is_dated, first)):
        text = f"{file.name}: its first line may be a header, but every column was read"
        plan = replace(plan, warnings=(Guess(text, NAME_COLUMNS),))
    if options.cast_separator or plan.by_actor:
        return replace(plan, cast_separator=options.cast_separator or "none")
    rows = islice(plan.rows(file), HEAD_LINES)
    cells = ((line, film, name) for line, (film, *names) in rows for name in names)
    return replace(plan, cast_separator=Tally(cells, plural=False).separator(file, []))


def _fits(plan: LinesPlan, sample: Sample) -> list[bool]:
    """Say of each line of the sample whether it has this shape."""
    if plan.table.separator == "/":
        rows = [plan.at_slashes(line) for _, line in sample.data]
    else:
        rows = sample.below(plan.table)
    filled = ([cell.strip() for cell in row if cell.strip()] for row in rows)
    return [len(row) > 1 and _is_such_a_line(plan, row[0], row[1:]) for row in filled]


def _is_such_a_line(plan: LinesPlan, first: str, others: list[str]) -> bool:
    if plan.by_actor:
        return not (is_dated(first) or is_id(first)) and mostly(is_dated, others)
    separator = plan.table.separator
    single_words = separator in ";," and not mostly(lambda cell: " " in cell, others)
    ratings = separator != "/" and len(others) <= _MAX_RATINGS and mostly(is_number, others)
    if single_words or ratings or mostly(_GENRE.fullmatch, others):
        return False
    return bool(is_dated(first)) and not mostly(is_dated, others)
