"""Opening a build's inputs, planning each, and loading them all into staging."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path, PurePath
from typing import NoReturn

from .._errors import DatabaseError, Guess, InputError, use
from .._store.records import Records
from .._tables.cells import headed
from .._tables.containers import Opened, Opener, name_of
from .._tables.delimited import SPACES, Delimited
from .._tables.json_records import is_json, open_json
from .._tables.table import Table, Values
from .._tables.text import EncodingError, Text
from ._export import credit_rows
from ._formats import imdb_datasets, query
from ._formats.actors_list import plan_actors_list
from ._formats.columns import Columns
from ._formats.credit_table import CreditTable
from ._formats.film_lines import plan_lines
from ._formats.imdb_datasets import Dataset, plan_dataset
from ._formats.joined import plan_join
from ._formats.table_plan import NAME_COLUMNS, TablePlan, plan_table
from ._options import BuildOptions
from ._staging import Staging

Load = Callable[[Staging], None]

# Directors and genres come in tables of the same shape as actors, which only names give away.
_FILE_OF_OTHERS = re.compile(
    "(?i)direct|crew|writer|produc|compos|editor|cinematogra|"
    "genre|compan|studio|countr|languag|keyword|user|tags|rating"
)


@dataclass
class _Input:
    """It has a plan, or the reason for having none. `inside` is its folder or its archive.

    A cast list is never passed over, even if it cannot be read as it is.
    """

    name: str
    inside: str | None
    plan: Load | Dataset | CreditTable | InputError | None
    table: Table | None = None
    is_cast_list: bool = False


def load(staging: Staging, sources: Sequence[str | Table], output: Path) -> list[Records]:
    """Stage every input, and return those that were databases of ours.

    Everything is planned first, so that a mistake in the last argument costs no time.
    """
    options, planner = staging.options, _Planner(staging, output)
    inputs = [each for source in sources for each in planner.inputs(source)]
    if options.sql is not None:
        _refuse_or_pass_over([each for each in inputs if each.inside is None], staging)
        result = query.run_query(options.sql, [x.table for x in inputs if x.table], staging)
        inputs = [_Input(result.name, None, _plan_table(result, options), result)]
    loads = _plan_together(inputs, options)
    for inside in dict.fromkeys(each.inside for each in inputs):
        _refuse_or_pass_over([each for each in inputs if each.inside == inside], staging)
    staging.run("SET preserve_insertion_order = false")  # The samples needed it. It takes memory.
    for each_load in loads:
        each_load(staging)
    staging.run("DROP TABLE IF EXISTS batch")
    return planner.databases


class _Planner:
    """Opens each source, and plans each of its parts by itself."""

    def __init__(self, staging: Staging, output: Path) -> None:
        self._staging, self._options, self._output = staging, staging.options, output
        self._opener = Opener(staging.space, staging.options.input_encoding, lenient=True)
        self.databases: list[Records] = []

    def inputs(self, source: str | Table) -> list[_Input]:
        if isinstance(source, Table):
            return self._of_part(source, None)
        if os.path.isdir(source):
            return self._of_folder(source)
        parts = self._opener.parts(source)
        return [x for part in parts for x in self._of_part(part, source if parts[1:] else None)]

    def _of_folder(self, folder: str) -> list[_Input]:
        names = sorted(name for name in os.listdir(folder) if not name.startswith((".", "~$")))
        inputs = []
        for path in (os.path.join(folder, name) for name in names):
            may_be_a_list = os.path.isfile(path) and not path.endswith("data")
            other: list[Opened] = [InputError("not a cast list", file=path)]
            for part in self._opener.parts(path) if may_be_a_list else other:
                inputs += self._of_part(part, folder)
        try:
            return self._with_database(Records(folder), folder, inputs)
        except DatabaseError as error:
            if any(name.endswith("data") for name in names) and not any(x.table for x in inputs):
                raise InputError(error) from None
        return inputs or [_Input(folder, None, InputError("no cast list in here", file=folder))]

    def _with_database(self, records: Records, folder: str, inputs: list[_Input]) -> list[_Input]:
        """A folder stands for its database unless it has cast lists too."""

        def rows() -> Iterator[Sequence[object]]:
            credits = credit_rows(records)
            return chain([list(credits.columns)], chain.from_iterable(credits.blocks(str)))

        if self._output.exists() and any(map(self._output.samefile, (folder, records.folder))):
            cause = "this is an input too, so its database would be lost; write elsewhere"
            raise InputError(f"{cause}, or name the files to build it from", file=folder)
        own = {os.path.normpath(file.name) for file in records.files}
        inputs = [each for each in inputs if os.path.normpath(each.name) not in own]
        if any(each.plan and not isinstance(each.plan, InputError) for each in inputs):
            text = f"{folder}: passed over the database, since there are cast lists beside it"
            self._staging.warnings.append(Guess(text))
            return inputs
        self.databases.append(records)
        table = Values(
            folder if os.path.basename(folder).strip(".") else records.folder, rows, "a database"
        )
        plan = TablePlan(1, ("actor", "title", "year"), Columns((0,), 1, 2), exact=True)
        database = _Input(table.name, None, CreditTable(table, plan).load, table)
        return [database] if self._options.sql is None else [database, *inputs]

    def _of_part(self, part: Opened, inside: str | None) -> list[_Input]:
        if isinstance(part, InputError):
            return [_Input(name_of(part), inside, part)]
        if isinstance(part, Table):
            plan = _plan_table(part, self._options) if self._options.sql is None else None
            return [_Input(part.name, inside, plan, part)]
        try:
            return self._of_text(part, inside)
        except EncodingError as error:  # A README in an old encoding is passed over like any other.
            if inside and isinstance(
                self._of_text(Text(part.stored, "latin-1"), inside)[0].plan, InputError
            ):
                return self._of_part(error, inside)
            raise

    def _of_text(self, text: Text, inside: str | None) -> list[_Input]:
        options = self._options
        if not text.start.strip():
            return self._of_part(text.error(None, "the file is empty"), inside)
        if options.format == "json" or ((not options.format or options.joins) and is_json(text)):
            tables = open_json(text, self._staging.space)
            inside = inside or (text.name if len(tables) > 1 else None)
            return [each for table in tables for each in self._of_part(table, inside)]
        may_be_a_list = options.format in (None, "list") and options.sql is None
        if may_be_a_list and (plan := plan_actors_list(text, surely=options.format == "list")):
            return [_Input(text.name, inside, partial(plan.load, text))]
        return self._of_part(Delimited(text, quoting=options.quoting), inside)


def _plan_table(table: Table, options: BuildOptions) -> Load | Dataset | CreditTable | InputError:
    if options.format in (None, "imdb") and (dataset := plan_dataset(table, options)):
        return dataset
    if options.format not in ("imdb", "lines", "list") and (plan := plan_table(table, options)):
        return CreditTable(table, plan)
    may_be_lines = options.format == "lines" or not (options.format or options.columns)
    if may_be_lines and not table.headed and (lines := plan_lines(table, options)):
        return lines.load
    if options.columns:
        return table.error(
            None, f"no row near the top has the columns {', '.join(options.columns)}"
        )
    return table.error(None, "not a cast list that we know", *[NAME_COLUMNS] * _has_columns(table))


def _has_columns(table: Table) -> bool:
    is_prose = isinstance(table, Delimited) and table.separator == SPACES
    return not is_prose and any(len(row) > 1 for row in table.sample.values())


def _plan_together(inputs: list[_Input], options: BuildOptions) -> list[Load]:
    """Plan the sources that the inputs make, alone or together. Refuse any other input."""
    plans = [each.plan for each in inputs]
    tables = [
        x for x in plans if isinstance(x, CreditTable) and not _is_about_others(x, len(plans))
    ]
    join = plan_join([each for each in tables if each.plan.needs], options)
    joined = [each.table for each in (*join.credits, *join.sides.values())] if join else []
    datasets = [each for each in plans if isinstance(each, Dataset)]
    for each in inputs:
        if isinstance(each.plan, Dataset):
            each.plan = imdb_datasets.refusal(datasets)
        elif isinstance(table := each.plan, CreditTable):
            each.is_cast_list = _is_cast_list(table, len(plans))
            each.plan = None if each.table in joined else _alone(table, table in tables, options)
    loads = [each.plan for each in inputs if callable(each.plan)]
    if datasets and not imdb_datasets.refusal(datasets):
        loads.append(partial(imdb_datasets.load, datasets))
    return [*loads, join.load] if join else loads


def _is_cast_list(each: CreditTable, inputs: int) -> bool:
    return each.plan.has_names_and_titles and not _is_about_others(each, inputs)


def _is_about_others(each: CreditTable, inputs: int) -> bool:
    name = PurePath(each.table.name).name
    says_actors = headed([name, *each.plan.headings], ".*(actor|actress|cast|star).*")
    return (
        inputs > 1
        and each.holds != "films"
        and bool(_FILE_OF_OTHERS.search(name))
        and not says_actors
    )


def _alone(each: CreditTable, is_of_actors: bool, options: BuildOptions) -> Load | InputError:
    plan, error = each.plan, each.table.error
    undated = [use("to give every film one year", unknown_year=2000)]
    if not is_of_actors:
        return error(None, "by its name, this is not about actors")
    if plan.has_names_and_titles:
        if plan.has_years or options.unknown_year is not None:
            return each.with_casts(options).load
        return error(max(plan.above, 1), "no column for the year", NAME_COLUMNS, *undated)
    if each.holds == "credits":
        tables = " and one of ".join(plan.needs)
        cause = (
            f"these credits have ids, and need exactly one table of {tables}, with the films' years"
        )
        return error(None, cause, NAME_COLUMNS, *undated)
    return error(None, "no table of credits joins to this", NAME_COLUMNS)


def _refuse_or_pass_over(group: list[_Input], staging: Staging) -> None:
    """A folder or an archive may hold other things too. The user is told of those."""
    errors = [each.plan for each in group if isinstance(each.plan, InputError)]
    if not errors:
        return
    unread = [x.plan for x in group if x.is_cast_list and isinstance(x.plan, InputError)]
    if (inside := group[0].inside) and not unread and len(errors) < len(group):
        names = ", ".join(name_of(x).removeprefix(inside).lstrip("/") for x in errors[:20])
        staging.warnings.append(Guess(f"{inside}: passed over, as not cast lists: {names}"))
        return
    nearest = max(unread or errors, key=lambda each: len(each.advice))
    _refuse(nearest, group, staging.options)


def _refuse(error: InputError, group: list[_Input], options: BuildOptions) -> NoReturn:
    """Raise the error, with what a user would need to read the group's tables by a query."""
    inside = group[0].inside
    tables = [each.table for each in group if each.table and _has_columns(each.table)]
    if not error.advice and inside and not tables:
        raise InputError(f"no cast list in here\n{error}", file=inside)
    if options.sql is not None or not tables:
        raise error
    # Columns that are named hold for every file, so they cannot settle a doubt about several.
    advice = [each for each in error.advice if each is not NAME_COLUMNS or len(tables) == 1]
    cause, advice = f"{error.cause}\n{query.describe(tables)}", [*advice, query.WRITE_A_QUERY]
    raise InputError(cause, file=error.file, line=error.line, unit=error.unit, advice=advice)
