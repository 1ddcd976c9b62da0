"""The public datasets that we know, and making one of them the default database."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from .. import _places
from .._errors import InputError
from ._build import build
from ._report import Report


@dataclass(frozen=True)
class Dataset:
    address: str
    files: tuple[str, ...]
    terms: str
    credit: str


DATASETS = {
    "wikipedia": Dataset(
        "https://raw.githubusercontent.com/prust/wikipedia-movie-data/master",
        ("movies.json",),
        "American films, gathered from Wikipedia by Peter Rust. The data is under CC BY-SA: "
        "credit its source, and share what you make from it on the same terms.",
        "Data from Wikipedia (CC BY-SA), gathered by Peter Rust.",
    ),
    "oracle-of-bacon": Dataset(
        "https://oracleofbacon.org",
        ("data.txt.bz2",),
        "Films gathered from Wikipedia by Patrick Reynolds for the Oracle of Bacon. The data is "
        "under CC BY-SA 3.0: credit its source, and share what you make from it on the same terms.",
        "Data from Wikipedia (CC BY-SA 3.0), gathered by Patrick Reynolds for the Oracle of Bacon.",
    ),
    "imdb": Dataset(
        "https://datasets.imdbws.com",
        ("name.basics.tsv.gz", "title.basics.tsv.gz", "title.principals.tsv.gz"),
        "IMDb's datasets are for personal and non-commercial use only, and may not be "
        "republished. Read the terms at https://developer.imdb.com/non-commercial-datasets/",
        "Information courtesy of IMDb (https://www.imdb.com). Used with permission.",
    ),
}


def download(
    dataset: str, *, url: str | None = None, timeout: float = 30, progress: bool = False
) -> Report:
    """Fetch "wikipedia", "oracle-of-bacon" or "imdb", build it, and make it the default database.

    `url` is a mirror's folder, which holds files of the same names.
    """
    from ._fetch import fetch

    if dataset not in DATASETS:
        raise InputError(f"no dataset named {dataset!r}; choose from {', '.join(DATASETS)}")
    known = DATASETS[dataset]
    fetched = Path(_places.user_cache(), "downloads", dataset)
    fetched.mkdir(parents=True, exist_ok=True)
    files = [fetched / name for name in known.files]
    for file in files:
        if not file.exists():  # else an interrupted run has already finished this one
            address = f"{(url or known.address).rstrip('/')}/{file.name}"
            fetch(address, file, timeout=timeout, progress=progress)

    output = Path(_places.user_data(), dataset)
    try:
        report = build(files, output, force=True, credit=known.credit, progress=progress)
    except InputError:
        shutil.rmtree(fetched)  # so that the next run does not stumble on the same bytes
        raise
    shutil.rmtree(fetched)
    pointer = output.with_name(f".default-{os.getpid()}")
    pointer.unlink(missing_ok=True)
    pointer.symlink_to(dataset)
    pointer.replace(_places.last_download())
    return report
