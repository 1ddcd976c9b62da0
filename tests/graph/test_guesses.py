"""For each rule that guesses at a graph file, an input on each side of it."""

import re
import warnings

import networkx as nx
import pytest
from containers import parquet
from graph_files import MATRIX_MARKET, save

from imdb import InputError
from imdb.graph import Graph

# A case names every warning that it gets, by one of these words.
WARNINGS = {
    "weights": "weights were ignored",
    "gap": "with a gap",
    "removed": "removed edge",
    "two-kinds": "of two kinds",
}
CHAIN, ABC = "1-2 2-3 3-4", "a-b b-c"
LINES = "1 2\n2 3\n3 4\n"
EDGES, ADJACENCY, TEXT = {"format": "edges"}, {"format": "adjacency"}, {"ids": "text"}
HEADER = {"header": True}


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def adjacency(graph):
    return lines([node, *graph[node]] for node in graph)


def metis(graph):
    return lines([(len(graph), graph.size()), *([n + 1 for n in graph[node]] for node in graph)])


def from_one(graph):
    return nx.convert_node_labels_to_integers(graph, 1)


def matrix(graph, labels):
    return nx.to_pandas_adjacency(graph, dtype=int).to_csv(header=labels, index=labels)


GRID = from_one(nx.grid_2d_graph(20, 20))
TREE = nx.relabel_nodes(nx.balanced_tree(2, 8), "n{}".format)
WORDS = nx.relabel_nodes(nx.gnm_random_graph(3000, 6000, 1), "n{}".format)
RING = nx.disjoint_union(nx.cycle_graph(300), nx.empty_graph(1))
SMALL_RING = nx.disjoint_union(nx.cycle_graph(5), nx.empty_graph(1))
FAR = nx.empty_graph(600)  # None of the first 200 nodes has a neighbour among them.
FAR.add_edges_from((n, 300 + (n + step) % 300) for n in range(300) for step in range(1 + n % 3))
LONELY = nx.disjoint_union(FAR, nx.empty_graph(5))
TEN, SPARSE = nx.path_graph(range(1, 12)), nx.path_graph(range(100, 111))
WIDE = nx.path_graph(210)

