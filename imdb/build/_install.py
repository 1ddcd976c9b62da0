"""Puts a new pair of files in a folder, so that a whole pair can be opened at any instant.

Two files cannot change in one step. So the old pair first takes other names, which readers fall
back on; then the new movie file moves in; and last the new actor file, which completes the pair.
No file is written over, so readers that have the old files mapped go on undisturbed.
"""

import fcntl
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .._describe import about
from .._errors import InputError, use
from .._output.files import REPLACE_IT, check_not_a_source, copy_access
from .._store.files import BYTE_ORDER_FOLDERS, REPLACED_NAMES, STANFORD_NAMES, UNSW_NAMES

_SCRATCH_FOLDER = ".six-degrees-build"
_NAME_PAIRS = (UNSW_NAMES, STANFORD_NAMES, REPLACED_NAMES)


@contextmanager
def locked(folder: Path, busy: str) -> Iterator[None]:
    """Lock a folder against our other processes. `busy` is the error to give if one has it."""
    lock = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(busy, file=str(folder)) from None
        except OSError:
            pass  # Some network file systems cannot lock a folder.
        yield
    finally:
        os.close(lock)


@contextmanager
def scratch_in(folder: Path, *, force: bool, sources: Sequence[str]) -> Iterator[Path]:
    """Lock the folder against other builds, and yield a scratch folder inside it.

    There it is on the same file system as the destination, so files can be moved by renaming. Data
    that spills out of memory also lands on a disk, whereas the system's temporary folder may itself
    be in memory. The next build clears whatever a killed one left.
    """
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError("not a folder; a database is a folder of two files", file=str(folder))
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    scratch = folder / _SCRATCH_FOLDER
    with locked(folder, "another build is writing here"):
        _check_replaceable(folder, force, sources)
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir()
        try:
            yield scratch
        except OSError as error:
            # The error for a full disk names no file.
            error.filename = error.filename or str(folder)
            raise
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            for path in created:
                with suppress(OSError):
                    path.rmdir()  # This succeeds only if the build left nothing there.


def _data_files_in(folder: Path) -> list[Path]:
    return [
        folder / name for pair in _NAME_PAIRS for name in pair if os.path.lexists(folder / name)
    ]


def databases_below(folder: Path) -> list[Path]:
    """Return the byte-order subfolders that hold a database.

    Opening the folder finds one of these, but only if it has no database of its own.
    """
    return [folder / name for name in BYTE_ORDER_FOLDERS if _data_files_in(folder / name)]


def _check_replaceable(folder: Path, force: bool, sources: Sequence[str]) -> None:
    files = _data_files_in(folder)
    for file in [*files, folder / about.FILE_NAME]:
        check_not_a_source(file, sources)
    if files and not force:
        raise InputError("a database is already here", file=str(folder), advice=[REPLACE_IT])
    if about.is_foreign(folder):
        name, clash = (
            str(folder / about.FILE_NAME),
            "a database uses this name, so the file would be lost",
        )
        if any(os.path.isdir(source) and folder.samefile(source) for source in sources):
            raise InputError(f"{clash}; rename it, or write elsewhere", file=name)
        if not force:
            raise InputError(f"{clash} unless it is renamed", file=name, advice=[REPLACE_IT])
    if not force and (below := databases_below(folder)):
        cause = f"a new database here would hide the one in {below[0]}, and not replace it"
        raise InputError(cause, file=str(folder), advice=[use("to hide it", force=True)])
    if link := next(filter(Path.is_symlink, files), None):
        raise InputError(
            f"{link}: a link to {os.path.realpath(link)}; write to that folder, or remove the link"
        )


def install(scratch: Path, names: tuple[str, str]) -> None:
    """Move the two files with these names from the scratch folder up into its parent."""
    folder = scratch.parent
    actors, movies = (folder / name for name in names)
    old_actors, old_movies = (folder / name for name in REPLACED_NAMES)
    for name, *old_names in zip(names, *reversed(_NAME_PAIRS), strict=True):
        _fsync(scratch / name)
        # A new file gets the permissions of the old one, under any of its names. The last wins.
        for old in (*old_names, name):
            copy_access(folder / old, scratch / name)

    if actors.exists() and movies.exists():
        _remove_pair(folder, REPLACED_NAMES)
        try:
            os.link(movies, old_movies)
        except OSError:  # The file system may have no hard links.
            shutil.copyfile(movies, old_movies)
            _fsync(old_movies)
        actors.replace(old_actors)
    else:
        actors.unlink(missing_ok=True)
    for destination in (movies, actors):
        _fsync(folder)  # This keeps the steps in order even if the power fails.
        (scratch / destination.name).replace(destination)
    _fsync(folder)
    for pair in _NAME_PAIRS:
        if pair != names:
            _remove_pair(folder, pair)


def _remove_pair(folder: Path, pair: tuple[str, str]) -> None:
    for name in pair:
        (folder / name).unlink(missing_ok=True)


def _fsync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
