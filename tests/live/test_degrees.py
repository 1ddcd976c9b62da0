"""Asking as you go: with functions, coroutines, and a real HTTP server."""

import asyncio
import json
import threading
import time
from collections import Counter, defaultdict
from itertools import pairwise
from urllib.parse import unquote

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from servers import free_port, http_server
from support import cli

from imdb.live import degrees, degrees_async

pytestmark = pytest.mark.usefixtures("_short_backoff")

NODE = st.integers(0, 14)
EDGES = st.lists(st.tuples(NODE, NODE), min_size=8, max_size=24)
CHAIN = list(pairwise(range(9)))


class Network:
    def __init__(self, edges, broken=()):
        self.friends, self.asked, self.broken = defaultdict(list), [], broken
        for a, b in edges:
            self.friends[a].append(b)
            self.friends[b].append(a)

    def plain(self, profile):
        self.asked.append(profile)
        if profile in self.broken:
            raise TimeoutError("down")
        return iter(self.friends[profile])

    async def coroutine(self, profile):
        await asyncio.sleep(0)
        return self.plain(profile)

    def is_path(self, path, a, b):
        return (path[0], path[-1]) == (a, b) and all(
            y in self.friends[x] for x, y in pairwise(path)
        )


@given(
    EDGES,
    NODE,
    NODE,
    st.sampled_from([None, 0, 2, 6]),
    st.sampled_from([1, 3]),
    st.booleans(),
    st.permutations(range(15)),
)
def test_the_distance_is_exact_and_nobody_is_fetched_twice(
    edges, a, b, depth, concurrency, plain, ranks
):
    network, true = Network(edges), oracle.distances(edges, a).get(b)
    function = network.plain if plain else network.coroutine
    result = degrees(function, a, b, depth, concurrency=concurrency, priority=ranks.__getitem__)
    within = true is not None and (depth is None or true <= depth)
    assert (result.exact, result.distance) == (True, true if within else None)
    assert network.is_path(result.path, a, b) if within else result.path is None
    assert len(set(network.asked)) == len(network.asked) <= result.calls


@given(EDGES, NODE, NODE, st.sets(NODE, max_size=5), st.sampled_from([None, 0, 1, 3, 6]))
def test_with_failures_and_budgets_it_never_claims_too_much(edges, a, b, broken, budget):
    network, true = Network(edges, broken), oracle.distances(edges, a).get(b)
    result = degrees(network.coroutine, a, b, None, max_calls=budget, retries=1, concurrency=2)
    assert budget is None or len(network.asked) <= result.calls <= budget
    assert not result.exact or result.distance == true
    assert true is None or result.lower_bound <= true
    assert result.path is None or network.is_path(result.path, a, b)
    assert result.exact or result.errors or budget is not None


@given(st.lists(st.tuples(NODE, NODE), max_size=30), NODE, NODE, st.sets(NODE, max_size=2))
def test_a_directed_search_follows_each_link_one_way(links, a, b, broken):
    def follows(profile):
        return [y for x, y in links if x == profile]

    async def fetch(profile):
        return None if profile in broken else follows(profile)

    levels = [{a}]
    while b not in levels[-1] and len(levels) <= 15:
        levels.append({y for x in levels[-1] for y in follows(x)})
    true = len(levels) - 1 if b in levels[-1] else None
    result = degrees(fetch, a, b, None, directed=True)
    assert result.distance == true if result.exact else result.errors
    assert true is None or result.lower_bound <= true
    assert set(pairwise(result.path or ())) <= set(links)


LINKS = st.lists(st.tuples(NODE, NODE), min_size=10, max_size=40)


