"""Runs a student's program or build within limits, and kills whatever it leaves.

This keeps a faulty program from stopping the marking. It is no defence against a hostile one.
"""

import math
import os
import selectors
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from .processes import Family

# This limit applies to stdout and to stderr separately.
_MAX_OUTPUT_BYTES = 1 << 20
MAX_MEMORY_BYTES = 2 << 30
_MAX_PROCESSES = 200
_MAX_FILE_BYTES = 256 << 20
# However busy the machine is, a run ends after this many times its time limit on the clock.
_MAX_SLOWDOWN = 20

_POLL_SECONDS, _USAGE_POLL_SECONDS = 0.01, 0.05
# When a signal ends a shell's child, the shell's exit status is this plus the signal's number.
_SHELL_SIGNAL_BASE = 128

# A child holds all of our open files until it has started, and a program that is open for writing
# cannot be run ("Text file busy"). So children start one at a time.
_starting_lock = threading.Lock()


class Stop(Enum):
    """Why a program was killed. Each value says what it had done."""

    TIMEOUT = "was still running after {timeout:g} s"
    CPU = "used more CPU time than it was allowed"
    OUTPUT = f"printed over {_MAX_OUTPUT_BYTES >> 20} MiB"
    MEMORY = f"used over {MAX_MEMORY_BYTES >> 30} GiB of memory"
    PROCESSES = f"started over {_MAX_PROCESSES} processes"
    CANCELLED = "was not tried"


class RunResult(NamedTuple):
    """What a program printed, and how it ended. `stop` is None if it ended by itself."""

    stdout: bytes
    stderr: bytes
    status: int
    stop: Stop | None
    cpu_seconds: float = 0

    @property
    def signal(self) -> signal.Signals | None:
        """Return the signal that the program crashed with, if it crashed."""
        number = -self.status if self.status < 0 else self.status - _SHELL_SIGNAL_BASE
        crashed = not self.stop and number in set(signal.Signals)
        return signal.Signals(number) if crashed else None


NOT_TRIED = RunResult(b"", b"", 0, Stop.CANCELLED)


@dataclass(frozen=True)
class Runner:
    """Runs commands in one folder. Threads may share a runner.

    Setting `cancelled` ends the runs that are under way, and no later one starts.
    """

    folder: Path
    environment: Mapping[str, str]
    cancelled: threading.Event

    def run(
        self,
        command: Sequence[str | bytes],
        input_bytes: bytes,
        timeout_seconds: float,
        cpu_limit_seconds: float = math.inf,
    ) -> RunResult:
        if self.cancelled.is_set():
            return NOT_TRIED
        family = Family()
        with tempfile.TemporaryFile() as stdin:
            stdin.write(input_bytes)
            stdin.seek(0)
            try:
                with _starting_lock:
                    child = subprocess.Popen(
                        _with_limits(command, timeout_seconds),
                        stdin=stdin,
                        stdout=subprocess.PIPE,
                        stderr=subprocess.PIPE,
                        cwd=self.folder,
                        env={**self.environment, **family.environment},
                        start_new_session=True,
                    )
            except (FileNotFoundError, NotADirectoryError, PermissionError):
                return RunResult(b"", b"An earlier run removed or locked its folder.\n", 1, None)
        with child:
            watch = _Watch(child, family, timeout_seconds, cpu_limit_seconds)
            try:
                (stdout, stderr), stop = self._read_until_exit(child, watch)
            finally:
                family.kill(child.pid)
        return RunResult(bytes(stdout), bytes(stderr), child.returncode, stop, watch.cpu_seconds)

    def _read_until_exit(
        self, child: subprocess.Popen[bytes], watch: "_Watch"
    ) -> tuple[list[bytearray], Stop | None]:
        """Return the program's stdout and stderr, and the reason to stop it if there is one.

        This reads until the program exits, not until its pipes close, because a child of the
        program may hold them open.
        """
        outputs = [bytearray(), bytearray()]
        with selectors.DefaultSelector() as pipes:
            for pipe, output in zip((child.stdout, child.stderr), outputs, strict=True):
                assert pipe is not None
                pipes.register(pipe, selectors.EVENT_READ, output)
            while True:
                ended = watch.has_ended()
                # Once both pipes have closed, the exit is probably near, so poll more often.
                interval = _POLL_SECONDS if pipes.get_map() else _POLL_SECONDS / 10
                ready = pipes.select(0 if ended else interval)
                for key, _ in ready:
                    if block := os.read(key.fd, 1 << 16):
                        key.data.extend(block)
                    else:
                        pipes.unregister(key.fileobj)
                if ended and not ready:
                    return outputs, None
                if max(map(len, outputs)) > _MAX_OUTPUT_BYTES:
                    return outputs, Stop.OUTPUT
                if self.cancelled.is_set():
                    return outputs, Stop.CANCELLED
                if stop := watch.limit_passed():
                    return outputs, None if ended else stop


def _with_limits(command: Sequence[str | bytes], timeout_seconds: float) -> list[str | bytes]:
    """Have a shell set the kernel's limits and become the program, so they hold from the start.

    The limit on CPU time ends a loop that outlives the marker.
    """
    blocks, seconds = _MAX_FILE_BYTES // 512, math.ceil(timeout_seconds * _MAX_SLOWDOWN)
    limits = f"{{ ulimit -c 0; ulimit -f {blocks}; ulimit -t {seconds}; }} 2>/dev/null"
    return ["/bin/sh", "-c", f'{limits}; exec "$@"', "sh", *command]


class _Watch:
    """Keeps account of what one run has used.

    The time limit counts the program's own time, computing or asleep. It leaves out time spent
    waiting for a core, so that a busy machine fails nobody.
    """

    def __init__(
        self, child: subprocess.Popen[bytes], family: Family, timeout: float, cpu_limit: float
    ) -> None:
        self._child, self._family = child, family
        self._timeout, self._cpu_limit = timeout, cpu_limit
        self._started = self._checked = time.monotonic()
        self._own_seconds = self.cpu_seconds = 0.0

    def has_ended(self) -> bool:
        if self._child.returncode is None:
            # Unlike Popen.poll, this also gives the exact CPU time.
            pid, status, usage = os.wait4(self._child.pid, os.WNOHANG)
            if pid:
                self._child.returncode = os.waitstatus_to_exitcode(status)
                self.cpu_seconds = max(self.cpu_seconds, usage.ru_utime + usage.ru_stime)
        return self._child.returncode is not None

    def limit_passed(self) -> Stop | None:
        now = time.monotonic()
        if now - self._checked < _USAGE_POLL_SECONDS:
            return None
        usage = self._family.usage(self._child.pid)
        asleep = 0 if usage.runnable else now - self._checked
        self._own_seconds += max(usage.cpu_seconds - self.cpu_seconds, asleep)
        self._checked, self.cpu_seconds = now, max(self.cpu_seconds, usage.cpu_seconds)
        if usage.processes > _MAX_PROCESSES:
            return Stop.PROCESSES
        if usage.resident_bytes > MAX_MEMORY_BYTES:
            return Stop.MEMORY
        if self.cpu_seconds > self._cpu_limit:
            return Stop.CPU
        is_late = max(self._own_seconds, (now - self._started) / _MAX_SLOWDOWN) > self._timeout
        return Stop.TIMEOUT if is_late else None
