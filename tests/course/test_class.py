"""`imdb mark --scheme`, on submissions that go wrong in every way but their answers."""

import codecs
import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from servers import wait_until
from support import BIN, tool

from imdb.course.marking import runner, submission
from imdb.course.marking.processes import Usage
from imdb.course.marking.runner import Runner, Stop

SCHEME = """\
version = 1
edition = "cs110"
build = "sh build.sh"
build_timeout = 1
timeout = 0.5

[commands]
six-degrees = "./program six-degrees"
imdb-test = "./program imdb-test"

[weights]
six-degrees = 3
imdb-test = 1
"""


@pytest.fixture
def submit(tmp_path, solution):
    """Make a submission, whose build writes a script that runs the solution with a fault."""
    (tmp_path / "scheme.toml").write_text(SCHEME)

    def write(name, fault="none", build="cp source program; chmod +x program", first=":"):
        (folder := tmp_path / name).mkdir(parents=True)
        run = f'p=$1; shift; exec {solution} cs110 "$p" {fault} "$@"'
        (folder / "source").write_text(f"#!/bin/sh\n{first}\n{run}\n")
        (folder / "build.sh").write_text(build)
        return folder

    return write


@pytest.fixture
def mark_class(mark):
    def run(*arguments):
        status, said = mark("--scheme=scheme.toml", "--output=marks.csv", *arguments)
        assert status < 2, said
        with open("marks.csv", encoding="utf-8-sig", newline="") as file:
            return {row.pop("submission"): row for row in csv.DictReader(file)}

    return run


def report(name):
    return Path("marks-reports", f"{name}.txt").read_text()


def test_parts_are_weighed_into_a_total_and_cases_can_be_left_out(submit, mark, mark_class):
    folders = submit("ann"), submit("bo", "unsigned-year")
    assert mark_class(*folders) == {
        "ann": {"six-degrees": "75", "imdb-test": "25", "total": "100"},
        "bo": {"six-degrees": "72.86", "imdb-test": "24.07", "total": "96.93"},
    }
    assert report("bo").count("Likely cause: the year byte is read as unsigned") == 2

    status, printed = mark("--scheme=scheme.toml", "--json", "bo")
    results = json.loads(printed.splitlines()[0])
    assert (status, results["score"], len(results["tests"])) == (1, 96.93, 62)
    for key, total in (("score", 96.93), ("max_score", 100)):
        assert sum(test[key] for test in results["tests"]) == pytest.approx(total, abs=0.01)

    Path("scheme.toml").write_text(f'leave_out = ["a film of the 1890s"]\n{SCHEME}')
    status, printed = mark("--scheme=scheme.toml", "bo", "--seed=1", "ann")
    assert (status, printed.splitlines()[:2]) == (0, ["   100  bo", "   100  ann"])


def test_a_stale_program_is_never_marked(submit, mark_class, solution):
    tool("make")
    broken = submit("broken", build="echo 'x.cc:1: error: \033[2Jbad' >&2; exit 1")
    binary = submit("binary", build="test -e program && echo stale")
    idle = submit("idle", build="true")
    script = submit("script", build="make")
    (script / "Makefile").write_text("program: source\n\techo no good; false\n")
    shutil.copy(solution, binary / "program")
    shutil.copy(solution, idle / "program")
    for folder in (broken, script):
        shutil.copy(folder / "source", folder / "program")
        (folder / "program").chmod(0o755)
        os.utime(folder / "program", (4e9, 4e9))
    rows = mark_class(broken, binary, idle, script)
    assert [row["total"] for row in rows.values()] == ["0"] * 4
    assert r"x.cc:1: error: \x1b[2Jbad" in report("broken")
    assert "| stale" not in report("binary")
    assert "./program is not there, after the build" in report("idle")
    assert "| no good" in report("script")


@pytest.mark.slow
def test_no_submission_stops_the_rest(submit, mark_class, tmp_path):
    troubles = {
        submit("hangs", build="sleep 600 & sleep 600"): "still running after 1 s",
        submit("spins", first="while :; do :; done"): "still running after 0.5 s",
        submit("floods", first="yes"): "printed over 1 MiB",
        submit("truncates", first=": >data/actordata; exit"): "printed no path",
        submit("removes", first='rm -rf "$PWD"'): "removed or locked its folder",
        tmp_path / "hw.zip": "not a folder",
    }
    (tmp_path / "hw.zip").touch()
    rows = mark_class(*troubles, submit("right"))
    assert rows.pop("right")["total"] == "100"
    for folder, said in troubles.items():
        assert (float(rows[folder.name]["total"]) < 5, said in report(folder.name)) == (True, True)


