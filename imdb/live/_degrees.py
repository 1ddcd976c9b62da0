"""`degrees` and `degrees_async`, which run the search by calling a user's function for lists."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, ParamSpec

from .._arguments import as_integer, as_limit, as_seconds, wrong_type
from .._errors import use
from ._consistency import ConsistencyCheck
from ._doubts import Doubt, DoubtfulList, describe_doubts
from ._endpoint_ids import EndpointIds
from ._fetcher import Fetcher, GetConnections, run_on_thread
from ._http import HttpConnections, cursor_doubt, share_rate_limit
from ._search import Degrees, NoSuchProfile, Profile, ProfileSearch, as_profile

P = ParamSpec("P")


async def degrees_async(
    get_connections: GetConnections,
    a: Profile,
    b: Profile,
    max_depth: int | None = 6,
    *,
    concurrency: int = 8,
    priority: Callable[[Any], Any] | None = None,
    deadline: float | None = None,
    max_calls: int | None = None,
    retries: int = 3,
    directed: bool = False,
    reverse: GetConnections | None = None,
) -> Degrees:
    """How far apart two profiles are, in as few calls of `get_connections` as it can.

    `degrees` blocks until it knows, and `degrees_async` runs on the caller's event loop.

    Args:
        get_connections: Given a profile, returns its connections. It may be a coroutine function,
            or a plain one, which is then called on other threads.
        a: One profile's id: an integer or a string.
        b: The other's.
        max_depth: The greatest distance to look for; None for no limit.
        concurrency: The most calls in flight.
        priority: A function of a profile. Those that it rates higher are fetched first.
        deadline: After this many seconds, answer with what is known.
        max_calls: Likewise after this many calls, retries included.
        retries: How often to repeat a call that raises, with growing pauses.
        directed: Connections go one way, as following does. Search from `a` alone, along them.
        reverse: Like `get_connections`, but returns the profiles that point to this one, such as
            its followers. The search is then directed, and runs from both ends in far fewer calls.
    """
    if not callable(get_connections):
        raise wrong_type("get_connections", "a function, such as friends.get", get_connections)
    if reverse is not None and not callable(reverse):
        raise wrong_type("reverse", "a function, such as followers.get", reverse)
    if priority is not None and not callable(priority):
        raise wrong_type("priority", "a function of a profile", priority)
    max_depth = as_limit(max_depth, "max_depth")
    concurrency = as_integer(concurrency, "concurrency", 1)
    now = asyncio.get_running_loop().time()
    stop_at = None if deadline is None else now + as_seconds(deadline, "deadline")
    a, b = as_profile(a), as_profile(b)
    fetcher = Fetcher(as_limit(max_calls, "max_calls"), as_integer(retries, "retries", 0))

    functions = get_connections, reverse
    ids, id_advice = EndpointIds(a, b), []
    if isinstance(get_connections, HttpConnections) or isinstance(reverse, HttpConnections):
        share_rate_limit(get_connections, reverse)
        if not await ids.identify(fetcher, get_connections, reverse, stop_at):
            return Degrees(None, None, False, 0, fetcher.calls, fetcher.errors)
        get_connections = ids.converting(get_connections)
        reverse = None if reverse is None else ids.converting(reverse)
        b = a if ids.ends_are_one else b
        id_advice.append(use("if an answer gives its profile's own id", subject_field="FIELD"))

    search = ProfileSearch(a, b, max_depth, priority, one_sided=directed and reverse is None)
    consistency = ConsistencyCheck(
        (a, b), directed or reverse is not None, ids.identified, id_advice
    )
    run = _Run(a, b, get_connections, reverse, search, fetcher, consistency)
    with suppress(TimeoutError):
        async with asyncio.timeout_at(stop_at):
            await run.fetch_levels(concurrency)
            await run.confirm()
    return run.result(cursor_doubt(*functions))


def _blocking(search: Callable[P, Coroutine[Any, Any, Degrees]]) -> Callable[P, Degrees]:
    """Return a plain function with the signature and the help of a coroutine function."""

    @wraps(search)
    def degrees(*args: P.args, **keywords: P.kwargs) -> Degrees:
        running = search(*args, **keywords)
        if not _is_loop_running():
            return asyncio.run(running)
        # A notebook has a loop already, and one thread cannot run two.
        return run_on_thread(lambda: asyncio.run(running)).result()

    degrees.__name__ = degrees.__qualname__ = "degrees"
    return degrees


def _is_loop_running() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


degrees = _blocking(degrees_async)


@dataclass
class _Run:
    """Fetches the lists that a search asks for, and shows each to the consistency check."""

    a: Profile
    b: Profile
    forward: GetConnections
    reverse: GetConnections | None
    search: ProfileSearch
    fetcher: Fetcher
    consistency: ConsistencyCheck
    doubts: dict[str, list[Doubt]] = field(default_factory=dict)

    async def fetch_levels(self, concurrency: int) -> None:
        while not self.fetcher.out_of_calls and (size := self.search.next_level()):
            await self._fetch_level(min(size, concurrency))
            self.search.end_level()

    async def confirm(self) -> None:
        """Fetch any list that the search did not need, but that could overturn its answer.

        One side can run out of profiles before the other end is fetched. That end may not exist,
        or its list may contradict another. And if the lists have the target under another id, a
        path that was found from its own list may not be the shortest.
        """
        wanted, path = [], self.search.path
        if self.search.result().lower_bound is None or (self.doubts and not path):
            wanted = [(self.a, False), (self.b, self.reverse is not None)]
        elif path and self.consistency.is_written_unlike_the_lists(self.b):
            wanted = [(path[-2], False)]
        for profile, is_reverse in wanted:
            has_list = self.consistency.has_list_of(profile, is_reverse)
            if not has_list and profile not in self.fetcher.errors:
                await self._fetch(profile, is_reverse)

    def result(self, paging_doubt: str | None) -> Degrees:
        """Return what is known. `paging_doubt` is any reason to think that no list was whole."""
        errors = self.fetcher.errors
        result = replace(self.search.result(), calls=self.fetcher.calls, errors=errors)
        doubt = self.consistency.doubt(found=bool(result.path))
        if paging_doubt and result.distance not in (0, 1):
            doubt = paging_doubt  # It comes first, since lists that are cut short will disagree.
        end_is_missing = any(isinstance(errors.get(end), NoSuchProfile) for end in (self.a, self.b))
        if doubt or (end_is_missing and not result.path):
            return replace(result, exact=False, lower_bound=1, doubt=doubt)
        if self.doubts and not result.exact:
            return replace(result, doubt=describe_doubts(self.doubts))
        return result

    async def _fetch_level(self, task_count: int) -> None:
        """Fetch and record the lists of the current level, with this many calls in flight."""
        search = self.search
        is_reverse = self.reverse is not None and search.is_from_target
        tasks: list[asyncio.Task[None]] = []

        async def fetch_profiles() -> None:
            for profile in search:
                if (connections := await self._fetch(profile, is_reverse)) is not None:
                    is_whole = not isinstance(connections, DoubtfulList)
                    search.record(profile, connections, is_whole=is_whole)
                if search.path:  # The path is settled, so the calls in flight are of no use.
                    for task in tasks:
                        task.cancel()
                if self.fetcher.out_of_calls:
                    return

        async with asyncio.TaskGroup() as group:
            for _ in range(task_count):
                tasks.append(group.create_task(fetch_profiles()))

    async def _fetch(self, profile: Profile, is_reverse: bool) -> list[Profile] | None:
        function = self.reverse if is_reverse and self.reverse is not None else self.forward
        if (connections := await self.fetcher.fetch(function, profile, is_reverse)) is not None:
            self.consistency.record(profile, connections, is_reverse)
        if isinstance(connections, DoubtfulList):
            kind = "reverse list" if is_reverse else "list"
            self.doubts[f"the {kind} of {profile!r}"] = connections.doubts
        return connections
