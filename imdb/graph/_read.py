"""From a user's file to a packed graph, on this machine."""

from functools import partial
from unicodedata import normalize

from .._io.messages import eprint, warn
from .._io.progress import stage
from .._io.text import TextFile
from ._formats import columns, lines, parquet, recognise
from ._formats.cells import CELLS
from ._formats.layout import Layout
from ._formats.names import read_names
from ._formats.reading import Options, Reading, account
from ._formats.sample import Sample
from ._packed import Buffer, Packed
from ._relabel import AS_WRITTEN, Node, as_node, pack

_LARGE = 1 << 22  # bytes, from which progress is shown


def read(file: TextFile, named: TextFile | None, options: Options, progress: bool) -> Buffer:
    what, reading, numbers = _open(file, options)
    if options.ids == "text":
        reading.text = True
    namer = partial(_names, reading, named) if named or reading.names else None
    large = progress and file.size > _LARGE
    with stage(f"Reading {file.name}", file.size, show=large, unit="B") as file.advance:
        data = pack(reading.edges, namer, text=reading.text)
    if len(Packed(data, file.name)["text_ids"]):
        if options.ids == "integer":
            raise columns.not_integers(file.name)
        if numbers and not reading.text:
            reading.remarks.append(AS_WRITTEN)
    if progress:
        eprint(file.read_as(account([what, *reading.remarks])))
        warn(*file.notes, *(named.notes if named else ()))
    return data


def _open(file: TextFile, options: Options) -> tuple[str, Reading, bool]:
    """The format's name, the edges to come, and whether the ids must all be whole numbers."""
    with open(file.path, "rb") as raw:
        if raw.read(len(parquet.MAGIC)) == parquet.MAGIC:
            return "Parquet", parquet.read(file, options), False
    sample = Sample(
        file.name,
        file.head,
        lambda: (line for _, line in file.lines()),
        partial(lines.count, file),
        CELLS if file.is_rows else file.separator,
    )
    found = recognise(sample, options)
    if isinstance(found, Layout):
        return found.what, lines.read(file, found), found.ids == "number"
    return found.what, found.read(file), False


def _names(reading: Reading, named: TextFile | None, integers: bool) -> dict[Node, str]:
    """The graph file's own labels, unless a file of names says otherwise."""
    names = {as_node(id, integers): name for id, name in reading.names.items()}
    names |= read_names(named, integers) if named else {}
    return {id: normalize("NFC", name) for id, name in names.items()}
