"""What a confined build or program cannot do. Each toy touches only what its test has made."""

import os
import shlex
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest
from servers import wait_until
from support import BIN, ROOT, beyond_this_machine, needs_sandbox, tool

from imdb.course.marking import sandbox
from imdb.course.marking.view import make_view, needs_of_command
from imdb.course.marking.workspace import Conditions, new_workspace

PYTHON = shlex.quote(sys.executable)


@pytest.fixture(params=["this kernel", "with no scope for signals"])
def confined(request, tmp_path, monkeypatch):
    """Run a shell script in the sandbox, which shows this Python too. Return what it printed."""
    needs_sandbox()
    if request.param != "this kernel":
        monkeypatch.setattr(sandbox, "_VERSION_WITH_SIGNALS", 999)
    (tmp_path / "scratch").mkdir()
    view = make_view(needs_of_command([sys.executable, os.devnull]), [])

    def run(script, view=view):
        with new_workspace(Conditions(tmp_path / "scratch", view, 2048)) as workspace:
            command = ["/bin/sh", "-c", f"exec 2>&1; {script}"]
            return workspace.runner.run(command, b"typed", 60).stdout.decode()

    return run


def python(code):
    return f"{PYTHON} -c {shlex.quote(code)}"


def test_what_an_honest_build_does_still_works(confined):
    script = f"""
        echo 'int main() {{ return 0; }}' >a.c && {tool("cc")} a.c && ./a.out &&
        mkdir b && cp -p a.c b && mv b/a.c b.c && touch b.c "$TMPDIR/c" && rm -r b &&
        echo 'cat /dev/stdin' >show && chmod +x show && ./show 2>/dev/null
    """
    assert confined(script) == "typed"


@pytest.mark.parametrize(
    "script",
    [
        "rm -rf {folder}",
        "echo 100 >{file}",
        "echo 100 >{folder}/new",
        "mv {file} .",
        "ln {file} own; echo 100 >own",
        "ln -s {file} own; chmod 777 own; echo 100 >own",
        "chmod 000 {file} {folder}",
        "chown 1 {file}",
        "touch -d 2001-01-01 {file}",
        python("import os; os.truncate('{file}', 0)"),
        python("import os; os.setxattr('{file}', 'user.x', b'1')"),
        python("import os; os.fchmod(os.open('{file}', os.O_RDONLY), 0)"),
        python("import os; os.open('{file}', os.O_RDONLY | os.O_TRUNC)"),
    ],
)
def test_nothing_outside_can_be_changed_even_if_it_can_be_read(confined, tmp_path, script):
    (folder := tmp_path / "teacher").mkdir()
    (file := folder / "marks.csv").write_text("ann,40")
    before = [(path.stat().st_ctime_ns, path.stat().st_mode) for path in (folder, file)]
    view = make_view([*needs_of_command([sys.executable, os.devnull]), folder], [])
    assert confined(f"cat {file}; {script.format(folder=folder, file=file)}", view)[:6] == "ann,40"
    assert [(path.stat().st_ctime_ns, path.stat().st_mode) for path in (folder, file)] == before


def test_the_environment_is_clean_and_the_markers_cannot_be_read(confined, monkeypatch):
    monkeypatch.setenv("CANVAS_TOKEN", "secret")
    names = {line.partition("=")[0] for line in confined("env").splitlines()}
    assert names - {"_", "SHLVL"} == {
        "PATH",
        "LANG",
        "PWD",
        "HOME",
        "TMPDIR",
        "IMDB_DATA",
        "OSTYPE",
    }
    for entry in ("environ", "mem", "cwd/."):
        assert "Permission denied" in confined(f"head -c 9 /proc/$PPID/{entry}")


@pytest.mark.parametrize("kind", [socket.SOCK_STREAM, socket.SOCK_DGRAM])
@pytest.mark.parametrize("family", [socket.AF_INET, socket.AF_UNIX])
def test_there_is_no_network(confined, family, kind):
    with tempfile.TemporaryDirectory() as folder, socket.socket(family, kind) as server:
        server.bind(("127.0.0.1", 0) if family == socket.AF_INET else f"{folder}/socket")
        if kind == socket.SOCK_STREAM:
            server.listen()
        makers = [f"socket.socket({family:d}, {kind:d})"]
        if (family, kind) == (socket.AF_UNIX, socket.SOCK_DGRAM):
            makers.append(f"socket.socketpair({family:d}, {kind:d})[0]")
        for maker in makers:
            script = python(f"import socket; {maker}.connect({server.getsockname()!r})")
            assert (confined(script, None), "PermissionError" in confined(script)) == ("", True)


@pytest.mark.parametrize(
    "code",
    [
        "os.kill({}, 9)",
        "signal.pidfd_send_signal(os.pidfd_open({}), 9)",
        "resource.prlimit({}, resource.RLIMIT_CPU, (0, 0))",
        "os.setpriority(os.PRIO_PROCESS, {}, 19)",
    ],
)
def test_no_other_process_can_be_signalled_or_slowed(confined, code):
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as other:
        limits = Path(f"/proc/{other.pid}/limits")
        before = limits.read_text(), os.getpriority(os.PRIO_PROCESS, other.pid)
        confined(python(f"import os, resource, signal; {code.format(other.pid)}"))
        assert (limits.read_text(), os.getpriority(os.PRIO_PROCESS, other.pid)) == before
    assert other.returncode == 0


