"""The offer of a larger database, which `imdb play` makes on the starter."""

import json
import sys
from dataclasses import replace

import pytest
from pseudo_terminal import terminal
from servers import http_server
from support import cli

from imdb import imdb
from imdb._datasets import DATASETS
from imdb.cli.download_offer import offer_download

FILMS = [{"title": "One", "year": 2000, "cast": ["Ann Lee", "Bo Day"]}]


@pytest.fixture(autouse=True)
def _new_user(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("IMDB_CACHE", str(tmp_path / "cache"))


@pytest.mark.slow
def test_it_is_made_only_on_a_terminal_and_a_no_is_remembered():
    assert "Download" not in cli("play", input=b"quit\n")[0]
    with terminal("imdb", "play") as child:
        child.expect_exact("Download it now? [y/N]")
        child.sendline("n")
        child.expect_exact("Get from")
    with terminal("imdb", "play") as child:
        assert child.expect_exact(["Get from", "Download"]) == 0


@pytest.mark.slow
@pytest.mark.parametrize("status", [200, 404])
def test_a_yes_plays_on_the_download_or_if_that_fails_on_the_starter(monkeypatch, capsys, status):
    for stream in (sys.stdin, sys.stdout):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda prompt: "y")
    with http_server(lambda request: request.reply(status, json.dumps(FILMS).encode())) as url:
        monkeypatch.setitem(DATASETS, "wikipedia", replace(DATASETS["wikipedia"], address=url))
        db = offer_download(imdb())
    assert ("Ann Lee" in db) == ("Ann Lee" in imdb()) == (status == 200)
    assert ("goes on with the starter" in capsys.readouterr().err) == (status == 404)
