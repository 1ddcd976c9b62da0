"""The choices that steer how sources are read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .._arguments import Years, check_choice
from .._choices import BUILD_FORMATS, CAST_SEPARATORS, OUTPUT_ENCODINGS, QUOTINGS
from .._errors import InputError
from .._values import FIRST_YEAR, LAST_YEAR

TITLE_TYPES = ("movie", "tvMovie")
CATEGORIES = ("actor", "actress")


@dataclass(frozen=True)
class BuildOptions:
    format: str | None
    input_encoding: str | None
    columns: Sequence[str] | None
    quoting: str | None
    cast_separator: str | None
    years: Years | None
    unknown_year: int | None
    title_types: Sequence[str]
    categories: Sequence[str]
    adult: bool
    encoding: str
    progress: bool
    sql: str | None

    @property
    def joins(self) -> bool:
        return self.format in ("joined", "cs50")

    def __post_init__(self) -> None:
        check_choice(self.format, "format", BUILD_FORMATS)
        check_choice(self.quoting, "quoting", QUOTINGS)
        check_choice(self.cast_separator, "cast_separator", CAST_SEPARATORS)
        check_choice(str(self.encoding), "encoding", OUTPUT_ENCODINGS)
        if self.unknown_year is not None and not FIRST_YEAR <= self.unknown_year <= LAST_YEAR:
            raise InputError(f"the unknown year must be from {FIRST_YEAR} to {LAST_YEAR}")
        if self.columns is not None and len(self.columns) not in (2, 3):
            raise InputError("the columns are the actor, the title and, if there is one, the year")
        if self.sql is not None and (self.columns or self.format):
            raise InputError("a query names its own columns, so give no columns or format with it")
        # These go to DuckDB, which takes only valid Unicode. A terminal may send other bytes.
        for text in (self.sql or "", *self.title_types, *self.categories):
            if re.search("[\ud800-\udfff]", text):
                raise InputError(f"{text[:200]!r} is not UTF-8 text")
