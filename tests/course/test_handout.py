"""`imdb handout`, followed through to marks, with the solutions in tests/student."""

import csv
import functools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import oracle
import pytest
from support import BIN, CONFORMANCE, ROOT, STORED, beyond_this_machine, cli, tool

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

    count = len([*course.glob("samples/**/*.out")])
    checked = make(solution, "check")
    assert (count > 20, checked.stderr) == (True, "")
    assert checked.stdout == f"{count} of {count} samples match.\n"


@pytest.fixture(scope="module")
def courses(tmp_path_factory):
    return functools.cache(lambda language: handout(tmp_path_factory.mktemp("course"), language))


@pytest.fixture
def hand_in(courses, tmp_path):
    """Return a function that writes only the student's two files, with some texts replaced."""

    def write(language, name, *replacements):
        folder = shutil.copytree(ROOT / "tests/student" / language, tmp_path / name / "hw" / "src")
        for old, new in replacements:
            (file,) = (file for file in folder.glob("*.*") if old in file.read_text())
            file.write_text(file.read_text().replace(old, new))
        return tmp_path / name

    return write


def parts(mark, course, *folders):
    mark("--scheme", course / "scheme.toml", "--output=marks.csv", *folders)
    with open("marks.csv", encoding="utf-8-sig", newline="") as table:
        return [[*map(float, row[1:])] for row in [*csv.reader(table)][1:]]


@pytest.mark.slow
def test_a_warning_costs_nothing_and_an_error_only_its_own_program(mark, courses, hand_in):
    unused = hand_in("c++", "unused", ("size += 2;", "size += 2; int unused;"))
    search = hand_in("c++", "search", ("seenFilms;", "seenFilms"))
    both = hand_in("c++", "both", ("size += 2;", "size += 2"))
    marks = parts(mark, courses("c++"), unused, search, both)
    assert marks == [[25, 40, 35, 100], [25, 0, 15, 40], [0, 0, 0, 0]]
    assert Path("marks-reports/both.txt").read_text().count("It printed:") == 1


@pytest.mark.slow
def test_the_scheme_fails_a_scan_an_index_and_a_depth_first_search(mark, courses, hand_in):
    scan = hand_in("python", "scan", ('os.environ.get("FAULTS", "")', '"LINEAR_ACTORS"'))
    index = hand_in("python", "index", ('os.environ.get("FAULTS", "")', '"INDEX"'))
    last = "while queue and queue[0].getLength() < maxLinks:", "while queue:"
    pop = "shorter, films = queue.popleft(), []"
    stack = "shorter, films = queue.pop(), []\n        if shorter.getLength() == maxLinks: continue"
    deep = hand_in("python", "deep", last, (pop, stack))
    marks = parts(mark, courses("python"), scan, index, deep)
    assert marks[:2] == [[25, 40, 25, 90]] * 2
    assert marks[2][:2] == [25, 27.3]
    assert "do not scan, copy or index" in Path("marks-reports/index.txt").read_text()


@pytest.mark.slow
def test_the_samples_catch_a_year_that_is_read_as_unsigned(tmp_path):
    folder = filled_in(handout(tmp_path), "python")
    (folder / "imdb.py").write_text((folder / "imdb.py").read_text().replace('"b"', '"B"'))
    assert re.findall(r"differs: .*/(.*)", make(folder, "check").stdout) == [
        "imdb-test-a-film-of-the-1890s.out",
        "six-degrees-a-film-of-the-1890s.out",
    ]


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


@pytest.fixture
def autograder(courses):
    """Unpack the autograder where another user could reach it. This Python stands in for its own."""
    if os.geteuid() != 0:
        beyond_this_machine("only root can rehearse Gradescope's separate user")
    with tempfile.TemporaryDirectory() as folder:
        (root := Path(folder)).chmod(0o755)
        with zipfile.ZipFile(courses("python") / "gradescope.zip") as archive:
            assert archive.getinfo("run_autograder").external_attr >> 16 & 0o777 == 0o755
            archive.extractall(root / "source")
        (root / "marker" / "bin").mkdir(parents=True)
        # The kernel there may have no sandbox, so the separate user must be enough.
        (root / "marker/bin/imdb").write_text(f'#!/bin/sh\nexec {BIN}/imdb "$@" --no-sandbox')
        (root / "marker/bin/imdb").chmod(0o755)
        (root / "results").mkdir()
        (root / "results").chmod(0o777)
        shutil.copytree(ROOT / "tests/student/python", root / "submission")
        yield root


def autograde(root):
    environment = os.environ | {"AUTOGRADER": str(root), "STUDENT": "nobody"}
    subprocess.check_call([tool("bash"), root / "source/run_autograder"], env=environment)
    return json.loads((root / "results/results.json").read_text())


@pytest.mark.slow
def test_gradescopes_autograder_marks_and_always_writes_a_result(autograder):
    environment = os.environ | {"AUTOGRADER": str(autograder)}
    setup = [tool("bash"), autograder / "source/setup.sh"]
    # With no wheel, setup.sh stops before it installs anything.
    assert b"zip -j" in subprocess.run(setup, env=environment, capture_output=True).stderr
    results = autograde(autograder)
    assert (results["score"], results["visibility"]) == (100, "visible")

    scheme = autograder / "source/scheme.toml"
    scheme.write_text(scheme.read_text().replace('= "visible"', '= "after_due_date"'))
    (autograder / "submission/search.py").write_text("def (")
    results = autograde(autograder)
    assert (results["score"], results["visibility"]) == (40, "after_due_date")
    assert ("SyntaxError" in results["output"], "Total" in results["output"]) == (True, False)

    scheme.write_text("version = 99")
    assert "this is not your mark" in autograde(autograder)["output"]


@pytest.mark.slow
def test_on_gradescope_a_makefile_cannot_forge_its_result_or_see_the_scheme(autograder):
    shutil.copy(STORED / "scheme-version-1.toml", autograder / "source/scheme.toml")
    results = autograder / "results/results.json"
    forge = f"rm -f {results}*; echo '{{\"score\": 100}}' | tee {results} {results}.new"
    spy = f"cat {autograder}/source/scheme.toml; id -un"
    (autograder / "submission/Makefile").write_text(f"all:\n\t@{forge}; {spy}; false\n")
    marked = autograde(autograder)
    assert (marked["score"], "| nobody" in marked["output"]) == (0, True)
    assert "edition" not in marked["output"]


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
    text = scheme.read_text()
    scheme.write_text(re.sub(r'"(python3 .*)"', rf'''"sh -c '\1 {fixed}'"''', text))
    status, report = mark("--scheme", scheme, "--write-data", fixed, filled_in(course, "python"))
    assert (status, "speed: 35 out of 35, for 7 of 7 cases" in report) == (0, True)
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
