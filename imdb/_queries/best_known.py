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
        (new_actors, new_films, _), best_steps = _best_path(layers, points, shown)
        if not (new_actors or new_films):
            return
        # Follow the best steps to the target. The path's index is the number of paths that
        # branch off before it in stored order.
        index = 0
        [node] = points[0]  # The source is the only node at depth 0.
        shown[ACTORS].add(offset_of(node))
        for depth, steps in enumerate(layers.steps, 1):
            choices = steps[node]
            node = best_steps[depth - 1][node]
            index += sum(
                layers.path_counts[depth][other] for other in choices[: choices.index(node)]
            )
            shown[kind_at(depth)].add(offset_of(node))
        yield index


def _best_path(
    layers: Layers, points: list[dict[int, int]], shown: tuple[set[int], set[int]]
) -> tuple[_PathScore, list[dict[int, int]]]:
    """Return the best path's score and, for each depth, each node's best step to the target.

    A product has more digits with each step, so the scores of only two depths are kept at a time.
    """
    best_steps: list[dict[int, int]] = [{} for _ in layers.steps]
    onward: dict[int, _PathScore] = {}
    for depth in reversed(range(len(points))):
        scores: dict[int, _PathScore] = {}
        for node, own_points in points[depth].items():
            actors, films, product = 0, 0, 1
            if depth < len(layers.steps):
                step = max(layers.steps[depth][node], key=onward.__getitem__)
                best_steps[depth][node] = step
                actors, films, product = onward[step]
            if offset_of(node) not in shown[kind_at(depth)]:
                if kind_at(depth) == ACTORS:
                    actors += 1
                else:
                    films += 1
            scores[node] = actors, films, product * own_points
        onward = scores
    [best_score] = onward.values()
    return best_score, best_steps
