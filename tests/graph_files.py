"""Graph files and what they mean. One machine and Spark are both held to these."""

import csv

from support import ROOT

NUMBERS = {(1, 2), (2, 30), (30, 400)}
WORDS = {("Ann Lee", "Bob"), ("Bob", 'Zoë "Z", Jr')}
CHAIN = {(1, 2), (2, 3), (3, 4)}
LETTERS = {("a", "b"), ("b", "c")}
MATRIX_MARKET = "%%MatrixMarket matrix coordinate pattern symmetric\n"
LONG = 1234567890123456789

# name: (contents, options, edges)
SOUND = {
    "plain": ("1 2\n2 30\n30 400\n", {}, NUMBERS),
    "snap": ("# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t2\n30\t2\n30\t400", {}, NUMBERS),
    "excel": ('\ufeffMy graph\r\nuser,friend\r\n1,2\r\n,\r\n2, 30,\r\n"30","400"\r\n', {}, NUMBERS),
    "weights": ("source,target,weight\n1,2,0.5\n2,30,1\n30,400,2\n", {}, NUMBERS),
    "bare weights": ("1 2 7\n2 30 8\n30 400 9\n", {"format": "edges"}, NUMBERS),
    "floats from a spreadsheet": ("target;source\n1.0;2.0\n2.0;30.00\n400.0;30\n", {}, NUMBERS),
    "sparse": ("-5 999999999999999999\n", {}, {(-5, 999999999999999999)}),
    "text with tabs": ('Ann Lee\tBob\nBob\tZoë "Z", Jr\n', {}, WORDS),
    "text with commas": ('From,To\nAnn Lee , Bob\nBob,"Zoë ""Z"", Jr"\n', {}, WORDS),
    "text that looks like a header": (
        "node1 node2\nnode2 node3\n",
        {},
        {("node1", "node2"), ("node2", "node3")},
    ),
    "text with digits": ("a 1\nb 2\n", {}, {("1", "a"), ("2", "b")}),
    "numbers as text": ("7 007\n", {"ids": "text"}, {("007", "7")}),
    "zeros in front": ("001 002\n002 030\n030 400\n", {}, NUMBERS),
    "007 beside 7": ("007 1\n7 2\n", {}, {("007", "1"), ("2", "7")}),
    "007 far below 7": ("7 1\n" * 300_000 + "007 2\n", {}, {("1", "7"), ("007", "2")}),
    "030 for 30": ("1 2\n2 30\n030 400\n", {"ids": "integer"}, NUMBERS),
    "19 digits": (f"1 {LONG}\n{LONG} {2**63 - 1}\n", {}, {(1, LONG), (LONG, 2**63 - 1)}),
    "beyond 64 bits": (f"1 2\n2 {2**63}\n", {}, {("1", "2"), ("2", str(2**63))}),
    "anything in other columns": ('note,from,to\n"x, ""y""",1,2\n,2,30\n#1,30,400\n', {}, NUMBERS),
    "ends by id and by name": (
        "from_name,FromId,to_name,ToId\nA,1,B,2\nB,2,C,30\nC,30,D,400\n",
        {},
        NUMBERS,
    ),
    "ends among times": (
        "start_time,end_time,start_station,end_station\n1,2,a,b\n3,4,b,c\n",
        {},
        LETTERS,
    ),
    "numbered ends": ('Line,bus0,bus1\n0,"(8, 2)","(8, 3)"\n', {}, {("(8, 2)", "(8, 3)")}),
    "ends by their contents": (
        "wer,wen,wie\nann,bo,gut\nbo,cy,gut\n",
        {"header": True},
        {("ann", "bo"), ("bo", "cy")},
    ),
    "nouns for a header": ("person,friend\nAnn,Bob\n", {}, {("Ann", "Bob")}),
    "a header repeated": ("from to\n1 2\n# a note\nfrom to\n2 30\n30 400\n", {}, NUMBERS),
    "a header that is an edge too": ("0,1\n5,6\n0,1\n", {"header": True}, {(0, 1), (5, 6)}),
    "an index with no headings": (",0,1\n0,1,2\n1,2,30\n2,30,400\n", {}, NUMBERS),
    "from R": ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', {}, LETTERS),
    "headings of two words": ("From Node To Node\n1 2\n2 30\n30 400\n", {}, NUMBERS),
    "stray quotes between tabs": (
        'from\tto\tsaid\n1\t2\t"no" she said\n2\t30\t6" tall\n30\t400\t\n',
        {},
        NUMBERS,
    ),
    "a comment below a header": ("from,to\n1,2\n# so far, so good\n2,30\n30,400\n", {}, NUMBERS),
    "fractions for weights": ("1 2 1.0\n2 30\n30 400 3.0\n", {}, NUMBERS),
    "decimal commas": ("1;2;0,5\n2;30;1\n30;400;2,25\n", {}, NUMBERS),
    "names and weights": ("a,b,11\nb,c,13\n", {}, LETTERS),
    "attributes": ("a b {'w': 1, 'x': 2}\nb c {'w': 3, 'x': 4}\n", {}, LETTERS),
    "labels": ("a,b,knows\nb,c,knows\nc,b,likes\n", {}, LETTERS),
    "times": ("1 2 1082040961\n2 3 1082155839\n3 4 1082414391\n", {}, CHAIN),
    "remarks": ("1 2 # first\n2 30\n30 400 # last one\n", {}, NUMBERS),
    "chosen columns": ("a likes b\nb likes c\n", {"columns": (1, 3)}, LETTERS),
    "adjacency with colons": ("1: 2\n2: 1, 30\n400: 30\n", {}, NUMBERS),
    "adjacency of names": ("a b\nb a c\nc b\n", {}, LETTERS),
    "adjacency like a matrix": ("1 2 3 4\n2 1\n3 1\n4 1\n", {}, {(1, 2), (1, 3), (1, 4)}),
    "adjacency from NetworkX": ("#x.py\n# GMT Mon\n# \n1 2\n2 3\n3 4\n", {}, CHAIN),
    "many comments": ("# c\n" * 300 + "1 2\n2 30\n30 400\n", {}, NUMBERS),
    "counts like an edge": ("4 3\n1 2\n2 3\n4 3\n", {}, CHAIN),
    "counts above weights": ("4 3\n1 2 9\n2 3 9\n3 4 9\n", {}, CHAIN),
    "a matrix with values": (
        "%MatrixMarket matrix coordinate real general\n%\n4  4 3\n1 2 -4.0\n2 3 1e3\n3 4 1\n",
        {},
        CHAIN,
    ),
    "a matrix that is not square": (MATRIX_MARKET + "2 3 2\n1 1\n2 3\n", {}, {(1, 3), (2, 5)}),
    "DIMACS arcs": ("c roads\np sp 4 3\nc more\na 1 2 70\na 2 3 5\na 3 4 1\n", {}, CHAIN),
    "DIMACS counted once": ("p col 2 1\nn 1 5\ne 1 2\ne 2 1\n", {}, {(1, 2)}),
    "DIMACS with bare counts": ("2\n4 3\ne 1 2\ne 2 3\ne 3 4\n", {}, CHAIN),
    "DIMACS with many comments": ("c x\n" * 300 + "p edge 2 1\ne 1 2\n", {}, {(1, 2)}),
    "DIMACS as text": ("p edge 2 1\ne 1 2\n", {"ids": "text"}, {("1", "2")}),
    "PACE": ("p tw 4 3\n1 2\n2 3\n3 4\n", {}, CHAIN),
    "KONECT with times": ("% asym positive\n1 2 1 99\n2 3 1 99\n3 4 2 99\n", {}, CHAIN),
    "users and films": (
        "userId,movieId,rating\n1,1,4.0\n2,1,3.5\n2,2,1\n",
        {},
        {(1, 3), (2, 3), (2, 4)},
    ),
    "two kinds from 0": ("user item\n0 0\n1 0\n", {}, {(0, 2), (1, 2)}),
    "two kinds with zeros in front": (
        ",Movie_id,Person_id\n0,01,01\n1,02,01\n",
        {},
        {(1, 3), (2, 3)},
    ),
    "two kinds with distinct ids": ("user_id,item_id\n1,7\n2,7\n", {}, {(1, 7), (2, 7)}),
    "two kinds in one numbering": ("user,item\n1,2\n2,3\n3,4\n", {"format": "edges"}, CHAIN),
    "two kinds with no header": ("2 1 5\n1 1 4\n", {"format": "bipartite"}, {(1, 3), (2, 3)}),
    "times before the ends": (
        "start_time,end_time,start_id,end_id\nx,y,a,b\ny,z,b,c\n",
        {},
        LETTERS,
    ),
    "scores before the ends": (
        "away_score,home_score,away_team,home_team\n0,1,a,b\n1,1,b,c\n",
        {},
        LETTERS,
    ),
    "a printed data frame": (
        "   from  to  n\n0     1   2  5\n1     2   3  5\n2     3   4  5\n",
        {},
        CHAIN,
    ),
    "Markdown": ("| from | to |\n|:---|---|\n| a | b |\n| b | c |\n", {}, LETTERS),
    "comments as in C": ("// friends\na b\n// more\nb c\n", {}, LETTERS),
    "edges below their sources": ("# 1\n1 2\n# 2\n2 3\n# 3\n3 4\n", {}, CHAIN),
    "an error cell": ("source,target\n#N/A,2\n1,2\n2,3\n3,4\nNA,9\n", {}, CHAIN),
    "an empty cell": ("1,2\n2,3\n,5\n3,4\n6,\n", {}, CHAIN),
    "a blank end": ("to,note,from\na,x,b\nb,y,\nb,z,c\nTotal\n", {}, LETTERS),
    "gaps among names": ("from,to\na,NULL\nb,NULL\na,b\nb,c\n", {}, LETTERS),
    "NULL as a node": ("from,to\na,NULL\n", {"ids": "text"}, {("NULL", "a")}),
    "a space among tabs": ("# From\tTo\n1\t2\n2 3\n3\t4\n", {}, CHAIN),
    "the apostrophe of our export": (
        "a,b\n'=x,'Til\n'-y,''@z\n",
        {"header": True},
        {("'Til", "=x"), ("'@z", "-y")},
    ),
    "KONECT of two sides": ("% bip unweighted\n1 1\n2 1\n", {}, {(1, 3), (2, 3)}),
}

