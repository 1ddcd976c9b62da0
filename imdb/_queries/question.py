"""A question about a path, as the command line and the web API ask it.

best_known.py and centers.py are imported only where they are used, because they load NumPy.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from .._store.database import imdb, records_of
from .._values import path
from .answers import PathAnswer, links_json
from .filter import Filter
from .layers import Layers, layers_for
from .paths import Paths, explain_no_path
from .search import first_path


@dataclass(frozen=True)
class Question:
    """Two stored names, and the limit and the filter that a path between them must satisfy.

    With `best_known`, the path that is given first is the best-known one, not the reference's.
    """

    db: imdb
    source: str
    target: str
    max_links: int | None
    path_filter: Filter
    best_known: bool = False

    def shortest_path(self) -> path | None:
        if self.best_known:
            return next(self.diverse_paths(), None)
        records = records_of(self.db)
        return first_path(records, self.source, self.target, self.max_links, self.path_filter)

    def layers(self) -> Layers:
        records = records_of(self.db)
        return layers_for(records, self.source, self.target, self.max_links, self.path_filter)

    def all_paths(self) -> Paths:
        return Paths(self.db, self.layers())

    def diverse_paths(self) -> Iterator[path]:
        """Yield the best-known shortest path, and then the others that differ from it most."""
        from .best_known import diverse_path_indexes

        layers = self.layers()
        paths = Paths(self.db, layers)
        return (paths[index] for index in diverse_path_indexes(records_of(self.db), layers))

    def svg(self) -> str | None:
        """Draw all the shortest paths, highlighting `shortest_path()`. Return None if none."""
        from .picture import draw_svg

        records, layers, index = records_of(self.db), self.layers(), 0
        if not layers.count:
            return None
        if self.best_known:
            from .best_known import diverse_path_indexes

            index = next(diverse_path_indexes(records, layers))
        return draw_svg(records, layers, index)

    def answer(self, found: path | None) -> PathAnswer:
        """Return the JSON answer for a path, or for None with the reason why there is no path."""
        answer = PathAnswer(source=self.source, target=self.target, links=None)
        if found is None:
            records, ends = records_of(self.db), (self.source, self.target)
            why = explain_no_path(records, *ends, self.path_filter)
            answer["reason"], answer["links_needed"] = why
            if answer["reason"] == "not-connected":
                from .centers import is_cut_off

                answer["cut_off"] = [name for name in ends if is_cut_off(records, name)]
        else:
            answer["links"] = links_json(found)
        return answer

    def answer_all(self, paths: Paths, start: int = 0, limit: int | None = None) -> PathAnswer:
        """Return the JSON answer with the first path and the number of paths.

        With a `limit`, it also lists that many paths, from `start` on.
        """
        answer = self.answer(self.shortest_path() if self.best_known else next(iter(paths), None))
        answer["count"] = paths.count
        if limit is not None:
            answer["paths"] = list(map(links_json, paths[start : start + limit]))
        return answer
