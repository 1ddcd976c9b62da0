"""The package in a notebook."""

import doctest
import json
import os
import re
import subprocess
import sys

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


PARQUET_EXAMPLE = """
>>> from imdb.build import export
>>> export(db, "mine.parquet")
5
>>> Graph.read("mine.parquet")
<Graph: 7 nodes, 5 edges>
"""


@pytest.mark.slow
def test_the_manuals_examples_in_a_real_kernel(tmp_path, monkeypatch):
    """DuckDB behaves differently in a kernel. `make test-notebook` gives this a bare one."""
    nbclient = pytest.importorskip("nbclient", reason="needs the test-all extra")
    from nbformat.v4 import new_code_cell, new_notebook

    python = os.environ.get("SIX_DEGREES_KERNEL_PYTHON", sys.executable)
    kernel = {"argv": [python, "-m", "ipykernel_launcher", "-f", "{connection_file}"]}
    (tmp_path / "kernels" / "manual").mkdir(parents=True)
    (tmp_path / "kernels" / "manual" / "kernel.json").write_text(json.dumps(kernel))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))

    page = (ROOT / "docs" / "notebook.md").read_text()
    text = "\n".join([*re.findall(r"(?ms)^```pycon\n(.*?)^```", page), PARQUET_EXAMPLE])
    examples = doctest.DocTestParser().get_examples(text)
    notebook = new_notebook(cells=[new_code_cell(example.source) for example in examples])
    nbclient.execute(notebook, cwd=str(tmp_path), kernel_name="manual")
    for example, cell in zip(examples, notebook.cells, strict=True):
        shown = "".join(output.get("text") or output.data["text/plain"] for output in cell.outputs)
        assert shown.split() == example.want.split(), example.source
