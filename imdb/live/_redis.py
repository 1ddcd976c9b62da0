"""Talks to Redis: the index's keys, ids and scripts, and which failures are worth retrying."""

import hashlib
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.resources import files
from numbers import Integral
from typing import Any, TypeVar

from tenacity import RetryCallState, Retrying, retry_if_exception, stop_after_delay

from .._errors import InputError
from .._network import retry
from ._search import Profile

T = TypeVar("T")

_DEFAULT_RADIUS = 2
_LAYOUT_VERSION = "1.1"
_READABLE_VERSIONS = ("1", "1.1")
# A caller waits this long for a Redis that is busy or slow.
_BUSY_TIMEOUT_SECONDS = 60

_CLUSTER = (
    "the index cannot run on Redis Cluster, or on any server that keeps scripts from touching "
    "undeclared keys; use a single Redis server"
)
# These are the names of redis-py's errors, and the words of a script's.
_CLUSTER_ERROR = (
    r"^(Cluster\w*|Moved|Ask)Error\b|non local key|undeclared key|same slot|cluster mode"
)

log = logging.getLogger("imdb.live")


def encode_id(profile: Profile) -> bytes:
    """Return an id as it is stored in Redis.

    An integer is only its digits, since Redis stores a set of integers compactly. Text starts with
    a quote, which keeps "1" apart from 1.
    """
    if isinstance(profile, str):
        return f"'{profile}".encode(errors="surrogatepass")
    if not isinstance(profile, Integral):
        raise InputError(f"a profile's id is a string or an integer, not {profile!r}")
    return b"%d" % profile


def reply_text(reply: bytes | str) -> str:
    return reply if isinstance(reply, str) else reply.decode(errors="surrogatepass")


def decode_id(member: bytes | str) -> Profile:
    id = reply_text(member)
    return id[1:] if id.startswith("'") else int(id)


@cache
def _script(name: str) -> tuple[bytes, str]:
    """Return a script's source, after that of index.lua, and the digest that Redis knows it by."""
    source = b"".join(
        files(__package__).joinpath(f"{part}.lua").read_bytes() for part in ("index", name)
    )
    return source, hashlib.sha1(source, usedforsecurity=False).hexdigest()


@contextmanager
def _refusing_clusters() -> Iterator[None]:
    from redis import RedisError

    try:
        yield
    except RedisError as error:
        if re.search(_CLUSTER_ERROR, f"{type(error).__name__}: {error}"):
            raise InputError(_CLUSTER) from None
        raise


class RedisStore:
    """The keys and scripts of one index in a Redis."""

    def __init__(self, client: Any, prefix: str) -> None:
        self.client, self.prefix = client, prefix
        self.changes, self.history, self.alone = (
            f"{prefix}:v1:{name}" for name in ("changes", "history", "alone")
        )
        self._layout = f"{prefix}:layout"
        # This is the radius as it was last read. The scripts read the stored one for themselves.
        self.radius = _DEFAULT_RADIUS

    def key(self, kind: str, profile: Profile) -> bytes:
        return f"{self.prefix}:v1:{kind}:".encode() + encode_id(profile)

    def check_server(self) -> None:
        """Raise on a server that may evict our keys, or on a cluster, where scripts fail halfway.

        A cluster refuses to look at keys of different slots together, and that takes no more than
        the permission to read. Its own client would hide this by splitting the command.
        """
        from redis.exceptions import ResponseError

        if hasattr(self.client, "get_primaries"):
            raise InputError(_CLUSTER)
        with _refusing_clusters():
            self.client.exists(self._layout, self.changes, self.history)
        with suppress(ResponseError):  # This user may not be allowed to ask.
            memory = self.client.info("memory")
            policy = memory.get("maxmemory_policy", "")
            if memory.get("maxmemory") and policy.startswith("allkeys"):
                raise InputError(
                    f"this Redis may evict any key ({policy}), which would make answers wrong; "
                    "set its maxmemory-policy to noeviction"
                )

    def read_layout(self) -> bool:
        """Return whether the index exists. If it does, update `radius` from it."""
        if (stored := self.client.get(self._layout)) is None:
            return False
        version, _, radius = reply_text(stored).partition(" ")
        if version not in _READABLE_VERSIONS or not radius.isdecimal():
            raise InputError(
                f"{self.prefix}: an index of layout {version}; this release has {_LAYOUT_VERSION}"
            )
        self.radius = int(radius)
        return True

    def make(self, radius: int) -> None:
        self.client.set(self._layout, f"{_LAYOUT_VERSION} {radius}", nx=True)

    def run(self, name: str, *arguments: object, read_only: bool = False) -> Any:
        """Run a Lua script, sending its source only if Redis does not have it cached."""
        from redis.exceptions import NoScriptError

        source, digest = _script(name)
        suffix, given = "_RO" if read_only else "", (0, self.prefix, self.radius, *arguments)
        with _refusing_clusters():
            with suppress(NoScriptError):
                return self.client.execute_command(f"EVALSHA{suffix}", digest, *given)
            return self.client.execute_command(f"EVAL{suffix}", source, *given)


def run_pipeline(pipeline: Any, ignored_error: str | None = None) -> list[Any]:
    """Run a pipeline. An error is raised in Redis's own words, but `ignored_error` gives None."""
    results: list[Any] = pipeline.execute(raise_on_error=False)
    for at, result in enumerate(results):
        if isinstance(result, Exception):
            if str(result) != ignored_error:
                raise result
            results[at] = None
    return results


def is_busy(error: BaseException) -> bool:
    """Is Redis running a long script, loading its data, or slow to answer?"""
    from redis import exceptions

    slow = exceptions.TimeoutError, exceptions.BusyLoadingError
    return isinstance(error, slow) or str(error).startswith("BUSY ")


def retry_while_busy(action: Callable[[], T]) -> T:
    """Do something that is safe to repeat, and retry it for a while if Redis is busy or slow."""
    retrying = Retrying(
        retry=retry_if_exception(is_busy),
        wait=retry.backoff(max_seconds=1),
        stop=stop_after_delay(_BUSY_TIMEOUT_SECONDS),
        before_sleep=_log_first_wait,
        reraise=True,
    )
    return retrying(action)


def _log_first_wait(state: RetryCallState) -> None:
    if state.attempt_number == 1:
        log.warning("waiting for Redis: %s", describe_error(retry.last_error(state)))


def describe_error(error: BaseException) -> str:
    """Say what went wrong and what to do, since Redis words its errors for its administrator."""
    from redis import exceptions

    message = re.sub(r" script: \w+, on @user_script:\d+\.$", "", str(error))
    if isinstance(error, exceptions.OutOfMemoryError):
        return "out of memory: it has reached its maxmemory. Raise that; asking still works"
    if isinstance(error, exceptions.AuthenticationError):
        return f"it needs the right user and password, as in redis://USER:PASSWORD@HOST ({message})"
    if isinstance(error, exceptions.NoPermissionError) or "user executing the script" in message:
        return f"this user lacks a permission ({message})"
    if isinstance(error, exceptions.ReadOnlyError):
        return "this is a read-only replica; send changes and workers to its primary"
    if message.startswith("BUSY "):
        return "it is busy with a long script"
    if message.startswith("WRONGTYPE"):
        return "something else is using the index's keys; choose another prefix"
    if message.startswith("unknown command"):
        # After the comma, Redis quotes the command's arguments, which may hold the password.
        return f"version 7 or later is needed, with scripts allowed ({message.partition(',')[0]})"
    return message
