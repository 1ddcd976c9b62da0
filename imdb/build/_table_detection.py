"""Guessing how to read a table: where its header is, and what its columns hold.

A table may hold whole credits. Or it may be one of several that join by id, and hold only films,
only people, or credits whose films or people are ids.
"""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath

from .._errors import Advice, Guess, use
from .._io import vocabulary as words
from .._io.cells import Rows, column, mostly, split
from .._io.detection import Candidate, Evidence, refusal
from .._io.sample import Sample
from .._io.stored import UnrecognisedError
from .._io.table import Table, list_columns, with_quoting
from .._io.text import TextFile
from .._io.vocabulary import find_heading, heading
from . import _cast_roles, _cast_separator, _casts, _columns
from ._columns import AmbiguousColumnsError, Columns
from ._credit_table import TablePlan
from ._ids_and_years import is_dated, is_id, is_number
from ._options import BuildOptions

NAME_COLUMNS = use(
    "to name them, by heading or by number (ACTOR may be several joined by +, and YEAR may be "
    "left off)",
    columns=["ACTOR", "TITLE", "YEAR"],
)
FILE_OF_PEOPLE = re.compile("actor|actress|people|person|name|star|cast", re.IGNORECASE)
FILE_OF_FILMS = re.compile("movie|film|title", re.IGNORECASE)


@dataclass(frozen=True)
class TableGuess:
    """A table's columns are enough to choose among files. `finish` guesses the rest of its plan.

    `ordered` is false for two columns of ids that do not say which of them is the film's.
    """

    file: TextFile
    plan: TablePlan
    rows: Rows
    ordered: bool = True

    @property
    def holds(self) -> str | None:
        """This is "credits", "films" or "people", or None if it is of no use."""
        columns = self.plan.columns
        has_person = bool(columns.actors) or columns.person is not None
        if has_person and (columns.title, columns.film) != (None, None):
            return "credits"
        if None not in (columns.title, columns.film):
            return "films"
        return "people" if columns.actors and columns.person is not None else None

    @property
    def has_names_and_titles(self) -> bool:
        return bool(self.plan.columns.actors) and self.plan.columns.title is not None

    def finish(self, options: BuildOptions, guesses: list[str]) -> TablePlan:
        """Settle the quoting and the casts, which may take a pass over the file, or refuse it."""
        plan = replace(self.plan, table=with_quoting(self.plan.table, self.file, options.quoting))
        columns = plan.columns
        if mostly(_casts.LIST_START.match, column(self.rows, columns.title)):
            cause = "a list of films in one cell; give each film a row, as explode() does"
            raise self.file.error(plan.table.lines_above + 1, cause)
        guesses += [] if options.columns else self._unread_actors()
        if options.cast_separator and columns.actors and not plan.exact:
            plan = replace(plan, cast_separator=options.cast_separator)
        elif columns.actors and (columns.person, columns.surname) == (None, None):
            separator = "none" if plan.exact else _cast_separator.of_table(self.file, plan, guesses)
            plan = replace(plan, cast_separator=separator)
        if plan.cast_separator == "none" or plan.scraped:
            return plan
        cells = column(self.rows, columns.actors[0])
        names = [each.name for cell in cells for each in _casts.members(cell, plan.cast_separator)]
        return replace(plan, has_roles=_cast_roles.have_roles(names))

    def _unread_actors(self) -> list[Guess]:
        return [
            Guess(f'{self.file.name}: the column "{cell}" was not read as actors', NAME_COLUMNS)
            for at, cell in enumerate(self.plan.table.headings)
            if re.fullmatch(words.MORE_ACTORS, heading(cell)) and at not in self.plan.columns.actors
        ]


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[TableGuess]:
    may_be_joined = not options.columns or options.format in ("joined", "cs50")
    if may_be_joined and (headless := _without_header(file, sample, options)):
        return Candidate(Evidence.KEYS, lambda: headless)
    found: list[TableGuess] = []
    for table in sample.headers():
        if options.columns and found and table.lines_above > found[0].plan.table.lines_above + 1:
            break
        try:
            guess = _under_header(file, sample, table, options)
        except AmbiguousColumnsError as error:
            return refusal(Evidence.HEADER, file.error(table.lines_above, str(error), NAME_COLUMNS))
        found += [guess] if guess and guess.holds else []
        if guess and _is_whole(guess):
            break
    if not found:
        return _not_a_cast_list(file, sample, options)
    # A line may be split at another separator as well, or be a caption such as "Actors, films".
    best = max(found, key=lambda guess: (guess.has_names_and_titles, _is_whole(guess)))
    return Candidate(Evidence.HEADER if best.has_names_and_titles else Evidence.KEYS, lambda: best)


