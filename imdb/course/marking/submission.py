"""Copies a student's folder, and builds the copy from clean. The original is only read."""

import os
import re
import shutil
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..._store.files import STANFORD_NAMES, UNSW_NAMES
from .diagnosis import describe_abnormal_end
from .scheme import Scheme
from .workspace import Workspace

_MAX_BYTES, _MAX_ENTRIES = 500 << 20, 50_000
# Version control and archivers leave these, and the exam takes the place of any database.
_NEVER_COPIED = {".git", "__MACOSX", "__pycache__", *UNSW_NAMES, *STANFORD_NAMES}
# These begin what compilers make: ELF, Mach-O, fat Mach-O or Java, an archive, and GCC's headers.
_BUILT_FILE_MAGIC = b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"!<arch>\n", b"gpch"
_BUILT_FILE_SUFFIXES = ".o", ".obj", ".pyc", ".exe"
_MAX_LINK_NOTES = 5


class UnmarkableError(Exception):
    """A submission cannot be marked, and scores 0. `output` is what the build printed."""

    def __init__(self, reason: str, output: str = "") -> None:
        super().__init__(reason)
        self.output = output


def copy_submission(folder: Path, scheme: Scheme, workspace: Workspace) -> list[str]:
    """Copy a folder into the workspace, and return notes on what was assumed or left out.

    If the scheme has a build, whatever a compiler made is left out.
    """
    if not folder.is_dir():
        raise UnmarkableError("This is not a folder. If it is an archive, unpack it first.")
    root = _without_wrappers(folder.resolve(), scheme)
    notes = list(_copy_tree(root, workspace.folder, bool(scheme.build)))[:_MAX_LINK_NOTES]
    inner = root.relative_to(folder.resolve())
    return [f"the files were taken from {inner}/", *notes] if inner.parts else notes


def _without_wrappers(folder: Path, scheme: Scheme) -> Path:
    """Go into a folder that holds nothing but another, as unpacking an archive often leaves.

    A folder that the scheme names, as in `make -C src`, is meant to be there.
    """
    words = [scheme.build, *(word for command in scheme.commands.values() for word in command)]
    programs = {os.path.basename(command[0]) for command in scheme.commands.values()}
    named = set(re.findall(r"[\w.-]+", " ".join(words))) - programs
    while True:
        entries = [e for e in folder.iterdir() if e.name[0] != "." and e.name not in _NEVER_COPIED]
        if len(entries) != 1 or entries[0].is_symlink() or not entries[0].is_dir():
            return folder
        if entries[0].name in named:
            return folder
        folder = entries[0]


def _copy_tree(root: Path, destination: Path, clean: bool) -> Iterator[str]:
    """Copy folders, files, and the links that stay inside. Yield a note on each other link."""
    size, count, pending = 0, 0, [root]
    while pending:
        path = pending.pop()
        name, status = path.relative_to(root), path.lstat()
        count += 1
        size += status.st_size
        if size > _MAX_BYTES or count > _MAX_ENTRIES:
            raise UnmarkableError(f"It has over {_MAX_BYTES >> 20} MiB or {_MAX_ENTRIES:,} files.")
        if stat.S_ISDIR(status.st_mode):
            (destination / name).mkdir()
            pending += [entry for entry in path.iterdir() if entry.name not in _NEVER_COPIED]
        elif stat.S_ISLNK(status.st_mode):
            if (target := Path(os.path.realpath(path))).is_relative_to(root):
                (destination / name).symlink_to(os.path.relpath(target, path.parent))
            else:
                yield f"{name} was left out, since it is a link that leads out of the submission"
        elif stat.S_ISREG(status.st_mode) and not (clean and _is_built(path)):
            shutil.copyfile(path, destination / name)
            (destination / name).chmod(0o755 if status.st_mode & stat.S_IXUSR else 0o644)


def _is_built(file: Path) -> bool:
    with file.open("rb") as opened:
        return opened.read(8).startswith(_BUILT_FILE_MAGIC) or file.suffix in _BUILT_FILE_SUFFIXES


def build(scheme: Scheme, workspace: Workspace) -> None:
    """Run the scheme's build command, and raise UnmarkableError if it fails."""
    # A stale program may be a script, which cannot be told from a source. So make it look old.
    for command in scheme.commands.values():
        if (program := own_program(command, workspace)) and program.is_file():
            os.utime(program, (1, 1))
    command = ["/bin/sh", "-c", f"exec 2>&1\n{scheme.build}"]
    run = workspace.runner.run(command, b"", scheme.build_timeout)
    if run.stop or run.status:
        ending = describe_abnormal_end(run, scheme.build_timeout)
        ending = ending or f"It ended with status {run.status}."
        raise UnmarkableError(
            f"The build failed.\nCommand: {scheme.build}\n{ending}", run.stdout.decode("latin-1")
        )


def own_program(command: Sequence[str], workspace: Workspace) -> Path | None:
    """Return the file that a command runs, if that is in the submission and not on the PATH."""
    path = Path(os.path.normpath(workspace.folder / command[0]))
    return path if os.sep in command[0] and path.is_relative_to(workspace.folder) else None
