"""Reading graphs, and the `imdb graph` commands."""

import gzip
import json
import re
import sys
import warnings
import zipfile

import networkx
import openpyxl
import pytest
from containers import parquet
from graph_files import (
    BAD,
    CASES,
    CHAIN,
    EXPECTED,
    LONG,
    MATRIX_MARKET,
    ONE_MACHINE,
    REFUSED,
    SOUND,
    save,
)
from hypothesis import given
from hypothesis import strategies as st
from support import CONFORMANCE, ROOT, cli, shared

from imdb import GuessWarning, InputError
from imdb.cli.main import parser
from imdb.graph import Graph


def command(arguments):
    options = parser().parse_args(arguments)
    try:
        return options.handler(options)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2


def edges_of(graph):
    return set(graph.edges())


@pytest.mark.parametrize("name", SOUND)
def test_files_as_people_have_them(tmp_path, name):
    contents, options, edges = SOUND[name]
    graph = Graph.read(save(tmp_path, contents), directed=False, **options)
    graph.save(tmp_path / "packed")
    assert edges_of(graph) == edges_of(Graph.read(tmp_path / "packed")) == edges


@pytest.mark.parametrize("name", BAD)
def test_a_bad_line_is_refused_by_its_number(tmp_path, name):
    contents, line, cause = BAD[name]
    with pytest.raises(InputError, match=re.escape(f"graph.txt, line {line}: {cause}")):
        Graph.read(save(tmp_path, contents))


@pytest.mark.parametrize("name", ONE_MACHINE)
def test_formats_that_are_read_whole(tmp_path, name):
    contents, edges = ONE_MACHINE[name]
    assert edges_of(Graph.read(save(tmp_path, contents), directed=False)) == edges


@pytest.mark.parametrize("name", EXPECTED)
def test_the_cases(name):
    graph, expected = Graph.read(CASES / name), EXPECTED[name]
    assert (len(graph), graph.edge_count) == (int(expected["nodes"]), int(expected["edges"]))
    if expected["source"]:
        counts = graph.center(graph.find(expected["source"])).counts
        assert counts == [*map(int, expected["counts"].split())]


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("karate.graph", (34, 78)),
        ("lesmis.graph", (77, 254)),
        ("chesapeake.mtx", (39, 170)),
        ("huck.col", (74, 301)),
        ("karate_club.graphml", (34, 78)),
        ("dolphins.net", (62, 159)),
        ("londontube_edgelist.csv", (302, 349)),
        ("out.moreno_crime_crime", (1380, 1476)),
        ("CA-GrQc.txt", (5242, 14484)),
    ],
)
def test_public_files(name, size):
    graph = Graph.read(shared(f"graphs/{name}"))
    assert (len(graph), graph.edge_count, graph.directed) == (*size, False)


@pytest.mark.parametrize(
    ("name", "directed", "nodes", "links", "edges"),
    [("flights-airport.csv", True, 305, 5366, 2834), ("Florida.paj", None, 128, 2106, 2075)],
)
def test_public_files_that_are_directed(name, directed, nodes, links, edges):
    graph = Graph.read(path := shared(f"graphs/{name}"), directed=directed)
    assert (len(graph), graph.edge_count) == (nodes, links)
    assert Graph.read(path, directed=False).edge_count == edges


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_true_cause(tmp_path, name):
    contents, cause = REFUSED[name]
    with pytest.raises(InputError, match=f"graph.txt.*{re.escape(cause)}"):
        Graph.read(save(tmp_path, contents))


