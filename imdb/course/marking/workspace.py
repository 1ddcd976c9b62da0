"""Sets up the folder that a student's program runs in, with the data wherever programs look."""

import math
import os
import pwd
import shutil
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..._errors import InputError
from ..._store.database import imdb, records_of
from ..._store.files import STANFORD_NAMES, UNSW_NAMES
from .databases import publish
from .processes import remove
from .runner import Runner
from .sandbox import Sandbox
from .view import View

# The data is here, relative to the folder that the program runs in.
_DATA_FOLDER = Path("data", "little-endian")


@dataclass(frozen=True)
class Conditions:
    """What all the workspaces of one marking have in common.

    Attributes:
        scratch: The folder that they are made in.
        view: What a run may read. With None, nothing is confined.
        user: Whom to run as, if not ourselves.
        total_timeout: The seconds on the clock that one submission may take.
        fixed: A folder that follows every change of database, for programs with a fixed path.
        relative: Another place for the data, from the folder that the program runs in.
    """

    scratch: Path
    view: View | None
    max_memory_mib: int
    user: pwd.struct_passwd | None = None
    total_timeout: float = math.inf
    fixed: Path | None = None
    relative: Path | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)


@contextmanager
def new_workspace(conditions: Conditions) -> Iterator["Workspace"]:
    with ExitStack() as stack:
        own = Path(tempfile.mkdtemp(dir=conditions.scratch))
        stack.callback(remove, own)
        yield Workspace(own, conditions, stack)


class Workspace:
    """One student's `folder` and `temporary` folder, inside a folder that is theirs to read."""

    def __init__(self, own: Path, conditions: Conditions, stack: ExitStack) -> None:
        self._own, self._conditions = own, conditions
        relative = Path(os.path.normpath(conditions.relative or _DATA_FOLDER))
        # The folder lies deep enough that a path such as ../../films stays inside.
        self.folder = own.joinpath(*["work"] * (1 + relative.parts.count(os.pardir)))
        self.temporary, self.data = own / "tmp", self.folder / _DATA_FOLDER
        self._places = {self.data.parent, Path(os.path.normpath(self.folder / relative))}
        self.folder.mkdir(parents=True)
        self.temporary.mkdir()

        view, sandbox = conditions.view, None
        if view:
            sandbox = Sandbox([*view.readable, own], view.listable, [self.folder, self.temporary])
            stack.enter_context(sandbox)
        environment = {
            "PATH": view.search_path if view else os.pathsep.join(os.get_exec_path()),
            "LANG": "C.UTF-8",
            "PWD": str(self.folder),
            "HOME": str(self.temporary),
            "TMPDIR": str(self.temporary),
            "IMDB_DATA": str(self.data),
            # CS107's starter code picks the byte order by this, and crashes without it.
            "OSTYPE": "linux",
        }
        self.runner = Runner(
            self.folder,
            environment,
            conditions.cancelled,
            conditions.max_memory_mib,
            sandbox,
            conditions.user,
        )

    def hand_over(self) -> None:
        """Give the files to the user who is to run them. This must come before any run."""
        if user := self._conditions.user:
            for top in (self.folder, self.temporary):
                for path in (top, *top.rglob("*")):
                    os.chown(path, user.pw_uid, user.pw_gid, follow_symlinks=False)
            for folder in self.folder.parents:
                if folder.is_relative_to(self._conditions.scratch):
                    folder.chmod(0o711)

    def load(self, db: imdb) -> None:
        """Put a database in data/little-endian/ and in data/, under both courses' file names.

        It is a copy, so a program that writes to it harms nobody else.
        """
        places = [self.data, *(self._places - {self.data})]
        for place in places:
            for folder in (*reversed(place.parents), place):
                if self._own in folder.parents and (folder.is_symlink() or not folder.is_dir()):
                    remove(folder)
                    folder.mkdir()
        for file, *names in zip(records_of(db).files, UNSW_NAMES, STANFORD_NAMES, strict=True):
            copy, *links = (place / name for place in places for name in names)
            for path in (copy, *links):
                remove(path)
            with copy.open("xb") as opened:
                opened.write(file.data)
                os.fchmod(opened.fileno(), 0o644)
            for link in links:
                link.symlink_to(copy)

    def switch_to(self, db: imdb) -> None:
        """Load a database, and write it to the fixed folder too."""
        self.load(db)
        if self._conditions.fixed is not None:
            publish(db, self._conditions.fixed, force=False)

    def link_current_folder(self) -> None:
        """Link to everything in the current folder, so that a command such as `java Main` works."""
        for subfolder in (Path(), _DATA_FOLDER.parent):
            for entry in Path.cwd().joinpath(subfolder).glob("*"):
                link = self.folder / subfolder / entry.name
                if not os.path.lexists(link):
                    link.symlink_to(entry)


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
