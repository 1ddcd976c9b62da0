"""Searches of a packed graph, in C. Nodes are numbers here, whatever they stand for.

Both `Graph` and the questions about a whole film database run on it.
"""
