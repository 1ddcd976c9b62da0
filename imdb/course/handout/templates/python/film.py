"""The film type."""

from typing import NamedTuple


class film(NamedTuple):
    """A film is known by its title and its year together, since remakes share a title.

    Films compare in the order of the movie file, and a set can hold them.
    """

    title: str
    year: int
