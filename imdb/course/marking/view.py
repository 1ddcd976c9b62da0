"""Decides what a confined build or program may read, beyond its own folder."""

import os
import re
import shutil
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

SYSTEM_PATH = "/usr/local/bin:/usr/bin:/bin"

# The rest of /etc is left out, since it can hold passwords and tokens.
_SYSTEM = """
    usr bin sbin lib* proc dev/zero dev/*random sys/devices/system/cpu sys/fs/cgroup
    etc/ld.so.* etc/localtime etc/passwd etc/group etc/nsswitch.conf etc/*release
    etc/java* etc/maven etc/python* etc/ssl/openssl.cnf
    """
# A tool in PREFIX/bin needs these folders of PREFIX.
_BESIDE_BIN = "bin", "conf", "include", "lib", "lib64", "libexec", "pyvenv.cfg"
_OUR_MODULES = "imdb", "six_degrees.py", "imdb_test.py"
_OUR_PROGRAMS = "imdb", "six-degrees", "imdb-test"
# Python keeps packages at these depths in /usr, in a virtual environment's lib, and under pyenv.
_LIBRARIES = "", "lib/", "local/lib/", "versions/*/lib/"


class View(NamedTuple):
    """What may be read, and the folders in which only names may be seen."""

    readable: list[Path]
    listable: list[Path]
    search_path: str


def make_view(needed: Iterable[Path], private: Iterable[Path]) -> View:
    """Show the system's tools and what is `needed`, but no private path that is inside those.

    Every installed copy of this package is private, since it solves the assignment.
    """
    system = [path for pattern in _SYSTEM.split() for path in Path("/").glob(pattern)]
    needed = list(map(_real, needed))
    roots = list(dict.fromkeys(map(_real, [*system, *needed, *_linked_tools(needed)])))
    hidden = list(map(_real, [*private, *_this_copy(), *_installed_copies(roots)]))
    view = View([], [], _search_path(roots))
    for root in roots:
        _show(root, hidden, view)
    return view


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _show(path: Path, hidden: Sequence[Path], view: View) -> None:
    """Landlock cannot make an exception, so a folder with one is shown an entry at a time."""
    if inside := [each for each in hidden if path in each.parents]:
        view.listable.append(path)
        with suppress(OSError):
            for entry in path.iterdir():
                if entry not in inside and not entry.is_symlink():
                    _show(entry, inside, view)
    else:
        view.readable.append(path)


def _on_the_path(shown: Sequence[Path]) -> list[Path]:
    """Return the folders of the PATH that lie inside these."""
    folders = [Path(each) for each in os.get_exec_path() if os.path.isabs(each)]
    return [each for each in folders if any(map(_real(each).is_relative_to, shown))]


def _linked_tools(shown: Sequence[Path]) -> Iterator[Path]:
    """A folder on the PATH that is shown hides the system's tools, so its own must work."""
    for folder in _on_the_path(shown):
        for tool in filter(Path.is_symlink, folder.glob("*")):
            yield from _installation_of(tool)


def _search_path(roots: Sequence[Path]) -> str:
    return ":".join(dict.fromkeys([*map(str, _on_the_path(roots)), *SYSTEM_PATH.split(":")]))


def _this_copy() -> list[Path]:
    modules, programs = Path(__file__).parents[3], Path(sysconfig.get_path("scripts"))
    return [modules / name for name in _OUR_MODULES] + [programs / name for name in _OUR_PROGRAMS]


def _installed_copies(roots: Sequence[Path]) -> Iterator[Path]:
    for root in roots:
        for library in _LIBRARIES:
            for record in root.glob(f"{library}python3*/*-packages/six_degrees-*.dist-info"):
                yield from (record.parent / name for name in _OUR_MODULES)
                yield record.parent / "__pycache__"


def needs_of_scheme(commands: Iterable[Sequence[str]]) -> Iterator[Path]:
    """Yield what a scheme names by its full path, and any of its tools that the system lacks."""
    for command in commands:
        for path in _paths_in(command):
            if path.is_absolute():
                yield from _needs_of_file(path)
        if os.sep not in command[0] and not shutil.which(command[0], path=SYSTEM_PATH):
            yield from _needs_of_tool(command[0])


def needs_of_command(command: Sequence[str]) -> Iterator[Path]:
    """Yield what a command names, with the folder of any script among that.

    One that names nothing but a tool, such as `java Main`, gets the current folder.
    """
    yield from _needs_of_tool(command[0])
    named = _paths_in(command)
    if os.sep not in command[0]:
        named = _paths_in(command[1:]) or _paths_in(["."])
    for path in named:
        yield from _needs_of_file(path)
        if path.is_file() and not _start(path).startswith(b"\x7fELF"):
            yield from _paths_in([str(_real(path).parent)])
        if _real(path) in map(_real, _this_copy()):
            yield from _this_copy()


def _paths_in(words: Sequence[str]) -> list[Path]:
    """Return the paths among some words, or inside them, apart from a whole home or more."""
    pieces = [piece for word in words for piece in (word, *re.split(r"""[\s:;='"]""", word))]
    paths = [Path(piece) for piece in pieces if os.path.exists(piece)]
    home = _real(Path.home())
    return [path for path in paths if not home.is_relative_to(_real(path))]


def _needs_of_tool(name: str) -> Iterator[Path]:
    if found := shutil.which(name):
        yield from _needs_of_file(Path(found))


def _needs_of_file(file: Path) -> Iterator[Path]:
    """Yield a file and, if it is an installed tool, the rest of that tool and its interpreter."""
    yield file
    yield from _installation_of(file)
    if (start := _start(file)).startswith(b"#!"):
        for word in start[2:].partition(b"\n")[0].split()[:2]:
            if interpreter := shutil.which(os.fsdecode(word)):
                yield from _installation_of(Path(interpreter))


def _installation_of(tool: Path) -> Iterator[Path]:
    """A virtual environment's Python is a link to another, and needs both installations."""
    for folder in (tool.absolute().parent, _real(tool).parent):
        if folder.name == "bin":
            yield from (folder.parent / name for name in _BESIDE_BIN)
        elif folder.name == "shims":  # This is pyenv or the like.
            yield folder.parent


def _start(file: Path) -> bytes:
    with suppress(OSError):
        if file.is_file():
            with file.open("rb") as opened:
                return opened.read(200).replace(b"\0", b" ")
    return b""
