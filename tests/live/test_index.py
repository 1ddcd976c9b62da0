"""The index, in a real Redis."""

import json
import random
import subprocess
import threading
from contextlib import contextmanager
from itertools import pairwise, product
from unittest.mock import patch
from uuid import uuid4

import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from servers import RedisServer, free_port, wait_until
from support import BIN, cli, tool

from imdb import InputError
from imdb.live import Index, _index, _redis, _snapshot, _text_ids, _worker
from imdb.live._worker import Worker

redis = pytest.importorskip("redis", reason="needs the redis extra")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with RedisServer(tool("redis-server"), tmp_path_factory.mktemp("redis")) as server:
        yield server


def new_index(server, radius=None, **client):
    return Index(redis.Redis.from_url(server.url, **client), prefix=uuid4().hex, radius=radius)


def toggle(index, edges, a, b):
    edge = frozenset((a, b))
    if a != b:
        assert (index.disconnect if edge in edges else index.connect)(a, b)
        edges ^= {edge}


def assert_equals_a_fresh_search(index, edges, nodes):
    index.connect_many(zip(nodes, nodes, strict=True))  # This makes every node known.
    found = {a: oracle.distances(edges, a) for a in nodes}
    for a, distance in product(nodes, range(1, index.radius + 1)):
        ring = index._store.client.smembers(index._store.key(distance, a))
        assert set(map(int, ring)) == {b for b in found[a] if found[a][b] == distance}
    for a, b in product(nodes, nodes):
        result = index.degrees(a, b, None)
        assert (result.distance, result.exact, result.queued) == (found[a].get(b), True, 0)
        assert all(frozenset(step) in edges for step in pairwise(result.path or ()))
        assert not result.calls or not result.path or result.distance > 2 * index.radius


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(st.integers(0, 8), st.integers(0, 8), st.booleans()), min_size=12, max_size=40
    ),
    st.integers(1, 4),
)
@pytest.mark.slow
def test_any_sequence_of_changes_at_any_radius(server, changes, radius):
    index, edges = new_index(server, radius), set()
    for a, b, drain in changes:
        toggle(index, edges, a, b)
        if drain:
            index.work(until_drained=True)
    index.work(until_drained=True)
    assert_equals_a_fresh_search(index, edges, range(9))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_two_workers_one_killed_and_redis_restarted(server, seed):
    index, edges, rng = new_index(server), set(), random.Random(seed)
    command = [BIN / "imdb", "live", "worker", "--redis", server.url, "--reclaim-after", "0.5"]
    command += ["--prefix", index._store.prefix]

    def churn():
        for _ in range(700):
            crowded = len(edges) > 45
            toggle(
                index,
                edges,
                *(rng.choice(sorted(map(sorted, edges))) if crowded else rng.sample(range(40), 2)),
            )

    with subprocess.Popen(command) as killed, subprocess.Popen(command) as survivor:
        try:
            Worker(index._store, 5).make_group()
            while len(index._store.client.xinfo_consumers(index._store.changes, "workers")) < 2:
                churn()  # Redis lists a worker only once it has been given something.
                wait_until(lambda: not index.backlog())
            # While it is stopped, its pending read still claims changes, which it never absorbs.
            killed.send_signal(19)
            churn()
            killed.kill()
            index._store.client.connection_pool.disconnect()
            server.crash_and_restart()
            churn()
            wait_until(lambda: not index.backlog())
        finally:
            killed.kill()
            survivor.terminate()
    assert survivor.returncode == 0
    assert_equals_a_fresh_search(index, edges, range(40))


def test_a_dead_workers_changes_are_reclaimed_and_repeats_do_no_harm(server):
    index = new_index(server)
    index.connect_many([(0, 1), (1, 2), (2, 3)])
    dead = Worker(index._store, 60)
    dead.make_group()
    dead.claim()
    index.disconnect(1, 2)
    assert index.work(until_drained=True, reclaim_after=0.05) == 4
    dead.absorb()  # The worker turns out to have been slow, and not dead.
    assert_equals_a_fresh_search(index, {frozenset((0, 1)), frozenset((2, 3))}, range(4))