def _is_whole(guess: TableGuess) -> bool:
    return guess.has_names_and_titles and guess.plan.has_years


def _not_a_cast_list(
    file: TextFile, sample: Sample, options: BuildOptions
) -> Candidate[TableGuess]:
    header = next(sample.headers(), None)
    rows = [split(line, header.separator) for _, line in sample.data] if header else []
    is_rectangle = len(rows) > 1 and len({*map(len, rows)}) == 1 and not any(map(is_dated, rows[0]))
    columns = f" Its columns are {list_columns(header.headings)}" if header else ""
    advice: list[Advice] = []
    if options.columns:
        cause = f"no row near the top has the columns {', '.join(options.columns)}.{columns}"
    else:
        cause = f"not a cast list that we know.{columns}"
        advice += [NAME_COLUMNS] if header or file.rows_of == "JSON" else []
    error = UnrecognisedError(cause.removesuffix("."), file=sample.name, advice=advice)
    return refusal(Evidence.RECTANGLE if is_rectangle else Evidence.DEFAULT, error)


def _guess(file: TextFile, table: Table, columns: Columns, rows: Rows) -> TableGuess:
    titles = column(rows, columns.title)
    plan = TablePlan(table, columns, mostly(is_dated, titles), exact=file.rows_of == "a database")
    if file.rows_of == "JSON":
        # Each record stands by itself. The Wikipedia set names a film's page in "href".
        film = table.headings.index("href") if "href" in table.headings else columns.film
        dated = columns.year is not None or any(map(is_dated, titles))
        plan = TablePlan(table, replace(columns, film=film), dated, scraped=True)
    return TableGuess(file, replace(plan, year_in_title=False) if plan.exact else plan, rows)


def _under_header(
    file: TextFile, sample: Sample, table: Table, options: BuildOptions
) -> TableGuess | None:
    cells, joined = table.headings, options.format in ("joined", "cs50")
    if options.columns and not joined:
        return _as_chosen(file, sample, table, options)
    if not options.columns and find_heading(cells, _ANY_ROLE) is None:
        return None  # Most lines have no heading at all, so do not sample the rows below them.
    rows = sample.below(table)
    columns = _chosen_ids(cells, rows, options) or _columns.by_heading(cells, rows)
    guess = _guess(file, table, columns, rows)
    only_ids = all(mostly(is_id, column(rows, at)) for at in (*columns.actors[:1], columns.title))
    if _is_whole(guess) or (guess.has_names_and_titles and only_ids and options.unknown_year):
        return guess
    return _guess(file, table, _as_part_of_a_join(file, cells, columns, rows), rows)


_ANY_ROLE = "|".join(
    [
        *sum(words.ROLE_HEADINGS.values(), ()),
        words.NUMBERED_ACTOR,
        *words.OWN_ID,
        words.SHORT_FILM_ID,
    ]
)


def _as_chosen(
    file: TextFile, sample: Sample, table: Table, options: BuildOptions
) -> TableGuess | None:
    chosen = options.columns or ()
    columns = _columns.as_chosen(table.headings, chosen, [])
    if not columns or columns.title is None:
        return None
    rows = sample.below(table)
    guess = _guess(file, table, _columns.as_chosen(table.headings, chosen, rows) or columns, rows)
    if sample.types or not _columns.is_by_number(chosen):
        return guess
    # Columns that are given by number do not say whether the first row is a header.
    cells = table.headings
    if columns.year is not None:
        headed = heading(cells[columns.year]).isalpha() and cells[columns.year] not in words.MISSING
    elif guess.plan.year_in_title:
        headed = not is_dated(cells[columns.title])
    else:
        headed = bool(re.match(f"{words.PERSON}|name|cast", heading(cells[columns.actors[0]])))
    table = table.without_header()
    return guess if headed else _guess(file, table, columns, sample.below(table))


