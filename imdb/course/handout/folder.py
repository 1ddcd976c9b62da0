"""Writes all that a course needs: starter code, data, samples, a scheme and an autograder."""

import os
import re
import stat
import tempfile
import zipfile
from pathlib import Path

from ..._describe.about import about
from ..._errors import InputError
from ..._output.files import REPLACE_IT
from ..._store.database import imdb, open_with, records_of
from ..._store.files import STANFORD_NAMES, UNSW_NAMES
from ...build import Report, build
from ...build.internal import LAST_SIGNED_YEAR
from ..classic.editions import EDITIONS, GAME, PROGRAMS, Edition
from ..marking.cases import cases_from_database
from ..marking.marker import Reference
from .starter import Templates

_PARTS = "starter", "data", "samples", "scheme.toml", "gradescope.zip"
# The seed is fixed, so the same data always gives the same handout.
_SAMPLE_SEED = 0


def write_handout(
    db: imdb, output: Path, language: str, edition_name: str, *, force: bool
) -> Report:
    """Write a handout, and return the report on its data. Nothing moves in until all is ready."""
    _check_output(output, Path(db.directory), force)
    edition, templates = EDITIONS[edition_name], Templates(language, edition_name)
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".six-degrees-", dir=output) as scratch:
        new = Path(scratch)
        try:
            report = _write_data(db, new, edition)
            _write_samples(new / "data", new / "samples", edition)
        except InputError as error:
            raise InputError(error.cause, file=db.directory) from None
        texts = {f"starter/{name}": text for name, text in templates.starter().items()}
        texts["samples/check.sh"] = templates.text("check.sh")
        texts["scheme.toml"] = templates.text("scheme.toml")
        (new / "starter").mkdir()
        for name, text in texts.items():
            (new / name).write_text(text, encoding="utf-8")
        _write_autograder(new / "gradescope.zip", templates)
        for part in _PARTS:
            if os.path.lexists(output / part):
                (output / part).rename(new / f"old-{part}")
            (new / part).rename(output / part)
    return report


def _check_output(output: Path, source: Path, force: bool) -> None:
    if os.path.lexists(output) and not output.is_dir():
        raise InputError("this exists, and is not a folder", file=str(output))
    for path in (output / part for part in _PARTS):
        if source.resolve().is_relative_to(output.resolve() / path.name):
            cause = "this holds the database that is being read, and would be lost; write elsewhere"
            raise InputError(cause, file=str(path))
        if os.path.lexists(path) and not force:
            raise InputError("this already exists", file=str(path), advice=[REPLACE_IT])


def _write_data(db: imdb, scratch: Path, edition: Edition) -> Report:
    """Write what students' programs can read: Latin-1 text, and years that fit a signed byte."""
    # A build would prefer any cast list that lies beside the database, so it gets only these links.
    records, source = records_of(db), scratch / "source"
    source.mkdir()
    for file, name in zip(records.files, UNSW_NAMES, strict=True):
        (source / name).symlink_to(file.path)
    reports = [
        build(
            source,
            scratch / "data" / subfolder,
            credit=about(records).credit,
            encoding="latin-1",
            years=(None, LAST_SIGNED_YEAR),
            stanford_names=edition.file_names == STANFORD_NAMES,
            big_endian=subfolder == "big-endian",
        )
        for subfolder in edition.data_folders
    ]
    return reports[0]


def _write_samples(data: Path, folder: Path, edition: Edition) -> None:
    """Write an input and the reference's output for each kind of case that the data has."""
    folder.mkdir()
    with open_with(data, verbatim=True) as db:
        for program, cases in zip(PROGRAMS, cases_from_database(db, _SAMPLE_SEED), strict=True):
            reference = Reference(db, edition, program == GAME)
            for title, case in {case.title: case for case in cases}.items():
                posed = reference.pose(case)
                arguments = "".join(f"{name}\n" for name in posed.arguments)
                given = {"args": arguments} if edition.takes_names else {"in": posed.input_text}
                name = re.sub(r"\W+", "-", f"{program} {title}")
                for suffix, text in (given | {"out": posed.expected}).items():
                    (folder / f"{name}.{suffix}").write_bytes(text.encode("latin-1"))


def _write_autograder(file: Path, templates: Templates) -> None:
    """Gradescope wants its two scripts at the top of the archive."""
    modes = {"gradescope/setup.sh": 0o755, "gradescope/run_autograder": 0o755, "scheme.toml": 0o644}
    with zipfile.ZipFile(file, "w") as archive:
        for name, mode in modes.items():
            entry = zipfile.ZipInfo(Path(name).name)
            entry.external_attr = (stat.S_IFREG | mode) << 16
            archive.writestr(entry, templates.text(name))
