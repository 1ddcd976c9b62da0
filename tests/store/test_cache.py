"""These test the disposable cache of derived files."""

import os

import oracle
import pytest
from support import cli

from imdb import imdb, names
from imdb._derived import cache, digests


@pytest.mark.slow
def test_the_cache_is_made_once_remade_when_need_be_and_never_needed(tmp_path):
    cache, data = tmp_path / "cache", oracle.write(tmp_path / "db", [("Ann Lee", "X", 2000)])

    def indexes(name, cache=cache):
        environment = os.environ | {"IMDB_CACHE": str(cache)}
        out, err = cli("credits", name, "--data", data, env=environment)
        assert out == "2000  X\n"
        return "Indexing names" in err

    assert not indexes("Ann Lee")
    assert not cache.exists()
    assert [indexes("ann lee"), indexes("ann lee")] == [True, False]
    (index,) = cache.glob("derived/*/names*")
    index.write_bytes(index.read_bytes().replace(b"ann", b"amn"))
    assert [indexes("ann lee"), indexes("ann lee")] == [True, False]
    oracle.write(data, [("Eve Day", "X", 2000)])
    assert indexes("eve day")
    assert indexes("eve day", cache=data / "actors.data" / "cannot be written")
    assert sorted(os.listdir(data)) == list(oracle.NAMES)


def test_the_cache_keeps_eight_databases_and_touches_nothing_else(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path))
    (tmp_path / "derived" / "mine").mkdir(parents=True)
    (tmp_path / "README.txt").write_text("mine")
    for number in range(10):
        names.find(imdb(oracle.write(tmp_path / "db", [(f"Ann {number}", "X", 2000)])), "ann")
    assert len(os.listdir(tmp_path / "derived")) == 8 + 1
    assert (tmp_path / "derived" / "mine").exists()
    assert (tmp_path / "README.txt").read_text() == "mine"


def open_to_others(folder):
    paths = [folder, *folder.rglob("*")]
    return sorted(str(path.relative_to(folder)) for path in paths if path.stat().st_mode & 0o077)


def open_up(folder):
    for path in [folder, *folder.rglob("*")]:
        path.chmod(0o755 if path.is_dir() else 0o644)


def test_the_cache_is_for_its_owner_alone_even_if_it_was_not(tmp_path, hashed):
    cache, folder = tmp_path / "cache", large(tmp_path / "db", "Ann Lee")
    names.resolve(imdb(folder), "ann lee")
    assert (sorted(os.listdir(cache)), open_to_others(cache)) == (["derived", "digests"], [])
    (cache / "downloads" / "imdb").mkdir(parents=True)
    (cache / "downloads" / "imdb" / "name.basics.tsv.gz.part").touch()
    open_up(cache)
    hashed.clear()
    names.resolve(imdb(folder), "ann lee")
    assert (hashed, open_to_others(cache)) == ([], [])


def test_a_folder_that_the_cache_shares_stays_open(tmp_path, hashed):
    cache, folder = tmp_path / "cache", large(tmp_path / "db", "Ann Lee")
    names.resolve(imdb(folder), "ann lee")
    (cache / "downloads").mkdir()
    for path in ("mine", "derived/mine", "downloads/mine"):
        (cache / path).touch()
    open_up(cache)
    names.resolve(imdb(folder), "ann lee")
    assert open_to_others(cache) == [".", "derived/mine", "downloads", "downloads/mine", "mine"]


@pytest.fixture
def hashed(tmp_path, monkeypatch):
    """Record the size of each large file that is hashed. Even a new file's digest is saved."""
    sizes, digest = [], digests.digest

    def counting(data):
        if len(data) > 4 << 20:
            sizes.append(len(data))
        return digest(data)

    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(digests, "digest", counting)
    monkeypatch.setattr(cache, "digest", counting)
    monkeypatch.setattr(digests, "_MIN_UNCHANGED_SECONDS", 0)
    return sizes


def large(folder, name):
    """Write a database whose movie file is over 4 MiB. Names of equal length give equal sizes."""
    return oracle.write(folder, [(name, f"{name} {i} " + "x" * 50_000, 2000) for i in range(90)])


def test_a_large_file_is_hashed_once_until_it_changes(tmp_path, hashed):
    folder = large(tmp_path / "db", "Ann Lee")
    names.resolve(imdb(folder), "ann lee")
    hashed.clear()
    assert names.resolve(imdb(folder), "ann lee") == "Ann Lee"
    assert not hashed

    before = (folder / "movies.data").stat()
    # The file changes, but keeps its inode, its size and its modification time.
    with (folder / "movies.data").open("r+b") as file:
        file.write((large(tmp_path / "other", "Eve Day") / "movies.data").read_bytes())
    os.utime(folder / "movies.data", ns=(before.st_atime_ns, before.st_mtime_ns))
    names.resolve(imdb(folder), "ann lee")
    assert len(list(tmp_path.glob("cache/derived/*"))) == 2


@pytest.mark.parametrize("damage", [b"", b"abc", b"../../../../../../elsewhere", b"\xff" * 24])
def test_a_damaged_saved_digest_is_ignored(tmp_path, hashed, damage):
    folder = large(tmp_path / "db", "Ann Lee")
    names.resolve(imdb(folder), "ann lee")
    (saved_digest,) = tmp_path.glob("cache/digests/*")
    sound = saved_digest.read_bytes()
    saved_digest.write_bytes(damage)
    hashed.clear()
    assert names.resolve(imdb(folder), "ann lee") == "Ann Lee"
    assert (len(hashed), saved_digest.read_bytes()) == (1, sound)


def test_the_digest_of_a_file_that_has_only_just_changed_is_not_saved(
    tmp_path, hashed, monkeypatch
):
    monkeypatch.setattr(digests, "_MIN_UNCHANGED_SECONDS", 3600)
    names.resolve(imdb(large(tmp_path / "db", "Ann Lee")), "ann lee")
    assert hashed
    assert not list(tmp_path.glob("cache/digests/*"))
