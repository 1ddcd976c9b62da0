"""All the shortest paths between two ends, each with a number, without ever listing them all."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Generic, SupportsIndex, TypeVar, overload

from .._arguments import as_integer

Path = TypeVar("Path")


class NumberedPaths(ABC):
    """Paths are numbered from 0, in the order of the choices along them. `count` is how many."""

    count: int

    def labels(self, index: int) -> list[int]:
        """Return the labels of the nodes along one path."""
        nodes = [self._start()]
        while choices := self._choices(len(nodes) - 1, nodes[-1]):
            for step, paths in choices:
                if index < paths:
                    nodes.append(step)
                    break
                index -= paths
            else:
                raise IndexError("no such path")
        return list(map(self._label, nodes))

    def index(self, labels: list[int]) -> int | None:
        """Return the number of the first path that goes on from the start by `labels[1:]`."""
        if not self.count:
            return None
        index, node = 0, self._start()
        for depth, label in enumerate(labels[1:]):
            for step, paths in self._choices(depth, node):
                if self._label(step) == label:
                    node = step
                    break
                index += paths
            else:
                return None
        return index

    @abstractmethod
    def _start(self) -> int: ...

    @abstractmethod
    def _choices(self, depth: int, node: int) -> list[tuple[int, int]]:
        """Return each successor of a node, with its number of paths to the far end."""

    @abstractmethod
    def _label(self, node: int) -> int: ...


class PathSequence(ABC, Generic[Path]):
    """A sequence whose items are made as they are asked for."""

    count: int

    def __bool__(self) -> bool:
        return self.count > 0

    def __len__(self) -> int:
        if self.count > sys.maxsize:
            raise OverflowError("there are too many paths for len(); use .count")
        return self.count

    def __iter__(self) -> Iterator[Path]:
        return map(self._path, range(self.count))

    def __reversed__(self) -> Iterator[Path]:
        return map(self._path, reversed(range(self.count)))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Path: ...
    @overload
    def __getitem__(self, index: slice) -> list[Path]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Path | list[Path]:
        if isinstance(index, slice):
            return list(map(self._path, range(self.count)[index]))
        number = as_integer(index, "an index")
        if not -self.count <= number < self.count:
            raise IndexError(f"path {number} of {self.count}")
        return self._path(number % self.count)

    def __contains__(self, value: object) -> bool:
        return self._index_of(value) is not None

    def index(self, value: Path, start: int = 0, stop: int | None = None) -> int:
        """Return a path's position, without listing the others. Raises ValueError if absent.

        Args:
            value: The path to look for.
            start: Ignore the positions before this one.
            stop: Ignore the positions from this one on.
        """
        index = self._index_of(value)
        if index is None or index not in range(self.count)[start:stop]:
            raise ValueError(f"{value!r} is not among these paths")
        return index

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.count:,}>"

    @abstractmethod
    def _index_of(self, value: object) -> int | None: ...

    @abstractmethod
    def _path(self, index: int) -> Path: ...


# Sequence cannot be its base class, since there `count` is a method.
Sequence.register(PathSequence)  # type: ignore[type-abstract]