@pytest.mark.parametrize("client", [{"protocol": 2}, {"protocol": 3, "decode_responses": True}])
def test_stale_answers_say_so_and_ids_keep_their_type(server, client):
    index = new_index(server, **client)
    assert (index.connect(1, "1"), index.connect("1", 1), index.connect("1", "zoë: '")) == (
        True,
        False,
        True,
    )
    index.work(until_drained=True)
    index.connect(1, "zoë: '")
    stale, fresh = index.degrees(1, "zoë: '"), index.degrees(1, "zoë: '", exact=True)
    assert (stale.path, stale.exact, stale.queued) == ([1, "1", "zoë: '"], False, 1)
    assert (fresh.path, fresh.exact, fresh.queued) == ([1, "zoë: '"], True, 1)


def test_the_stored_layout_of_version_1(server):
    client = redis.Redis.from_url(server.url)
    client.set("old:layout", "1 1")
    for key, member in {"edges:7": "'ann", "edges:'ann": "7", "1:7": "'ann", "1:'ann": "7"}.items():
        client.sadd(f"old:v1:{key}", member)
    client.sadd("old:v1:edges:7", 8), client.sadd("old:v1:edges:8", 7)
    client.xadd("old:v1:changes", {"a": 7, "b": 8})
    index = Index(client, prefix="old")
    index.work(until_drained=True)
    assert (index.radius, index.degrees("ann", 8).path, index.degrees("ann", 8).calls) == (
        1,
        ["ann", 7, 8],
        0,
    )
    client.delete("old:v1:edges:8"), client.srem("old:v1:edges:7", 8)
    client.xadd("old:v1:changes", {"a": 7, "b": 8})
    for _ in ("queued", "drained"):
        parted = index.degrees("ann", 8, exact=True)
        assert (parted.exact, parted.lower_bound) == (True, None)
        index.work(until_drained=True)
    with pytest.raises(InputError, match="this index has radius 1"):
        Index(client, prefix="old", radius=2)
    client.set("old:layout", "2 1")
    with pytest.raises(InputError, match="an index of layout 2"):
        Index(client, prefix="old")


@pytest.mark.slow
def test_the_commands(server):
    def live(*arguments, **settings):
        return cli("live", *arguments, "--redis", server.url, **settings)[0]

    live("load", "-", input=b"1 2\n2 3\nx\n", status=2)
    for one_way in (b"1 -> 2\n2 -> 3\n", b"1 2\n2 3\n3 2\n"):
        said = cli("live", "load", "-", "--redis", server.url, input=one_way, status=2)[1]
        assert "connections are mutual; use --undirected" in said
    assert (
        live("load", "-", "--undirected", input=one_way) == "Recorded 2 new connections; 2 queued\n"
    )
    assert live("connect", 3, "ann") == "Queued\n"
    assert live("backlog") == "3 changes queued\n"
    live("worker", "--until-drained")
    assert live("ask", 1, "ann") == "3 degrees: 1 - 2 - 3 - ann\n"
    live("disconnect", 2, 3)
    assert json.loads(live("ask", 1, "ann", "--json"))["exact"] is False
    assert "not connected at all" in live("ask", 1, "ann", "--exact", status=1)


BIG, HUGE = 2**62, 2**64


@pytest.mark.parametrize(
    ("held", "typed"),
    [(BIG, BIG), (str(BIG), BIG), (HUGE, HUGE), (str(HUGE), HUGE), (7, "007"), ("007", "007")],
)
def test_a_typed_id_reaches_the_profile_that_the_index_holds(server, held, typed):
    index = new_index(server)
    index.connect(held, "ann")
    assert _text_ids.resolve_id(index, str(typed), print) == held
    assert _text_ids.load_graph(index, [str(held), "ann"], [(str(held), "ann")]) == 0


