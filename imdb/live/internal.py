"""What this package offers to the rest of six-degrees. None of it is public."""

from ._fetcher import REVERSE_NOTE
from ._redis import describe_error
from ._search import NoSuchProfile
from ._text_ids import load_graph, resolve_id

__all__ = ["REVERSE_NOTE", "NoSuchProfile", "describe_error", "load_graph", "resolve_id"]