@given(LINKS, NODE, NODE, st.sets(NODE, max_size=2), st.sampled_from([None, 2, 4]), st.booleans())
def test_with_reverse_lists_the_distance_is_that_of_one_side(links, a, b, broken, depth, directed):
    asked = []

    async def following(profile):
        asked.append(profile)
        return [y for x, y in links if x == profile]

    async def followers(profile):
        asked.append(profile)
        return None if profile in broken else [x for x, y in links if y == profile]

    true = degrees(following, a, b, depth, directed=True).distance
    asked.clear()
    result = degrees(following, a, b, depth, directed=directed, reverse=followers)
    assert result.distance == true if result.exact else result.errors
    assert true is None or result.lower_bound <= true
    assert set(pairwise(result.path or ())) <= set(links)
    assert (len(set(asked)), result.doubt) == (result.calls, None)


def test_the_second_side_grows_by_the_reverse_lists():
    following = {"ann": ["bob", *range(50)]}
    followers = {"kim": ["eve"], "eve": ["bob"]}
    result = degrees(following.get, "ann", "kim", reverse=followers.get)
    assert (result.path, result.exact, result.calls) == (["ann", "bob", "eve", "kim"], True, 3)


def test_a_reverse_list_that_fails_costs_no_depth():
    result = degrees(lambda n: [n + 1, -1] if n >= 0 else [], 0, 6, reverse=lambda _: None)
    assert (result.distance, result.exact, [*result.errors]) == (6, True, [6])


def test_a_reverse_list_that_lacks_a_link_is_doubted():
    following = {"ann": ["bob", "eve"], "bob": ["kim"], "eve": []}
    followers = {"kim": ["al", "jo", "cy"]}
    result = degrees(following.get, "ann", "kim", reverse=followers.get)
    assert (result.distance, result.exact) == (2, False)
    assert "the list of 'bob' has 'kim', whose reverse list lacks 'bob'" in result.doubt


UUID = "0d3c9e1a-7b52-4c1e-9f0a-5a6b7c8d9e0"


@pytest.mark.parametrize(
    ("listed", "end", "is_unlike"),
    [
        (["did:plc:ab", "did:web:eve.test"], "bob.bsky.social", True),
        (["ann.test", "eve.test"], "did:plc:ab", True),
        (["109", "110"], "bob@social.test", True),
        ([7, 8], "bob", True),
        (["ann", "eve"], "583231", True),
        ([UUID + "1", UUID + "2"], "bob7", True),
        (["U01AB", "U02CD", "U03EF"], "bob", True),
        (["did:plc:ab", "did:plc:cd"], "did:web:bob.test", False),
        (["ann", "eve"], "mary-jane.7", False),
        (["ann42", "eve"], "bob", False),
        (["ann42"], "bob", False),
        (["7", "eve"], "8", False),
    ],
)
def test_no_path_is_denied_to_an_end_that_is_written_unlike_the_lists(listed, end, is_unlike):
    result = degrees(lambda _: listed, listed[0], end, directed=True)
    assert (result.path, result.exact) == (None, not is_unlike)
    assert result.exact or f"{end!r} is written unlike every id" in result.doubt


def test_a_path_from_such_an_end_is_exact_only_if_a_list_confirms_it():
    friends = {"ann": [2, 3], "bob": [1, 3], 3: [1, 2]}  # Ann is 1 and Bob is 2.
    result = degrees(friends.get, "ann", "bob")
    assert (result.distance, result.exact, "unlike" in result.doubt) == (2, False, True)
    result = degrees((friends | {3: ["ann", "bob"]}).get, "ann", "bob")
    assert (result.distance, result.exact, result.calls) == (2, True, 3)


@given(EDGES, st.sets(st.tuples(NODE, NODE), max_size=8), NODE, NODE, st.sampled_from([1, 3]))
def test_it_is_exact_just_when_the_lists_that_it_saw_agree(edges, extra, a, b, concurrency):
    links, seen = {*edges, *((y, x) for x, y in edges)} ^ extra, set()

    async def fetch(profile):
        seen.add(profile)
        return [y for x, y in links if x == profile]

    result = degrees(fetch, a, b, None, concurrency=concurrency)
    if any((y, x) not in links for x, y in links if {x, y} <= seen):
        assert (result.exact, result.lower_bound, "not mutual" in result.doubt) == (False, 1, True)
    else:
        # The answer is right for the mutual network that agrees with every list that was seen,
        # and that keeps the other links.
        agreed = [(x, y) for x, y in links if x in seen or y not in seen]
        assert (result.exact, result.distance) == (True, oracle.distances(agreed, a).get(b))


