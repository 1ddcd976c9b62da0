"""`imdb handout`, followed through to marks, with the solutions in tests/student."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import oracle
import pytest
from support import BIN, CONFORMANCE, ROOT, cli, tool

from imdb import check, imdb
from imdb.cli.main import main

EDITIONS = ["unsw", "cs107", "cs110"]


@pytest.fixture(autouse=True)
def _our_python(monkeypatch):
    monkeypatch.setenv("PATH", f"{BIN}:{os.environ['PATH']}")


def handout(folder, language="python", *options):
    tool("make")
    if language == "c++":
        tool("g++")
    assert main(["handout", "--language", language, "--output", *map(str, [folder, *options])]) == 0
    return folder


def filled_in(course, language, name="solution"):
    folder = shutil.copytree(course / "starter", course / name)
    return shutil.copytree(ROOT / "tests/student" / language, folder, dirs_exist_ok=True)


def make(folder, *words):
    return subprocess.run(["make", "-s", *words], cwd=folder, capture_output=True, text=True)


def totals(file):
    with open(file, encoding="utf-8-sig", newline="") as table:
        return [float(row["total"]) for row in csv.DictReader(table)]


@pytest.mark.parametrize("language", ["c++", "python"])
@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.slow
def test_the_starter_scores_under_30_and_a_solution_100(mark, tmp_path, language, edition):
    data = ROOT / "data" if edition == "unsw" else CONFORMANCE / "edges-big-endian"
    course = handout(tmp_path / "course", language, "--edition", edition, "--data", data)
    solution = filled_in(course, language)
    scheme = "--scheme", course / "scheme.toml", "--strict"
    assert mark(*scheme, "--output=marks.csv", course / "starter", solution)[0] == 1
    untouched, filled = totals("marks.csv")
    assert (untouched < 30, filled) == (True, 100)
    # The starter's low mark must come from its answers, and not from a failed build.
    assert "== six-degrees" in Path("marks-reports/starter.txt").read_text()

    count = len([*course.glob("samples/*.out")])
    checked = make(solution, "check")
    assert (count > 20, checked.stderr) == (True, "")
    assert checked.stdout == f"{count} of {count} samples match.\n"


def test_the_cpp_starter_is_built_with_every_warning_as_an_error(tmp_path):
    commands = make(handout(tmp_path, "c++") / "starter", "-n").stdout.splitlines()
    assert {"-Wall -Wextra -Werror" in command for command in commands} == {True}


@pytest.mark.slow
def test_a_wrong_output_fails_the_samples(tmp_path):
    checked = make(handout(tmp_path, "python", "--edition=cs110") / "starter", "check")
    assert (checked.returncode, "differs: ../samples/" in checked.stdout) == (2, True)


@pytest.mark.parametrize(
    ("edition", "files"),
    [
        ("unsw", ["actors.data"]),
        ("cs107", ["big-endian/actordata", "little-endian/actordata"]),
        ("cs110", ["actordata"]),
    ],
)
def test_the_data_is_in_the_courses_form(tmp_path, capsys, edition, files):
    kept = [("Zoë", "Tide", 1895), ("Al", "Tide", 1895)]
    (tmp_path / "casts.txt").write_text("Tide (1895)/Zoë/Al/Yūki\nEbb (2030)/Al/Zoë\n")
    cli("build", tmp_path / "casts.txt", "--output", tmp_path / "db", "--credit", "By us.")
    course = handout(tmp_path / "course", "python", "--edition", edition, "--data", tmp_path / "db")
    data = course / "data"
    assert sorted(str(file.relative_to(data)) for file in data.rglob("actor*")) == files
    for file in files:
        db = imdb((data / file).parent)
        assert sorted((a, *f) for a in db.actors() for f in db.credits(a)) == sorted(kept)
        assert (b"Zo\xeb" in (data / file).read_bytes(), check(db.directory).total) == (True, 0)
        assert "By us." in (data / file).with_name("six-degrees.json").read_text()
    assert re.search(r"(?s)Left out:(?=.*Yūki)(?=.*Ebb)", capsys.readouterr().out)


def test_the_format_pages_example_is_true(tmp_path):
    page = (handout(tmp_path) / "starter" / "FORMAT.md").read_text()
    examples = re.findall(r"(?s)```text\n(.*?)```", page)[1:]
    for example, name in zip(examples, ["actors.data", "movies.data"], strict=True):
        rows = re.findall(r"(?m)^ +(\d+)  ((?:[0-9a-f]{2} )+)", example)
        stored = (CONFORMANCE / "three" / name).read_bytes()
        assert len(rows) > 5
        assert all(stored.startswith(bytes.fromhex(text), int(at)) for at, text in rows)


@pytest.mark.slow
def test_nothing_is_replaced_unasked_and_nothing_else_is_touched(tmp_path):
    course = handout(tmp_path / "course")
    for name in ("scheme.toml", "notes.txt"):
        (course / name).write_text("mine")
    again = "handout", "--language=c++", "--output", course
    assert "use --force to replace it" in cli(*again, status=2)[1]
    assert "would be lost" in cli(*again, "--force", "--data", course / "data", status=2)[1]
    lonely = oracle.write(tmp_path / "lonely", [("Ann", "X", 2000)])
    assert f"{lonely}: too few actors" in cli(*again, "--force", "--data", lonely, status=2)[1]
    assert (course / "scheme.toml").read_text() == "mine"
    cli(*again, "--force")
    assert (course / "notes.txt").read_text() == "mine"
    assert not [*course.glob("starter/*.py"), *course.glob(".*")]


@pytest.mark.slow
def test_gradescopes_autograder(tmp_path):
    course, root = handout(tmp_path / "course"), tmp_path / "autograder"
    with zipfile.ZipFile(course / "gradescope.zip") as archive:
        modes = {entry.filename: entry.external_attr >> 16 & 0o777 for entry in archive.infolist()}
        archive.extractall(root / "source")
    assert modes == {"setup.sh": 0o755, "run_autograder": 0o755, "scheme.toml": 0o644}

    def run(script):
        command, environment = [tool("bash"), root / "source" / script], {"AUTOGRADER": str(root)}
        return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)

    # With no wheel, setup.sh stops before it installs anything. This Python stands in for its own.
    assert "zip -j gradescope.zip" in run("setup.sh").stderr
    (root / "marker").symlink_to(sys.prefix)
    (root / "results").mkdir()
    (filled_in(course, "python") / "search.py").write_text("def (")
    (course / "solution").rename(root / "submission")
    assert run("run_autograder").returncode == 0
    results = json.loads((root / "results/results.json").read_text())
    assert (results["score"], "SyntaxError" in results["output"]) == (0, True)

    (root / "source/scheme.toml").write_text("version = 2")
    assert (run("run_autograder").returncode, [*(root / "results").iterdir()]) == (1, [])


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """Return a function that builds the C++ solution's game with some faults, and gives its path."""
    course = handout(tmp_path_factory.mktemp("planted"), "c++")

    def build(*faults):
        folder = filled_in(course, "c++", "-".join(["with", *faults]))
        flags = " ".join(["-std=c++17", "-g", *(f"-D{fault}" for fault in faults)])
        assert make(folder, f"CXXFLAGS={flags}", "six-degrees").returncode == 0
        return folder / "six-degrees"

    return build


