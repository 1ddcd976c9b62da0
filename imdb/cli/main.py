# PYTHON_ARGCOMPLETE_OK
"""The `imdb` command. Each subcommand parses, calls one function of the package, and renders.

Handlers import what they need when they run, so that no command pays for another's libraries.
"""

import argparse
import io
import os
import sys
from functools import partial
from typing import Any

from .._errors import DatabaseError, InputError, NotFoundError, error_message
from .._network.secrets import hide_in_addresses
from .._terminal.messages import eprint
from .._version import VERSION
from . import centers, data, graphs, handout, inspect, live, lookups, mark, paths, play, serve
from .options import command
from .parser import Parser
from .process import run, split_at_double_dash
from .signals import stopping_cleanly

_USAGE = "imdb COMMAND ..."
_DESCRIPTION = "Degrees of separation: between actors, in any graph, or in a live network."
_COMMANDS_BY_READER = {
    "for players": ("path", "play", "serve", "find", "credits", "cast"),
    "for analysts": ("center", "top", "centrality", "separation", "graph", "live"),
    "for teachers and students": ("handout", "mark", "inspect"),
    "for anyone who keeps a database": ("info", "download", "build", "export", "check"),
    "for your shell": ("completion", "help"),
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


def _help(options: argparse.Namespace) -> int:
    """List the commands, or explain one."""
    named, _ = parser().find_command(options.command)
    named.print_help()
    return 0


def _complete_command(top: Parser, parsed_args: argparse.Namespace, **_: object) -> list[str]:
    for word in parsed_args.command or ():
        top = top.commands.get(word, top)
    return list(top.commands)


def parser() -> Parser:
    top = _TopParser(prog="imdb", usage=_USAGE)
    top.add_argument("--version", action="version", version=f"six-degrees {VERSION}")
    films = paths, play, lookups, centers, serve, data, inspect
    for module in (*films, handout, mark, graphs, live):
        module.declare(top)
    completion = command(top, "completion", _completion, 'eval "$(imdb completion bash)"')
    completion.add_argument("shell", choices=["bash", "zsh", "fish"])
    help = command(top, "help", _help, "imdb help graph path")
    words: Any = help.add_argument("command", nargs="*", metavar="COMMAND")
    words.completer = partial(_complete_command, top)
    return top


def _parse(top: Parser, words: list[str]) -> argparse.Namespace:
    if words[0] == "mark":
        ours, students = split_at_double_dash(words)
        options = top.parse_command(ours)
        options.command += students
        return options
    options = top.parse_command(words)
    if getattr(options, "directory", None):
        if options.data not in (None, options.directory):
            top.error(f"name one database, not both {options.directory} and {options.data}")
        options.data = options.directory
    return options


def _advise_on_folders(options: argparse.Namespace) -> None:
    """After an error, point out any argument that may have been taken for the wrong thing.

    Some commands take a database's folder without --data, so people try that with the others. And
    in those commands, a word that was meant for an option is taken for the folder.
    """
    directory = getattr(options, "directory", None)
    if directory and not os.path.isdir(directory):
        eprint(f'"{hide_in_addresses(directory)}" was taken for the database\'s folder.')
    has_other_folders = getattr(options, "language", None) or getattr(options, "scheme", None)
    if getattr(options, "data", "") is None and not has_other_folders:
        for folder in filter(os.path.isdir, options.words):
            eprint(f"If {folder} is the database, write --data before it.")


def _dispatch(options: argparse.Namespace) -> int:
    """Run the command, and turn the errors that it may raise into messages and exit statuses."""
    try:
        status: int = options.handler(options)
    except NotFoundError as error:
        eprint(". ".join([f"imdb: {error}", *getattr(error, "__notes__", ())]))
        if error.suggestions:
            eprint("Did you mean:", *(f"  {name}" for name in error.suggestions))
        _advise_on_folders(options)
        return 1
    except (DatabaseError, InputError) as error:
        message = error_message(error, flags=True) if isinstance(error, InputError) else error
        eprint(*hide_in_addresses(f"imdb: {message}").split("\n"))
        _advise_on_folders(options)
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
    with stopping_cleanly():
        return run(lambda: _dispatch(_parse(top, words)), failure=2)
