"""From a user's file or frame to a packed graph, on this machine."""

from collections.abc import Generator, Iterable
from contextlib import closing
from functools import partial
from unicodedata import normalize

import numpy as np

from .._derived.digests import verify_once
from .._engine.csr import build_csr
from .._engine.direction import Direction
from .._engine.levels import Engine
from .._engine.packed import Packed
from .._errors import InputError
from .._system.mapped import Buffer, map_file
from .._tables.delimited import Delimited
from .._tables.part import Part
from .._tables.table import Table
from .._tables.text import Text
from .._terminal.messages import eprint, warn_caller
from .._terminal.progress import stage
from ._formats import make_plan, rows
from ._formats.layout import Layout
from ._formats.names import read_names
from ._formats.plan import KEPT_AS_WRITTEN, EdgeStream, GraphOptions, describe
from ._relabel import Edges, Node, as_node, pack

_PROGRESS_FROM_SIZE = 1 << 22


def read(
    part: Text | Table, named: Text | Table | None, options: GraphOptions, progress: bool
) -> Buffer:
    with stage("Making the graph", None, show=progress, announce=False):
        table, plan = make_plan(part, options)
        stream = rows.read(table, plan) if isinstance(plan, Layout) else plan.read()
        direction = stream.direction
        direction.given, direction.file = options.directed, part.name
        namer = partial(_names, stream, named, options) if named or stream.names else None
        being_read = table if isinstance(plan, Layout) else part
        with closing(_with_progress(stream.edges, being_read, progress)) as edges:
            data = pack(edges, direction, namer, text=stream.text or options.ids == "text")
    packed = Packed(data, part.name)
    if named and not packed["names"].any():
        raise named.error(None, f"none of its ids is a node of {part.name}")
    if len(packed["text_ids"]):
        if options.ids == "integer":
            raise part.error(None, "its ids are not all distinct integers, as was asked")
        if isinstance(plan, Layout) and plan.ids == "number":
            stream.remarks.append(KEPT_AS_WRITTEN)
    if progress:
        eprint(part.read_as(describe(plan.what, stream.remarks)))
    else:
        warn_caller(stream.remarks, part.name)
    return data


def open_packed(path: str, name: str, directed: bool | None) -> Buffer:
    """Map a packed file, and refuse it if it is damaged."""
    file = map_file(path)
    packed = Packed(file.data, name)
    verify_once(file, packed.verify)
    if directed in (None, packed.directed):
        return file.data
    if directed:
        raise InputError("it was packed without its direction; pack its source again", file=name)
    engine = Engine(packed)
    kept = {each: packed[each] for each in ("indexes", "integer_ids", "text_ids", "names")}
    edges = map(np.column_stack, engine.arcs())
    return build_csr(edges, engine.degrees(), kept, Direction(given=False))


def _with_progress(
    edges: Iterable[Edges], part: Part, progress: bool
) -> Generator[Edges, None, None]:
    """Show a bar that ends with the file, since sorting its edges can take as long again."""
    with part.progress(show=progress and (part.size or 0) > _PROGRESS_FROM_SIZE):
        yield from edges


def _names(
    stream: EdgeStream, named: Text | Table | None, options: GraphOptions, integers: bool
) -> dict[Node, str]:
    """Return the graph file's own labels, unless a file of names says otherwise."""
    names = {as_node(id, integers): name for id, name in stream.names.items()}
    if named:
        table = Delimited(named, quoting=options.quoting) if isinstance(named, Text) else named
        names |= read_names(table, integers, stream.sides)
    return {id: normalize("NFC", name) for id, name in names.items()}