@pytest.mark.parametrize(
    ("contents", "said"),
    [
        ("1 2\n2 3\n", "an edge list"),
        ("w,to,from\n7,2,3\n", "a table; the ends are the columns from and to; any weights were ignored"),
        ("from,to\n1,2\n2,\n", "a table; the ends are the columns from and to; left out 1 row with a gap, such as NULL or NA, at one end"),
        ("hero,comic\nx1,y\n", "a table; the ends are the columns hero and comic"),
        ("3 2\n1 2\n2 3\n", "an edge list with counts"),
        ("p sp 2 2\na 1 2 5\na 2 1 5\n", "DIMACS; any weights were ignored"),
        ("# Directed graph\n# Nodes: 3 Edges: 1\n1 2\n#2 3\n", "an edge list"),
        ("user,movie\n1,1\n2,1\n", "a table; the ends are the columns user and movie; the ends are of two kinds, so 2 was added to each id of movie"),
        ("% bip\n1 1\n2 1\n", "KONECT; the ends are of two kinds, so 2 was added to each id of the second"),
        ("1 7\n2 007\n", "an edge list; the ids are text, since some are beyond 64 bits or differ only by zeros in front, as 007 and 7"),
    ],
)  # fmt: skip
def test_one_line_says_how_a_file_was_read(tmp_path, capsys, contents, said):
    with warnings.catch_warnings(record=True, action="always") as caught:
        Graph.read(path := save(tmp_path, contents))
    assert capsys.readouterr().err == ""
    warned = re.search("ignored|two kinds|left out|ids are text", said)
    assert {(each.category, each.filename) for each in caught} == (
        {(GuessWarning, __file__)} if warned else set()
    )
    Graph.read(path, progress=True)
    assert capsys.readouterr().err == f"Read {path} as {said}\n"


def test_two_kinds_stay_apart_in_parquet(tmp_path):
    table = parquet("FROM (VALUES (1, 1), (2, 1)) AS t(userId, movieId)")
    assert edges_of(Graph.read(save(tmp_path, table))) == {(1, 3), (2, 3)}
    assert edges_of(Graph.read(save(tmp_path, table), format="edges")) == {(1, 2)}


def test_a_format_that_says_its_own_sides_is_not_made_bipartite(tmp_path):
    with pytest.raises(InputError, match="Matrix Market, which cannot be made bipartite"):
        Graph.read(save(tmp_path, MATRIX_MARKET + "2 2 1\n1 2\n"), format="bipartite")


def test_the_header_flags_overrule_a_guess(tmp_path):
    assert Graph.read(save(tmp_path, "p,q\nr,s\n"), header=True).nodes == ["r", "s"]
    assert len(Graph.read(save(tmp_path, "from,to\nr,s\n"), header=False)) == 4
    assert Graph.read(save(tmp_path, "3 2\n1 2\n1 3\n"), header=False).edge_count == 3
    with pytest.raises(TypeError, match="header must be True, False or None"):
        Graph.read(save(tmp_path, "1 2\n"), header=0)
    with pytest.raises(InputError, match="x and to are not two of its columns, which are from, to"):
        Graph.read(save(tmp_path, "from,to\n1,2\n"), columns=("x", "to"))


@pytest.mark.parametrize(
    "contents",
    [
        "p edge {} 1\ne 1 2\n",
        "*Vertices {}\n*Edges\n1 2\n",
        MATRIX_MARKET + "{0} {0} 1\n1 2\n",
        "{}\n1\n1 2\n",
    ],
)
def test_declared_nodes_exist_unless_a_small_file_declares_a_great_many(tmp_path, capsys, contents):
    assert list(Graph.read(save(tmp_path, contents.format(5))).nodes) == [1, 2, 3, 4, 5]
    file = save(tmp_path, contents.format(10**15))
    with pytest.raises(InputError, match="too many for 1 edge; use format="):
        Graph.read(file)
    assert len(Graph.read(file, format="edges", progress=True)) == 2
    assert "those with no edge were left out" in capsys.readouterr().err


