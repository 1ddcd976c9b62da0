"""Offers a player on the starter database a larger one, until they have answered."""

import json
import sys
from contextlib import suppress
from pathlib import Path

from .._datasets import DATASETS
from .._errors import InputError
from .._store.database import imdb
from .._system.folders import user_data
from .._terminal.messages import eprint, wrapped

_DATASET = "wikipedia"
_OFFER = (
    "This is the small starter database, so some true moves will be refused. "
    "Wikipedia's has some 35,000 films, and would become your default database."
)
_DECLINED = {"version": 1, "download_declined": True}


def offer_download(starter: imdb) -> imdb:
    """Return the database to play on, which is the starter unless the player takes the offer."""
    settings = Path(user_data(), "play.json")
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or _was_declined(settings):
        return starter
    from ..build import download

    print(wrapped(_OFFER))
    try:
        answer = input("Download it now? [y/N] ")
    except EOFError:
        print()
        return starter
    if answer.strip().lower() not in ("y", "yes"):
        with suppress(OSError):  # If the answer cannot be kept, the offer is only made again.
            settings.parent.mkdir(parents=True, exist_ok=True)
            settings.write_text(json.dumps(_DECLINED))
        print(wrapped(f"You can have it later with: imdb download {_DATASET}"), end="\n\n")
        return starter
    print(wrapped(f"Terms: {DATASETS[_DATASET].terms}"))
    try:
        return imdb(download(_DATASET, progress=True).directory)
    except (InputError, OSError) as error:
        eprint(*f"imdb: {error}".split("\n"), "The game goes on with the starter.")
        return starter


def _was_declined(settings: Path) -> bool:
    try:
        return json.loads(settings.read_bytes())["download_declined"] is True
    except (OSError, ValueError, LookupError, TypeError):
        return False
