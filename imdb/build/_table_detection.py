"""Guessing how to read a table: where its header is, and what its columns hold.

A table may hold whole credits. Or it may be one of several that join by id, and hold only films,
only people, or credits whose films or people are ids.
"""

import re
from dataclasses import dataclass, replace
from pathlib import PurePath

from .._errors import Guess, use
from .._tables import vocabulary as words
from .._tables.cells import Rows, column, counts_up, mostly, split
from .._tables.detection import Candidate, Evidence, refusal
from .._tables.sample import Sample
from .._tables.stored import UnrecognisedError
from .._tables.table import Table, with_quoting
from .._tables.text import TextFile
from .._tables.vocabulary import find_heading, heading
from . import _cast_roles, _cast_separator, _casts, _columns
from ._columns import AmbiguousColumnsError, Columns
from ._credit_table import DATABASE, TablePlan
from ._ids_and_years import is_dated, is_id, is_number
from ._options import BuildOptions

NAME_COLUMNS = use(
    "to name them, by heading or by number (ACTOR may be A+B, and YEAR may be left off)",
    columns=["ACTOR", "TITLE", "YEAR"],
)
FILE_OF_PEOPLE = re.compile("(?i)actor|actress|people|person|name|star|cast")
FILE_OF_FILMS = re.compile("(?i)movie|film|title")

# Up to this share of rows with too many cells are left out. More mean that the header is wrong.
_MAX_LONG_ROWS = 0.1
_OTHER_ROLES = words.NUMBERED_ACTOR, words.SHORT_FILM_ID, *words.OWN_ID
_ANY_ROLE = "|".join(sum(words.ROLE_HEADINGS.values(), _OTHER_ROLES))


@dataclass(frozen=True)
class TableGuess:
    """A table's columns are enough to choose among files. `finish` guesses the rest of its plan.

    `ordered` is false for two columns of ids that do not say which of them is the film's.
    """

    file: TextFile
    plan: TablePlan
    rows: Rows
    ordered: bool = True

    @classmethod
    def of(cls, file: TextFile, table: Table, columns: Columns, rows: Rows) -> "TableGuess":
        titles, exact = column(rows, columns.title), file.rows_of == DATABASE
        if file.rows_of != "JSON":
            dated = mostly(is_dated, titles) and not exact
            return cls(file, TablePlan(table, columns, dated, exact=exact), rows)
        # Each record stands by itself. The Wikipedia set names a film's page in "href".
        film = table.headings.index("href") if "href" in table.headings else columns.film
        dated = columns.year is not None or any(map(is_dated, titles))
        return cls(file, TablePlan(table, replace(columns, film=film), dated, scraped=True), rows)

    def with_columns(self, columns: Columns) -> "TableGuess":
        return replace(self, plan=replace(self.plan, columns=columns))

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
    def needs(self) -> set[str]:
        """The other tables that it must be joined to."""
        has_films = self.plan.columns.title is not None and self.plan.has_years
        return {*["films"] * (not has_films), *["people"] * (not self.plan.columns.actors)}

    @property
    def has_names_and_titles(self) -> bool:
        return bool(self.plan.columns.actors) and self.plan.columns.title is not None

    def finish(self, options: BuildOptions, guesses: list[str]) -> "TableGuess":
        """Settle the quoting and the casts, which may take a pass over the file, or refuse it."""
        file, columns, separator = self.file, self.plan.columns, "none"
        table = with_quoting(self.plan.table, file, options.quoting)
        long_rows = sum(len(row) > len(table.headings) for row in self.rows)
        are_rare = self.has_names_and_titles and (long_rows + 1) < _MAX_LONG_ROWS * len(self.rows)
        plan = replace(self.plan, table=replace(table, keeps_long_rows=are_rare))
        if mostly(_casts.LIST_START.match, column(self.rows, columns.title)):
            cause = "a list of films in one cell; give each film a row, as explode() does"
            raise file.error(plan.table.lines_above + 1, cause)
        for at, cell in enumerate(() if options.columns else plan.table.headings):
            if re.fullmatch(words.MORE_ACTORS, heading(cell)) and at not in columns.actors:
                text = f'{file.name}: the column "{cell}" was not read as actors'
                guesses.append(Guess(text, NAME_COLUMNS))
        one_person = (columns.person, columns.surname) != (None, None)
        if columns.actors and not plan.exact and (options.cast_separator or not one_person):
            separator = options.cast_separator or _cast_separator.of_table(file, plan, guesses)
        cells = [] if separator == "none" else column(self.rows, columns.actors[0])
        names = [each.name for cell in cells for each in _casts.members(cell, separator)]
        has_roles = _cast_roles.have_roles(names)
        return replace(self, plan=replace(plan, cast_separator=separator, has_roles=has_roles))


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[TableGuess]:
    may_be_joined = not options.columns or options.format in ("joined", "cs50")
    if may_be_joined and (headless := _without_header(file, sample, options)):
        return Candidate(Evidence.KEYS, lambda: headless)
    found: list[TableGuess] = []
    for table in sample.headers():
        if options.columns and found and table.lines_above > found[0].plan.table.lines_above + 1:
            break
        try:
            guess = (_by_heading if may_be_joined else _as_chosen)(file, sample, table, options)
        except AmbiguousColumnsError as error:
            return refusal(Evidence.HEADER, file.error(table.lines_above, str(error), NAME_COLUMNS))
        found += [guess] if guess and guess.holds else []
        if guess and not guess.needs:
            break
    if not found:
        return _not_a_cast_list(file, sample, options)
    # A line may be split at another separator as well, or be a caption such as "Actors, films".
    best = max(found, key=lambda guess: (guess.has_names_and_titles, not guess.needs))
    return Candidate(Evidence.HEADER if best.has_names_and_titles else Evidence.KEYS, lambda: best)


