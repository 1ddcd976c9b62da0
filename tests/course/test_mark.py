"""`imdb mark`, on a C++ solution with one planted fault at a time."""

import json
import re
import shutil
import sys
from bisect import bisect

import oracle
import pytest
from support import BIN, CONFORMANCE

from imdb import check, imdb
from imdb.course.marking.exam import make_exam

GAME, LISTING = "six-degrees", "imdb-test"


@pytest.fixture
def mark_solution(mark, solution):
    def run(fault, *options, edition="unsw", program=GAME, seed=1):
        chosen = f"--edition={edition}", f"--program={program}", f"--seed={seed}"
        return mark(*chosen, *options, "--", solution, edition, program, fault)

    return run


@pytest.mark.parametrize("program", [GAME, LISTING])
@pytest.mark.parametrize("edition", ["unsw", "cs107", "cs110"])
@pytest.mark.parametrize(
    "seeds", [[0], pytest.param(range(1, 20), marks=pytest.mark.slow)], ids=["one", "more"]
)
@pytest.mark.slow
def test_a_right_program_gives_the_references_bytes_under_twenty_seeds(
    mark_solution, edition, program, seeds
):
    for seed in seeds:
        status, report = mark_solution(
            "none", "--strict", edition=edition, program=program, seed=seed
        )
        assert (status, report.count("\nok ") > 20, "Note" in report) == (0, True, False), report


FAULTS_OF_BOTH_PROGRAMS = [
    ("last", "the last record is never found: check the upper bound"),
    ("early-stop", "some records are found and others are not"),
    ("first", "the first record is never found"),
    ("crash-after", "sorts after the last record"),
    ("crash-before", "sorts before the first record"),
    ("crash-unknown", "any unknown name is mishandled"),
    ("unsigned-year", "the year byte is read as unsigned"),
    ("no-1900", "add 1900"),
    ("byte-count", "the count is read as one byte"),
    ("ignore-year", "the year is ignored"),
    ("prefix", "compare whole strings"),
    ("even-padding", "wrong padding in an actor's record"),
    ("always-pad", "wrong padding in an actor's record"),
    ("film-padding", "wrong padding in a film's record"),
    ("signed", "sorted as unsigned bytes"),
    ("no-case", "without regard to case"),
    ("four-padding", "wrong padding in"),
]
FAULTS = [
    *[
        ("unsw", program, *fault)
        for fault in FAULTS_OF_BOTH_PROGRAMS
        for program in (GAME, LISTING)
    ],
    ("unsw", GAME, "too-long", "more than 6 links must count as no path"),
    ("cs107", GAME, "too-long", "more than 7 links must count as no path"),
    ("unsw", GAME, "too-short", "paths of up to 6 links must be found"),
    ("unsw", GAME, "depth-first", "search breadth-first"),
    ("unsw", GAME, "stale", "left over from one question to the next"),
    ("unsw", GAME, "skip-first", "the first or the last entry of a list is missed"),
    ("unsw", GAME, "skip-last", "the first or the last entry of a list is missed"),
    ("unsw", GAME, "once", "the program ends after its first answer"),
    ("unsw", GAME, "upside-down", "print the links from the first actor on"),
    ("unsw", GAME, "both", "it goes on after printing the path"),
    ("cs110", GAME, "backwards", "reverse it before printing"),
    ("cs110", GAME, "last", "the last record is never found"),
    ("cs110", GAME, "crash-after", "sorts after the last record"),
    ("cs110", LISTING, "skip", "first ten and last ten"),
    ("cs107", LISTING, "no-times", "the number of films shared"),
]


@pytest.mark.parametrize(("edition", "program", "fault", "cause"), FAULTS)
@pytest.mark.slow
def test_each_fault_gets_its_own_diagnosis_and_the_same_mark_with_any_seed(
    mark_solution, edition, program, fault, cause
):
    outcomes = set()
    for seed in (1, 2, 3, 4):
        status, report = mark_solution(fault, edition=edition, program=program, seed=seed)
        causes = set(re.findall("Likely cause: (.*)", report))
        assert (status, {each for each in causes if cause not in each}) == (1, set()), report
        outcomes.add(tuple(re.findall(r"(?m)^ok .*", report)))
    assert len(outcomes) == 1


