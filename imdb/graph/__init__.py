"""Searches of any graph, directed or not."""

from ._graph import Graph
from ._paths import GraphPaths

__all__ = ["Graph", "GraphPaths"]
