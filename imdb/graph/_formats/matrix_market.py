"""Matrix Market's coordinate form: a banner, `rows columns entries`, and an entry on each line."""

import re

from ..._tables.cells import ANY, integers, shown
from ..._tables.detection import Candidate, Evidence
from ..._tables.sample import Sample
from .declared import Declared
from .layout import Layout
from .plan import DIRECTED, GraphOptions

_BANNER = re.compile(r"\s*%+ ?MatrixMarket(.*)", re.IGNORECASE)  # Some archives write only one %.


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    banner = _BANNER.match(sample.start)
    return banner and Candidate(Evidence.SIGNATURE, lambda: _plan(sample, banner[1].lower()))


def _plan(sample: Sample, banner: str) -> Layout:
    if "array" in banner:
        way = "in Python, use Graph.from_scipy(scipy.io.mmread(path))"
        raise sample.error(1, f"a dense Matrix Market array; {way}")
    line, text = sample.data[0] if sample.data else (len(sample.lines), "")
    if len(sizes := integers(text.split())) != 3:
        raise sample.error(line, f"expected the rows, columns and entries, not {shown(text)}")
    rows, columns, entries = sizes
    declared = Declared(line, entries, rows, None if rows == columns else columns, rows != columns)
    layout = Layout("Matrix Market", ANY, "integer", tuple(sample.lines[:line]), declared=declared)
    return layout.with_remarks(DIRECTED) if rows == columns and "general" in banner else layout
