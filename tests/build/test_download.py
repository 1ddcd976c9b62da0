"""Downloads, from a loopback server that misbehaves on cue."""

import bz2
import gzip
import json
import re
import socketserver
import threading
import time
import zlib

import httpx
import pytest
from imdb_datasets import NAMES, PRINCIPALS, TITLES
from servers import http_server, imdb_serve
from support import cli

from imdb import InputError, __version__, imdb, info
from imdb._network import retry
from imdb.build import _download, _fetch, download

FILMS = [{"title": f"Film {i}", "year": 2000, "cast": ["Ann", f"Bob {i}"]} for i in range(50)]
BODY = json.dumps(FILMS).encode()


class Publisher:
    """Serves its files properly, once its list of faults has run out."""

    def __init__(self, *faults, files=None):
        self.faults, self.ranges, self.sent = list(faults), [], []
        self.files, self.tag = files or {"/movies.json": BODY}, '"1"'

    def __call__(self, request):
        fault = self.faults.pop(0) if self.faults else None
        if fault == "new version":
            self.files, self.tag = {"/movies.json": BODY.replace(b"Ann", b"Anna")}, '"2"'
        wanted = request.headers["Range"]
        self.ranges.append(wanted)
        body, status, headers = self.files[request.path], 200, {"ETag": self.tag}
        if isinstance(fault, int):
            return request.reply(fault)
        if fault == "busy":
            return request.reply(429, headers={"Retry-After": 7})
        if request.headers["If-None-Match"] == self.tag:
            return request.reply(304)
        self.sent.append(request.path)
        if wanted and request.headers["If-Range"] == self.tag and fault != "no ranges":
            start = int(wanted[6:-1])
            headers["Content-Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
            body, status = body[start:], 206
        request.reply(status, body, headers, cut_at=100 if fault in ("cut", "stall") else None)
        return time.sleep(2 if fault == "stall" else 0)


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(retry, "_FIRST_BACKOFF_SECONDS", 0.001)


@pytest.mark.parametrize(
    ("dataset", "files", "actor", "terms"),
    [
        ("wikipedia", {"/movies.json": BODY}, "Ann", "CC BY-SA"),
        (
            "oracle-of-bacon",
            {"/data.txt.bz2": bz2.compress("\n".join(map(json.dumps, FILMS)).encode())},
            "Ann",
            "CC BY-SA 3.0",
        ),
        (
            "imdb",
            {
                f"/{name}.tsv.gz": gzip.compress(text.encode())
                for name, text in [
                    ("name.basics", NAMES),
                    ("title.basics", TITLES),
                    ("title.principals", PRINCIPALS),
                ]
            },
            "Ann (I)",
            "non-commercial",
        ),
    ],
)
@pytest.mark.slow
def test_a_download_states_the_terms_and_becomes_the_default(dataset, files, actor, terms):
    with http_server(Publisher(files=files)) as url:
        _, err = cli("download", dataset, "--url", url)
    assert terms in err.splitlines()[0]
    assert actor in imdb()
    assert info(imdb()).name == dataset
    assert info(imdb()).credit


def test_it_resumes_through_cuts_stalls_and_errors():
    publisher = Publisher("cut", 500, "stall", 503, *["cut"] * 6)
    with http_server(publisher) as url:
        assert download("wikipedia", url=url, timeout=0.5).credits == 100
    assert publisher.ranges[:5] == [None, "bytes=100-", "bytes=100-", "bytes=200-", "bytes=200-"]
    assert publisher.ranges[-1] == "bytes=800-"


@pytest.mark.parametrize(
    ("fault", "actor"), [("no ranges", "Ann"), ("new version", "Anna"), (416, "Ann")]
)
def test_it_starts_again_rather_than_join_the_wrong_bytes(fault, actor):
    with http_server(Publisher("cut", fault)) as url:
        download("wikipedia", url=url)
    assert len(imdb().credits(actor)) == 50


def test_a_later_run_carries_on_and_a_failure_changes_nothing():
    publisher = Publisher("cut", *[500] * 5)
    with http_server(publisher) as url:
        with pytest.raises(InputError, match="gave up after 5 tries: the server answered 500"):
            download("wikipedia", url=url)
        assert info(imdb()).name == "starter"
        download("wikipedia", url=url)
    assert publisher.ranges[-1] == "bytes=100-"


def in_two_members(data):
    return gzip.compress(data[:20]) + gzip.compress(data[20:])


@pytest.mark.parametrize(
    ("coding", "pack"),
    [("gzip", in_two_members), ("x-gzip", gzip.compress), ("deflate", zlib.compress)],
)
def test_a_compressed_transfer_is_undone_and_never_resumed(coding, pack):
    files, ranges = imdb_files(), []

    def answer(request):
        ranges.append(request.headers["Range"])
        body, headers = pack(files[request.path]), {"Content-Encoding": coding, "ETag": '"1"'}
        request.reply(200, body, headers, cut_at=len(body) // 2 if len(ranges) == 1 else None)

    with http_server(answer) as url:
        download("imdb", url=url)
    assert ("Ann (I)" in imdb(), set(ranges)) == (True, {None})


def test_a_compressed_transfer_that_lacks_its_end_is_refused():
    body, headers = gzip.compress(BODY)[:-8], {"Content-Encoding": "gzip"}
    with (
        http_server(lambda ask: ask.reply(200, body, headers)) as url,
        pytest.raises(InputError, match="cut off"),
    ):
        download("wikipedia", url=url)


def test_a_compressed_range_is_not_joined_to_plain_bytes():
    publisher = Publisher("cut")

    def answer(request):
        if not request.headers["Range"]:
            return publisher(request)
        body = gzip.compress(BODY)
        part = f"bytes 100-{len(body) - 1}/{len(body)}"
        return request.reply(206, body[100:], {"Content-Encoding": "gzip", "Content-Range": part})

    with http_server(answer) as url:
        assert download("wikipedia", url=url).credits == 100


def test_a_compression_that_cannot_be_undone_is_named():
    with (
        http_server(lambda ask: ask.reply(200, b"x", {"Content-Encoding": "compress"})) as url,
        pytest.raises(InputError, match="compresses the file with compress"),
    ):
        download("wikipedia", url=url)


def test_what_is_fetched_is_for_its_owner_alone(tmp_path):
    with http_server(Publisher("cut", 404)) as url, pytest.raises(InputError, match="404"):
        download("wikipedia", url=url)
    kept = list(tmp_path.glob("cache/**/*"))
    assert "movies.json.part" in [path.name for path in kept]
    assert [path for path in kept if path.stat().st_mode & 0o077] == []


def test_not_found_is_final():
    publisher = Publisher(404)
    with http_server(publisher) as url:
        _, err = cli("download", "wikipedia", "--url", url, status=2)
    assert f"{url}/movies.json: the server answered 404" in err
    assert len(publisher.ranges) == 1


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"\n<!DOCTYPE html>\n<p>Sign in, to, continue", "sent a web page instead of the file"),
        (b"<html>Sign in to continue</html>", "sent a web page instead of the file"),
        (b'{"message": "rate limited"}', "not a cast list.*\nThe files"),
        (BODY[:-9], "kept in .*downloads"),
    ],
)
@pytest.mark.slow
def test_a_bad_file_keeps_the_old_database_and_is_fetched_afresh(body, cause):
    with http_server(publisher := Publisher()) as url:
        download("wikipedia", url=url)
        publisher.files = {"/movies.json": body}
        with pytest.raises(InputError, match=cause):
            download("wikipedia", url=url)
        assert "Ann" in imdb()
        publisher.files = {"/movies.json": BODY.replace(b"Ann", b"Eve")}  # under the same tag
        download("wikipedia", url=url)
    assert "Eve" in imdb()


