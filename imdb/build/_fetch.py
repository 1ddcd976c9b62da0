"""Fetches large files over HTTP, and survives stalls, cut connections and server errors.

Beside each file, finished or not, is a small metadata file with its URL and its version. Bytes that
are already on disk are used only if the same URL still reports that version.
"""

import json
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import httpx
from tenacity import RetryCallState, Retrying, retry_if_exception_type, stop_after_attempt

from .._errors import InputError
from .._network import rate_limits, retry
from .._network.client import NETWORK_ERRORS, new_client, split_login
from .._network.secrets import Secrets, hide_in_addresses, without_causes
from .._output.files import new_file, write_private_file
from .._tables.stored import Stored
from .._terminal.messages import eprint
from .._terminal.progress import stage

# A download is abandoned after this many attempts in a row that get no further.
_MAX_ATTEMPTS = 5
# A set of files is checked again until none has changed, but at most this many times.
_MAX_PASSES = 4
_COMPRESSIONS = {"gzip", "deflate", "br", "zstd", "compress"}
_WEB_PAGE = re.compile(
    rb"(?is)\W*?(<\?xml.*?>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b"
)


class _Metadata(NamedTuple):
    """Says where a file came from.

    Attributes:
        version: The server's ETag or Last-Modified header, or "" if it gave neither.
        size: The size of the finished file, or None while it is unfinished.
    """

    url: str = ""
    version: str = ""
    size: int | None = None


class _RetryableError(Exception):
    """An attempt failed, but another may work. The server may have asked us to wait first."""

    def __init__(self, cause: str, wait_seconds: float = 0) -> None:
        super().__init__(cause)
        self.wait_seconds = wait_seconds


@without_causes()
def fetch_all(folder_url: str, files: Sequence[Path], *, timeout: float, progress: bool) -> float:
    """Bring the files up to date as one set. Return a time at which all of them were current."""
    folder, auth = split_login(folder_url)
    secrets = Secrets(folder_url)
    with new_client(httpx.Client, auth=auth, timeout=timeout, follow_redirects=True) as client:
        downloads = [_FileDownload(client, folder, file, secrets, progress) for file in files]
        for _ in range(_MAX_PASSES):
            checked = time.time()
            changed = [fetch for fetch in downloads if fetch.run()]
            # The server may have updated one file while we fetched another, so check them
            # again. That is possible only for those that have a version.
            downloads = [fetch for fetch in downloads if fetch.metadata.version]
            if len(files) == 1 or not changed:
                return checked
    cause = "the files keep changing while they are fetched; try later"
    raise InputError(cause, file=hide_in_addresses(str(folder)))


def distrust(file: Path) -> None:
    """Keep the file, but make the next download fetch it afresh."""
    _metadata_file(file).unlink(missing_ok=True)


def _metadata_file(file: Path) -> Path:
    return file.with_name(f"{file.name}.note-1")


