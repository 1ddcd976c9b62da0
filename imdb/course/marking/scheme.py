"""Reads a marking scheme. The handout's scheme.toml is an example, and explains each key."""

import difflib
import math
import os
import re
import shlex
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._errors import InputError
from ..._tables.stored import Stored
from ..._tables.text import Text
from ..classic.editions import EDITIONS, PROGRAMS
from .examiner import MEMORY, PARTS, SPEED, Rules, unknown_title

VERSION = 2
_READABLE_VERSIONS = 1, 2  # The second only adds keys.
_VISIBILITIES = "visible", "hidden", "after_due_date", "after_published"
_BUILD_TIMEOUT_SECONDS = 60
# These count only when their cases are switched on, so a scheme need not give them.
_DEFAULT_SHARES = {SPEED: 0.2, MEMORY: 0.1}


@dataclass(frozen=True)
class Scheme:
    """Says how to build and mark a submission.

    Attributes:
        starter: The teacher's folder, over which the student's `files` are laid.
        files: What is taken from a submission. If this is empty, all of it is.
        build: The shell command that builds each program, if it has one.
        commands: The words that run each program that is marked.
        weights: What each part is worth, relative to the others.
        case_weights: What some cases are worth, by title, where the others of their part are 1.
        visibility: When Gradescope shows students their results.
    """

    file: str
    rules: Rules
    starter: str
    files: Sequence[str]
    build: Mapping[str, str]
    build_timeout: float
    commands: Mapping[str, list[str]]
    weights: Mapping[str, float]
    case_weights: Mapping[str, float]
    visibility: str

    def case_weight(self, title: str) -> float:
        return self.case_weights.get(title, 1)


class _Kind(NamedTuple):
    description: str
    fits: Callable[[Any], bool]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e9


def _is_text(value: object) -> bool:
    return isinstance(value, str) and "\0" not in value


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(map(_is_text, value))


def _is_command(value: Any) -> bool:
    try:
        return _is_text(value) and bool(shlex.split(value))
    except ValueError:
        return False


_FLAG = _Kind("true or false", lambda value: isinstance(value, bool))
_TEXT = _Kind("text in quotes", _is_text)
_COUNT = _Kind("a whole number from 0 up", lambda value: type(value) is int and value >= 0)
_SECONDS = _Kind("a number of seconds above 0", lambda value: _is_number(value) and value > 0)
_WEIGHT = _Kind("a number from 0 up", _is_number)
_TABLE = _Kind("a table", lambda value: isinstance(value, dict))
_RULE_KEYS = {
    "edition": _Kind(f"one of {', '.join(EDITIONS)}", lambda value: value in list(EDITIONS)),
    "strict": _FLAG,
    "speed": _FLAG,
    "memory": _FLAG,
    "max_links": _COUNT,
    "timeout": _SECONDS,
    "seed": _COUNT,
    "data": _TEXT,
    "leave_out": _Kind("a list of cases' titles", _is_texts),
}
_KEYS = {
    "": {
        "version": _COUNT,
        "starter": _TEXT,
        "files": _Kind("a list of files' names", _is_texts),
        "build": _Kind("a command, or a table", lambda v: _is_text(v) or isinstance(v, dict)),
        "build_timeout": _SECONDS,
        "commands": _TABLE,
        "weights": _TABLE,
        "case_weights": _TABLE,
        "visibility": _Kind(f"one of {', '.join(_VISIBILITIES)}", _VISIBILITIES.__contains__),
        **_RULE_KEYS,
    },
    "commands": dict.fromkeys(PROGRAMS, _Kind('a command, such as "./program"', _is_command)),
    "build": dict.fromkeys(PROGRAMS, _TEXT),
    "weights": dict.fromkeys(PARTS, _WEIGHT),
}


class _Source:
    """A scheme's text, which can say on what line a fault is."""

    def __init__(self, file: str) -> None:
        try:
            self.file, self._lines = file, [line for _, line in Text(Stored(file, file)).lines()]
        except InputError as error:
            # The reader's advice is to name the encoding, but TOML has only one.
            cause = f"{error.cause}; save it as UTF-8" if error.advice else error.cause
            raise InputError(cause, file=error.file, line=error.line) from None

    def parse(self) -> dict[str, Any]:
        try:
            return tomllib.loads("\n".join(self._lines))
        except (ValueError, RecursionError) as error:
            cause, _, place = str(error).partition(" (at ")
            line = int(found[1]) if (found := re.match(r"line (\d+)", place)) else len(self._lines)
            raise InputError(f"not valid TOML: {cause}", file=self.file, line=line) from None

    def error(self, cause: str, table: str, word: str) -> InputError:
        """Return an error at the first line of a table that has the word as a key or a text."""
        pattern, current = re.compile(rf"""(^\s*\[?|["']){re.escape(word)}["'\]\s=]"""), ""
        for number, line in enumerate(self._lines, 1):
            heading = re.match(r"\s*\[([\w-]+)\]", line)
            in_table = current == table or (heading and not table)
            if in_table and not line.lstrip().startswith("#") and pattern.search(line):
                return InputError(cause, file=self.file, line=number)
            current = heading[1] if heading else current
        return InputError(cause, file=self.file)


