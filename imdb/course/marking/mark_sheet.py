"""Saves a class's marks as a table, with a report for each student in a folder beside it."""

import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..._errors import InputError
from ..._output.files import check_new, new_file
from ..._output.tables import Rows, Show, save_table
from ..._terminal.messages import safe
from .report import grade_text
from .results import Grade

_MAX_NAME_BYTES = 200


class MarkSheet:
    """A table with a row for each submission, in the order of `names`.

    It refuses at once an output that could not be saved, before any time is spent on marking.
    """

    def __init__(
        self, output: str, names: Iterable[str], *, force: bool, sources: Sequence[str]
    ) -> None:
        self._output, self._force, self._sources = output, force, sources
        check_new(output, force=force, sources=sources)
        _check_format(output)
        self.reports = Path(output).with_name(f"{Path(output).stem}-reports")
        self._files = _report_files(names, self.reports)
        if os.path.lexists(self.reports):
            if not self.reports.is_dir():
                raise InputError("this exists, and is not a folder", file=str(self.reports))
            for file in self._files.values():
                check_new(file, force=force, sources=sources)
        self._scores: dict[str, list[float]] = {}
        self._parts: list[str] = []

    def add(self, grade: Grade) -> None:
        """Save a student's report now, and keep their row for `save`."""
        self.reports.mkdir(exist_ok=True)
        with new_file(self._files[grade.name], force=self._force) as written:
            written.write_text(grade_text(grade), encoding="utf-8")
        scores = [*(round(part.score, 2) for part in grade.parts.values()), grade.total]
        self._scores[grade.name] = [int(each) if each == int(each) else each for each in scores]
        self._parts = list(grade.parts)

    def save(self) -> None:
        def blocks(show: Show) -> list[list[list[object]]]:
            return [[[show(safe(name)), *self._scores[name]] for name in self._files]]

        # Parquet's columns can be text or whole numbers, and a whole number would lose a fraction.
        columns: dict[str, type[str]] = dict.fromkeys(["submission", *self._parts, "total"], str)
        save_table(Rows(columns, blocks), self._output, force=self._force, sources=self._sources)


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
        plain = re.sub(r'^[.-]|[/\\:*?"<>|]', "_", safe(name))
        stem = first = plain.encode()[:_MAX_NAME_BYTES].decode(errors="ignore")
        copies = 1
        while stem.casefold() in taken:
            copies += 1
            stem = f"{first}-{copies}"
        taken.add(stem.casefold())
        files[name] = folder / f"{stem}.txt"
    return files