def test_no_child_outlives_a_run(confined):
    pids = confined("sleep 600 & echo $!; setsid sleep 600 & echo $!; sleep 0.2").split()
    assert len(pids) == 2
    for pid in pids:
        with suppress(FileNotFoundError, ProcessLookupError):
            wait_until(lambda pid=pid: Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z")


def test_any_installed_copy_of_this_package_is_hidden_among_the_tools(confined, tmp_path):
    packages = tmp_path / "prefix/lib/python3.12/site-packages"
    for name in ("six_degrees-1.0.0.dist-info/RECORD", "imdb/bfs.py", "other/x.py"):
        (packages / name).parent.mkdir(parents=True)
        (packages / name).write_text(f"<{name}>")
    (tmp_path / "prefix/lib64").symlink_to("lib")
    script = f"cat {tmp_path}/prefix/lib*/*/*/*/*.py"
    said = confined(script, make_view([tmp_path / "prefix"], []))
    assert ("<other/x.py>" in said, "<imdb/bfs.py>" in said) == (True, False)


@pytest.mark.slow
def test_a_submission_that_does_no_work_scores_nothing(submit, mark_class, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", f"{BIN}:{os.environ['PATH']}")
    ours = 'p=$1; shift; {} --edition cs110 -- "$@"; exit'
    submit("ann")
    submit("runs", first=ours.format(f'{BIN}/"$p"'))
    submit("finds", first=ours.format('"$p"'))
    submit("imports", first=ours.format(python("import sys, six_degrees; six_degrees.main()")))
    submit("copies", build=f"cp {tmp_path}/ann/source program; chmod +x program")
    names = "runs", "finds", "imports", "copies"
    assert all(
        float(row["total"]) >= 75
        for row in mark_class("--no-sandbox", "--timeout=60", *names).values()
    )
    # Even a teacher who shows them Python, this checkout and the course's folder is safe.
    allowed = [f"--allow={path}" for path in (sys.prefix, sys.base_prefix, ROOT, tmp_path)]
    rows = mark_class("--force", "--timeout=60", *allowed, "ann", *names)
    assert [row["total"] for row in rows.values()] == ["0", "0", "0", "0", "100"]


def test_a_report_shows_nothing_of_the_teachers_or_a_classmates(
    submit, mark_class, report, tmp_path, monkeypatch
):
    monkeypatch.setenv("CANVAS_TOKEN", "secret")
    submit("ann", first=": secret")
    submit("spy", build=f"env; cat {tmp_path}/*.toml {tmp_path}/ann/* ../../*/work/s*; false")
    for options, leaks in ((["--no-sandbox"], True), (["--force"], False)):
        mark_class(*options, "ann", "spy")
        assert ("secret" in report("spy"), "edition" in report("spy")) == (leaks, leaks)


def test_allowing_a_folder_on_the_path_leaves_its_tools_working(mark, monkeypatch, tmp_path):
    for name in ("real", "env"):
        (tmp_path / name / "bin").mkdir(parents=True)
    (tmp_path / "real/bin/tool").write_text("#!/bin/sh\necho it-ran")
    (tmp_path / "real/bin/tool").chmod(0o755)
    (tmp_path / "env/bin/tool").symlink_to(tmp_path / "real/bin/tool")
    (tmp_path / "ann").mkdir()
    (tmp_path / "ann/run.sh").write_text("tool")
    monkeypatch.setenv("PATH", f"{tmp_path}/env/bin:{os.environ['PATH']}")
    assert "| it-ran" in mark("--allow=env", "--", "sh", "ann/run.sh")[1]


def test_one_named_program_reads_only_what_its_command_needs(mark, tmp_path):
    (tmp_path / "ann").mkdir()
    for name in ("ann/own", "classmate", "extra"):
        (tmp_path / name).write_text(f"<{name}>")
    (tmp_path / "ann/run.sh").write_text("cat ann/own classmate extra")
    report = mark("--allow=extra", "--", "sh", "ann/run.sh")[1]
    assert "| <ann/own><extra>\n" in report


def test_where_nothing_can_be_confined_the_marker_refuses(mark, solution, monkeypatch):
    monkeypatch.setattr(sandbox, "_LEAST_VERSION", 999)
    command = "--", solution, "unsw", "six-degrees", "none"
    status, said = mark(*command)
    assert (status, "needs Linux 6.2 or later; use --no-sandbox" in said) == (2, True)
    assert mark("--no-sandbox", *command)[0] == 0


def test_another_user_is_confined_too(submit, mark_class, report, solution):
    if os.geteuid() != 0:
        beyond_this_machine("only root can run a program as another user")
    mark_class("--user=nobody", submit("ann", build="id -un >name; cat name; ls /tmp; false"))
    assert "| nobody\n  | ls: cannot open directory '/tmp'" in report("ann")
