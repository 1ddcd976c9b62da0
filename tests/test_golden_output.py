"""The two classic programs, on both engines, against the transcripts in conformance/."""

import json
import os

import pytest
from support import CONFORMANCE, run, shared

THREE, EDGES = CONFORMANCE / "three", CONFORMANCE / "edges"
FEWER = ["--from-fewer-credits", "--max-links", "7"]


@pytest.mark.parametrize(
    "database",
    ["three", "edges", "edges-big-endian", pytest.param("algs4", marks=pytest.mark.slow)],
)
@pytest.mark.parametrize(
    ("transcript", "command"),
    [
        ("imdb-test", ["imdb-test"]),
        ("six-degrees", ["six-degrees"]),
        ("six-degrees", ["six-degrees", "--engine", "textbook"]),
        ("fewer-credits", ["six-degrees", *FEWER]),
        ("fewer-credits", ["six-degrees", *FEWER, "--engine", "textbook"]),
    ],
)
def test_transcript(database, transcript, command):
    folder = shared("algs4/db") if database == "algs4" else CONFORMANCE / database
    recorded = (EDGES if database == "edges-big-endian" else folder) / transcript
    result = run(*command, folder, input=recorded.with_suffix(".in").read_bytes())
    assert result.stdout == recorded.with_suffix(".out").read_bytes()
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize("engine", ["fast", "textbook"])
@pytest.mark.parametrize("folder", [THREE, EDGES], ids=["three", "edges"])
def test_cs107(folder, engine):
    typed = (folder / "cs107-six-degrees.in").read_bytes()
    result = run("six-degrees", "--edition", "cs107", "--engine", engine, folder, input=typed)
    assert result.stdout == (folder / "cs107-six-degrees.out").read_bytes()
    assert (result.returncode, result.stderr) == (0, b"")


def test_cs107s_listing(tmp_path):
    result = run("imdb-test", "--edition=cs107", EDGES, input=(EDGES / "imdb-test.in").read_bytes())
    assert result.stdout == (EDGES / "imdb-test.out").read_bytes()
    result = run("imdb-test", "--edition=cs107", tmp_path)
    assert (result.returncode, result.stderr) == (1, b"Data directory not found!  Aborting...\n")


@pytest.mark.parametrize(
    "transcript",
    sorted(CONFORMANCE.glob("*/cs110-*.jsonl")),
    ids=lambda file: f"{file.parent.name}/{file.stem}",
)
def test_cs110(transcript, monkeypatch, capsysbinary):
    import imdb_test
    import six_degrees

    monkeypatch.setenv("IMDB_DATA", str(transcript.parent))
    limit = [] if "later" in transcript.name else ["--max-links", "7"]
    commands = [(six_degrees.main, *limit, f"--engine={engine}") for engine in ("fast", "textbook")]
    for main, *options in [(imdb_test.main,)] if "imdbtest" in transcript.name else commands:
        for case in map(json.loads, transcript.read_text().splitlines()):
            names = [os.fsdecode(name.encode("latin-1")) for name in case["args"]]
            status = main(["--edition", "cs110", *options, "--", *names])
            stdout, stderr = (text.decode("latin-1") for text in capsysbinary.readouterr())
            assert case == {
                "args": case["args"],
                "stdout": stdout,
                "stderr": stderr,
                "status": status,
            }


def test_cs110_from_a_shell():
    result = run(
        "six-degrees", "--edition", "cs110", "--data", EDGES, "Émile Peña", "--", "de Lower"
    )
    assert result.stdout == 'Émile Peña was in "Été à Köln" (1987) with de Lower.\n'.encode(
        "latin-1"
    )
    assert b"but -- doesn't" in run("imdb-test", "--edition", "cs110", "--", "--").stdout