def _not_a_cast_list(
    file: TextFile, sample: Sample, options: BuildOptions
) -> Candidate[TableGuess]:
    header = next(sample.headers(), None)
    rows = [split(line, header.separator) for _, line in sample.data] if header else []
    is_rectangle = len(set(map(len, rows))) == 1 and not any(map(is_dated, rows[0]))
    cause, advice = "not a cast list that we know", [NAME_COLUMNS] if header else []
    if options.columns:
        cause, advice = f"no row near the top has the columns {', '.join(options.columns)}", []
    elif file.rows_of == "JSON":
        cause = 'no JSON record has a title and actors, as those of pandas\' orient="records" would'
        advice = [NAME_COLUMNS._replace(when="if each record has them under other keys")]
    error = UnrecognisedError(cause, file=file.name, advice=advice)
    return refusal(Evidence.RECTANGLE if is_rectangle else Evidence.DEFAULT, error)


def _by_heading(
    file: TextFile, sample: Sample, table: Table, options: BuildOptions
) -> TableGuess | None:
    cells = table.headings
    if not options.columns and find_heading(cells, _ANY_ROLE) is None:
        return None  # Most lines have no heading at all, so do not sample the rows below them.
    rows = sample.below(table)
    if set(map(len, rows)) == {len(cells) + 1} and counts_up(column(rows, 0)):
        table = replace(table, headings=(cells := ("", *cells)))  # R gives row names no heading.
    columns = _chosen_ids(cells, rows, options) or _columns.by_heading(cells, rows)
    guess = TableGuess.of(file, table, columns, rows)
    only_ids = all(mostly(is_id, column(rows, at)) for at in (*columns.actors[:1], columns.title))
    if not guess.needs or (guess.has_names_and_titles and only_ids and options.unknown_year):
        return guess
    return TableGuess.of(file, table, _as_part_of_a_join(file, cells, columns, rows), rows)


def _as_chosen(
    file: TextFile, sample: Sample, table: Table, options: BuildOptions
) -> TableGuess | None:
    cells, chosen, rows = table.headings, options.columns or (), sample.below(table)
    columns = _columns.as_chosen(cells, chosen, rows)
    if not columns or columns.title is None:
        return None
    guess = TableGuess.of(file, table, columns, rows)
    if file.headed or not _columns.is_by_number(chosen):
        return guess
    # Columns that are given by number do not say whether the first row is a header.
    if columns.year is not None:
        headed = heading(cells[columns.year]).isalpha() and cells[columns.year] not in words.MISSING
    elif guess.plan.year_in_title:
        headed = not is_dated(cells[columns.title])
    else:
        headed = bool(re.match(f"{words.PERSON}|name|cast", heading(cells[columns.actors[0]])))
    table = table.without_header()
    return guess if headed else TableGuess.of(file, table, columns, sample.below(table))


def _chosen_ids(cells: tuple[str, ...], rows: Rows, options: BuildOptions) -> Columns | None:
    """In the format "joined", the user's two columns are the ids in the table of credits."""
    chosen = _columns.as_chosen(cells, options.columns, rows) if options.columns else None
    if chosen and all(mostly(is_id, column(rows, at)) for at in (chosen.actors[0], chosen.title)):
        return Columns(person=chosen.actors[0], film=chosen.title)
    return None


def _as_part_of_a_join(
    file: TextFile, cells: tuple[str, ...], found: Columns, rows: Rows
) -> Columns:
    """Here, headings such as "id", "name" and "film" take their sense from the others."""
    found = _with_ids_by_content(cells, found, rows)
    actors, nameless = found.actors, (found.person, found.title) == (None, None)
    if nameless and [heading(cells[at]) for at in actors] == ["name"]:
        dated = found.year is not None or mostly(is_dated, column(rows, actors[0]))
        if _named_for(file) == "films" or (dated and not _named_for(file)):
            found = replace(found, actors=(), title=actors[0])
    if found.film is not None:
        cast_id = find_heading(cells, "castid")
        return replace(found, person=cast_id) if nameless and not actors else found
    # A bare id is the film's wherever the table can only be about films, or about parts in them.
    own_id, roles = find_heading(cells, *words.OWN_ID), find_heading(cells, "role|characters?")
    casts = actors[1:] or any(_columns.is_plural(cells[at]) for at in actors)
    if casts or (found.title, roles) != (None, None):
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
    if FILE_OF_PEOPLE.search(name):
        return "people"
    return "films" if FILE_OF_FILMS.search(name) else None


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
    return replace(TableGuess.of(file, table, columns, rows), ordered=ordered) if columns else None


def _by_contents(rows: Rows, named_for: str | None) -> Columns | None:
    second, third = column(rows, 1), column(rows, 2)
    if mostly(is_id, second):
        are_ratings = mostly(is_number, third) and named_for != "people"
        return None if are_ratings else Columns(film=0, person=1)
    if mostly(is_dated, second):
        return Columns(title=1, film=0)
    if named_for == "films":
        has_years = mostly(re.compile(r"\d{4}\b").match, third)
        return Columns(title=1, year=2 if has_years else None, film=0)
    if mostly(is_dated, third):
        return None
    # A third column is of surnames if they vary. A sex or a country would repeat more.
    are_words = mostly(re.compile(r"[^\W\d][^\d/:]+").fullmatch, third)
    vary = 2 * len({cell.lower() for cell in third} - {"male", "female"}) > len(third)
    halves = are_words and vary and mostly(lambda cell: " " not in cell, second)
    return Columns((1,), person=0, surname=2 if halves else None)
