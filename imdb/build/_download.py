"""The public datasets that we know, and making one of them the default database."""

import os
import shutil
import time
from dataclasses import dataclass
from pathlib import Path

from .._arguments import as_seconds, as_text
from .._errors import InputError
from .._io.folders import user_cache, user_data
from .._store import about
from .._store.default import last_download
from .._store.records import Records
from ._build import build
from ._install import locked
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
    dataset: str,
    *,
    url: str | None = None,
    timeout: float = 30,
    names_as_given: bool = False,
    progress: bool = False,
) -> Report:
    """Fetch a public dataset, build it, and make it the default database.

    Args:
        dataset: "wikipedia", "oracle-of-bacon" or "imdb".
        url: A mirror's folder, which holds files of the same names.
        timeout: The seconds of silence after which a request is tried again.
        names_as_given: As for `build`.
        progress: Show how far it has got, on stderr.
    """
    from ._fetch import distrust, fetch_all

    url = None if url is None else as_text(url, "url")
    timeout = as_seconds(timeout, "timeout")
    if as_text(dataset, "dataset") not in DATASETS:
        raise InputError(f"no dataset named {dataset!r}; choose from {', '.join(DATASETS)}")
    known = DATASETS[dataset]
    fetched, output = Path(user_cache(), "downloads", dataset), Path(user_data(), dataset)
    files = [fetched / name for name in known.files]
    fetched.mkdir(parents=True, exist_ok=True)
    with locked(fetched, "another download is writing here"):
        address = (url or known.address).rstrip("/")
        when = fetch_all(address, files, timeout=timeout, progress=progress)
        try:
            report = build(
                files,
                output,
                force=True,
                credit=known.credit,
                names_as_given=names_as_given,
                progress=progress,
            )
        except InputError as error:
            if error.file and Path(error.file) in files:
                distrust(Path(error.file))
            # A download has none of a build's options, so the advice is left out.
            cause = f"{error.cause}\nThe files that were fetched are kept in {fetched}"
            raise InputError(cause, file=error.file, line=error.line, unit=error.unit) from None
        stamp = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(when))
        about.save(Records(str(output)), about.About(dataset, known.credit, stamp))
        shutil.rmtree(fetched)
    pointer = output.with_name(f".default-{os.getpid()}")
    pointer.unlink(missing_ok=True)
    pointer.symlink_to(dataset)
    pointer.replace(last_download())
    return report
