"""The cache folder, which is for its owner alone: an index holds every name of its database.

$IMDB_CACHE may name a folder that has other things in it, so only what is ours is ever changed.
"""

import os
import stat
from contextlib import suppress
from pathlib import Path

from .._datasets import DATASETS
from .forks import fork_lock

# Indexes and checks are stored under digests, whose names this pattern matches.
DIGEST_NAME = "[0-9a-f]" * 24 + "*"

_BY_DIGEST = "derived", "digests", "verified"
_DOWNLOADS = "downloads"
_GROUP_AND_OTHERS = 0o077


def cache_path(*names: str) -> Path:
    """Return a path in the cache, after closing to other users whatever of ours is open to them."""
    root = _root()
    with suppress(OSError):
        _close_cache(root)
    return root.joinpath(*names)


def _root() -> Path:
    if chosen := os.environ.get("IMDB_CACHE"):
        return Path(chosen)
    with fork_lock:
        import platformdirs

    return platformdirs.user_cache_path("six-degrees", False)


def _close_cache(root: Path) -> None:
    for name in _BY_DIGEST:
        _close_folder(root / name, DIGEST_NAME, f"{DIGEST_NAME}/*")
    for dataset in DATASETS:
        _close_folder(root / _DOWNLOADS / dataset, "*")
    # These two may be somebody's own folders, unless all that they hold is ours.
    for folder, ours in ((root, {*_BY_DIGEST, _DOWNLOADS}), (root / _DOWNLOADS, set(DATASETS))):
        if _is_open(folder) and (names := os.listdir(folder)) and ours.issuperset(names):
            _close(folder)


def _close_folder(folder: Path, *patterns: str) -> None:
    """Close a folder and its entries that match. It goes last, so a closed one needs no look."""
    if _is_open(folder):
        for pattern in patterns:
            for path in folder.glob(pattern):
                if not path.is_symlink():
                    _close(path)
        _close(folder)


def _is_open(folder: Path) -> bool:
    """Can others use it? A sticky folder, such as /tmp, is meant for them and does not count."""
    try:
        mode = folder.stat().st_mode
    except OSError:
        return False
    return bool(mode & _GROUP_AND_OTHERS) and not mode & stat.S_ISVTX


def _close(path: Path) -> None:
    """Do nothing to what is another user's, or is read-only, as a cache on AWS Lambda is."""
    with suppress(OSError):
        status = path.stat()
        if status.st_uid == os.geteuid():
            path.chmod(stat.S_IMODE(status.st_mode) & ~_GROUP_AND_OTHERS)
