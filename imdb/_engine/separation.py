"""Says how far apart the members of the largest component are, over all its pairs."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from math import ceil, floor
from typing import Generic, TypeVar

import numpy as np

from .._terminal.messages import plural
from .._terminal.progress import stage
from .diameter import DiameterSearch
from .directed_diameter import DirectedDiameterSearch
from .folded import FoldedGraph
from .histogram import histogram, histogram_rows
from .levels import Components, Engine, mean_distance
from .pair_counts import MAX_WORK, count_all, count_sample, pairs_among

Id = TypeVar("Id")

_EFFECTIVE_SHARE = 0.9


@dataclass(frozen=True, repr=False)
class Separation(Generic[Id]):
    """Describes the pairs of different actors, or nodes, in the largest component.

    It also has `mean`, `within_six`, `effective_diameter`, and `exact`, which is false if the
    counts come from a sample.

    Attributes:
        counts: How many pairs are at distance 0, 1, 2... The first is always 0.
        diameter: The greatest distance.
        farthest: A pair that is so far apart, or None if there are no pairs.
        component: How many actors, or nodes, the component has.
        components: How many components there are.
        interval: The 95% confidence interval of `mean`, or None if the counts are exact.
        diameter_exact: If this is false, some pair may be farther apart than `diameter`.
        directed: If this is true, the components are the strong ones, and a pair is ordered.
    """

    counts: list[int]
    diameter: int
    farthest: tuple[Id, Id] | None
    component: int
    components: int
    interval: tuple[float, float] | None
    diameter_exact: bool
    directed: bool = False

    @property
    def exact(self) -> bool:
        """True if every pair was counted, and false if the counts come from a sample."""
        return self.interval is None

    @property
    def mean(self) -> float:
        """The mean distance of a pair, or 0 if there are none."""
        return mean_distance(self.counts)

    @property
    def within_six(self) -> float:
        """The share of pairs, from 0 to 1, whose distance is six or less; 0 if none."""
        return sum(self.counts[:7]) / (sum(self.counts) or 1)

    @property
    def effective_diameter(self) -> float:
        """The distance that 90% of pairs are within, interpolated between whole numbers.

        As in SNAP, the pairs are ordered here, and include each member with itself.
        """
        if self.farthest is None:
            return 0.0
        ordered = [count if self.directed else 2 * count for count in self.counts[1:]]
        within = list(accumulate([self.component, *ordered]))
        return float(np.interp(_EFFECTIVE_SHARE * within[-1], within, range(len(within))))

    def __repr__(self) -> str:
        return f"<Separation: {' '.join(summary(self, None))}>"

    def _repr_html_(self) -> str:
        caption = " ".join([*summary(self, None), effective_diameter_sentence(self)])
        return histogram(chart_rows(self), caption, chart_heading(self).capitalize())


def chart_heading(result: Separation[Id]) -> str:
    pairs = "ordered pairs" if result.directed else "pairs"
    return pairs if result.exact else f"estimated {pairs}"


def chart_rows(result: Separation[Id]) -> list[tuple[str, int]]:
    """Return a chart's labels and counts. An estimate is rounded to three digits."""
    rows = [row for row in histogram_rows(result.counts) if row[1]]
    return rows if result.exact else [(label, round(n, 3 - len(str(n)))) for label, n in rows]


def effective_diameter_sentence(result: Separation[Id]) -> str:
    about = "" if result.exact else "about "
    return f"The 90% effective diameter is {about}{result.effective_diameter:.2f}."


def summary(result: Separation[Id], noun: str | None) -> list[str]:
    """Return sentences that give the result, and say what in it is only an estimate."""
    size = plural(result.component, noun) if noun else f"a group of {result.component:,}"
    if result.components > 1:
        strong = "strong " if result.directed else ""
        size += f", in the largest of {result.components:,} {strong}components"
    if result.farthest is None:
        return [f"There are no pairs among {size}."]
    share = f"{result.within_six:.2%}"
    if share == "100.00%" and result.diameter > 6:
        share = "over 99.99%"
    at_least = "" if result.diameter_exact else "at least "
    a, b = result.farthest
    ends = f"from {a} to {b}" if result.directed else f"between {a} and {b}"
    sentences = [
        f"Mean {result.mean:.4f} among {size}; {share} of pairs are within six.",
        f"Diameter {at_least}{result.diameter}, {ends}.",
    ]
    if result.interval:
        low, high = floor(result.interval[0] * 1e4) / 1e4, ceil(result.interval[1] * 1e4) / 1e4
        sentences.append(
            f"The counts are estimates from a sample. "
            f"The mean's 95% interval is {low:.4f} to {high:.4f}."
        )
    return sentences


def diameter_search(
    engine: Engine, components: Components, threads: int | None, folded: FoldedGraph | None = None
) -> DiameterSearch | DirectedDiameterSearch:
    if engine.directed:
        return DirectedDiameterSearch(engine, components, threads)
    return DiameterSearch(engine, components, threads, folded)


def measure_separation(
    engine: Engine,
    ids_of: Callable[[int, int], tuple[Id, Id]],
    exact: bool,
    threads: int | None,
    progress: bool,
) -> Separation[Id]:
    """`ids_of` names two different members, given their nodes, which may be the same node."""
    components = engine.components(threads)
    size, count = int(components.sizes.max(initial=0)), int(np.count_nonzero(components.sizes))
    if size < 2:
        return Separation(
            [0], 0, None, size, count, None, diameter_exact=True, directed=engine.directed
        )
    folded = FoldedGraph(engine, components, components.largest())
    if exact or folded.is_affordable():
        found = count_all(engine, folded, threads, progress)
    else:
        found = count_sample(engine, components, folded, threads, progress)

    search = diameter_search(engine, components, threads, folded)
    if found.margin is None:
        farthest = search.pair_at(found.longest, found.near_an_end)
    else:
        with stage("Finding the diameter", None, show=progress, announce=False):
            farthest = search.run(MAX_WORK)
            if found.longest > farthest.distance:
                farthest = search.pair_at(found.longest, found.near_an_end)._replace(exact=False)

    step = 2 if engine.packed.split else 1  # In a film graph, a link is two edges.
    counts, interval = found.pairs[: farthest.distance + 1 : step].tolist(), None
    if found.margin is not None:
        # Some pair is known to lie at every distance up to the diameter, whatever the sample saw.
        counts = [0, *(max(number, 1) for number in counts[1:])]
        counts[counts.index(max(counts))] += pairs_among(size, engine) - sum(counts)
        mean, margin = mean_distance(counts), found.margin / step
        interval = mean - margin, mean + margin
    ends = ids_of(*farthest.nodes)
    return Separation(
        counts, len(counts) - 1, ends, size, count, interval, farthest.exact, engine.directed
    )