def failed(report):
    return re.findall(r"(?m)^FAIL  (.*)", report)


@pytest.mark.slow
def test_speed_and_memory_each_fail_only_their_own_faults(mark, planted):
    """The verdicts compare CPU times that are at least five times from the limit, either way."""
    tool("valgrind")
    status, report = mark("--speed", "--memory", "--", planted("LINEAR_ACTORS", "LEAK"))
    assert (status, failed(report)) == (1, ["look-ups among many actors", "no leaks"])
    assert re.search(r"(?s)in getCredits.*definitely lost.*imdb::getCredits \(imdb.cpp:", report)

    program = planted("LINEAR_FILMS", "NO_SEEN_SETS", "BAD_READ")
    report = mark("--speed", "--memory", "--", "sh", "-c", f'{program} "$0"; exit')[1]
    assert failed(report) == [
        "look-ups among many films",
        "a search among many ways round",
        "no bad reads or writes",
    ]
    assert mark("--", program)[0] == 0


@pytest.mark.slow
def test_python_passes_the_speed_cases_even_with_a_fixed_path(mark, tmp_path):
    course = handout(tmp_path / "course")
    scheme, fixed = course / "scheme.toml", tmp_path / "fixed"
    text = scheme.read_text().replace("speed = false", "speed = true")
    scheme.write_text(re.sub(r'"(python3 .*)"', rf'''"sh -c '\1 {fixed}'"''', text))
    status, report = mark("--scheme", scheme, "--write-data", fixed, filled_in(course, "python"))
    assert (status, "speed: 16.67 out of 16.67, for 5 of 5 cases" in report) == (0, True)
    assert len([*imdb(fixed).actors()]) < 1000  # The exam is back in its place.


def test_a_program_that_does_nothing_earns_nothing_for_memory(mark):
    tool("valgrind")
    assert mark("--memory", "--", "true")[1].endswith("0 of 38 cases passed.\n")


def test_memory_needs_valgrind_and_a_compiled_program(mark, monkeypatch):
    for command in (sys.executable, BIN / "six-degrees"):
        assert "are for compiled programs" in mark("--memory", "--", command)[1]
    monkeypatch.setenv("PATH", str(BIN))
    status, said = mark("--memory", "--", "/bin/sh")
    assert (status, "need valgrind" in said) == (2, True)
