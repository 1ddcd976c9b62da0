"""Measure live searches and the Redis index, on SNAP's ego-Facebook or a generated graph."""

import asyncio
import random
import subprocess
import sys
import tempfile
from collections import defaultdict, deque
from functools import partial

import numpy as np
import redis
import social
from common import BIN, HERE, PUBLIC, duration, generated, median_and_p99, report, time_each, timed

from imdb.graph import Graph
from imdb.live import Index, degrees

sys.path.insert(0, str(HERE.parent / "tests"))
from servers import RedisServer

Pair = tuple[int, int]


def one_sided_calls(friends: dict[int, list[int]], a: int, b: int) -> int:
    """Count the calls of the textbook search, which stops as soon as a list has the target."""
    queue, depths, calls = deque([a]), {a: 0}, 0
    while queue and b not in depths and depths[queue[0]] < 6:
        profile, calls = queue.popleft(), calls + 1
        for other in friends[profile]:
            if other not in depths:
                depths[other] = depths[profile] + 1
                queue.append(other)
    return calls


def bench_degrees(edges: list[Pair], pairs: list[Pair]) -> None:
    friends = defaultdict(list)
    for a, b in edges:
        friends[a].append(b)
        friends[b].append(a)

    async def fetch(profile: int, delay: float = 0) -> list[int]:
        await asyncio.sleep(delay)
        return friends[profile]

    print(f"Asking as you go, {len(pairs):,} random pairs")
    theirs = np.mean([one_sided_calls(friends, *pair) for pair in pairs])
    report("one-sided search", f"{theirs:.0f} calls a pair")
    for n in (1, 8, 16):
        ours = np.mean([degrees(fetch, *pair, concurrency=n).calls for pair in pairs])
        report(
            f"degrees, {n} in flight", f"{ours:.0f} calls a pair, {theirs / ours:.1f} times fewer"
        )
    slow = partial(fetch, delay=0.02)
    one, many = (
        time_each(lambda pair, n=n: degrees(slow, *pair, concurrency=n), pairs[:40]).mean()
        for n in (1, 16)
    )
    report(
        "20 ms a call, 40 pairs: 1 and 16 in flight",
        duration(one),
        duration(many),
        f"{one / many:.1f} times faster",
    )


def bench_following(profiles: int = 20_000, links: int = 20, pair_count: int = 200) -> None:
    rng = random.Random(1)
    following = [rng.sample(range(profiles), links) for _ in range(profiles)]
    followers: list[list[int]] = [[] for _ in range(profiles)]
    for a, listed in enumerate(following):
        for b in listed:
            followers[b].append(a)

    async def fetch(lists: list[list[int]], profile: int) -> list[int]:
        await asyncio.sleep(0)
        return lists[profile]

    print(f"Following: {profiles:,} profiles with {links} random links each, {pair_count} pairs")
    pairs = [rng.sample(range(profiles), 2) for _ in range(pair_count)]
    forward, reverse = partial(fetch, following), partial(fetch, followers)
    one = [degrees(forward, a, b, directed=True) for a, b in pairs]
    both = [degrees(forward, a, b, reverse=reverse) for a, b in pairs]
    assert [(r.distance, r.exact) for r in one] == [(r.distance, r.exact) for r in both]
    theirs, ours = (np.mean([result.calls for result in results]) for results in (one, both))
    report("directed, from one end", f"{theirs:.0f} calls a pair")
    report("with reverse", f"{ours:.0f} calls a pair, {theirs / ours:.1f} times fewer")


def bench_index(url: str, edges: list[Pair], pairs: list[Pair]) -> None:
    index = Index(client := redis.Redis.from_url(url))
    empty = client.info("memory")["used_memory"]
    worker = [BIN / "imdb", "live", "worker", "--redis", url, "--until-drained"]

    def absorb(change: str, edges: list[Pair]) -> str:
        seconds = time_each(lambda edge: getattr(index, change)(*edge), edges).sum()
        seconds += timed(lambda: subprocess.run(worker, check=True, capture_output=True))[0]
        return f"{len(edges) / seconds:,.0f} a second"

    print("The index, radius 2: one call for each change, and then one worker")
    report("connections recorded and absorbed", absorb("connect", edges))
    entries = sum(client.scard(key) for key in client.scan_iter("*:v1:[12]:*", 10_000))
    memory = client.info("memory")["used_memory"] - empty
    report(
        "memory",
        f"{memory / 1e6:.0f} MB for {entries:,} entries, {memory / entries:.0f} bytes each",
    )
    times = time_each(lambda pair: index.degrees(*pair), pairs)
    near = np.array([not index.degrees(*pair).calls for pair in pairs])
    report(f"{near.sum()} pairs within twice the radius", median_and_p99(times[near]))
    if not near.all():
        report(f"{(~near).sum()} pairs beyond it", median_and_p99(times[~near]))
    report("disconnections recorded and absorbed", absorb("disconnect", edges[:5000]))


def main() -> None:
    file = PUBLIC / "snap" / "facebook_combined.txt"
    if not file.exists():
        file = generated("social-100000.txt", partial(social.generate, edges=100_000))
    graph, rng = Graph.read(file), random.Random(1)
    edges = [(int(a), int(b)) for a, b in graph.edges()]
    rng.shuffle(edges)
    nodes = list(map(int, graph.nodes))
    pairs = [(a, b) for a, b in (rng.sample(nodes, 2) for _ in range(1000))]
    print(f"{file.name}: {len(nodes):,} profiles, {len(edges):,} connections")
    bench_degrees(edges, pairs)
    bench_following()
    with tempfile.TemporaryDirectory() as folder, RedisServer("redis-server", folder) as server:
        bench_index(server.url, edges, pairs)


if __name__ == "__main__":
    main()
