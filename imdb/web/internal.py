"""What this package offers to the rest of six-degrees. None of it is public."""

from ._connections import IdleTimeoutProtocol

__all__ = ["IdleTimeoutProtocol"]
