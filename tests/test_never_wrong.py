"""Kinds of input that are easy to get wrong without an error. `test_readings.py` has a case of each."""

import zipfile

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
from graph_files import MATRIX_MARKET, save
from support import contents

from imdb import InputError
from imdb.build import build
from imdb.graph import Graph


def graph_of(tmp_path, text, **options):
    graph = Graph.read(save(tmp_path, text), directed=False, **options)
    return len(graph), set(graph.edges())


def names_in(read, heading, *cells):
    rows = (
        f'Film {at},1999,"{cell.replace(chr(34), chr(34) * 2)}"\n' for at, cell in enumerate(cells)
    )
    return {name for name, _, _ in read(f"title,year,{heading}\n" + "".join(rows))}


@pytest.mark.parametrize(
    "films",
    [
        "imdb_id,tmdb_id,title,year\ntt0000002,70,Tide,1999\ntt0000001,80,Ebb,2001\n",
        "id,movie_id,title,year\n1,70,Tide,1999\n2,80,Ebb,2001\n",
        "movie_id,id,title,year\n1,70,Tide,1999\n2,80,Ebb,2001\n",
        "id,movie_id,title,year\n80,70,Tide,1999\n70,80,Ebb,2001\n",
    ],
)
def test_a_join_takes_the_key_whose_values_match_and_then_the_one_of_the_same_heading(read, films):
    credits = "movie_id,actor\n70,Al Fox\n80,Bo Reed\n"
    assert read(films, credits) == {("Al Fox", "Tide", 1999), ("Bo Reed", "Ebb", 2001)}


def test_bare_ids_that_hardly_match_are_not_joined(read):
    with pytest.raises(InputError, match=r"2 of its 3 rows join to nothing.*sql="):
        read("id,title,year\n1,Tide,1999\n", "id,cast\n1,Al\n7,Bo\n8,Cy\n")


@pytest.mark.parametrize("heading", ["actor", "cast"])
@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("林小雨,陈大山", ["林小雨", "陈大山"]),
        ("林小雨、陈大山、安·维尔", ["林小雨", "陈大山", "安·维尔"]),
        ("林小雨 / 陈大山", ["林小雨", "陈大山"]),
        ("김하늘, 이바다", ["김하늘", "이바다"]),
        ("主演：林小雨,陈大山", ["林小雨", "陈大山"]),
        ("출연: 김하늘", ["김하늘"]),
        ("Stars: Al Fox, Bo Reed", ["Al Fox", "Bo Reed"]),
        ("Reparto: Al Fox, Bo Reed", ["Al Fox", "Bo Reed"]),
        ("Director: Di Lake | Starring: Al Fox, Bo Reed", ["Al Fox", "Bo Reed"]),
        ('"Al Fox, Bo Reed, Cy Moss"', ["Al Fox", "Bo Reed", "Cy Moss"]),
        ("“Al Fox, Bo Reed, Cy Moss”", ["Al Fox", "Bo Reed", "Cy Moss"]),
        ("'Al Fox; Bo Reed'", ["Al Fox", "Bo Reed"]),
        ('"Al Fox", "Bo Reed", "Cy Moss"', ["Al Fox", "Bo Reed", "Cy Moss"]),
    ],
)
def test_a_cast_is_split_and_loses_its_quotes_and_labels(read, heading, cell, names):
    assert names_in(read, heading, cell) == set(names)


@pytest.mark.parametrize(
    "year",
    ["2004(Canada)", "2004年", "2004-01-20(香港)", "(I) (2004)", "20/01/2004", "20040120", "2,004"],
)
def test_a_year_among_other_things(read, year):
    assert read(f'actor,title,year\nAl,Tide,"{year}"\n') == {("Al", "Tide", 2004)}


