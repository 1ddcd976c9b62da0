"""A pool of the scratch spaces that the C core searches in, so that a query need not make one."""

from collections.abc import Callable
from typing import Any


class ScratchPool:
    """Holds as many as were ever in use at once. It needs no lock: append and pop are atomic."""

    def __init__(self, make: Callable[[], Any]) -> None:
        self._make = make
        self.idle: list[Any] = []
        self.give_back = self.idle.append

    def take(self) -> Any:
        try:
            return self.idle.pop()
        except IndexError:
            pass
        return self._make()
