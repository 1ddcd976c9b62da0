"""Confines a student's build or program, with two features of Linux that need no set-up.

Landlock decides which files a process may open, and whom it may signal. A seccomp filter takes
away the system calls that reach past Landlock. Both hold for every descendant, and for root too.
"""

import ctypes
import errno
import fcntl
import os
import select
import socket
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from py_landlock import RulesetFd

# Landlock's third version (Linux 6.2) covers truncation, and its sixth (Linux 6.12) signals.
_LEAST_VERSION, _VERSION_WITH_SIGNALS = 3, 6

# These reach the network, or something that all of a user's processes share.
_REFUSED = """
    socket io_uring_setup truncate inotify_add_watch fanotify_mark add_key keyctl request_key
    mq_open mq_unlink msgget msgctl msgsnd msgrcv semget semctl semop semtimedop shmget shmctl shmat
    """
_SIGNALLING = "kill tkill tgkill rt_sigqueueinfo rt_tgsigqueueinfo pidfd_send_signal"
# These could change any file or process of the teacher's, or leave the process group by which a
# run is killed. Ordinary tools stop if they fail, so they report success and do nothing.
_IGNORED = """
    chown fchown lchown fchownat utime utimes futimesat utimensat
    setxattr fsetxattr lsetxattr removexattr fremovexattr lremovexattr
    setpriority ioprio_set sched_setaffinity sched_setattr sched_setparam sched_setscheduler
    setsid setpgid
    """
# Landlock does not cover these either, but a linker needs them. See `Confinement.attend`.
_CHANGING_MODE = "chmod fchmod fchmodat"
# Calls since Linux 6.6, such as fchmodat2, are missing here as they would be on an older kernel.
_NEWER_CALLS = range(452, 512)

# pyseccomp can answer only a filter that this process has loaded, so we load the child's, and
# answer it, by the kernel's own calls. The numbers are from <linux/seccomp.h> and
# <linux/capability.h>.
_SET_MODE_FILTER, _NEW_LISTENER, _INSTRUCTION_BYTES = 1, 8, 8
_RECEIVE, _REQUEST_BYTES, _RESPOND, _RESPONSE_BYTES, _ID_BYTES = 0xC0502100, 80, 0xC0182101, 24, 8
_CAPABILITY_VERSION, _CAPABILITY_BYTES = 0x20080522, 24

_libc = ctypes.CDLL(None, use_errno=True)


class _Program(ctypes.Structure):
    _fields_ = (("length", ctypes.c_ushort), ("instructions", ctypes.c_char_p))


def why_unavailable() -> str:
    """Return why nothing can be confined on this machine, or "" if it can."""
    try:
        from py_landlock import LandlockError, get_abi_version
    except ImportError:
        return "that needs Linux"
    try:
        if get_abi_version() < _LEAST_VERSION:
            return "that needs Linux 6.2 or later"
        with Sandbox([Path("/")], [], []) as sandbox, sandbox.confinement() as confinement:
            subprocess.run(["/bin/sh", "-c", ":"], preexec_fn=confinement.enter, check=True)
    except (LandlockError, RuntimeError, OSError) as error:
        return str(error)
    except subprocess.SubprocessError:
        return "the kernel refuses our seccomp filter"
    return ""


class Sandbox:
    """Lets a process open only these paths. Under a `listable` one, it sees nothing but names."""

    def __init__(
        self, readable: Iterable[Path], listable: Iterable[Path], writable: Iterable[Path]
    ) -> None:
        from py_landlock import AccessFs, RulesetAttr, Scope, create_ruleset, get_abi_version

        has_signals = get_abi_version() >= _VERSION_WITH_SIGNALS
        every = ~AccessFs.IOCTL_DEV
        self.filter = _seccomp_filter(allow_signals=has_signals)
        self.ruleset: RulesetFd = create_ruleset(
            RulesetAttr(every, 0, Scope.SIGNAL if has_signals else 0)
        )
        self.writable = list(writable)
        for path in readable:
            self._allow(path, AccessFs.EXECUTE | AccessFs.READ_FILE | AccessFs.READ_DIR)
        for path in listable:
            self._allow(path, AccessFs.READ_DIR)
        for path in (*self.writable, Path(os.devnull)):
            self._allow(path, every)

    def _allow(self, path: Path, access: int) -> None:
        from py_landlock import AccessFs, PathBeneathAttr, add_rule

        with suppress(FileNotFoundError, PermissionError):
            opened = os.open(path, os.O_PATH)
            if not path.is_dir():
                access &= (
                    AccessFs.EXECUTE | AccessFs.READ_FILE | AccessFs.WRITE_FILE | AccessFs.TRUNCATE
                )
            try:
                add_rule(self.ruleset, PathBeneathAttr(access, opened))
            finally:
                os.close(opened)

    def __enter__(self) -> "Sandbox":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.ruleset)

    @contextmanager
    def confinement(self) -> Iterator["Confinement"]:
        ours, theirs = socket.socketpair()
        confinement = Confinement(self, ours, theirs)
        with ours, theirs:
            try:
                yield confinement
            finally:
                confinement.close()