@given(EDGES, NODE, NODE, st.data())
def test_ids_of_two_types_never_give_a_wrong_exact_answer(edges, a, b, data):
    network, true = Network(edges), oracle.distances(edges, a).get(b)
    either = st.sampled_from([int, str])

    async def fetch(profile):
        return [*map(data.draw(either), network.friends[int(profile)])]

    result = degrees(fetch, data.draw(either)(a), data.draw(either)(b), None)
    assert result.distance == true if result.exact else result.doubt


def test_both_ends_are_fetched_before_any_path_is_denied():
    assert not degrees({"a": [], "b": ["a"]}.get, "a", "b").exact
    assert degrees({"a": [], "b": ["c"]}.get, "a", "b").exact


def test_an_end_that_the_lists_spell_otherwise_is_doubted():
    friends = {"ann": ["bob", "eve"], "bob": ["ann", "eve"], "eve": ["ann", "bob"]}
    result = degrees(lambda profile: friends[profile.lower()], "Ann", "Bob")
    assert (result.distance, result.exact, "one profile" in result.doubt) == (2, False, True)
    assert degrees(Network(pairwise("aAb")).plain, "a", "b").exact


def test_a_failing_profile_is_retried_and_is_never_a_dead_end():
    network = Network(CHAIN, broken={1, 2})
    result = degrees(network.plain, 0, 3, retries=2)
    assert (result.exact, result.path, result.lower_bound) == (False, None, 3)
    assert (Counter(network.asked)[1], set(result.errors)) == (3, {1, 2})
    assert degrees(Network(CHAIN, broken={1}).plain, 0, 3).path == [0, 1, 2, 3]


@pytest.mark.parametrize("nonsense", [None, "bob", [None], [["bob"]]])
def test_an_answer_that_is_no_list_of_ids_is_an_error(nonsense):
    result = degrees(lambda _: nonsense, "ann", "b")
    assert not result.exact
    assert "expected a list" in str(result.errors["ann"])


def test_it_grows_the_cheaper_side_and_tries_the_favoured_first():
    star = [("hub", f"fan {i}") for i in range(50)] + [("fan 7", "x"), ("x", "y")]
    assert degrees(Network(star).plain, "hub", "y").calls == 3
    twins = [("a", i) for i in range(20)] + [("b", i) for i in range(100, 130)] + [(13, 100)]
    assert degrees(Network(twins).plain, "a", "b", concurrency=1).calls == 2 + 14
    assert (
        degrees(Network(twins).plain, "a", "b", concurrency=1, priority=lambda p: p == 13).calls
        == 3
    )


def test_calls_in_flight_reach_the_bound_and_never_pass_it():
    network = Network([(end, f"{end}{i}") for end in "ab" for i in range(40)])
    barrier, slots = threading.Barrier(5), threading.BoundedSemaphore(5)

    def fetch(profile):
        assert slots.acquire(blocking=False)
        if len(profile) > 1:
            barrier.wait()
        slots.release()
        return network.plain(profile)

    result = degrees(fetch, "a", "b", concurrency=5, retries=0)
    assert (result.exact, result.lower_bound, result.errors) == (True, None, {})


def test_a_deadline_returns_even_though_a_call_never_does():
    network, never = Network(CHAIN), threading.Event()
    result = degrees(lambda p: never.wait() if p == 2 else network.plain(p), 0, 5, deadline=1)
    assert (result.exact, result.distance, result.lower_bound) == (False, None, 3)


