"""How a command's process starts and ends: its words, Ctrl-C, and a closed pipe."""

import os
import sys
from collections.abc import Callable

from .._io.messages import eprint


def split_at_double_dash(words: list[str]) -> tuple[list[str], list[str]]:
    """Return the words before the first `--`, and those after it.

    argparse must not see the latter, since it would drop a second `--` from among them.
    """
    cut = words.index("--") if "--" in words else len(words)
    return words[:cut], words[cut + 1 :]


def run(program: Callable[[], int], *, failure: int) -> int:
    """Run a program to its exit status. Ctrl-C and a closed pipe end it without a word."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # It was closed before we started.
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    try:
        status = program()
        sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        status = 141
    except MemoryError:
        eprint("out of memory")
        return failure
    except OSError as error:
        eprint(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
        status = failure
    else:
        return status
    # Python flushes once more as it exits, and would complain of the same failure.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return status
