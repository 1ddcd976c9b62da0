"""The `imdb serve` command."""

import socket
import threading
from argparse import Namespace
from contextlib import suppress

from .._errors import DatabaseError, InputError
from .._store.database import imdb
from .._terminal.messages import eprint
from .option_types import count
from .options import command, open_database, require
from .parser import Parser


def _warm_cache_quietly(db: imdb) -> None:
    """Get the indexes ready before the first visitor needs them."""
    from .._queries.warm_cache import warm_cache

    # If the database is damaged, a request will meet the same damage and report it.
    with suppress(DatabaseError):
        warm_cache(db)


def _serve(options: Namespace) -> int:
    """Serve the game as a web page, with a JSON API."""
    require("imdb serve", "web", "pydantic", "starlette", "uvicorn")
    import uvicorn
    from starlette.types import ASGIApp

    from ..web import create_app
    from ..web.internal import IdleTimeoutProtocol, host_name, is_loopback, only_for_hosts

    for name in options.allow_host:
        if host_name(name) is None:
            raise InputError(f'--allow-host takes a name, such as films.example.org, not "{name}"')
    db, host = open_database(options.data), options.host
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, options.port), family=family, backlog=2048)
    except (OSError, OverflowError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {options.port}: {cause}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    app: ASGIApp = create_app(db)
    if options.allow_host or is_loopback(listener.getsockname()[0]):
        app = only_for_hosts(app, [host, *options.allow_host])
    settings = uvicorn.Config(
        app, log_level="warning", access_log=False, ws="none", http=IdleTimeoutProtocol
    )
    threading.Thread(target=_warm_cache_quietly, args=[db], daemon=True).start()
    address = f"[{host}]" if ":" in host else host
    eprint(f"Serving at http://{address}:{listener.getsockname()[1]}/ (Ctrl-C stops it)")
    uvicorn.Server(settings).run([listener])
    return 0


def declare(commands: Parser) -> None:
    add = command(commands, "serve", _serve, "imdb serve --port 8000", folder=True).add_argument
    add("--port", type=count, default=8000, metavar="N", help="0 takes any (default: 8000)")
    add("--host", default="127.0.0.1", help="0.0.0.0 serves other machines (default: 127.0.0.1)")
    about = "answer to this host name too, as behind a reverse proxy; may be repeated"
    add("--allow-host", action="append", default=[], metavar="NAME", help=about)
