"""A database's name, credit line and date are kept in a JSON file beside its two data files.

The data files' own format has no room for them.
"""

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from .._output.files import new_file
from .._store.default import is_starter
from .._store.records import Records

FILE_NAME = "six-degrees.json"
_VERSION = 1
_MAX_FILE_BYTES = 1 << 16


class About(NamedTuple):
    """Describes a database. For a download, `fetched` is its time, in ISO 8601."""

    name: str
    credit: str | None
    fetched: str | None = None


def save(records: Records, described: About | None) -> None:
    """Write the JSON file, or remove it if there is no description.

    It records the two data files' sizes, so that it is ignored if other data files take their
    place.
    """
    path = Path(records.folder, FILE_NAME)
    if described is None:
        path.unlink(missing_ok=True)
        return
    fields = {"version": _VERSION, **described._asdict(), "sizes": _file_sizes(records)}
    with new_file(path, force=True) as written:
        written.write_text(json.dumps(fields, indent=2) + "\n")


def own_files(records: Records) -> list[str]:
    """Return the paths of the database's own files, which no output may replace."""
    return [*(file.path for file in records.files), os.path.join(records.folder, FILE_NAME)]


def _file_sizes(records: Records) -> list[int]:
    return [len(file.data) for file in records.files]


def _read_json(folder: str | Path) -> Any:
    with open(os.path.join(folder, FILE_NAME), "rb") as file:
        return json.loads(file.read(_MAX_FILE_BYTES))


def is_foreign(folder: Path) -> bool:
    """Return whether the folder has a file named FILE_NAME that this package did not write."""
    try:
        fields = _read_json(folder)
    except FileNotFoundError:
        return False
    except (OSError, ValueError, RecursionError):
        return True
    return not (isinstance(fields, dict) and fields.keys() >= {"version", "sizes"})


def about(records: Records) -> About:
    """Return a database's description. Without a usable file, its name is that of its folder."""
    if is_starter(records.folder):
        return About(
            "starter", "Well-known films, model-compiled: a language model listed them from memory."
        )
    try:
        fields = _read_json(records.folder)
        if (fields["version"], fields["sizes"]) == (_VERSION, _file_sizes(records)):
            credit = str(fields["credit"]) if fields.get("credit") else None
            fetched = str(fields["fetched"]) if fields.get("fetched") else None
            return About(str(fields["name"]), credit, fetched)
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        pass
    return About(os.path.basename(records.folder), None)