class _FileDownload:
    def __init__(
        self, client: httpx.Client, folder: httpx.URL, file: Path, secrets: Secrets, progress: bool
    ) -> None:
        self._client, self._file, self._secrets, self._progress = client, file, secrets, progress
        path, mark, query = folder.raw_path.partition(b"?")
        path = path.rstrip(b"/") + b"/" + file.name.encode()
        self._address = folder.copy_with(raw_path=path + mark + query)
        self._url = hide_in_addresses(str(self._address))  # This one may be shown and stored.
        self._partial = file.with_name(f"{file.name}.part")
        self._furthest = _file_size(self._partial)
        self.metadata = _Metadata()
        with suppress(OSError, ValueError, TypeError):
            metadata = _Metadata(*json.loads(_metadata_file(file).read_bytes()))
            if metadata.url == self._url and metadata.size in (None, _file_size(file)):
                self.metadata = metadata

    def run(self) -> bool:
        """Bring the file up to date, with retries. Return whether anything had to be fetched."""
        retrying = Retrying(
            retry=retry_if_exception_type((*NETWORK_ERRORS, _RetryableError)),
            wait=self._pause,
            stop=stop_after_attempt(_MAX_ATTEMPTS),
            reraise=True,
        )
        try:
            changed = None
            while changed is None:  # A part has arrived, so the count of attempts starts again.
                changed = retrying(self._get_further)
        except httpx.TimeoutException:
            raise self._gave_up(f"no answer for {self._client.timeout.read:g} s") from None
        except (*NETWORK_ERRORS, _RetryableError) as error:
            raise self._gave_up(self._secrets.hide(str(error))) from None
        return changed

    def _get_further(self) -> bool | None:
        """Make an attempt. Return None if it fails after getting further than any other."""
        try:
            return self._attempt()
        except (httpx.InvalidURL, httpx.UnsupportedProtocol, httpx.TooManyRedirects) as error:
            raise InputError(self._secrets.hide(str(error)), file=self._url) from None
        except (*NETWORK_ERRORS, _RetryableError):
            if _file_size(self._partial) <= self._furthest:
                raise
            self._furthest = _file_size(self._partial)
            return None

    def _pause(self, state: RetryCallState) -> float:
        error = retry.last_error(state)
        if not isinstance(error, _RetryableError) or not error.wait_seconds:
            return retry.backoff()(state)
        if self._progress:
            eprint(f"Waiting {error.wait_seconds:.0f} s, as {error}")
        return error.wait_seconds

    def _gave_up(self, cause: str) -> InputError:
        advice = "Run the command again to carry on from here"
        return InputError(f"gave up after {_MAX_ATTEMPTS} tries: {cause}. {advice}", file=self._url)

    def _attempt(self) -> bool:
        """Make one request, and return False if the file that we have is still current."""
        version, finished = self.metadata.version, self.metadata.size is not None
        resume_at = _file_size(self._partial) if version and not finished else 0
        has_whole_version = bool(version) and finished
        # In a transfer that is not compressed, a range counts the bytes that we store.
        headers = {"Accept-Encoding": "identity"}
        if resume_at:
            headers |= {"Range": f"bytes={resume_at}-", "If-Range": version}
        elif has_whole_version:
            is_etag = version.endswith('"')
            headers["If-None-Match" if is_etag else "If-Modified-Since"] = version
        with self._client.stream("GET", self._address, headers=headers) as response:
            code = response.status_code
            status = f"the server answered {code} {self._secrets.hide(response.reason_phrase)}"
            if retry.is_retryable(code):
                if (
                    wait := rate_limits.requested_wait(response.headers)
                ) > rate_limits.MAX_WAIT_SECONDS:
                    raise InputError(f"{status}, and asks us to wait {wait:,.0f} s", file=self._url)
                raise _RetryableError(status, wait)
            if has_whole_version and _is_not_modified(response, version):
                return False
            codings = self._compressions(response)
            if code == 200:
                # A part of a compressed transfer gets no version, so that it is never resumed.
                version = "" if codings else _response_version(response)
                self._restart(_Metadata(self._url, version))
                resume_at = 0
            elif code not in (206, 416):
                raise InputError(status, file=self._url)
            elif codings or not resume_at or not _continues_file(response, resume_at, version):
                self._restart(_Metadata())
                raise _RetryableError(f"{status}, which does not continue the file")
            self._receive(response, resume_at, is_gzip=codings == ["gzip"])
        return True

    def _compressions(self, response: httpx.Response) -> list[str]:
        """Return the ways in which the server has compressed the transfer, though asked not to."""
        named = re.findall(r"\w+", response.headers.get("Content-Encoding", "").lower())
        codings = [coding for coding in named if coding in _COMPRESSIONS]
        # The client's own header has the codings that httpx can undo with what is installed.
        readable = self._client.headers.get_list("Accept-Encoding", split_commas=True)
        if response.is_success and (unreadable := set(codings) - set(readable)):
            cause = f"the server compresses the file with {min(unreadable)}, which we cannot undo"
            raise InputError(f"{cause}; use another mirror", file=self._url)
        return codings

    def _restart(self, metadata: _Metadata) -> None:
        """Discard whatever part of the file has been fetched."""
        write_private_file(self._partial, b"")
        self._save_metadata(metadata)

    def _save_metadata(self, metadata: _Metadata) -> None:
        self.metadata = metadata
        write_private_file(_metadata_file(self._file), json.dumps(metadata).encode())

    def _receive(self, response: httpx.Response, resume_at: int, *, is_gzip: bool) -> None:
        """Append the response's body to the partial file, and move that into place once whole."""
        range_total = re.search(r"/(\d+)$", response.headers.get("Content-Range", ""))
        length = range_total[1] if range_total else response.headers.get("Content-Length", 0)
        total = int(length) or None
        what = f"{'Resuming' if resume_at else 'Fetching'} {self._url}"
        with (
            stage(what, total, show=self._progress, unit="B") as advance,
            self._partial.open("ab") as file,
        ):
            advance(resume_at)
            received = 0  # As `total` does, this counts the bytes of the transfer.
            # httpx would take a gzip stream's first member, or one that is cut off, for the whole.
            for block in response.iter_raw() if is_gzip else response.iter_bytes():
                file.write(block)
                advance(response.num_bytes_downloaded - received)
                received = response.num_bytes_downloaded
        if total and resume_at + response.num_bytes_downloaded < total:
            raise _RetryableError("the server sent only a part of the file")
        if is_gzip:
            with new_file(self._partial, force=True) as unpacked, unpacked.open("wb") as file:
                file.writelines(Stored(self._url, str(self._partial)).blocks())
        with self._partial.open("rb") as file:
            if _WEB_PAGE.match(file.read(4096)):
                self._restart(_Metadata())
                raise InputError(
                    "the server sent a web page instead of the file. "
                    "The network may want you to sign in, or this is not the file's own address",
                    file=self._url,
                )
        self._partial.replace(self._file)
        version = self.metadata.version or _response_version(response)
        self._save_metadata(_Metadata(self._url, version, _file_size(self._file)))


def _file_size(file: Path) -> int:
    return file.stat().st_size if file.exists() else 0


def _response_version(response: httpx.Response) -> str:
    """Return the response's strong ETag, else its Last-Modified date, else an empty string."""
    tag: str = response.headers.get("ETag", "W/")
    # A weak ETag starts with W/. It does not promise the same bytes, so a range cannot rely on it.
    version: str = response.headers.get("Last-Modified", "") if tag.startswith("W/") else tag
    return version if version.isascii() else ""


def _is_not_modified(response: httpx.Response, version: str) -> bool:
    """Return whether the server still has this version. Some send it again instead of a 304."""
    code = response.status_code
    return code == 304 or (code == 200 and _response_version(response) == version)


def _continues_file(response: httpx.Response, resume_at: int, version: str) -> bool:
    """Return whether the response is the rest of this version. Not every server obeys If-Range."""
    content_range: str = response.headers.get("Content-Range", "")
    is_same_version = _response_version(response) in ("", version)
    return is_same_version and content_range.startswith(f"bytes {resume_at}-")
