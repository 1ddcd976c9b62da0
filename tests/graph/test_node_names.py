"""The file of `--names`, and the labels of a graph's own file."""

import pytest
from graph_files import save

from imdb import GuessWarning, InputError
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


def test_names_for_a_graph_of_two_kinds_get_a_warning(tmp_path):
    with pytest.warns(GuessWarning) as caught:
        read(tmp_path, "3,Tide\n", "userId,movieId\n1,1\n2,1\n")
    assert "the names were matched to the ids" in str(caught[-1].message)


def test_the_labels_of_gml_may_have_entities_but_need_not(tmp_path):
    nodes = 'node [ id 1 label "Zo&#235; &amp; Al" ] node [ id 2 label "a&copy=1" ]'
    graph = Graph.read(save(tmp_path, f"graph [ {nodes} edge [ source 1 target 2 ] ]"))
    assert (graph.name(1), graph.name(2)) == ("Zoë & Al", "a&copy=1")
