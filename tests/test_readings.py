"""Files that are easy to misread. Each gives its right counts, or advice that gives them."""

import csv
import shlex

import pytest
from support import PUBLIC_DATA, ROOT, shared

from imdb import imdb, info
from imdb.cli.main import main
from imdb.graph import Graph

CASES = ROOT / "tests" / "cases" / "readings"


def expected(folder):
    if not folder.exists():
        return [{"input": folder.name}]  # Its test skips, and says why.
    with folder.with_suffix(".expected.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


@pytest.mark.parametrize("case", expected(CASES), ids=lambda case: case["input"])
def test_small_cases(case, tmp_path, capsys):
    check(CASES, case, tmp_path, capsys)


@pytest.mark.slow
@pytest.mark.parametrize("case", expected(PUBLIC_DATA / "real"), ids=lambda case: case["input"])
def test_real_files(case, tmp_path, capsys):
    check(shared("real"), case, tmp_path, capsys)


def check(folder, case, tmp_path, capsys):
    output, is_build = tmp_path / "output", case["command"] == "build"
    command = ["build"] if is_build else ["graph", "pack"]
    command += [str(folder / case["input"]), "--output", str(output), *shlex.split(case["given"])]
    command += [] if is_build else ["--undirected"]  # The counts are of the undirected graph.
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
