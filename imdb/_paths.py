"""All the shortest paths between two actors: counted exactly, and listed only on demand."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal

from ._core import ACTORS, lib, numbers
from ._database import imdb
from ._search import Years, as_path, search, shortest_path
from ._values import film, path

Reason = Literal["not-connected", "beyond-limit", "filtered"]


class Paths:
    """The shortest paths, in stored order: the first is the reference's.

    Iterate over it or index it; either takes time for the paths asked for, however many exist.
    `count` is their exact number, which may be too large for `len`. Needs its database open.
    """

    def __init__(self, db: imdb, layers: list[list[int]]) -> None:
        self._db = db
        # For each depth: every record's ways to the target, and its steps to the next depth.
        self._ways: list[dict[int, int]] = [dict.fromkeys(layer, 1) for layer in layers]
        self._steps: list[dict[int, list[int]]] = [{} for _ in layers[1:]]
        for depth in reversed(range(len(layers) - 1)):
            onward = self._ways[depth + 1]
            for offset in layers[depth]:
                links = dict.fromkeys(db._core.links(depth % 2, offset))
                steps = self._steps[depth][offset] = [link for link in links if link in onward]
                self._ways[depth][offset] = sum(map(onward.__getitem__, steps))
        self.count: int = sum(self._ways[0].values()) if layers else 0

    def __bool__(self) -> bool:
        return self.count > 0

    def __iter__(self) -> Iterator[path]:
        return map(self.__getitem__, range(self.count))

    def __getitem__(self, index: int) -> path:
        offsets = self._offsets(index)
        return as_path(self._db, self._db._core.label(ACTORS, offsets, alternate=True))

    def __repr__(self) -> str:
        return f"<Paths: {self.count:,}>"

    def _offsets(self, index: int) -> list[int]:
        if not -self.count <= index < self.count:
            raise IndexError(f"path {index} of {self.count}")
        index %= self.count
        offsets = [*self._ways[0]]
        for steps, ways in zip(self._steps, self._ways[1:], strict=True):
            for step in steps[offsets[-1]]:
                if index < ways[step]:
                    offsets.append(step)
                    break
                index -= ways[step]
        return offsets


def _layers(work: Any) -> list[list[int]]:
    depths = numbers(work.depths)
    layers: list[list[int]] = [[] for _ in range(max(depths) + 1)]
    for offset, depth in zip(numbers(work.nodes), depths, strict=True):
        layers[depth].append(offset)
    return layers


def all_paths(
    db: imdb,
    source: str,
    target: str,
    max_links: int | None = 6,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
) -> Paths:
    """Every shortest path that `shortest_path` could have returned. Empty if there is none."""
    found = search(lib.sd_layers, _layers, db, source, target, max_links, years, avoid, avoid_films)
    return Paths(db, found or [])


def why_no_path(
    db: imdb,
    source: str,
    target: str,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
) -> tuple[Reason, int | None]:
    """After a search found nothing: why, and how many links it would take without that obstacle."""
    longer = shortest_path(
        db, source, target, None, years=years, avoid=avoid, avoid_films=avoid_films
    )
    if longer:
        return "beyond-limit", len(longer)
    if (years or avoid or avoid_films) and (free := shortest_path(db, source, target, None)):
        return "filtered", len(free)
    return "not-connected", None
