"""Files that would pass for edge lists, and are something else."""

import re

from ..._tables.detection import Candidate, Evidence, refusal
from ..._tables.sample import Sample
from .plan import GraphOptions, WholeFile

_CONVERT = "which we do not read; export it as GraphML or as a table of edges"
_COMMENTS = r"(?:[ \t]*(?:(?://|#|/\*|\*).*)?\n)*[ \t]*"
_MULTILINE = r"(?:#.*\n)*(?:[^#\n]+ 0\n)*(?:\S+ [0-9]+\n\S+|[^{\n]+ \S+ [0-9]+\n[^{\n]+) \{"
_KINDS = {
    rf"{_COMMENTS}(?:strict\s+)?(?:di)?graph\b[^\n{{]*\s*\{{(?!['}}])": f"Graphviz DOT, {_CONVERT}",
    r"\s*dl[\s,]+n[rc]?\s*=?\s*[0-9]": f"UCINET DL, {_CONVERT}",
    r"\s*nodedef>": f"GDF, {_CONVERT}",
    r"\s*\*node data": f"NetDraw VNA, {_CONVERT}",
    rf"{_COMMENTS}LEDA\.GRAPH": f"LEDA, {_CONVERT}",
    r"\s*\(tlp\b": f"Tulip, {_CONVERT}",
    r"DGS00[0-9]\n": f"GraphStream DGS, {_CONVERT}",
    r"(?:[0-9]+ +[^\W\d].*\n)+#[ \t]*\n[0-9]+ +[0-9]": f"Trivial Graph Format, {_CONVERT}",
    _MULTILINE: f"a multiline adjacency list, {_CONVERT}",
    r">>(?:graph|sparse|digraph)6<<": f"graph6 or sparse6, {_CONVERT}",
    r"version https://git-lfs": "a Git LFS pointer, not the file itself; run git lfs pull",
}


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    found = (what for pattern, what in _KINDS.items() if re.match(pattern, sample.start, re.I))
    what = next(found, f"LGL, {_CONVERT}" if _is_lgl(sample.start) else None)
    return refusal(Evidence.SIGNATURE, sample.error(None, f"this is {what}")) if what else None


def _is_lgl(start: str) -> bool:
    """LGL has `# node`, and then a line for each neighbour, perhaps with a weight."""
    lists = re.findall(r"(?m)^# (\S+)\n((?:[^#\s]+(?: [-0-9.e]+)?\n)*)", start)
    neighbours = [(node, set(re.findall(r"(?m)^\S+", lines))) for node, lines in lists]
    listed = {other for _, others in neighbours for other in others}
    return (
        start.startswith("# ")
        and any(node in listed for node, _ in neighbours)
        and not any(node in others for node, others in neighbours)
    )
