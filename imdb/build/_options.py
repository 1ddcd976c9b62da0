"""The choices that steer how sources are read."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import InputError
from .._table import QUOTINGS
from .._values import FIRST_YEAR, LAST_YEAR

TITLE_TYPES = ("movie", "tvMovie")
CATEGORIES = ("actor", "actress")
FORMATS = ("table", "imdb", "cs50", "json", "lines")


@dataclass(frozen=True)
class Options:
    format: str | None
    input_encoding: str | None
    columns: Sequence[str] | None
    quoting: str | None
    years: tuple[int | None, int | None] | None
    unknown_year: int | None
    title_types: Sequence[str]
    categories: Sequence[str]
    adult: bool
    encoding: str

    def __post_init__(self) -> None:
        for name, allowed in [
            ("format", (None, *FORMATS)),
            ("quoting", (None, *QUOTINGS)),
            ("encoding", ("utf-8", "latin-1")),
        ]:
            if getattr(self, name) not in allowed:
                choices = ", ".join(filter(None, allowed))
                raise InputError(f"{name} must be one of {choices}, not {getattr(self, name)!r}")
        if self.unknown_year is not None and not FIRST_YEAR <= self.unknown_year <= LAST_YEAR:
            raise InputError(f"--unknown-year must be from {FIRST_YEAR} to {LAST_YEAR}")
        if self.columns is not None and len(self.columns) != 3:
            raise InputError("--columns takes three columns: the actor, the title and the year")
