"""Runs a student's program or build within limits, and kills whatever it leaves."""

import math
import os
import pwd
import selectors
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any, NamedTuple

from . import processes
from .sandbox import Confinement, Sandbox

# This limit applies to stdout and to stderr separately.
_MAX_OUTPUT_BYTES = 1 << 20
_MAX_PROCESSES = 200
_MAX_FILE_BYTES = 256 << 20
# However busy the machine is, a run ends after this many times its time limit on the clock.
_MAX_SLOWDOWN = 20

_POLL_SECONDS, _USAGE_POLL_SECONDS = 0.01, 0.05
# When a signal ends a shell's child, the shell's exit status is this plus the signal's number.
_SHELL_SIGNAL_BASE = 128


class Stop(Enum):
    """Why a program was killed, or never started."""

    TIMEOUT = "It was still running after {timeout:g} s, and was stopped."
    CPU = "It used more CPU time than it was allowed, and was stopped."
    OUTPUT = f"It printed over {_MAX_OUTPUT_BYTES >> 20} MiB, and was stopped."
    MEMORY = "It used over {memory:,} MiB of memory, and was stopped."
    PROCESSES = f"It started over {_MAX_PROCESSES} processes, and was stopped."
    DEADLINE = "It was still running when the time for marking it was up, and was stopped."
    TOO_LATE = "It was not tried, since the time for marking it was up."
    CANCELLED = "It was not tried, since the first cases all had to be stopped."


class RunResult(NamedTuple):
    """What a program printed, and how it ended. `stop` is None if it ended by itself."""

    stdout: bytes
    stderr: bytes
    status: int
    stop: Stop | None
    why_stopped: str = ""
    cpu_seconds: float = 0

    @property
    def signal(self) -> signal.Signals | None:
        """Return the signal that the program crashed with, if it crashed."""
        number = -self.status if self.status < 0 else self.status - _SHELL_SIGNAL_BASE
        crashed = not self.stop and number in set(signal.Signals)
        return signal.Signals(number) if crashed else None

    @property
    def was_tried(self) -> bool:
        return self.stop not in (Stop.CANCELLED, Stop.TOO_LATE)


NOT_TRIED = RunResult(b"", b"", 0, Stop.CANCELLED, Stop.CANCELLED.value)
_TOO_LATE = RunResult(b"", b"", 0, Stop.TOO_LATE, Stop.TOO_LATE.value)


@dataclass(frozen=True)
class Runner:
    """Runs commands in one folder. Threads may share a runner.

    Setting `cancelled` ends the runs that are under way, and no later one starts. So does passing
    `deadline`, which is a time by the monotonic clock.
    """

    folder: Path
    environment: Mapping[str, str]
    cancelled: threading.Event
    max_memory_mib: int
    sandbox: Sandbox | None = None
    user: pwd.struct_passwd | None = None
    deadline: float = math.inf

    def run(
        self,
        command: Sequence[str | bytes],
        input_bytes: bytes,
        timeout_seconds: float,
        cpu_limit_seconds: float = math.inf,
    ) -> RunResult:
        if self.cancelled.is_set():
            return NOT_TRIED
        if time.monotonic() > self.deadline:
            return _TOO_LATE
        with ExitStack() as stack:
            confinement = stack.enter_context(self.sandbox.confinement()) if self.sandbox else None
            try:
                child = self._start(
                    _with_limits(command, timeout_seconds), input_bytes, confinement
                )
            except (FileNotFoundError, NotADirectoryError, PermissionError):
                return RunResult(b"", b"An earlier run removed or locked its folder.\n", 1, None)
            stack.enter_context(child)
            stack.callback(processes.kill, child.pid)
            watch = _Watch(child, timeout_seconds, cpu_limit_seconds, self.max_memory_mib << 20)
            (stdout, stderr), stop = self._read_until_exit(child, watch, confinement)
        why = stop.value.format(timeout=timeout_seconds, memory=self.max_memory_mib) if stop else ""
        return RunResult(
            bytes(stdout), bytes(stderr), child.returncode, stop, why, watch.cpu_seconds
        )

    def _start(
        self, command: Sequence[str | bytes], input_bytes: bytes, confinement: Confinement | None
    ) -> subprocess.Popen[bytes]:
        identity: dict[str, Any] = {}
        if self.user:
            identity = {"user": self.user.pw_uid, "group": self.user.pw_gid, "extra_groups": []}
        # A confined program can open /dev/stdin only if that is in a folder that it may read.
        with tempfile.TemporaryFile(dir=self.environment.get("TMPDIR")) as stdin:
            stdin.write(input_bytes)
            stdin.seek(0)
            child = processes.start(
                command,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=self.folder,
                env=self.environment,
                preexec_fn=confinement.enter if confinement else None,
                **identity,
            )
        processes.sacrifice_first(child.pid)
        return child

    def _read_until_exit(
        self, child: subprocess.Popen[bytes], watch: "_Watch", confinement: Confinement | None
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
                if time.monotonic() > self.deadline:
                    return outputs, Stop.DEADLINE
                if stop := watch.limit_passed():
                    return outputs, None if ended else stop
                if confinement:
                    confinement.attend()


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
        self, child: subprocess.Popen[bytes], timeout: float, cpu_limit: float, max_bytes: int
    ) -> None:
        self._child = child
        self._timeout, self._cpu_limit, self._max_bytes = timeout, cpu_limit, max_bytes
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
        usage = processes.usage(self._child.pid)
        asleep = 0 if usage.runnable else now - self._checked
        self._own_seconds += max(usage.cpu_seconds - self.cpu_seconds, asleep)
        self._checked, self.cpu_seconds = now, max(self.cpu_seconds, usage.cpu_seconds)
        if usage.processes > _MAX_PROCESSES:
            return Stop.PROCESSES
        if usage.resident_bytes > self._max_bytes:
            return Stop.MEMORY
        if self.cpu_seconds > self._cpu_limit:
            return Stop.CPU
        is_late = max(self._own_seconds, (now - self._started) / _MAX_SLOWDOWN) > self._timeout
        return Stop.TIMEOUT if is_late else None
