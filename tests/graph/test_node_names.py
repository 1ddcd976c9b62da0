"""The file of `--names`, and the labels of a graph's own file."""

import pytest
from graph_files import save

from imdb import InputError
from imdb.graph import Graph


def read(tmp_path, names, edges="1 2\n"):
    (tmp_path / "names").write_text(names)
    return Graph.read(save(tmp_path, edges), names=tmp_path / "names")


@pytest.mark.parametrize(
    "names",
    [
        'id name\n1 Ann Lee\n2 "Bo"\n',
        "node_id Label\n1 Ann Lee\n2 Bo\n",
        '"id" "name"\n1 Ann Lee\n2 Bo\n',
        "userId,age,name\n1,40,Ann Lee\n2,30,Bo\n",
        "movieId,title,genres\n1,Ann Lee,Drama|War\n2,Bo,Comedy\n",
        "1|Ann Lee|1995|x\n2|Bo|1996|y\n",
        "1\tAnn Lee\tF\n2\tBo\tM\n",
    ],
)
def test_a_file_of_names(tmp_path, names):
    graph = read(tmp_path, names)
    assert (graph.name(1), graph.name(2)) == ("Ann Lee", "Bo")


@pytest.mark.parametrize(
    ("names", "cause"),
    [("# nobody\n", "no names in this file"), ("nr,wer\n1,Ann\n", 'line 1: .* "id" and "name"')],
)
def test_a_file_with_no_names_is_refused(tmp_path, names, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, names)


RATINGS = "userId,movieId\n1,1\n2,1\n2,2\n"


@pytest.mark.parametrize(
    ("names", "named"),
    [
        ("movieId,title\n1,Tide\n2,Ebb\n9,Unrated\n", {3: "Tide", 4: "Ebb"}),
        ("id,title\n1,Tide\n", {3: "Tide"}),
        ("user_id,name\n1,Ann\n3,Absent\n", {1: "Ann"}),
        ("1,Ann\n3,Tide\n", {1: "Ann", 3: "Tide"}),
    ],
)
def test_names_go_to_their_own_kind_of_node(tmp_path, names, named):
    graph = read(tmp_path, names, RATINGS)
    assert {node: graph.name(node) for node in graph.nodes if graph.name(node)} == named


def test_names_that_could_be_of_either_kind_are_refused(tmp_path):
    with pytest.raises(InputError, match=r'whose ids are these.* "userId" or "movieId"'):
        read(tmp_path, "1|Tide\n2|Ebb\n", RATINGS)


def test_the_labels_of_gml_may_have_entities_but_need_not(tmp_path):
    nodes = 'node [ id 1 label "Zo&#235; &amp; Al" ] node [ id 2 label "a&copy=1" ]'
    graph = Graph.read(save(tmp_path, f"graph [ {nodes} edge [ source 1 target 2 ] ]"))
    assert (graph.name(1), graph.name(2)) == ("Zoë & Al", "a&copy=1")
