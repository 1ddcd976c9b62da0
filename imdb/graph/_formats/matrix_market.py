"""Matrix Market's coordinate form: a banner, `rows columns entries`, and an entry on each line."""

import re

from ..._io.cells import ANY, integers, shown
from ..._io.detection import Candidate, Evidence
from ..._io.sample import Sample
from .declared import Declared
from .layout import Layout
from .plan import DIRECTED, GraphOptions

_BANNER = re.compile(r"\s*%+ ?MatrixMarket(.*)", re.IGNORECASE)  # Some archives write only one %.


def detect(sample: Sample, options: GraphOptions) -> Candidate[Layout] | None:
    banner = _BANNER.match(sample.start)
    words = banner[1].lower().split() if banner else []
    return Candidate(Evidence.SIGNATURE, lambda: _plan(sample, options, words)) if banner else None


def _plan(sample: Sample, options: GraphOptions, words: list[str]) -> Layout:
    if "array" in words:
        cause = (
            "a dense Matrix Market array; in Python, use Graph.from_scipy(scipy.io.mmread(path))"
        )
        raise sample.error(1, cause)
    line, text = sample.data[0] if sample.data else (len(sample.lines), "")
    if len(sizes := integers(text.split())) != 3:
        raise sample.error(
            line, f"expected Matrix Market's rows, columns and entries, not {shown(text)}"
        )
    rows, columns, entries = sizes
    square = rows == columns
    return Layout(
        "Matrix Market",
        ANY,
        "integer",
        tuple(sample.lines[:line]),
        declared=Declared(
            line, None if options.format else entries, rows, None if square else columns, not square
        ),
        remarks=(DIRECTED,) * (square and "general" in words),
    )