def _chosen_ids(cells: tuple[str, ...], rows: Rows, options: BuildOptions) -> Columns | None:
    """In the format "joined", the user's two columns are the ids in the table of credits."""
    chosen = _columns.as_chosen(cells, options.columns, rows) if options.columns else None
    if not chosen or not all(
        mostly(is_id, column(rows, at)) for at in (chosen.actors[0], chosen.title)
    ):
        return None
    return Columns(person=chosen.actors[0], film=chosen.title)


def _as_part_of_a_join(
    file: TextFile, cells: tuple[str, ...], found: Columns, rows: Rows
) -> Columns:
    """Here, headings such as "id", "name" and "film" take their sense from the others."""
    found = _with_ids_by_content(cells, found, rows)
    only_a_name = [heading(cells[at]) for at in found.actors] == ["name"]
    if only_a_name and (found.person, found.title) == (None, None):
        dated = found.year is not None or mostly(is_dated, column(rows, found.actors[0]))
        if (_named_for(file) or ("films" if dated else None)) == "films":
            found = replace(found, actors=(), title=found.actors[0])
    if found.film is not None:
        nobody = (found.person, found.title, found.actors) == (None, None, ())
        return replace(found, person=find_heading(cells, "castid")) if nobody else found
    # A bare id is the film's wherever the table can only be about films, or about parts in them.
    whole_casts = found.actors[1:] or any(_columns.is_plural(cells[at]) for at in found.actors)
    own_id = find_heading(cells, *words.OWN_ID)
    if (
        found.title is not None
        or whole_casts
        or find_heading(cells, "role|characters?") is not None
    ):
        return replace(found, film=own_id)
    return replace(found, person=own_id if found.person is None else found.person, year=None)


def _with_ids_by_content(cells: tuple[str, ...], found: Columns, rows: Rows) -> Columns:
    """Take in `pid` and `mid`, and the columns "actor" and "film" if they hold ids."""
    person = find_heading(cells, words.SHORT_PERSON_ID) if found.person is None else found.person
    film = find_heading(cells, words.SHORT_FILM_ID) if found.film is None else found.film
    found = replace(found, person=person, film=film)
    if found.actors and mostly(is_id, column(rows, found.actors[0])):
        found = replace(found, actors=(), person=found.actors[0])
    if (found.film, found.year) == (None, None) and mostly(is_id, column(rows, found.title)):
        found = replace(found, title=None, film=found.title)
    return found


def _named_for(file: TextFile) -> str | None:
    name = PurePath(file.name).name
    return (
        "people" if FILE_OF_PEOPLE.search(name) else "films" if FILE_OF_FILMS.search(name) else None
    )


def _without_header(file: TextFile, sample: Sample, options: BuildOptions) -> TableGuess | None:
    """Here each row is an id, and then another id, a title with its year, or a name."""
    number, line = next((each for each in sample.data if each[1][0] != "#"), (0, ""))
    cuts = ((each, split(line, each)) for each in ("::", *sample.separators))
    separator = next((each for each, cells in cuts if cells[1:] and is_id(cells[0])), None)
    if separator is None:
        return None
    table = Table(separator, number, ())
    rows = sample.below(table.without_header())
    table = table.without_header(max(map(len, rows), default=0))
    if not mostly(is_id, column(rows, 0)) or not column(rows, 1):
        return None
    columns = _chosen_ids(table.headings, rows, options)
    ordered = bool(columns) or not mostly(is_id, column(rows, 1))
    columns = columns or _by_contents(rows, _named_for(file))
    return replace(_guess(file, table, columns, rows), ordered=ordered) if columns else None


def _by_contents(rows: Rows, named_for: str | None) -> Columns | None:
    second, third = column(rows, 1), column(rows, 2)
    if mostly(is_id, second):
        are_ratings = mostly(is_number, third) and named_for != "people"
        return None if are_ratings else Columns(film=0, person=1)
    if mostly(is_dated, second):
        return Columns(title=1, film=0)
    if named_for == "films":
        return Columns(
            title=1, year=2 if mostly(re.compile(r"\d{4}\b").match, third) else None, film=0
        )
    if mostly(is_dated, third):
        return None
    # A third column is of surnames if they vary. A sex or a country would repeat more.
    are_words = mostly(re.compile(r"[^\W\d][^\d/:]+").fullmatch, third)
    vary = 2 * len({cell.lower() for cell in third} - {"male", "female"}) > len(third)
    halves = are_words and vary and mostly(lambda cell: " " not in cell, second)
    return Columns((1,), person=0, surname=2 if halves else None)
