"""The JSON API, on a real server."""

import asyncio
import json
import threading
from collections import Counter

import httpx
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from servers import imdb_serve
from support import CONFORMANCE, cli, run

from imdb import actors_at, all_paths, imdb
from imdb._queries.picture import layout_rows, whole_row
from imdb._store.database import records_of

pytest.importorskip("starlette", reason="needs the web extra")
EDGES = CONFORMANCE / "edges"
PAIR = "source=Player 116&target=Player 139"


@pytest.fixture(scope="module")
def client():
    with imdb_serve("--data", EDGES) as url, httpx.Client(base_url=url, timeout=60) as client:
        assert url.startswith("http://127.0.0.1:")
        yield client


@pytest.mark.parametrize(
    ("route", "command"),
    [
        ("path?source=zoe angstrom&target=Zz Top Row", ["path", "zoe angstrom", "Zz Top Row"]),
        (f"path?{PAIR}&years=1970-1990&avoid=Player 112&avoid_film=Tangle 63", ["path", "Player 116", "Player 139", "--years", "1970-1990", "--avoid", "Player 112", "--avoid-film", "Tangle 63"]),
        (f"paths?{PAIR}&limit=3", ["path", "Player 116", "Player 139", "--all", "--limit", 3]),
        ("find?q=evergreen", ["find", "evergreen"]),
        ("find?q=Bu&complete=true&limit=2", ["find", "Bu", "--complete", "--limit", 2]),
        ("center?name=Link 3", ["center", "Link 3"]),
        ("credits?name=Evergreen", ["credits", "Evergreen"]),
        ("cast?title=The Remake (1894)", ["cast", "The Remake (1894)"]),
        ("info", ["info"]),
        ("top", ["top"]),
        (f"path?{PAIR}&best_known=true&via=player 112", ["path", "Player 116", "Player 139", "--best-known", "--via", "player 112"]),
        (f"paths?{PAIR}&limit=2&via_film=Tangle 63", ["path", "Player 116", "Player 139", "--all", "--limit", 2, "--via-film", "Tangle 63"]),
    ],
)  # fmt: skip
@pytest.mark.slow
def test_it_gives_the_commands_json(client, route, command):
    expected = json.loads(run("imdb", *command, "--json", "--data", EDGES).stdout)
    if route == "info":
        del expected["directory"]  # The API does not reveal paths on the server.
    assert client.get(f"api/{route}").json() == expected


def test_no_path_is_an_answer(client):
    response = client.get("api/path?source=Link 0&target=Link 8")
    assert (response.status_code, response.json()["links"], response.json()["links_needed"]) == (
        200,
        None,
        8,
    )


