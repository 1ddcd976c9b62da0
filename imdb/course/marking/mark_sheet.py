"""Saves a class's marks as a table, with a report for each student in a folder beside it."""

import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ..._errors import InputError, use
from ..._output.files import check_new, new_file
from ..._output.tables import Rows, Show, save_table
from ..._tables.cells import is_number, unguard
from ..._tables.containers import Opener
from ..._tables.delimited import Delimited
from ..._tables.json_records import is_json, open_json
from ..._tables.text import Text
from ..._tables.workspace import Workspace
from ..._terminal.messages import safe
from .examiner import PARTS
from .report import grade_text, number, trouble
from .results import Grade
from .roster import Submission

_MAX_NAME_BYTES = 200
_LABEL, _TOTAL, _PROBLEM = "submission", "total", "problem"
_STUDENT = "name", "id", "late"

Row = dict[str, object]


class MarkSheet:
    """A table with a row for each submission. Rows and columns that it already has are kept.

    It refuses at once an output that could not be saved, before any time is spent on marking.
    """

    def __init__(self, output: str, *, force: bool, sources: Sequence[str]) -> None:
        self._output, self._force, self._sources = output, force, sources
        if os.path.isfile(output) and not force:
            advice = use("to mark these students again, and keep the other rows", force=True)
            raise InputError("this already exists", file=output, advice=[advice])
        check_new(output, force=force, sources=sources)
        _check_format(output)
        self.reports = Path(output).with_name(f"{Path(output.removesuffix('.gz')).stem}-reports")
        if os.path.lexists(self.reports) and not self.reports.is_dir():
            raise InputError("this exists, and is not a folder", file=str(self.reports))
        self._columns, self._rows = _read(output)
        self._files: dict[str, Path] = {}

    @property
    def labels(self) -> list[str]:
        return [str(row[_LABEL]) for row in self._rows if row.get(_LABEL)]

    def expect(self, submissions: Sequence[Submission], parts: Sequence[str]) -> None:
        """Give each submission a row, unless it has one."""
        labels = {safe(each.label) for each in submissions}
        if {*self._columns} & {*PARTS} != {*parts}:
            if not labels.issuperset(self.labels):
                earlier = ", ".join(each for each in self._columns if each in PARTS) or "nothing"
                cause = (
                    f"its other rows were marked on {earlier}, and these would be on "
                    f"{', '.join(parts)}; use the same scheme and options, or write elsewhere"
                )
                raise InputError(cause, file=self._output)
            self._columns = [each for each in self._columns if each not in PARTS]
        student = [key for key in _STUDENT if any(key in each.student for each in submissions)]
        wanted = [_LABEL, *student, *parts, _TOTAL, *([_PROBLEM] if student else [])]
        for before, column in zip([None, *wanted], wanted, strict=False):
            if column not in self._columns:
                self._columns.insert(self._columns.index(before) + 1 if before else 0, column)
        for each in submissions:
            self._row(each.label).update({key: safe(text) for key, text in each.student.items()})
        self._files = _report_files(self.labels, self.reports)
        for label in labels if self.reports.exists() else ():
            check_new(self._files[label], force=self._force, sources=self._sources)

    def _row(self, label: str) -> Row:
        if safe(label) not in self.labels:
            self._rows.append({_LABEL: safe(label)})
        return next(row for row in self._rows if row.get(_LABEL) == safe(label))

    def add(self, grade: Grade) -> None:
        """Save a student's report now, and keep their row for `save`."""
        self.reports.mkdir(exist_ok=True)
        with new_file(self._files[safe(grade.name)], force=self._force) as written:
            written.write_text(grade_text(grade), encoding="utf-8")
        scores = {name: part.score for name, part in grade.parts.items()} | {_TOTAL: grade.total}
        row = self._row(grade.name)
        row.update({name: _value(number(score)) for name, score in scores.items()})
        if _PROBLEM in self._columns:
            row[_PROBLEM] = safe(trouble(grade))

    def save(self) -> None:
        def blocks(show: Show) -> list[list[list[object]]]:
            rows = [[row.get(column, "") for column in self._columns] for row in self._rows]
            return [[[show(c) if isinstance(c, str) else c for c in row] for row in rows]]

        # Parquet's columns can be text or whole numbers, and a whole number would lose a fraction.
        columns: dict[str, type[str]] = dict.fromkeys(self._columns, str)
        save_table(Rows(columns, blocks), self._output, force=self._force, sources=self._sources)


def _read(file: str) -> tuple[list[str], list[Row]]:
    """Return the columns and the rows of an earlier marking, which a spreadsheet may have saved."""
    if not os.path.exists(file) or not os.path.getsize(file):
        return [], []
    with Workspace() as space:
        try:
            part = Opener(space).only_part(file)
            if isinstance(part, Text):
                part = open_json(part, space)[0] if is_json(part) else Delimited(part)
            (top, header), *lines = list(part.rows()) or [(1, [])]
        except InputError as error:
            raise _unreadable(file, error.cause, error.line) from None
    ours = {_LABEL, *_STUDENT, *PARTS, _TOTAL, _PROBLEM}
    columns = [cell.lower() if cell.lower() in ours else cell for cell in header]
    if not {_LABEL, _TOTAL} <= {*columns} or len({*columns}) < len(columns):
        raise _unreadable(file, f"this is no header with {_LABEL} and {_TOTAL}, each once", top)
    rows: list[Row] = []
    for line, cells in lines:
        if len(cells) > len(columns):
            raise _unreadable(file, "this row has more cells than the header", line)
        row = dict(zip(columns, map(unguard, cells), strict=False))
        rows.append({k: v if k in (_LABEL, *_STUDENT) else _value(v) for k, v in row.items()})
    return columns, rows


def _unreadable(file: str, cause: str, line: int | None) -> InputError:
    cause = f"{cause}, so its rows could not be kept; mend it, or write elsewhere"
    return InputError(cause, file=file, line=line)


def _value(cell: str) -> object:
    """Return a cell as a number, if writing that would give the same cell again."""
    for kind in (int, float):
        with suppress(ValueError):
            if is_number(cell) and str(kind(cell)) == cell:
                return kind(cell)
    return cell


def _check_format(output: str) -> None:
    """Write an empty table of the same name elsewhere, to learn whether its format is known."""
    with tempfile.TemporaryDirectory(prefix="six-degrees-") as scratch:
        trial = os.path.join(scratch, os.path.basename(output))
        try:
            save_table(Rows({"submission": str}, lambda _: []), trial, force=False, sources=())
        except InputError as error:
            raise InputError(error.cause.removeprefix(f"{trial}: "), file=output) from None


def _report_files(names: Iterable[str], folder: Path) -> dict[str, Path]:
    """Give each name a plain file name, which differs from the others even ignoring case."""
    files: dict[str, Path] = {}
    taken = set()
    for name in names:
        plain = re.sub(r'^[.-]|[/\\:*?"<>|]', "_", name)
        stem = first = plain.encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
        copies = 1
        while stem.casefold() in taken:
            copies += 1
            stem = f"{first}-{copies}"
        taken.add(stem.casefold())
        files[name] = folder / f"{stem}.txt"
    return files
