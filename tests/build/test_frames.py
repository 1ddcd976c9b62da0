"""Building from data frames and from rows in memory."""

import subprocess
import sys

import numpy as np
import oracle
import pandas
import pytest

from imdb import InputError
from imdb.build import build

ROWS = [("Ann Vale", "Tide", 1999), ("Bo Reed", "Tide", 1999), ("Bo Reed", 'The "Ebb"', 2001)]
FILMS = {
    "year": [1999.0, 2001.0],
    "cast": [["Ann Vale", "Bo Reed"], ["Bo Reed"]],
    "title": ["Tide", 'The "Ebb"'],
}


@pytest.fixture
def built(tmp_path):
    def built(sources, **options):
        report = build(sources, tmp_path / "db", force=True, **options)
        built.left_out = {item.reason.partition(" (")[0]: item.count for item in report.left_out}
        return oracle.decode(tmp_path / "db")

    return built


@pytest.fixture(params=["pandas", "polars"])
def library(request):
    return pytest.importorskip(request.param)


@pytest.mark.parametrize("kind", [list, iter, set, np.array])
def test_rows(built, kind):
    assert built(kind(ROWS)) == set(ROWS)


def test_missing_values_are_counted_and_link_nothing(built):
    gaps = [(None, "Tide", 1999), (np.nan, "Ebb", 2001), ("Al", None, 1999), ("Al", "X", np.nan)]
    assert built([*ROWS, *gaps, ("Nan", 1917, 2019.0)]) == {*ROWS, ("Nan", "1917", 2019)}
    assert built.left_out == {"no name": 2, "no title": 1, "no year": 1}


@pytest.mark.parametrize("row", ["abc", b"abc", ("Al", "Tide"), {"a": 1, "b": 2, "c": 3}, None])
def test_what_is_no_row_is_refused_by_its_number(built, tmp_path, row):
    with pytest.raises(TypeError, match=r"row 3 of sources must be \(actor, title, year\)"):
        built([*ROWS, row])
    assert not (tmp_path / "db").exists()


def test_strings_are_files(built):
    with pytest.raises(InputError, match="Ann Vale: No such file"):
        built(("Ann Vale", "Tide", "1999"))


def test_a_frame_is_read_as_a_table_is(built, library, tmp_path):
    frame = library.DataFrame(FILMS)
    assert built(frame) == set(ROWS)
    (tmp_path / "more").write_text("actor,title,year\nCy,Tide,1999\n")
    assert built([frame, tmp_path / "more"]) == {*ROWS, ("Cy", "Tide", 1999)}
    unknown = library.DataFrame({"wer": ["Al", None], "was": ["Tide"] * 2, "wann": [1999, 1999]})
    with pytest.raises(InputError, match=r"the data frame: .*columns="):
        built(unknown)
    assert built(unknown, columns=["wer", "was", "wann"]) == {("Al", "Tide", 1999)}


def test_what_is_peculiar_to_pandas(built):
    assert built(pandas.DataFrame(ROWS)) == set(ROWS)
    arrays = pandas.DataFrame(FILMS | {"cast": [*map(np.array, FILMS["cast"])]})
    assert built(arrays.set_index(["title", "year"])) == set(ROWS)
    dates = pandas.to_datetime(["1999-05-01", None, "1999-05-01"])
    gaps = pandas.DataFrame({"actor": ["Al", "Bo", pandas.NA], "title": "Tide", "released": dates})
    assert built(gaps.set_index("actor", drop=False)) == {("Al", "Tide", 1999)}
    assert built.left_out == {"no name": 1, "no year": 1}


def test_the_package_imports_no_library_of_frames():
    script = "import imdb.build, sys; assert not {'pandas', 'polars'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", script], check=True)
