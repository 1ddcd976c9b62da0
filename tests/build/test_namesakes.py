"""Who is who in casts that have no ids."""

import json

import oracle
import pytest
from support import cli

from imdb import shortest_path, top
from imdb.build import build


def career(name, *years):
    return [(name, f"{name[:3]} {year} {i}", year) for i, year in enumerate(years)]


def built(tmp_path, credits, *tables, **options):
    casts = {}
    for name, *movie in credits:
        casts.setdefault(tuple(movie), []).append(name)
    films = [{"title": title, "year": year, "cast": cast} for (title, year), cast in casts.items()]
    (tmp_path / "films.json").write_text(json.dumps(films))
    report = build([tmp_path / "films.json", *tables], tmp_path / "db", force=True, **options)
    years = {}
    for name, _, year in sorted(oracle.decode(tmp_path / "db"), key=lambda credit: credit[2]):
        years.setdefault(name, []).append(year)
    return report, years


@pytest.mark.parametrize(
    ("years", "plain", "numbered"),
    [
        ((1917, 1920, 1928, 1968, 1990, 2023), [1968, 1990, 2023], [1917, 1920, 1928]),
        ((1918, 1920, 1925, 1935, 2012), [1918, 1920, 1925, 1935], [2012]),
        ((1926, 2005), [2005], [1926]),
    ],
)
def test_a_career_that_cannot_be_one_persons_is_split(tmp_path, years, plain, numbered):
    report, stored = built(tmp_path, career("Al Ford", *years))
    assert stored == {"Al Ford": plain, "Al Ford (II)": numbered}
    assert (report.split, report.doubtful) == (("Al Ford (II)",), ())


def test_long_careers_stay_whole_and_doubtful_ones_are_reported(tmp_path):
    credits = career("Child Star", *range(1926, 2015, 8)) + career(
        "Rose Late", 1932, 1946, 1982, 2012
    )
    credits += career("Ann Back", 1937, 1956, 2009)
    for name in ("Old Lion", "Old Wizard"):
        credits += [*career(name, 1916, 1935), (name, "Oz in 3D", 2013)]
    credits += [("Lone Reissue", "Metropolis", 1927), ("Lone Reissue", "Metropolis", 2010)]
    report, stored = built(tmp_path, credits)
    assert (len(stored), report.split) == (6, ())
    assert report.doubtful == ("Ann Back", "Old Lion", "Old Wizard", "Lone Reissue")


def test_a_numeral_in_use_is_skipped(tmp_path):
    _, stored = built(tmp_path, career("Al Ford", 1920, 2020) + career("Al Ford (II)", 1970))
    assert stored == {"Al Ford": [2020], "Al Ford (II)": [1970], "Al Ford (III)": [1920]}


def test_spellings_are_joined_under_the_commonest_in_any_row_order(tmp_path):
    spellings = ["J. K. Lee", "J. K. Lee", "J.K. Lee", "JK LEE", "Zoë Day", "Zoe Day"]
    apart = ["J. K. Lee Jr.", "Lee, J. K.", "कमल", "कमला", "かとう", "かどう"]
    credits = [(name, f"Film {i}", 2000) for i, name in enumerate(spellings + apart)]
    for order in (credits, credits[::-1]):
        report, stored = built(tmp_path, order)
        assert {name: len(years) for name, years in stored.items()} == {
            "J. K. Lee": 4,
            "Zoë Day": 2,
        } | dict.fromkeys(apart, 1)
        assert report.joined == ("J. K. Lee", "Zoë Day")


def test_tables_are_written_as_given_and_so_is_json_on_request(tmp_path):
    credits = career("Al Ford", 1920, 2020) + career("AL FORD", 2021)
    report, stored = built(tmp_path, credits, names_as_given=True)
    assert (stored, report.joined, report.split) == (
        {"Al Ford": [1920, 2020], "AL FORD": [2021]},
        (),
        (),
    )

    table = tmp_path / "credits.csv"
    table.write_text("actor,title,year\nB.B. Kim,X,1920\nB.B. Kim,Y,2020\nBB Kim,Z,2000\n")
    _, stored = built(tmp_path, career("B. B. Kim", 2001, 2002, 2003), table)
    assert stored == {"B.B. Kim": [1920, 2001, 2002, 2003, 2020], "BB Kim": [2000]}


@pytest.mark.slow
def test_the_command_counts_both(tmp_path):
    built(tmp_path, career("Al Ford", 1920, 2020) + career("AL FORD", 2021))
    command = "build", tmp_path / "films.json", "--force", "-o", tmp_path / "db"
    out, _ = cli(*command)
    assert "Joined the spellings of 1 name, such as: Al Ford\n" in out
    assert "one person's, 1 name, such as: Al Ford (II)\n" in out
    assert "such as" not in cli(*command, "--names-as-given")[0]


def test_on_the_wikipedia_set(wikipedia):
    def span(name):
        years = [movie.year for movie in wikipedia.credits(name)]
        return min(years), max(years)

    assert (span("Harrison Ford"), span("Harrison Ford (II)")) == ((1968, 2023), (1917, 1928))
    for name in ("Mickey Rooney", "Lillian Gish", "Gloria Stuart", "Ann Miller"):
        assert span(name)[1] - span(name)[0] > 70
    assert "J.K. Simmons" not in wikipedia
    assert len(shortest_path(wikipedia, "Norma Talmadge", "Kevin Bacon")) == 4
    assert top(wikipedia, 1, candidates=100).centers[0][0] != "Harrison Ford"


def test_an_id_whose_heading_names_its_source_tells_namesakes_apart(tmp_path):
    (tmp_path / "s.csv").write_text(
        "actor_tmdb_id,actor,title,year\n1,Al,Tide,1999\n2,Al,Ebb,2001\n"
    )
    assert build(tmp_path / "s.csv", tmp_path / "db").actors == 2
