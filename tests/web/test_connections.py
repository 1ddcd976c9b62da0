"""The server outlasts clients that stall or leave."""

import asyncio
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import oracle
import pytest
from servers import wait_until

from imdb import center, imdb

PEOPLE = [(f"{given} {family}", "X", 2000) for given in ("Ann", "Eve") for family in ("Lee", "Day")]


@pytest.fixture
def db(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    return imdb(oracle.write(tmp_path / "db", PEOPLE))


@pytest.fixture
def server(db, monkeypatch):
    """Yield the address and the state of a server in this process, with a short idle timeout."""
    uvicorn = pytest.importorskip("uvicorn", reason="needs the web extra")
    from imdb.web import _connections, create_app

    monkeypatch.setattr(_connections, "IDLE_TIMEOUT_SECONDS", 0.2)
    settings = {"http": _connections.IdleTimeoutProtocol, "timeout_keep_alive": 3600, "ws": "none"}
    running = uvicorn.Server(uvicorn.Config(create_app(db), log_level="error", **settings))
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, running.serve([listener]))
        wait_until(lambda: running.started)
        yield listener.getsockname(), running.server_state
        running.should_exit = True


@pytest.mark.parametrize("sent", [b"", b"GET /healthz HTTP/1.1\r\nHo", b"GET /static/app.js HTTP/1.1\r\n\r\n" * 5000], ids=["silent", "half a request", "never reads"])  # fmt: skip
def test_a_stalled_connection_is_dropped(server, sent):
    address, state = server
    with socket.create_connection(address) as client:
        wait_until(lambda: state.connections)
        client.sendall(sent)
        wait_until(lambda: not state.connections)


def test_queued_work_is_dropped_when_its_client_leaves_and_a_slow_answer_is_not(
    server, monkeypatch
):
    address, state = server
    begun, release = [], threading.Event()
    monkeypatch.setattr(
        "imdb.center",
        lambda db, name, **_: begun.append(name) or (release.wait() and center(db, name)),
    )

    def ask(name):
        client = socket.create_connection(address)
        client.sendall(f"GET /api/center?name={name.replace(' ', '+')} HTTP/1.1\r\n\r\n".encode())
        return client

    with ask("Ann Lee") as first:
        wait_until(lambda: begun)
        leavers = [ask("Ann Day") for _ in range(5)]
        wait_until(lambda: len(state.tasks) == 6)
        for client in leavers:
            client.close()
        wait_until(lambda: len(state.tasks) == 1)
        with socket.create_connection(address) as idle, suppress(ConnectionResetError):
            # Once this client is dropped, the first has waited longer than the idle timeout too.
            idle.recv(1)
        with ask("Eve Lee") as last:
            release.set()
            assert first.recv(12) == last.recv(12) == b"HTTP/1.1 200"
    assert begun == ["Ann Lee", "Eve Lee"]