def test_a_build_never_replaces_the_database_of_a_folder_that_it_reads(tmp_path):
    oracle.write(tmp_path, [("Al", "Tide", 1999)])
    (tmp_path / "stray.csv").write_text("actor,title,year\nBo,Ebb,2001\n")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="its database would be lost"):
        build(tmp_path, tmp_path, force=True)
    assert contents(tmp_path) == before
    assert build(tmp_path / "stray.csv", tmp_path, force=True).credits == 1


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\nAnn,Bo\nCy,NA\nNA,Di\n", {("Ann", "Bo")}),
        ('"from" "to"\n"1" "US" "CA"\n"2" "MX" NA\n', {("CA", "US")}),
        ("from,to\nZA,NA\nZA,BW\n", {("NA", "ZA"), ("BW", "ZA")}),
        ("Who,,Values\nsource,target,weight\nAnn,Bo,2\nBo,Cy,1\n", {("Ann", "Bo"), ("Bo", "Cy")}),
        ('"from","to"\n"Ann","NA"\n', {("Ann", "NA")}),
        ("from,to\nAl\xa0Fox,Bo\nAl Fox,\xa0Cy\n", {("Al Fox", "Bo"), ("Al Fox", "Cy")}),
        ("Zoe\u0308 -> Bo\nZoë -> Cy\n", {("Bo", "Zoë"), ("Cy", "Zoë")}),
    ],
)
def test_gaps_are_no_nodes_and_ids_that_look_the_same_are_one(tmp_path, text, edges):
    assert graph_of(tmp_path, text)[1] == edges


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("lehrer;schueler\nann;bob\nbob;eve\n", "header=True"),
        ("0\t1\n5\t6\n6\t0\n", "header=True"),
        ("0,1,2\nann,bob,7\nbob,eve,9\n", "header=True"),
        ("target,weight\n1,2\n2,3\n", "columns="),
        ("source,count\nann,2\nbob,3\n", "columns="),
        ("doctor,ward\n1,1\n2,1\n", "format='bipartite'"),
        ("user_id,author_id\n1,2\n2,1\n", "format='bipartite'"),
        ("# Nodes: 500 Edges: 1000\n1\t2\n2\t3\n", "1,000 edges declared, but the file has 2"),
        ("Name,Friend 1,Friend 2\nb,a,c\na,b,\nc,b,\n", "format='adjacency'"),
        (",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\n", "may be cut off"),
    ],
)
def test_what_is_in_doubt_is_refused(tmp_path, text, option):
    with pytest.raises(InputError, match=option):
        graph_of(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        ":START_ID(A),role,:END_ID(B)\n1,x,1\n2,y,z,1\n",
        "user,movie,tag\n1,1,a\n2,1,b\n",
        "userId,movieId\n1,1\n2,1,7\n",
    ],
)
def test_no_advice_merges_two_kinds(tmp_path, text):
    with pytest.raises(InputError) as caught:
        graph_of(tmp_path, text)
    assert not {"edges", "adjacency"} & {each.options.get("format") for each in caught.value.advice}


def test_every_column_is_listed(tmp_path):
    headings = [f"col{chr(97 + at // 26)}{chr(97 + at % 26)}" for at in range(70)]
    with pytest.raises(InputError, match=headings[-1]):
        graph_of(tmp_path, ",".join(headings) + "\n" + ",".join(map(str, range(70))) + "\n")


@pytest.mark.parametrize("nothing", ["0", "0.0e+00", "-0", "inf", "nan"])
def test_an_entry_of_matrix_market_that_is_no_edge(tmp_path, nothing):
    banner = MATRIX_MARKET.replace("pattern", "real")
    assert graph_of(tmp_path, f"{banner}3 3 2\n2 1 0.5\n3 2 {nothing}\n") == (3, {(1, 2)})


@pytest.mark.parametrize("kind", ["array", "csr_array", "coo_matrix"])
def test_from_scipy_takes_only_finite_entries_and_any_shape(kind):
    make = np.array if kind == "array" else getattr(pytest.importorskip("scipy.sparse"), kind)
    distances = make(np.array([[0, 2, np.inf], [2, 0, np.nan], [-np.inf, np.nan, 0]]))
    assert list(Graph.from_scipy(distances).edges()) == [(0, 1)]
    assert list(Graph.from_scipy(make(np.array([[1, 0, 1], [0, 0, 1]]))).edges()) == [
        (0, 2),
        (0, 4),
        (1, 4),
    ]


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        (",E1,E2,E3\nann,1,0,1\nbob,0,0,1\n", 5, {("E1", "ann"), ("E3", "ann"), ("E3", "bob")}),
        ("who,x,y,z\nann,1,0,0\nbob,0,0,1\n", 5, {("ann", "x"), ("bob", "z")}),
        (",x,y,z\nann,2.5,0,0\nbob,0,0,3\n", 5, {("ann", "x"), ("bob", "z")}),
        ("1 0 1\n0 0 1\n", 5, {(0, 2), (0, 4), (1, 4)}),
        (",0,1,2\n0,1,0,1\n1,0,0,1\n", 5, {(0, 2), (0, 4), (1, 4)}),
    ],
)
def test_a_rectangular_matrix_has_two_kinds_of_node(tmp_path, text, nodes, edges):
    assert graph_of(tmp_path, text) == (nodes, edges)


KARATE = nx.to_pandas_adjacency(nx.karate_club_graph())
MATRICES = {
    "no index": lambda table, path: table.to_csv(path, index=False),
    "letters, no index": lambda table, path: table.add_prefix("V").to_csv(path, index=False),
    "true and false": lambda table, path: (table > 0).to_csv(path),
    "ticks": lambda table, path: table.map(lambda x: "x" if x else "").to_csv(path, index_label="name"),
    "a title": lambda table, path: path.write_text("The club\nWho,,Whom\n" + table.to_csv()),
    "dashes": lambda table, path: table.replace(0, "-").to_csv(path),
    "R's table": lambda table, path: table.to_csv(path, sep=" ", index_label=False),
    "R's unnamed": lambda table, path: table.add_prefix("V").to_csv(path),
    "labels last, as in Parquet": lambda table, path: table.assign(__index_level_0__=table.index).to_csv(path, index=False),
}  # fmt: skip


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_never_read_as_two_columns_of_ends(tmp_path, form):
    MATRICES[form](KARATE, tmp_path / "matrix")
    graph = Graph.read(tmp_path / "matrix")
    assert (len(graph), graph.edge_count, graph.directed) == (34, 78, False)


