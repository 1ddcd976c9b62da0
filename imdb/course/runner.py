"""Runs a student's program in a scratch folder, within limits, and kills whatever it leaves.

This keeps a faulty program from stopping the marking. It is no defence against a hostile one.
"""

import os
import selectors
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from .._errors import InputError
from .._store.files import STANFORD_NAMES, UNSW_NAMES

# This limit applies to stdout and to stderr separately.
MAX_OUTPUT_BYTES = 1 << 20
# The data is here, relative to the folder that the program runs in.
DATA_FOLDER = Path("data", "little-endian")

_POLL_SECONDS = 0.01
# This environment variable identifies a run's processes, even those that leave its process group.
_RUN_ID_VARIABLE = "SIX_DEGREES_RUN"
# When a signal ends a shell's child, the shell's exit status is this plus the signal's number.
_SHELL_SIGNAL_BASE = 128


def set_up_working_folder(folder: Path, files: Sequence[str | Path]) -> None:
    """Make the folder that the program runs in, with the data wherever such programs look for it.

    The data files are linked under both courses' file names, in data/little-endian/ and in data/.
    Everything in the current folder is linked too, so that a command such as `java Main` works.
    """
    (folder / DATA_FOLDER).mkdir(parents=True)
    for data_folder in (folder / DATA_FOLDER, folder / DATA_FOLDER.parent):
        for names in (UNSW_NAMES, STANFORD_NAMES):
            for name, file in zip(names, files, strict=True):
                (data_folder / name).symlink_to(file)
    for subfolder in (Path(), DATA_FOLDER.parent):
        for entry in Path.cwd().joinpath(subfolder).glob("*"):
            link = folder / subfolder / entry.name
            if not os.path.lexists(link):
                link.symlink_to(entry)


def absolute_command(command: Sequence[str]) -> list[str]:
    """Return the command in a form that also works from the program's working folder.

    The program's path becomes absolute, and so does each existing path with ".." in it.
    """
    program = shutil.which(command[0])
    if program is None:
        if os.path.isfile(command[0]):
            advice = "it is not executable" if os.sep in command[0] else f"write ./{command[0]}"
            raise InputError(f"{command[0]}: cannot be run: {advice}")
        raise InputError(f"{command[0]}: no such program; build it first")
    return [
        os.path.join(os.getcwd(), word)
        if os.pardir in Path(word).parts and os.path.exists(word)
        else word
        for word in [os.path.join(os.getcwd(), program), *command[1:]]
    ]


class RunResult(NamedTuple):
    """What a program printed, and how it ended.

    `stop_reason` is None if it ended by itself. If we killed it, the reason is "timeout",
    "output-limit" or "cancelled".
    """

    stdout: bytes
    stderr: bytes
    status: int
    stop_reason: str | None

    @property
    def signal(self) -> signal.Signals | None:
        """Return the signal that the program crashed with, if it crashed."""
        number = -self.status if self.status < 0 else self.status - _SHELL_SIGNAL_BASE
        crashed = not self.stop_reason and number in {*signal.Signals}
        return signal.Signals(number) if crashed else None


class Runner:
    """Runs one program any number of times. Threads may share a runner."""

    def __init__(
        self, command: Sequence[str], folder: Path, environment: Mapping[str, str]
    ) -> None:
        self._command, self._folder, self._environment = command, folder, environment
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """End the runs that are under way, and end each later run as soon as it starts."""
        self._cancelled.set()

    def run(
        self, arguments: Sequence[bytes], input_bytes: bytes, timeout_seconds: float
    ) -> RunResult:
        run_id = uuid4().hex
        with tempfile.TemporaryFile() as stdin:
            stdin.write(input_bytes)
            stdin.seek(0)
            with subprocess.Popen(
                [*self._command, *arguments],
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=self._folder,
                env={**self._environment, _RUN_ID_VARIABLE: run_id},
                start_new_session=True,
            ) as child:
                try:
                    (stdout, stderr), stop_reason = self._read_until_exit(
                        child, time.monotonic() + timeout_seconds
                    )
                finally:
                    _kill_all(child.pid, f"{_RUN_ID_VARIABLE}={run_id}".encode())
        return RunResult(bytes(stdout), bytes(stderr), child.returncode, stop_reason)

    def _read_until_exit(
        self, child: subprocess.Popen[bytes], deadline: float
    ) -> tuple[list[bytearray], str | None]:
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
                ended = child.poll() is not None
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
                if max(map(len, outputs)) > MAX_OUTPUT_BYTES:
                    return outputs, "output-limit"
                if self._cancelled.is_set():
                    return outputs, "cancelled"
                if time.monotonic() > deadline:
                    return outputs, None if ended else "timeout"


def _kill_all(group: int, setting: bytes) -> None:
    """Kill a process group and then, where /proc shows them, any children that left it."""
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    killed: set[int] = set()
    while strays := {*_pids_with_setting(setting)} - killed:
        for pid in strays:
            with suppress(ProcessLookupError, PermissionError):
                os.kill(pid, signal.SIGKILL)
        killed |= strays


def _pids_with_setting(setting: bytes) -> list[int]:
    """Return the processes whose environment contains this NAME=value."""
    found = []
    for name in filter(str.isdecimal, os.listdir("/proc") if os.path.isdir("/proc") else ()):
        with suppress(OSError), open(f"/proc/{name}/environ", "rb") as environment:
            if setting in environment.read():
                found.append(int(name))
    return found
