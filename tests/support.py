"""Paths, and ways to run the programs."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CONFORMANCE = ROOT / "tests" / "conformance"
STORED = ROOT / "tests" / "stored"
BIN = Path(sys.executable).parent
PUBLIC_DATA = ROOT / (os.environ.get("SIX_DEGREES_PUBLIC_DATA") or "../shared/public")


BEYOND = "not to be had here: "


def beyond_this_machine(reason):
    """Skip for want of something that .ci/run cannot install. No other skip passes in CI."""
    pytest.skip(BEYOND + reason)


def shared(name):
    """Other people's data, which is not in the repository."""
    path = PUBLIC_DATA / name
    if not path.exists():
        beyond_this_machine(f"needs the public data set {name} in $SIX_DEGREES_PUBLIC_DATA")
    return path


def tool(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        pytest.skip(f"needs {names[0]} on the PATH")
    return found


def needs_sandbox():
    from imdb.course.marking.sandbox import why_unavailable

    if reason := why_unavailable():
        beyond_this_machine(f"students' programs cannot be confined: {reason}")


def run(program, *arguments, input=b"", **settings):
    """Run one of the installed programs. Whatever it does, it must not end in a traceback."""
    command = [BIN / program, *map(str, arguments)]
    result = subprocess.run(command, input=input, capture_output=True, check=False, **settings)
    assert b"Traceback" not in result.stderr, result.stderr.decode()
    assert result.returncode >= 0, f"killed by signal {-result.returncode}"
    return result


def cli(*arguments, status=0, **settings):
    """Run `imdb`, expect this exit status, and return its stdout and stderr as text."""
    result = run("imdb", *arguments, **settings)
    assert result.returncode == status, result.stderr.decode()
    return result.stdout.decode(), result.stderr.decode()


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}
