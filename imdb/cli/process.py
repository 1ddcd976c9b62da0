"""Handles what every command's process needs: `--`, Ctrl-C and a closed pipe."""

import os
import sys
from collections.abc import Callable

from .._terminal.messages import eprint

# A shell reports 128 plus the signal's number for a process that a signal has killed.
_SIGINT_STATUS = 130
_SIGPIPE_STATUS = 141


def split_at_double_dash(words: list[str]) -> tuple[list[str], list[str]]:
    """Return the words before the first `--`, and those after it.

    argparse must not see the latter, since it would drop a second `--` from among them.
    """
    cut = words.index("--") if "--" in words else len(words)
    return words[:cut], words[cut + 1 :]


def run(program: Callable[[], int], *, failure: int) -> int:
    """Run a program, and return its exit status. Ctrl-C and a closed pipe end it silently.

    `failure` is the status to return if memory runs out, or if input or output fails.
    """
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # It was closed before we started.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    try:
        status = program()
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _SIGINT_STATUS
    except BrokenPipeError:
        status = _SIGPIPE_STATUS
    except MemoryError:
        eprint("out of memory")
        return failure
    except OSError as error:
        from .._network.secrets import hide_in_addresses

        place = error.filename or "input or output failed"
        eprint(hide_in_addresses(f"{place}: {error.strerror or error}"))
        status = failure
    else:
        return status
    # Python flushes once more as it exits, and would complain of the same failure.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status
