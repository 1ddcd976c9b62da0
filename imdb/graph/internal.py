"""What this package offers to the rest of six-degrees. None of it is public."""

from ._formats import bipartite, make_plan
from ._formats.declared import Declared
from ._formats.layout import Layout, MissingEnd
from ._formats.plan import KEPT_AS_WRITTEN, GraphOptions, describe
from ._relabel import PLAIN_INTEGER, Node, as_node

__all__ = [
    "KEPT_AS_WRITTEN",
    "PLAIN_INTEGER",
    "Declared",
    "GraphOptions",
    "Layout",
    "MissingEnd",
    "Node",
    "as_node",
    "bipartite",
    "describe",
    "make_plan",
]
