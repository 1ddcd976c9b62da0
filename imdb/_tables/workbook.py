"""Excel and OpenDocument workbooks, read by calamine in a process of its own.

Calamine holds a sheet as a full rectangle, so a file of a few kilobytes with one far cell asks for
gigabytes, and Rust ends a process that is refused them. The child has a limit, and may end.
"""

import json
import os
import pickle
import re
import resource
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .workspace import Workspace

if TYPE_CHECKING:
    from .table import Table

# The child's memory has a floor, grows with the size of the file, and has a ceiling.
_MIN_MEMORY, _MEMORY_PER_BYTE, _MAX_MEMORY = 256 << 20, 100, 2 << 30
_ROWS_PER_PICKLE = 256
_MAX_MERGED_CHARACTERS = 500  # Longer text is no name or title, so it is not repeated.


def open_workbook(name: str, path: str, space: Workspace) -> list["Table"]:
    """Return each visible sheet that has any rows."""
    from .table import Values  # It imports NumPy, for which the child has no room.

    memory = min(_MIN_MEMORY + _MEMORY_PER_BYTE * os.path.getsize(path), _MAX_MEMORY)
    output = space.new_file()
    child = subprocess.run(
        [sys.executable, "-P", "-m", __name__, path, output, str(memory)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RUST_BACKTRACE": "0"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    if child.returncode:
        said = child.stderr.decode(errors="replace").strip()
        if re.search("memory allocation|MemoryError|Cell limit", said):
            cause = f"its sheets would take over {memory >> 20} MiB; save the one you want as CSV"
        elif "PasswordError" in said:
            cause = "this workbook needs a password; save it without one"
        else:
            cause = f"damaged, or not a workbook ({said.splitlines()[-1][:200] if said else '?'})"
        raise InputError(cause, file=name)
    return [
        Values(f"{name}/{sheet}", partial(_rows, output, start), "a workbook", headed=False)
        for sheet, start in json.loads(child.stdout)
    ]


def _rows(path: str, start: int) -> Iterator[list[object]]:
    """Read back what the child wrote of one sheet."""
    with open(path, "rb") as file:
        file.seek(start)
        while rows := pickle.load(file):
            yield from rows


def _convert(path: str, output: str, memory: int) -> None:
    """Write every sheet's rows to one file, and print their names and where they start."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # The limit may be lower already, or unsupported.
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    sheets = []
    with open(path, "rb") as file, open(output, "wb") as saved:
        book = CalamineWorkbook.from_filelike(file)  # Given a path, it would trust the suffix.
        for about in book.sheets_metadata:
            if (about.typ, about.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible):
                sheet = book.get_sheet_by_name(about.name)
                if sheet.end:
                    sheets.append((about.name, saved.tell()))
                    rows = _unmerged(sheet)
                    while block := list(islice(rows, _ROWS_PER_PICKLE)):
                        pickle.dump(block, saved)
                    pickle.dump([], saved)
    print(json.dumps(sheets))


def _unmerged(sheet: Any) -> Iterator[list[object]]:
    """A cell that is merged down several rows stands in each of them."""
    from python_calamine import CalamineError

    starts: dict[int, list[tuple[int, int]]] = {}
    with suppress(CalamineError):  # Only some formats' merged cells are known to it.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            starts.setdefault(top, []).append((left - sheet.start[1], bottom))
    merged: dict[int, tuple[object, int]] = {}  # Each column has a value and its last row.
    for number, row in enumerate(sheet.iter_rows()):
        if merged and any(cell != "" for cell in row):
            merged = {at: each for at, each in merged.items() if number <= each[1]}
            row = [merged[at][0] if at in merged else cell for at, cell in enumerate(row)]
        for at, bottom in starts.get(number, ()):
            if 0 <= at < len(row) and len(str(row[at])) <= _MAX_MERGED_CHARACTERS:
                merged[at] = row[at], bottom
        yield row


if __name__ == "__main__":
    _convert(sys.argv[1], sys.argv[2], int(sys.argv[3]))