def imdb_files(name="Ann"):
    texts = {
        "name.basics": NAMES.replace("Ann", name),
        "title.basics": TITLES,
        "title.principals": PRINCIPALS,
    }
    return {f"/{part}.tsv.gz": gzip.compress(text.encode()) for part, text in texts.items()}


@pytest.mark.parametrize("change", ["nothing", "mirror", "day", "no tag"])
@pytest.mark.slow
def test_a_finished_file_is_used_again_only_if_its_own_server_vouches_for_it(change):
    first, second = Publisher(None, 404, files=imdb_files()), Publisher(files=imdb_files("Eve"))
    if change == "no tag":
        first.tag = 'W/"1"'
    with http_server(first) as url, http_server(second) as mirror:
        with pytest.raises(InputError, match="404"):
            download("imdb", url=url)
        if change in ("day", "no tag"):
            first.files, first.tag = second.files, first.tag.replace("1", "2")
        download("imdb", url=mirror if change == "mirror" else url)
    assert ("Ann (I)" if change == "nothing" else "Eve (I)") in imdb()
    assert first.sent.count("/name.basics.tsv.gz") == (2 if change in ("day", "no tag") else 1)


def test_files_that_change_in_the_middle_of_a_run_are_not_mixed():
    publisher = Publisher(files=imdb_files())

    def answer(request):
        if len(publisher.sent) == 1:
            publisher.files, publisher.tag = imdb_files("Eve"), '"2"'
        publisher(request)

    with http_server(answer) as url:
        download("imdb", url=url)
    assert "Eve (I)" in imdb()


