"""What a user's file opens into: one or more parts, each of them a text or a table."""

from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import Advice, InputError
from .._terminal.progress import Advance, ignore, stage


class Part:
    """It can be read any number of times.

    Attributes:
        name: As the user would write it, such as films.zip/cast.csv.
        note: How it is stored, if that is worth saying: "Parquet", say, or its encoding.
        unit: What its errors count.
        size: What the calls of `advance` add up to in one reading, if that is known.
    """

    name: str
    note: str | None = None
    unit = "row"
    size: int | None = None
    advance: Advance = staticmethod(ignore)

    def error(self, line: int | None, cause: str, *advice: Advice) -> InputError:
        return InputError(cause, file=self.name, line=line, unit=self.unit, advice=advice)

    def read_as(self, plan: object) -> str:
        """Return the line that tells the user how it was read."""
        note = f" ({self.note})" if self.note else ""
        return f"Read {self.name}{note} as {plan}"

    @contextmanager
    def progress(self, *, show: bool) -> Iterator[None]:
        """Show how far a reading has got."""
        unit = "B" if self.unit == "line" else ""
        with stage(f"Reading {self.name}", self.size, show=show, unit=unit) as self.advance:
            yield
        self.advance = ignore
