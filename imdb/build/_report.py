"""What a build wrote, and what it left out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LeftOut:
    reason: str
    count: int
    example: str

    def __str__(self) -> str:
        return f"{self.count:>11,}  {self.reason}, such as: {self.example}"


@dataclass(frozen=True)
class Report:
    directory: str
    actors: int
    films: int
    credits: int
    left_out: tuple[LeftOut, ...]
    warnings: tuple[str, ...]
