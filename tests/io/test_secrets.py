"""No password, key or token reaches a message, a JSON answer, an exception or a repr."""

import asyncio
import json
import logging
import traceback
from urllib.parse import quote, quote_plus

import pytest
from hypothesis import given
from hypothesis import strategies as st
from servers import free_port, http_server
from support import cli

from imdb import InputError
from imdb._network import retry
from imdb._network.secrets import Secrets, hide_in_addresses
from imdb.build import download
from imdb.live import HttpConnections, degrees_async

# Each half is looked for, since a message may cut a secret in two.
HEAD, TAIL = "Zq7wXk", "p9Lm2v"
SECRET = HEAD + TAIL


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(retry, "_FIRST_BACKOFF_SECONDS", 0.0001)


def assert_hidden(*shown):
    for each in shown:
        text = f"{each} {each!r}"
        if isinstance(each, BaseException):
            text += "".join(traceback.format_exception(each)) + repr(vars(each))
            assert_hidden(each.__cause__, each.__context__)
        assert HEAD not in text
        assert TAIL not in text


def sent_by(request):
    return f"{request.path} {request.headers['Authorization']} {request.headers['Cookie']}"


def refuse(request, body, status=401):
    request.reply(status, json.dumps(body).encode())


ECHOES = {
    "message": lambda request: refuse(request, {"message": sent_by(request)}),
    "cut": lambda request: refuse(request, {"message": "x" * 193 + f" {SECRET}"}),
    "200": lambda request: refuse(request, {"error": {"sent": [sent_by(request)]}}, 200),
    "reason": lambda request: request.send_error(403, sent_by(request)),
    "not HTTP": lambda request: request.wfile.write(f"{sent_by(request)}\r\n\r\n".encode()),
    "redirect": lambda request: request.reply(
        302, headers={"Location": f"http://127.0.0.1:{SECRET}/"}
    ),
}
PLACES = {
    "query": ("http://HOST/{id}?key=" + SECRET, {}),
    "password": (f"http://ann:{SECRET}@HOST/{{id}}", {}),
    "user": (f"http://{SECRET}@HOST/{{id}}", {}),
    "user beside a password": (f"http://{SECRET}:x@HOST/{{id}}", {}),
    "nameless": ("http://HOST/{id}?" + SECRET, {}),
    "path": (f"http://HOST/{SECRET}/{{id}}", {}),
    "bearer": ("http://HOST/{id}", {"Authorization": f"Bearer {SECRET}\n"}),
    "cookie": ("http://HOST/{id}", {"Cookie": f"a=b; session={SECRET}; c=d"}),
}


@pytest.mark.parametrize("echo", ECHOES)
@pytest.mark.parametrize("place", PLACES)
def test_what_a_service_echoes(place, echo):
    template, headers = PLACES[place]

    async def ask(url):
        address = template.replace("http://HOST", url).replace("HOST", url.removeprefix("http://"))
        async with HttpConnections(address, headers=headers) as fetch:
            return fetch, await degrees_async(fetch, "ann", "bob", retries=0)

    with http_server(ECHOES[echo]) as url:
        fetch, result = asyncio.run(ask(url))
    assert set(result.errors) == {"ann", "bob"}
    assert_hidden(fetch, result, *result.errors.values())


@pytest.mark.slow
def test_the_command_shows_the_rest_of_the_message():
    with http_server(ECHOES["message"]) as url:
        options = "--url", f"{url}/{{id}}?key={SECRET}", "--header", f"Authorization: Bearer {HEAD}"
        out, err = cli("live", "degrees", "ann", "bob", "--json", *options, status=2)
    expected = "the server answered 401 Unauthorized (/ann?key=*** *** None)"
    assert (json.loads(out)["errors"]["ann"], expected in err) == (expected, True)
    assert_hidden(out, err)


@pytest.mark.parametrize(
    "headers",
    [
        {"Authorization": f"{HEAD}\n{TAIL}"},
        {"Authorization": f"{HEAD}é{TAIL}"},
        {"Authorization": f"{HEAD}\udcff{TAIL}"},
        {f"Bearer {SECRET}": ""},
        {"Authorization": [SECRET]},
    ],
)
def test_a_header_that_cannot_be_sent(headers):
    with pytest.raises(InputError, match="header") as caught:
        HttpConnections("http://127.0.0.1/{id}", headers=headers)
    assert_hidden(caught.value)


@pytest.mark.parametrize(
    "words",
    [["--header", "Authorization:", "Bearer", SECRET], [f"--headers=Authorization: {SECRET}"]],
)
@pytest.mark.slow
def test_a_header_that_is_mistyped(words):
    _, err = cli("live", "degrees", "a", "b", "--url", "http://127.0.0.1/{id}", *words, status=2)
    assert err.endswith(("unrecognized arguments: *** ***\n", "arguments: --headers=***\n"))


