"""The `imdb live` commands: ask an endpoint as you go, or keep an index in Redis."""

import argparse
import os
import re
import signal
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from .._errors import Advice, InputError, NotFoundError, error_message
from .._network import rate_limits
from .._network.secrets import ESCAPE_THE_PASSWORD, Secrets, login_of
from .._terminal.messages import eprint, for_terminal, plural, safe
from .._terminal.progress import stage
from .graphs import add_graph_file, read_graph
from .option_types import count, positive, seconds
from .options import command, require
from .parser import Parser
from .style import bold, print_json

if TYPE_CHECKING:
    from ..graph import Graph
    from ..live import Degrees, Index

_SEARCH_OPTIONS = "concurrency", "deadline", "max_calls", "retries", "directed"
_HTTP_OPTIONS = (
    "timeout",
    "max_wait",
    "list_field",
    "id_field",
    "subject_field",
    "cursor_field",
    "cursor_param",
    "paging",
    "max_pages",
    "hidden_lists",
)


@contextmanager
def _clock(what: str, *, show: bool = True) -> Iterator[None]:
    """Show a running clock, with the package's notes on why it is waiting above it."""
    import logging

    class Notes(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            eprint(record.getMessage())

    log, notes = logging.getLogger("imdb.live"), Notes()
    log.addHandler(notes)
    try:
        with stage(what, None, show=show, announce=False):
            yield
    finally:
        log.removeHandler(notes)


def _report_degrees(result: "Degrees", ends: Sequence[int | str], options: Namespace) -> int:
    """Print the result of a search, and return the exit status."""
    from ..live.internal import NoSuchProfile

    for end in ends:
        if isinstance(result.errors.get(end), NoSuchProfile):
            raise NotFoundError(f'no profile "{end}": {_describe_error(result.errors[end])}')
    errors = {str(id): _describe_error(error) for id, error in result.errors.items()}
    result = replace(result, doubt=result.doubt and for_terminal(result.doubt))
    _print_warnings(result, errors, options)
    if options.json:
        print_json({**vars(result), "errors": errors})
    else:
        print(_describe_result(result, options))
    if result.path:
        return 0
    left_unknown_by_failure = (errors or result.doubt) and not result.exact
    return 2 if left_unknown_by_failure else 1


def _describe_error(error: Exception) -> str:
    """Word a profile's failure with flags, and with the reverse list's own if it was there."""
    from ..live.internal import REVERSE_NOTE

    is_reverse = REVERSE_NOTE in getattr(error, "__notes__", ())
    text = str(error) or type(error).__name__
    if isinstance(error, InputError):
        advice = list(map(_for_reverse_list, error.advice)) if is_reverse else error.advice
        text = error_message(InputError(error.cause, advice=advice), flags=True)
    return f"{REVERSE_NOTE}, {text}" if is_reverse else text


def _for_reverse_list(advice: Advice) -> Advice:
    names = {"list_field": "reverse_list_field"}
    return advice._replace(options={names.get(k, k): value for k, value in advice.options.items()})


def _print_warnings(result: "Degrees", errors: dict[str, str], options: Namespace) -> None:
    """Say on stderr what may have made the result inexact."""
    eprint(*(f"could not fetch {id}: {cause}" for id, cause in list(errors.items())[:5]))
    if result.doubt:
        eprint(result.doubt)
    if result.queued:
        advice = "" if result.exact or options.exact else "; --exact allows for them"
        eprint(f"{plural(result.queued, 'change')} still queued{advice}")


def _describe_result(result: "Degrees", options: Namespace) -> str:
    if result.path:
        distance = plural(len(result.path) - 1, "degree")
        caveat = "" if result.exact else f" (inexact: at least {result.lower_bound})"
        return f"{distance}{caveat}: {' - '.join(map(bold, result.path))}"
    if not result.exact:
        lower_bound = plural(result.lower_bound or 0, "degree")
        return f"Unknown: no path was found, and any has at least {lower_bound}."
    if result.lower_bound is not None:
        return f"No path within {plural(options.max_depth, 'degree')}."
    if getattr(options, "directed", False):
        return safe(f"No path leads from {options.a} to {options.b}.")
    return safe(f"No path: {options.a} and {options.b} are not connected at all.")


def _degrees(options: Namespace) -> int:
    """Find the distance between two profiles by asking a JSON endpoint."""
    import asyncio

    from ..live import HttpConnections, degrees_async

    if options.reverse_list_field is not None and options.reverse_url is None:
        raise InputError("--reverse-list-field goes with --reverse-url")
    options.directed |= options.reverse_url is not None
    given = {name: getattr(options, name) for name in _SEARCH_OPTIONS}
    settings = {name: getattr(options, name) for name in _HTTP_OPTIONS}
    settings["headers"] = dict(options.header)

    async def ask() -> "Degrees":
        async with AsyncExitStack() as stack:
            fetch = await stack.enter_async_context(HttpConnections(options.url, **settings))
            if options.reverse_url is not None:
                settings["list_field"] = options.reverse_list_field or options.list_field
                try:
                    reverse = HttpConnections(options.reverse_url, **settings)
                except InputError as error:
                    raise InputError(f"--reverse-url: {error}") from None
                given["reverse"] = await stack.enter_async_context(reverse)
            return await degrees_async(fetch, options.a, options.b, options.max_depth, **given)

    with _clock("Asking"):
        result = asyncio.run(ask())
    assumption = "; connections are taken to be mutual (if they are not, use --directed)"
    eprint(plural(result.calls, "call") + ("" if options.directed else assumption))
    return _report_degrees(result, (options.a, options.b), options)


@contextmanager
def _open_index(options: Namespace) -> Iterator["Index"]:
    """Connect to the index, and turn any error from Redis into an InputError."""
    require("the index", "redis", "redis")
    import redis

    from ..live import Index
    from ..live.internal import describe_error

    # With one of these, a part of the password would be taken for the host, the port or the path.
    if re.search(r"[/?#\[\]]", login_of(options.redis)):
        raise InputError(f"--redis: {ESCAPE_THE_PASSWORD}")
    hide = Secrets(options.redis).hide
    try:
        client = redis.Redis.from_url(options.redis, socket_connect_timeout=10)
    except (ValueError, TypeError, redis.RedisError) as error:
        raise InputError(f"--redis: {hide(str(error))}") from None
    try:
        with client:
            try:
                index = Index(client, prefix=options.prefix, radius=options.radius)
            except (TypeError, AttributeError, LookupError):
                # The client tries the URL's options only on its first use, which is here.
                if "?" not in options.redis:
                    raise
                # Its own words could quote the part of a password that follows an "&".
                cause = "an option after ? cannot be used; in a password, write & as %26"
                raise InputError(f"--redis: {cause}") from None
            yield index
    except redis.RedisError as error:
        raise InputError(f"Redis: {hide(describe_error(error))}") from None


def _load(options: Namespace) -> int:
    """Record every edge of a graph file as a connection."""
    from ..live.internal import load_graph

    with _open_index(options) as index:
        # The whole file is read first, so that nothing is loaded if it has a bad line.
        graph = _read_mutual_graph(options)
        with _clock("Recording"):
            added = load_graph(index, graph.nodes, graph.edges())
        print(f"Recorded {plural(added, 'new connection')}; {index.backlog():,} queued")
    return 0


def _read_mutual_graph(options: Namespace) -> "Graph":
    from .._engine.direction import AS_DIRECTED, AS_UNDIRECTED

    try:
        graph = read_graph(options)
    except InputError as error:
        if AS_DIRECTED not in error.advice:
            raise
        cause = error.cause
    else:
        if not graph.directed:
            return graph
        cause = "this graph is directed"
    raise InputError(
        f"{cause}, but connections are mutual", file=options.file, advice=[AS_UNDIRECTED]
    )


def _resolve_profile_ids(index: "Index", options: Namespace) -> tuple[int | str, int | str]:
    from ..live.internal import resolve_id

    return resolve_id(index, options.a, eprint), resolve_id(index, options.b, eprint)


def _change(options: Namespace, connect: bool) -> int:
    with _open_index(options) as index:
        change = index.connect if connect else index.disconnect
        print("Queued" if change(*_resolve_profile_ids(index, options)) else "No change")
    return 0


def _connect(options: Namespace) -> int:
    """Record a connection."""
    return _change(options, connect=True)


def _disconnect(options: Namespace) -> int:
    """Remove a connection."""
    return _change(options, connect=False)


def _worker(options: Namespace) -> int:
    """Absorb queued changes into the index. Run as many as you like."""
    stop = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stop.set())
    with _open_index(options) as index:
        settings = {"until_drained": options.until_drained, "reclaim_after": options.reclaim_after}
        with _clock("Absorbing", show=options.until_drained):
            absorbed = index.work(stop=stop, **settings)
        eprint(f"Absorbed {plural(absorbed, 'change')}")
    return 0