@pytest.mark.parametrize(
    ("fault", "difference"),
    [
        ("blank-lines", "its blank lines or line breaks differ"),
        ("wording", "its wording differs"),
        ("silent", "its wording differs"),
        ("debug", "such as debugging output"),
        ("status", "it ends with status 1"),
        ("other-tie", "another path of the same length"),
    ],
)
@pytest.mark.slow
def test_layout_is_reported_apart_and_fails_only_under_strict(mark_solution, fault, difference):
    for options, expected in [((), 0), (["--strict"], 1)]:
        status, report = mark_solution(fault, *options)
        assert (status, difference in report) == (expected, True), report


def test_a_failure_shows_what_went_in_and_came_out_and_names_a_signal(mark_solution):
    assert re.search(
        r"FAIL  an unknown name after the last record\s+It crashed with SIGSEGV.*\s+"
        r"Input:\s+\| z\{ Nobody\n(?s:.*)Expected:\s+\| Actor or actress(?s:.*)Got:(?s:.*)Likely cause",
        mark_solution("crash-after")[1],
    )


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("miscount", "a total is wrong"), ("skip-last", "entry of a list is missed")],
)
def test_a_listing_with_a_wrong_total_or_a_short_list(mark_solution, fault, cause):
    status, report = mark_solution(fault, program=LISTING)
    assert (status, cause in re.search("Likely cause: .*", report)[0]) == (1, True)


def test_looping_at_the_end_of_input_is_noted_but_costs_nothing(mark_solution):
    status, report = mark_solution("end-of-input", "--strict")
    assert (status, "Note: the program goes on asking after its input has ended" in report) == (
        0,
        True,
    )


@pytest.mark.slow
def test_a_loop_fails_its_own_cases_and_the_marking_goes_on(mark_solution):
    status, report = mark_solution("spin", "--timeout=2")
    assert (status, report.count("still running after 2 s")) == (1, 2)
    assert report.endswith("33 of 36 cases passed.\n")


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("yes", "It printed over 1 MiB"),
        ("exec sleep 600", "It was not tried"),
        ("true", "35 other cases failed in the same way"),
        (r"printf '\033[2J\377\n'; exit 3", r"| \x1b[2Jÿ"),
        ("sh -c 'kill -SEGV $$'; exit $?", "It crashed with SIGSEGV"),
    ],
)
@pytest.mark.slow
def test_programs_that_are_no_solution_at_all(mark, script, said):
    status, report = mark(
        "--timeout=0.2" if "sleep" in script else "--seed=1", "--", "sh", "-c", script
    )
    assert (status, said in report, "\x1b" in report) == (1, True, False)


def test_relative_paths_work_and_the_callers_own_data_is_not_used(
    mark, solution, tmp_path, monkeypatch
):
    oracle.write(tmp_path / "hw" / "data" / "little-endian", [("Ann", "X", 2000)])
    (tmp_path / "hw" / "run.sh").write_text("exec ./program cs107 six-degrees none")
    shutil.copy(solution, tmp_path / "hw" / "program")
    monkeypatch.chdir(tmp_path / "hw")
    for command in (["sh", "run.sh"], ["sh", "../hw/run.sh"], ["./program", "cs107", GAME, "none"]):
        assert mark("--edition=cs107", "--", *command)[0] == 0
    assert mark("--", "run.sh") == (2, "imdb: run.sh: cannot be run: write ./run.sh\n")
    assert mark("--", "./search") == (2, "imdb: ./search: no such program; build it first\n")


def test_a_program_with_a_fixed_path(mark, mark_solution, solution, tmp_path):
    fixed = tmp_path / "fixed"
    assert "--write-data" in mark_solution(fixed, edition="cs110")[1]
    for seed in (1, 2):  # The second exam replaces the first without --force.
        assert mark_solution(fixed, "--write-data", fixed, edition="cs110", seed=seed)[0] == 0
    assert check(fixed).total == 0

    assert mark("--write-data", tmp_path / "again", "--seed=2")[0] == 0
    assert bytes(imdb(tmp_path / "again").actorFile) == (fixed / "actordata").read_bytes()
    assert mark_solution(fixed, "--write-data", fixed, edition="unsw")[0] == 0
    # The folder is written as unsw's, and read by a program that wants Stanford's file names.
    report = mark("--write-data", fixed, "--max-links=7", "--", solution, "cs107", GAME, fixed)[1]
    assert "36 of 36 cases passed" in report
    real = oracle.write(tmp_path / "real", [("Ann", "X", 2000)])
    assert (mark("--write-data", real)[0], "Ann" in imdb(real)) == (2, True)


