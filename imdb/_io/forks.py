"""These keep a forked child from waiting on a lock that only its parent's thread could release."""

import os
from _thread import RLock  # This is threading.RLock, without the time to import threading.
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")

# Hold this around a late import: a fork in the midst of one would leave its module locked.
fork_lock = RLock()
os.register_at_fork(
    before=fork_lock.acquire, after_in_parent=fork_lock.release, after_in_child=fork_lock.release
)


class cached_attribute(Generic[T]):
    """This is functools.cached_property without the lock that it takes on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, owner: Any, kind: type | None = None) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value = vars(owner)[self._compute.__name__] = self._compute(owner)
        return value
