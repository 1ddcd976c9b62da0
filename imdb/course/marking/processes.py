"""Finds, measures and kills all the processes of one run, even those that left its session.

This reads Linux's /proc. Elsewhere it finds nothing, and can kill only the process group.
"""

import os
import signal
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from uuid import uuid4

_RUN_ID_VARIABLE = "SIX_DEGREES_RUN"
_TICKS_PER_SECOND, _PAGE_BYTES = os.sysconf("SC_CLK_TCK"), os.sysconf("SC_PAGE_SIZE")
# These are places in /proc/PID/stat, counting from the field after the program's name.
_STATE, _SESSION, _CPU_TICKS, _RESIDENT_PAGES = 0, 3, slice(11, 15), 21


class Usage(NamedTuple):
    """What a run's processes add up to. `runnable` is whether any of them wants a core."""

    processes: int
    cpu_seconds: float
    resident_bytes: int
    runnable: bool


class Family:
    """A session's leader with its descendants, which inherit `environment` from it."""

    def __init__(self) -> None:
        run_id = uuid4().hex
        self.environment = {_RUN_ID_VARIABLE: run_id}
        self._setting = f"{_RUN_ID_VARIABLE}={run_id}".encode()

    def usage(self, leader: int) -> Usage:
        members = [fields for _, fields in self._members(leader)]
        ticks = sum(int(each) for fields in members for each in fields[_CPU_TICKS])
        return Usage(
            len(members),
            ticks / _TICKS_PER_SECOND,
            sum(int(fields[_RESIDENT_PAGES]) for fields in members) * _PAGE_BYTES,
            any(fields[_STATE] == b"R" for fields in members),
        )

    def kill(self, leader: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)
        killed = {leader}
        while strays := {pid for pid, _ in self._members(leader)} - killed:
            for pid in strays:
                with suppress(ProcessLookupError, PermissionError):
                    os.kill(pid, signal.SIGKILL)
            killed |= strays

    def _members(self, leader: int) -> Iterator[tuple[int, list[bytes]]]:
        for pid in _pids_since(leader):
            with suppress(OSError, IndexError):
                fields = _read(f"/proc/{pid}/stat").rpartition(b")")[2].split()
                in_session = int(fields[_SESSION]) == leader
                if in_session or self._setting in _read(f"/proc/{pid}/environ"):
                    yield pid, fields


def _pids_since(first: int) -> list[int]:
    """Return the processes that are no older than this one. Ids rise, and then start again."""
    try:
        pids = [int(name) for name in os.listdir("/proc") if name.isdecimal()]
        newest = int(_read("/proc/loadavg").split()[-1])
    except OSError:
        return []
    return [pid for pid in pids if pid >= first or pid <= newest < first]


def _read(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return file.read()
