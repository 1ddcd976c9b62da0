"""Whole-graph searches on any undirected graph."""

from ._graph import Graph

__all__ = ["Graph"]