# name: (contents, edges, warnings, options)
READ = {
    # These are edge lists.
    "one edge from 0": ("0 1\n", "0-1", ""),
    "edges from 0": ("0 1\n2 3\n", "0-1 2-3", ""),
    "one edge of words": ("ann bob\n", "ann-bob", ""),
    "letters like headings": ("u v\nw x\n", "u-v w-x", ""),
    "said to have no header": ("p q\nr s\n", "p-q r-s", "", {"header": False}),
    "ids like headings": ("user page\npage book\n", "user-page page-book", ""),
    "numbered ids like headings": ("source1 target1\nsource2 target2\n", "source1-target1 source2-target2", ""),
    "numbered nodes": ("node1 node2\nnode3 node4\n", "node1-node2 node3-node4", ""),
    "a constant weight": ("1 2 1\n2 3 1\n3 4 1\n", CHAIN, "weights"),
    "days beside ids": ("1 2 501\n2 3 507\n3 4 503\n", CHAIN, "weights"),
    "all in floats": ("1.0 2.0 0.5\n2.0 3.0 1.5\n3.0 4.0 1.0\n", CHAIN, "weights"),
    "labels beside numbers": ("1,2,x\n2,3,y\n3,4,x\n", CHAIN, ""),
    "a weight and a label": ("a b 3 x\nb c 4 y\n", ABC, "weights"),
    "a weight, a label and a year": ("a b 3 x 1999\nb c 4 y 2001\n", ABC, "weights"),
    "a weight of NetworkX": ("a b {'weight': 2}\nb c {}\n", ABC, "weights"),
    "a colour of NetworkX": ("a b {'colour': 2}\nb c {}\n", ABC, ""),
    "weight as a word": ("weight mass\nmass force\n", "weight-mass mass-force", ""),
    "names and attributes": ("Al Fox,Bo,{'n': 1}\nBo,Cy,{}\n", [("Al Fox", "Bo"), ("Bo", "Cy")], ""),
    "commas in a remark": ("1 2 good, old\n2 3 so, so\n3 4 new, bad\n", CHAIN, ""),
    "commas between tabs": ("a,b,c\td,e\nd,e\tf,g,h\n", [("a,b,c", "d,e"), ("d,e", "f,g,h")], ""),
    "a comma in half the lines": ("a,b c\nc d\n", [("a,b", "c"), ("c", "d")], ""),
    "three comments": ("# a\n# b\n# c\n1 2 0.5\n2 3 1\n3 4 1\n", CHAIN, "weights"),
    "a dash for a node": ("a\t-\na\tb\nb\tc\n", [("a", "-"), ("a", "b"), ("b", "c")], ""),
    "dashes that are nodes": ("a\t-\n-\t-\n", [("a", "-")], "", TEXT),
    "times of day as text": ("1:30,2:45\n2:45,3:00\n", "1:30-2:45 2:45-3:00", "", TEXT),
    "columns of a square": ("0,1,0\n1,0,1\n0,1,0\n", "0-1", "weights", {"columns": (1, 2)}),
    "columns below no counts": ("3 2\n1 2\n1 3\n", "1-2 1-3 2-3", "", {"columns": (1, 2)}),
    "columns after a colon": ("x: a b\ny: b c\n", ABC, "", {"columns": (2, 3)}),
    "a decimal comma before the ends": ("0,5\t1\t2\n1,5\t2\t3\n", "1-2 2-3", "weights", {"columns": (2, 3)}),
    "commas in a remark, as text": ("1 2 a, b\n2 3 a, b\n", [("1", "2"), ("2", "3")], "", TEXT | EDGES),
    "long names and attributes": ("Al de Vos\tBo\t{}\n", [("Al de Vos", "Bo")], ""),
    "a weight before attributes": ("a b 3 {}\nb c 4 {}\n", ABC, "weights", EDGES),
    "braces in a remark": ("1 2 see {x}\n2 3 see {y}\n", "1-2 2-3", ""),
    "three columns of attributes": ("1 2 0.5 1 7\n2 3 0.5 2 9\n", "1-2 2-3", "weights"),
    "words above numbers, as nodes": ("a b\n1 a\n2 a\n3 b\n", "a-b 1-a 2-a 3-b", ""),
    "edges below remarks of one word": ("x y\n# a\nb 1\n# b\nc y\n", "x-y b-1 c-y", ""),
    # These have a line that is odd.
    "a gap first": (",5\n1,2\n2,3\n3,4\n", CHAIN, "gap"),
    "a gap first, with weights": (",5,0.5\n2,1,0.5\n2,3,1\n3,4,1\n", CHAIN, "gap weights"),
    "mostly gaps": ("from,to\n1,2\n2,NULL\n3,NULL\n4,NULL\n1,NULL\n2,3\n3,4\n", CHAIN, "gap"),
    "a gap before a word": (",x\n1,a\n3,b\n", "1-a 3-b", "gap"),
    "gaps at both ends": ("from,to\nNULL,NULL\nNULL,NULL\na,b\n", "a-b", "gap"),
    "a tab at the end": ("from\tto\na\tb\t\nb\tc\n", ABC, ""),
    "a name with no tab": ("from\tto\nAl Fox\tBo\nCy Lee\n", [("Al Fox", "Bo")], "gap"),
    "a gap between tabs": ("from\tto\tn\n1\t2\t9\n\t7\t9\n2\t3\t9\n3\t4\t9\n", CHAIN, "gap weights"),
    "a comma in a last column": ("from,to,note\n1,2,so, so\n2,3,x\n3,4,y\n", CHAIN, ""),
    # These have ids that start with #, or comments that look so.
    "a hash id said to be text": ("a b\nb c\n#x y\n", "a-b b-c #x-y", "", TEXT),
    "a hash id below a header": ("source,target\n#x,y\ny,z\n", "#x-y y-z", ""),
    "a number struck out": ("1\t2\n#7\t2\n2\t3\n3\t4\n", CHAIN, ""),
    "a row struck out": ("# from,to\n1,2\n#7,2\n2,3\n3,4\n", CHAIN, ""),
    # These are adjacency lines.
    "a grid": (adjacency(GRID), GRID.edges, ""),
    "many words": (adjacency(WORDS), WORDS.edges, ""),
    "a tree of words": (adjacency(TREE), TREE.edges, ""),
    "leaves with no lines": ("a b c d\nb e f\nc g\ne h i j k\n", "a-b a-c a-d b-e b-f c-g e-h e-i e-j e-k", ""),
    "three lengths of line": ("1 2 3 4\n2 5 6\n3 7\n", "1-2 1-3 1-4 2-5 2-6 3-7", ""),
    "a node on two lines": ("1 2 3 4 5\n1 6\n2 3 4\n3 4 5 6\n", "1-2 1-3 1-4 1-5 1-6 2-3 2-4 3-4 3-5 3-6", ""),
    "three neighbours each, from NetworkX": ("#x.py\n# GMT Mon\n# \n1 2 3\n2 3 4\n", "1-2 1-3 2-3 2-4", ""),
    "adjacency below two headings": ("from to\n1 2 3\n2 4\n", "1-2 1-3 2-4", "", ADJACENCY),
    "adjacency like counts": ("3 2\n1 2\n1 3\n", "1-2 1-3 2-3", "", ADJACENCY),
    "a star like a matrix": ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "1-2 1-3 1-4 2-3 2-4 3-4", "", ADJACENCY),
    "a first node that is no count": ("3\n1 2 3\n2 1\n4 1 2 3\n", "1-2 1-3 1-4 2-4 3-4", ""),
    "a first node that is listed": ("3 2\n0 1 2\n1 0\n2 0 3\n", "0-1 0-2 2-3", ""),
    "colons with no space": ("1:2,3,4\n2:1,3,4\n3:1,2\n4:1,2\n", "1-2 1-3 1-4 2-3 2-4", ""),
    "NULL in a list": ("a b NULL\nb a\nNULL a\n", "a-b a-NULL", ""),
    "mostly lone nodes": ("a,b,c\nb\nc\nd\n", "a-b a-c", ""),
    "half the lines of one length": ("1 2 3\n2 5 6\n3 7\n4 5 6 7\n", "1-2 1-3 2-5 2-6 3-7 4-5 4-6 4-7", ""),
    "lists like a matrix": ("0 1 2 3\n1\n2 3\n3\n", "0-1 0-2 0-3 2-3", ""),
    "a first node above greater ones": ("3\n4 5 6\n5 4\n6 4\n", "4-5 4-6", ""),
    "a lone node above two lines": ("2\n0 1 3\n1 0\n", "0-1 0-3", ""),
    "lists that name each other's lines": ("3 9\n2 7 8 9\n1\n", "3-9 2-7 2-8 2-9", ""),
    "lists that add up by chance": ("4 2\n0 5 6\n7\n", "2-4 0-5 0-6", ""),
    "counts above a grid": ("400 760\n" + adjacency(GRID), GRID.edges, ""),
    "words, mostly three to a line": ("a g b\nb g c e\nc d e\nd f h\ne f\nf g h\n", "a-g a-b b-g b-c b-e c-d c-e d-f d-h e-f f-g f-h", ""),
    # These have counts, or a first line like them.
    "counts like METIS": ("3 3\n2 0\n1 2\n1 0\n", "0-2 1-2 0-1", ""),
    "counts above a blank line": ("4 3\n2 3\n\n1 4\n1 2\n", "2-3 1-4 1-2", ""),
    "an edge above 0 and its node alone": ("2 1\n0 2\n", "1-2 0-2", ""),
    "one loop at 0": ("0 0\n", "", ""),
    "edges like METIS": ("3 5\n2 3\n1 3\n1 2\n", "3-5 2-3 1-3 1-2", ""),
    "counts from 0 like METIS": ("5 3\n2 0\n1 0\n0 4\n", "0-1 0-2 0-4", ""),
    "counts above some weights": ("4 3\n1 2 0.5\n2 3\n3 4 1.5\n", CHAIN, "weights"),
    "counts from 0": ("4 3\n0 1\n1 2\n2 3\n", "0-1 1-2 2-3", ""),
    "counts said to be a header": ("9 3\n" + LINES, CHAIN, "", HEADER),
    "counts of more nodes": ("99 10\n" + lines(TEN.edges), TEN.edges, ""),
    "counts of more nodes above weights": ("9 3\n1 2 5\n2 3 5\n3 4 5\n", CHAIN, "weights"),
    "counts above sparse ids": ("11 10\n" + lines(SPARSE.edges), SPARSE.edges, ""),
    "stale counts": ("4\n9\n" + LINES, CHAIN, "", EDGES),
    "an edge above sparse ids": ("7 10\n" + lines(SPARSE.edges), [(7, 10), *SPARSE.edges], ""),
    "an edge above 0 and its node": ("3 2\n0 1\n1 3\n", "2-3 0-1 1-3", ""),
    "an edge with zeros in front": ("04 03\n01 02\n02 03\n01 04\n", "3-4 1-2 2-3 1-4", ""),
    "an edge to a new node": ("4 5\n" + LINES, CHAIN + " 4-5", ""),
    "a loop at the last node": ("11 11\n" + lines(TEN.edges), TEN.edges, ""),
    "an edge with a weight like a count": ("4 1 3\n1 2 3\n2 3 3\n3 4 3\n", CHAIN + " 1-4", "weights"),
    # These are tables.
    "a heading that is also a label": ("person,friend,type\n1,2,friend\n2,3,work\n3,4,work\n", CHAIN, ""),
    "a header of nouns, repeated": ("person,friend\nab,cd\nperson,friend\ncd,ef\n", "ab-cd cd-ef", ""),
    "a header of R": ("V1,V2\nab,cd\ncd,ef\n", "ab-cd cd-ef", ""),
    "a header that is given": ("wer,wen\na,b\nb,c\n", ABC, "", HEADER),
    "headings that are chosen": ("wer,wen\na,b\nb,c\n", ABC, "", {"columns": ("wer", "wen")}),
    "headings said to be edges": ("wer wen\n" + LINES, CHAIN, "", EDGES),
    "headings in a comment and below": ("# from to\nsource target\na b\nb c\n", ABC, ""),
    "prose in a comment": ("# edges from to\n1 2 0.5\n2 3 1\n3 4 1\n", CHAIN, "weights"),
    "a short title": ("Friends\nperson,friend\nab,cd\n", "ab-cd", ""),
    "a title above plain headings": ("My friends\nsource target\na b\nb c\n", ABC, ""),
    "an edge above plain headings": ("ab cd\nfrom to\ncd ef\n", "ab-cd from-to cd-ef", ""),
    "a title of three words": ("All my friends\n" + LINES, CHAIN, ""),
    "a title above chosen headings": ("Friends\nwer,wen\na,b\nb,c\n", ABC, "", {"columns": ("wer", "wen")}),
    "a title above R's rows": ('Friends\n"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', ABC, ""),
    "a given header that is also an edge": ("a,b\nb,c\na,b\n", ABC, "", HEADER),
    "a given header of numbers": ("0,1,2\n1,2,0.5\n2,3,1\n", "1-2 2-3", "weights", HEADER),
    "words before numbers between tabs": ("note\tfrom\tto\nx y\t1\t2\nz\t2\t3\n", "1-2 2-3", ""),
    "a chosen column of friends": ("node,friends\na,b\nb,c\n", ABC, "", {"columns": ("node", "friends")}),
    "two rows from pandas": (",0,1\n0,5,6\n1,6,7\n", "5-6 6-7", ""),
    "two rows of three from pandas": (",0,1,2\n0,5,6,0.5\n1,6,7,0.5\n", "5-6 6-7", "weights"),
    "three rows of three from pandas": (",0,1,2\n0,a,b,1\n1,b,c,2\n2,c,b,2\n", ABC, "weights"),
    "headings that are also ids": ("node1,node2,weight\nnode0,node1,5\nnode2,node0,7\n", "node0-node1 node0-node2", "weights"),
    "a first weight that is a word": ("a,b,high\nb,c,5\nc,a,7\n", "a-b b-c a-c", "weights"),
    "known headings above ends that share nothing": ("person,friend,hours\n1,2,7\n3,4,8\n", "1-2 3-4", "weights"),
    "an index is no weight": (",from,to\n0,a,b\n1,b,c\n", ABC, ""),
    "a type that is directed": ("Source,Target,Type\na,b,Directed\nb,c,Directed\n", ABC, ""),
    "hours like the ids": ("user_id,friend_id,hours\n1,2,3\n2,3,4\n3,4,1\n", CHAIN, "weights"),
    "the ends after a number": ("wann,wer,wen\n7,a,b\n9,b,c\n", ABC, "weights"),
    "surnames first": ('from,to\nAl,"Fox, Bo"\nAl,"Lee, Cy"\n', [("Al", "Fox, Bo"), ("Al", "Lee, Cy")], ""),
    "lists said to be text": ("node,friends\na,b;c\nb,a;c\nc,a\n", "a-b;c b-a;c a-c", "", TEXT),
    "quoted rows with a third cell": ('"from","to"\n"a","b","x"\n"a","c","y"\n', "a-b a-c", "", EDGES),
    "a table like a matrix": ("from,to,n\n0,1,1\n1,0,1\n1,2,0\n", "0-1 1-2", "weights"),
    "edges like DIMACS": ("c e\np e\ne a\n", "c-e p-e a-e", ""),
    "a table like GML": ("graph,node\nnode,edge\n", "graph-node node-edge", ""),
    "Parquet like a matrix": (parquet("FROM (VALUES (0, 1, 0), (1, 0, 1), (0, 0, 0)) AS t(src, dst, n)"), "0-1", "weights"),
    "Parquet with a hash id": (parquet("FROM (VALUES ('// a', '[b]'), ('# c', '[b]')) AS t(wer, wen)"), [("// a", "[b]"), ("# c", "[b]")], ""),
    "Parquet with a heading like JSON": (parquet("""SELECT 1 AS "[[a", 2 AS b"""), "1-2", ""),
    "Parquet of digits as text": (parquet("FROM (VALUES ('01', '02')) AS t(wer, wen)"), [("01", "02")], ""),
    # These are formats with names.
    "METIS that is asked for": ("3 1\n2\n1\n", "1-2", "", {"format": "metis"}),
    "METIS of a ring and a lone node": (metis(SMALL_RING), from_one(SMALL_RING).edges, ""),
    "METIS of a long ring and a lone node": (metis(RING), from_one(RING).edges, ""),
    "METIS with far neighbours": (metis(FAR), from_one(FAR).edges, ""),
    "METIS with far neighbours and lone nodes": (metis(LONELY), from_one(LONELY).edges, ""),
    "METIS with a lone node first": ("4 3\n\n3 4\n2 4\n2 3\n", "2-3 2-4 3-4", ""),
    "DIMACS with a stale count": ("p edge 4 9\ne 1 2\n", "1-2", "", EDGES),
    "DIMACS with no edges": ("p edge 4 0\n", "", ""),
    "DIMACS with weighted nodes": ("p edge 2 1\nv 1 5 7\ne 1 2\n", "1-2", ""),
    "KONECT from 0": ("% sym unweighted\n\n% 1 2 2\n0 1\n", "0-1", ""),
    "KONECT with counts of two sides": ("% bip unweighted\n% 2 3 4\n1 1\n2 2\n", "1-4 2-5", "two-kinds"),
    "KONECT with a stale count": ("% sym unweighted\n% 9 4 4\n" + LINES, CHAIN, "", EDGES),
    "KONECT with an edge put back": ("% sym dynamic\n1 2 +1 1\n2 3 +1 2\n2 1 -1 3\n3 2 -1 4\n1 2 +1 5\n", "1-2", "removed weights"),
    "KONECT with one direction removed": ("% asym dynamic\n1 2 1\n2 1 1\n1 2 -1\n", "1-2", "removed weights"),
    "KONECT of two sides, with one removed": ("% bip dynamic\n1 1 1 1\n2 1 1 2\n1 1 -1 3\n", "2-3", "removed weights two-kinds"),
    "a symmetric matrix": (MATRIX_MARKET + "2 2 1\n2 1\n", "1-2", ""),
    "a general matrix": ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", "1-2", ""),
    "a general matrix of two sides": ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n", "1-3", "two-kinds"),
    "a matrix with loops": ("1 1 0\n1 1 1\n0 1 1\n", "0-1 1-2", ""),
    "a matrix from R": ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", ABC, ""),
    "a matrix from R, of numbers": ("1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "1-2 2-3", ""),
    "a matrix with a corner": ("id,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ABC, ""),
    "a large matrix": (matrix(WIDE, False), WIDE.edges, ""),
    "a large matrix with labels": (matrix(WIDE, True), WIDE.edges, ""),
    "weights in a square": ("1 2 0.5\n2 3 1.5\n3 4 0.5\n", CHAIN, "weights"),
    "labels in a square": ("0 1 x\n1 0 y\n1 2 x\n", "0-1 1-2", ""),
    "arrows": ("a -> b\nb -> c\n", ABC, ""),
    "dashes": ("a -- b\nb -- c\n", ABC, ""),
    "arrows to several": ("1 -> 2, 3\n3 -> 4\n", "1-2 1-3 3-4", ""),
    "arrows between names": ("Al Fox -> Bo Lee\nCy -> Al Fox\n", [("Al Fox", "Bo Lee"), ("Cy", "Al Fox")], ""),
    "a dash in a name": ("Al,Up - Part 2\nBo,Up - Part 2\n", [("Al", "Up - Part 2"), ("Bo", "Up - Part 2")], ""),
    "a dash in one title": ("Al\tUp - Part 2\nBo\tUp\nAl\tUp\n", [("Al", "Up - Part 2"), ("Bo", "Up"), ("Al", "Up")], ""),
    "weights from NumPy": (f"{1:.18e} {2:.18e} {-0.5:.18e}\n", "1-2", "weights"),
    "pairs from NumPy": (f"{1:.18e} {2:.18e}\n", "1-2", ""),
    "an arrow in a tuple": ("('a->b', 'c')\n", [("a->b", "c")], ""),
    "arrows to several names": ("Al Fox -> Bo, Cy\nBo -> Cy\n", [("Al Fox", "Bo"), ("Al Fox", "Cy"), ("Bo", "Cy")], ""),
    "tuples with quotes": ("('a', 'b')\n('b', 'c')\n", ABC, ""),
}  # fmt: skip

# name: (contents, cause, options)
REFUSED = {
    "one column": ("1\n2\n3\n", "expected two ids"),
    "nothing, with a header": ("# only\n", "no edges in this file", HEADER),
    "comments without end": ("#\n" * 10_001 + LINES, "none near its top"),
    "two rows of three": ("1 2 3\n2 4 3\n", "up to 3 columns"),
    "three floats": ("1.0 2.0 3.0\n2.0 3.0 1.0\n", "up to 3 columns"),
    "three words that differ": ("a b x\nb c y\nc d z\n", "up to 3 columns"),
    "three words that are nodes": ("a b c\nb a c\nc a b\n", "up to 3 columns"),
    "a number and two words": ("1 a b\n2 b c\n", "up to 3 columns"),
    "a weight of 1 like a degree": ("1 1 2\n2 1 3\n", "up to 3 columns"),
    "a count above three columns": ("4\n1 2 3\n1 3 4\n3 4 2\n", "up to 3 columns"),
    "a count below the ids": ("2\n" + LINES, "expected two ids"),
    "some weights missing": ("1 2 1\n2 3 2\n3 4 1\n4 1\n5 1 2\n1 3 1\n", "up to 3 columns"),
    "weights that are few": ("1 2 1\n2 3 2\n3 4 3\n4 5 1\n5 6 2\n6 7 3\n7 8\n", "up to 3 columns"),
    "weights that are no nodes": ("1 2 10\n2 3 20\n3 4 30\n4 5\n", "up to 3 columns"),
    "times, some missing": ("1 2 3 1529\n2 3 1\n3 4\n", "up to 4 columns"),
    "weights and days, some missing": ("1 2 3 4\n1 3 1\n2 4\n3 4 1 2\n4 5 1\n", "up to 4 columns"),
    "few nodes on many lines": ("1 2\n1 3 1\n1 4 1 2\n2 3 1 2 2\n", "up to 5 columns"),
    "empty cells in lists": ("1,2,,4\n2,1,3\n3,2\n4\n", "expected two ids"),
    "long prose": ("It was made\nSee the paper for more\nThis folder holds all\n" * 70, "up to 5 columns"),
    "weighted lists of numbers": ("1 2 5 3 7\n2 1 5\n3 1 7\n4\n", "no header says"),
    "weighted lists of one length": ("a b 3 c 4\nb a 3 c 5\nc a 4 b 5\n", "no header says"),
    "a dict of weights": ("1: {2: 0.5}\n2: {1: 0.5}\n", "the marks in"),
    "an arrow and a weight": ("a -> b 3\nb -> c 4\n", "would become nodes"),
    "an arrow and some weights": ("a -> b 3\nb -> c\n", "would become nodes"),
    "fractions from NumPy": (f"{0.5:.18e} {1:.18e}\n", "whole numbers"),
    "ids too great for floats": (f"{2**53:.18e} {1:.18e}\n", "whole numbers"),
    "a second column unknown": ("from,to\n1,2\n", "from and x are not two", {"columns": ("from", "x")}),
    "one column twice": ("from,to\n1,2\n", "are not two of its columns", {"columns": ("from", "1")}),
    "an index and one column": (",name\n0,a\n1,b\n", "which two columns", HEADER),
    "only attributes": ("year,weight,count\n1,2,3\n", "which two columns"),
    "three columns alike": ("wer,wen,was\n1,2,3\n2,3,1\n3,1,2\n", "which two columns"),
    "a week before the teams": ("week,team,rival\n1,7,8\n1,8,9\n2,9,7\n", "which two columns"),
    "a number, a word and a number": ("wer,wen,was\n1,a,x\n2,b,y\n", "which two columns"),
    "a row's number with no heading": ("from,to\n1,5,6\n2,6,7\n", "a cell more than this header"),
    "a cell too many before the ends": ("n,from,to\n7,1,2\n7,5,2,3\n", "4 cells in a table of 3"),
    "counts above too few": ("4 5\n1 2 7\n2 3 7\n", "5 edges declared, but the file has 2"),
    "counts above too few of many": ("900 999\n" + lines(WIDE.edges), "999 edges declared"),
    "a third number far down": (LINES * 100 + "4 5 6\n", "line 301: expected two ids"),
    "a weight on one of two lines": ("1 2 5\n2 3\n", "up to 3 columns"),
    "too few lists to bear out counts": ("2 1\n0 1 3\n1 0\n", "line 2: expected two ids"),
    "three numbers above lists": ("3 1 2\n0 1 2\n1 0\n2 0\n", "up to 3 columns"),
    "weights that are the line's node": ("1 2 1\n2 3 2\n3 1\n", "up to 3 columns"),
    "lists after their lengths": ("10 1 20\n20 3 10 30 40\n30 2 20 40\n40 2 20 30\n50 0\n", "no header says"),
    "prose with a word that starts a line": ("we made it all\nit is a graph of ours\nsee more here\n", "up to 6 columns"),
    "a letter and two numbers": ("p 1 2\nq 2 3\n", "up to 3 columns"),
    "an a and two numbers": ("a 1 2\na 2 3\n", "up to 3 columns"),
    "four nodes all joined": ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "up to 4 columns"),
    "a last line cut off": ("# from\tto\n1\t2\n3", "line 3: expected two ids"),
    "one row with a cell too many": ("from,to\n2,1,5\n3,2\n", "3 cells in a table of 2"),
    "rows' numbers below unknown headings": ("wer,wen\n1,5,6\n2,6,7\n", "a cell more than"),
    "an id and three columns alike": ("id,wer,wen,was\n1,1,2,3\n2,2,3,1\n3,3,1,2\n", "which two columns"),
    "KONECT of two sides from 0": ("% bip\n0 1\n", "no node 0"),
    "arrows to as many words": ("a -> b c\nb -> c a\nc -> a b\n", "would become nodes"),
    "one column of words": ("a\nb\nc\n", "line 1: expected two ids"),
    "a third cell far down a table": ("from,to\n" + "2,1\n" * 300 + "4,5,6\n", "line 302: 3 cells"),
    "words in a square": ("0,a,b\n1,0,c\n2,d,0\n", "up to 3 columns"),
    "a word in a row of Parquet": (parquet("SELECT 1.5 AS src, 2 AS dst"), "row 2: expected whole"),
    "labels, some missing": ("a b knows\nb c likes\nc a knows\nd a\n", "up to 3 columns"),
    "a space among tabs between words": ("a\tb\nb c\nc\td\n", "line 2: expected two ids"),
    "a dense array": ("%%MatrixMarket matrix array real general\n1 1\n0\n", "a dense Matrix"),
    "a matrix with no sizes": (MATRIX_MARKET + "2 1\n", "rows, columns and entries"),
    "KONECT's counts below a blank line": ("% sym\n\n% 9 4 4\n" + LINES, "9 edges declared"),
    "no METIS": ("a b\n", "expected METIS's counts", {"format": "metis"}),
    "Pajek of two kinds": ("*Vertices 2\n*Edges\n1 2\n", "cannot be made", {"format": "bipartite"}),
    "a large METIS cut off": (lines(map(str.split, metis(FAR).split("\n")[:580])), "cut off"),
}  # fmt: skip


