"""A build from end to end: read, resolve, write, install."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import duckdb

from .._arguments import PathLike, as_file_name, as_integer, as_iterable, as_text, as_years
from .._describe import about
from .._errors import InputError
from .._store.files import STANFORD_NAMES, UNSW_NAMES
from .._store.records import Records
from .._tables.table import Table
from .._tables.workspace import Workspace
from .._terminal.messages import warn_caller
from .._terminal.progress import stage
from . import _identity, _install, _scraped_people, _sources, _writer
from ._in_memory import as_sources
from ._options import CATEGORIES, TITLE_TYPES, BuildOptions
from ._report import LeftOut, Report
from ._staging import Staging


def build(
    sources: PathLike | Iterable[PathLike] | Any,
    output: PathLike,
    *,
    force: bool = False,
    format: str | None = None,
    input_encoding: str | None = None,
    columns: Sequence[str] | None = None,
    quoting: str | None = None,
    cast_separator: str | None = None,
    years: tuple[int | None, int | None] | None = None,
    unknown_year: int | None = None,
    title_types: Sequence[str] = TITLE_TYPES,
    categories: Sequence[str] = CATEGORIES,
    adult: bool = False,
    names_as_given: bool = False,
    encoding: str = "utf-8",
    big_endian: bool = False,
    stanford_names: bool = False,
    credit: str | None = None,
    progress: bool = False,
    sql: str | None = None,
) -> Report:
    """Write a database from cast lists, as `imdb build` does.

    Bad input raises InputError, and leaves any database that was there as it was.

    Args:
        sources: A file, a folder, a database's folder, "-" for standard input, or a pandas or
            Polars frame; or several, which are merged; or rows of (actor, title, year).
        output: The folder to write the database in.
        force: Replace a database that is already there.
        format: The kind of source, if its content should not decide.
        input_encoding: The encoding of text that is not Unicode, such as "cp1252".
        columns: The columns or keys for the actor, title and year: by name, or by number from 1.
            The actor may be several, as "Star1+Star2". The year may be left off.
        quoting: "csv" if a table's quotes are syntax, or "none" if they are part of names.
        cast_separator: What splits a cast that is in one cell: "comma", "semicolon", "bar",
            "slash", "line", "last-first" (every second comma), or "none" if a cell is one name.
        years: (first, last): keep only the films of these years. None leaves an end open.
        unknown_year: Keep undated films, under this year.
        title_types: From IMDb's files, the types of title to keep, or "all".
        categories: Where crew are listed too, the kinds of credit to keep, or "all".
        adult: From IMDb's datasets, keep adult titles too.
        names_as_given: In scraped JSON, join no spellings of a name and split no careers.
        encoding: Of the names written: "utf-8" or "latin-1".
        big_endian: Write the numbers big-endian.
        stanford_names: Name the files actordata and moviedata.
        credit: A credit line, for `info` and the web page.
        progress: Show how far it has got and how each file was read, on stderr. Without it, any
            file that is passed over is raised as a GuessWarning.
        sql: One SELECT over the sources' tables, which gives actor, title and year, and perhaps
            actor_id and film_id.
    """
    inputs = as_sources(sources)
    paths = [each for each in inputs if isinstance(each, str)]
    output = as_file_name(output, "output")
    credit = None if credit is None else as_text(credit, "credit")
    options = BuildOptions(
        format=format,
        input_encoding=input_encoding,
        columns=None if columns is None else _columns(columns),
        quoting=quoting,
        cast_separator=cast_separator,
        years=as_years(years),
        unknown_year=None if unknown_year is None else as_integer(unknown_year, "unknown_year"),
        title_types=_words(title_types, "title_types"),
        categories=_words(categories, "categories"),
        adult=adult,
        encoding=encoding,
        progress=progress,
        sql=None if sql is None else as_text(sql, "sql"),
    )
    folder = Path(output)
    names = STANFORD_NAMES if stanford_names else UNSW_NAMES
    with (
        _install.scratch_in(folder, force=force, sources=paths) as scratch,
        stage("Building", None, show=progress, announce=False),
    ):
        with _room_in(scratch) as space:
            staging = Staging(space, options)
            databases = _sources.load(staging, inputs, folder)
            with stage("Sorting", None, show=progress):
                people = _scraped_people.identify(staging, as_given=names_as_given)
                actors, films, credits = _identity.resolve(staging)
            staging.check_counts(len(credits))
            left_out, warnings = staging.left_out(), staging.warnings
        if not len(credits):
            raise _nothing_to_write(inputs, left_out)

        # Data that asks for a credit line still asks for it in a database that is made from it.
        inherited = dict.fromkeys(filter(None, (about.about(each).credit for each in databases)))
        credit = " ".join(inherited) or None if credit is None else credit
        files = scratch / names[0], scratch / names[1]
        with stage("Writing", None, show=progress):
            _writer.write(files, actors, films, credits, big_endian)
            _install.install(scratch, names)
            described = None if credit is None else about.About(folder.resolve().name, credit)
            about.save(Records(output), described)

    assert films.years is not None
    if late := int((films.years > _writer.LAST_SIGNED_YEAR).sum()):
        warnings.append(
            f"{late:,} of the films are dated {_writer.LAST_SIGNED_YEAR + 1} or later, which C++ "
            f"readers misread as 256 years earlier; --years=-{_writer.LAST_SIGNED_YEAR} omits them"
        )
    if hidden := _install.databases_below(folder):
        warnings.append(f"{hidden[0]} is as it was, but {folder} no longer leads to it")
    if not progress:
        warn_caller(warnings)
    counts = actors.joined.count(0), len(films.years), len(credits)
    sources_read = tuple(staging.sources)
    return Report(
        output, *counts, left_out, tuple(warnings), **people._asdict(), sources=sources_read
    )


@contextmanager
def _room_in(scratch: Path) -> Iterator[Workspace]:
    try:
        with Workspace(scratch) as space:
            yield space
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        cause = "no room for the build's work: " + str(error).partition("\n")[0]
        raise InputError(cause, file=str(scratch.parent)) from None


def _nothing_to_write(inputs: Sequence[str | Table], left_out: Sequence[LeftOut]) -> InputError:
    why = "".join(f"\n{item}" for item in left_out)
    cause = f"no credit is left to write. Left out:{why}" if why else "no credits to write"
    called = (each if isinstance(each, str) else each.name for each in inputs)
    return InputError(cause, file=", ".join(called))


def _words(value: object, what: str) -> list[str]:
    words = [value] if isinstance(value, str) else as_iterable(value, what, "a list of strings")
    return [as_text(word, f"each of {what}") for word in words]


def _columns(value: object) -> list[str]:
    columns = as_iterable(value, "columns", 'a list, such as ["actor", "title", "year"]')
    return [c if isinstance(c, str) else str(as_integer(c, "a column's number")) for c in columns]
