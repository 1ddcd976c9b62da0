"""All the shortest paths between two actors, as layers of nodes in which each path has an index.

Ordinarily a node is a record. Paths that must pass `via` may meet one record at several depths, or
with different records behind them, so there a record has a node for each different visit to it.
"""

from .._arguments import as_limit, as_name
from .._engine.numbered_paths import NumberedPaths
from .._store.records import Records
from .._system.forks import cached_attribute
from .._values import film
from .bidirectional import PathDag, find_dag
from .filter import Filter
from .via import SimplePaths, Visit, paths_via

# A node's key is its record's offset, plus a multiple of this that tells its visits apart.
_VISIT_STRIDE = 2**32


def offset_of(key: int) -> int:
    """Return the offset of the record that a key of `Layers.path_counts` stands for."""
    return key % _VISIT_STRIDE


class Layers(NumberedPaths):
    """Paths are numbered in stored order, and a node's label is its record's offset.

    Attributes:
        count: The number of paths.
        via: The actor or film that they were made to pass, if any.
        path_counts: For each depth, a dict from a node's key to its number of paths to the target.
        steps: For each depth but the last, a dict from a node's key to its successors' keys.
    """

    via: str | film | None = None
    path_counts: list[dict[int, int]]
    steps: list[dict[int, list[int]]]


class _RecordLayers(Layers):
    """Layers that read the C core's arrays, and make the dicts only if somebody asks for them."""

    def __init__(self, dag: PathDag) -> None:
        self._dag = dag
        self.count = dag.path_count(0)

    @cached_attribute
    def path_counts(self) -> list[dict[int, int]]:
        offsets, depths = self._dag.offsets, self._dag.depths
        counts: list[dict[int, int]] = [{} for _ in range(depths[-1] + 1)]
        for node, offset in enumerate(offsets):
            counts[depths[node]][offset] = self._dag.path_count(node)
        return counts

    @cached_attribute
    def steps(self) -> list[dict[int, list[int]]]:
        offsets, depths = self._dag.offsets, self._dag.depths
        steps: list[dict[int, list[int]]] = [{} for _ in range(depths[-1])]
        for node, offset in enumerate(offsets[:-1]):
            steps[depths[node]][offset] = [offsets[step] for step in self._dag.successors(node)]
        return steps

    def _start(self) -> int:
        return 0

    def _choices(self, depth: int, node: int) -> list[tuple[int, int]]:
        return [(step, self._dag.path_count(step)) for step in self._dag.successors(node)]

    def _label(self, node: int) -> int:
        return self._dag.offsets[node]


class _VisitLayers(Layers):
    """Layers that are made from the paths through `via`. With None, there are no paths at all."""

    def __init__(self, paths: SimplePaths | None, via: str | film | None) -> None:
        self.via = via
        self.steps = steps = _steps_between_visits(paths) if paths else []
        self.path_counts = counts = _count_and_drop_dead_ends(steps) if paths else []
        self.count = sum(counts[0].values()) if counts else 0

    def _start(self) -> int:
        return next(iter(self.path_counts[0]))

    def _choices(self, depth: int, node: int) -> list[tuple[int, int]]:
        steps = self.steps[depth][node] if depth < len(self.steps) else []
        return [(step, self.path_counts[depth + 1][step]) for step in steps]

    def _label(self, node: int) -> int:
        return offset_of(node)


def _steps_between_visits(paths: SimplePaths) -> list[dict[int, list[int]]]:
    """Walk down from the source, and give each different visit a key."""
    layers = []
    keys = {paths.start: paths.start[0]}
    for depth in range(len(paths.layers) - 1):
        next_keys: dict[Visit, int] = {}
        steps: dict[int, list[int]] = {}
        for visit, key in keys.items():
            steps[key] = [
                next_keys.setdefault(step, len(next_keys) * _VISIT_STRIDE + step[0])
                for step in paths.successors(depth, visit)
            ]
        layers.append(steps)
        keys = next_keys
    return layers


def _count_and_drop_dead_ends(layers: list[dict[int, list[int]]]) -> list[dict[int, int]]:
    """Walk back from the target, adding up paths and removing the nodes that have none."""
    counts = [{step: 1 for steps in layers[-1].values() for step in steps}]
    for steps in reversed(layers):
        onward = counts[0]
        for key, choices in list(steps.items()):
            steps[key] = [step for step in choices if step in onward]
            if not steps[key]:
                del steps[key]
        counts.insert(0, {key: sum(onward[step] for step in steps[key]) for key in steps})
    return counts


def layers_for(
    records: Records, source: str, target: str, max_links: int | None, path_filter: Filter
) -> Layers:
    if path_filter.via is None or path_filter.via in (source, target):
        dag = find_dag(records, source, target, max_links, path_filter)
        return _RecordLayers(dag) if dag else _VisitLayers(None, None)
    ends = as_name(source, "source"), as_name(target, "target")
    paths = paths_via(records, ends, as_limit(max_links, "max_links"), path_filter)
    return _VisitLayers(paths, path_filter.via)