@pytest.mark.parametrize(
    ("route", "status", "message"),
    [
        ("api/path?source=Link 0", 400, "name a second actor"),
        (f"api/path?{PAIR}&max_links=51", 400, "max_links"),
        (f"api/path?{PAIR}&years=soon", 400, "expected years"),
        (f"api/path?{PAIR}&avoid=Player 116", 400, "one end of the path"),
        (f"api/path?{PAIR}" + "&avoid=A" * 21, 400, "a search can avoid at most 20 actors"),
        (f"api/paths?{PAIR}&limit=101", 400, "limit"),
        (f"api/picture?{PAIR}&index={10**40}", 400, "there are only"),
        (f"api/path?{PAIR}&via=A&via_film=Tangle 63", 400, "one actor or film"),
        (f"api/row?{PAIR}&depth=99", 400, "there are only"),
        ("api/puzzle?level=fiendish", 400, "easy, medium, hard"),
        ("api/puzzle?seed=-1", 400, "seed"),
        ("api/play?source=Link 0&target=Link 1", 400, "too easy"),
        ("api/play?source=Link 0&target=Link 2&step=Tangle 63", 400, "doesn't list Link 0"),
        ("api/find?q=" + "x" * 301, 400, "at most 300"),
        ("api/find?q=" + "x" * 9000, 414, "8192 bytes"),
        ("api/credits?name=evergreen&exact=true", 404, "no actor named"),
        ("api/path?source=A&target=b&exact=true", 404, 'no actor named "b"'),
        ("api/cast?title=%00%ff", 404, "no film named"),
        ("static/..%2f_app.py", 404, "Not Found"),
        ("docs", 404, "Not Found"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_errors_are_json_with_the_right_status(client, route, status, message):
    response = client.get(route)
    assert (response.status_code, message in response.json()["error"]) == (status, True)
    assert "conformance" not in response.text
    assert "default-src 'none'" in response.headers["content-security-policy"]


def test_a_game_is_played_with_nothing_kept_on_the_server(client):
    puzzle = client.get("api/puzzle?seed=7").json()
    game = {"source": puzzle["source"], "target": puzzle["target"], "step": []}
    links = client.get("api/path", params=game).json()["links"]
    refused = client.get("api/play", params=game | {"move": "qqqqqqq"}).json()
    assert (refused["refused"], refused["steps"]) == ('No film named "qqqqqqq".', [])
    for move in (text for k in links for text in (f"{k['title']} ({k['year']})", k["costar"])):
        assert "shortest" not in client.get("api/play", params=game).json()
        position = client.get("api/play", params=game | {"move": move}).json()
        game["step"] = position["steps"]
    assert (position["turn"], position["links"], position["par"]) == (None, links, puzzle["par"])


def test_the_actors_at_a_distance_come_a_page_at_a_time(client, edges):
    pages = [
        client.get(f"api/at?name=Player 116&links=2&limit=5&start={n}").json()
        for n in range(0, 200, 5)
    ]
    names = [name for page in pages for name in page["actors"]]
    assert sorted(names) == sorted(actors_at(edges, "Player 116", 2))
    assert pages[0]["total"] == len(names) > 5


def test_an_unknown_name_comes_with_suggestions(client):
    response = client.get("api/center?name=Zebedee Victorian")
    assert (response.status_code, response.json()["suggestions"]) == (404, ["Late Victorian"])


def test_openapi_the_health_check_and_other_methods(client):
    described = client.get("openapi.json").json()["paths"]
    assert {
        f"/api/{name}" for name in ("path", "paths", "find", "center", "credits", "cast", "info")
    } <= {*described}
    limits = {
        p["name"]: p["schema"].get("maxLength") for p in described["/api/path"]["get"]["parameters"]
    }
    assert limits["source"] == 300
    assert client.get("healthz").json() == {"status": "ok"}
    assert client.post("api/path").status_code == 405


def test_openapi_keeps_the_released_names_of_its_schemas(client):
    response = client.get("openapi.json")
    assert "PictureRow" in response.json()["components"]["schemas"]


def test_damage_is_a_500_that_names_no_file(tmp_path):
    actors, movies = (
        bytearray((CONFORMANCE / "three" / name).read_bytes()) for name in oracle.NAMES
    )
    actors[26] = 0x7F
    with imdb_serve("--data", oracle.save(tmp_path, (actors, movies))) as url:
        response = httpx.get(f"{url}api/credits?name=Cher")
    assert (response.status_code, ".data" in response.text) == (500, False)


def test_a_port_in_use(client):
    assert "cannot listen" in cli("serve", "--port", client.base_url.port, status=2)[1]


@pytest.mark.parametrize(
    "slow", ["center?name=link 1", "find?q=x", "path?source=x&target=y", "paths?source=x&target=y"]
)
def test_slow_requests_never_stall_the_others(edges, monkeypatch, slow):
    from imdb.names import _lookup
    from imdb.web import create_app

    release = threading.Event()
    monkeypatch.setattr(
        _lookup,
        "new_ranking",
        lambda *a, real=_lookup.new_ranking, **k: release.wait() and real(*a, **k),
    )

    async def scenario():
        transport = httpx.ASGITransport(create_app(edges))
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as client:
            stuck = [asyncio.create_task(client.get(f"/api/{slow}")) for _ in range(60)]
            await asyncio.sleep(0.2)
            try:
                for route in (
                    f"/api/path?{PAIR}",
                    "/api/credits?name=A",
                    "/api/info",
                    "/healthz",
                    "/",
                ):
                    assert (await client.get(route)).status_code == 200
                assert not any(task.done() for task in stuck)
            finally:
                release.set()
                await asyncio.gather(*stuck)

    asyncio.run(scenario())


@given(oracle.small_worlds(actors=9, films=14, max_credits=45), st.booleans())
def test_the_picture_accounts_for_every_path(tmp_path, credits, detour):
    db = imdb(oracle.write(tmp_path, credits))
    paths = all_paths(db, credits[0][0], credits[-1][0], via=credits[1][0] if detour else None)
    walks = list(map(oracle.nodes_of, paths))
    for depth, row in enumerate(
        layout_rows(records_of(db), paths._layers, len(walks) - 1, 2) if walks else []
    ):
        passing = Counter(walk[depth] for walk in walks)
        assert len(row["cells"]) <= 2
        total, cells = whole_row(records_of(db), paths._layers, depth, slice(None))
        assert total == len(passing)
        assert [cell["share"] for cell in cells] == [
            n / len(walks) for _, n in passing.most_common()
        ]
        assert sum(cell["records"] for cell in row["cells"]) == len(passing)
        for column, cell in enumerate(row["cells"]):
            node = (cell["text"], cell["year"]) if cell["year"] else cell["text"]
            assert cell["chosen"] == (node == walks[-1][depth])
            assert not node or cell["share"] == passing[node] / len(walks)
            arriving = sum(flow["share"] for flow in row["flows"] if flow["below"] == column)
            assert depth == 0 or arriving == pytest.approx(cell["share"])
