"""`imdb serve` answers only to its own names, so that no web page reads it by DNS rebinding."""

import httpx
import pytest
from servers import imdb_serve
from support import cli

pytestmark = pytest.mark.slow
pytest.importorskip("uvicorn", reason="needs the web extra")

LOOPBACK = ["localhost", "LOCALHOST.:80", "films.localhost", "127.0.0.1:8000", "[::1]:8000"]
OTHERS = ["other.test", "localhost.other.test", "127.0.0.1.other.test", "a@localhost", "[", ""]


def answered(url, hosts, path="api/info"):
    with httpx.Client() as client:
        return [host for host in hosts if client.get(url + path, headers={"Host": host}).is_success]


def test_on_loopback_only_loopback_names_are_answered():
    with imdb_serve() as url:
        assert answered(url, LOOPBACK + OTHERS) == LOOPBACK
        assert answered(url, LOOPBACK + OTHERS, path="") == LOOPBACK
        refusal = httpx.get(url, headers={"Host": "other.test"})
    assert (refusal.status_code, "--allow-host" in refusal.json()["error"]) == (400, True)


def test_a_proxys_name_can_be_added():
    added = ["films.test", "FILMS.test:443", "www.films.test"]
    with imdb_serve("--allow-host", "Films.test", "--allow-host", "www.films.test:80") as url:
        assert answered(url, LOOPBACK + added + OTHERS) == LOOPBACK + added
    assert "takes a name" in cli("serve", "--allow-host", "http://127.0.0.1/", status=2)[1]