class Confinement:
    """One run in a sandbox. The child calls `enter`, and we call `attend` while it runs."""

    def __init__(self, sandbox: Sandbox, ours: socket.socket, theirs: socket.socket) -> None:
        from py_landlock import restrict_self
        from py_landlock.prctl import set_no_new_privs

        self._sandbox, self._ours, self._theirs = sandbox, ours, theirs
        self._restrict_self, self._set_no_new_privs = restrict_self, set_no_new_privs
        self._listener: int | None = None

    def enter(self) -> None:
        """This runs between fork and exec, beside other threads' locks, so it imports nothing."""
        self._set_no_new_privs()
        header = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION, 0)
        _checked(_libc.capset(header, bytes(_CAPABILITY_BYTES)))
        self._restrict_self(self._sandbox.ruleset, None)
        call, program = self._sandbox.filter
        listener = _libc.syscall(call, _SET_MODE_FILTER, _NEW_LISTENER, ctypes.byref(program))
        socket.send_fds(self._theirs, [b"."], [_checked(listener)])

    def attend(self) -> None:
        """If the run is waiting in chmod, make all its own files executable and report success.

        The path that it gave is never looked at, so it cannot lead us anywhere else.
        """
        if self._listener is None:
            (self._listener,) = socket.recv_fds(self._ours, 1, 1, socket.MSG_CMSG_CLOEXEC)[1]
        waiting = select.poll()
        waiting.register(self._listener, select.POLLIN)
        if any(events & select.POLLIN for _, events in waiting.poll(0)):
            with suppress(FileNotFoundError):  # It has been killed since.
                request = fcntl.ioctl(self._listener, _RECEIVE, bytes(_REQUEST_BYTES))
                for folder in self._sandbox.writable:
                    _make_executable(folder)
                response = request[:_ID_BYTES].ljust(_RESPONSE_BYTES, b"\0")
                fcntl.ioctl(self._listener, _RESPOND, response)

    def close(self) -> None:
        if self._listener is not None:
            os.close(self._listener)


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def _make_executable(tree: Path) -> None:
    """No link is followed, even if it takes a file's place meanwhile."""
    with suppress(RecursionError, OSError):
        for _, _, names, folder in os.fwalk(tree):
            for name in names:
                with suppress(OSError):
                    file = os.open(name, os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
                    try:
                        os.fchmod(file, 0o755)
                    finally:
                        os.close(file)


@cache
def _seccomp_filter(*, allow_signals: bool) -> tuple[int, _Program]:
    """Return the number of the system call `seccomp`, and the filter to give it."""
    import pyseccomp as seccomp

    rules = seccomp.SyscallFilter(seccomp.ALLOW)
    refuse = seccomp.ERRNO(errno.EACCES)

    def add(action: int, calls: Iterable[str | int], *conditions: Any) -> None:
        for call in calls:
            rules.add_rule(action, call, *conditions)

    add(refuse, _REFUSED.split())
    add(seccomp.ERRNO(0), _IGNORED.split())
    add(seccomp.NOTIFY, _CHANGING_MODE.split())
    add(seccomp.ERRNO(errno.ENOSYS), _NEWER_CALLS)
    add(refuse, ["prlimit64"], seccomp.Arg(0, seccomp.NE, 0))  # A process id of 0 is its own.
    # One of a pair of datagram sockets can be aimed elsewhere.
    for kind in (socket.SOCK_DGRAM, socket.SOCK_RAW):
        add(refuse, ["socketpair"], seccomp.Arg(1, seccomp.MASKED_EQ, 0xF, kind))
    if not allow_signals:
        add(refuse, _SIGNALLING.split())
        # A file can be set to signal its owner.
        add(refuse, ["fcntl"], seccomp.Arg(1, seccomp.MASKED_EQ, 0xFFFF, fcntl.F_SETSIG))
        add(
            refuse,
            ["fcntl"],
            seccomp.Arg(1, seccomp.MASKED_EQ, 0xFFFF, fcntl.F_SETFL),
            seccomp.Arg(2, seccomp.MASKED_EQ, os.O_ASYNC, os.O_ASYNC),
        )
    with tempfile.TemporaryFile() as file:
        rules.export_bpf(file)
        file.seek(0)
        instructions = file.read()
    call = seccomp.resolve_syscall(seccomp.Arch.NATIVE, "seccomp")
    return call, _Program(len(instructions) // _INSTRUCTION_BYTES, instructions)
