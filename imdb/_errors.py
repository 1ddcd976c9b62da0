"""The package's exceptions and its warning."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self


class Advice(NamedTuple):
    """Options that would settle a doubt, as keyword arguments, and the case in which they apply."""

    options: dict[str, Any]
    when: str

    def as_keywords(self) -> str:
        keywords = ", ".join(f"{name}={value!r}" for name, value in self.options.items())
        return f"{keywords} {self.when}".rstrip()

    def as_flags(self) -> str:
        words = []
        for name, value in self.options.items():
            negation = "un" if name == "directed" else "no-"
            words.append(f"--{negation if value is False else ''}{name.replace('_', '-')}")
            if not isinstance(value, bool):
                text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
                words.append(f"'{text}'" if " " in text else text)
        return " ".join([*words, self.when]).rstrip()


def use(when: str = "", /, **options: Any) -> Advice:
    """Make advice, as in `use("if quotes are text", quoting="none")`."""
    return Advice(options, when)


def _worded(advice: Sequence[Advice], *, flags: bool) -> str:
    return "use " + ", or ".join(a.as_flags() if flags else a.as_keywords() for a in advice)


class DatabaseError(Exception):
    """A database is missing, damaged or closed. The message names the file and the cause."""


class InputError(ValueError):
    """A file, an option or a query cannot be used. The message says where, and why.

    Each argument is kept as an attribute of the same name.

    Args:
        cause: What is wrong.
        file: The name of the file that is at fault, if one is.
        line: Where in it, counting from 1, if the fault is in one place.
        unit: What `line` counts: "line", or else "row" or "record".
        advice: Ways to settle it. Each has `options`, a dict of keyword arguments to pass, and
            `when`, which says in words when that is the right choice.
    """

    def __init__(
        self,
        cause: object = "",
        *,
        file: str | None = None,
        line: int | None = None,
        unit: str = "line",
        advice: Sequence[Advice] = (),
    ) -> None:
        self.cause, self.file, self.line, self.unit = str(cause), file, line, unit
        self.advice = tuple(advice)
        super().__init__(error_message(self, flags=False))


def error_message(error: InputError, *, flags: bool) -> str:
    """Word an error for the command line, with flags, or for a Python caller, with keywords."""
    place = error.file if error.line is None else f"{error.file}, {error.unit} {error.line}"
    first_line, newline, details = error.cause.partition("\n")
    advice = f"; {_worded(error.advice, flags=flags)}" if error.advice else ""
    return f"{f'{place}: ' if place else ''}{first_line}{advice}{newline}{details}"


class NotFoundError(LookupError):
    """There is no such actor, film or node.

    Args:
        message: What was asked for.
        suggestions: Any names that were close. They are kept as the list `suggestions`.
    """

    _hint = ""
    _suggest: Callable[[], list[str]] | None = None

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self._suggestions = list(suggestions)

    @property
    def suggestions(self) -> list[str]:
        """The stored names that are most like the one that was asked for."""
        if self._suggest:
            self._suggestions, self._suggest = self._suggest(), None
        return self._suggestions

    def __str__(self) -> str:
        if not self._hint:
            return super().__str__()
        close = " or ".join(f'"{name}"' for name in self.suggestions[:3])
        return f"{super().__str__()}. {f'Did you mean {close}? ' if close else ''}{self._hint}"

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: value for name, value in vars(self).items() if name != "_suggest"}
        return type(self), self.args, state | {"_suggestions": self.suggestions}


def inexact_name_error(message: str, hint: str, suggest: Callable[[], list[str]]) -> NotFoundError:
    """Return an error whose suggestions are looked for only if they, or its text, are asked for.

    Looking may mean making an index, which a program that only catches the error must not pay for.
    """
    error = NotFoundError(message)
    error._hint, error._suggest = hint, suggest  # noqa: SLF001
    return error


class GuessWarning(UserWarning):
    """A file was read by a guess that could have gone the other way, or part of it was ignored.

    Its `advice` is like that of an InputError, and says how to have the file read otherwise.
    """

    advice: tuple[Advice, ...] = ()


class Guess(str):
    """The text of a GuessWarning, with any advice as keywords. `with_flags` is the command's."""

    text: str
    with_flags: str
    advice: tuple[Advice, ...]

    def __new__(cls, text: str, *advice: Advice) -> Self:
        def worded(flags: bool) -> str:
            return f"{text} ({_worded(advice, flags=flags)})" if advice else text

        guess = super().__new__(cls, worded(False))
        guess.text, guess.with_flags, guess.advice = text, worded(True), advice
        return guess