def test_two_ids_with_one_text_stay_apart_and_are_mentioned(server):
    index, said = new_index(server), []
    assert _text_ids.load_graph(index, ["007", "7", "lone"], [("007", "7")]) == 1
    assert [_text_ids.resolve_id(index, text, said.append) for text in ("7", "007")] == [7, "007"]
    assert said == ["007 is taken as '007'; the index also holds 7"]
    assert index.degrees(7, "lone").lower_bound is None


@pytest.mark.slow
def test_ids_are_asked_for_as_they_were_loaded(server):
    where = "--redis", server.url, "--prefix", uuid4().hex
    cli("live", "load", "-", *where, input=f"007 8\n8 {BIG}\n".encode())
    assert json.loads(cli("live", "ask", "007", BIG, *where, "--json")[0])["path"] == [7, 8, BIG]
    assert 'no profile "9"' in cli("live", "ask", 8, 9, *where, status=1)[1]


def test_a_cluster_is_refused_before_anything_is_written(tmp_path):
    options = "--cluster-enabled", "yes", "--cluster-port", str(free_port())
    with RedisServer(tool("redis-server"), tmp_path, *options) as node:
        client = redis.Redis.from_url(node.url)
        client.execute_command("CLUSTER ADDSLOTSRANGE", 0, 16383)
        wait_until(lambda: client.execute_command("CLUSTER INFO")["cluster_state"] == "ok")
        for url in (node.url, f"{node.url}/1"):
            assert "Redis Cluster, or on any server that keeps" in connect_error(url, "p")
        with pytest.raises(InputError, match="undeclared keys"):
            Index(
                redis.RedisCluster(
                    host="127.0.0.1",
                    port=node._port,
                    address_remap=lambda address: ("127.0.0.1", address[1]),
                ),
                radius=2,
            )
        assert client.dbsize() == 0


def test_no_server():
    error = cli("live", "backlog", "--redis", f"redis://127.0.0.1:{free_port()}", status=2)[1]
    assert ("refused" in error, "version" in error) == (True, False)


@pytest.mark.parametrize("option", ["foo=1", "retry=1", "encoding=none"])
@pytest.mark.slow
def test_a_bad_option_in_the_address(server, option):
    error = cli("live", "backlog", "--redis", f"{server.url}?{option}", status=2)[1]
    assert error.startswith("imdb: --redis: ")


PAIR = st.tuples(st.integers(0, 7), st.integers(0, 7))


@settings(max_examples=40)
@given(
    st.lists(st.tuples(PAIR, st.integers(0, 6), PAIR), min_size=12, max_size=30),
    st.integers(2, 4),
    st.sampled_from([1, 150, 600]),
)
@pytest.mark.slow
def test_changes_absorbed_in_slices_by_workers_in_turn(server, steps, radius, budget):
    index, edges = new_index(server, radius), set()
    workers = [Worker(index._store, 0), Worker(index._store, 0)]
    workers[0].make_group()
    with patch.object(_worker, "_WORK_PER_SCRIPT", budget):
        for pair, slices, (a, b) in steps:
            toggle(index, edges, *pair)
            for turn in range(slices):
                if index.backlog():
                    workers[turn % 2].claim()
                workers[turn % 2].absorb()
            result = index.degrees(a, b, None)
            assert not result.exact or result.distance == oracle.distances(edges, a).get(b)
    index.work(until_drained=True, reclaim_after=0)
    assert_equals_a_fresh_search(index, edges, range(8))


@pytest.mark.parametrize("change", ["connect", "disconnect"])
def test_a_script_does_only_a_slice_of_joining_two_hubs(server, change):
    index = new_index(server, 3)
    client, prefix = index._store.client, index._store.prefix
    index.connect_many((hub, hub * 1000 + fan) for hub in (1, 2) for fan in range(100))
    if change == "disconnect":
        index.connect(1, 2)
    index.work(until_drained=True)
    getattr(index, change)(1, 2)
    before, worker = client.info("stats")["total_commands_processed"], Worker(index._store, 5)
    worker.claim()
    worker.absorb()  # The worker dies after this one script.
    # The whole change takes over 20,000 commands.
    assert client.info("stats")["total_commands_processed"] - before < 11_000
    assert (index.backlog(), client.exists(f"{prefix}:v1:job")) == (1, 1)
    wanted = 3 if change == "connect" else None
    midway = Index(client, prefix=prefix).degrees(1000, 2000)
    assert (midway.distance, midway.exact) == (wanted, True)
    assert index.work(until_drained=True, reclaim_after=0) == 1
    assert (index.degrees(1099, 2000).distance, client.exists(f"{prefix}:v1:job")) == (wanted, 0)
    assert client.scard(index._store.key(3, 1050)) == (100 if wanted else 0)


