"""Whether a source is directed: as it declares, as its links show, or as the user says."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graph_files import DIRECTED, LINKS, MATRIX_MARKET, save
from support import cli, shared

from imdb import InputError, NotFoundError, imdb
from imdb.graph import Graph

EDGES = {(1, 2), (2, 3)}


def graphml(default, *edges):
    nodes = '<node id="1"/><node id="2"/><node id="3"/>'
    body = "".join(f'<edge source="{a}" target="{b}" {more}/>' for a, b, more in edges)
    return f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph {default}>{nodes}{body}</graph></graphml>'


def gexf(default, *edges):
    nodes = '<nodes><node id="1"/><node id="2"/><node id="3"/></nodes>'
    body = "".join(f'<edge source="{a}" target="{b}" {more}/>' for a, b, more in edges)
    return f'<gexf xmlns="http://gexf.net/1.3"><graph {default}>{nodes}<edges>{body}</edges></graph></gexf>'


def gml(key, *edges):
    body = "".join(f"edge [ source {a} target {b} ]\n" for a, b in edges)
    return f"graph [ {key}\nnode [ id 1 ] node [ id 2 ] node [ id 3 ]\n{body}]"


def node_link(**keys):
    return json.dumps({**keys, "links": [{"source": a, "target": b} for a, b in LINKS]})


THREE = [(a, b, "") for a, b in LINKS]
WHOLE_FILES = {
    "GraphML": (graphml('edgedefault="directed"', *THREE), {}),
    "GraphML, mixed": (graphml('edgedefault="directed"', (2, 1, ""), (2, 3, 'directed="false"')), {}),
    "GraphML, an exception": (graphml('edgedefault="undirected"', (2, 1, 'directed="true"'), (2, 3, "")), {}),
    "GraphML, overruled": (graphml('edgedefault="undirected"', *THREE), {"directed": True}),
    "GraphML, with a type of its own": (graphml('edgedefault="directed"', *((a, b, 'type="friend"') for a, b in LINKS)), {}),
    "GEXF": (gexf('defaultedgetype="directed"', (2, 1, ""), (2, 3, 'type="mutual"')), {}),
    "GEXF, an exception": (gexf('defaultedgetype="mixed"', (2, 1, 'type="directed"'), (2, 3, "")), {}),
    "GML": (gml("directed 1", *LINKS), {}),
    "GML, confirmed": (gml("directed 1", *LINKS), {"directed": True}),
    "GML, overruled": (gml("directed 0", *LINKS), {"directed": True}),
    "node-link JSON": (node_link(directed=True), {}),
    "D3's JSON": (node_link(), {"directed": True}),
    "a multigraph's JSON": (json.dumps(nx.node_link_data(nx.MultiDiGraph(list(LINKS)), edges="edges")), {}),
    "Gephi's table as JSON": ('[{"Source": 2, "Target": 1, "Type": "Directed"}, {"Source": 2, "Target": 3, "Type": "Undirected"}]', {}),
    "Graphology": ('{"options": {"type": "mixed"}, "edges": [{"key": "a", "source": 2, "target": 1}, {"source": 2, "target": 3, "undirected": true}]}', {}),
    "arrows with weights": ("2 -> 1 5\n2 -> 3 5\n3 -> 2 6\n", {"columns": (1, 3)}),
    "arrows to the left": ("1 <- 2\n3 <- 2\n2 <- 3\n", {"columns": (1, 3)}),
    "a pivoted table of links": ("source,1,2,3\n2,1,0,1\n3,0,1,0\n", {}),
    "Pajek": ("*Vertices 3\n*Arcs\n2 1\n*Edges\n2 3\n", {}),
    "Pajek's lists": ("*Vertices 3\n*Arcslist\n2 1 3\n3 2\n", {"directed": True}),
    "Pajek's matrix": ("*Vertices 3\n*Matrix\n0 0 0\n1 0 1\n0 1 0\n", {}),
    "arrows": ("2 -> 1, 3\n3 → 2\n", {}),
    "arrows of two kinds": ("3 <-> 2\n2 -> 1\n", {}),
    "a matrix": (",1,2,3\n1,0,0,0\n2,1,0,1\n3,0,1,0\n", {}),
    "KONECT's events": ("% asym dynamic\n1 2 1\n2 1 1\n2 3 1\n3 2 1\n1 2 -1\n", {}),
}  # fmt: skip
UNDIRECTED = {
    "each edge once": "2 1\n2 3\n",
    "each edge both ways": "2 1\n1 2\n2 3\n3 2\n2 3\n3 3\n",
    "SNAP, all mutual": "# Directed graph\n2 1\n1 2\n2 3\n3 2\n",
    "SNAP": "# Undirected graph\n2 1\n2 3\n3 2\n",
    "a comment that denies it": "# directed: no\n2 1\n2 3\n",
    "KONECT": "% sym\n2 1\n2 3\n3 2\n",
    "DIMACS": "p edge 3 3\ne 2 1\ne 2 3\ne 3 2\n",
    "Matrix Market": MATRIX_MARKET + "3 3 2\n2 1\n3 2\n",
    "Gephi": "Source,Target,Type\n2,1,Undirected\n2,3,Undirected\n3,2,Undirected\n",
    "some other type": "source,target,type\n2,1,mutual\n2,3,family\n",
    "who acted and who directed": "source,target,type\n2,1,ACTED_IN\n2,3,DIRECTED\n",
    "followers, all mutual": "follower,followee\n2,1\n1,2\n2,3\n3,2\n",
    "GraphML": graphml('edgedefault="undirected"', *THREE),
    "GEXF's default": gexf("", *THREE),
    "GEXF, mutual": gexf('defaultedgetype="mutual"', *THREE),
    "GML's default": gml("", *LINKS),
    "node-link JSON": node_link(directed=False),
    "Pajek": "*Vertices 3\n*Arcs\n*Edges\n2 1\n2 3\n3 2\n",
    "dashes": "2 - 1\n2 - 3\n3 - 2\n",
    "a symmetric matrix": ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
}
IN_DOUBT = {
    "some reversed": ("2 1\n2 3\n3 2\n", "2 of its 3 links have a reverse"),
    "printed pairs": ("(2, 1)\n(2, 3)\n(3, 2)\n", "2 of its 3 links"),
    "D3's JSON": (node_link(), "2 of its 3 links"),
    "followers": ("follower,followee\n2,1\n2,3\n", "'follower' and 'followee'"),
    "a user's followers": ("user_id,follower_id\n2,1\n2,3\n", "'user_id' and 'follower_id'"),
    "citations": ("CitingPaper,CitedPaper\n2,1\n2,3\n", "may go only one way"),
}


def found(graph):
    return graph.directed, set(graph.edges())


@pytest.mark.parametrize("name", DIRECTED | WHOLE_FILES)
def test_a_directed_file(tmp_path, name):
    contents, options = (DIRECTED | WHOLE_FILES)[name]
    assert found(Graph.read(path := save(tmp_path, contents), **options)) == (True, LINKS)
    assert found(Graph.read(path, **options | {"directed": False})) == (False, EDGES)


@pytest.mark.parametrize("name", UNDIRECTED)
def test_an_undirected_file(tmp_path, name):
    assert found(Graph.read(save(tmp_path, UNDIRECTED[name]))) == (False, EDGES)


@pytest.mark.parametrize("name", IN_DOUBT)
def test_a_file_in_doubt(tmp_path, name):
    contents, cause = IN_DOUBT[name]
    said = cli("graph", "levels", path := save(tmp_path, contents), 1, status=2)[1]
    assert cause in said and "use --directed to" in said and "or --undirected to" in said
    assert Graph.read(path, directed=True).path(1, 2) is None
    assert Graph.read(path, directed=False).path(1, 2) == [1, 2]


@pytest.mark.parametrize(
    ("mutual", "asks"), [(0, False), (8, False), (10, True), (990, True), (992, False)]
)
def test_the_share_of_links_with_a_reverse(mutual, asks):
    links = [(n, n + 1) for n in range(1000 - mutual // 2)] + [
        (n + 1, n) for n in range(mutual // 2)
    ]
    frame = pd.DataFrame(links + links[:300] + [(7, 7)], columns=["source", "target"])
    if asks:
        with pytest.raises(InputError, match=f"{mutual} of its 1,000 links.*use directed=True"):
            Graph(frame)
    else:
        assert not Graph(frame).directed
    assert Graph(frame, directed=True).edge_count == 1000


def test_objects():
    for pairs in (list(LINKS), np.array(list(LINKS))):
        assert found(Graph(pairs)) == (False, EDGES)
        assert found(Graph(pairs, directed=True)) == (True, LINKS)
    assert found(Graph(nx.MultiDiGraph(list(LINKS)))) == (True, LINKS)
    assert found(Graph(nx.DiGraph(LINKS), directed=False)) == (False, EDGES)
    assert found(Graph(nx.Graph(LINKS).to_directed())) == (False, EDGES)
    assert found(Graph(nx.Graph(LINKS), directed=True)) == (True, LINKS | {(1, 2)})
    assert found(Graph.from_scipy(np.array([[0, 0], [5, 0]]))) == (True, {(1, 0)})
    assert found(Graph.from_scipy(np.array([[0, 2], [5, 0]]))) == (False, {(0, 1)})
    assert found(Graph.from_scipy(np.array([[0, 2]]))) == (False, {(0, 2)})
    empty = Graph([], directed=True)
    assert (empty.directed, empty.diameter(), empty.separation().component) == (True, 0, 0)


def test_what_has_no_direction_to_follow(tmp_path):
    with pytest.raises(InputError, match="half of a symmetric matrix"):
        Graph.read(save(tmp_path, UNDIRECTED["Matrix Market"]), directed=True)
    with pytest.raises(InputError, match="a chain of arrows"):
        Graph.read(save(tmp_path, "a -> b -> c\nc -> d\n"))
    with pytest.raises(InputError, match="no direction"):
        Graph(imdb(), directed=True)
    with pytest.raises(TypeError, match="directed must be True, False or None"):
        Graph([], directed="no")


@pytest.fixture
def pages(tmp_path):
    return save(
        tmp_path,
        "Albert_Einstein -> Bern, Ulm\nBern -> =Z%C3%BCrich\nUlm -> =Z%C3%BCrich\nOslo -> Ulm\n",
    )


def test_answers_say_which_it_was(pages):
    for option, kind in (([], "directed"), (["--undirected"], "undirected")):
        for command, *words in (
            ("path", "Oslo", "Ulm"),
            ("path", "Ulm", "Oslo"),
            ("levels", "Ulm"),
            ("separation",),
        ):
            status = int(words == ["Ulm", "Oslo"] and not option)
            arguments = "graph", command, pages, *words, *option
            assert f"({kind})" in cli(*arguments, status=status)[0].splitlines()[0]
            assert json.loads(cli(*arguments, "--json", status=status)[0])["directed"] == (
                not option
            )
    answer = json.loads(cli("graph", "levels", pages, "Ulm", "--reverse", "--json")[0])
    assert (answer["counts"], answer["reverse"]) == ([1, 2], True)


def test_all_and_count(pages):
    ends = "Albert_Einstein", "=Z%C3%BCrich"
    path = "graph", "path", pages, *ends
    assert cli(*path, "--count")[0] == "2\n"
    assert cli(*path, "--count", "--avoid", "Ulm")[0] == "1\n"
    assert cli("graph", "path", pages, "Ulm", "Oslo", "--count", status=1)[0] == "0\n"
    out, err = cli(*path, "--all")
    assert out.split()[3:] == [ends[0], "Bern", ends[1], ends[0], "Ulm", ends[1]]
    assert err.endswith("\n2 shortest paths\n")
    answer = json.loads(cli(*path, "--all", "--limit", 1, "--json")[0])
    assert (answer["count"], answer["paths"]) == (2, [answer["path"]])


@pytest.mark.parametrize("suffix", ["json", "csv", "parquet"])
def test_the_table_of_levels(pages, tmp_path, suffix):
    import duckdb

    output = tmp_path / f"levels.{suffix}"
    command = "graph", "levels", pages, "Albert_Einstein", "--output", output
    cli(*command)
    guarded = "'=Z%C3%BCrich" if suffix == "csv" else "=Z%C3%BCrich"
    assert duckdb.sql(f"SELECT node, distance, parent FROM '{output}'").fetchall() == [
        (guarded, 2, "Bern"), ("Albert_Einstein", 0, None), ("Bern", 1, "Albert_Einstein"),
        ("Oslo", None, None), ("Ulm", 1, "Albert_Einstein"),
    ]  # fmt: skip
    assert "--force" in cli(*command, status=2)[1]
    cli("graph", "levels", pages, "Ulm", "--reverse", "-o", output, "--force")
    assert duckdb.sql(f"SELECT node FROM '{output}' WHERE parent = 'Ulm'").fetchall() == [
        ("Albert_Einstein",),
        ("Oslo",),
    ]
    assert (
        "an input too" in cli("graph", "levels", pages, "Ulm", "-o", pages, "--force", status=2)[1]
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("Albert Einstein", "Albert_Einstein"), ("albert einstien", "Albert_Einstein"), ("einstein", "Albert_Einstein"), ("Zurich", "=Z%C3%BCrich")],
)  # fmt: skip
def test_near_ids_are_suggested_and_never_taken(pages, typed, meant):
    assert f"Did you mean:\n  {meant}\n" in cli("graph", "levels", pages, typed, status=1)[1]
    with pytest.raises(NotFoundError, match=f'row 0: .*Did you mean "{meant}"') as caught:
        Graph.read(pages).distances([("Ulm", typed)])
    assert caught.value.suggestions == [meant]


def test_wikispeedia_is_asked_about():
    with pytest.raises(InputError, match="of its 119,772 links have a reverse"):
        Graph.read(shared("directed/wikispeedia-links.tsv"))
