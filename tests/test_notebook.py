"""The package in a notebook."""

import subprocess

import pytest
from support import BIN, ROOT


def test_no_library_is_imported_until_it_is_used():
    code = (
        "import sys, imdb, imdb.graph, imdb.build\n"
        "imdb.graph.Graph(db := imdb.imdb()), imdb.numbers(db, 'Cher')\n"
        "assert not {'pandas', 'polars', 'networkx'} & {*sys.modules}"
    )
    subprocess.check_call([BIN / "python", "-c", code])


@pytest.mark.slow
def test_the_example_notebook_ends_in_a_plot():
    nbclient = pytest.importorskip("nbclient", reason="needs the test-all extra")
    import nbformat

    notebook = nbformat.read(ROOT / "examples" / "starter.ipynb", 4)
    nbclient.execute(notebook)
    outputs = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert all("text/html" in output for output in outputs[:3])
    assert "image/png" in outputs[-1]
