"""Nothing of the user's is destroyed, and a file holds what its name promises."""

import bz2
import gzip
import json
import lzma
import os
import shutil
import stat
import zipfile

import oracle
import pytest
from support import CONFORMANCE, cli, contents

from imdb import InputError, imdb, info
from imdb._output.files import copy_access
from imdb.build import build, export
from imdb.graph import Graph

TABLE = CONFORMANCE / "three" / "credits.tsv"
CREDITS = [('Zoë "Z" Day', "=1+1", 1999), ("Ann, Jr.", "=1+1", 1999), ("Ann, Jr.", "a\\b", 2001)]


@pytest.fixture
def db(tmp_path):
    build(TABLE, tmp_path / "db", credit="Ours.")
    return imdb(tmp_path / "db")


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("name", ["actors.data", "movies.data", "six-degrees.json"])
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_an_export_never_replaces_its_own_database(db, tmp_path, name, link):
    output, before = tmp_path / "db" / name, contents(tmp_path / "db")
    if link:
        link(output, output := tmp_path / "out.tsv")
    with pytest.raises(InputError, match="an input too"):
        export(db, output, force=True)
    assert contents(tmp_path / "db") == before


def test_a_build_never_replaces_its_source(tmp_path):
    source = shutil.copy(TABLE, tmp_path / "actors.data")
    with pytest.raises(InputError, match="an input too"):
        build(source, tmp_path, force=True)
    assert source.read_bytes() == TABLE.read_bytes()


def test_a_packed_graph_never_replaces_its_sources_or_poses_as_another_format(tmp_path):
    (edges := tmp_path / "edges").write_text("1 2\n2 3\n")
    (named := tmp_path / "names").write_text("1 Ann\n")
    for source in (edges, named):
        with pytest.raises(InputError, match="an input too"):
            Graph.read(edges, names=named).save(source, force=True)
    with edges.open() as piped:
        assert (
            "an input too"
            in cli("graph", "pack", "-", "-o", edges, "--force", input=None, stdin=piped, status=2)[
                1
            ]
        )
    with pytest.raises(InputError, match=r"is not a \.csv file"):
        Graph.read(edges).save(tmp_path / "edges.csv")
    assert contents(tmp_path) == {"edges": b"1 2\n2 3\n", "names": b"1 Ann\n"}


def test_an_archive_is_an_input_when_a_part_of_it_is(tmp_path):
    with zipfile.ZipFile(whole := tmp_path / "actors.data", "w") as archive:
        archive.writestr("in/edges.txt", "1 2\n")
        archive.write(TABLE, "cast.tsv")
    before = whole.read_bytes()
    with pytest.raises(InputError, match="an input too"):
        Graph.read(whole / "in" / "edges.txt").save(whole, force=True)
    with pytest.raises(InputError, match="an input too"):
        build(whole / "cast.tsv", tmp_path, force=True)
    assert whole.read_bytes() == before


@pytest.mark.parametrize("text", ['[{"title": "A", "year": 1999, "cast": ["Al B"]}]', "notes"])
def test_a_users_file_that_has_our_name_goes_only_by_force_and_never_as_an_input(tmp_path, text):
    (theirs := tmp_path / "six-degrees.json").write_text(text)
    with pytest.raises(InputError, match="force=True"):
        build(TABLE, tmp_path)
    with pytest.raises(InputError, match="rename it, or write elsewhere"):
        build(tmp_path, tmp_path, force=True)
    assert contents(tmp_path) == {theirs.name: text.encode()}
    shutil.copy(TABLE, tmp_path)
    build(TABLE, tmp_path, force=True, credit="Ours.")
    assert build(tmp_path, tmp_path / "copy").actors == 3


@pytest.mark.parametrize("name", ["new/", "new/.", "old.tsv/"])
def test_a_folders_name_is_not_made_a_file(db, tmp_path, name):
    (tmp_path / "old.tsv").write_text("old")
    with pytest.raises(InputError, match="names a folder"):
        export(db, f"{tmp_path}/{name}")
    assert sorted(os.listdir(tmp_path)) == ["db", "old.tsv"]
    assert (tmp_path / "old.tsv").read_text() == "old"


