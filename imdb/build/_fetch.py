"""Fetching large files over HTTP, through stalls, cut connections and server errors.

Beside each file, finished or not, is a note of where it came from and which version it is. What
is already here is used only if the same address vouches for that version still.
"""

import json
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import httpx

from .._errors import InputError
from .._io import retry
from .._io.http import NETWORK_ERRORS, new_client
from .._io.messages import eprint
from .._io.output import new_file
from .._io.progress import stage

_ATTEMPTS = 5  # in a row, without getting any further
_PASSES = 4  # over a set of files, until one pass finds that none has changed
_WEB_PAGE = re.compile(
    rb"(?is)\W*?(<\?xml.*?>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b"
)


class _Note(NamedTuple):
    url: str = ""
    version: str = ""  # as the server names it, if it does
    size: int | None = None  # once it is finished


class _Retry(Exception):
    def __init__(self, cause: str, wait: float = 0) -> None:
        super().__init__(cause)
        self.wait = wait  # seconds, as the server asked


def fetch_all(folder_url: str, files: Sequence[Path], *, timeout: float, progress: bool) -> float:
    """Bring the files up to date as one set. Returns a time at which they all were."""
    with new_client(httpx.Client, timeout=timeout, follow_redirects=True) as client:
        waiting = [_Fetch(client, f"{folder_url}/{file.name}", file, progress) for file in files]
        for _ in range(_PASSES):
            checked = time.time()
            changed = [fetch for fetch in waiting if fetch.run()]
            # The publisher may have moved on while a later file was on its way.
            waiting = [fetch for fetch in waiting if fetch.note.version]
            if len(files) == 1 or not changed:
                return checked
    raise InputError(f"{folder_url}: the files keep changing while they are fetched; try later")


def distrust(file: Path) -> None:
    """Leave the file be, but fetch it afresh next time."""
    _note_file(file).unlink(missing_ok=True)


def _note_file(file: Path) -> Path:
    return file.with_name(f"{file.name}.note-1")


class _Fetch:
    def __init__(self, client: httpx.Client, url: str, file: Path, progress: bool) -> None:
        self._client, self._url, self._file, self._progress = client, url, file, progress
        self._partial = file.with_name(f"{file.name}.part")
        self.note = _Note()
        with suppress(OSError, ValueError, TypeError):
            note = _Note(*json.loads(_note_file(file).read_bytes()))
            if note.url == url and note.size in (None, _size(file)):
                self.note = note

    def run(self) -> bool:
        """Returns whether anything had to be fetched."""
        failures = furthest = 0
        while True:
            try:
                return self._attempt()
            except (httpx.InvalidURL, httpx.UnsupportedProtocol, httpx.TooManyRedirects) as error:
                raise InputError(f"{self._url}: {error}") from None
            except (*NETWORK_ERRORS, _Retry) as error:
                size = _size(self._partial)
                failures, furthest = 1 if size > furthest else failures + 1, max(size, furthest)
                self._wait_after(error, failures)

    def _wait_after(self, error: Exception, failures: int) -> None:
        stalled = isinstance(error, httpx.TimeoutException)
        cause = f"no answer for {self._client.timeout.read:g} s" if stalled else error
        if failures == _ATTEMPTS:
            raise InputError(
                f"{self._url}: gave up after {_ATTEMPTS} tries: {cause}. "
                "Run the command again to carry on from here"
            ) from None
        asked = error.wait if isinstance(error, _Retry) else 0
        if asked and self._progress:
            eprint(f"Waiting {asked:.0f} s, as {cause}")
        time.sleep(max(retry.backoff_seconds(failures), asked))

    def _attempt(self) -> bool:
        version, finished = self.note.version, self.note.size is not None
        have = _size(self._partial) if version and not finished else 0
        headers = {"Accept-Encoding": "identity"}  # ranges must count the bytes that we store
        if have:
            headers |= {"Range": f"bytes={have}-", "If-Range": version}
        elif version and finished:
            headers["If-None-Match" if version.endswith('"') else "If-Modified-Since"] = version
        with self._client.stream("GET", self._url, headers=headers) as response:
            code = response.status_code
            status = f"the server answered {code} {response.reason_phrase}"
            if retry.is_retryable(code):
                if (wait := retry.requested_wait(response.headers)) > retry.MAX_WAIT_SECONDS:
                    raise InputError(f"{self._url}: {status}, and asks us to wait {wait:,.0f} s")
                raise _Retry(status, wait)
            if (
                version
                and finished
                and (code == 304 or (code == 200 and _version(response) == version))
            ):
                return False
            if code == 200:
                self._start(_Note(self._url, _version(response)))
                have = 0
            elif code not in (206, 416):
                raise InputError(f"{self._url}: {status}")
            elif not have or not _continues(response, have, version):
                self._start(_Note())
                raise _Retry(f"{status}, which does not continue the file")
            self._receive(response, have)
        return True

    def _start(self, note: _Note) -> None:
        self._partial.write_bytes(b"")
        self._keep(note)

    def _keep(self, note: _Note) -> None:
        self.note = note
        with new_file(_note_file(self._file), force=True) as written:
            written.write_text(json.dumps(note))

    def _receive(self, response: httpx.Response, have: int) -> None:
        whole = re.search(r"/(\d+)$", response.headers.get("Content-Range", ""))
        total = int(whole[1] if whole else response.headers.get("Content-Length", 0)) or None
        what = f"{'Resuming' if have else 'Fetching'} {self._url}"
        with (
            stage(what, total, show=self._progress, unit="B") as advance,
            self._partial.open("ab") as file,
        ):
            advance(have)
            for block in response.iter_raw():
                advance(file.write(block))
        if total and _size(self._partial) < total:
            raise _Retry("the server sent only a part of the file")
        with self._partial.open("rb") as file:
            if _WEB_PAGE.match(file.read(4096)):
                self._start(_Note())
                raise InputError(
                    f"{self._url}: the server sent a web page instead of the file. "
                    "The network may want you to sign in, or this is not the file's own address"
                )
        self._partial.replace(self._file)
        self._keep(self.note._replace(size=_size(self._file)))


def _size(file: Path) -> int:
    return file.stat().st_size if file.exists() else 0


def _version(response: httpx.Response) -> str:
    tag: str = response.headers.get("ETag", "W/")  # a weak tag cannot vouch for a range
    version: str = response.headers.get("Last-Modified", "") if tag.startswith("W/") else tag
    return version if version.isascii() else ""


def _continues(response: httpx.Response, have: int, version: str) -> bool:
    """Not every server heeds If-Range."""
    same = _version(response) in ("", version)
    return same and bool(response.headers.get("Content-Range", "").startswith(f"bytes {have}-"))