def test_inside_a_running_loop():
    async def both(network):
        return await degrees_async(network.coroutine, 0, 4), degrees(
            lambda p: network.coroutine(p), 0, 4
        )

    assert [result.distance for result in asyncio.run(both(Network(CHAIN)))] == [4, 4]


ODD = ["ann", "a/b?c#d", "..", "zoë %41", "7", "bob"]


def endpoint(faults, seen):
    """Serve one friend on each page, in three shapes of JSON. Each fault replaces one response."""
    friends = Network(pairwise(ODD)).friends

    def answer(request):
        seen.append((time.monotonic(), request.path, request.headers["X-Key"]))
        _, _, id, page = request.path.split("/")
        if faults and (fault := faults.pop(0)):
            return fault(request)
        if unquote(id) not in friends:
            return request.reply(404)
        names = [int(name) if name.isdigit() else name for name in friends[unquote(id)]]
        name, more = names[int(page)], int(page) + 1 < len(names)
        body = [[name], [{"id": name}], {"friends": [name]}][len(seen) % 3]
        time.sleep(0.005)
        headers = {"Link": f'<0>; rel="first", <{int(page) + 1}>; rel="next"'} if more else {}
        return request.reply(200, json.dumps(body).encode(), headers)

    return answer


def ask(faults, *arguments, status=0, ends=("ann", "bob")):
    seen = []
    with http_server(endpoint(faults, seen)) as url:
        out, err = cli(
            "live", "degrees", *ends, "--url", url + "/friends/{id}/0", *arguments, status=status
        )
    return out, err, seen


def test_an_endpoint_with_paging_and_odd_ids():
    out, _, seen = ask([], "--header", "X-Key: secret")
    assert out == f"5 degrees: {' - '.join(ODD)}\n"
    assert {key for _, _, key in seen} == {"secret"}


@pytest.mark.slow
def test_an_endpoint_with_faults():
    faults = [
        lambda request: request.reply(429, headers={"Retry-After": 1}),
        lambda request: request.reply(500),
        None,
        lambda request: time.sleep(3),
        None,
        lambda request: request.reply(200, b'["cut off"]', cut_at=3),
        lambda request: request.reply(200, b"<html>"),
    ]
    out, _, seen = ask(faults, "--json", "--timeout", 1)
    assert (json.loads(out)["path"], json.loads(out)["exact"]) == (ODD, True)
    assert seen[1][0] - seen[0][0] >= 1
    assert [path[-1] for _, path, _ in seen[3:8]] == list("00111")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda request: request.reply(403), "403 Forbidden"),
        (lambda request: request.reply(429, headers={"Retry-After": 86_400}), "429"),
        (lambda request: request.reply(200, b'{"errors": []}'), "not a list of ids"),
        (lambda request: request.reply(200, b"[]", {"Link": '<0>; rel="next"'}), "never end"),
        (
            lambda request: request.reply(
                302, headers={"Location": f"http://127.0.0.1:{free_port()}/"}
            ),
            "another server",
        ),
    ],
)
@pytest.mark.slow
def test_an_endpoint_that_keeps_failing_gives_unknown(fault, cause):
    out, err, seen = ask([fault] * 99, status=2)
    assert (out.startswith("Unknown"), cause in err, len(seen)) == (True, True, 2)


@pytest.mark.slow
def test_an_unknown_profile_a_depth_limit_and_a_bad_url():
    assert 'no profile "eve"' in ask([], ends=("eve", "bob"), status=1)[1]
    assert ask([], "--max-depth", 2, status=1)[0] == "No path within 2 degrees.\n"
    assert "{id}" in cli("live", "degrees", "a", "b", "--url", "http://127.0.0.1/", status=2)[1]
    assert "--reverse-url: the URL" in ask([], "--reverse-url", "http://127.0.0.1/", status=2)[1]
    assert "goes with --reverse-url" in ask([], "--reverse-list-field", "fans", status=2)[1]
