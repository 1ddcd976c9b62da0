"""What this package offers to the rest of six-degrees. None of it is public."""

from ._connections import IdleTimeoutProtocol
from ._hosts import host_name, is_loopback, only_for_hosts

__all__ = ["IdleTimeoutProtocol", "host_name", "is_loopback", "only_for_hosts"]
