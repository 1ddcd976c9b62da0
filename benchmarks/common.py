"""The benchmarks share these data sets and timers.

Generated data is kept in $BENCH_DATA, or else in build/bench.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from imdb import imdb
from imdb._store.database import records_of
from imdb._store.records import ACTORS, FILMS

T = TypeVar("T")

HERE = Path(__file__).resolve().parent
DATA = Path(os.environ.get("BENCH_DATA", HERE.parent / "build" / "bench"))
PUBLIC = HERE.parent / (os.environ.get("SIX_DEGREES_PUBLIC_DATA") or "../shared/public")
BIN = Path(sys.executable).parent

DATA.mkdir(parents=True, exist_ok=True)
os.environ["IMDB_CACHE"] = str(DATA / "cache")

# A child's peak memory starts from its parent's size, so it is measured from a small parent.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss * 1024)
sys.exit(status != 0)
"""


def generated(name: str, make: Callable[[Path], object]) -> Path:
    """Return the path of a generated file or folder. Make it unless an earlier run left it."""
    path = DATA / name
    if not path.exists():
        print(f"(making {path})", file=sys.stderr)
        unfinished = path.with_name(f"unfinished-{name}")
        make(unfinished)
        unfinished.rename(path)
    return path


def synthetic_table(scale: float) -> Path:
    command = [sys.executable, str(HERE / "synth.py"), "--scale", str(scale)]
    return generated(f"synth-{scale:g}.tsv", lambda path: subprocess.check_call([*command, path]))


def built_database(name: str, source: Callable[[], Path]) -> imdb:
    from imdb.build import build

    return imdb(generated(name, lambda path: build(source(), path, force=True)))


def synthetic(scale: float = 1) -> imdb:
    return built_database(f"synth-{scale:g}", lambda: synthetic_table(scale))


def listed_lines(path: Path) -> list[str]:
    """Return the lines of one of the lists that are kept here, without its comments."""
    return [line for line in path.read_text().splitlines() if line and not line.startswith("#")]


def edges_of(db: imdb) -> NDArray[np.int64]:
    """Return an edge for each credit. Actors are numbered from 0 in stored order, then films."""
    records = records_of(db)
    actors, films = (records.offsets(kind, range(records.count(kind))) for kind in (ACTORS, FILMS))
    casts = [np.array(records.links(FILMS, offset), np.int64) for offset in films]
    film = np.repeat(np.arange(len(films)) + len(actors), [len(cast) for cast in casts])
    return np.column_stack([np.searchsorted(actors, np.concatenate(casts)), film])


def networkit_graph(edges: NDArray[Any]) -> Any:
    import networkit

    graph = networkit.Graph(int(edges.max()) + 1)
    graph.addEdges(tuple(np.ascontiguousarray(column, np.uint64) for column in edges.T))
    return graph


def timed(function: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def time_each(function: Callable[[T], object], items: Iterable[T]) -> NDArray[np.float64]:
    times = []
    for item in items:
        start = time.perf_counter()
        function(item)
        times.append(time.perf_counter() - start)
    return np.array(times)


def measure(*command: object) -> tuple[float, int]:
    """Run a command, and return its seconds and its peak resident bytes."""
    arguments = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if result.returncode:
        sys.exit(result.stderr)
    seconds, peak = result.stdout.split()
    return float(seconds), int(peak)


def duration(seconds: Any) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3)):
        # From here up, the next smaller unit would round to "1e+03".
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def median_and_p99(times: NDArray[np.float64]) -> str:
    return f"median {duration(np.median(times))}, p99 {duration(np.percentile(times, 99))}"


def report(label: str, *figures: object) -> None:
    print(f"  {label:<44}", *figures, flush=True)
