"""Chooses among the shortest paths: first the best known, and then others that really differ."""

from collections.abc import Iterator

from .._derived.popularity import POPULARITY
from .._store.records import ACTORS, Records, kind_at
from .layers import Layers, offset_of

# A path's score is its number of actors not yet shown, its number of films not yet shown, and the
# product of its records' popularity points. Scores compare in that order.
_PathScore = tuple[int, int, int]


def diverse_path_indexes(records: Records, layers: Layers) -> Iterator[int]:
    """Yield the indexes of paths, until every actor and film has been on one of them.

    The first is the best-known path, whose records' points have the greatest product. Each later
    one is the best known of those with the most new actors, and then the most new films.
    """
    if not layers.count:
        return
    popularity = POPULARITY.get(records)
    points = [
        dict(zip(nodes, popularity.points(kind_at(depth), map(offset_of, nodes)), strict=True))
        for depth, nodes in enumerate(layers.path_counts)
    ]
    # These are the offsets of the actors and of the films on the paths yielded so far.
    shown: tuple[set[int], set[int]] = set(), set()
    while True:
        scores = _best_scores(layers, points, shown)
        [node] = scores[0]  # The source is the only node at depth 0.
        new_actors, new_films, _ = scores[0][node]
        if not (new_actors or new_films):
            return
        # Follow the best scores to the target. The path's index is the number of paths that
        # branch off before it in stored order.
        index = 0
        shown[ACTORS].add(offset_of(node))
        for depth, steps in enumerate(layers.steps, 1):
            choices = steps[node]
            node = max(choices, key=scores[depth].__getitem__)
            index += sum(
                layers.path_counts[depth][other] for other in choices[: choices.index(node)]
            )
            shown[kind_at(depth)].add(offset_of(node))
        yield index


def _best_scores(
    layers: Layers, points: list[dict[int, int]], shown: tuple[set[int], set[int]]
) -> list[dict[int, _PathScore]]:
    """Return, for each depth, the score of the best path from each node to the target."""
    scores: list[dict[int, _PathScore]] = [{} for _ in points]
    for depth in reversed(range(len(points))):
        for node, own_points in points[depth].items():
            actors, films, product = 0, 0, 1
            if depth < len(layers.steps):
                onward = map(scores[depth + 1].__getitem__, layers.steps[depth][node])
                actors, films, product = max(onward)
            if offset_of(node) not in shown[kind_at(depth)]:
                if kind_at(depth) == ACTORS:
                    actors += 1
                else:
                    films += 1
            scores[depth][node] = actors, films, product * own_points
    return scores
