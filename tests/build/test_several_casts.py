"""Casts that are spread over several columns, or over several lines of one cell."""

import pytest

from imdb import InputError, imdb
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


def test_a_doubtful_cell_among_several_columns_is_asked_about(tmp_path):
    text = 'Title,Year,Star1,Star2\nTide,1999,Al Fox,"Vega Soler, Ana Luz"\n'
    with pytest.raises(InputError, match="may be one person or several"):
        actors(tmp_path, text)
    assert actors(tmp_path, text, cast_separator="none") == ["Al Fox", "Vega Soler, Ana Luz"]


@pytest.mark.parametrize("more", ["Supporting Actors", "Voice Actors", "Co-stars"])
def test_further_columns_of_actors_are_read(tmp_path, more):
    text = f"Title,Year,Lead Actor,{more}\nTide,1999,Al Fox,Bo Reed\n"
    assert actors(tmp_path, text) == ["Al Fox", "Bo Reed"]