def test_force_keeps_a_files_mode_and_writes_through_a_link(db, tmp_path):
    (real := tmp_path / "real.tsv").write_text("old")
    real.chmod(0o600)
    (link := tmp_path / "link.tsv").symlink_to("real.tsv")
    export(db, link, force=True)
    assert (link.is_symlink(), mode(real), real.read_text()[:5]) == (True, 0o600, "actor")


def test_a_rebuild_keeps_modes_and_links_but_not_the_credit_line(db, tmp_path):
    folder = tmp_path / "db"
    for name in oracle.NAMES:
        (folder / name).chmod(0o640)
    build(TABLE, folder, force=True, stanford_names=True)
    assert {file.name: mode(file) for file in folder.iterdir()} == {
        "actordata": 0o640,
        "moviedata": 0o640,
    }
    assert info(imdb(folder)).credit is None

    (tmp_path / "linked").mkdir()
    (tmp_path / "linked" / "actordata").symlink_to(folder / "actordata")
    with pytest.raises(InputError, match="write to that folder, or remove the link"):
        build(TABLE, tmp_path / "linked", force=True)


@pytest.mark.parametrize("order", ["little-endian", "big-endian"])
def test_a_build_above_a_database_hides_it_only_by_force(tmp_path, order):
    oracle.write(tmp_path / order, CREDITS)
    with pytest.raises(InputError, match=f"would hide the one in .*{order}"):
        build(TABLE, tmp_path)
    assert "Cher" not in imdb(tmp_path)
    assert "no longer leads to it" in build(TABLE, tmp_path, force=True).warnings[-1]
    assert oracle.decode(tmp_path / order) == set(CREDITS)


@pytest.mark.parametrize(
    ("name", "parse", "first"),
    [
        ("x.json", lambda data: json.loads(data)[0], {"actor": "Ann, Jr.", "title": "=1+1", "year": 1999}),
        ("x.JSONL.bz2", lambda data: json.loads(bz2.decompress(data).splitlines()[1])["title"], "a\\b"),
        ("x.csv.gz", lambda data: gzip.decompress(data).decode("utf-8-sig").splitlines()[0], "actor,title,year"),
        (".csv", lambda data: data.decode("utf-8-sig").splitlines()[0], "actor,title,year"),
        ("x.xz", lambda data: lzma.decompress(data).splitlines()[0], b"actor\ttitle\tyear"),
        ("x.2026.txt", lambda data: data.splitlines()[0], b"actor\ttitle\tyear"),
    ],
)  # fmt: skip
def test_an_export_is_what_its_suffix_promises_and_builds_again(tmp_path, name, parse, first):
    assert export(imdb(oracle.write(tmp_path / "db", CREDITS)), tmp_path / name) == 3
    assert parse((tmp_path / name).read_bytes()) == first
    build(tmp_path / name, tmp_path / "again")
    assert contents(tmp_path / "again") == contents(tmp_path / "db")


@pytest.mark.parametrize(
    "name", ["x.xlsx", "x.xml", "x.zip", "x.csv.zst", "x.parquet.gz", "x.tar.gz", "x.psv", ".xlsx"]
)
def test_a_suffix_that_we_cannot_honour_is_refused(db, tmp_path, name):
    with pytest.raises(InputError, match="cannot write this format"):
        export(db, tmp_path / name)
    assert os.listdir(tmp_path) == ["db"]


@pytest.mark.slow
def test_folders_whose_names_are_not_utf8(tmp_path):
    (odd := tmp_path / os.fsdecode(b"caf\xe9")).mkdir()
    cli("build", TABLE, "-o", odd / "db", "--credit", "Ours.")
    cli("build", TABLE, "-o", odd.name, "--credit", "Ours.", cwd=odd)
    cli("export", odd / "db", "-o", odd / "edges.parquet")
    assert (odd / "edges.parquet").read_bytes()[:4] == b"PAR1"
    assert r"caf\udce9" in cli("info", "--data", odd / odd.name)[0]


def test_a_groups_access_does_not_pass_to_another_group(tmp_path, monkeypatch):
    old, new = tmp_path / "old", tmp_path / "new"
    old.touch()
    old.chmod(0o640)
    new.touch()
    real_stat = os.stat

    def in_another_group(path, **options):
        fields = list(real_stat(path, **options))
        fields[stat.ST_GID] += path == old
        return os.stat_result(fields)

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", in_another_group)
        patch.setattr(os, "chown", lambda *_: None)
        copy_access(old, new)
    assert stat.S_IMODE(new.stat().st_mode) == 0o600