def test_a_secret_that_is_echoed_as_the_name_of_a_field():
    async def ask(url):
        async with HttpConnections(f"{url}/{{id}}?key={SECRET}") as fetch:
            return await degrees_async(fetch, "ann", "bob")

    with http_server(lambda ask: refuse(ask, {"ids": [], "quota": {SECRET: 5}}, 200)) as url:
        assert 'also has "quota.***"' in asyncio.run(ask(url)).doubt


@pytest.mark.parametrize("mark", ["/", "?", "#", "?a=", "/&a="])
def test_a_password_that_is_not_escaped(mark, monkeypatch):
    with http_server(lambda request: request.reply(404)) as url:
        address = url.replace("//", f"//ann:{HEAD}{mark}{TAIL}@")
        with pytest.raises(InputError, match="%2F") as live:
            HttpConnections(address + "/{id}")
        with pytest.raises(InputError, match="%2F") as mirror:
            download("wikipedia", url=address)
        monkeypatch.setenv("ALL_PROXY", address)
        with pytest.raises(InputError, match=r"the proxy .*%2F") as proxy:
            download("wikipedia", url=url)
    assert_hidden(live.value, mirror.value, proxy.value)
    assert hide_in_addresses(str(mirror.value)) == str(mirror.value)


def test_a_user_is_not_taken_for_the_host():
    with pytest.raises(InputError, match="%2F"):
        HttpConnections(f"http://ann:12/{TAIL}@127.0.0.1/{{id}}")
    HttpConnections("http://127.0.0.1:12/@{id}")


def test_a_download_sends_its_secrets_but_neither_shows_nor_stores_them(tmp_path, capsys, caplog):
    sent = []

    def answer(request):
        sent.append(sent_by(request))
        if len(sent) > 1:
            return request.send_error(403, sent[-1])
        return request.reply(200, b"[" * 50, {"ETag": '"1"'}, cut_at=9)

    caplog.set_level(logging.INFO)
    with http_server(answer) as url, pytest.raises(InputError) as caught:
        download(
            "wikipedia", url=url.replace("//", f"//ann:{HEAD}@") + f"/?k={TAIL}", progress=True
        )
    assert sent[0] == f"/movies.json?k={TAIL} Basic YW5uOlpxN3dYaw== None"
    assert caught.value.file == f"{url}/movies.json?k=***"
    assert "YW5u" not in str(caught.value)
    assert HEAD not in caplog.text
    stored = [file.read_text() for file in tmp_path.glob("cache/*/downloads/*/*")]
    assert len(stored) == 2
    assert_hidden(caught.value, capsys.readouterr(), stored)


@pytest.mark.parametrize(
    "password", [f"{HEAD}{mark}{TAIL}" for mark in [*"/?#@[", "?a="]] + [f"/{SECRET}"]
)
@pytest.mark.slow
def test_a_redis_password(password):
    pytest.importorskip("redis", reason="needs the redis extra")
    address = f"redis://127.0.0.1:{password}@127.0.0.1:{free_port()}"
    _, err = cli("live", "backlog", "--redis", address, status=2)
    assert "Connection refused" in err if "@" in password else "%2F" in err
    assert_hidden(err)


@pytest.mark.parametrize("command", [["info"], ["info", "films"], ["export", "--output"]])
@pytest.mark.slow
def test_an_address_that_is_given_in_the_wrong_place(command):
    _, err = cli(*command, f"http://ann:{HEAD}@127.0.0.1/films?key={TAIL}", status=2)
    assert "http://***@127.0.0.1/films?key=***" in err
    assert_hidden(err)


@given(st.text(" +/=%&\"'\\aé", max_size=6), st.sampled_from([str, quote, quote_plus, repr]))
def test_a_secret_is_found_however_it_is_escaped(middle, escape):
    secret = HEAD + middle + TAIL
    secrets = Secrets(f"http://127.0.0.1/?key={quote(secret, safe='')}")
    assert_hidden(secrets.hide(f"bad key{escape(secret)}!"))


def test_ordinary_words_stay():
    secrets = Secrets("http://127.0.0.1/friends?limit=100&kind=friend&key=abc")
    assert secrets.hide("100 friends, key=abc") == "100 friends, ***"
    assert hide_in_addresses("see http://127.0.0.1/a@b: c") == "see http://127.0.0.1/a@b: c"


def test_a_secret_that_is_echoed_as_html():
    assert_hidden(Secrets(f"http://127.0.0.1/?key={HEAD}%26{TAIL}").hide(f"Bad {HEAD}&amp;{TAIL}"))
