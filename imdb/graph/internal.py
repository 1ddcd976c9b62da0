"""What this package offers to the rest of six-degrees. None of it is public."""

from ._formats import bipartite, make_plan
from ._formats.layout import TWO_WAY_TYPES, WHOLE, Declared, Layout, MissingEnd, are_edge_types
from ._formats.plan import KEPT_AS_WRITTEN, GraphOptions, describe
from ._formats.sample import SURE_COMMENT
from ._graph import level_table_of
from ._relabel import Node, as_node

__all__ = [
    "KEPT_AS_WRITTEN",
    "SURE_COMMENT",
    "TWO_WAY_TYPES",
    "WHOLE",
    "Declared",
    "GraphOptions",
    "Layout",
    "MissingEnd",
    "Node",
    "are_edge_types",
    "as_node",
    "bipartite",
    "describe",
    "level_table_of",
    "make_plan",
]
