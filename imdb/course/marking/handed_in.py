"""Lists the files that a student handed in, from folders and zip archives. Nothing is unpacked."""

import lzma
import os
import posixpath
import re
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from ..._store.files import STANFORD_NAMES, UNSW_NAMES

_MAX_BYTES, _MAX_ENTRIES, _MAX_DEPTH = 500 << 20, 50_000, 100
# Version control and archivers leave these, and the exam takes the place of any database.
_NEVER_COPIED = {".git", "__MACOSX", "__pycache__", ".DS_Store", *UNSW_NAMES, *STANFORD_NAMES}
# zipfile raises all of these for an archive that is damaged, encrypted or of an unknown kind.
ZIP_ERRORS = zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError


class UnmarkableError(Exception):
    """A submission cannot be marked, and scores 0."""


class Member(NamedTuple):
    archive: zipfile.ZipFile
    entry: zipfile.ZipInfo


class Item(NamedTuple):
    """Something that was handed in, and its place. A `Path` may be a whole folder."""

    place: PurePosixPath
    source: Path | Member


class File(NamedTuple):
    """`open` is None for a folder."""

    size: int
    is_executable: bool
    open: Callable[[], IO[bytes]] | None

    def read(self, size: int = -1) -> bytes:
        assert self.open is not None
        with self.open() as opened:
            return opened.read(size)


Files = dict[PurePosixPath, File]


def members(archive: zipfile.ZipFile) -> list[Item]:
    """Some tools on Windows write backslashes between folders."""
    return [
        Item(PurePosixPath(entry.filename.replace("\\", "/")), Member(archive, entry))
        for entry in archive.infolist()
    ]


def is_litter(place: PurePosixPath) -> bool:
    return not _NEVER_COPIED.isdisjoint(place.parts) or place.name.startswith("._")


class Lister:
    """Lists one submission, within the limits. `notes` says what was left out."""

    def __init__(self, stack: ExitStack) -> None:
        self.notes: list[str] = []
        self._stack, self._bytes, self._entries = stack, 0, 0

    def files(self, items: Iterable[Item]) -> Files:
        files = {}
        for place, source in items:
            if isinstance(source, Member):
                found = self._from_archive(place, source)
            else:
                found = self._from_disk(place, source.resolve(), source.resolve())
            for name, file in found:
                self._bytes += file.size
                self._entries += 1
                if self._bytes > _MAX_BYTES or self._entries > _MAX_ENTRIES:
                    limits = f"{_MAX_BYTES >> 20} MiB or {_MAX_ENTRIES:,} files"
                    raise UnmarkableError(f"It has over {limits}.")
                if len(name.parts) > _MAX_DEPTH:
                    raise UnmarkableError(f"Its folders are over {_MAX_DEPTH} deep.")
                files[name] = file
        files.pop(PurePosixPath(), None)
        return files

    def unzipped(self, name: PurePosixPath, file: File) -> Files:
        assert file.open is not None
        # An archive is read from its end, which is slow while it is inside another.
        copy = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        with file.open() as opened:
            shutil.copyfileobj(opened, copy)
        try:
            return self.files(members(zipfile.ZipFile(copy)))
        except ZIP_ERRORS:
            raise UnmarkableError(f"{name} is damaged, or is not a zip archive.") from None

    def _from_disk(
        self, place: PurePosixPath, path: Path, root: Path
    ) -> Iterator[tuple[PurePosixPath, File]]:
        if path.is_symlink():
            path = Path(os.path.realpath(path))
            if not (path.is_relative_to(root) and path.is_file()):
                self._leave_out_link(place)
                return
        status = path.stat()
        if stat.S_ISREG(status.st_mode):
            is_executable = bool(status.st_mode & stat.S_IXUSR)
            yield place, File(status.st_size, is_executable, lambda: path.open("rb"))
        elif stat.S_ISDIR(status.st_mode):
            yield place, File(0, True, None)
            for entry in sorted(path.iterdir()):
                if not is_litter(place / entry.name):
                    yield from self._from_disk(place / entry.name, entry, root)

    def _from_archive(
        self, place: PurePosixPath, member: Member
    ) -> Iterator[tuple[PurePosixPath, File]]:
        archive, entry = member
        mode = entry.external_attr >> 16
        file = File(entry.file_size, bool(mode & stat.S_IXUSR), partial(archive.open, entry))
        if _leads_out(str(place)) or os.pardir in place.parts:
            raise UnmarkableError(f"Its archive has a path that leads out of it: {entry.filename}")
        if is_litter(place):
            return
        if entry.flag_bits & 1:
            raise UnmarkableError("Its archive needs a password.")
        if stat.S_ISLNK(mode):
            if _leads_out(str(place.parent / os.fsdecode(file.read(4096)))):
                raise UnmarkableError(f"Its archive has a link that leads out of it: {place}")
            self.notes.append(f"{place} was left out, since it is a link")
        else:
            yield place, File(0, True, None) if entry.filename.endswith(("/", "\\")) else file

    def _leave_out_link(self, place: PurePosixPath) -> None:
        self.notes.append(f"{place} was left out, since it is a link to no file of the submission")


def _leads_out(path: str) -> bool:
    return bool(re.match(r"/|\.\.(/|$)|[A-Za-z]:/", posixpath.normpath(path)))
