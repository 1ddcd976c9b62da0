"""An index that a release left in Redis, halfway through a change, is finished by today's code.

The stored file has the DUMP of every key, as release c710b2e wrote them on Redis 7.0. Its worker
died partway through joining or parting two hubs, with one more change queued behind that.
"""

import json
from base64 import b64decode
from itertools import product

import oracle
import pytest
from servers import RedisServer
from support import ROOT, tool

from imdb.live import Index

redis = pytest.importorskip("redis", reason="needs the redis extra")

STORED = json.loads((ROOT / "tests" / "stored" / "redis-layout-1.1.json").read_text())


@pytest.mark.parametrize("prefix", ["connect", "disconnect"])
def test_the_stored_layout_of_version_1_1(tmp_path, prefix):
    edges = {frozenset(edge) for edge in STORED[prefix]["edges"]}
    expected = {(a, b): oracle.distances(edges, a).get(b) for a, b in product(range(10), repeat=2)}
    with RedisServer(tool("redis-server"), tmp_path) as server:
        client = redis.Redis.from_url(server.url)
        for key, dump in STORED[prefix]["keys"].items():
            client.restore(key, 0, b64decode(dump))
        assert client.get(f"{prefix}:layout") == b"1.1 3"
        index = Index(client, prefix=prefix)
        assert {pair: index.degrees(*pair, exact=True).distance for pair in expected} == expected

        assert index.work(until_drained=True, reclaim_after=0) == 2
        assert not client.exists(f"{prefix}:v1:job")
        for a, distance in product(range(10), (1, 2, 3)):
            ring = {*map(int, client.smembers(f"{prefix}:v1:{distance}:{a}"))}
            assert ring == {b for b in range(10) if expected[a, b] == distance}