@pytest.mark.parametrize(
    "text", ["userId,10,20,30\n1,4,0,5\n2,0,3,0\n", ",x,y\na,1,0\nb,0,-1\nc,0,1\n"]
)
def test_a_pivot_table(tmp_path, text):
    nodes, edges = graph_of(tmp_path, text)
    assert (nodes, len(edges)) == (5, 3)


@pytest.mark.parametrize(("key", "has_links"), [("tmdbId", False), ("filmId", True)])
def test_ids_of_two_catalogues_are_not_joined(tmp_path, key, has_links):
    (tmp_path / "movies.csv").write_text("movieId,title\n1,Tide (1999)\n2,Ebb (2001)\n")
    (tmp_path / "credits.csv").write_text(f"{key},cast\n2,Al Fox|Bo Reed\n1,Cy Moss|Di Lake\n")
    if has_links:
        (tmp_path / "links.csv").write_text(f"movieId,{key}\n1,2\n2,1\n")
    with pytest.raises(InputError, match=r"only by chance.*sql="):
        build(tmp_path, tmp_path / "db")


def test_an_opendocument_sheet(tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = (
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>"
        for row in (("from", "to"), ("Al", "Bo"))
    )
    sheet = f'<office:spreadsheet><table:table table:name="Ties">{"".join(rows)}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(tmp_path / "ties.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml",
            f"<office:document-content><office:body>{sheet}</office:body></office:document-content>",
        )
    assert list(Graph.read(tmp_path / "ties.ods").edges()) == [("Al", "Bo")]


@pytest.mark.parametrize(
    "cell",
    [
        "('Al Fox', 'Bo Reed', 'Cy Moss')",
        "{'Al Fox', 'Bo Reed', 'Cy Moss'}",
        'c("Al Fox", "Bo Reed", "Cy Moss")',
        "Starring Al Fox, Bo Reed, Cy Moss",
        "Al Fox, Bo Reed[1], Cy Moss...",
        "Al Fox, Bo Reed, Cy Moss et al.",
        "Al Fox / Bo Reed / Cy Moss / 更多...",
    ],
)
def test_what_stands_around_a_cast_is_no_part_of_a_name(read, cell):
    assert names_in(read, "actor", cell) == {"Al Fox", "Bo Reed", "Cy Moss"}


def test_middle_names_keep_people_apart(read):
    table = "first_name,middle_name,last_name,title,year\nAl,B.,Fox,Tide,1999\nAl,,Fox,Ebb,2001\n"
    assert read(table) == {("Al B. Fox", "Tide", 1999), ("Al Fox", "Ebb", 2001)}


def test_the_default_forms_of_pandas_and_of_r(read):
    rows = {(f"Al {n}", "Tide", 1990 + n) for n in range(12)}
    table = pd.DataFrame(sorted(rows), columns=["actor", "title", "year"])
    assert read(table.to_json()) == read(table.to_csv(sep="\t", index_label=False)) == rows


@pytest.mark.parametrize(
    ("names", "cause"),
    [("id,name\n8,Al\n", "none of its ids is a node"), ("id,first_name,last_name\n1,Al,Fox\n", "several columns")],
)  # fmt: skip
def test_names_that_cannot_be_right(tmp_path, names, cause):
    (tmp_path / "names").write_text(names)
    with pytest.raises(InputError, match=cause):
        graph_of(tmp_path, "1 2\n", names=tmp_path / "names")


def test_a_quoted_name_ends_at_its_quote(tmp_path):
    (tmp_path / "names").write_text('1,"Tide, North","Tide","XY"\n2,Reed, Bo\n')
    graph = Graph.read(save(tmp_path, "1 2\n"), names=tmp_path / "names")
    assert (graph.name(1), graph.name(2)) == ("Tide, North", "Reed, Bo")


def test_a_file_cut_off_within_a_line_gets_no_advice(tmp_path):
    with pytest.raises(InputError, match=r"may be cut off$"):
        graph_of(tmp_path, "# Nodes: 5 Edges: 6\n1\t2\n1\t3\n3")


def test_lists_of_numbers_after_names_are_no_pivot_table(tmp_path):
    with pytest.raises(InputError, match="format='adjacency'"):
        graph_of(tmp_path, "ann 1 2 3\nbob 2 3\ncy 1\n")