def test_a_part_from_one_mirror_is_not_finished_from_another():
    other = Publisher(files={"/movies.json": BODY.replace(b"Ann", b"Eve")})
    with http_server(Publisher("cut", 404)) as url, http_server(other) as mirror:
        with pytest.raises(InputError):
            download("wikipedia", url=url)
        download("wikipedia", url=mirror)
    assert (other.ranges, len(imdb().credits("Eve"))) == ([None], 50)


def test_a_build_that_fails_for_its_own_reasons_costs_no_second_download(monkeypatch):
    def full(*_, **__):
        raise InputError("somewhere: no room for the build's work")

    with http_server(publisher := Publisher()) as url:
        with monkeypatch.context() as patch, pytest.raises(InputError, match="no room"):
            patch.setattr(_download, "build", full)
            download("wikipedia", url=url)
        assert download("wikipedia", url=url).credits == 100
    assert len(publisher.sent) == 1


def test_it_waits_as_long_as_the_server_asks(monkeypatch):
    with http_server(Publisher("busy")) as url:
        monkeypatch.setattr(_fetch.time, "sleep", (waits := []).append)
        download("wikipedia", url=url)
    assert max(waits) == 7


class Socks(socketserver.StreamRequestHandler):
    """Agrees to any connection, and then answers the request itself."""

    def handle(self):
        self.rfile.read(self.rfile.read(2)[1])
        self.wfile.write(self.server.greeting)
        self.rfile.read(10)
        self.wfile.write(b"\5\0\0\1" + bytes(6))
        while self.rfile.readline().strip():
            pass
        self.wfile.write(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%b" % (len(BODY), BODY))


def test_proxies_work_or_are_named_as_the_cause(monkeypatch):
    with (
        socketserver.ThreadingTCPServer(("127.0.0.1", 0), Socks) as proxy,
        http_server(Publisher(404)) as url,
    ):
        threading.Thread(target=proxy.serve_forever, args=[0.01], daemon=True).start()
        proxy.daemon_threads = True
        proxy.greeting, proxy.handle_error = b"\5\0", lambda *_: None
        monkeypatch.setenv("ALL_PROXY", f"socks5://127.0.0.1:{proxy.server_address[1]}")
        assert download("wikipedia", url=url).credits == 100
        proxy.greeting = b"HTTP/1.1 400 No\r\n"
        with pytest.raises(InputError, match="gave up"):
            download("wikipedia", url=url)
        monkeypatch.setenv("ALL_PROXY", f"socks4://127.0.0.1:{proxy.server_address[1]}")
        with pytest.raises(InputError, match=r"the proxy in \$ALL_PROXY"):
            download("wikipedia", url=url)
        proxy.shutdown()


@pytest.mark.slow
def test_the_time_of_a_download_is_shown():
    before = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    with http_server(Publisher()) as url:
        download("wikipedia", url=url)
    shown = re.search(r"Fetched +(\S+)", cli("info")[0])[1]
    assert before <= shown <= time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    with imdb_serve() as url:
        assert httpx.get(f"{url}api/info").json()["fetched"] == shown


def test_a_download_names_this_package_and_an_error_names_its_address():
    agents = []

    def answer(request):
        agents.append(request.headers["User-Agent"])
        request.reply(403)

    with http_server(answer) as url, pytest.raises(InputError) as caught:
        download("wikipedia", url=url)
    assert agents == [f"six-degrees/{__version__}"]
    error = caught.value
    assert (error.file, error.cause) == (f"{url}/movies.json", "the server answered 403 Forbidden")