GRAPHML = '<graphml><key id="k" attr.name="name" attr.type="int"/><graph>{}</graph></graphml>'

# Spark refuses these. name: (contents, edges)
ONE_MACHINE = {
    "a cell of several lines": ('from,note,to\n1,"x\n# y,\n\n5,6,7",2\n2,,30\n30,,400\n', NUMBERS),
    "a film named as an actor": (
        "actor,movie\nRay,Up\nJo,Ray\n",
        {("Ray", "Up"), ("Jo", "Ray (movie)")},
    ),
    "tuples": ("(1, 2)\n(2, 3)\n(3, 4)\n", CHAIN),
    "tuples of names": ("('Ann Lee', 'Bob'),\n('Bob', 'Zoë \"Z\", Jr', {'w': 1})\n", WORDS),
    "lists after colons": ("1: [2]\n2: [1, 3]\n3: [4]\n4: []\n", CHAIN),
    "lists of names": ("'b': ['a', 'c'],\n", LETTERS),
    "arrows": ("a -> b\nb->c\n", LETTERS),
    "arrows to several": ("2 -> 1,3\n3 -> 4\n", CHAIN),
    "dashes": ("Ann Lee - Jo-Jo\n", {("Ann Lee", "Jo-Jo")}),
    "NumPy's floats": ("".join(f"{a:.18e} {b:.18e}\n" for a, b in NUMBERS), NUMBERS),
    "a matrix of distances": ("0 4 inf\n4 0 2\ninf 2 0\n", {(0, 1), (1, 2)}),
    "METIS": ("% c\n5 3\n2\n1 3\n% c\n2 4\n3\n\n", CHAIN),
    "METIS with every weight": (
        "4 3 111 2\n9 8 8 2 7\n9 8 8 1 7 3 7\n9 8 8 2 7 4 7\n9 8 8 3 7\n",
        CHAIN,
    ),
    "METIS of a ring": ("4 4\n2 4\n1 3\n2 4\n1 3\n", CHAIN | {(1, 4)}),
    "a matrix of ones": ("0,1,0\n1,0,1\n0,1,0\n", {(0, 1), (1, 2)}),
    "a matrix with labels": (",a,b,c\na,0,2.5,\nb,,,1\nc,,,\n", LETTERS),
    "Pajek": (
        '*Network x\n*Vertices 4\n1 "Twin"\n2 "Twin"\n*Arcs :1 "r"\n1 2 1\n*Edgeslist\n3 2 4\n',
        CHAIN,
    ),
    "a Pajek project": (
        "*partition p\n*vertices 2\n1\n1\n*network n\n*vertices 2\n*edges\n1 2\n",
        {(1, 2)},
    ),
    "KONECT out of order in time": (
        "% sym dynamic\n2 1 -1 9\n1 2 +1 5\n2 3 -1 1\n2 3 +1 2\n",
        {(2, 3)},
    ),
    "Pajek of two modes": ("*vertices 3 1\n*matrix\n1 1\n", {(1, 2), (1, 3)}),
    "GML with ids for labels": (
        'graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] edge [ source 0 target 1 ] ]',
        {(1, 2)},
    ),
    "JSON by position": (
        '{"nodes": [{"id": "b"}, {"id": "a"}], "links": [{"source": 0, "target": 1}]}',
        {("a", "b")},
    ),
    "JSON by name": (
        '{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"from": "a", "to": "b"}]}',
        {("a", "b")},
    ),
}

