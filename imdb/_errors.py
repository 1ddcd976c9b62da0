"""The package's exceptions."""

from collections.abc import Sequence


class DatabaseError(Exception):
    """A database is missing, damaged or closed. The message names the file and the cause."""


class InputError(ValueError):
    """A file, an option or a query cannot be used. The message names the place and the cause."""


class NotFoundError(LookupError):
    """There is no such actor, film or node. `suggestions` holds any that were close."""

    def __init__(self, message: str, suggestions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.suggestions = list(suggestions)
