"""Locks that a forked child never finds held by a thread that only its parent has."""

import os
from _thread import RLock  # This is threading.RLock, without the time to import threading.
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


def fork_safe_lock() -> RLock:
    """Return a lock that a fork waits for, so that no child finds it held."""
    lock = RLock()
    os.register_at_fork(
        before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release
    )
    return lock


# Hold this around a late import: a fork in the midst of one would leave its module locked.
fork_lock = fork_safe_lock()


class cached_attribute(Generic[T]):
    """functools.cached_property without the lock that it takes on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, owner: Any, kind: type | None = None) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value = vars(owner)[self._compute.__name__] = self._compute(owner)
        return value