# name: (contents, cause)
REFUSED = {
    "only comments": ("# only\n", "no edges"),
    "only a header": ("source,target\n", "no edges"),
    "a slip in Gephi's types": ("Source,Target,Type\n1,2,Directed.\n2,3,Directed\n", "neither"),
    "prose": (
        "This folder holds data\nIt was made by a script\nSee the paper for more about it all\n",
        "no header says what they are",
    ),
    "DOT": ("digraph g {\n a -> b\n}\n", "Graphviz DOT"),
    "TGF": ("1 Ann\n2 Bob\n#\n1 2\n", "Trivial Graph Format"),
    "GDF": ("nodedef>name VARCHAR\na\nedgedef>node1,node2\n", "GDF"),
    "Git LFS": (
        "version https://git-lfs.example/spec/v1\noid sha256:1\nsize 9\n",
        "Git LFS pointer",
    ),
    "a page": ("<!DOCTYPE html>\n<html lang=en>\n", "a web page"),
    "triples": ("(1, 2, 5)\n(2, 3, 5)\n", "the marks in"),
    "weighted lists": ("1: [(2, 5), (3, 5)]\n2: [(1, 5)]\n", "no header says"),
    "names with spaces, from NetworkX": ("Ann Lee Bob {}\n", "no header says"),
    "lists under a plain heading": ("source,target\na,b;c\nb,a;c\nc,a\n", "holds lists"),
    "LGL": ("# 0\n1 4\n2 5\n# 1\n2 6\n", "LGL"),
    "lists in cells": ('node,neighbours\n1,"[2, 3]"\n2,[1]\n', "holds lists"),
    "weighted adjacency": ("a b 3 c 4\nb a 3\nc a 4\n", "no header says"),
    "adjacency with degrees": ("1 1 2\n2 2 1 3\n3 1 2\n", "no header says"),
    "multiline adjacency": ("a 2\nb {}\nc {}\nb 0\nc 0\n", "multiline adjacency"),
    "weights and times, some missing": (
        "1 2 3 1529\n2 3 1\n3 4 3\n4 5\n5 6 1 1600\n",
        "no header says",
    ),
    "an arrow missing far down": (
        "a -> b\n" * 1200 + "c d\n",
        "line 1201: expected a printed edge",
    ),
    "other JSON": ('{"a": 1}', 'no "links"'),
    "GML cut off": ("graph [ node [ id 1 ]", "found EOF"),
    "GraphML cut off": ("<graphml><graph>", "cannot be read as GraphML: no element found: line 1"),
    "an edge with one end": (GRAPHML.format('<edge source="a"/>'), "an edge lacks an end"),
    "METIS cut off": (
        "5 6\n2 3\n1 3 4\n1 2 4\n",
        "METIS with 5 nodes and 6 edges declared may be cut off",
    ),
    "Pajek cut off": ('*Vertices 2\n1 "a"\n', "*Edges or *Arcs"),
    "beyond Pajek's vertices": (
        "*Vertices 2\n*Edges\n1 3\n",
        "line 3: expected declared vertices",
    ),
}

