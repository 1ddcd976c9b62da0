"""The words that the readers' options accept, on the command line and in Python alike."""

BUILD_FORMATS = ("table", "joined", "imdb", "cs50", "json", "lines", "list")
CAST_SEPARATORS = ("comma", "semicolon", "bar", "slash", "line", "space", "last-first", "none")
OUTPUT_ENCODINGS = ("utf-8", "latin-1")
QUOTINGS = ("csv", "none")
GRAPH_FORMATS = ("edges", "bipartite", "adjacency", "matrix", "metis")  # No other is in doubt.
ID_KINDS = ("integer", "text")
