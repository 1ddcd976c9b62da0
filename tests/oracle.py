"""These are a plain encoder, decoder and search, which share no code with the package."""

import struct
from collections import deque
from pathlib import Path

from hypothesis import strategies as st

NAMES = ("actors.data", "movies.data")


def encode(credits, order="<", encoding="utf-8", shuffle=None, uncredited=()):
    """Return the two files' bytes for (actor, title, year) credits and `uncredited` actors."""
    lists = {(name.encode(encoding),): [] for name in uncredited}, {}
    for actor, title, year in dict.fromkeys(credits):
        keys = (actor.encode(encoding, "surrogateescape"),), (title.encode(encoding), year)
        for side in (0, 1):
            lists[side].setdefault(keys[side], []).append(keys[1 - side])

    def head(key, count):
        data = key[0] + b"\0" + bytes((year - 1900) % 256 for year in key[1:])
        data += b"\0" * (len(data) % 2) + struct.pack(f"{order}H", count)
        return data + b"\0" * (len(data) % 4)

    offsets = {}, {}
    for side in (0, 1):
        at = 4 + 4 * len(lists[side])
        for key in sorted(lists[side]):
            offsets[side][key] = at
            at += len(head(key, 0)) + 4 * len(lists[side][key])
    files = []
    for side in (0, 1):
        keys = sorted(lists[side])
        parts = [struct.pack(f"{order}{len(keys) + 1}i", len(keys), *offsets[side].values())]
        for key in keys:
            links = sorted(offsets[1 - side][other] for other in lists[side][key])
            if shuffle:
                shuffle(links)
            parts += [head(key, len(links)), struct.pack(f"{order}{len(links)}i", *links)]
        files.append(b"".join(parts))
    return files


def save(folder, files):
    """Write new files, since an earlier example may still have the old ones mapped."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, data in zip(NAMES, files, strict=True):
        Path(folder, name).unlink(missing_ok=True)
        Path(folder, name).write_bytes(data)
    return folder


def write(folder, credits, **settings):
    return save(folder, encode(credits, **settings))


def decode(folder, order="<", encoding="utf-8", names=NAMES):
    """Return the set of credits. It is read from both files, which must agree."""
    sides = []
    for is_film, name in enumerate(names):
        data = Path(folder, name).read_bytes()
        (count,) = struct.unpack_from(f"{order}i", data)
        records = {}
        for offset in struct.unpack_from(f"{order}{count}i", data, 4):
            at = data.index(0, offset)
            key = (data[offset:at].decode(encoding),)
            if is_film:
                at += 1
                key += (1900 + data[at] - 256 * (data[at] >= 200),)
            at += 2 - at % 2
            (length,) = struct.unpack_from(f"{order}h", data, at)
            at += 4 - at % 4
            records[offset] = key, struct.unpack_from(f"{order}{length}i", data, at)
        sides.append(records)
    actors, films = sides
    by_actor = {key + films[link][0] for key, links in actors.values() for link in links}
    by_film = {actors[link][0] + key for key, links in films.values() for link in links}
    assert by_actor == by_film
    return by_actor


def every_shortest_path(db, source, target, allowed=lambda node: True):
    """List the paths by brute force, in stored order. Each is a list: actor, film, actor..."""
    walks = [[source]]
    while walks and not any(walk[-1] == target for walk in walks):
        before = {node for walk in walks for node in walk}
        walks = [
            [*walk, node]
            for walk in walks
            for node in (db.credits if len(walk) % 2 else db.cast)(walk[-1])
            if node not in before and allowed(node)
        ]
    return [walk for walk in walks if walk[-1] == target]


def nodes_of(path):
    return [path.source, *(node for step in path for node in step[1:])]


def distances(edges, source):
    """Return the distance of each reachable node in an undirected graph."""
    neighbours = {}
    for a, b in edges:
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)
    found, queue = {source: 0}, deque([source])
    while queue:
        node = queue.popleft()
        for other in neighbours.get(node, []):
            if other not in found:
                found[other] = found[node] + 1
                queue.append(other)
    return found


def small_worlds(actors=12, films=10, max_credits=36):
    """Return a Hypothesis strategy for lists of credits, dense enough to have ties."""
    pairs = st.tuples(st.integers(0, actors - 1), st.integers(0, films - 1))
    credits = pairs.map(lambda pair: (f"A{pair[0]}", f"F{pair[1] // 2}", 1990 + pair[1] % 4))
    return st.lists(credits, min_size=max_credits // 3, max_size=max_credits)
