"""Any file gives a graph or an InputError. `make fuzz-graphs` runs this."""

import sys
import tempfile
import warnings
from pathlib import Path

import atheris
import graph_files

with atheris.instrument_imports(include=["imdb"]):
    from imdb import GuessWarning, InputError
    from imdb.graph import Graph

FOLDER = tempfile.TemporaryDirectory()
FILE = Path(FOLDER.name) / "graph"
# An input's first byte chooses among these.
OPTIONS = [
    {},
    *({"format": format} for format in ("edges", "bipartite", "adjacency", "metis")),
    *({"ids": ids} for ids in ("integer", "text")),
    *({"header": header} for header in (True, False)),
    *({"columns": columns} for columns in ((1, 3), ("to", "from"))),
    {"quoting": "none"},
    *({"directed": directed} for directed in (True, False)),
    {"names": FILE},
    {"names": FILE, "format": "bipartite"},
]
LONGEST_SEED = 1000


def read(data):
    FILE.write_bytes(data[1:])
    try:
        graph = Graph.read(FILE, **OPTIONS[data[0] % len(OPTIONS) if data else 0])
    except InputError:
        return
    for node in graph.nodes[:3]:
        assert graph.find(str(node)) == node


def seed(corpus):
    tables = (
        getattr(graph_files, name)
        for name in ("SOUND", "BAD", "DIRECTED", "ONE_MACHINE", "REFUSED")
    )
    files = [case[0] for table in tables for case in table.values()]
    files += [path.read_bytes() for path in sorted(graph_files.CASES.iterdir())]
    for number, contents in enumerate(files):
        data = contents if isinstance(contents, bytes) else contents.encode()
        (corpus / f"seed-{number}").write_bytes(b"\0" + data[:LONGEST_SEED])


if __name__ == "__main__":
    if sys.argv[1] == "--write-seeds":
        sys.exit(seed(Path(sys.argv[2])))
    warnings.simplefilter("ignore", GuessWarning)
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