@pytest.mark.parametrize("folder", ["films", "../../films", "data/updated/little-endian"])
def test_a_program_with_a_relative_path(mark, solution, tmp_path, monkeypatch, folder):
    (tmp_path / "a" / "b").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "a" / "b")
    command = "--", "sh", "-c", f"exec {solution} unsw {GAME} none {folder}"
    assert "--write-data" in mark(*command)[1]
    assert mark("--write-data", folder, *command)[0] == 0


def test_a_relative_path_costs_the_teacher_no_database(mark, solution, tmp_path):
    real = oracle.write(tmp_path / "real", [("Ann", "X", 2000)])
    command = "--", "sh", "-c", f"exec {solution} unsw {GAME} none real"
    assert (mark("--write-data=real", "--force", *command)[0], "Ann" in imdb(real)) == (0, True)


def test_only_the_spelling_of_an_exam_depends_on_its_seed():
    def shape(exam):
        names = sorted({name for name, _ in exam.credits})
        films = sorted({movie for _, movie in exam.credits})
        credits = {(names.index(name), films.index(movie)) for name, movie in exam.credits}
        given = [sum(case.questions, (case.unknown_name or "",)) for case in exam.game_cases]
        asked = [[bisect(names, name) for name in each] for each in given]
        return credits, asked, [*map(len, names)], [(len(title), year) for title, year in films]

    one, other = make_exam(1), make_exam(2)
    assert shape(one) == shape(other)
    assert {name for name, _ in one.credits}.isdisjoint(name for name, _ in other.credits)


@pytest.mark.parametrize("program", [GAME, LISTING])
def test_on_a_real_database(mark_solution, program):
    real = "--data", CONFORMANCE / "edges"
    assert mark_solution("none", "--strict", *real, program=program)[0] == 0
    assert "the last record is never found" in mark_solution("last", *real, program=program)[1]
    status, report = mark_solution("none", "--data", CONFORMANCE / "edges-big-endian")
    assert (status, "little-endian" in report) == (2, True)


def test_our_own_programs_pass(mark):
    ours = BIN / GAME, "--edition", "cs110", "--"
    assert mark("--edition=cs110", "--strict", "--data", CONFORMANCE / "three", "--", *ours)[0] == 0


def test_gradescopes_results(mark, mark_solution):
    assert json.loads(mark("--json", "--", "./missing")[1].splitlines()[0])["score"] == 0
    status, printed = mark_solution("byte-count", "--json")
    results = json.loads(printed)
    assert (status, results.keys()) == (1, {"output", "output_format", "tests"})
    assert results["output"].endswith("34 of 36 cases passed.")
    tests = results["tests"]
    scores = {(each["status"], each["score"], each["max_score"]) for each in tests}
    assert scores == {("passed", 1, 1), ("failed", 0, 1)}
    example, other = (each["output"] for each in tests if each["status"] == "failed")
    assert "one byte" in example
    assert other == 'It failed in the same way as "an actor with 300 credits".'


def failures(report):
    return re.findall(r"(?m)^FAIL  (.*)\n +(.*)", report)


@pytest.mark.parametrize("program", [GAME, LISTING])
@pytest.mark.parametrize(
    "script",
    [
        "echo hello",
        "echo No path between those two people could be found.",
        "echo Ensure that source and target actors are different!",
        'echo "Sorry, $0 is not in our database."',
        "case $0 in Z*) echo unknown actor;; *) echo No path;; esac",
        "head -c 3000 /dev/urandom",
        "od -An -N9 -tx1 /dev/urandom",
    ],
)
def test_a_program_that_ignores_the_data_passes_nothing(mark, script, program):
    report = mark("--edition=cs110", f"--program={program}", "--", "sh", "-c", script)[1]
    assert report.splitlines()[-1].startswith("0 of ")
    assert all("whatever it is asked" in each for each in re.findall("Likely cause: .*", report))