def test_an_id_is_asked_for_as_it_was_written(tmp_path, capsys):
    for contents, ends, path in [
        ("007 1\n1 2\n", ["007", "2"], [7, 1, 2]),
        ("007 1\n1 7\n", ["007", "7"], ["007", "1", "7"]),
        (f"{LONG} 1\n1 2\n", [str(LONG), "2"], [LONG, 1, 2]),
        (f"{LONG}0 1\n1 2\n", [f"{LONG}0", "2"], [f"{LONG}0", "1", "2"]),
    ]:
        assert command(["graph", "path", str(save(tmp_path, contents)), *ends, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["path"] == path


def test_labels_are_names():
    graph = Graph.read(CASES / "pajek.net")
    assert (graph.find("ann"), graph.name(4)) == (1, "Di")


def test_a_document_has_a_limit_once_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr("imdb.graph._formats.documents.MAX_DOCUMENT", 1 << 20)
    with pytest.raises(InputError, match="GML of over 1 MiB"):
        Graph.read(save(tmp_path, gzip.compress(b"graph [\n" + b" \n" * (1 << 20) + b"]")))


def test_a_workbook_and_an_archive(tmp_path):
    book = openpyxl.Workbook()
    for row in [("n", "To", "From"), (1, '"Al', "Bo, Jr"), (2, 'Cy"', "Bo, Jr")]:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert Graph.read(tmp_path / "book.xlsx").path('"Al', 'Cy"') == ['"Al', "Bo, Jr", 'Cy"']
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.write(CASES / "chain.mtx", "chain.mtx")
        archive.writestr("readme", "About")
    with pytest.raises(InputError, match=r"name one: .*all.zip/chain.mtx"):
        Graph.read(tmp_path / "all.zip")
    assert edges_of(Graph.read(tmp_path / "all.zip" / "chain.mtx")) == CHAIN


def _metis(graph, path):
    lists = (" ".join(str(other) for other in graph[node]) for node in sorted(graph))
    path.write_text("\n".join([f"{len(graph)} {graph.number_of_edges()}", *lists, ""]))


WRITERS = [
    *(networkx.write_edgelist, networkx.write_gexf, networkx.write_gml, networkx.write_graphml),
    *(networkx.write_pajek, _metis),
    lambda graph, path: path.write_text(json.dumps(networkx.node_link_data(graph, edges="links"))),
]


@given(st.sampled_from(WRITERS), st.integers(5, 300), st.integers(5, 400), st.integers(0, 99))
def test_what_other_programs_write_is_read_back(tmp_path, write, nodes, edges, seed):
    graph = networkx.gnm_random_graph(nodes, edges, seed)
    graph = networkx.relabel_nodes(graph, lambda node: node + 1)
    write(graph, tmp_path / "graph")
    assert edges_of(Graph.read(tmp_path / "graph")) == {tuple(sorted(edge)) for edge in graph.edges}


def test_no_pattern_has_a_possessive_or_atomic_group():
    """Python before 3.11.5 misreads them, and Debian 12 has 3.11.2. Java alone sees Spark's."""
    files = set(ROOT.glob("imdb/**/*.py")) - {ROOT / "imdb" / "spark" / "_line_expressions.py"}
    assert [file.name for file in files if re.search(r"\)[*+?]\+|\(\?>", file.read_text())] == []


@pytest.mark.slow
def test_names_and_the_commands(tmp_path):
    graph, names, packed = (
        save(tmp_path, "1 2\n2 30\n30 400\n7 7\n"),
        tmp_path / "names",
        tmp_path / "packed",
    )
    names.write_bytes('1 "ZOË"\r\n2\tTwin\r\n30,Twin\r\n99 "Absent"\r\n'.encode())
    assert cli("graph", "pack", graph, "--names", names, "-o", packed)[0].startswith(
        "Wrote 5 nodes and 3 edges"
    )
    assert "--force" in cli("graph", "pack", graph, "-o", packed, status=2)[1]
    assert json.loads(cli("graph", "levels", packed, "zoë", "--json")[0]) == {
        "source": 1,
        "counts": [1, 1, 1, 1],
        "unreachable": 1,
        "mean": 1.5,
        "directed": False,
    }
    assert (
        cli("graph", "path", packed, 400, 2)[0]
        == "Distance 2 (undirected)\n  400\n  30  Twin\n  2  Twin\n"
    )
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


def test_the_known_values_of_marvel():
    names = shared("marvel/Marvel-names.txt")
    graph = Graph.read(shared("marvel/Marvel-graph.txt"), names=names, input_encoding="latin-1")
    assert (len(graph), graph.center(5306).counts) == (6486, [1, 1741, 4656, 51])
    assert len(graph.path(graph.find("spider-man/peter par"), 14)) == 3


def test_the_known_values_of_snap():
    graph = Graph.read(shared("snap/facebook_combined.txt"))
    assert (len(graph), graph.edge_count) == (4039, 88234)
    assert graph.center(0).counts == [1, 347, 1171, 1742, 519, 117, 142]
