"""On a terminal, a stage's line keeps moving. Each program here waits until it has been seen to."""

import io
import os
import re
import sys
import threading

import pexpect
import pytest
from pseudo_terminal import terminal
from support import cli

from imdb._terminal.progress import stage

PROGRAM = """
from imdb._terminal.messages import eprint
from imdb._terminal.progress import stage
with stage("Working", {total}, show=True) as advance:
    advance(1)
    input()
    eprint("a remark")
print("done")
"""


@pytest.mark.parametrize(
    ("total", "shown"), [(None, r"Working\.\.\. 00:0[1-9]"), (4, r"Working:  25%.*00:0[1-9],")]
)
def test_the_clock_runs_while_no_work_is_reported(total, shown):
    with terminal("python", "-c", PROGRAM.format(total=total)) as child:
        child.expect(shown)
        child.sendline()
        child.expect(r"\r +\ra remark\r\n")  # The bar is wiped before the remark is written.
        child.expect_exact("done")
        child.expect(pexpect.EOF)


def test_the_time_left_goes_by_the_whole_time_so_far():
    with terminal("python", "-c", PROGRAM.format(total=4)) as child:
        child.expect(r"25%[^\r]* 00:0([1-9]), 00:(\d\d) left")
        elapsed, left = map(int, child.match.groups())
        assert 3 * elapsed <= left <= 3 * (elapsed + 1)


def test_a_long_name_leaves_room_for_the_figures():
    program = PROGRAM.format(total=4).replace("Working", f"Reading {'folder/' * 40}cast.csv")
    with terminal("python", "-c", program) as child:
        child.expect(r"Reading \.\.\.\S+/cast\.csv:  25%.* left")


def test_a_terminal_that_reports_no_size():
    with terminal("python", "-c", PROGRAM.format(total=4), dimensions=(0, 0)) as child:
        child.expect("Working:  25%")


NESTED = """
from imdb._terminal.progress import stage
with stage("Outer", None, show=True):
    with stage("Inner", None, show=True):
        input()
    input()
"""


def test_an_inner_stage_has_the_line_while_it_lasts():
    with terminal("python", "-c", NESTED) as child:
        child.expect_exact("Inner... 00:01")
        assert "Outer" not in child.before and "\n" not in child.before
        child.sendline()
        child.expect_exact("Outer... 00:0")
        child.sendline()
        child.expect(pexpect.EOF)
        assert re.search(r"\r +\r$", child.before)


def test_a_terminal_that_has_no_file_behind_it(monkeypatch):
    drawn = threading.Event()

    class IdleShell(io.StringIO):
        encoding = "utf-8"

        def isatty(self):
            return True

        def flush(self):
            if "Working" in self.getvalue():
                drawn.set()

    monkeypatch.setattr(sys, "stderr", shell := IdleShell())
    with stage("Working", None, show=True):
        assert drawn.wait(60)
    assert "Working... 00:0" in shell.getvalue()


def test_a_build_shows_a_clock_before_it_starts_to_read(tmp_path):
    os.mkfifo(casts := tmp_path / "casts")
    with terminal("imdb", "build", casts, "--output", tmp_path / "db") as child:
        child.expect_exact("Building... 00:0")
        casts.write_text("Clerks (1993)/Cher/Liberace\n")
        child.expect_exact("Wrote 2 actors")


def test_quick_work_adds_nothing_to_a_log():
    assert cli("export")[1] == ""