# name: (contents, line, cause)
BAD = {
    "one id": ("1 2\n2 3\n4\n", 3, "expected two ids, not '4'"),
    "three ids": ("# c\n1 2\n2 3 4\n3 4\n", 3, "expected two ids, not '2 3 4'"),
    "one cell on each line": ("a\t \n#x\n1 22 5\n2 2 a\t\nb#c\nb\n", 3, "expected two ids"),
    "a word": ("1 2\n2 x\n3 4\n", 2, "expected whole numbers, not '2 x'; use ids='text'"),
    "a bad first line": ("1 x\n2 3\n3 4\n", 1, "expected whole numbers"),
    "a fraction": ("1 2\n2 3\n3 4.5\n", 3, "expected whole numbers"),
    "thousands": ("1;2\n2;3\n3;4.000\n", 3, "expected whole numbers"),
    "exponents": ("1E+00,2\n2E+00,3\n", 1, "expected whole numbers"),
    "words below a header": (
        "source,target\nabout one,two\n2,3\n3,4\n",
        2,
        "expected whole numbers",
    ),
    "far down": ("1 2\n" * 300_000 + "2 \n", 300_001, "expected two ids"),
    "an open quote": ('a,b\nb,c\n"c,d\n', 3, "a quoted cell is not closed"),
    "a comma in a name": (
        "from,to,n\nAnn,Bob,1\nLee, Ann,Bob,2\n",
        3,
        "4 cells in a table of 3 columns",
    ),
    "a matrix cut off": (
        MATRIX_MARKET + "4 4 3\n2 1\n3 2\n",
        2,
        "3 edges declared, but the file has 2",
    ),
    "beyond a matrix": (
        MATRIX_MARKET + "4 4 2\n2 1\n5 2\n",
        4,
        "no node 5: by line 2, they run from 1 to 4",
    ),
    "zero in a matrix": (MATRIX_MARKET + "4 4 1\n0 1\n", 3, "no node 0"),
    "DIMACS cut off": (
        "c x\np edge 9 5\ne 1 2\ne 2 3\n",
        2,
        "5 edges declared, but the file has 2",
    ),
    "not an edge of DIMACS": ("p edge 3 2\ne 1 2\nq 2 3\n", 3, "expected an edge"),
    "KONECT cut off": (
        "% sym unweighted\n% 3 4 4\n1 2\n",
        2,
        "3 edges declared, but the file has 1",
    ),
    "counts cut off": ("4\n3\n0 1\n1 2\n", 2, "3 edges declared, but the file has 2"),
}


