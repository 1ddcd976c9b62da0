"""Casts that are spread over several columns, or over several lines of one cell."""

import pytest

from imdb import GuessWarning, imdb
from imdb.build import build

CAST = ["Al Fox", "Bo Reed", "Cy Moss", "Di Vale"]


def actors(tmp_path, text, **options):
    (tmp_path / "source").write_text(text)
    return [*imdb(build(tmp_path / "source", tmp_path / "db", **options).directory).actors()]


@pytest.mark.parametrize("separator", ["\t", "|", ","])
def test_a_quoted_cast_may_take_any_number_of_lines(tmp_path, separator):
    text = 'title,year,cast\nTide,1999,"{}"\n'.format("\n".join(CAST))
    assert actors(tmp_path, text.replace(",", separator)) == CAST


@pytest.mark.parametrize("mark", [", ", "|"])
def test_one_of_several_columns_may_hold_a_whole_cast(tmp_path, mark):
    text = f'Title,Year,Lead,Support\nTide,1999,Al Fox,"{mark.join(CAST[1:])}"\n'
    assert actors(tmp_path, text, columns=["Lead+Support", "Title", "Year"]) == CAST


def test_a_doubtful_cell_among_several_columns_is_kept_whole(tmp_path):
    text = 'Title,Year,Star1,Star2\nTide,1999,Al Fox,"Vega Soler, Ana Luz"\n'
    with pytest.warns(GuessWarning, match="kept whole"):
        assert actors(tmp_path, text) == ["Al Fox", "Vega Soler, Ana Luz"]


def test_a_column_of_actors_that_is_not_read_gets_a_warning(tmp_path):
    text = "Title,Year,Lead Actor,Supporting Actors\nTide,1999,Al Fox,Bo Reed\n"
    assert actors(tmp_path, text) == ["Al Fox", "Bo Reed"]
    (tmp_path := tmp_path / "other").mkdir()
    with pytest.warns(GuessWarning, match='"Voice Actors" was not read'):
        assert actors(tmp_path, text.replace("Supporting", "Voice")) == ["Al Fox"]


def test_two_names_that_may_be_one_act_are_kept_with_a_warning(tmp_path):
    text = 'title,year,cast\nTide,1999,"Al Fox, Bo Reed, Cher & Cy Moss"\n'
    with pytest.warns(GuessWarning, match="taken for one act"):
        assert actors(tmp_path, text) == ["Al Fox", "Bo Reed", "Cher & Cy Moss"]
