"""The memory cases, which run a few of the other cases again under valgrind's Memcheck."""

import os
import re
import shutil
import stat
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4
from xml.etree import ElementTree

from ..._errors import InputError
from .cases import Case, Pitfall
from .marker import Marker
from .results import CaseResult

TITLES = _LEAKS, _BAD_ACCESSES = "no leaks", "no bad reads or writes"

# The first case of each of these is run. Between them they take every way out of a look-up.
_PITFALLS = (
    Pitfall.NONE,
    Pitfall.BEFORE_FIRST,
    Pitfall.AFTER_LAST,
    Pitfall.LONG_LIST,
    Pitfall.UNCONNECTED,
)
_TIMEOUT_FACTOR = 10
_MAX_SHOWN_FAULTS, _MAX_SHOWN_FRAMES = 3, 6
_OPTIONS = [
    "--quiet",
    "--xml=yes",
    "--vgdb=no",
    # Memory that is still reachable at the end is no leak, and "possibly lost" is a guess.
    "--leak-check=full",
    "--show-leak-kinds=definite",
    # The command may be a script that starts the program.
    "--trace-children=yes",
    "--child-silent-after-fork=yes",
]
_INTERPRETER = re.compile(r"(python|pypy|java|node|ruby|perl)[\d.]*")
# Errors in these programs, such as a script's shell, are not the student's.
_SYSTEM_PROGRAMS = "/bin/", "/usr/bin/"


class _Fault(NamedTuple):
    is_leak: bool
    lines: tuple[str, ...]


def require_valgrind(command: Sequence[str]) -> None:
    """Raise an InputError unless valgrind is here, and can say something about this command."""
    words = list(command[:1])
    # A relative path is in a submission, which is not here yet.
    for script in filter(os.path.isabs, command[:1]):
        with suppress(OSError), open(script, "rb") as file:
            if file.read(2) == b"#!":
                words += file.readline(200).decode("latin-1").split()
    if name := next(filter(_INTERPRETER.fullmatch, (Path(word).name for word in words)), None):
        raise InputError(
            f"the memory cases are for compiled programs: valgrind would judge {name} itself, and "
            "not the student's code"
        )
    if not shutil.which("valgrind"):
        raise InputError(
            "the memory cases need valgrind, which is not on the PATH; on Debian or Ubuntu, "
            "`apt-get install valgrind`"
        )


def check_memory(marker: Marker, results: Sequence[CaseResult], scratch: Path) -> list[CaseResult]:
    """Return a result for each of TITLES. The first of `results` is the simplest case."""
    firsts = {result.case.pitfall: result for result in reversed(results)}
    chosen = [firsts[each] for each in _PITFALLS if each in firsts and not firsts[each].run.stop]
    runs = [_run_under_valgrind(marker, result, scratch) for result in chosen]

    # A program that does nothing leaks nothing, so valgrind must have seen a right answer.
    simplest = marker.judge(runs[0][0])
    verdicts = []
    for title, is_leak in ((_LEAKS, True), (_BAD_ACCESSES, False)):
        verdict = replace(simplest, layout_note="", cause="")
        if simplest.failure:
            verdict = replace(verdict, failure=f"Under valgrind, it went wrong. {simplest.failure}")
        for result, faults in reversed(runs):
            if found := list(dict.fromkeys(f.lines for f in faults if f.is_leak == is_leak)):
                what = "lost memory" if is_leak else "a bad use of memory"
                failure = f'valgrind found {what}, in the case "{result.case.title}".'
                details = [line for lines in found[:_MAX_SHOWN_FAULTS] for line in lines]
                verdict = replace(verdict, failure=failure, details=details)
        verdicts.append(replace(verdict, case=Case(title, Pitfall.NONE, simplest.case.questions)))
    return verdicts


def _run_under_valgrind(
    marker: Marker, result: CaseResult, scratch: Path
) -> tuple[CaseResult, list[_Fault]]:
    prefix = uuid4().hex
    # valgrind puts a process's id for %p, and a percent sign for %%.
    log_option = f"--xml-file={str(scratch).replace('%', '%%')}/{prefix}.%p"
    watched = replace(
        marker,
        command=["valgrind", *_OPTIONS, log_option, *marker.command],
        timeout_seconds=_TIMEOUT_FACTOR * marker.timeout_seconds,
    )
    again = watched.run(replace(result, failure="", cause="", layout_note=""))
    # The program can write here too, so a link or a pipe is not opened.
    logs = [log for log in sorted(scratch.glob(f"{prefix}.*")) if stat.S_ISREG(log.lstat().st_mode)]
    return again, [fault for log in logs for fault in _faults_in(log)]


def _faults_in(log: Path) -> Iterator[_Fault]:
    """Yield the errors in one process's XML, which is cut short if the process was killed."""
    with suppress(ElementTree.ParseError):
        for _, error in ElementTree.iterparse(log):
            if error.tag != "error":
                continue
            frames = error.findall("stack[1]/frame")
            if any(frame.findtext("obj", "").startswith(_SYSTEM_PROGRAMS) for frame in frames):
                continue
            what = error.findtext("what") or error.findtext("xwhat/text", "")
            lines = [re.sub(r" in loss record .*", "", what), *_describe_stack(frames)]
            yield _Fault(error.findtext("kind", "").startswith("Leak_"), tuple(lines))


def _describe_stack(frames: list[ElementTree.Element]) -> Iterator[str]:
    """Yield a line for each of the innermost calls, apart from those in the system's headers."""
    own = [frame for frame in frames if not frame.findtext("dir", "").startswith("/usr/include")]
    for frame in own[:_MAX_SHOWN_FRAMES]:
        function = frame.findtext("fn", "???").partition("(")[0]
        file = frame.findtext("file")
        yield f"  in {function}" + (f" ({file}:{frame.findtext('line')})" if file else "")
