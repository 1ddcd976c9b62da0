"""Starts, measures and kills the process group of one run. Measuring needs Linux's /proc."""

import os
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

_TICKS_PER_SECOND, _PAGE_BYTES = os.sysconf("SC_CLK_TCK"), os.sysconf("SC_PAGE_SIZE")
# These are places in /proc/PID/stat, counting from the field after the program's name.
_STATE, _CPU_TICKS, _RESIDENT_PAGES = 0, slice(11, 15), 21

# A child holds all of our open files until it has started, and a program that is open for writing
# cannot be run ("Text file busy"). So children start one at a time.
_starting_lock = threading.Lock()


class Usage(NamedTuple):
    """What a run's processes add up to. `runnable` is whether any of them wants a core."""

    processes: int
    cpu_seconds: float
    resident_bytes: int
    runnable: bool


def start(command: Sequence[str | bytes], **settings: Any) -> subprocess.Popen[bytes]:
    """Start a command as the leader of a new group, with no terminal."""
    with _starting_lock:
        return subprocess.Popen(command, start_new_session=True, **settings)


def sacrifice_first(pid: int) -> None:
    """If the machine runs out of memory, have the kernel end this process and not the marker."""
    with suppress(OSError):
        Path(f"/proc/{pid}/oom_score_adj").write_text("1000")


def usage(leader: int) -> Usage:
    members = []
    with suppress(OSError):
        for pid in filter(str.isdecimal, os.listdir("/proc")):
            with suppress(OSError):
                if os.getpgid(int(pid)) == leader:
                    status = Path("/proc", pid, "stat").read_bytes()
                    members.append(status.rpartition(b")")[2].split())
    return Usage(
        len(members),
        sum(int(each) for fields in members for each in fields[_CPU_TICKS]) / _TICKS_PER_SECOND,
        sum(int(fields[_RESIDENT_PAGES]) for fields in members) * _PAGE_BYTES,
        any(fields[_STATE] == b"R" for fields in members),
    )


def kill(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def remove(path: Path) -> None:
    """Remove what a student may have made. Unlike shutil, rm copes with any depth."""
    if path.is_dir() and not path.is_symlink():
        script = 'rm -rf "$0" || { chmod -R u+rwx "$0"; rm -rf "$0"; }'
        start(["/bin/sh", "-c", script, str(path)], stderr=subprocess.DEVNULL).wait()
    else:
        path.unlink(missing_ok=True)