def save(folder, contents):
    path = folder / ("graph.txt.gz" if contents[:2] == b"\x1f\x8b" else "graph.txt")
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return path


CASES = ROOT / "tests" / "cases" / "graphs"
with CASES.with_suffix(".expected.tsv").open() as file:
    EXPECTED = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}


# In each of these 2 leads to 1, and 2 and 3 lead to each other. name: (contents, options)
LINKS = {(2, 1), (2, 3), (3, 2)}
DIRECTED = {
    "SNAP": ("# Directed graph: x.txt\n2 1\n2 3\n3 2\n", {}),
    "KONECT": ("% asym unweighted\n2 1\n2 3\n3 2\n", {}),
    "DIMACS": ("p sp 3 3\na 2 1 1\na 2 3 1\na 3 2 1\n", {}),
    "Matrix Market": (MATRIX_MARKET.replace("symmetric", "general") + "3 3 3\n2 1\n2 3\n3 2\n", {}),
    "Gephi": ("Source,Target,Type\n2,1,Directed\n2,3,Undirected\n", {}),
    "Gephi, confirmed": ("Type;Target;Source\ndirected;1;2\nmutual;3;2\n", {"directed": True}),
    "Gephi, directed far down": ("Source,Target,Type\n" + "2,3,Undirected\n" * 2000 + "2,1,Directed\n", {}),
    "Gephi, overruled": ("Source,Target,Type\n2,1,Undirected\n2,3,Undirected\n3,2,Undirected\n", {"directed": True}),
    "an option": ("2 1\n2 3\n3 2\n", {"directed": True}),
    "adjacency lines": ("1:\n2: 1 3\n3: 2\n", {"directed": True}),
}  # fmt: skip