def read_scheme(file: str) -> Scheme:
    source = _Source(file)
    given = source.parse()
    if type(given.get("version")) is not int or given["version"] not in _READABLE_VERSIONS:
        found = f"is version {given['version']!r}" if "version" in given else "gives no version"
        cause = f"this scheme {found}, and this release reads up to `version = {VERSION}`"
        raise source.error(cause, "", "version")
    _check_table(source, "", given)
    if isinstance(script := given.get("build"), str):
        given["build"] = dict.fromkeys(PROGRAMS, script)
    for table in filter(None, _KEYS):
        _check_table(source, table, given.get(table, {}))

    rules = {key: given[key] for key in _RULE_KEYS if key in given}
    if "data" in rules:
        rules["data"] = os.path.join(os.path.dirname(file), rules["data"])
    for title in rules.get("leave_out", ()):
        if unknown := unknown_title(title):
            raise source.error(unknown, "", title)
    for title, weight in given.get("case_weights", {}).items():
        if not _WEIGHT.fits(weight):
            raise source.error(f"a weight must be {_WEIGHT.description}", "case_weights", title)
        if unknown := unknown_title(title):
            raise source.error(unknown, "case_weights", title)
    commands = {name: shlex.split(text) for name, text in given.get("commands", {}).items()}
    return Scheme(
        file,
        Rules(**rules),
        _starter(source, given),
        given.get("files", []),
        {name: text.strip() for name, text in given.get("build", {}).items() if text.strip()},
        given.get("build_timeout", _BUILD_TIMEOUT_SECONDS),
        commands,
        _weights(source, given.get("weights", {}), commands),
        given.get("case_weights", {}),
        given.get("visibility", _VISIBILITIES[0]),
    )


def _starter(source: _Source, given: dict[str, Any]) -> str:
    if not given.get("files"):
        if "starter" in given:
            raise source.error("starter needs `files`, those that students hand in", "", "starter")
        return ""
    if "starter" not in given:
        raise source.error("files needs `starter`, the folder that has the rest", "", "files")
    folder: str = os.path.join(os.path.dirname(source.file), given["starter"]) or os.curdir
    if not os.path.isdir(folder):
        raise source.error(f"there is no folder {folder}", "", "starter")
    names = [os.path.basename(name).casefold() for name in given["files"]]
    for name, base in zip(given["files"], names, strict=True):
        if not base or os.path.isabs(name) or os.pardir in name.split(os.sep):
            raise source.error(f'"{name}" is no place for a file in the starter', "", "files")
        if names.count(base) > 1:
            raise source.error(f"two of the files are called {base}", "", "files")
    return folder


def _check_table(source: _Source, table: str, given: dict[str, Any]) -> None:
    kinds = _KEYS[table]
    for key, value in given.items():
        name = f"{table}.{key}" if table else key
        if key not in kinds:
            close = difflib.get_close_matches(key, kinds, 1)
            hint = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(kinds)}"
            if table and key in _KEYS[""]:
                hint = f"{key} belongs above the first [table]"
            raise source.error(f"{name} is not a key of a scheme; {hint}", table, key)
        if not kinds[key].fits(value):
            raise source.error(f"{name} must be {kinds[key].description}", table, key)


def _weights(
    source: _Source, given: dict[str, float], commands: Mapping[str, list[str]]
) -> dict[str, float]:
    if not commands:
        raise source.error(f"[commands] must give {' or '.join(PROGRAMS)}", "", "commands")
    for program in PROGRAMS:
        if program in commands and program not in given:
            raise source.error(f"{program} has a command, but no weight", "commands", program)
        if given.get(program) and program not in commands:
            raise source.error(f"{program} has a weight, but no command", "weights", program)
    programs = {program: given[program] for program in commands}
    if not (total := math.fsum(programs.values())):
        raise source.error("some program must have a weight above 0", "", "weights")
    return programs | {
        part: given.get(part, share * total) for part, share in _DEFAULT_SHARES.items()
    }
