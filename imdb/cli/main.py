# PYTHON_ARGCOMPLETE_OK
"""The `imdb` command. Each subcommand parses, calls one function of the package, and renders.

Handlers import what they need when they run, so that no command pays for another's libraries.
"""

import argparse
import io
import os
import sys

from .. import __version__
from .._errors import DatabaseError, InputError, NotFoundError, error_message
from .._io.messages import eprint
from . import centers, data, graphs, handout, inspect, live, lookups, mark, paths, play, serve
from .options import command
from .parser import Parser
from .process import run, split_at_double_dash

_USAGE = "imdb COMMAND ..."
_DESCRIPTION = "Degrees of separation: between actors, in any graph, or in a live network."
_COMMANDS_BY_READER = {
    "for players": ("path", "play", "serve", "find", "credits", "cast"),
    "for analysts": ("center", "top", "separation", "graph", "live"),
    "for teachers and students": ("handout", "mark", "inspect"),
    "for anyone who keeps a database": ("info", "download", "build", "export", "check"),
    "for your shell": ("completion",),
}
_EPILOG = """\
example:
  imdb path "kevin bacon" "toshiro mifune"
  imdb play
  imdb download wikipedia

`imdb help COMMAND` explains a command, and `imdb --version` names the release.
Exit status: 0 for an answer, 1 for no path or no such name, 2 for bad usage or bad input."""


class _TopParser(Parser):
    def format_help(self) -> str:
        import shutil
        import textwrap

        width = max(shutil.get_terminal_size().columns - 2, 40)
        lines = [f"usage: {_USAGE}", "", textwrap.fill(_DESCRIPTION, width)]
        for reader, names in _COMMANDS_BY_READER.items():
            lines += ["", f"{reader}:"]
            for name in names:
                about = (self.commands[name].description or "").partition("\n")[0].rstrip(".")
                lines += textwrap.TextWrapper(width, f"  {name:<12}", " " * 14).wrap(about)
        return "\n".join([*lines, "", _EPILOG, ""])


def _completion(options: argparse.Namespace) -> int:
    """Print the script that lets a shell complete commands, options and names."""
    from argcomplete.shell_integration import shellcode

    print(shellcode(["imdb"], shell=options.shell))
    return 0


def parser() -> Parser:
    top = _TopParser("imdb", usage=_USAGE, allow_abbrev=False)
    top.add_argument("--version", action="version", version=f"six-degrees {__version__}")
    commands = top.add_subparsers(
        prog="imdb", metavar="COMMAND", required=True, parser_class=Parser
    )
    films = paths, play, lookups, centers, serve, data, inspect
    for module in (*films, handout, mark, graphs, live):
        module.declare(commands)
    completion = command(commands, "completion", _completion, 'eval "$(imdb completion bash)"')
    completion.add_argument("shell", choices=["bash", "zsh", "fish"])
    return top


def _parse(top: Parser, words: list[str]) -> argparse.Namespace:
    if words[0].partition("=")[0] == "--data":  # it may come before the command too
        size = 1 if "=" in words[0] else 2
        words = [*words[size : size + 1], *words[:size], *words[size + 1 :]]
    if words[0] == "help":
        words = [*(word for word in words if word != "help"), "--help"]
    if words[0] == "mark":
        ours, students = split_at_double_dash(words)
        options, rest = top.parse_known_args(ours)
        # A class's folders may come on both sides of an option, but a program's own words may not.
        if rest and options.scheme is None and not any(word.startswith("-") for word in rest):
            options.parser.error("put the program and its arguments last, after --")
        options.parser.take_extra_words(options, rest)
        options.command += students
    else:
        options = top.parse_words(words)
    if getattr(options, "directory", None):
        if options.data not in (None, options.directory) and os.path.isdir(options.directory):
            eprint(f"imdb: two databases were named; using {options.directory}, not {options.data}")
        options.data = options.directory
    return options


def _advise_on_folders(options: argparse.Namespace, words: list[str]) -> None:
    """After an error, point out any argument that may be meant for an option.

    Some commands take a database's folder without --data, so people try that with the others. And
    in those commands, a word that was meant for another option is taken for the folder.
    """
    directory = getattr(options, "directory", None)
    if directory and not os.path.isdir(directory):
        advice = options.parser.advice_on_options(directory)
        eprint(f'"{directory}" was taken for the database\'s folder. {advice or ""}'.rstrip())
    has_other_folders = words[0] == "handout" or getattr(options, "scheme", None)
    if getattr(options, "data", "") is None and not has_other_folders:
        for folder in filter(os.path.isdir, words[1:]):
            eprint(f"If {folder} is the database, write --data before it.")


def _dispatch(options: argparse.Namespace, words: list[str]) -> int:
    """Run the command, and turn the errors that it may raise into messages and exit statuses."""
    try:
        status: int = options.handler(options)
    except NotFoundError as error:
        eprint(". ".join([f"imdb: {error}", *getattr(error, "__notes__", ())]))
        if error.suggestions:
            eprint("Did you mean:", *(f"  {name}" for name in error.suggestions))
        _advise_on_folders(options, words)
        return 1
    except (DatabaseError, InputError) as error:
        message = error_message(error, flags=True) if isinstance(error, InputError) else error
        eprint(*f"imdb: {message}".split("\n"))
        _advise_on_folders(options, words)
        return 2
    return status


def main(argv: list[str] | None = None) -> int:
    top = parser()
    if "_ARGCOMPLETE" in os.environ:
        import argcomplete

        argcomplete.autocomplete(top)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.set_int_max_str_digits(0)  # A count of paths can have any number of digits.
    # With no arguments, show the whole help instead of an error about a missing argument.
    words = sys.argv[1:] if argv is None else argv
    if not words:
        top.print_help(sys.stderr)
        return 2
    return run(lambda: _dispatch(_parse(top, words), words), failure=2)
