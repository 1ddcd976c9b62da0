"""Opening a build's inputs, choosing a format for each, and loading them all into staging."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from .._errors import DatabaseError, Guess, InputError, use
from .._store.records import Records
from .._tables.containers import find, listed, parts_of
from .._tables.detection import Candidate, choose
from .._tables.rows import as_blocks
from .._tables.sample import Sample
from .._tables.stored import Stored, UnrecognisedError
from .._tables.text import TextFile
from . import _actors_list, _film_lines, _imdb_datasets, _joined, _json_records, _table_detection
from ._credit_table import DATABASE
from ._export import credit_rows
from ._imdb_datasets import DatasetFile
from ._options import BuildOptions
from ._query import WRITE_A_QUERY, describe_tables, run_query
from ._staging import Staging
from ._table_detection import NAME_COLUMNS, TableGuess

Detected = TableGuess | DatasetFile | _film_lines.LinesPlan | _actors_list.ActorsListPlan

_ONE_YEAR = use("to give every film one year", unknown_year=2000)

# Each gives its evidence for a file. Of two that have as much, the earlier is chosen.
_DETECTORS: dict[str, Callable[[TextFile, Sample, BuildOptions], Candidate[Detected] | None]] = {
    "list": _actors_list.detect,
    "table": _table_detection.detect,
    "imdb": _imdb_datasets.detect,
    "lines": _film_lines.detect,
}


@dataclass
class _Input:
    """`inside` is the folder or the archive that it came in. `refusal` says why it is of no use."""

    name: str
    inside: str | None = None
    file: TextFile | None = None
    detected: Detected | None = None
    refusal: InputError | None = None

    def detect(self, options: BuildOptions) -> Detected | None:
        if self.file and not (self.detected or self.refusal):
            wanted = "table" if options.format in ("joined", "cs50") else options.format
            try:
                self.detected = choose(self._candidates(self.file, options, wanted))
            except UnrecognisedError as error:
                self.refusal = error
        return self.detected

    def _candidates(
        self, file: TextFile, options: BuildOptions, wanted: str | None
    ) -> Iterator[Candidate[Detected] | None]:
        def as_json() -> Detected:
            self.file = _json_records.as_table(file, options)
            return choose(self._candidates(self.file, options, "table"))

        if wanted in (None, "json"):
            yield Candidate(_json_records.evidence(file), as_json)
        sample = Sample.of(file)
        yield from (d(file, sample, options) for f, d in _DETECTORS.items() if wanted in (None, f))


def load(staging: Staging, sources: Sequence[str | TextFile]) -> list[str]:
    """Stage every input, and return the folders of those that were databases of ours.

    Everything is planned first, so that a mistake in the last argument costs no time.
    """
    options = staging.options
    inputs = [each for source in sources for each in _open(source, options)]
    databases = [each.name for each in inputs if each.file and each.file.rows_of == DATABASE]
    if options.sql is not None:
        _refuse_or_pass_over([each for each in inputs if each.inside is None], staging)
        result = run_query([each.file for each in inputs if each.file], staging)
        inputs = [_Input(result.name, None, result)]
    loads = _plan_together(inputs, staging)
    for inside in dict.fromkeys(each.inside for each in inputs if each.refusal):
        _refuse_or_pass_over([each for each in inputs if each.inside == inside], staging)
    for each_load in loads:
        each_load(staging)
    return databases


def _open(source: str | TextFile, options: BuildOptions) -> list[_Input]:
    """A folder that has a database and no cast list stands for that database."""
    if isinstance(source, TextFile):
        return [_Input(source.name, None, source)]
    if not os.path.isdir(source):
        return list(_open_parts(find(source), None, options))
    inputs: list[_Input] = []
    names = sorted(name for name in os.listdir(source) if not name.startswith((".", "~$")))
    for path in (os.path.join(source, name) for name in names):
        is_text = os.path.isfile(path) and not path.endswith("data")
        other = _Input(path, source, refusal=InputError("not a cast list", file=path))
        inputs += _open_parts(Stored(path, path), source, options) if is_text else [other]
    try:
        database = _Input(source, None, _database_as_table(Records(source), source))
    except DatabaseError as error:
        if any(name.endswith("data") for name in names) and not any(each.file for each in inputs):
            raise InputError(error) from None
        return inputs or [_Input(source, refusal=InputError("no cast list in here", file=source))]
    if options.sql is not None:
        return [database, *inputs]
    return inputs if any(each.detect(options) for each in inputs) else [database]


def _open_parts(stored: Stored, inside: str | None, options: BuildOptions) -> Iterator[_Input]:
    try:
        if (parts := parts_of(stored)) not in ([], [stored]):
            inside = inside or (stored.name if len(parts) > 1 else None)
            yield from (each for part in parts for each in _open_parts(part, inside, options))
            return
        file = TextFile(stored, options.input_encoding, lenient=True)
        if not any(line.strip() for line in file.head):
            raise UnrecognisedError("the file is empty", file=file.name)
        yield _Input(file.name, inside, file)
    except UnrecognisedError as error:
        yield _Input(stored.name, inside, refusal=error)


def _database_as_table(records: Records, name: str) -> TextFile:
    def lines() -> Iterator[bytes]:
        table = credit_rows(records)
        return as_blocks(chain([list(table.columns)], chain.from_iterable(table.blocks(str))))

    name = name if os.path.basename(name).strip(".") else records.folder
    return TextFile(Stored(name, records.files[0].path, None, DATABASE, lines))


def _plan_together(inputs: list[_Input], staging: Staging) -> list[Callable[[Staging], None]]:
    """Plan the sources that the inputs make, alone or together. Give any other input a refusal."""
    options, loads = staging.options, list[Callable[[Staging], None]]()
    detected = [each.detect(options) for each in inputs]
    datasets = [each for each in detected if isinstance(each, DatasetFile)]
    tables = [each for each in detected if isinstance(each, TableGuess)]
    if datasets and not _imdb_datasets.missing(datasets):
        loads.append(partial(_imdb_datasets.load, datasets))
    joined = _joined.plan(tables, options, staging.warnings)
    for each, found in zip(inputs, detected, strict=True):
        if isinstance(found, DatasetFile):
            each.refusal = _imdb_datasets.missing(datasets)
        elif not isinstance(found, TableGuess):
            loads += [partial(found.load, each.file)] if found and each.file else []
        elif all(found.file is not part.file for part in joined):
            each.refusal = _why_not_alone(found, tables, options)
            if not each.refusal:
                loads.append(partial(found.finish(options, staging.warnings).plan.load, found.file))
    return [*loads, partial(_joined.load, joined)] if joined else loads


def _why_not_alone(
    table: TableGuess, tables: list[TableGuess], options: BuildOptions
) -> InputError | None:
    need_years = options.unknown_year is None
    if not table.has_names_and_titles:
        undated = any(each.holds == "films" and not each.plan.has_years for each in tables)
        advice = [_ONE_YEAR] * (undated and need_years)
        return table.file.error(None, _joined.why_unused(table), *advice)
    if table.plan.has_years or not need_years:
        return None
    advice = [_ONE_YEAR] if options.sql else [NAME_COLUMNS, _ONE_YEAR]
    return table.file.error(max(table.plan.table.lines_above, 1), "no column for the year", *advice)


def _refuse_or_pass_over(group: list[_Input], staging: Staging) -> None:
    """A folder or an archive may hold other things too. The user is told of those."""
    if not (unused := {each.name: each for each in group if each.refusal}):
        return
    if (inside := group[0].inside) and len(unused) < len(group):
        names = listed([name.removeprefix(inside).lstrip("/") for name in unused])
        staging.warnings.append(Guess(f"{inside}: passed over, as not cast lists: {names}"))
        return
    nearest = max(unused.values(), key=_nearness)
    error = nearest.refusal
    assert error is not None
    files = (each.file for each in unused.values() if each.file)
    if not (tables := [file for file in files if any(Sample.of(file).headers())]):
        raise InputError(f"no cast list in here\n{error}", file=inside) if inside else error
    if staging.options.sql is not None:
        raise error
    # Columns that are named hold for every file, so they cannot settle a doubt about several.
    advice = [each for each in error.advice if each is not NAME_COLUMNS or len(tables) <= 1]
    cause = f"{error.cause}\n{describe_tables(tables, staging.options)}"
    raise InputError(
        cause, file=error.file, line=error.line, unit=error.unit, advice=[*advice, WRITE_A_QUERY]
    )


def _nearness(each: _Input) -> tuple[bool, bool, bool]:
    has_credits = isinstance(each.detected, TableGuess) and each.detected.holds == "credits"
    return has_credits, each.detected is not None, each.file is not None
