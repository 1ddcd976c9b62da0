"""Writes a database back out as a table of its credits."""

from collections.abc import Callable, Iterator
from functools import partial

from .._arguments import PathLike, as_file_name
from .._describe.about import own_files
from .._output.files import promised_format
from .._output.tables import Rows, Show, save_table
from .._store.database import imdb, records_of
from .._store.records import ACTORS, FILMS, Records
from .._terminal.progress import Advance, ignore, stage
from .._values import film, film_node_id


def export(db: imdb, output: PathLike, *, force: bool = False, progress: bool = False) -> int:
    """Write every credit to a file, and return how many there were.

    Args:
        db: An open database.
        output: The file to write: .tsv, .csv, .json or .jsonl, each perhaps with .gz, .bz2 or .xz
            after it; or .parquet, for a graph's edges. A name that promises no format gets TSV.
        force: Replace it if it exists.
        progress: Show how far it has got, on stderr.
    """
    records, output = records_of(db), as_file_name(output, "output")
    rows = _edge_rows if promised_format(output) == ".parquet" else credit_rows
    with stage("Exporting", records.count(ACTORS), show=progress, announce=False) as advance:
        return save_table(rows(records, advance), output, force=force, sources=own_files(records))


def credit_rows(records: Records, advance: Advance = ignore) -> Rows:
    """Return a table with the actor, the title and the year of each credit."""
    cells = partial(
        _rows_by_actor, records, advance, lambda movie, show: (show(movie.title), movie.year)
    )
    return Rows({"actor": str, "title": str, "year": int}, cells)


def _edge_rows(records: Records, advance: Advance) -> Rows:
    """Return a table with an edge for each credit, from the actor to the film's node."""
    cells = partial(
        _rows_by_actor, records, advance, lambda movie, show: (show(film_node_id(movie)),)
    )
    return Rows({"src": str, "dst": str}, cells)


def _rows_by_actor(
    records: Records,
    advance: Advance,
    cells: Callable[[film, Show], tuple[object, ...]],
    show: Show,
) -> Iterator[list[tuple[object, ...]]]:
    """Yield a list of rows for each actor. A row has the name, and then one film's `cells`."""
    films = {
        offset: cells(movie, show)
        for offsets in records.pages(FILMS)
        for offset, movie in zip(offsets, records.films(offsets), strict=True)
    }
    for offsets in records.pages(ACTORS):
        for offset, name in zip(offsets, map(show, records.names(offsets)), strict=True):
            try:
                yield [(name, *films[link]) for link in records.links(ACTORS, offset)]
            except KeyError:
                cause = "this record links to something that is not a film"
                raise records.damaged(ACTORS, offset, cause) from None
        advance(len(offsets))
