"""A question about a path, as the front ends ask it."""

from collections.abc import Iterator
from dataclasses import dataclass

from .._store.database import imdb, records_of
from .._values import path
from .answers import PathAnswer, links
from .filter import Filter
from .layers import Layers, layers_for
from .paths import Paths, obstacle
from .search import first_path


@dataclass(frozen=True)
class Question:
    """Two stored names, and what the path between them must keep to."""

    db: imdb
    source: str
    target: str
    max_links: int | None
    keep_to: Filter
    best_known: bool = False  # lead with that path, and not with the reference's

    def first(self) -> path | None:
        if self.best_known:
            return next(self.tour(), None)
        records = records_of(self.db)
        return first_path(records, self.source, self.target, self.max_links, self.keep_to)

    def layers(self) -> Layers:
        records = records_of(self.db)
        return layers_for(records, self.source, self.target, self.max_links, self.keep_to)

    def every(self) -> Paths:
        return Paths(self.db, self.layers())

    def tour(self) -> Iterator[path]:
        """The best-known shortest path, and then others that differ."""
        from .best_known import tour  # NumPy

        layers = self.layers()
        return map(Paths(self.db, layers).__getitem__, tour(records_of(self.db), layers))

    def drawing(self) -> str | None:
        """The picture as SVG, with the path that `first` gives picked out. None for no path."""
        from .drawing import draw

        records, layers, index = records_of(self.db), self.layers(), 0
        if not layers.count:
            return None
        if self.best_known:
            from .best_known import tour  # NumPy

            index = next(tour(records, layers))
        return draw(records, layers, index)

    def answer(self, found: path | None) -> PathAnswer:
        answer = PathAnswer(source=self.source, target=self.target, links=None)
        if found is None:
            why = obstacle(records_of(self.db), self.source, self.target, self.keep_to)
            answer["reason"], answer["links_needed"] = why
        else:
            answer["links"] = links(found)
        return answer

    def answer_all(self, paths: Paths, start: int = 0, limit: int | None = None) -> PathAnswer:
        """The first path and the count; with a limit, that many paths from `start` on as well."""
        answer = self.answer(self.first() if self.best_known else next(iter(paths), None))
        answer["count"] = paths.count
        if limit is not None:
            answer["paths"] = [*map(links, paths[start : start + limit])]
        return answer
