"""IMDb's datasets, three tables that join by id.

They are the largest input by far, so only two numbers a credit are kept until the titles have
been chosen, and names are read last, for the people who remain.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

from .._errors import InputError
from .._tables.detection import Candidate, Evidence, refusal
from .._tables.sample import Sample
from .._tables.stored import UnrecognisedError
from .._tables.table import Table, with_quoting
from .._tables.text import TextFile
from .._tables.vocabulary import heading
from ._options import BuildOptions
from ._staging import AMBIGUOUS, NO_PERSON, NO_TITLE, NOT_CHOSEN, OTHER_TYPE, Staging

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
class DatasetFile:
    name: str
    file: TextFile
    table: Table

    def chunks(self, staging: Staging) -> Iterator[list[str]]:
        """For each chunk of the file, yield the SQL for the columns that we read."""
        cells, credits = self.table.headings, self.name == "title.principals"
        indexes = [list(map(heading, cells)).index(name) for name in _FILES[self.name]]
        how = f"IMDb's {self.name}: {', '.join(cells[index] for index in indexes)}"
        with staging.reading(self.file, how):
            for _ in staging.chunks(*self.table.unquoted(self.file), len(cells), credits=credits):
                yield [f"c{index}" for index in indexes]


def load(parts: Sequence[DatasetFile], staging: Staging) -> None:
    staging.run(_SCHEMA)
    for name, step in zip(_FILES, (_load_titles, _load_roles, _load_people), strict=True):
        if step is _load_people:
            _choose_roles(staging)
        for part in (part for part in parts if part.name == name):
            step(staging, part)
    # An id may be listed twice, as when files overlap, and must not double its credits.
    staging.add(f"""
        WITH titles AS (
            SELECT id, min(title) AS title, min(year) AS year,
                min(title) <> max(title) OR min(year) <> max(year) AS several
            FROM title GROUP BY id
        ), people AS (
            SELECT id, min(name) AS name, min(name) <> max(name) AS several
            FROM person SEMI JOIN role ON id = role.person GROUP BY id)
        SELECT if(people.id IS NULL, 'person id ' || coalesce(person::VARCHAR, '?'), name),
            'i' || person, title, year, 'i' || film, CASE
                WHEN people.id IS NULL THEN '{NO_PERSON}'
                WHEN titles.several OR people.several THEN '{AMBIGUOUS}' END
        FROM role JOIN titles ON film = titles.id LEFT JOIN people ON person = people.id""")
    staging.run("DROP TABLE title; DROP TABLE role; DROP TABLE person")


def detect(file: TextFile, sample: Sample, options: BuildOptions) -> Candidate[DatasetFile]:
    for table, (name, headings) in product(sample.headers(), _FILES.items()):
        if set(headings) <= set(map(heading, table.headings)):
            # IMDb never quotes, and has titles that open with an unmatched quotation mark.
            as_published = table.separator == "\t" and '"' not in file.head[table.lines_above - 1]
            table = with_quoting(table, file, options.quoting or "none" * as_published)
            return Candidate(Evidence.HEADER, partial(DatasetFile, name, file, table))
    cause = "its header is that of none of IMDb's three files"
    return refusal(Evidence.NONE, UnrecognisedError(cause, file=file.name))


def missing(parts: Sequence[DatasetFile]) -> InputError | None:
    """Return the error to raise if these are not all three."""
    names = [name for name in _FILES if all(part.name != name for part in parts)]
    cause = f"this is one of three files; it also needs {' and '.join(names)}"
    return parts[0].file.error(None, cause) if names else None


def _chosen(cell: str) -> str:
    value = f"lower(if(contains({cell}, ' '), trim({cell}), {cell}))"  # trim alone is slow.
    return f"(list_contains($chosen, {value}) OR list_contains($chosen, 'all'))"


def _load_titles(staging: Staging, part: DatasetFile) -> None:
    for id, title, year, kind, is_adult in part.chunks(staging):
        adult = "false" if staging.options.adult else f"try_cast({is_adult} AS DOUBLE) = 1"
        skip_reason = f"CASE WHEN {_chosen(kind)} THEN if({adult}, 2, 0) ELSE 1 END"
        staging.take(
            f"""INSERT INTO title SELECT id_in({id}), if(skip_reason = 0, {title}, NULL),
                if(skip_reason = 0, {year}, NULL), skip_reason
            FROM (SELECT *, {skip_reason} AS skip_reason FROM chunk)""",
            chosen=[name.lower() for name in staging.options.title_types],
        )


def _load_roles(staging: Staging, part: DatasetFile) -> None:
    for film, person, category in part.chunks(staging):
        # Reading ids is most of the work, so the unwanted are only counted.
        staging.take(
            f"""CREATE OR REPLACE TABLE batch AS SELECT wanted,
                if(wanted, id_in({film}), NULL) AS film, if(wanted, id_in({person}), NULL) AS person
            FROM (SELECT *, CASE WHEN {_chosen(category)} THEN true
                WHEN {category} IS NOT NULL OR trim({film}) <> '' THEN false END AS wanted
                FROM chunk)""",
            chosen=[name.lower() for name in staging.options.categories],
        )
        unwanted, blank = staging.run("""
            INSERT INTO role SELECT film, person FROM batch WHERE wanted;
            SELECT count(*) FILTER (NOT wanted), count(*) FILTER (wanted IS NULL) FROM batch
            """).fetchall()[0]
        staging.blank += blank
        if unwanted:
            example = staging.has_example(NOT_CHOSEN) or staging.value(
                f"""SELECT concat_ws(' ', {person}, 'as', {category}, 'in', {film}) FROM chunk
                WHERE {category} IS NULL OR NOT {_chosen(category)} LIMIT 1""",
                chosen=[name.lower() for name in staging.options.categories],
            )
            staging.leave_out(NOT_CHOSEN, unwanted, example)
    staging.run("DROP TABLE IF EXISTS batch")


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


def _load_people(staging: Staging, part: DatasetFile) -> None:
    for id, name in part.chunks(staging):
        staging.take(f"INSERT INTO person SELECT id_in({id}), {name} FROM chunk")
