"""What this package offers to the rest of six-degrees. None of it is public."""

from ._files import exists
from ._parquet import folder_errors, write_checked
from ._read import read

__all__ = ["exists", "folder_errors", "read", "write_checked"]
