"""A build from end to end: read, resolve, write, install."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from .. import _about
from .._errors import InputError
from .._files import STANFORD_NAMES, UNSW_NAMES
from .._progress import stage
from . import _identity, _install, _sources, _writer
from ._options import CATEGORIES, TITLE_TYPES, Options
from ._report import Report
from ._store import open_store

PathLike = str | os.PathLike[str]


def build(
    sources: PathLike | Iterable[PathLike],
    output: PathLike,
    *,
    force: bool = False,
    format: str | None = None,
    input_encoding: str | None = None,
    columns: Sequence[str] | None = None,
    quoting: str | None = None,
    years: tuple[int | None, int | None] | None = None,
    unknown_year: int | None = None,
    title_types: Sequence[str] = TITLE_TYPES,
    categories: Sequence[str] = CATEGORIES,
    adult: bool = False,
    encoding: str = "utf-8",
    big_endian: bool = False,
    stanford_names: bool = False,
    credit: str | None = None,
    progress: bool = False,
) -> Report:
    """Write a database in the folder `output` from files, folders, or "-" for standard input.

    The keywords are the options of `imdb build`. Bad input raises InputError, and leaves any
    database that was there as it was.
    """
    several = [sources] if isinstance(sources, str | os.PathLike) else sources
    paths = [os.fspath(source) for source in several]
    options = Options(
        format=format,
        input_encoding=input_encoding,
        columns=columns,
        quoting=quoting,
        years=years,
        unknown_year=unknown_year,
        title_types=[title_types] if isinstance(title_types, str) else title_types,
        categories=[categories] if isinstance(categories, str) else categories,
        adult=adult,
        encoding=encoding,
    )
    folder = Path(output)
    names = STANFORD_NAMES if stanford_names else UNSW_NAMES
    with _install.scratch_in(folder, force=force) as scratch:
        with open_store(scratch, options) as store:
            _sources.load(store, paths, progress)
            with stage("Sorting", None, show=progress):
                actors, films, credits = _identity.resolve(store)
            left_out, warnings = store.left_out(), store.warnings
        if not len(credits):
            why = "".join(f"\n{item}" for item in left_out)
            cause = f"no credit is left to write. Left out:{why}" if why else "no credits to write"
            raise InputError(f"{', '.join(paths)}: {cause}")

        files = scratch / names[0], scratch / names[1]
        with stage("Writing", None, show=progress):
            _writer.write(files, actors, films, credits, big_endian)
            label = scratch / _about.FILE_NAME
            if credit is not None:
                about = _about.About(folder.resolve().name, credit)
                label.write_bytes(_about.serialise(about, [file.stat().st_size for file in files]))
            _install.install(scratch, names)
            if credit is not None:
                label.replace(folder / label.name)

    assert films.years is not None
    if late := int((films.years > _writer.LAST_SIGNED_YEAR).sum()):
        warnings.append(
            f"{late:,} of the films are dated {_writer.LAST_SIGNED_YEAR + 1} or later, which C++ "
            f"readers misread as 256 years earlier; --years=-{_writer.LAST_SIGNED_YEAR} omits them"
        )
    counts = actors.texts.count(0), len(films.years), len(credits)
    return Report(os.fspath(output), *counts, left_out, tuple(warnings))
