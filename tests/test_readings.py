"""Small files that are easy to misread. Each gives its right counts, or advice that gives them."""

import csv
import shlex

import pytest
from support import ROOT

from imdb import imdb, info
from imdb.cli.main import main
from imdb.graph import Graph

CASES = ROOT / "tests" / "cases" / "readings"
with CASES.with_suffix(".expected.tsv").open() as file:
    EXPECTED = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["input"])
def test_the_right_counts(case, tmp_path, capsys):
    output, is_build = tmp_path / "output", case["command"] == "build"
    command = ["build"] if is_build else ["graph", "pack"]
    command += [str(CASES / case["input"]), "--output", str(output), *shlex.split(case["given"])]
    if main(command):
        option = shlex.split(case["may need"])
        assert option, capsys.readouterr().err
        assert option[0] in capsys.readouterr().err
        assert main([*command, *option]) == 0, capsys.readouterr().err
    if is_build:
        counts = info(imdb(output))[2:5]
    else:
        counts = len(graph := Graph.read(output)), graph.edge_count
    assert counts == tuple(map(int, case["right"].split()))