@contextmanager
def between_reads(write):
    """Call `write` each time that a search is about to read from Redis."""

    def interrupted(*arguments):
        write()
        return _redis.run_pipeline(*arguments)

    with patch.object(_snapshot, "run_pipeline", interrupted):
        yield


@settings(max_examples=60)
@given(st.lists(PAIR, min_size=6, max_size=14), st.lists(st.lists(PAIR, max_size=6)), PAIR)
def test_a_search_sees_one_moment_whatever_is_written_meanwhile(server, first, bursts, ends):
    index, edges, moments, (a, b) = new_index(server), set(), [], ends
    index.connect_many([(a, a), (b, b)])
    for pair in first:
        toggle(index, edges, *pair)

    def write():
        for pair in bursts.pop() if bursts else ():
            toggle(index, edges, *pair)
        moments.append(set(edges))

    with between_reads(write):
        result = index.degrees(a, b, None, exact=True)
    then = moments[0] if moments else edges
    assert (result.exact, result.distance) == (True, oracle.distances(then, a).get(b))
    assert all(frozenset(step) in then for step in pairwise(result.path or ()))


@pytest.mark.parametrize("history", ["kept", "trimmed", "not kept"])
def test_a_route_that_keeps_moving_is_never_denied(server, history):
    index, moves = new_index(server), iter(range(1, 99))
    client = index._store.client

    def route(n):
        return list(pairwise(["a", f"x{n}", f"y{n}", "b"]))

    def move():
        n = next(moves)
        index.connect_many(route(n))
        for pair in route(n - 1):
            index.disconnect(*pair)
        if history != "kept":
            client.xtrim(index._store.history, 2 if history == "trimmed" else 0, approximate=False)

    index.connect_many(route(0))
    with between_reads(move):
        result = index.degrees("a", "b", exact=True)
    wanted = (3, True, 3) if history == "kept" else (None, False, 1)
    assert (result.distance, result.exact, result.lower_bound) == wanted
    assert result.exact or "faster" in result.doubt


def test_the_history_is_trimmed(server):
    index = new_index(server)
    with patch.object(_index, "_HISTORY_LENGTH", 100):
        index.connect_many(pairwise(range(1000)))
    assert 100 <= index._store.client.xlen(index._store.history) < 300


def test_a_profile_never_seen_is_unknown_and_one_left_alone_is_unconnected(server):
    index = new_index(server)
    index.connect_many([(1, 2), (2, 3)])
    index.disconnect(2, 3), index.disconnect(1, 4)
    for _ in ("queued", "drained"):
        for stranger in (4, "3"):
            result = index.degrees(1, stranger)
            assert (result.exact, result.lower_bound, [*result.errors]) == (False, 1, [stranger])
        assert (index.degrees(1, 3).exact, index.degrees(1, 3).lower_bound) == (True, None)
        assert (index.degrees(3, 3).path, [*index.degrees(4, 4).errors]) == ([3], [4])
        assert index.knows([1, 3, 4]) == [True, True, False]
        index.work(until_drained=True)


def test_asking_makes_no_index_and_follows_one_made_later(server):
    early = new_index(server)
    client, prefix = early._store.client, early._store.prefix
    assert (early.degrees(1, 2).exact, early.backlog(), client.keys(f"{prefix}*")) == (False, 0, [])
    Index(client, prefix=prefix, radius=3)
    early.connect_many(pairwise(range(7)))
    early.work(until_drained=True)
    assert (early.degrees(0, 6).distance, early.degrees(0, 6).calls, early.radius) == (6, 0, 3)


