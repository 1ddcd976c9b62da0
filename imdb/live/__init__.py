"""Degrees of separation in a network that can only be asked, one profile at a time."""

from ._degrees import degrees, degrees_async
from ._http import HttpConnections
from ._index import Index
from ._search import Degrees

__all__ = ["Degrees", "HttpConnections", "Index", "degrees", "degrees_async"]
