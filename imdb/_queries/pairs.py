"""Finds the shortest paths of many pairs at once, on every core."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from typing import Any, Literal

from .._arguments import Years, as_name, as_pair, as_pairs, as_rows
from .._errors import InputError, NotFoundError
from .._store.database import imdb, records_of
from .._store.records import NO_NAME, Records
from .._system.threads import parallel_batches, thread_count
from .._values import film, path
from .bidirectional import find_paths, link_limit
from .filter import Filter, as_filter
from .search import first_path

PairResult = path | NotFoundError | InputError | None


def paths_between(
    db: imdb,
    pairs: Iterable[tuple[str, str]],
    max_links: int | None = 6,
    *,
    years: Years | None = None,
    avoid: Iterable[str] = (),
    avoid_films: Iterable[film] = (),
    via: str | film | None = None,
    threads: int | None = None,
) -> Iterator[PairResult]:
    """Yield what `shortest_path` gives for each pair, in order.

    A bad pair yields its error, and the rest go on: a NotFoundError for an unknown name, and an
    InputError for anything that is not two names, such as a None or a NaN.

    Args:
        db: An open database.
        pairs: Pairs of exact names, read a little ahead of the answers; or a frame of two columns.
        max_links: The most films that a path may have; None for no limit.
        years: (first, last): use only the films of these years. None leaves an end open.
        avoid: Actors that no path may pass through.
        avoid_films: Films that none may use.
        via: An actor or a film that each must pass through.
        threads: How many to use; by default, one for each core.
    """
    records_of(db)  # This rejects a bad `db` now, and not at the first result.
    limit, path_filter = link_limit(max_links), as_filter(years, avoid, avoid_films, via)
    rows = as_rows(pairs, "pairs", "a list of pairs of names")

    def answer_one(index: int, pair: object) -> PairResult:
        try:
            return first_path(records_of(db), *_as_two_names(index, pair), limit, path_filter)
        except (NotFoundError, InputError) as error:
            return error

    def answer_batch(start: int, pairs: list[Any]) -> Iterable[PairResult]:
        found = plain_answers(records_of(db), pairs, limit, path_filter)
        answers = (
            answer_one(index, pair) if result is False else result
            for index, pair, result in zip(count(start), pairs, found)
        )
        # With a `via`, the searches are still to be done, and that is this thread's work.
        return answers if path_filter.via is None else list(answers)

    return parallel_batches(answer_batch, rows, thread_count(threads))


def plain_answers(
    records: Records, pairs: list[Any], max_links: int | None, path_filter: Filter
) -> Iterable[path | Literal[False] | None]:
    """Answer as many pairs as possible in one call into C.

    False marks a pair that was not answered, because it is invalid or the filter has a `via`. The
    caller must search for that pair by itself, to get its path or its error.
    """
    if path_filter.via is None:
        with suppress(TypeError, NotFoundError):
            avoided = path_filter.avoid
            names = [
                name if isinstance(name, str) and name not in avoided else NO_NAME
                for name in as_pairs(pairs, "pairs", "two names")
            ]
            return find_paths(records, names, max_links, path_filter)
    return [False] * len(pairs)


def _as_two_names(index: int, pair: object) -> tuple[str, str]:
    try:
        source, target = as_pair(pair, "a pair", "two names")
        return as_name(source, "its source"), as_name(target, "its target")
    except TypeError as error:
        raise InputError(f"pairs[{index}]: {error}") from None
