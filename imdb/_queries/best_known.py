"""Choosing among the shortest paths: the best known, and then others that really differ."""

from collections.abc import Iterator

from .._store.records import ACTORS, Records, kind_at
from .fame import FAME
from .layers import Layers, offset_of

# Of a way to the target: its actors and films that have not been shown, and its points multiplied.
_Merit = tuple[int, int, int]


def tour(records: Records, layers: Layers, progress: bool = False) -> Iterator[int]:
    """Indexes of paths. The first is the best known: its records' points have the greatest product.

    Each later one is the best known of those with the most new actors, and then the most new
    films. It ends when every actor and film has been shown.
    """
    if not layers.count:
        return
    fame = FAME.get(records, progress)
    points = [
        dict(zip(nodes, fame.points(kind_at(depth), map(offset_of, nodes)), strict=True))
        for depth, nodes in enumerate(layers.path_counts)
    ]
    shown: tuple[set[int], set[int]] = set(), set()  # of each kind
    while True:
        merits = _merits(layers, points, shown)
        [(node, (new_actors, new_films, _))] = merits[0].items()
        if not (new_actors or new_films):
            return
        index = 0
        shown[ACTORS].add(offset_of(node))
        for depth, steps in enumerate(layers.steps, 1):
            choices = steps[node]
            node = max(choices, key=merits[depth].__getitem__)
            index += sum(
                layers.path_counts[depth][other] for other in choices[: choices.index(node)]
            )
            shown[kind_at(depth)].add(offset_of(node))
        yield index


def _merits(
    layers: Layers, points: list[dict[int, int]], shown: tuple[set[int], set[int]]
) -> list[dict[int, _Merit]]:
    """For each depth, the merit of the best way from each of its nodes."""
    merits: list[dict[int, _Merit]] = [{} for _ in points]
    for depth in reversed(range(len(points))):
        for node, own in points[depth].items():
            actors, films, product = 0, 0, 1
            if depth < len(layers.steps):
                onward = map(merits[depth + 1].__getitem__, layers.steps[depth][node])
                actors, films, product = max(onward)
            if offset_of(node) not in shown[kind_at(depth)]:
                if kind_at(depth) == ACTORS:
                    actors += 1
                else:
                    films += 1
            merits[depth][node] = actors, films, product * own
    return merits
