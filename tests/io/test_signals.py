"""A command that is told to stop leaves no unfinished file, and dies of that signal."""

import os
import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

# This runs the command, which sends itself the signal when it has begun to write.
SIGNALLED = """
import signal, sys
from imdb._output import tables
from imdb.cli.main import main

def write(rows, file):
    file.write("half")
    try:
        signal.raise_signal(int(sys.argv[1]))
    finally:
        signal.raise_signal(int(sys.argv[1]))  # `timeout` signals its command, and then its group.
    return 0

tables._WRITERS[".csv"] = write
signal.signal(int(sys.argv[1]), getattr(signal, sys.argv[2]))
sys.exit(main(sys.argv[3:]))
"""


def export(folder, number, handling):
    command = [sys.executable, "-c", SIGNALLED, str(number.value), handling, "export", "--force"]
    return subprocess.run([*command, "-o", folder / "credits.csv"], capture_output=True, text=True)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_stopped_export_leaves_only_the_old_file(tmp_path, number):
    (tmp_path / "credits.csv").write_text("old")
    done = export(tmp_path, number, "SIG_DFL")
    assert (done.returncode, done.stderr) == (-number, "")
    assert (os.listdir(tmp_path), (tmp_path / "credits.csv").read_text()) == (
        ["credits.csv"],
        "old",
    )


def test_a_signal_that_was_ignored_stays_so(tmp_path):
    assert export(tmp_path, signal.SIGHUP, "SIG_IGN").returncode == 0
