"""From a user's file to a packed graph, on this machine."""

from collections.abc import Iterator
from functools import partial
from unicodedata import normalize

from .._io.cells import CELLS
from .._io.messages import eprint, warn, warn_caller
from .._io.progress import stage
from .._io.sample import Sample
from .._io.text import TextFile
from ._formats import lines, make_plan
from ._formats.layout import Layout
from ._formats.names import read_names
from ._formats.plan import KEPT_AS_WRITTEN, EdgeStream, GraphOptions, describe
from ._packed import Buffer, Packed
from ._relabel import Node, as_node, pack

_PROGRESS_FROM_BYTES = 1 << 22


def read(file: TextFile, named: TextFile | None, options: GraphOptions, progress: bool) -> Buffer:
    plan = make_plan(sample_of(file), options)
    stream = lines.read(file, plan) if isinstance(plan, Layout) else plan.read(file, *plan.settings)
    namer = partial(_names, stream, named) if named or stream.names else None
    large = progress and file.size > _PROGRESS_FROM_BYTES
    with stage(f"Reading {file.name}", file.progress_total, show=large, unit="B") as file.advance:
        data = pack(stream.edges, namer, text=stream.text or options.ids == "text")
    if len(Packed(data, file.name)["text_ids"]):
        if options.ids == "integer":
            raise file.error(None, "its ids are not all distinct integers, as was asked")
        if isinstance(plan, Layout) and plan.ids == "number":
            stream.remarks.append(KEPT_AS_WRITTEN)
    guesses = [*file.guesses, *(named.guesses if named else ())]
    if progress:
        eprint(file.read_as(describe(plan.what, stream.remarks)))
        warn(*guesses)
    else:
        warn_caller(stream.remarks, file.name)
        warn_caller(guesses)
    return data


def sample_of(file: TextFile) -> Sample:
    def text() -> Iterator[str]:
        return (line for _, line in file.lines())

    separator, count = CELLS if file.is_rows else file.separator, partial(lines.count, file)
    return Sample(file.name, file.head, text, separator, count, not file.types, file.types)


def _names(stream: EdgeStream, named: TextFile | None, integers: bool) -> dict[Node, str]:
    """Return the graph file's own labels, unless a file of names says otherwise."""
    names = {as_node(id, integers): name for id, name in stream.names.items()}
    names |= read_names(named, integers) if named else {}
    return {id: normalize("NFC", name) for id, name in names.items()}
