"""Runs the programs on a terminal, with proper text, completion, history and fuzzy names."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from .. import names
from .._errors import DatabaseError, InputError, NotFoundError
from .._store.database import imdb, records_of
from .._store.default import LARGER_DATABASE, is_starter
from .._store.records import ACTORS
from .._system.folders import user_data
from .._terminal.messages import safe
from ..course.classic.console import Console, input_lines
from ..names.internal import OtherKindError, choose_actor, load_index
from .name_arguments import career_summary, decode_input, guess_lines
from .options import open_database
from .style import bold, dim, say

# This is long enough to load a cached index, or to build a small one.
_INDEX_WAIT_SECONDS = 0.3
_QUIT_WORDS, _HELP_WORDS = ("quit", "exit", "q"), ("help", "?")
_HELP_TEXT = """\
Type an actor's name. Capitals, accents and small typos are forgiven, and a surname may be enough.
Tab completes a name, and the arrow keys recall earlier ones. To leave, type quit or just Enter.
"""


class _ActorCompleter(Completer):
    """Completes names only once the index is ready, so that a name typed in full never waits."""

    def __init__(self, db: imdb) -> None:
        self._db = db
        self._indexing = threading.Thread(target=self._load_index, daemon=True)
        self._indexing.start()
        self._indexing.join(_INDEX_WAIT_SECONDS)

    def _load_index(self) -> None:
        # If the database is damaged, a query will meet the same damage and report it.
        with suppress(DatabaseError):
            load_index(records_of(self._db), ACTORS)

    def status(self) -> str:
        return "indexing names..." if self._indexing.is_alive() else ""

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        if self._indexing.is_alive() or not text.strip():
            return
        with suppress(DatabaseError, InputError):
            for name, _ in names.complete(self._db, text, 8) or names.find(self._db, text, 8):
                about = safe(career_summary(self._db, name))
                yield Completion(name, -len(text), display=safe(name), display_meta=about)


def _open_history() -> History:
    path = os.path.join(user_data(), "history")
    try:
        os.makedirs(os.path.dirname(path), exist_ok=True)
        open(path, "ab").close()
        os.chmod(path, 0o600)  # It may have names from a private database.
    except OSError:
        return InMemoryHistory()
    return FileHistory(path)


class _MoveCompleter(Completer):
    """Completes titles or names from the whole database, so that it gives no answer away."""

    def __init__(self, db: imdb, turn: str) -> None:
        self._db, self._turn = db, turn

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        from .._game.rules import completions

        text = document.text_before_cursor
        if text.strip().lower() in ("hint", "undo", "give up", "quit", "exit", *_HELP_WORDS):
            return
        with suppress(DatabaseError, InputError):
            for name in completions(self._db, text, self._turn, 8):
                yield Completion(name, -len(text), display=safe(name))


def move_reader(db: imdb) -> Callable[[str, str], str]:
    """Return a function that reads a move of `imdb play`, given a prompt and "film" or "actor"."""
    session: PromptSession[str] = PromptSession(complete_in_thread=True)
    return lambda prompt, turn: session.prompt(prompt, completer=_MoveCompleter(db, turn))


class Terminal(Console):
    """The classic programs' console on a terminal. `asks` says whether they prompt for names."""

    def __init__(self, directory: str | None, *, asks: bool) -> None:
        super().__init__(open_database(directory), input_lines(), sys.stdout.buffer)
        self._asks = asks
        self._session: PromptSession[str] | None = None
        # These are the suggested names that the next answer may choose, by their numbers.
        self._offered: dict[str, str] = {}
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
        if asks and sys.stdin.isatty():
            completer = _ActorCompleter(self.db)
            self._session = PromptSession(
                history=_open_history(),
                completer=completer,
                rprompt=completer.status,
                refresh_interval=1,
            )

    def show(self, name: str) -> str:
        return safe(name)

    def say(self, text: str) -> None:
        print(text, end="", flush=True)

    def pause(self, prompt: str) -> None:
        typed = (
            self._read_text(prompt)
            if self._session is None
            else PromptSession[str]().prompt(prompt)
        )
        if typed.strip().lower() in _QUIT_WORDS:
            raise EOFError

    def ask_name(self, prompt: str) -> str:
        while True:
            typed = self._read_text(prompt)
            offered, self._offered = self._offered, {}
            if typed in self.db:
                return typed
            typed = typed.strip()
            if not typed or (typed.lower() in _QUIT_WORDS and typed not in self.db):
                return ""
            if typed.lower() not in _HELP_WORDS or typed in self.db:
                return self._resolve(offered.get(typed.rstrip(".)"), typed))
            self.say(_HELP_TEXT)
            self._offered = offered

    def take_name(self, given: bytes) -> str:
        return self._resolve(decode_input(given))

    def suggest(self, name: str) -> None:
        self._offered = {}
        try:
            choose_actor(self.db, name)
        except NotFoundError as error:
            self._offered = {str(number): near for number, near in enumerate(error.suggestions, 1)}
            if isinstance(error, OtherKindError) and not error.suggestions:
                say(f"{error}.")
        except InputError:
            pass
        if self._offered:
            print("Did you mean:" if self._asks else safe(f'For "{name}", did you mean:'))
        for number, match in self._offered.items():
            print(f"  {number}. {bold(match)}  {dim(career_summary(self.db, match))}")
        if self._offered and self._asks:
            print("Type its number, or another name.")
        if is_starter(self.db.directory):
            print(f"This is the small starter database. {LARGER_DATABASE}")

    def _read_text(self, prompt: str) -> str:
        if self._session is not None:
            try:
                return self._session.prompt(prompt)
            except EOFError:
                return ""
        return decode_input(self._read(prompt))

    def _resolve(self, typed: str) -> str:
        """Return the stored name that the text means or, failing that, the text itself."""
        try:
            name, rivals = choose_actor(self.db, typed, progress=True)
        except (NotFoundError, InputError):
            return typed
        if name != typed:
            for line in guess_lines(self.db, typed, name, rivals):
                say(line, dim)
        return name
