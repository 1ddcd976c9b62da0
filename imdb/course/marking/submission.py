"""Copies what a student handed in to a workspace, and builds it from clean."""

import os
import re
import shutil
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path, PurePosixPath

from .diagnosis import describe_abnormal_end
from .handed_in import ZIP_ERRORS, File, Files, Item, Lister, UnmarkableError
from .results import NOT_HANDED_IN, Marks
from .roster import Submission
from .scheme import Scheme
from .workspace import Workspace

# These begin what compilers make: ELF, Mach-O, fat Mach-O or Java, an archive, and GCC's headers.
_BUILT_FILE_MAGIC = b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"!<arch>\n", b"gpch"
_BUILT_FILE_SUFFIXES = ".o", ".obj", ".pyc", ".exe"
# A browser saves a second download as "imdb (1).py".
_BROWSER_NUMBER = re.compile(r" ?\(\d+\)(?=\.\w+$)")
_MAX_LISTED = 5
_MAX_NESTED_ARCHIVES = 2


def copy_submission(submission: Submission, scheme: Scheme, folder: Path, notes: list[str]) -> None:
    """Copy a submission into a folder, and add notes on what was assumed or left out.

    If the scheme has a build, whatever a compiler made is left out.
    """
    if submission.refusal:
        raise UnmarkableError(submission.refusal)
    with ExitStack() as stack:
        lister = Lister(stack)
        try:
            files = lister.files(submission.items)
            if scheme.files:
                files = _laid_over_starter(_with_named_files(files, scheme, lister), scheme, notes)
            else:
                files = _whole(files, scheme, lister, notes, from_system=bool(submission.student))
            for place, file in files.items():
                if not (scheme.build and _is_built(place, file)):
                    _write(file, folder / place)
        except ZIP_ERRORS as error:
            raise UnmarkableError(f"Its archive is damaged: {error}.") from None
        notes += lister.notes[:_MAX_LISTED]


def _write(file: File, path: Path) -> None:
    (path.parent if file.open else path).mkdir(parents=True, exist_ok=True)
    if file.open:
        with file.open() as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        path.chmod(0o755 if file.is_executable else 0o644)


def _is_built(place: PurePosixPath, file: File) -> bool:
    if not file.open:
        return False
    return place.suffix in _BUILT_FILE_SUFFIXES or file.read(8).startswith(_BUILT_FILE_MAGIC)


def _archives(files: Files) -> list[PurePosixPath]:
    return [place for place, file in files.items() if file.open and place.suffix.lower() == ".zip"]


def _listed(places: Sequence[object]) -> str:
    more = f" and {len(places) - _MAX_LISTED} more" if len(places) > _MAX_LISTED else ""
    return ", ".join(map(str, places[:_MAX_LISTED])) + more


# These functions are for a scheme that names the student's files.


def _copies_of(name: str, files: Files) -> Files:
    """An installed package, such as pip, may have a file of the same name."""
    wanted = PurePosixPath(name).name.casefold()
    return {
        place: file
        for place, file in files.items()
        if file.open
        and wanted in (place.name.casefold(), _BROWSER_NUMBER.sub("", place.name).casefold())
        and "site-packages" not in place.parts
    }


def _with_named_files(files: Files, scheme: Scheme, lister: Lister) -> Files:
    """Open the archives, unless all the named files are there already."""
    for _ in range(_MAX_NESTED_ARCHIVES):
        if not all(_copies_of(name, files) for name in scheme.files):
            for archive in _archives(files):
                inside = lister.unzipped(archive, files.pop(archive))
                files |= {archive / place: file for place, file in inside.items()}
    return files


