import csv
import subprocess

import pytest
from support import ROOT, needs_sandbox, tool

from imdb.cli.main import main


@pytest.fixture(scope="session")
def solution(tmp_path_factory):
    built = tmp_path_factory.mktemp("student") / "solution"
    subprocess.check_call(
        [tool("c++", "g++"), "-std=c++17", "-o", built, ROOT / "tests/student/solution.cc"]
    )
    return built


@pytest.fixture
def mark(capsys, tmp_path, monkeypatch):
    """Run `imdb mark` in an empty folder, and return its status and all that it printed."""
    needs_sandbox()
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return main(["mark", *map(str, arguments)]), "".join(capsys.readouterr())

    return run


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
def scheme(tmp_path):
    (tmp_path / "scheme.toml").write_text(SCHEME)
    return tmp_path / "scheme.toml"


@pytest.fixture
def submit(tmp_path, scheme, solution):
    """Make a submission, whose build writes a script that runs the solution with a fault."""

    def write(name, fault="none", build="cp source program; chmod +x program", first=":"):
        (folder := tmp_path / name).mkdir(parents=True)
        run = f'p=$1; shift; exec {solution} cs110 "$p" {fault} "$@"'
        (folder / "source").write_text(f"#!/bin/sh\n{first}\n{run}\n")
        (folder / "build.sh").write_text(build)
        return folder

    return write


@pytest.fixture
def mark_class(mark, solution):
    """Mark by scheme.toml, and return the rows of the table by their labels."""

    def run(*arguments):
        given = "--scheme=scheme.toml", "--output=marks.csv", f"--allow={solution}", *arguments
        status, run.said = mark(*given)
        assert status < 2, run.said
        with open("marks.csv", encoding="utf-8-sig", newline="") as file:
            return {row.pop("submission"): row for row in csv.DictReader(file)}

    return run


@pytest.fixture
def report(tmp_path):
    return lambda name: (tmp_path / "marks-reports" / f"{name}.txt").read_text()
