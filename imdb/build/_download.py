"""The public datasets that we know, and making one of them the default database."""

import os
import shutil
import time
from pathlib import Path

from .._arguments import as_seconds, as_text
from .._datasets import DATASETS
from .._describe import about
from .._errors import InputError
from .._store.default import last_download
from .._store.records import Records
from .._system.cache_folder import cache_path
from .._system.folders import make_private_folder, user_data
from ._build import build
from ._install import locked
from ._report import Report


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
    fetched, output = cache_path("downloads", dataset), Path(user_data(), dataset)
    files = [fetched / name for name in known.files]
    make_private_folder(fetched)
    with locked(fetched, "another download is writing here"):
        when = fetch_all(url or known.address, files, timeout=timeout, progress=progress)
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
