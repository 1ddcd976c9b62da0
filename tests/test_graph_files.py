"""Reading graphs, and the `imdb graph` commands."""

import json
import re

import pytest
from graph_files import BAD, NUMBERS, SOUND, save
from support import CONFORMANCE, ROOT, cli, shared

from imdb import InputError
from imdb.graph import Graph


def edges_of(graph):
    return set(graph.edges())


@pytest.mark.parametrize("name", SOUND)
def test_files_as_people_have_them(tmp_path, name):
    contents, options, edges = SOUND[name]
    graph = Graph.read(save(tmp_path, contents), **options)
    graph.save(tmp_path / "packed")
    assert edges_of(graph) == edges_of(Graph.read(tmp_path / "packed")) == edges


@pytest.mark.parametrize("name", BAD)
def test_a_bad_line_is_refused_by_its_number(tmp_path, name):
    contents, line, cause = BAD[name]
    with pytest.raises(InputError, match=re.escape(f"graph.txt, line {line}: {cause}")):
        Graph.read(save(tmp_path, contents))


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("1 2 7\n2 3 8\n", "Use --format edges if"),
        ("# only\n", "no edges"),
        ("id,source,target\n1,2,3\n", "move the columns source,target"),
    ],
)
def test_files_that_are_ambiguous_or_empty(tmp_path, contents, message):
    with pytest.raises(InputError, match=message):
        Graph.read(save(tmp_path, contents))


def test_names_and_the_commands(tmp_path):
    graph, names, packed = (
        save(tmp_path, "1 2\n2 30\n30 400\n7 7\n"),
        tmp_path / "names",
        tmp_path / "packed",
    )
    names.write_bytes('1 "ZOË"\r\n2\tTwin\r\n30,Twin\r\n99 "Absent"\r\n'.encode("latin-1"))
    assert cli("graph", "pack", graph, "--names", names, "-o", packed)[0].startswith(
        "Wrote 5 nodes and 3 edges"
    )
    assert "--force" in cli("graph", "pack", graph, "-o", packed, status=2)[1]
    assert json.loads(cli("graph", "levels", packed, "zoë", "--json")[0]) == {
        "source": 1,
        "counts": [1, 1, 1, 1],
        "unreachable": 1,
        "mean": 1.5,
    }
    assert cli("graph", "path", packed, 400, 2)[0] == "Distance 2\n  400\n  30  Twin\n  2  Twin\n"
    assert "give one of their ids: 2, 30" in cli("graph", "levels", packed, "twin", status=2)[1]
    assert 'no node "Absent"' in cli("graph", "levels", packed, "Absent", status=1)[1]
    out, _ = cli("graph", "path", "-", 1, 7, "--json", input=packed.read_bytes(), status=1)
    assert json.loads(out)["path"] is None


def test_names_in_any_column_of_a_table(tmp_path):
    (tmp_path / "names").write_text('People\nName,Note,ID\n"Lee, Zoe\u0308",x,1.0\n,,\n')
    graph = Graph.read(save(tmp_path, "1 2\n"), names=tmp_path / "names")
    assert (graph.find("lee, zoë"), graph.name(2)) == (1, None)
    (tmp_path / "names").write_text("Ann 1\n")
    with pytest.raises(InputError, match="names, line 1: expected an id and a name"):
        Graph.read(save(tmp_path, "1 2\n"), names=tmp_path / "names")


def test_a_film_database_as_parquet_edges(tmp_path):
    cli("export", CONFORMANCE / "three", "-o", tmp_path / "edges.parquet")
    assert Graph.read(tmp_path / "edges.parquet").path("Cher", "Madonna") == [
        "Cher",
        '"Moonstruck" (1988)',
        "Madonna",
    ]
    (tmp_path / "cut.parquet").write_bytes((tmp_path / "edges.parquet").read_bytes()[:-9])
    assert (
        "cannot be read as Parquet"
        in cli("graph", "levels", tmp_path / "cut.parquet", 1, status=2)[1]
    )


def test_a_version_1_file_opens_and_a_later_one_says_so(tmp_path):
    stored = ROOT / "tests" / "stored" / "version-1.graph"
    graph = Graph.read(stored)
    assert (edges_of(graph), graph.name(1)) == (NUMBERS, "Zoë")
    (tmp_path / "later").write_bytes(stored.read_bytes().replace(b"\n\1\0\0\0", b"\n\2\0\0\0", 1))
    with pytest.raises(InputError, match="a packed graph of version 2"):
        Graph.read(tmp_path / "later")


def test_the_known_values_of_marvel():
    graph = Graph.read(shared("marvel/Marvel-graph.txt"), names=shared("marvel/Marvel-names.txt"))
    assert (len(graph), graph.center(5306).counts) == (6486, [1, 1741, 4656, 51])
    assert len(graph.path(graph.find("spider-man/peter par"), 14)) == 3


def test_the_known_values_of_snap():
    graph = Graph.read(shared("snap/facebook_combined.txt"))
    assert (len(graph), graph.edge_count) == (4039, 88234)
    assert graph.center(0).counts == [1, 347, 1171, 1742, 519, 117, 142]
