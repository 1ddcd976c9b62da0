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
from ..marking.cases import Case, cases_from_database
from ..marking.databases import create
from ..marking.exam import make_exam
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
            with open_with(new / "data", verbatim=True) as copy:
                cases = cases_from_database(copy, _SAMPLE_SEED)
                _write_samples(copy, cases, new / "samples", edition)
        except InputError as error:
            raise InputError(error.cause, file=db.directory) from None
        _write_edge_cases(new / "samples" / "edge-cases", edition)
        texts = {f"starter/{name}": text for name, text in templates.starter().items()}
        texts["scheme.toml"] = templates.text("scheme.toml")
        _write_autograder(new / "gradescope.zip", texts, templates)
        texts["samples/check.sh"] = templates.text("check.sh")
        (new / "starter").mkdir()
        for name, text in texts.items():
            (new / name).write_text(text, encoding="utf-8")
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


def _write_edge_cases(folder: Path, edition: Edition) -> None:
    """Write the exam in one spelling, since real data may lack any of its cases."""
    exam = make_exam(_SAMPLE_SEED)
    folder.mkdir()
    with create(exam.credits, folder / "data", edition.file_names) as db:
        _write_samples(db, (exam.game_cases, exam.listing_cases), folder, edition)


def _write_samples(
    db: imdb, cases: tuple[list[Case], list[Case]], folder: Path, edition: Edition
) -> None:
    """Write an input and the reference's output for each kind of case."""
    folder.mkdir(exist_ok=True)
    for program, each in zip(PROGRAMS, cases, strict=True):
        posed = Reference(db, edition, program == GAME).pose_all(each)
        for title, sample in {sample.case.title: sample for sample in posed}.items():
            arguments = "".join(f"{name}\n" for name in sample.arguments)
            given = {"args": arguments} if edition.takes_names else {"in": sample.input_text}
            name = re.sub(r"\W+", "-", f"{program} {title}")
            for suffix, text in (given | {"out": sample.expected}).items():
                (folder / f"{name}.{suffix}").write_bytes(text.encode("latin-1"))


def _write_autograder(file: Path, texts: dict[str, str], templates: Templates) -> None:
    """Gradescope wants its two scripts at the top of the archive."""
    scripts = {
        name: templates.text(f"gradescope/{name}") for name in ("setup.sh", "run_autograder")
    }
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in (scripts | texts).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if name in scripts else 0o644)) << 16
            archive.writestr(entry, text)
