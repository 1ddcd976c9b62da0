"""Sets up the folder that a student's program runs in, with the data wherever programs look."""

import os
import shutil
import threading
from collections.abc import Sequence
from pathlib import Path

from ..._errors import InputError
from ..._store.database import imdb, records_of
from ..._store.files import STANFORD_NAMES, UNSW_NAMES
from .databases import publish
from .runner import Runner

# The data is here, relative to the folder that the program runs in.
_DATA_FOLDER = Path("data", "little-endian")


class Workspace:
    """One student's folder inside `scratch`, which is theirs alone.

    `fixed` is a folder that must follow every change of database, for programs with a fixed path.
    """

    def __init__(self, scratch: Path, cancelled: threading.Event, fixed: Path | None) -> None:
        self.scratch, self.folder, self._fixed = scratch, scratch / "work", fixed
        self.data = self.folder / _DATA_FOLDER
        (scratch / "tmp").mkdir()
        environment = {
            **os.environ,
            "PWD": str(self.folder),
            "TMPDIR": str(scratch / "tmp"),
            "IMDB_DATA": str(self.data),
            # CS107's starter code picks the byte order by this, and crashes without it.
            "OSTYPE": os.environ.get("OSTYPE") or "linux",
        }
        self.runner = Runner(self.folder, environment, cancelled)

    def load(self, db: imdb) -> None:
        """Put a database in data/little-endian/ and in data/, under both courses' file names.

        It is a copy, so a program that writes to it harms nobody else.
        """
        for folder in (self.folder, self.data.parent, self.data):
            if folder.is_symlink() or not folder.is_dir():
                _remove(folder)
                folder.mkdir()
        for file, *names in zip(records_of(db).files, UNSW_NAMES, STANFORD_NAMES, strict=True):
            copy, *links = (at / name for at in (self.data, self.data.parent) for name in names)
            for path in (copy, *links):
                _remove(path)
            copy.write_bytes(file.data)
            for link in links:
                link.symlink_to(copy)

    def switch_to(self, db: imdb) -> None:
        """Load a database, and write it to the fixed folder too."""
        self.load(db)
        if self._fixed is not None:
            publish(db, self._fixed, force=False)

    def link_current_folder(self) -> None:
        """Link to everything in the current folder, so that a command such as `java Main` works."""
        for subfolder in (Path(), _DATA_FOLDER.parent):
            for entry in Path.cwd().joinpath(subfolder).glob("*"):
                link = self.folder / subfolder / entry.name
                if not os.path.lexists(link):
                    link.symlink_to(entry)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def absolute_command(command: Sequence[str]) -> list[str]:
    """Return the command in a form that also works from the program's working folder.

    The program's path becomes absolute, and so does each existing path with ".." in it.
    """
    program = shutil.which(command[0])
    if program is None:
        if os.path.isfile(command[0]):
            advice = "it is not executable" if os.sep in command[0] else f"write ./{command[0]}"
            raise InputError(f"cannot be run: {advice}", file=command[0])
        raise InputError("no such program; build it first", file=command[0])
    return [
        os.path.join(os.getcwd(), word)
        if os.pardir in Path(word).parts and os.path.exists(word)
        else word
        for word in [os.path.join(os.getcwd(), program), *command[1:]]
    ]
