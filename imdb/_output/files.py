"""Writing a user's output file: whole or not at all, and over another only when told to."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .._arguments import PathLike
from .._errors import InputError, use
from .._system.folders import make_private_folder, nearest_existing

REPLACE_IT = use("to replace it", force=True)

# These suffixes promise a format. Any other promises nothing. The list is model-compiled.
_FORMATS = """
    7z accdb arrow avro br bson bz2 bzip2 cbor csv data db dbf doc docx dot dta duckdb feather
    geojson gexf gml graphml gz gzip h5 hdf5 htm html jpeg jpg json jsonl jsonld lz4 lzma md mdb
    msgpack mtx ndjson net npy npz numbers ods odt orc parquet pdf pickle pkl png pq psv rar rdata
    rdf rds rtf sav snappy sql sqlite sqlite3 svg tar tbz2 tgz toml tsv ttl txz xls xlsb xlsm xlsx
    xml xz yaml yml zip zst zstd
    """


def promised_format(path: PathLike) -> str:
    """The path's suffix, such as ".csv", if that promises a format; else ""."""
    suffix = Path(f"_{Path(path).name}").suffix.lower()  # A name may be nothing but a suffix.
    return suffix if suffix[1:] in _FORMATS.split() else ""


def check_not_a_source(path: PathLike, sources: Iterable[PathLike]) -> None:
    """No option lets an output replace what it is made from, by any of its names."""
    for source in sources:
        whole = 0 if source == "-" else nearest_existing(os.fspath(source))
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.stat(whole)):
                raise InputError(
                    "this is an input too, and would be lost; write elsewhere", file=os.fspath(path)
                )


def check_new(path: PathLike, *, force: bool, sources: Iterable[PathLike] = ()) -> None:
    check_not_a_source(path, sources)
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError("this exists, and is not a file", file=os.fspath(path))
    if os.path.basename(path) in ("", "."):
        raise InputError("this names a folder; give a file's name", file=os.fspath(path))
    if os.path.lexists(path) and not force:
        raise InputError("this already exists", file=os.fspath(path), advice=[REPLACE_IT])
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise InputError("no such folder to write it in", file=os.fspath(path))


def copy_access(old: PathLike, new: PathLike) -> None:
    """Give a replacement the old file's mode and, so far as we may, its owner and group."""
    with suppress(FileNotFoundError):
        status = os.stat(old)
        for owner in (status.st_uid, -1):
            with suppress(OSError):
                os.chown(new, owner, status.st_gid)
                break
        with suppress(PermissionError):  # Some file systems have no modes.
            shutil.copymode(old, new)
            if os.stat(new).st_gid != status.st_gid:  # Another group must not gain the old one's.
                others = status.st_mode & 0o007
                os.chmod(new, (status.st_mode & 0o707) | (others << 3))


@contextmanager
def new_file(path: PathLike, *, force: bool, sources: Iterable[PathLike] = ()) -> Iterator[Path]:
    """Yields a path in a scratch folder. What is written there then takes the name `path`.

    If that is a symbolic link, the link stays, and the file that it leads to is replaced.
    """
    check_new(path, force=force, sources=sources)
    target = Path(os.path.realpath(path))
    try:
        with tempfile.TemporaryDirectory(prefix=".six-degrees-", dir=target.parent) as scratch:
            yield (written := Path(scratch, "new"))
            copy_access(target, written)
            written.replace(target)
    except OSError as error:
        error.filename = os.fspath(path)
        raise


def write_private_file(path: Path, data: bytes) -> None:
    """Write one of the cache's files, whole or not at all, for its owner alone."""
    make_private_folder(path.parent)
    with new_file(path, force=True) as written:
        written.touch(mode=0o600)
        written.write_bytes(data)


@contextmanager
def utf8_name(folder: Path) -> Iterator[Path]:
    """A way to the folder for a library that takes only names that are valid Unicode."""
    if str(folder).encode(errors="replace").decode() == str(folder):
        yield folder
        return
    with tempfile.TemporaryDirectory(prefix="six-degrees-") as links:
        (link := Path(links, "folder")).symlink_to(folder.absolute())
        yield link
