"""From a user's file to a packed graph, on this machine."""

import os
import re
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from unicodedata import normalize

from .._engine.packed import Packed
from .._errors import Guess
from .._system.mapped import Buffer
from .._tables.sample import NO_DATA, Sample
from .._tables.text import TextFile
from .._terminal.messages import eprint, warn, warn_caller
from .._terminal.progress import stage
from ._formats import lines, make_plan
from ._formats.layout import Layout
from ._formats.names import read_names
from ._formats.plan import KEPT_AS_WRITTEN, EdgeStream, GraphOptions, describe
from ._relabel import Edges, Node, as_node, pack

_PROGRESS_FROM_BYTES = 1 << 22
_HASHTAG = r"#[^\W\d]"


def read(file: TextFile, named: TextFile | None, options: GraphOptions, progress: bool) -> Buffer:
    with stage("Making the graph", None, show=progress, announce=False):
        plan = make_plan(_sample_of(file), options)
        layout = plan if isinstance(plan, Layout) else None
        stream = (
            lines.read(file, plan) if isinstance(plan, Layout) else plan.read(file, *plan.settings)
        )
        namer = partial(_names, stream, named) if named or stream.names else None
        with closing(_with_progress(stream.edges, file, progress)) as edges:
            data = pack(edges, namer, text=stream.text or options.ids == "text")
    if len(Packed(data, file.name)["text_ids"]):
        if options.ids == "integer":
            raise file.error(None, "its ids are not all distinct integers, as was asked")
        if layout and layout.ids == "number":
            stream.remarks.append(KEPT_AS_WRITTEN)
    if named and layout and (layout.second_kind or (layout.declared and layout.declared.bipartite)):
        stream.remarks.append(Guess("the names were matched to the ids that the graph now has"))
    guesses = [*file.guesses, *(named.guesses if named else ())]
    if progress:
        eprint(file.read_as(describe(plan.what, stream.remarks)))
        warn(*guesses)
    else:
        warn_caller(stream.remarks, file.name)
        warn_caller(guesses)
    return data


def _with_progress(
    edges: Iterable[Edges], file: TextFile, progress: bool
) -> Generator[Edges, None, None]:
    """Show a bar that ends with the file, since sorting its edges can take as long again."""
    large = progress and os.path.getsize(file.path) > _PROGRESS_FROM_BYTES
    with stage(f"Reading {file.name}", file.size, show=large, unit="B") as file.advance:
        yield from edges


def _sample_of(file: TextFile) -> Sample:
    """Unless it is a table with a schema, a graph's file may have comments."""
    sample = replace(Sample.of(file), read_lines=lambda: (line for _, line in file.lines()))
    count = partial(lines.count, file)
    if file.headed:
        return sample
    sample = replace(sample, no_data=NO_DATA, count_lines=count)
    # Where most lines below the first row start as #tide does, those are ids and no comments.
    tagged = sum(bool(re.match(_HASHTAG, line)) for line in sample.lines[len(sample.comments) :])
    if tagged >= len(sample.data) > 0 and not sample.data[0][1].lstrip()[:1].isdigit():
        return replace(sample, no_data=re.compile(f"(?!{_HASHTAG})(?:{NO_DATA.pattern})"))
    return sample


def _names(stream: EdgeStream, named: TextFile | None, integers: bool) -> dict[Node, str]:
    """Return the graph file's own labels, unless a file of names says otherwise."""
    names = {as_node(id, integers): name for id, name in stream.names.items()}
    names |= read_names(named, integers) if named else {}
    return {id: normalize("NFC", name) for id, name in names.items()}
