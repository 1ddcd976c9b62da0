"""Finds the actors who are nearest to everybody else."""

from dataclasses import dataclass

import numpy as np

from .._arguments import Years, as_integer, as_years
from .._arrays import Array
from .._engine.contenders import ERROR_CHANCE, contenders
from .._engine.folded import FoldedGraph
from .._engine.levels import Engine
from .._store.database import imdb, records_of
from .._terminal.progress import stage
from .centers import names_at_ranks
from .film_graph import film_graph


@dataclass(frozen=True)
class Top:
    """The best centres of the largest component.

    Attributes:
        centers: Their names, the best first, each with its exact mean distance.
        component: How many actors the component has.
        candidates: How many of them were ranked: all, unless you asked for fewer.
        error_chance: If a sample ruled some out, the chance that it was wrong is less than this.
            Otherwise it is 0.
    """

    centers: list[tuple[str, float]]
    component: int
    candidates: int
    error_chance: float = 0.0

    @property
    def exact(self) -> bool:
        """True if every actor of the component was ranked."""
        return self.candidates == self.component


def top(
    db: imdb,
    count: int = 10,
    *,
    candidates: int | None = None,
    years: Years | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Top:
    """Return the actors with the least mean distance to the largest component's actors.

    If a search from everyone would take over about ten seconds, a sample first rules out those who
    are far from the best. The chance that this changes the answer is under one in a billion.

    Args:
        db: An open database.
        count: How many to return.
        candidates: Take no sample, and rank only so many actors: those with the most co-stars.
        years: (first, last): use only the films of these years, and the actors in them.
        threads: How many to use; by default, one for each core.
        progress: Show how far it has got, on stderr.
    """
    records, count = records_of(db), as_integer(count, "count", 0)
    if candidates is not None:
        candidates = as_integer(candidates, "candidates", 1)
    engine = film_graph(records, as_years(years), progress)
    indexes, components = engine.packed["indexes"], engine.components(threads)
    in_largest = components.largest()
    ranks = members = np.flatnonzero((in_largest & (engine.weights > 0))[indexes])
    folded = FoldedGraph(engine, components, in_largest)
    if candidates is not None:
        costar_counts = _costar_counts(engine)[indexes[members]]
        ranks = members[np.argsort(-costar_counts, kind="stable")[:candidates]]
    ranked = len(ranks)
    if candidates is None and not folded.is_affordable():
        ranks = members[contenders(folded, indexes[members], max(count, 1), threads, progress)]

    with stage("Ranking centres", len(folded.roots_of(indexes[ranks])), show=progress) as advance:
        sums = folded.totals(indexes[ranks], threads, advance).sums // 2  # A link is two edges.
    best = np.lexsort((ranks, sums))[:count]
    means = (sums[best] / len(members)).tolist()
    centers = list(zip(names_at_ranks(records, ranks[best]), means, strict=True))
    return Top(centers, len(members), ranked, ERROR_CHANCE if len(ranks) < ranked else 0.0)


def _costar_counts(engine: Engine) -> Array:
    """Estimate each node's number of co-stars, as the total size of its films' casts.

    A film's node stands for the actors who have no other film, so it gets the size of its own cast.
    """
    packed = engine.packed
    indptr = packed["indptr"].astype(np.int64)
    counts: Array = np.diff(indptr) + packed["weights"]  # For a film, this is the size of its cast.
    # An actor's total is the difference between the running sums at the two ends of its list.
    films_of_actors = packed["neighbours"][: indptr[packed.split]]
    running_sums = np.concatenate(([0], np.cumsum(counts[films_of_actors])))
    counts[: packed.split] = np.diff(running_sums[indptr[: packed.split + 1]])
    return counts