def _laid_over_starter(files: Files, scheme: Scheme, notes: list[str]) -> Files:
    starter = Lister(ExitStack()).files([Item(PurePosixPath(), Path(scheme.starter))])
    given = {place.name: file.read() for place, file in starter.items() if file.open}
    changed = {
        place: file
        for place, file in files.items()
        if file.open and not _is_built(place, file) and not _holds(file, given.get(place.name))
    }
    if not any(_copies_of(name, files) for name in scheme.files):
        found = _listed([place for place, file in files.items() if file.open]) or "nothing"
        raise UnmarkableError(
            f"It has none of {', '.join(scheme.files)}, loose or in a zip archive.\nIt has: {found}"
        )
    for name in scheme.files:
        if copies := _copies_of(name, changed):
            place = _the_copy(name, copies)
            starter[PurePosixPath(name)] = changed.pop(place)
            if str(place) != name:
                notes.append(f"{name} was taken from {place}")
        elif not _copies_of(name, files):
            notes.append(f"{name} {NOT_HANDED_IN}")
    if changed:
        notes.append(f"only {_listed(scheme.files)} count, and not {_listed(list(changed))}")
    return starter


def _holds(file: File, contents: bytes | None) -> bool:
    """Git on Windows changes the line ends of a file that nobody has edited."""
    if contents is None or file.size > 2 * len(contents):
        return False
    return file.read().splitlines() == contents.splitlines()


def _the_copy(name: str, copies: Files) -> PurePosixPath:
    """Return the copy that any different ones lie in folders below, as a backup does."""
    top, *others = sorted(copies, key=lambda place: len(place.parts))
    contents = copies[top].read()
    rivals = [
        place
        for place in others
        if top.parent not in place.parent.parents and not _holds(copies[place], contents)
    ]
    if rivals:
        raise UnmarkableError(
            f"It has different copies of {name}: {_listed([top, *rivals])}.\n"
            "Keep one. If these are different students' folders, name each, as in FOLDER/*."
        )
    return top


# These are for a scheme that takes the whole of a submission.


def _whole(
    files: Files, scheme: Scheme, lister: Lister, notes: list[str], *, from_system: bool
) -> Files:
    """Unpack an archive that is all there is, or that was uploaded beside other files."""
    for _ in range(_MAX_NESTED_ARCHIVES):
        files = _without_wrappers(files, scheme, notes)
        for archive in _archives(files):
            if len(archive.parts) == 1 and (from_system or len(files) == 1):
                inside = lister.unzipped(archive, files.pop(archive))
                files = _without_wrappers(inside, scheme, notes) | files
        from_system = False
    return files


def _without_wrappers(files: Files, scheme: Scheme, notes: list[str]) -> Files:
    """Go into a folder that holds nothing but another, as unpacking an archive often leaves.

    A folder that the scheme names, as in `make -C src`, is meant to be there.
    """
    words = [*scheme.build.values(), *(word for each in scheme.commands.values() for word in each)]
    programs = {os.path.basename(command[0]) for command in scheme.commands.values()}
    named = set(re.findall(r"[\w.-]+", " ".join(words))) - programs
    root = PurePosixPath()
    while len(tops := {at.parts[0] for at in files if not at.parts[0].startswith(".")}) == 1:
        (top,) = tops
        inside = {at.relative_to(top): each for at, each in files.items() if at.parts[0] == top}
        inside.pop(PurePosixPath(), None)
        if top in named or not inside:
            break
        files, root = inside, root / top
    if root.parts:
        notes.append(f"the files were taken from {root}/")
    return files


def make_programs_look_stale(scheme: Scheme, workspace: Workspace) -> None:
    """A stale program may be a script, which cannot be told from a source and left out."""
    for command in scheme.commands.values():
        if (program := own_program(command, workspace)) and program.is_file():
            os.utime(program, (1, 1))


def build(script: str, timeout_seconds: float, workspace: Workspace) -> Marks | None:
    """Run a build command. If it fails, return the marks of a program that needed it."""
    run = workspace.runner.run(["/bin/sh", "-c", f"exec 2>&1\n{script}"], b"", timeout_seconds)
    if not run.stop and not run.status:
        return None
    ending = describe_abnormal_end(run) or f"It ended with status {run.status}."
    reason = f"The build failed.\nCommand: {script}\n{ending}"
    return Marks([], unrunnable=reason, build_output=run.stdout.decode("latin-1"))


def own_program(command: Sequence[str], workspace: Workspace) -> Path | None:
    """Return the file that a command runs, if that is in the submission and not on the PATH."""
    path = Path(os.path.normpath(workspace.folder / command[0]))
    return path if os.sep in command[0] and path.is_relative_to(workspace.folder) else None
