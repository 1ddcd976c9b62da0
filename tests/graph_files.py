"""Graph files and what they mean. One machine and Spark are both held to these."""

import gzip

NUMBERS = {(1, 2), (2, 30), (30, 400)}
WORDS = {("Ann Lee", "Bob"), ("Bob", 'Zoë "Z", Jr')}

# name: (contents, options, edges)
SOUND = {
    "plain": ("1 2\n2 30\n30 400\n", {}, NUMBERS),
    "snap": ("# Nodes: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t2\n30\t2\n30\t400", {}, NUMBERS),
    "excel": ('\ufeffMy graph\r\nuser,friend\r\n1,2\r\n,\r\n2, 30,\r\n"30","400"\r\n', {}, NUMBERS),
    "gzip": (gzip.compress(b"% a comment\n 1  2 \n\n2;30\n030 400\n"), {}, NUMBERS),
    "weights": ("source,target,weight\n1,2,0.5\n2,30,1\n30,400,2\n", {}, NUMBERS),
    "bare weights": ("1 2 7\n2 30 8\n30 400 9\n", {"format": "edges"}, NUMBERS),
    "adjacency": ("2 1 \n30 2 400 \n1\n2 30 1\n400\n", {}, NUMBERS),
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
}

# name: (contents, line, cause)
BAD = {
    "one id": ("1 2\n2 3\n4\n", 3, "expected two ids, not '4'"),
    "three ids": ("# c\n1 2\n2 3 4\n3 4\n", 3, "expected two ids, not '2 3 4'"),
    "a word": ("1 2\n2 x\n3 4\n", 2, "expected whole numbers, not '2 x'; if ids can be text"),
    "a bad first line": ("1 x\n2 3\n3 4\n", 1, "expected whole numbers"),
    "a fraction": ("1 2\n2 3\n3 4.5\n", 3, "expected whole numbers"),
    "thousands": ("1;2\n2;3\n3;4.000\n", 3, "expected whole numbers"),
    "exponents": ("1E+00,2\n2E+00,3\n", 1, "expected whole numbers"),
    "an error cell": ("source,target\n#N/A,2\n2,3\n3,4\n", 2, "expected whole numbers"),
    "words below a header": (
        "source,target\nabout one,two\n2,3\n3,4\n",
        2,
        "expected whole numbers",
    ),
    "too large": ("1 2\n2 3\n3 99999999999999999999\n", 3, "expected whole numbers"),
    "an empty cell": ("1,2\n2,3\n,4\n", 3, "expected two ids"),
    "far down": ("1 2\n" * 300_000 + "2 \n", 300_001, "expected two ids"),
    "in adjacency": ("1 2 3\n2\n3 4 5 x\n", 3, "expected whole numbers"),
    "an open quote": ('a,b\nb,c\n"c,d\n', 3, "expected two ids"),
}


def save(folder, contents):
    path = folder / ("graph.txt.gz" if isinstance(contents, bytes) else "graph.txt")
    path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return path
