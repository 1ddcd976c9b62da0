"""These test the cache while its process forks, or its files are deleted or overwritten."""

import os
import shutil
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import oracle
import pytest

from imdb import center, distances, imdb, names, numbers, top
from imdb._derived import digests

PEOPLE = [(f"{given} {family}", "X", 2000) for given in ("Ann", "Eve") for family in ("Lee", "Day")]


@pytest.fixture
def db(tmp_path, monkeypatch):
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    return imdb(oracle.write(tmp_path / "db", PEOPLE))


@contextmanager
def repeating_in_background(work):
    """Repeat the work on other threads during the block. None of them may fail."""
    stop = threading.Event()

    def repeat():
        while not stop.is_set():
            work()

    with ThreadPoolExecutor(2) as pool:
        workers = [pool.submit(repeat) for _ in range(2)]
        try:
            yield
        finally:
            stop.set()
    for worker in workers:
        worker.result()


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.slow
def test_a_child_forked_during_lookups_can_look_up(db):
    with repeating_in_background(
        lambda: names.find(imdb(db.directory), "ann leee") + names.find(db, "eve dday")
    ):
        for _ in range(25):
            if not (child := os.fork()):
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(60)  # Otherwise a child that hangs would outlive the tests.
                os._exit(0 if names.resolve(db, "ann leee") == "Ann Lee" else 1)
            assert os.waitpid(child, 0)[1] == 0


def test_the_cache_may_be_deleted_at_any_time(db, tmp_path):
    with repeating_in_background(lambda: shutil.rmtree(tmp_path / "cache", ignore_errors=True)):
        for each in [db, *(imdb(db.directory) for _ in range(15)), db]:
            assert names.resolve(each, "ann lee") == "Ann Lee"
            assert center(each, "Ann Lee").counts == [1, 3]


@pytest.mark.parametrize("moment", ["before", "during"])
def test_a_database_overwritten_while_open_does_not_corrupt_the_cache(
    db, tmp_path, monkeypatch, moment
):
    from imdb.names import _index

    monkeypatch.setattr(digests, "_MIN_BYTES_TO_SAVE_DIGEST", 0)
    monkeypatch.setattr(digests, "_MIN_UNCHANGED_SECONDS", 0)
    twin = shutil.copytree(db.directory, tmp_path / "twin")
    other = oracle.write(
        tmp_path / "other", [(name.replace("e", "o"), *movie) for name, *movie in PEOPLE]
    )
    center(db, "Ann Lee")  # This saves the digests of its files.

    def write_over():
        for name in oracle.NAMES:
            with open(tmp_path / "db" / name, "r+b") as file:
                file.write((other / name).read_bytes())

    with monkeypatch.context() as patch:
        if moment == "before":
            write_over()
        else:
            patch.setattr(
                _index, "fold", lambda *a, real=_index.fold, **k: write_over() or real(*a, **k)
            )
        names.find(db, "lee")
    assert [match.name for match in names.find(imdb(twin), "lee")] == ["Ann Lee", "Eve Lee"]
    assert [match.name for match in names.find(imdb(other), "loo")] == ["Ann Loo", "Evo Loo"]


def test_nothing_is_cached_from_files_whose_headers_changed_after_opening(tmp_path, monkeypatch):
    """The open database still has the old count, so what it makes is untrue of the new files."""
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))
    one_more = oracle.write(tmp_path / "new", [*PEOPLE, ("Zed Lee", "X", 2000)])
    padded = [data.ljust(200, b"\0") for data in oracle.encode(PEOPLE)]
    db = imdb(oracle.save(tmp_path / "db", padded))
    for name in oracle.NAMES:
        with open(tmp_path / "db" / name, "r+b") as file:
            file.write((one_more / name).read_bytes())
    assert "Zed Lee" not in dict(names.find(db, "lee"))
    assert "Zed Lee" in dict(names.find(imdb(tmp_path / "db"), "lee"))


@pytest.mark.parametrize("fill", [b"\xff", b"\0", b""], ids=["ones", "zeros", "truncated"])
def test_a_cached_file_that_is_overwritten_while_open_is_made_again(db, tmp_path, fill):
    def ask():
        pairs = [("Ann Lee", "Eve Day")] * 50
        around = center(db, "Ann Lee"), numbers(db, "Ann Lee"), top(db)
        return *around, distances(db, pairs).tolist(), names.find(db, "ann leee")

    before = ask()
    files = list(tmp_path.glob("cache/derived/*/*-[0-9]*.*"))
    assert len(files) >= 2
    for file in files:
        file.write_bytes(fill * file.stat().st_size)
        os.utime(file, (0, 0))  # The clock may not have ticked since the file was made.
    assert ask() == before