def pairs(edges):
    """Edges may be written as `1-2 2-3`, whose ids are integers if they all can be."""
    if isinstance(edges, str):
        id = int if re.fullmatch("[0-9 -]*", edges) else str
        edges = [map(id, edge.split("-")) for edge in edges.split()]
    return {*map(frozenset, edges)}


@pytest.mark.parametrize("name", READ)
def test_a_file_gives_its_edges_and_only_its_warnings(tmp_path, name):
    contents, edges, expected, *options = READ[name]
    with warnings.catch_warnings(record=True, action="always") as caught:
        graph = Graph.read(save(tmp_path, contents), directed=False, **dict(*options))
    said = "\n".join(str(each.message) for each in caught)
    assert pairs(graph.edges()) == pairs(edges)
    assert {word for word, text in WARNINGS.items() if re.search(text, said)} == {*expected.split()}


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_in_doubt_is_refused(tmp_path, name):
    contents, cause, *options = REFUSED[name]
    with pytest.raises(InputError, match=cause):
        Graph.read(save(tmp_path, contents), **dict(*options))


def test_counts_that_are_said_to_be_a_header_still_declare_the_nodes(tmp_path):
    assert len(Graph.read(save(tmp_path, "9 3\n" + LINES), header=True)) == 9


@pytest.mark.parametrize(
    ("contents", "said"),
    [
        ("1 2 x\n2 3 y\n", "an edge list; the ends are the columns 1 and 2"),
        ("Friends\nfrom,to\n1,2\n", "line 2 is the header"),
        ("Friends\nAll\nfrom,to\n1,2\n", "line 3 is the header"),
        ('<gexf><graph><nodes><node id="1"/></nodes></graph></gexf>', "as GEXF"),
    ],
)
def test_what_is_no_guess_is_still_said(tmp_path, capsys, contents, said):
    Graph.read(save(tmp_path, contents), progress=True)
    assert said in capsys.readouterr().err


def test_the_labels_of_gexf_are_names(tmp_path):
    nx.write_gexf(nx.Graph([(1, 2)]), tmp_path / "graph")
    text = (tmp_path / "graph").read_text().replace('label="1"', 'label="Ann"')
    assert Graph.read(save(tmp_path, text)).name(1) == "Ann"