LINK = r'(.*) was in "(.*)" \((.*)\) with (.*)\.'
NO_PATH = "s/^No path.*/{}/"
# Each of these sed scripts lays the solution's paths out in another way.
LAYOUTS = {
    "a sentence": f"s/{LINK}/\\1 and \\4 made \\2 in \\3/",
    "several lines": f"s/{LINK}/\\1\\n  \\2, \\3\\n\\4/",
    "one line": f"1s/{LINK}/\\1 -[\\2 \\3]-> \\4/; s/{LINK}/-[\\2 \\3]-> \\4/; H; $!d; x; s/\\n/ /g",
}
NO_YEARS, NO_FILMS = r"s/ \([0-9]+\)//", f"s/{LINK}/\\1 -> \\4/"


@pytest.fixture
def mark_reworded(mark, solution):
    def run(sed, fault="none"):
        script = f'{solution} cs110 {GAME} {fault} "$1" "$2" | LC_ALL=C sed -E "$0"'
        return mark("--edition=cs110", "--seed=1", "--", "sh", "-c", script, sed)[1]

    return run


@pytest.mark.parametrize(
    "sed",
    [
        *LAYOUTS.values(),
        NO_PATH.format("Kein Weg."),
        NO_PATH.format("Not found"),
        NO_PATH.format(""),
        "s/^Ensure.*/Zweimal derselbe Name./",
    ],
)
def test_right_answers_pass_in_any_words(mark_reworded, sed):
    report = mark_reworded(sed)
    assert (failures(report), "Layout and wording" in report) == ([], True)


def test_a_refusal_on_stderr_is_only_wording(mark, solution):
    script = f'[ "$0" = "$1" ] && echo "Error: same actor" >&2 && exit 1; {solution} cs110 {GAME} none "$0" "$1"'
    status, report = mark("--edition=cs110", "--", "sh", "-c", script)
    assert (status, 'In "the same name twice", its wording differs' in report) == (0, True)


@pytest.mark.parametrize("sed", LAYOUTS.values())
def test_a_path_that_is_too_long_fails_in_any_words(mark_reworded, sed):
    failure = "actors 7 links apart", "It printed a path of 7 links."
    assert failure in failures(mark_reworded(sed, "too-long"))


@pytest.mark.parametrize(
    "words",
    ["Failed to find a path between $1 and $2", "Zwischen $1 und $2 wurde kein Weg gefunden"],
)
def test_a_refusal_may_name_both_actors(mark, solution, words):
    script = f'{solution} cs110 {GAME} none "$1" "$2" | sed "{NO_PATH.format(words)}"'
    assert mark("--edition=cs110", "--", "sh", "-c", script, "sh")[0] == 0


@pytest.mark.parametrize(
    ("sed", "said"), [(NO_YEARS, "Its path gives no year for"), (NO_FILMS, "but not the films")]
)
def test_an_incomplete_path_is_told_what_it_lacks(mark_reworded, sed, said):
    report = mark_reworded(sed)
    assert (report.count(said), report.endswith("0 of 35 cases passed.\n")) == (1, True)


def test_a_fault_in_every_short_path_is_not_blamed_on_the_records(mark_reworded):
    report = mark_reworded("1{${/ was in /s/.*/No path/}}")
    assert (report.endswith("27 of 35 cases passed.\n"), "Likely cause" in report) == (True, False)


@pytest.mark.parametrize("program", [GAME, LISTING])
def test_data_that_cannot_be_opened_is_reported_once_with_stderr(mark, program):
    code = "open('/nowhere/actordata')"
    report = mark(f"--program={program}", "--", sys.executable, "-SI", "-c", code)[1]
    assert (len(failures(report)), report.count("FileNotFoundError")) == (1, 1)
    assert "--write-data" in report


def test_an_unhandled_exception_is_no_refusal(mark, solution):
    crash = "echo 'Traceback (most recent call last): KeyError: not found' >&2; exit 1"
    script = f'case $0 in *Nobody) {crash};; esac; {solution} cs110 {GAME} none "$0" "$1"'
    report = mark("--edition=cs110", "--", "sh", "-c", script)[1]
    assert {failure[:10] for _, failure in failures(report)} == {"It crashed"}
    assert report.endswith("32 of 35 cases passed.\n")
