"""Measure `imdb mark`: the time for a class, and whether --speed gives right verdicts under load.

The class is copies of the C++ starter, filled in with the solution in tests/student. It is marked
as folders that are already built and with each one built from clean, with and without the speed
cases.

The verdicts are for that solution and the Python one: right, with each look-up linear, with an
index, and with no seen-sets. Each run has a new seed, while other processes keep the cores and
their caches busy.
"""

import argparse
import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from common import BIN, HERE, duration, report, timed

# Each planted fault must fail these cases, and no others.
FAILURES = {
    "RIGHT": [],
    "LINEAR_ACTORS": ["look-ups among many actors"] * 2,
    "LINEAR_FILMS": ["look-ups among many films"] * 2,
    "INDEX": ["starting up without an index"] * 2,
    "NO_SEEN_SETS": ["a search among many ways round"],
}
# This marks a submission whole, as it is.
AS_BUILT = """
version = 2
commands = { imdb-test = "./imdb-test", six-degrees = "./six-degrees" }
weights = { imdb-test = 1, six-degrees = 1 }
"""
LOAD = "block = bytearray(64 << 20)\nwhile True: block[:] = block[::-1]"


def solution(language: str, folder: Path) -> Path:
    """Write a handout in a new folder, fill in its starter, and return that."""
    command = [BIN / "imdb", "handout", "--language", language, "--data", HERE.parent / "data"]
    subprocess.run([*command, "--output", folder], check=True, capture_output=True)
    student = HERE.parent / "tests" / "student" / language
    return shutil.copytree(student, folder / "starter", dirs_exist_ok=True)


def mark(scheme: Path, output: Path, *arguments: object) -> None:
    command = [BIN / "imdb", "mark", "--scheme", scheme, "--output", output, "--force", *arguments]
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if result.returncode > 1:
        sys.exit(result.stderr)


def time_a_class(count: int, work: Path) -> None:
    starter, marks = solution("c++", work / "course"), work / "marks.csv"
    subprocess.check_call(["make", "--silent", "-C", starter])
    folders = [shutil.copytree(starter, work / f"student-{number}") for number in range(count)]
    whole, as_built = work / "course" / "scheme.toml", work / "as-built.toml"
    from_clean = whole.with_name("without-speed.toml")
    from_clean.write_text(whole.read_text().replace("speed = true", "speed = false"))
    as_built.write_text(AS_BUILT)
    print(f"A class of {count} C++ submissions, on {len(os.sched_getaffinity(0))} cores")
    for label, scheme, *options in (
        ("already built", as_built),
        ("already built, with speed", as_built, "--speed"),
        ("from clean", from_clean),
        ("from clean, with speed", whole),
    ):
        marks.unlink(missing_ok=True)
        before = os.times()
        seconds, _ = timed(partial(mark, scheme, marks, *options, *folders))
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        with marks.open(encoding="utf-8-sig") as file:
            assert [row["total"] for row in csv.DictReader(file)] == ["100"] * count
        report(label, f"{duration(seconds)}, and {duration(cpu / count)} of CPU time for each")


@contextmanager
def load(processes: int) -> Iterator[None]:
    busy = [subprocess.Popen([sys.executable, "-c", LOAD]) for _ in range(processes)]
    try:
        yield
    finally:
        for process in busy:
            process.kill()
            process.wait()


def planted_faults(work: Path) -> Iterator[Path]:
    """Yield a folder for each language and fault, in which ./six-degrees and ./imdb-test run."""
    cpp, python = solution("c++", work / "c++"), solution("python", work / "python")
    for fault in FAILURES:
        folder = shutil.copytree(cpp, work / f"c++ {fault}")
        # An optimised linear search is the hardest to tell from a binary one.
        flags = f"CXXFLAGS=-std=c++17 -O2 -D{fault}"
        subprocess.check_call(["make", "--silent", "-C", folder, flags])
        yield folder
        folder = shutil.copytree(python, work / f"python {fault}")
        for name in ("six-degrees", "imdb-test"):
            run = f'FAULTS={fault} exec python3 {name.replace("-", "_")}.py "$@"'
            (folder / name).write_text(f"#!/bin/sh\n{run}\n")
            (folder / name).chmod(0o755)
        yield folder


def check_verdicts(runs: int, processes: int, threads: int | None, work: Path) -> int:
    """Return how many verdicts were wrong."""
    folders, scheme = list(planted_faults(work)), work / "speed.toml"
    scheme.write_text(AS_BUILT)
    options = ["--speed", *(["--threads", threads] if threads else [])]
    wrong = dict.fromkeys((folder.name for folder in folders), 0)
    print(f"--speed, {runs} runs beside {processes} busy processes")
    with load(processes):
        for seed in range(runs):
            mark(scheme, work / "speed.csv", *options, "--seed", seed, *folders)
            for name in wrong:
                text = (work / "speed-reports" / f"{name}.txt").read_text()
                failed, expected = re.findall(r"(?m)^FAIL  (.*)", text), FAILURES[name.split()[1]]
                if (failed, text.count("grows too fast")) != (expected, len(expected)):
                    wrong[name] += 1
                    print(text, file=sys.stderr)
            print(f"(run {seed + 1}: {sum(wrong.values())} wrong so far)", file=sys.stderr)
    for name, count in wrong.items():
        report(name, f"{count} wrong verdicts in {runs} runs")
    return sum(wrong.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--submissions", type=int, default=200, help="0 leaves the class out")
    parser.add_argument("--runs", type=int, default=20, help="of --speed; 0 leaves them out")
    parser.add_argument("--load", type=int, default=os.cpu_count(), help="busy processes")
    parser.add_argument("--threads", type=int, help="for the runs of --speed")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        if options.submissions:
            time_a_class(options.submissions, Path(work))
        if options.runs and check_verdicts(options.runs, options.load, options.threads, Path(work)):
            sys.exit(1)


if __name__ == "__main__":
    main()
