"""`imdb mark --scheme`, on submissions that go wrong in every way but their answers."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
from servers import wait_until
from support import BIN, tool

from imdb.course.marking import processes, runner
from imdb.course.marking.runner import Runner, Stop


def test_parts_are_weighed_into_a_total_and_cases_can_be_left_out(
    submit, scheme, mark, mark_class, report, solution
):
    folders = submit("ann"), submit("bo", "unsigned-year")
    assert mark_class(*folders) == {
        "ann": {"six-degrees": "75", "imdb-test": "25", "total": "100"},
        "bo": {"six-degrees": "72.86", "imdb-test": "24.07", "total": "96.93"},
    }
    assert report("bo").count("Likely cause: the year byte is read as unsigned") == 2

    status, printed = mark("--scheme=scheme.toml", "--json", "bo", "--allow", solution)
    results = json.loads(printed.splitlines()[0])
    assert (status, results["score"], len(results["tests"])) == (1, 96.93, 62)
    for key, total in (("score", 96.93), ("max_score", 100)):
        assert sum(test[key] for test in results["tests"]) == pytest.approx(total, abs=0.01)

    scheme.write_text(f'leave_out = ["a film of the 1890s"]\n{scheme.read_text()}')
    status, printed = mark("--scheme=scheme.toml", "bo", "--seed=1", "ann", "--allow", solution)
    assert (status, printed.splitlines()[:2]) == (0, ["   100  bo", "   100  ann"])


def test_a_stale_program_is_never_marked(submit, mark_class, report, solution):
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
def test_no_submission_stops_the_rest(submit, mark_class, report, tmp_path):
    troubles = {
        submit("hangs", build="sleep 600 & sleep 600"): "still running after 1 s",
        submit("spins", first="while :; do :; done"): "still running after 0.5 s",
        submit("floods", first="yes"): "printed over 1 MiB",
        submit("truncates", first=": >data/actordata; exit"): "printed no path",
        submit("removes", first='rm -rf "$PWD"'): "./program is not there",
        submit("digs", build="mkdir -p $(printf %01500d | sed s,0,a/,g); false"): "build failed",
        tmp_path / "hw.zip": "hw.zip is damaged",
    }
    (tmp_path / "hw.zip").touch()
    rows = mark_class(*troubles, submit("right"))
    assert rows.pop("right")["total"] == "100"
    for folder, said in troubles.items():
        assert float(rows[folder.name]["total"]) < 5
        assert said in report(folder.name)


def test_odd_and_equal_names_get_a_row_and_a_report_each(submit, mark_class):
    names = ["a/hw", "b/hw", "a_hw", "A_HW", "=1+1", "x\n\x1b[2J,", os.fsdecode(b"\xff"), "é" * 127]
    rows = mark_class(*(submit(name, build=f"echo {at}; false") for at, name in enumerate(names)))
    assert [*rows] == [*names[:4], "'=1+1", r"x\n\x1b[2J,", r"\udcff", names[-1]]
    reports = [file.read_text() for file in Path("marks-reports").iterdir()]
    assert sorted(text.partition("| ")[2][0] for text in reports) == [*"01234567"]


def test_the_original_is_only_read_and_links_out_of_it_are_not_followed(
    submit, mark_class, report, tmp_path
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
        command = [BIN / "imdb", "mark", "--no-sandbox", "--timeout=590", *words]
        with subprocess.Popen(command, cwd=tmp_path) as imdb:
            wait_until(started.exists)
            imdb.send_signal(signal.SIGINT)
            assert imdb.wait(60) == 130
        with pytest.raises(ProcessLookupError):
            os.kill(int(started.read_text()), 0)
    assert not [*tmp_path.glob("m*")]


def test_a_slow_program_uses_only_its_share_of_the_total_time(submit, mark_class, report):
    slow = submit("slow", first='[ "$1" = six-degrees ] && sleep 600')
    row = mark_class("--timeout=590", "--total-timeout=12", slow, submit("ann"))["slow"]
    assert (row["six-degrees"], row["imdb-test"]) == ("0", "25")
    assert "still running when the time for marking it was up" in report("slow")
    assert "slow: 25 (The time for marking it ran out)" in mark_class.said


@pytest.mark.parametrize("ending", ["csv", "tsv", "json", "jsonl.gz", "parquet"])
def test_marking_one_student_again_keeps_the_other_rows(submit, mark, solution, ending):
    def table(name, *arguments):
        mark("--scheme=scheme.toml", f"-o{name}.{ending}", f"--allow={solution}", *arguments)
        return Path(f"{name}.{ending}").read_bytes()

    folders = submit("=a/hw", build="false"), submit("007/hw", "unsigned-year"), submit("007/x")
    before = table("marks", *folders)
    shutil.copy("007/hw/build.sh", "=a/hw")
    assert before != table("marks", "--force", "=a/hw") == table("whole", *folders)
    assert len([*Path("marks-reports").iterdir()]) == 3


def test_a_table_that_a_spreadsheet_saved_keeps_its_own_columns_and_rows(submit, mark_class):
    Path("marks.csv").write_text(
        "Submission;six-degrees;imdb-test;Total;comment\r\nann;0;0;0;ill\r\n\r\nbo;7,5;1;8,5;-5\r\n"
    )
    assert mark_class("--force", submit("ann")) == {
        "ann": {"six-degrees": "75", "imdb-test": "25", "total": "100", "comment": "ill"},
        "bo": {"six-degrees": "7,5", "imdb-test": "1", "total": "8,5", "comment": "-5"},
    }


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (
            "submission,six-degrees,total\nbo,9,9\n",
            "its other rows were marked on six-degrees, and",
        ),
        ("who,mark\nbo,9\n", "line 1: this is no header"),
        ("submission,total\nbo,9,ill\n", "line 2: this row has more cells"),
    ],
)
def test_a_table_whose_rows_cannot_be_kept_is_not_replaced(submit, mark, table, said):
    Path("marks.csv").write_text(table)
    status, printed = mark("--scheme=scheme.toml", "-omarks.csv", "--force", submit("ann"))
    assert (status, said in printed, Path("marks.csv").read_text()) == (2, True, table), printed


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ann", "nobody"], "nobody: no such submission"),
        ([], "name what to mark"),
        (["--output=marks.xlsx", "ann"], "imdb: marks.xlsx: cannot write this format"),
        (["--output=old.csv", "ann"], "old.csv: this already exists; use --force"),
        (["--output=earlier.csv", "ann"], "ann.txt: this already exists; use --force"),
        (["--output=scheme.toml", "--force", "ann"], "this is an input too"),
        (["--json", "ann", "."], "--json is for one submission"),
        (["--edition=unsw", "ann"], "--edition does not go with --scheme"),
        (["--student=bo", "ann"], 'no submission has the name or id "bo"'),
        (["--allow=nowhere", "ann"], "nowhere: no such file or folder to allow"),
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
        ("version = 1", "version = 3", ", line 1: this scheme is version 3"),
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
        ("timeout = 0.5", 'visibility = "later"', ", line 5: visibility must be one of visible, "),
        ("timeout = 0.5", 'files = ["a.cc"]', ", line 5: files needs `starter`"),
        ("timeout = 0.5", 'files = ["a.cc"]\nstarter = "start"', ", line 6: there is no folder start"),
        ("timeout = 0.5", 'files = ["../a.cc"]\nstarter = "."', ', line 5: "../a.cc" is no place'),
        ("imdb-test = 1", 'imdb-test = 1\n[case_weights]\n"a plain pith" = 2', ', line 15: no case has the title "a plain pith"'),
        ("imdb-test = 1", 'imdb-test = 1\n[case_weights]\n"a plain path" = "2"', ", line 15: a weight must be a number"),
    ],
)  # fmt: skip
def test_a_bad_scheme_is_refused_with_its_place(submit, scheme, mark, old, new, said):
    submit("ann")
    scheme.write_text(scheme.read_text().replace(old, new, 1))
    status, printed = mark("--scheme=scheme.toml", "ann")
    assert (status, printed.startswith(f"imdb: scheme.toml{said}")) == (2, True), printed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scheme_as_windows_saves_it(submit, scheme, mark_class, encoding):
    scheme.write_text(scheme.read_text(), encoding, newline="\r\n")
    assert mark_class(submit("ann"))["ann"]["total"] == "100"


def test_a_scheme_in_another_encoding_is_not_sent_to_an_option_that_mark_lacks(
    submit, scheme, mark
):
    scheme.write_bytes(f"# 課題の採点\n{scheme.read_text()}".encode("sjis"))
    assert mark("--scheme=scheme.toml", submit("ann"))[1].endswith("; save it as UTF-8\n")


needs_proc = pytest.mark.skipif(not os.path.isdir("/proc"), reason="needs Linux, to see processes")


@pytest.fixture
def run(tmp_path):
    runner = Runner(tmp_path, os.environ, threading.Event(), max_memory_mib=2048)
    return lambda *command, **changes: replace(runner, **changes).run(command, b"", 60)


@needs_proc
def test_memory_and_processes_are_limited_over_all_of_a_programs_children(run):
    hog = "import time; held = b'x' * (60 << 20); time.sleep(600)"
    hungry = run("sh", "-c", '"$0" -c "$1" & wait', sys.executable, hog, max_memory_mib=50)
    assert hungry.why_stopped == "It used over 50 MiB of memory, and was stopped."
    assert run("sh", "-c", "for n in $(seq 300); do sleep 600 & done; wait").stop is Stop.PROCESSES


def test_a_file_cannot_fill_the_disk(run):
    assert run("dd", "of=huge", "bs=1048576", "seek=300", "count=0").status != 0
    assert run("dd", "of=large", "bs=1048576", "seek=200", "count=0").status == 0


@pytest.mark.parametrize(("runnable", "stop"), [(True, None), (False, Stop.TIMEOUT)])
def test_sleeping_counts_as_a_programs_time_but_waiting_for_a_core_does_not(
    monkeypatch, runnable, stop
):
    monkeypatch.setattr(processes, "usage", lambda pid: processes.Usage(1, 0.1, 0, runnable))
    monkeypatch.setattr(runner, "time", SimpleNamespace(monotonic=iter([0, 30]).__next__))
    assert runner._Watch(SimpleNamespace(pid=1), 5, 5, 1).limit_passed() is stop


@pytest.mark.slow
def test_a_program_that_was_just_copied_runs_while_others_start(tmp_path, monkeypatch):
    """Without care, another thread's child still has the copy open, and it is "Text file busy"."""
    slow_to_start = partial(
        subprocess.Popen, preexec_fn=lambda: time.sleep(os.getpid() % 3 // 2 * 0.04)
    )
    monkeypatch.setattr(subprocess, "Popen", slow_to_start)

    def copy_and_run(number):
        (folder := tmp_path / str(number)).mkdir()
        shutil.copy(tool("true"), folder)
        return Runner(folder, {}, threading.Event(), 2048).run(["./true"], b"", 5).stderr

    with ThreadPoolExecutor(16) as pool:
        assert {*pool.map(copy_and_run, range(300))} == {b""}
