"""Running the programs on a real pseudo-terminal."""

import os
from contextlib import contextmanager

import pexpect
from support import BIN


@contextmanager
def terminal(program, *arguments, dimensions=(40, 160), **environment):
    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"} | environment
    settings = {"env": environment, "encoding": "utf-8", "timeout": 60, "dimensions": dimensions}
    with pexpect.spawn(str(BIN / program), list(map(str, arguments)), **settings) as child:
        yield child


def answer(child, prompt, keys):
    """Type at a prompt, and wait until the line has been taken."""
    child.expect_exact(prompt)
    child.send(keys + "\r")
    child.expect_exact("\x1b[?2004l")  # Bracketed paste is switched off as a prompt ends.
