"""IMDb's datasets, three tables that join by id.

They are the largest input by far, so only two numbers a credit are kept until the titles have
been chosen, and names are read last, for the people who remain.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ..._errors import InputError
from ..._tables.cells import heading
from ..._tables.delimited import Delimited
from ..._tables.sql import literal
from ..._tables.table import Table
from .._options import BuildOptions
from .._staging import AMBIGUOUS, NO_PERSON, NO_TITLE, NOT_CHOSEN, OTHER_TYPE, Staging

# These are the three files, and the headings of the columns that we read from each.
_FILES = {
    "title.basics": ("tconst", "primarytitle", "startyear", "titletype", "isadult"),
    "title.principals": ("tconst", "nconst", "category"),
    "name.basics": ("nconst", "primaryname"),
}

_SCHEMA = r"""
CREATE TABLE title (id BIGINT, title VARCHAR, year VARCHAR, skip_reason UTINYINT);
CREATE TABLE role (film BIGINT, person BIGINT);
CREATE TABLE person (id BIGINT, name VARCHAR);
-- nm0000102 and 102 are one id. What is not an id points at nothing.
CREATE MACRO id_in(text) AS CASE
    WHEN text ^@ 'tt' OR text ^@ 'nm' THEN try_cast(substr(text, 3) AS BIGINT)
    ELSE try_cast(regexp_replace(clean(text), '^(tt|nm)', '') AS BIGINT) END;
"""

_REASONS = {None: NO_TITLE, 1: OTHER_TYPE, 2: "an adult title (--adult keeps them)"}


@dataclass(frozen=True)
class Dataset:
    """One of the three files. `name` is IMDb's for it, and its header is on line `above`."""

    table: Table
    name: str
    above: int

    @property
    def indexes(self) -> list[int]:
        headings = list(map(heading, self.table.sample[self.above]))
        return [headings.index(each) for each in _FILES[self.name]]

    @property
    def columns(self) -> list[str]:
        return [f"c{at}" for at in self.indexes]

    def batches(self, staging: Staging, select: str) -> Iterator[int]:
        cells = self.table.sample[self.above]
        plan = f"IMDb's {self.name}: {', '.join(cells[at] for at in self.indexes)}"
        with staging.reading(self.table, plan):
            yield from self.table.batches(staging.space, self.above, len(cells), select)


def plan_dataset(table: Table, options: BuildOptions) -> Dataset | None:
    for line, cells in islice(table.sample.items(), 10):
        for name, headings in _FILES.items():
            if set(headings) <= set(map(heading, cells)):
                return Dataset(_with_imdbs_quoting(table, line, options), name, line)
    return None


def _with_imdbs_quoting(table: Table, header: int, options: BuildOptions) -> Table:
    """IMDb never quotes, and has titles that open with an unmatched quotation mark."""
    if not isinstance(table, Delimited) or table.separator != "\t":
        return table
    if '"' in table.text.head[header - 1]:
        return table
    return Delimited(table.text, "\t", options.quoting or "none")


def refusal(datasets: Sequence[Dataset]) -> InputError | None:
    """Return the error to raise if these are not all three."""
    names = [name for name in _FILES if all(each.name != name for each in datasets)]
    cause = f"this is one of three files; it also needs {' and '.join(names)}"
    return datasets[0].table.error(None, cause) if names else None


def load(datasets: Sequence[Dataset], staging: Staging) -> None:
    staging.run(_SCHEMA)
    for name, step in zip(_FILES, (_load_titles, _load_roles, _load_people), strict=True):
        if step is _load_people:
            _choose_roles(staging)
        for dataset in (each for each in datasets if each.name == name):
            step(staging, dataset)
    # An id may be listed twice, as when files overlap, and must not double its credits.
    staging.add(f"""
        WITH titles AS (
            SELECT id, min(title) AS title, min(year) AS year,
                min(title) <> max(title) OR min(year) <> max(year) AS several
            FROM title GROUP BY id
        ), people AS (
            SELECT id, min(name) AS name, min(name) <> max(name) AS several
            FROM person SEMI JOIN role ON id = role.person GROUP BY id)
        SELECT if(people.id IS NULL, concat('person id ', person), name) AS name,
            'i' || person AS person, title, year, 'i' || film AS film, CASE
                WHEN people.id IS NULL THEN '{NO_PERSON}'
                WHEN titles.several OR people.several THEN '{AMBIGUOUS}' END AS skip_reason
        FROM role JOIN titles ON film = titles.id LEFT JOIN people ON person = people.id""")
    staging.run("DROP TABLE title; DROP TABLE role; DROP TABLE person")


