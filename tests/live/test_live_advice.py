"""Advice is true: following what a failure or a doubt says gives the right path.

The last test reads the source of `imdb.live`, and fails if some advice there is never followed.
"""

import ast
import asyncio
import json
import pickle

import pytest
from servers import RedisServer, http_server
from support import ROOT, tool

from imdb import InputError
from imdb.live import HttpConnections, Index, degrees_async

PAGES = {"/ann": {"ids": [], "cursor": "x"}, "/ann?after=x": ["bob"]}
CURSOR = {"cursor_field": "cursor", "cursor_param": "after"}
BY_NUMBER = {"/ann": {"id": 1, "ids": [2]}, "/bob": {"id": 2, "ids": [1]}}

# Each case has what the server answers, the options that fail, and those that are then advised.
CASES = {
    "to name the list": ({"/ann": {"a": ["bob"], "b": []}}, {}, {"list_field": "a"}),
    "to name an item's id": ({"/ann": [{"login": "bob"}]}, {}, {"id_field": "login"}),
    "if a field holds a cursor": (PAGES, {}, CURSOR),
    "to name the field that holds it": (PAGES, {"cursor_param": "after"}, {"cursor_field": "cursor"}),
    "if the cursor goes by another name in the query": (PAGES | {"/ann?cursor=x": PAGES["/ann"]}, {"cursor_field": "cursor"}, {"cursor_param": "after"}),
    "if the service pages by Link header or not at all": ({"/ann": {"ids": ["eve"], "count": 1}, "/eve": ["ann", "bob"]}, {}, {"paging": False}),
    "if this service hides no lists": ({"/ann": ["al", "eve"], "/eve": ["kim"], "/kim": ["bob"]}, {"directed": True}, {"hidden_lists": False}),
    "with a larger number, to read on": (PAGES, CURSOR | {"max_pages": 1}, {"max_pages": 2}),
    "if an answer gives its profile's own id": (BY_NUMBER, {}, {"subject_field": "id"}),
    "if connections really go one way": ({"/ann": ["eve", "kim"], "/bob": ["al", "jo", "cy"], "/eve": ["bob"]}, {}, {"directed": True}),
    "to wait for it": ({"/ann": ["bob"], "refusals": 1}, {"max_wait": 0}, {"max_wait": 1}),
}  # fmt: skip


def search(answers, directed=False, **options):
    refusals = [429] * answers.get("refusals", 0)

    def answer(request):
        if refusals:
            return request.reply(refusals.pop(), headers={"Retry-After": 0.01})
        return request.reply(200, json.dumps(answers.get(request.path, [])).encode())

    async def ask(url):
        async with HttpConnections(url + "/{id}", **options) as fetch:
            return await degrees_async(fetch, "ann", "bob", directed=directed)

    with http_server(answer) as url:
        return asyncio.run(ask(url))


@pytest.mark.parametrize("when", CASES)
def test_a_search(when):
    answers, failing, advised = CASES[when]
    try:
        result = pickle.loads(pickle.dumps(search(answers, **failing)))
        problem = result.errors.get("ann") or result.doubt
    except InputError as error:
        problem = error
    assert " --" not in str(problem)
    assert [each.options.keys() for each in problem.advice if each.when == when] == [advised.keys()]
    result = search(answers, **failing | advised)
    assert (result.exact, result.path[-1]) == (True, "bob")


def test_another_radius(tmp_path):
    redis = pytest.importorskip("redis", reason="needs the redis extra")
    with RedisServer(tool("redis-server"), tmp_path) as server:
        Index(client := redis.Redis.from_url(server.url), radius=2)
        with pytest.raises(InputError, match="has radius 2; use prefix='NAME' for another index"):
            Index(client, radius=3)
        assert Index(client, radius=3, prefix="other").radius == 3


def test_all_the_advice_is_followed_here():
    given = {
        node.args[0].value
        for file in ROOT.glob("imdb/live/*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "use"
    }
    assert given == {*CASES, "for another index"}