@pytest.fixture
def chain(server):
    index = new_index(server)
    index.connect_many(pairwise(range(7)))
    index.work(until_drained=True)
    return index._store


def assert_can_be_asked(url, prefix):
    index = Index(redis.Redis.from_url(url), prefix=prefix, radius=2)
    found = [index.degrees(0, b) for b in (1, 4, 6)]
    assert [(each.distance, each.exact) for each in found] == [(1, True), (4, True), (6, True)]
    assert index.backlog() == 0


def connect_error(url, prefix):
    return cli("live", "connect", 0, 9, "--redis", url, "--prefix", prefix, status=2)[1]


@pytest.mark.parametrize("rules", ["~* +@read", "%R~* +@read +@scripting", "~* +@all -@write"])
@pytest.mark.slow
def test_a_read_only_user_can_ask(server, chain, rules):
    chain.client.execute_command("ACL SETUSER reader reset on >word", *rules.split())
    chain.client.script_flush()
    url = server.url.replace("//", "//reader:word@")
    assert_can_be_asked(url, chain.prefix)
    assert "lacks a permission" in connect_error(url, chain.prefix)


def test_a_full_redis_can_be_asked(server, chain):
    chain.client.config_set("maxmemory", 1)
    try:
        assert_can_be_asked(server.url, chain.prefix)
        assert "maxmemory" in connect_error(server.url, chain.prefix)
    finally:
        chain.client.config_set("maxmemory", 0)
    assert not chain.client.sismember(chain.key("edges", 0), 9)


def test_a_wrong_password_and_a_prefix_in_use_are_named(server, chain):
    assert "password" in connect_error(server.url.replace("//", "//nobody:word@"), chain.prefix)
    chain.client.set("taken:v1:edges:0", "something else")
    assert "another prefix" in connect_error(server.url, "taken")


@pytest.mark.parametrize("delay", ["BUSY", "Timeout"])
@pytest.mark.slow
def test_workers_writers_and_askers_outlast_a_long_script(server, delay, caplog):
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    short_timeout = {"socket_timeout": 0.3, "retry": Retry(NoBackoff(), 0)}
    index, admin = new_index(server, **short_timeout), redis.Redis.from_url(server.url)
    index.connect_many(pairwise(range(4)))
    results = {}
    jobs = {
        "work": lambda: index.work(until_drained=True, reclaim_after=0) >= 3,
        "connect": lambda: index.connect(8, 9) in (True, False),  # A retry may find it there.
        "ask": lambda: index.degrees(0, 3, exact=True).distance == 3,
    }
    threads = [threading.Thread(target=lambda n=n: results.update({n: jobs[n]()})) for n in jobs]
    if delay == "BUSY":
        admin.config_set("busy-reply-threshold", 10)
        hog = admin.connection_pool.make_connection()
        hog.send_command("EVAL", "while true do end", 0)
        with pytest.raises(redis.ResponseError, match="BUSY"):
            wait_until(lambda: not admin.ping())
    else:
        admin.client_pause(1000)
    for thread in threads:
        thread.start()
    if delay == "BUSY":
        wait_until(lambda: caplog.text.count("busy with a long script") == len(jobs))
        admin.script_kill()
        hog.disconnect()
    for thread in threads:
        thread.join()
    admin.config_set("busy-reply-threshold", 5000)
    assert results == dict.fromkeys(jobs, True)
    assert "waiting for Redis" in caplog.text
    assert index.knows([8]) == [True]


@pytest.mark.parametrize("policy", ["allkeys-lru", "allkeys-random", "volatile-lru"])
def test_a_server_that_may_evict_the_index_is_refused(tmp_path, policy):
    limits = "--maxmemory", "100mb", "--maxmemory-policy", policy
    with RedisServer(tool("redis-server"), tmp_path, *limits) as server:
        client = redis.Redis.from_url(server.url)
        if policy.startswith("volatile"):  # This evicts only keys that expire, and ours do not.
            assert Index(client).connect("ann", "bob")
        else:
            with pytest.raises(InputError, match=f"may evict any key .{policy}"):
                Index(client)
