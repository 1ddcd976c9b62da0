"""Someone outside the largest component is said to be cut off, before any figure about them."""

import json

import oracle
import pytest
from support import cli

CASTS = {("Main", 1975): "Ann Bob Cy", ("Side", 1985): "Di Ed", ("Solo", 1990): "Flo"}


@pytest.fixture
def ask(tmp_path):
    oracle.write(
        tmp_path, [(name, *movie) for movie, cast in CASTS.items() for name in cast.split()]
    )
    return lambda *words, status=0: cli(*words, "--data", tmp_path, status=status)[0]


def test_center_leads_with_it(ask):
    assert ask("center", "Di").startswith("Di is cut off from the main group.")
    # Ann reaches only half of the actors, but no group is larger.
    assert "cut off" not in ask("center", "Ann") + ask("center", "Di", "--years", "1980s")
    assert [json.loads(ask("center", n, "--json"))["cut_off"] for n in ("Ann", "Flo")] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("ends", "cut_off", "said"),
    [
        ("Ann Di", ["Di"], "Di is"),
        ("Flo Ann", ["Flo"], "Flo is"),
        ("Di Flo", ["Di", "Flo"], "Both are"),
    ],
)
def test_no_path_says_which_of_the_two_it_is(ask, ends, cut_off, said):
    assert f"at all. {said} cut off" in ask("path", *ends.split(), status=1)
    assert json.loads(ask("path", *ends.split(), "--json", status=1))["cut_off"] == cut_off