def _ask(options: Namespace) -> int:
    """Find the distance between two profiles in the index."""
    with _open_index(options) as index:
        ends = _resolve_profile_ids(index, options)
        result = index.degrees(*ends, options.max_depth, exact=options.exact)
        return _report_degrees(result, ends, options)


def _backlog(options: Namespace) -> int:
    """Show how many changes are still queued."""
    with _open_index(options) as index:
        if options.json:
            print_json({"queued": index.backlog(), "radius": index.radius})
        else:
            print(f"{plural(index.backlog(), 'change')} queued")
    return 0


def _parse_header(text: str) -> tuple[str, str]:
    name, colon, value = text.partition(":")
    if not colon:
        raise argparse.ArgumentTypeError("expected 'Name: value'")
    return name.strip(), value


def declare(commands: Parser) -> None:
    example = "imdb live degrees ann bob --url 'http://localhost:8080/friends/{id}'"
    live = commands.add_command("live", "Search a network that keeps changing", [example])

    degrees = command(live, "degrees", _degrees, example, json=True)
    live.commands["degrees"].takes_secrets = True
    add = degrees.add_argument
    add("--url", required=True, help="where {id} stands for a profile's id")
    add("--header", type=_parse_header, action="append", default=[], metavar="'NAME: VALUE'")
    add("--concurrency", type=positive, default=8, metavar="N", help="calls at once (default: 8)")
    add("--timeout", type=seconds, default=10, metavar="SECONDS", help="a request's (default: 10)")
    add("--retries", type=count, default=3, metavar="N", help="for each profile (default: 3)")
    add("--deadline", type=seconds, metavar="SECONDS", help="then answer with what is known")
    add("--max-calls", type=count, metavar="N", help="likewise; a list is one call")
    add("--max-pages", type=positive, metavar="N", help="of one list; the rest is then unknown")
    add(
        "--max-wait",
        type=seconds,
        default=rate_limits.MAX_WAIT_SECONDS,
        metavar="SECONDS",
        help="for a rate limit to pass (default: %(default)s)",
    )
    add("--directed", action="store_true", help="connections go one way, as following does")
    add("--reverse-url", metavar="URL", help="lists who points to {id}: directed, from both ends")
    about = "the answers (a.b is the field b inside a, and a.0 is the first item of a)"
    add = degrees.add_argument_group(about).add_argument
    add("--list-field", metavar="FIELD", help="holds the list (default: the only list)")
    add("--reverse-list-field", metavar="FIELD", help="holds the reverse list, if that differs")
    add("--id-field", default="id", metavar="FIELD", help="holds an item's id (default: id)")
    add("--subject-field", metavar="FIELD", help="holds the id of the profile that was asked for")
    add("--cursor-field", metavar="FIELD", help="holds the next page's cursor")
    add("--cursor-param", metavar="NAME", help="takes it in the query (default: the field's name)")
    add("--no-paging", dest="paging", action="store_false", help="only a Link header can page")
    about = "the service hides none, so an empty list is truly empty"
    add("--no-hidden-lists", dest="hidden_lists", action="store_false", help=about)

    load = command(live, "load", _load, "imdb live load friends.txt")
    add_graph_file(load, may_be_directed=False)
    connect = command(live, "connect", _connect, "imdb live connect ann bob")
    disconnect = command(live, "disconnect", _disconnect, "imdb live disconnect ann bob")
    worker = command(live, "worker", _worker, "imdb live worker --until-drained")
    add = worker.add_argument
    add("--until-drained", action="store_true", help="stop once nothing is queued")
    add("--reclaim-after", type=seconds, default=5, metavar="SECONDS", help="from a dead worker")
    ask = command(live, "ask", _ask, "imdb live ask ann bob --exact", json=True)
    ask.add_argument("--exact", action="store_true", help="allow for changes still queued; slower")
    backlog = command(live, "backlog", _backlog, "imdb live backlog", json=True)

    for parser in (degrees, connect, disconnect, ask):
        parser.add_argument("a", metavar="A")
        parser.add_argument("b", metavar="B")
    for parser in (degrees, ask):
        parser.add_argument("--max-depth", type=count, default=6, metavar="N", help="(default: 6)")
    url = os.environ.get("IMDB_REDIS") or "redis://localhost:6379"
    for parser in (load, connect, disconnect, worker, ask, backlog):
        add = parser.add_argument_group("the index").add_argument
        add("--redis", default=url, metavar="URL", help="(default: $IMDB_REDIS, or localhost:6379)")
        add("--prefix", default="six-degrees", help="of its keys (default: six-degrees)")
        add("--radius", type=positive, metavar="N", help="fixed when it is first made (default: 2)")