def test_odd_and_equal_names_get_a_row_and_a_report_each(submit, mark_class):
    names = ["a/hw", "b/hw", "a_hw", "A_HW", "=1+1", "x\n\x1b[2J,", os.fsdecode(b"\xff"), "é" * 127]
    rows = mark_class(*(submit(name, build=f"echo {at}; false") for at, name in enumerate(names)))
    assert [*rows] == [*names[:4], "'=1+1", r"x\n\x1b[2J,", r"\udcff", names[-1]]
    reports = [file.read_text() for file in Path("marks-reports").iterdir()]
    assert sorted(text.split()[-1] for text in reports) == [*"01234567"]


def test_the_original_is_only_read_and_links_out_of_it_are_not_followed(
    submit, mark_class, tmp_path
):
    inner = submit("zipped/hw", build="cp inside program; chmod +x program; echo lost >outside")
    (tmp_path / "zipped/__MACOSX").mkdir()
    (tmp_path / "precious").write_text("kept")
    (inner / "inside").symlink_to(inner / "source")
    (inner / "outside").symlink_to(tmp_path / "precious")
    (inner / "data").symlink_to(".")
    os.mkfifo(inner / "pipe")
    before = sorted(inner.iterdir())
    assert mark_class("zipped")["zipped"]["total"] == "100"
    assert (sorted(inner.iterdir()), (tmp_path / "precious").read_text()) == (before, "kept")
    assert "taken from hw/" in report("zipped")
    assert "outside was left out" in report("zipped")


def test_ctrl_c_ends_the_runs_and_gives_no_mark(submit, tmp_path):
    started = tmp_path / "pid"
    folder = submit(
        "ann", first=f"echo $$ >{started}.$$; mv {started}.$$ {started}; exec sleep 600"
    )
    for words in (["--scheme=scheme.toml", "-o", "m.csv", folder], ["--", "sh", folder / "source"]):
        started.unlink(missing_ok=True)
        with subprocess.Popen(
            [BIN / "imdb", "mark", "--timeout=590", *words], cwd=tmp_path
        ) as imdb:
            wait_until(started.exists)
            imdb.send_signal(signal.SIGINT)
            assert imdb.wait(60) == 130
        with pytest.raises(ProcessLookupError):
            os.kill(int(started.read_text()), 0)
    assert not [*tmp_path.glob("m*")]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ann", "nobody"], "nobody: no such submission"),
        ([], "name the folders to mark"),
        (["--output=marks.xlsx", "ann"], "imdb: marks.xlsx: cannot write this format"),
        (["--output=old.csv", "ann"], "old.csv: this already exists; use --force"),
        (["--output=earlier.csv", "ann"], "ann.txt: this already exists; use --force"),
        (["--output=scheme.toml", "--force", "ann"], "this is an input too"),
        (["--json", "ann", "."], "--json is for one submission"),
        (["--edition=unsw", "ann"], "--edition does not go with --scheme"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_marked(submit, mark, arguments, said):
    submit("ann")
    Path("earlier-reports").mkdir()
    for name in ("old.csv", "earlier-reports/ann.txt"):
        Path(name).touch()
    status, printed = mark("--scheme=scheme.toml", *arguments)
    assert (status, said in printed, "Marking" in printed) == (2, True, False), printed


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("version = 1", "version = 2", ", line 1: this scheme is version 2"),
        ("version = 1", "", ": this scheme gives no version"),
        ('"cs110"', "cs110", ", line 2: not valid TOML"),
        ('"cs110"', '["cs110"]', ", line 2: edition must be one of unsw, cs107, cs110"),
        ("build =", "biuld =", ", line 3: biuld is not a key of a scheme; did you mean build?"),
        ("0.5", "nan", ", line 5: timeout must be a number of seconds above 0"),
        ("timeout = 0.5", 'leave_out = ["a film of the 1890"]', ', line 5: no case has the title "a film of the 1890"; did you mean "a film of the 1890s"?'),
        ("./program imdb-test", "'", ", line 9: commands.imdb-test must be a command"),
        ("./program imdb-test", "pyhton x", ": no such program as pyhton"),
        ("imdb-test = 1", "imdb-test = -1", ", line 13: weights.imdb-test must be a number"),
        ("imdb-test = 1", "", ", line 9: imdb-test has a command, but no weight"),
        ("imdb-test = 1", "strict = true", ", line 13: weights.strict is not a key of a scheme; strict belongs above"),
    ],
)  # fmt: skip
def test_a_bad_scheme_is_refused_with_its_place(submit, mark, old, new, said):
    submit("ann")
    Path("scheme.toml").write_text(SCHEME.replace(old, new, 1))
    status, printed = mark("--scheme=scheme.toml", "ann")
    assert (status, printed.startswith(f"imdb: scheme.toml{said}")) == (2, True), printed


