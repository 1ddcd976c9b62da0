"""Opening a build's inputs, choosing a format for each, and loading them all into staging."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from .._errors import DatabaseError, Guess, InputError, use
from .._io.detection import Candidate, Evidence, choose
from .._io.rows import as_line
from .._io.sample import Sample
from .._io.stored import Stored, UnrecognisedError
from .._io.text import TextFile
from .._store.records import Records
from . import _actors_list, _film_lines, _imdb_datasets, _joined, _json_records, _table_detection
from ._actors_list import ActorsListPlan
from ._export import credit_rows
from ._film_lines import LinesPlan
from ._imdb_datasets import DatasetFile
from ._json_records import JsonTable
from ._options import BuildOptions
from ._query import WRITE_A_QUERY, describe_tables, run_query
from ._staging import Credit, Staging
from ._table_detection import NAME_COLUMNS, TableGuess

Detected = TableGuess | DatasetFile | LinesPlan | ActorsListPlan | JsonTable
Load = Callable[[Staging], None]

_ONE_YEAR = use("to give every film one year", unknown_year=2000)

# Each gives its evidence for a file. Of two that have as much, the earlier is chosen.
_DETECTORS: dict[str, Callable[[TextFile, Sample, BuildOptions], Candidate[Detected] | None]] = {
    "json": _json_records.detect,
    "list": _actors_list.detect,
    "table": _table_detection.detect,
    "imdb": _imdb_datasets.detect,
    "lines": _film_lines.detect,
}


@dataclass
class _Input:
    """`inside` is the folder or the archive that it came in. `refusal` says why it is of no use."""

    name: str
    inside: str | None
    file: TextFile | None = None
    detected: Detected | None = None
    refusal: InputError | None = None
    is_database: bool = False


def load(staging: Staging, paths: Sequence[str | TextFile]) -> list[str]:
    """Stage every input, and return the folders of those that were databases of ours.

    Everything is planned first, so that a mistake in the last argument costs no time.
    """
    options = staging.options
    inputs = [each for path in paths for each in _open(path, None, options)]
    databases = [each.name for each in inputs if each.is_database]
    if options.sql is not None:
        inputs = [_result_of_query(inputs, staging)]
    for each in inputs:
        _detect(each, options)
    loads = _plan_together(inputs, staging)
    for inside in dict.fromkeys(each.inside for each in inputs if each.refusal):
        _refuse_or_pass_over([each for each in inputs if each.inside == inside], staging)
    for each_load in loads:
        each_load(staging)
    return databases


def _open(path: str | TextFile, inside: str | None, options: BuildOptions) -> Iterator[_Input]:
    if isinstance(path, str) and inside is None and os.path.isdir(path):
        yield from _open_folder(path, options)
        return
    file = TextFile(path, options.input_encoding, lenient=True) if isinstance(path, str) else path
    try:
        parts = file.parts()
        if parts and parts != [file]:
            for part in parts:
                yield from _open(part, inside or (file.name if parts[1:] else None), options)
        elif not any(line.strip() for line in file.head):
            raise UnrecognisedError("the file is empty", file=file.name)
        else:
            yield _Input(file.name, inside, file)
    except UnrecognisedError as error:
        yield _Input(file.name, inside, refusal=error)


def _open_folder(folder: str, options: BuildOptions) -> list[_Input]:
    """A folder that has a database and no cast list stands for that database."""
    inputs: list[_Input] = []
    for name in sorted(name for name in os.listdir(folder) if not name.startswith((".", "~$"))):
        path = os.path.join(folder, name)
        if os.path.isfile(path) and not name.endswith("data"):
            inputs += _open(path, folder, options)
        else:
            inputs.append(_Input(path, folder, refusal=InputError("not a cast list", file=path)))
    try:
        database = _Input(
            folder, None, _database_as_table(Records(folder), folder), is_database=True
        )
    except DatabaseError as error:
        if not inputs:
            raise InputError("no cast list in this folder", file=folder) from None
        if not any(each.file for each in inputs) and any(
            each.name.endswith("data") for each in inputs
        ):
            raise InputError(error) from None
        return inputs
    if options.sql is not None:
        return [database, *inputs]
    for each in inputs:
        _detect(each, options)
    return inputs if any(each.detected for each in inputs) else [database]


def _database_as_table(records: Records, name: str) -> TextFile:
    def lines() -> Iterator[bytes]:
        table = credit_rows(records)
        rows = chain.from_iterable(table.blocks(str))
        yield as_line(table.columns)
        yield from iter(lambda: b"".join(map(as_line, islice(rows, 4096))), b"")

    name = name if os.path.basename(name).strip(".") else records.folder
    return TextFile(Stored(name, records.files[0].path, None, "a database", ("other",) * 3, lines))


def _result_of_query(inputs: list[_Input], staging: Staging) -> _Input:
    files = []
    for each in inputs:
        if each.refusal and each.inside is None:
            raise each.refusal
        if each.file:
            json = _json_records.detect(each.file, Sample.of_table(each.file), staging.options)
            files.append(json.plan() if json.evidence > Evidence.DEFAULT else each.file)
    result = run_query(files, staging.scratch, staging.options)
    staging.warnings += [guess for each in inputs if each.file for guess in each.file.guesses]
    return _Input(result.name, None, result)


def _detect(each: _Input, options: BuildOptions) -> None:
    if not each.file or each.detected or each.refusal:
        return
    wanted = "table" if options.format in ("joined", "cs50") else options.format
    try:
        each.detected = _choose_format(each.file, options, wanted)
        if isinstance(each.detected, JsonTable):
            each.file, each.detected = each.detected, None
            each.detected = _choose_format(each.file, options, "table")
    except UnrecognisedError as error:
        each.refusal = error


def _choose_format(file: TextFile, options: BuildOptions, wanted: str | None) -> Detected:
    sample = Sample.of_table(file)
    detectors = [_DETECTORS[wanted]] if wanted else _DETECTORS.values()
    return choose(detect(file, sample, options) for detect in detectors)


def _plan_together(inputs: list[_Input], staging: Staging) -> list[Load]:
    """Plan the sources that the inputs make, alone or together. Give any other input a refusal."""
    options, loads = staging.options, list[Load]()
    datasets = [each.detected for each in inputs if isinstance(each.detected, DatasetFile)]
    incomplete = _imdb_datasets.missing(datasets) if datasets else None
    if datasets and not incomplete:
        loads.append(partial(_imdb_datasets.load, datasets))
    tables = [each.detected for each in inputs if isinstance(each.detected, TableGuess)]
    join = _joined.plan(tables, options, staging.warnings)
    for each in inputs:
        found = each.detected
        if isinstance(found, DatasetFile):
            each.refusal = incomplete
        elif isinstance(found, LinesPlan | ActorsListPlan) and each.file:
            loads.append(partial(found.load, each.file))
        elif isinstance(found, TableGuess) and not (join and found.file in join.files):
            each.refusal = _why_not_alone(found, tables, options)
            if not each.refusal:
                loads.append(partial(found.finish(options, staging.warnings).load, found.file))
        if isinstance(each.file, JsonTable) and not each.refusal:
            loads.append(partial(_account_for_json, each.file))
    return [*loads, join.load] if join else loads


def _why_not_alone(
    table: TableGuess, tables: list[TableGuess], options: BuildOptions
) -> InputError | None:
    need_years = options.unknown_year is None
    if not table.has_names_and_titles:
        undated = any(each.holds == "films" and not each.plan.has_years for each in tables)
        advice = [_ONE_YEAR] if undated and need_years else []
        return table.file.error(None, _joined.why_unused(table), *advice)
    if table.plan.has_years or not need_years:
        return None
    line = max(table.plan.table.lines_above, 1)
    advice = [_ONE_YEAR] if options.sql else [NAME_COLUMNS, _ONE_YEAR]
    return table.file.error(line, "no column for the year", *advice)


def _account_for_json(table: JsonTable, staging: Staging) -> None:
    reason = "a line that is not JSON"
    staging.add_rows(Credit(text, "", "", "", "", reason) for text in table.unreadable)
    staging.warnings += table.source.guesses


def _refuse_or_pass_over(group: list[_Input], staging: Staging) -> None:
    """A folder or an archive may hold other things too. The user is told of those."""
    inside, unused = group[0].inside, [each for each in group if each.refusal]
    if inside is None or len(unused) == len(group):
        raise _refusal(unused)
    names = [each.name.removeprefix(inside).lstrip("/") for each in unused]
    listed = ", ".join(names[:10]) + (", ..." if names[10:] else "")
    staging.warnings.append(Guess(f"{inside}: passed over, as not cast lists: {listed}"))


def _refusal(unused: list[_Input]) -> InputError:
    """Return the error of the input that came nearest, with the way out for several tables."""
    nearest = max(unused, key=_nearness)
    error = nearest.refusal
    assert error is not None
    tables = [
        each.file for each in unused if each.file and any(Sample.of_table(each.file).headers())
    ]
    if nearest.inside and not tables:
        return InputError(f"no cast list in here\n{error}", file=nearest.inside)
    is_part = isinstance(nearest.detected, TableGuess) and not nearest.detected.has_names_and_titles
    if not (tables[1:] or is_part):
        return error
    # Columns that are named hold for every file, so they cannot settle a doubt about several.
    advice = [each for each in error.advice if each is not NAME_COLUMNS] + [WRITE_A_QUERY]
    cause = f"{error.cause}\nThe tables and their columns are:{describe_tables(tables)}"
    return InputError(cause, file=error.file, line=error.line, unit=error.unit, advice=advice)


def _nearness(each: _Input) -> tuple[bool, bool, bool]:
    has_credits = isinstance(each.detected, TableGuess) and each.detected.holds == "credits"
    return has_credits, each.detected is not None, each.file is not None
