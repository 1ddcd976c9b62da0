"""What a build wrote, and what it left out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LeftOut:
    """Rows that a build did not write, for one reason.

    Attributes:
        reason: Why, in words.
        count: How many.
        example: One of them.
    """

    reason: str
    count: int
    example: str

    def __str__(self) -> str:
        example = f", such as: {self.example}" if self.example else ""
        return f"{self.count:>11,}  {self.reason}{example}"


@dataclass(frozen=True)
class Report:
    """What a build did.

    Attributes:
        directory: The folder that it wrote.
        actors: How many actors it wrote.
        films: How many films.
        credits: How many credits.
        left_out: What it did not write, the commonest reason first.
        warnings: What it assumed, and what may surprise.
        joined: From scraped JSON: the names under which it joined several spellings.
        split: The new names of the parts that it split off careers too long for one person.
        doubtful: The names that it left whole, though a long break suggests two people.
        sources: How it read each file, in a line: the format, and the columns used.
    """

    directory: str
    actors: int
    films: int
    credits: int
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]
    joined: tuple[str, ...] = ()
    split: tuple[str, ...] = ()
    doubtful: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
