"""KONECT: `% sym`, `% asym` or `% bip`, perhaps `% edges nodes nodes`, and an edge on each line.

In a `dynamic` network, a third column of +1 or -1 adds or removes the edge at the time in a fourth.
"""

import re
from dataclasses import replace

import numpy as np

from ..._errors import Guess
from ..._tables.cells import ANY, integers, is_quantity, shown, split
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample, data_lines
from ..._tables.text import TextFile
from ..._terminal.messages import plural
from . import lines
from .declared import Declared
from .layout import Layout
from .plan import DIRECTED, EdgeStream, GraphOptions, WholeFile

_BANNER = re.compile(r"\s*% *(sym|asym|bip)((?:[ \t]+[\w-]+)*)[ \t]*(?:\n|$)")


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout | WholeFile] | None:
    if not (banner := _BANNER.match(sample.start)):
        return None
    bipartite, comments = banner[1] == "bip", tuple(sample.comments)
    declared = Declared(1, bipartite=bipartite, least=1 if bipartite else 0)
    for number, line in [each for each in enumerate(comments, 1) if each[1].strip()][1:2]:
        if len(counts := integers(line.lstrip("% ").split()[:3])) == 3:
            edges, nodes, others = counts if bipartite else (counts[0], max(counts[1:]), None)
            edges_due = None if options.format else edges
            declared = replace(declared, line=number, edges=edges_due, nodes=nodes, others=others)
    remarks = (DIRECTED,) * (banner[1] == "asym")
    layout = Layout("KONECT", ANY, "integer", comments, declared=declared, remarks=remarks)
    dynamic = WholeFile("a dynamic KONECT network", _read_dynamic, (layout, banner[1] == "sym"))
    return Candidate(Evidence.SIGNATURE, lambda: dynamic if "dynamic" in banner[2] else layout)


def _read_dynamic(file: TextFile, layout: Layout, symmetric: bool) -> EdgeStream:
    """Keep each edge whose last event added it. The nodes of the others stay, with no edge."""
    stream = lines.read(file, layout)
    ends = np.concatenate(list(stream.edges)).tolist()  # Any declared nodes follow the events.
    last: dict[tuple[int, ...], tuple[float, bool]] = {}
    for (number, line), pair in zip(data_lines(file), ends, strict=False):
        change, time, *_ = *split(line, ANY)[2:], "1", "0"
        if not (is_quantity(change) and is_quantity(time)):
            raise file.error(number, f"expected two ids, +1 or -1 and a time, not {shown(line)}")
        edge = tuple(sorted(pair) if symmetric else pair)
        if edge not in last or float(time) >= last[edge][0]:
            last[edge] = float(time), float(change) > 0
    kept = [edge for edge, (_, added) in last.items() if added]
    stream.remarks.append(Guess(f"left out {plural(len(last) - len(kept), 'removed edge')}"))
    kept += [(node, node) for node in np.unique(ends)]
    return replace(stream, edges=[np.array(kept, np.int64).reshape(-1, 2)])
