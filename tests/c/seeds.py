"""Writes sound inputs for the fuzzers to start from: seeds.py FOLDER."""

import random
import struct
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
import oracle

folder, rng = Path(sys.argv[1]), random.Random(1)
folder.mkdir(parents=True, exist_ok=True)
for actors, films, credits in [(3, 3, 7), (12, 10, 24), (60, 60, 130), (700, 700, 4000)]:
    rows = [(f"{rng.randrange(actors)}", f"{rng.randrange(films)}", 1990) for _ in range(credits)]
    for name, order in (("little", "<"), ("big", ">")):
        first, second = oracle.encode(rows, order, shuffle=rng.shuffle)
        (folder / f"{credits}-{name}").write_bytes(struct.pack("<H", len(first)) + first + second)
ring = b"".join(bytes([2, (node + 1) % 100, 0, (node - 1) % 100, 0]) for node in range(100))
(folder / "ring").write_bytes(b"\4\0" + ring)
one_way = b"".join(bytes([2, (node + 1) % 100, 0, node // 2, 0]) for node in range(100))
(folder / "one-way").write_bytes(b"\xa0\0" + one_way)
