"""The parser of the `imdb` command. After a natural mistake, it says what was probably meant."""

import argparse
import shlex
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import Any, NoReturn

from .._io.messages import safe
from .option_types import count, positive, year_range

# The lower this is, the less alike a word and its suggestion need be.
_MIN_LIKENESS = 0.7
# People guess these names, which are spelt nothing like ours.
_SYNONYMS = {"search": "find", "n": "limit"}
_SYNONYMS |= dict.fromkeys(("actor", "films", "movies"), "credits")
_SYNONYMS |= dict.fromkeys(("actors", "film", "movie"), "cast")


class Parser(argparse.ArgumentParser):
    """Each command has one of these, which it leaves in its options as `parser`."""

    def error(self, message: str) -> NoReturn:
        super().error(safe(message[:500]))

    @property
    def commands(self) -> dict[str, "Parser"]:
        """These are its own commands, if it has any."""
        groups: list[Any] = [each for each in self._actions if each.nargs == argparse.PARSER]
        return groups[0].choices if groups else {}

    def parse_words(self, words: list[str]) -> argparse.Namespace:
        """Parse a command line. A list of words may be interrupted by options."""
        parser, rest = self, words
        while parser.commands and rest and not rest[0].startswith("-"):
            if rest[0] not in parser.commands:
                parser.refuse_command(rest)
            parser, rest = parser.commands[rest[0]], rest[1:]
        if parser.commands and len(rest) == 1 and rest[0] not in parser.flags():
            parser.refuse_option(rest[0])
        words_after_flags = parser.words_after_flags(rest)
        options, extra = self.parse_known_args(words)
        if "more_words" in options:
            options.words_after_flags = words_after_flags
        if parser.commands and extra:
            self.error(f"put {extra[0]} after the command")
        parser.take_extra_words(options, extra)
        return options

    def refuse_command(self, words: Sequence[str]) -> NoReturn:
        nested = {name: f"{group} {name}" for group, name in self._nested_commands()}
        known = nested | {name: name for name in (*self.flags(), *self.commands)}
        if close := _closest(words[0], known):
            advice = f"Did you mean: {self.prog} {known[close]}"
        elif "path" in self.commands and nested and _could_be_names(words):
            advice = f"To connect actors: {shlex.join([self.prog, 'path', *words])}"
        else:
            advice = f"The commands are {', '.join(self.commands)}."
        lines = f'{self.prog}: no command "{words[0]}"', advice, f"See {self.prog} --help."
        self.exit(2, "".join(f"{safe(line[:500])}\n" for line in lines))

    def refuse_option(self, word: str) -> NoReturn:
        close = _closest(word.partition("=")[0], self.flags())
        self.error(f"no option {word}" + (f"; did you mean {close}?" if close else ""))

    def words_after_flags(self, words: list[str]) -> list[tuple[str, list[str]]]:
        """Return each flag that takes a name or a title, with the words that could be its value.

        In `"Tom Hanks" --via Keanu Reeves`, Reeves must not be taken for a second actor, so that
        is refused. If the options come first, only the database can tell where their values end.
        """
        takes_a_name = {
            flag
            for action in self._actions
            for flag in action.option_strings
            if action.dest.startswith(("avoid", "via")) and action.metavar in ("NAME", "TITLE")
        }
        found = [
            (word, [*takewhile(lambda each: not each.startswith("-"), words[at + 1 :])])
            for at, word in enumerate(words)
            if word in takes_a_name
        ]
        for flag, value in found:
            if value[1:] and not words[0].startswith("-"):
                quoted = shlex.join([flag, " ".join(value)])
                rule = f"{flag} takes one value at a time, and goes after both actors"
                self.error(f"write {quoted} if that is one name. {rule}")
        return found

    def take_extra_words(self, options: argparse.Namespace, extra: list[str]) -> None:
        """Add words that came after an option to the command's list of words, or refuse them."""
        for word in extra:
            if word.startswith("-") and word != "-":
                self.refuse_option(word)
        positional = [action for action in self._actions if not action.option_strings]
        if extra and positional and positional[-1].nargs in ("*", "+"):
            setattr(options, positional[-1].dest, getattr(options, positional[-1].dest) + extra)
        elif extra:
            advice = self.advice_on_options(extra[0]) or "Put quotes around words that go together."
            if getattr(options, "avoid", None):
                advice = "--avoid takes one value, so put quotes around it, or repeat the option."
            self.error(f"too many arguments: {shlex.join(extra)}. {advice}")

    def advice_on_options(self, word: str) -> str | None:
        """If a stray word could be the value of one of this command's options, say so."""
        flags = [action.option_strings[-1] for action in self._actions if _takes(action, word)]
        if "--years" in flags:
            flags = ["--years"]
        return f"Did you mean {flags[0]} {shlex.quote(word)}?" if flags else None

    def flags(self) -> Iterator[str]:
        return (flag for action in self._actions for flag in action.option_strings)

    def _nested_commands(self) -> Iterator[tuple[str, str]]:
        return ((group, name) for group, each in self.commands.items() for name in each.commands)


def _could_be_names(words: Sequence[str]) -> bool:
    return "--help" not in words and (len(words) > 1 or not words[0].islower())


def _takes(action: Any, word: str) -> bool:
    if action.dest == "output" and action.metavar == "FILE":
        return "." in word.strip(".") and not word.endswith("/")
    if action.type in (count, positive, year_range) and action.dest != "threads":
        with suppress(argparse.ArgumentTypeError):
            action.type(word)
            return True
    return False


def _closest(word: str, choices: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    # The dashes would make any two options look alike.
    bare = {choice.lstrip("-"): choice for choice in choices}
    typed = word.lstrip("-").lower()[:100]
    if _SYNONYMS.get(typed) in bare:
        return bare[_SYNONYMS[typed]]
    close = get_close_matches(typed, bare, 1, _MIN_LIKENESS)
    longer = [name for name in bare if len(typed) > 2 and name.startswith(typed)]
    return bare[(close or longer)[0]] if close or longer else None
