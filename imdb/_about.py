"""A database's name and credit line, kept beside its two files, which have no room for them."""

import json
import os
from collections.abc import Sequence
from typing import NamedTuple

from ._database import imdb
from ._places import starter

FILE_NAME = "six-degrees.json"
_VERSION = 1


class About(NamedTuple):
    name: str
    credit: str | None


def serialise(about: About, sizes: Sequence[int]) -> bytes:
    """The two files' sizes go in too, so that a label left behind by other files is ignored."""
    fields = {"version": _VERSION, **about._asdict(), "sizes": list(sizes)}
    return json.dumps(fields, indent=2).encode() + b"\n"


def about(db: imdb) -> About:
    """The database's label. Without a usable one, it goes by the name of its folder."""
    if os.path.realpath(db.directory) == os.path.realpath(starter()):
        return About("starter", "A small, model-compiled list of well-known films.")
    try:
        with open(os.path.join(db.directory, FILE_NAME), "rb") as file:
            fields = json.loads(file.read(1 << 16))
        sizes = [len(db.actorFile), len(db.movieFile)]
        if (fields["version"], fields["sizes"]) == (_VERSION, sizes):
            return About(str(fields["name"]), str(fields["credit"] or "") or None)
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        pass
    return About(os.path.basename(os.path.abspath(db.directory)), None)
