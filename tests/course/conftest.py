import subprocess

import pytest
from support import ROOT, tool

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
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return main(["mark", *map(str, arguments)]), "".join(capsys.readouterr())

    return run
