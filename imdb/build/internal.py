"""What this package offers to the rest of six-degrees. None of it is public."""

from ._export import credit_rows
from ._install import install, scratch_in
from ._writer import LAST_SIGNED_YEAR, Texts, write

__all__ = ["LAST_SIGNED_YEAR", "Texts", "credit_rows", "install", "scratch_in", "write"]