@pytest.mark.parametrize(
    "saved",
    [codecs.BOM_UTF8 + SCHEME.replace("\n", "\r\n").encode(), SCHEME.encode("utf-16")],
    ids=["notepad", "utf-16"],
)
def test_a_scheme_as_windows_saves_it(submit, mark, saved):
    Path("scheme.toml").write_bytes(saved)
    assert mark("--scheme=scheme.toml", submit("ann"))[0] == 0


def test_a_scheme_in_another_encoding_is_not_sent_to_an_option_that_mark_lacks(submit, mark):
    Path("scheme.toml").write_bytes(f"# 課題の採点\n{SCHEME}".encode("sjis"))
    assert mark("--scheme=scheme.toml", submit("ann"))[1].endswith("; save it as UTF-8\n")


needs_proc = pytest.mark.skipif(not os.path.isdir("/proc"), reason="needs Linux, to see processes")


@pytest.fixture
def run(tmp_path):
    return lambda *command, timeout=60: Runner(tmp_path, os.environ, threading.Event()).run(
        command, b"", timeout
    )


@needs_proc
def test_memory_and_processes_are_limited_over_all_of_a_programs_children(run, monkeypatch):
    monkeypatch.setattr(runner, "MAX_MEMORY_BYTES", 50 << 20)
    hog = "import time; held = b'x' * (60 << 20); time.sleep(600)"
    assert run("sh", "-c", 'setsid "$0" -c "$1" & wait', sys.executable, hog).stop is Stop.MEMORY
    monkeypatch.undo()
    assert run("sh", "-c", "for n in $(seq 300); do sleep 600 & done; wait").stop is Stop.PROCESSES


def test_a_file_cannot_fill_the_disk(run):
    assert run("dd", "of=huge", "bs=1048576", "seek=300", "count=0").status != 0
    assert run("dd", "of=large", "bs=1048576", "seek=200", "count=0").status == 0


@pytest.mark.parametrize(("runnable", "stop"), [(True, None), (False, Stop.TIMEOUT)])
def test_sleeping_counts_as_a_programs_time_but_waiting_for_a_core_does_not(
    monkeypatch, runnable, stop
):
    family = SimpleNamespace(usage=lambda pid: Usage(1, 0.1, 0, runnable))
    monkeypatch.setattr(runner, "time", SimpleNamespace(monotonic=iter([0, 30]).__next__))
    assert runner._Watch(SimpleNamespace(pid=1), family, 5, 5).limit_passed() is stop


@pytest.mark.slow
def test_a_program_that_was_just_copied_runs_while_others_start(tmp_path, monkeypatch):
    """Without care, another thread's child still has the copy open, and it is "Text file busy"."""
    slow_to_start = partial(
        subprocess.Popen, preexec_fn=lambda: time.sleep(os.getpid() % 3 // 2 * 0.04)
    )
    monkeypatch.setattr(subprocess, "Popen", slow_to_start)
    (tmp_path / "original").mkdir()
    shutil.copy(tool("true"), tmp_path / "original")

    def copy_and_run(number):
        workspace = SimpleNamespace(folder=tmp_path / str(number))
        scheme = SimpleNamespace(build="", commands={})
        submission.copy_submission(tmp_path / "original", scheme, workspace)
        return Runner(workspace.folder, {}, threading.Event()).run(["./true"], b"", 5).stderr

    with ThreadPoolExecutor(16) as pool:
        assert {*pool.map(copy_and_run, range(300))} == {b""}