def _is_chosen(cell: str, chosen: Sequence[str]) -> str:
    words = [word.lower() for word in chosen]
    if "all" in words:
        return "true"
    value = f"lower(if(contains({cell}, ' '), trim({cell}), {cell}))"  # trim alone is slow.
    return f"coalesce({value} IN ({', '.join(map(literal, words)) or 'NULL'}), false)"


def _load_titles(staging: Staging, dataset: Dataset) -> None:
    id, title, year, kind, is_adult = dataset.columns
    adult = "false" if staging.options.adult else f"try_cast({is_adult} AS DOUBLE) = 1"
    select = f"""id_in({id}),
        CASE WHEN {_is_chosen(kind, staging.options.title_types)} THEN if({adult}, 2, 0) ELSE 1 END
            AS why, if(why = 0, {title}, NULL) AS title, if(why = 0, {year}, NULL) AS year"""
    for _ in dataset.batches(staging, select):
        staging.run("INSERT INTO title SELECT #1, title, year, why FROM batch")


def _load_roles(staging: Staging, dataset: Dataset) -> None:
    """Reading ids is most of the work, so the unwanted are only counted."""
    film, person, category = dataset.columns
    select = f"""CASE WHEN {film} >= '!' OR {category} >= '!' OR trim({film}) <> ''
            THEN {_is_chosen(category, staging.options.categories)} END AS wanted,
        if(wanted, id_in({film}), NULL) AS film, if(wanted, id_in({person}), NULL) AS person"""
    for count in dataset.batches(staging, select):
        unwanted, blank = staging.run("""
            INSERT INTO role SELECT film, person FROM batch WHERE wanted;
            SELECT count(*) FILTER (NOT wanted), count(*) FILTER (wanted IS NULL) FROM batch
            """).fetchall()[0]
        staging.read += count - blank
        staging.leave_out(NOT_CHOSEN, unwanted, _unwanted_role(dataset, staging.options))


def _unwanted_role(dataset: Dataset, options: BuildOptions) -> str:
    """Find an example for the report, among the first rows."""
    film, person, category = indexes = dataset.indexes
    chosen = [word.lower() for word in options.categories]
    for row in dataset.table.below(dataset.above):
        if len(row) > max(indexes) and row[category].lower() not in chosen:
            return f"{row[person]} as {row[category]} in {row[film]}"
    return ""


def _choose_roles(staging: Staging) -> None:
    """Account for the credits of unwanted and unknown titles, and then forget them."""
    counts = staging.run("""SELECT CASE
            WHEN film IN (SELECT id FROM title WHERE skip_reason = 2) THEN 2
            WHEN film IN (SELECT id FROM title WHERE skip_reason = 1) THEN 1 END AS why,
            count(*), min(film)
        FROM role ANTI JOIN (FROM title WHERE skip_reason = 0) ON film = id
        GROUP BY why""").fetchall()
    for why, count, film in counts:
        staging.leave_out(_REASONS[why], count, f"title id {'?' if film is None else film}")
    staging.run("""
        CREATE OR REPLACE TABLE title AS FROM title WHERE skip_reason = 0;
        CREATE OR REPLACE TABLE role AS FROM role SEMI JOIN title ON film = id""")


def _load_people(staging: Staging, dataset: Dataset) -> None:
    id, name = dataset.columns
    for _ in dataset.batches(staging, f"id_in({id}), {name}"):
        staging.run("INSERT INTO person FROM batch")
