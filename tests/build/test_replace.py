"""Replacing a database: a whole pair opens at every instant, whatever goes wrong."""

import fcntl
import os
import resource
import shutil
import subprocess
import sys
import threading
from itertools import count

import oracle
import pytest
from support import CONFORMANCE, cli, contents

from imdb import InputError, imdb
from imdb.build import _install, build

# Of one size and shape, so that a mixed pair would open without complaint.
OLD, NEW = [("Old", "Old", 2000)], [("New", "New", 2000)]

DIE_AT_STEP = """
import os, sys
from pathlib import Path
from imdb.build._install import install

steps = iter(range(int(sys.argv[1])))
def hook(event, arguments):
    if event in ("os.rename", "os.remove", "os.link") and next(steps, None) is None:
        os._exit(9)
sys.addaudithook(hook)
install(Path(sys.argv[2]), tuple(sys.argv[3:]))
"""


def opened(folder):
    with imdb(folder) as db:
        return [(name, *movie) for name in db.actors() for movie in db.credits(name)]


@pytest.fixture
def source(tmp_path):
    (tmp_path / "new.csv").write_text("actor,title,year\nNew,New,2000\n")
    return tmp_path / "new.csv"


@pytest.mark.parametrize("stanford", [False, True])
@pytest.mark.slow
def test_only_with_force_and_never_in_place(tmp_path, source, stanford):
    folder = oracle.write(tmp_path / "db", OLD)
    (folder / "notes.txt").write_text("mine")
    reader = imdb(folder)
    assert "--force" in cli("build", source, "-o", folder, status=2)[1]
    assert opened(folder) == OLD
    build(source, folder, force=True, stanford_names=stanford)
    assert opened(folder) == NEW
    assert reader.cast(reader.credits("Old")[0]) == ["Old"]
    assert len(contents(folder)) == 3
    assert (folder / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("names", [oracle.NAMES, ("actordata", "moviedata")])
@pytest.mark.slow
def test_a_kill_at_every_step(tmp_path, source, names):
    seen = []
    for step in count():
        folder = oracle.write(tmp_path / f"db{step}", OLD)
        (folder / "scratch").mkdir()
        for name, data in zip(names, oracle.encode(NEW), strict=True):
            (folder / "scratch" / name).write_bytes(data)
        command = [sys.executable, "-c", DIE_AT_STEP, str(step), folder / "scratch", *names]
        status = subprocess.call(command)
        seen.append(opened(folder))
        shutil.rmtree(folder / "scratch")
        build(source, folder, force=True)
        assert (opened(folder), sorted(contents(folder))) == (NEW, list(oracle.NAMES))
        if status != 9:
            break
    assert (status, seen[0], seen[-1]) == (0, OLD, NEW)
    assert all(found in (OLD, NEW) for found in seen)


@pytest.mark.slow
def test_readers_that_open_during_replacements(tmp_path):
    folder, done = oracle.write(tmp_path, OLD), threading.Event()

    def keep_replacing():
        try:
            for credits in [NEW, OLD] * 100:
                _install.install(oracle.write(folder / "scratch", credits), oracle.NAMES)
        finally:
            done.set()

    threading.Thread(target=keep_replacing).start()
    seen = set()
    while not done.is_set():
        seen.update(opened(folder))
    assert seen == {*OLD, *NEW}


@pytest.mark.parametrize("room", [10, 30_000])
@pytest.mark.slow
def test_a_full_disk(tmp_path, room):
    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    # Short rows, so that at the larger size it is the writer that runs out of room.
    rows = "".join(f"{i},{i % 9},2000\n" for i in range(2000))
    (tmp_path / "rows.csv").write_text(f"actor,title,year\n{rows}")
    folder = oracle.write(tmp_path / "db", OLD)
    before = contents(folder)
    _, err = cli(
        "build", tmp_path / "rows.csv", "-o", folder, "--force", status=2, preexec_fn=fill_up
    )
    assert f"{folder}: File too large" in err
    assert contents(folder) == before


def test_one_build_at_a_time(tmp_path):
    lock = os.open(tmp_path, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    with pytest.raises(InputError, match="another build"):
        build(CONFORMANCE / "three/credits.tsv", tmp_path)
    os.close(lock)
