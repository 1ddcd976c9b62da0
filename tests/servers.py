"""Servers that the tests start on loopback."""

import re
import signal
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from support import BIN


class Request(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        self.server.answer(self)

    def reply(self, status, body=b"", headers=None, cut_at=None):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[:cut_at])
        self.close_connection |= cut_at is not None

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, request, address):
        """Clients hang up on purpose here."""


@contextmanager
def http_server(answer):
    """Yields the address of a server that passes each request to `answer`."""
    with Server(("127.0.0.1", 0), Request) as server:
        server.answer = answer
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until(condition):
    """Poll for something that must happen. The test's own time-out is the only limit."""
    while not condition():
        time.sleep(0.01)


class RedisServer:
    """A Redis of our own, with the persistence that the manual asks for."""

    def __init__(self, program, folder, *options):
        self._port = free_port()
        self._command = [program, "--bind", "127.0.0.1", "--port", str(self._port), "--dir", folder]
        self._command += ["--appendonly", "yes", "--appendfsync", "everysec", "--save", ""]
        self._command += options
        self.url = f"redis://127.0.0.1:{self._port}"

    def __enter__(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.PIPE, text=True)
        assert any("Ready to accept" in line for line in self._process.stdout)
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.communicate()

    def crash_and_restart(self):
        self.__exit__()
        self.__enter__()


@contextmanager
def imdb_serve(*arguments):
    """Yields the address of `imdb serve`, which must then stop quietly on Ctrl-C."""
    command = [BIN / "imdb", "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+/", server.stderr.readline())[0]
        finally:
            server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.stderr.read()
