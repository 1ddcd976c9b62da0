"""Fills in the handout's templates, for one language and one edition.

A template marks each place to fill as {{name}}. The starter's messages are written from the table
in editions.py, so they are the very ones that the marking expects.
"""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..classic.editions import EDITIONS, Edition, FatalMessage
from ..classic.listing import ENTRIES_PER_END, SHARED, SKIPPING
from ..marking.scheme import VERSION

_TEMPLATES = Path(__file__).with_name("templates")
# A template that is not valid in its own language until it is filled in has this ending too.
_TEMPLATE_SUFFIX = ".in"

# Both the scheme and the students' page give these.
_WEIGHTS = {
    "listing_weight": 25,
    "game_weight": 40,
    "speed_weight": 35,
    "shortcut_weight": 10,
}

Constant = str | int | FatalMessage


def _cpp_constant(name: str, value: Constant) -> str:
    name = f"k{name.title().replace('_', '')}"
    if isinstance(value, FatalMessage):
        return f"constexpr fatalMessage {name} = {{{json.dumps(_as_tuple(value))[1:-1]}}};"
    kind = "const char *" if isinstance(value, str) else f"{type(value).__name__} "
    return f"constexpr {kind}{name} = {json.dumps(value)};"


def _python_constant(name: str, value: Constant) -> str:
    return f"{name.upper()} = {_as_tuple(value) if isinstance(value, FatalMessage) else value!r}"


def _as_tuple(message: FatalMessage) -> tuple[str, bool, int]:
    return message.text, message.stream == "stderr", message.status


class _Language(NamedTuple):
    """How one language's handout differs from another's.

    Attributes:
        student_files: Where students write the look-ups and the search.
        constant: Writes a line that defines a constant.
        commands: What runs the game and the listing, given the edition's names for them.
        packages: What Ubuntu needs in order to mark them.
    """

    student_files: tuple[str, str]
    constant: Callable[[str, Constant], str]
    commands: tuple[str, str]
    packages: str


_LANGUAGES = {
    "c++": _Language(
        ("imdb.cpp", "search.h"),
        _cpp_constant,
        ("./{0}", "./{1}"),
        "g++ make python3-venv valgrind",
    ),
    "python": _Language(
        ("imdb.py", "search.py"),
        _python_constant,
        ("python3 six_degrees.py", "python3 imdb_test.py"),
        "make python3-venv",
    ),
}


def _constants(edition: Edition) -> dict[str, Constant]:
    game, listing = edition.game, edition.listing
    return {
        "actor_file_name": edition.file_names[0],
        "movie_file_name": edition.file_names[1],
        "takes_names": edition.takes_names,
        "max_links": game.max_links,
        "from_fewer_credits": game.from_fewer_credits,
        "game_usage": game.usage,
        "game_no_database": game.no_database,
        "first_prompt": game.prompts[0],
        "second_prompt": game.prompts[1],
        "game_unknown": game.unknown,
        "same": game.same,
        "link": game.link,
        "no_path": game.no_path,
        "answer": game.answer,
        "farewell": game.farewell,
        "listing_usage": listing.usage,
        "listing_no_database": listing.no_database,
        "listing_prompt": listing.prompt,
        "listing_unknown": listing.unknown,
        "films_heading": listing.films,
        "costars_heading": listing.costars,
        "shared": SHARED,
        "entries_per_end": ENTRIES_PER_END,
        "skipping_films": SKIPPING.format(listing.skipped[0]),
        "skipping_costars": SKIPPING.format(listing.skipped[1]),
        "pause": listing.pause,
        "ending": listing.ending,
    }


class Templates:
    """The handout's texts."""

    def __init__(self, language_name: str, edition_name: str) -> None:
        language, edition = _LANGUAGES[language_name], EDITIONS[edition_name]
        game, listing = (each.format(*edition.program_names) for each in language.commands)
        constants = (language.constant(*each) for each in _constants(edition).items())
        one, other = (" 'Kevin Bacon'", " 'Meryl Streep'") if edition.takes_names else ("", "")
        self._language_name = language_name
        self._values = {
            "version": VERSION,
            "edition": edition_name,
            "game": edition.program_names[0],
            "listing": edition.program_names[1],
            "game_command": game,
            "listing_command": listing,
            "game_example": game + one + other,
            "listing_example": listing + one,
            "actor_file": edition.file_names[0],
            "movie_file": edition.file_names[1],
            "max_links": edition.game.max_links,
            "look_up_file": language.student_files[0],
            "search_file": language.student_files[1],
            "packages": language.packages,
            "constants": "\n".join(constants),
            **_WEIGHTS,
        }

    def text(self, name: str) -> str:
        template = (_TEMPLATES / name).read_text(encoding="utf-8")
        return re.sub(r"\{\{(\w+)\}\}", lambda found: str(self._values[found[1]]), template)

    def starter(self) -> dict[str, str]:
        """Return the name and the text of each file that students start from."""
        code = [file for file in (_TEMPLATES / self._language_name).iterdir() if file.is_file()]
        names = ["README.md", "FORMAT.md", *(f"{self._language_name}/{file.name}" for file in code)]
        return {Path(name).name.removesuffix(_TEMPLATE_SUFFIX): self.text(name) for name in names}
