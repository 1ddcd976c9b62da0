"""Making databases from the cast lists that people have, and turning them back into tables."""

from ._build import build
from ._download import download
from ._export import export
from ._report import LeftOut, Report

__all__ = ["LeftOut", "Report", "build", "download", "export"]
