"""Films and paths are small immutable values, which stay valid after their database closes."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

FIRST_YEAR, LAST_YEAR = 1844, 2099  # These are the limits of the format's year byte.
# Without this attribute, a notebook would typeset any text between two dollar signs as maths.
NO_MATHJAX = 'class="tex2jax_ignore mathjax_ignore"'


class film(NamedTuple):
    """A film. Films sort as the format stores them: by title, then by year.

    Attributes:
        title: As stored, without the year.
        year: The year of its release.
    """

    title: str
    year: int

    def __str__(self) -> str:
        return f"{self.title} ({self.year})"


def film_node_id(movie: film) -> str:
    """Return a film's id in a graph of actors and films. Its quotes tell it from an actor's."""
    return f'"{movie.title}" ({movie.year})'


class link(NamedTuple):
    """One step of a path.

    Attributes:
        actor: The actor nearer the source.
        film: The film that the two were in.
        costar: The actor nearer the target.
    """

    actor: str
    film: film
    costar: str


class path:
    """A chain of films from one actor to another. `len` counts its links, `str` prints it.

    Args:
        source: The actor that it starts from.
        links: Its steps, in order.
    """

    __slots__ = ("_links", "_source")

    def __init__(self, source: str, links: Iterable[link] = ()) -> None:
        self._source = source
        self._links = tuple(links)
        if not isinstance(source, str) or film in map(type, self._links):
            raise TypeError("a path takes an actor's name, and a link(actor, film, costar) a step")

    @property
    def source(self) -> str:
        """The first actor."""
        return self._source

    @property
    def target(self) -> str:
        """The last actor."""
        return self._links[-1].costar if self._links else self._source

    @property
    def links(self) -> tuple[link, ...]:
        """The steps, from the source on."""
        return self._links

    def reversed(self) -> "path":
        """Return the same chain, read from the target."""
        steps = (link(costar, movie, actor) for actor, movie, costar in self._links[::-1])
        return path(self.target, steps)

    def prose(self) -> str:
        """Return the chain as one sentence that reads well aloud."""
        if not self._links:
            return f"{self._source} is 0 degrees from {self._source}."
        degrees = "1 degree" if len(self) == 1 else f"{len(self)} degrees"
        steps = ", who ".join(f"was in {step.film} with {step.costar}" for step in self._links)
        sentence = f"{self._source} and {self.target} are {degrees} apart: {self._source} {steps}"
        return sentence.removesuffix(".") + "."

    def __len__(self) -> int:
        return len(self._links)

    def __bool__(self) -> bool:
        """A path is always true, so that `if path:` tells a path of no links from None."""
        return True

    def __iter__(self) -> Iterator[link]:
        return iter(self._links)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, path):
            return NotImplemented
        return (self._source, self._links) == (other._source, other._links)

    def __hash__(self) -> int:
        return hash((self._source, self._links))

    def __repr__(self) -> str:
        return f"path({self._source!r}, {list(self._links)!r})"

    def _repr_html_(self) -> str:
        """Return the chain as HTML, for a notebook."""
        from html import escape

        pill = '<b style="padding: .2em .8em; border: 2px solid #c9463b; border-radius: 1em">'
        parts = [f"{pill}<bdi>{escape(self._source)}</bdi></b>"]
        for _, (title, year), costar in self._links:
            parts.append(
                f"<span>→ <i><bdi>{escape(title)}</bdi></i> <small>{year}</small> →</span>"
            )
            parts.append(f"{pill}<bdi>{escape(costar)}</bdi></b>")
        row = "display: flex; flex-wrap: wrap; align-items: center; gap: .5em"
        markup = f'<div {NO_MATHJAX} style="{row}">{" ".join(parts)}</div>'
        return markup.encode(errors="backslashreplace").decode()

    def __str__(self) -> str:
        """Return the reference's text: a line for each link, which starts with a tab."""
        return "".join(
            f'\t{actor} was in "{title}" ({year}) with {costar}.\n'
            for actor, (title, year), costar in self._links
        )


def unchecked_path(source: str, links: tuple[link, ...]) -> path:
    """Make a path from a search's own links. The constructor's checks would only cost time."""
    result = object.__new__(path)
    result._source, result._links = source, links
    return result
