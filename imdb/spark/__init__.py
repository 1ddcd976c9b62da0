"""Breadth-first search on Apache Spark, for graphs that outgrow one machine.

Everything is DataFrame operations, so the executors need neither this package nor Python.
"""

from ._read import read_edges
from ._search import Search, search

__all__ = ["Search", "read_edges", "search"]
