"""What a notebook shows, and `imdb path --svg`."""

from xml.etree import ElementTree

import oracle
import pytest
from support import cli

from imdb import Center, all_paths, center, imdb, shortest_path

ANN, BOB, ODD = "<script>Ann</script>", 'Bob & "$B$"', "Bell\x07\uffff"
CREDITS = [(name, f"<b>{n}", 2000) for n in range(7) for name in (ANN, ODD)]
CREDITS += [(ODD, "]]>", 1999), (BOB, "]]>", 1999), ("Hermit", "Alone", 2000)]


@pytest.fixture
def db(tmp_path):
    return imdb(oracle.write(tmp_path / "db", CREDITS))


def texts(markup, tag):
    return [each.text for each in ElementTree.fromstring(markup).iterfind(f".//{{*}}{tag}")]


def test_a_path_is_its_names_as_text(db):
    markup = shortest_path(db, ANN, BOB)._repr_html_().replace(ODD, "Odd")
    assert texts(markup, "bdi") == [ANN, "<b>0", "Odd", "]]>", BOB]


def test_all_paths_are_the_pages_picture(db):
    paths = all_paths(db, ANN, BOB)
    films = [f"<b>{n} (2000)" for n in range(4)]
    assert texts(paths._repr_html_(), "title") == [
        f"{ANN} to {BOB}: 2 links, 7 shortest paths",
        *(ANN, *films, "3 other films", "Bell\\x07\\uffff", "]]> (1999)", BOB),
    ]
    assert len(texts(paths._repr_html_(), "path")) == 5 + 5 + 1 + 1
    assert texts(all_paths(db, ANN, ANN)._repr_html_(), "title")[1:] == [ANN]
    assert all_paths(db, ANN, "Hermit")._repr_html_() is None
    db.close()
    assert paths._repr_html_() is None


def test_a_center_is_a_histogram_of_bounded_size(db):
    assert texts(center(db, ODD)._repr_html_(), "td")[1::2] == ["1", "2"]
    deep = Center([1] * 1001, 0)._repr_html_()
    assert sum(map(int, texts(deep, "td")[1::2])) == 1001
    assert texts(deep, "th")[2::38] == ["0 to 25", "988 to 1000"]


@pytest.mark.slow
def test_the_command_saves_the_picture_and_replaces_nothing_unasked(db, tmp_path):
    file, ask = tmp_path / "paths.svg", ("path", "--data", db.directory, ANN)
    cli(*ask, "Hermit", "--svg", file, status=1)
    assert not file.exists()
    assert " was in " in cli(*ask, BOB, "--svg", file)[0]
    assert file.read_text().strip() in all_paths(db, ANN, BOB)._repr_html_()
    assert "--force" in cli(*ask, BOB, "--svg", file, status=2)[1]
    cli(*ask, BOB, "--svg", file, "--force", "--best-known", "--via-film", "<b>6")
    assert "<b>6 (2000)" in texts(file.read_text(), "title")
    assert ", by way of <b>6 (2000): " in texts(file.read_text(), "title")[0]
    for name in (tmp_path / "paths.png", "-"):
        assert "ends in .svg" in cli(*ask, BOB, "--svg", name, status=2)[1]
