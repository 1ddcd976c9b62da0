"""Endpoints as servers really write them: paging, failures in disguise, and rate limits."""

import asyncio
import json
import threading
import time

import httpx
import pytest
from servers import http_server

from imdb import InputError, __version__
from imdb._network import rate_limits
from imdb.live import HttpConnections, _throttle, degrees_async

pytestmark = pytest.mark.usefixtures("_short_backoff")


def send(request, body, headers=None, status=200):
    request.reply(status, json.dumps(body).encode(), headers)


def search(answer, a="ann", b="bob", retries=1, directed=False, query="", **options):
    """Search a service that hides nothing, so that any doubt is about its paging."""

    options.setdefault("hidden_lists", False)

    async def ask(url):
        async with HttpConnections(url + "/{id}" + query, **options) as fetch:
            return await degrees_async(fetch, a, b, retries=retries, directed=directed)

    with http_server(answer) as url:
        return asyncio.run(ask(url))


def first_page(body, headers=None, status=200, **options):
    """Search with this as everyone's first page. A page with a 2 in its URL names Bob, and is last."""

    def answer(request):
        if "2" in request.path:
            return send(request, {"data": ["bob"]})
        filled = json.dumps(body).replace("HERE", f"http://{request.headers['Host']}")
        return request.reply(status, filled.encode(), headers)

    return search(answer, **options)


@pytest.mark.parametrize(
    "beside",
    [
        {"next": "HERE/ann?page=2", "count": 1, "previous": None},
        {"next": "?page=2", "has_more": False},
        {"next_page_url": "/ann/2"},
        {"@odata.nextLink": "HERE/ann?$skip=2"},
        {"links": {"self": "/ann", "next": "ann?page=2"}},
        {"_links": {"next": {"href": "/ann/2"}}},
        {"links": [{"rel": "next", "href": "/ann/2"}]},
        {"info": {"count": 1, "next": "/ann/2"}},
        {"paging": {"cursors": {"after": "x"}, "next": "HERE/ann/2"}},
    ],
)
def test_a_next_address_in_the_answer_is_followed(beside):
    result = first_page({"results": [], **beside})
    assert (result.path, result.exact) == (["ann", "bob"], True)


@pytest.mark.parametrize(
    "link",
    [
        '</2>; rel="next last"',
        '</2>; REL="Next"',
        "</2>;rel=next",
        '</ann;page=2>; rel="next"',
        '</ann?fields=a,b&page=2>; title="a=b"; rel="next"',
        r'</1>; title="\", </1>; rel=next"; rel=prev, , </2> ; crossorigin ; rel = "next"',
        '</1>; rel="prev"; rel="next", </2>; rel="next"',
        '</1>; rel="next"; anchor="/eve", </2>; rel="next"; anchor="/ann"',
    ],
)
def test_every_valid_link_header_is_followed(link):
    assert first_page([], {"Link": link}).path == ["ann", "bob"]


@pytest.mark.parametrize(
    ("beside", "cause"),
    [
        ({"meta": {"next_token": "x"}}, '"meta.next_token"'),
        ({"cursor": {"id": 5}}, '"cursor.id"'),
        ({"nextPageToken": "/x"}, '"nextPageToken"'),
        ({"next": 3}, '"next" holds no address'),
        ({"next": None, "links": {"next": "kim"}}, '"links.next" holds no address'),
        ({"has_more": True}, '"has_more"'),
        ({"total": 5}, '"total"'),
        ({"last": False}, '"last"'),
        ({"suivant": None}, '"suivant"'),
        ({"続き": {}}, '"続き"'),
        ({"posts": {"next": "/posts/2"}}, '"posts.next"'),
        ({"user": {"next": None}}, '"user.next"'),
    ],
)
def test_anything_beside_the_list_leaves_a_doubt_that_no_paging_settles(beside, cause):
    body = {"friends": ["eve"], **beside}
    result = first_page(body, directed=True)
    assert (result.exact, result.lower_bound, result.errors) == (False, 1, {})
    assert cause in result.doubt
    assert "paging=False" in result.doubt
    result = first_page(body, directed=True, paging=False)
    assert (result.exact, result.lower_bound) == (True, None)


def test_a_list_in_doubt_is_used():
    result = first_page({"friends": ["bob"], "has_more": True})
    assert (result.path, result.exact, result.doubt) == (["ann", "bob"], True, None)


@pytest.mark.parametrize(
    ("query", "is_whole"),
    [
        ("?anzahl=3", False),
        ("?fields=friends.limit%283%29", False),
        ("?user={id}&limit=3", False),
        ("?user={id}", True),
        ("?limit=30&key=a3b", True),
    ],
)
def test_a_page_may_be_full_if_its_length_is_in_the_query(query, is_whole):
    result = search(lambda request: send(request, [3, 4, 5]), 3, 6, directed=True, query=query)
    assert result.exact == is_whole
    assert is_whole or "its length, 3, is a number in the URL" in result.doubt


def test_a_redirect_may_add_the_page_size():
    def answer(request):
        if "?" in request.path:
            return send(request, ["eve"])
        return request.reply(302, headers={"Location": "?limit=1"})

    assert "its length, 1," in search(answer, directed=True).doubt


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"X-Total-Count": 5}, 200),
        ({"X-WP-TotalPages": 5}, 200),
        ({"X-Next-Page": 3}, 200),
        ({"X-Pagination": '{"TotalCount": 5}'}, 200),
        ({"Pagination": '{"HasNext": true}'}, 200),
        ({"Content-Range": "items 0-0/5"}, 200),
        ({"Link": '/3; rel="next"'}, 200),
        ({"Link": '</ann?page=3>; rel="last"'}, 200),
        ({"Link": '</3>; rel="next"'}, 200),
        ({}, 206),
        ({}, 202),
    ],
)
def test_pagination_in_the_headers_or_status(headers, status):
    assert not first_page([], headers, status).exact


@pytest.mark.parametrize(
    "body",
    [
        {"error": "rate limited", "details": []},
        {"error": {"code": 88}, "data": []},
        {"details": []},
        {"errors": [{"title": "Forbidden"}], "data": ["eve"]},
        {"status": {"error_code": 5}, "data": ["eve"]},
        {"message": "slow down", "data": []},
        {"ok": False, "members": []},
        {"status": "rate_limited", "friends": []},
        {"meta": {"code": 429}, "data": []},
        {"private": True, "friends": []},
        {"errcode": 45009, "errmsg": "no", "list": []},
        {"errno": 5, "data": []},
        {"friends": None},
        {"friends": None, "tags": []},
        {"data": {"user": {"friends": ["bob"]}}, "included": []},
        {},
    ],
)
def test_a_failure_with_a_200_is_no_empty_list(body):
    result = first_page(body)
    assert (result.exact, set(result.errors)) == (False, {"ann", "bob"})


@pytest.mark.parametrize(
    ("body", "options"),
    [
        ({"friends": []}, {}),
        ({"user": {"friends": []}}, {"list_field": "user.friends"}),
        ({"friends": [], "next": None, "previous": None, "count": 0}, {}),
        ({"friends": [], "links": {"self": "/ann", "next": None}}, {}),
        ({"friends": [], "next_cursor": 0, "note": "x"}, {"cursor_field": "next_cursor"}),
        ({"friends": [], "cursor": None, "note": "x"}, {"cursor_field": "cursor"}),
        ({"friends": [], "count": 0, "ok": True}, {"cursor_field": "cursor"}),
        ({"friends": [], "errors": [], "status": 200, "message": "OK"}, {"paging": False}),
        ({"friends": [], "errcode": 0, "stats": {"errors": 3}}, {"paging": False}),
    ],
)
def test_a_whole_list_is_not_doubted(body, options):
    headers = {"Link": '</ann>; rel="first last"', "X-Nextjs-Cache": "HIT"}
    result = first_page(body, headers, **options)
    assert (result.exact, result.lower_bound, result.errors) == (True, None, {})


def test_no_paging_ignores_a_next_field_but_follows_a_link_header():
    body = {"friends": ["bob"], "next": "/ann"}
    assert "paging=False" in str(first_page(body).errors["ann"])
    assert first_page(body, paging=False).path == ["ann", "bob"]
    assert first_page([], {"Link": '</2>; rel="next"'}, paging=False).path == ["ann", "bob"]


@pytest.mark.parametrize("address", ["/ann/2", "?page=2", {"href": "/ann/2"}])
def test_the_cursor_field_may_name_an_address(address):
    result = first_page({"data": [], "paging": {"next": address}}, cursor_field="paging.next")
    assert result.path == ["ann", "bob"]


@pytest.mark.parametrize("cursor", [True, ["x"], {"id": None}])
def test_a_cursor_that_cannot_be_sent_leaves_a_doubt(cursor):
    result = first_page({"data": [], "c": cursor}, list_field="data", cursor_field="c")
    assert (result.exact, '"c" holds no cursor' in result.doubt) == (False, True)


@pytest.mark.parametrize("cursor", ["7", 7])
def test_a_misnamed_cursor_does_not_end_every_list_at_its_first_page(cursor):
    result = first_page({"data": ["eve"], "count": 1, "cursor": cursor}, cursor_field="cursr")
    assert (result.exact, result.lower_bound) == (False, 1)
    assert 'no answer had the cursor "cursr", but one had "cursor"' in result.doubt


def test_a_cursor_that_one_answer_has_is_believed_in_all():
    pages = {"/ann": {"ids": ["eve"]}, "/eve": {"ids": [], "c": "x"}, "/eve?c=x": {"ids": ["bob"]}}

    def answer(request):
        send(request, pages[request.path] | {"status": "fine"})

    result = search(answer, directed=True, cursor_field="c")
    assert (result.distance, result.exact) == (2, True)


def test_no_paging_overrules_neither_a_failure_nor_a_cursor():
    assert not first_page({"friends": [], "error": "busy"}, paging=False).exact
    with pytest.raises(InputError, match="cursor"):
        HttpConnections("http://127.0.0.1/{id}", paging=False, cursor_field="cursor")


@pytest.mark.parametrize(
    ("body", "list_field", "key"),
    [
        ('{"friends": ["bob"], "friends": []}', None, "friends"),
        ('{"user": {"friends": ["bob"]}, "user": {"friends": []}}', "user.friends", "user"),
        ('{"a": [{"b": ["bob"], "b": []}]}', "a.0.b", "b"),
        ('[{"id": "bob", "id": "eve"}]', None, "id"),
        ('{"friends": [], "note": 1, "note": 2}', None, None),
    ],
)
def test_a_repeated_key_fails_if_the_list_depends_on_it(body, list_field, key):
    options = {"list_field": list_field, "paging": False}
    result = search(lambda request: request.reply(200, body.encode()), **options)
    assert result.exact == (key is None)
    assert result.exact or f'repeats the key "{key}"' in str(result.errors["ann"])


@pytest.mark.parametrize(
    ("field", "cause"),
    [("a.1.b", None), ("a.0.b", 'a.0.error is "5"'), ("a.2.b", "no list"), ("a.-1.b", "no list")],
)
def test_a_field_may_index_a_list(field, cause):
    result = first_page({"a": [{"b": [], "error": 5}, {"b": ["bob"]}]}, list_field=field)
    assert cause in str(result.errors["ann"]) if cause else result.path == ["ann", "bob"]


@pytest.mark.parametrize("given", [None, {"user-agent": "mine"}])
def test_the_user_agent_is_ours_unless_one_is_given(given):
    agents = []

    def answer(request):
        agents.extend(request.headers.get_all("User-Agent"))
        send(request, ["bob"])

    search(answer, headers=given)
    assert agents == ["mine" if given else f"six-degrees/{__version__}"]


def test_the_options_name_the_list_the_id_and_the_cursor():
    def answer(request):
        # The last page is empty, and its cursor stays where it was.
        after = request.path.partition("?after=")[2]
        keys = {"": ["eve"], "a%2Bb%3D": ["bob"], "end": []}[after]
        page = {"endCursor": "end" if after else "a+b="}
        edges = [{"id": 1, "node": {"key": key}} for key in keys]
        send(request, {"user": {"id": 1, "edges": edges, "pageInfo": page}, "tags": []})

    shape = {"list_field": "user.edges", "id_field": "node.key"}
    cursor = {"cursor_field": "user.pageInfo.endCursor", "cursor_param": "after"}
    assert search(answer, **shape, **cursor).path == ["ann", "bob"]
    for mistake in ({"cursor_field": "cursor"}, {"cursor_param": "from"}, {"list_field": "edges"}):
        assert not search(answer, **shape | cursor | mistake).exact


@pytest.mark.parametrize(
    ("a", "b", "path"),
    [(1, 2, [1, 2]), (1, "4", [1, "2", "007", "4"]), (4, 1, [4, "007", 2, 1]), (1, "1", [1])],
)
def test_ends_may_be_integers(a, b, path):
    lists = {"/1": [2], "/2": ["1", "007"], "/007": [2, 4], "/4": ["007"]}
    result = search(lambda request: send(request, lists[request.path]), a, b)
    assert (result.path, result.exact) == (path, True)


@pytest.mark.parametrize("hidden_lists", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_a_missing_end_is_unknown_though_the_other_has_no_connections(directed, hidden_lists):
    def answer(request):
        send(request, [], status=200 if "ann" in request.path else 404)

    result = search(answer, directed=directed, hidden_lists=hidden_lists)
    assert (result.exact, [*result.errors]) == (False, ["bob"])


NOON = "Sun, 01 Jun 2025 12:00:00 GMT"  # This is 1748779200 in seconds from 1970.


@pytest.mark.parametrize(
    ("headers", "wait"),
    [
        ({"Retry-After": "7", "X-RateLimit-Reset": "99"}, 7),
        ({"Retry-After": "Sun, 01 Jun 2025 12:00:07 GMT"}, 7),
        ({"x-ratelimit-remaining": "0", "x-ratelimit-reset": "1748779207"}, 7),
        ({"x-ratelimit-remaining": "9", "x-ratelimit-reset": "1748779207"}, 0),
        ({"X-RateLimit-Reset": "2025-06-01T12:00:07.500000Z"}, 7.5),
        ({"X-RateLimit-Reset": "1748779207000"}, 7),
        ({"x-rate-limit-reset": "1748779207"}, 7),
        ({"RateLimit-Reset": "7"}, 7),
        ({"RateLimit": '"default";r=0;t=7'}, 7),
        ({"X-RateLimit-Reset": "1748779100"}, 0),
        ({"Retry-After": "nan"}, 0),
        ({}, 0),
    ],
)
def test_the_requested_wait_is_by_the_servers_clock(headers, wait):
    assert rate_limits.requested_wait(httpx.Headers({"Date": NOON, **headers})) == wait


@pytest.mark.parametrize(
    ("status", "headers"),
    [
        (403, {"Retry-After": 0.05}),
        (403, {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": 0.05}),
        (429, {"X-RateLimit-Reset": 0.05}),
    ],
)
def test_rate_limits_are_waited_out_and_use_up_no_retries(status, headers):
    times = []

    def answer(request):
        times.append(time.monotonic())
        if len(times) % 2:
            return request.reply(status, headers=headers)
        page = len(times) // 2
        return send(request, ["bob"] if page == 3 else {"ids": [], "next": f"?page={page}"})

    assert search(answer, retries=0).path == ["ann", "bob"]
    assert (
        min(later - refused for refused, later in zip(times[::2], times[1::2], strict=True)) >= 0.05
    )


def test_a_limit_that_never_lifts_or_lifts_too_late_is_a_failure():
    assert not first_page([], {"Retry-After": 0.01}, 429).exact
    asked = []

    def answer(request):
        asked.append(request.path)
        if len(asked) > 1:
            return request.reply(429, headers={"Retry-After": 9})
        return send(request, [f"fan {n}" for n in range(50)])

    result = search(answer, max_wait=1)
    assert (result.exact, len(result.errors), len(asked) < 15) == (False, 51, True)
    assert "max_wait=9" in str(result.errors["fan 49"])


SECONDARY_LIMIT = {
    "message": "You have exceeded a secondary rate limit. Please wait a few minutes."
}
QUOTA_LEFT = {"x-ratelimit-remaining": 4000, "x-ratelimit-reset": 2_000_000_000}


@pytest.fixture
def waits(monkeypatch):
    """Record each wait that the throttle begins, and let it last a thousandth as long."""
    begun, wait = [], _throttle.Throttle.wait

    def shortened(self, seconds, *why):
        begun.append(seconds)
        wait(self, seconds / 1000, *why)

    monkeypatch.setattr(_throttle.Throttle, "wait", shortened)
    return begun


def limited(status, body, refusals):
    """Return a server that refuses Ann's 30 followees so many times, and its list of requests."""
    asked = []

    def answer(request):
        asked.append(request.path)
        if 1 < len(asked) <= 1 + refusals:
            if len(asked) <= 9:
                in_flight.wait()
            return send(request, body, QUOTA_LEFT, status)
        return send(request, [f"fan {n}" for n in range(30)] if request.path == "/ann" else [])

    in_flight = threading.Barrier(8)
    return answer, asked


@pytest.mark.parametrize(
    ("status", "body"), [(403, SECONDARY_LIMIT), (429, SECONDARY_LIMIT), (429, {})]
)
def test_a_limit_with_no_named_wait_holds_every_request_for_a_minute(waits, status, body):
    answer, asked = limited(status, body, refusals=8 + 1)
    result = search(answer, b="fan 99", retries=0, directed=True)
    assert (result.exact, result.errors, waits[:2]) == (True, {}, [60, 120])
    assert len(asked) == 32 + 9


@pytest.mark.parametrize(("max_wait", "held"), [(300, [60, 120, 120]), (5, [5]), (0, [])])
def test_the_holds_end_at_max_wait_and_then_nothing_is_sent(waits, max_wait, held):
    answer, asked = limited(403, SECONDARY_LIMIT, refusals=999)
    result = search(answer, directed=True, max_wait=max_wait)
    assert (result.exact, len(result.errors), waits) == (False, 30, held)
    assert len(asked) == 1 + 8 + len(held)
    assert f"did not lift within {max_wait} s; use max_wait=" in str(result.errors["fan 29"])


def test_another_403_is_no_rate_limit_and_its_message_is_shown(waits):
    error = first_page({"message": "Must have admin rights"}, QUOTA_LEFT, 403).errors["ann"]
    assert (str(error), waits) == ("the server answered 403 Forbidden (Must have admin rights)", [])


def test_a_wait_for_one_url_holds_the_reverse_one_too():
    times = []

    def answer(request):
        times.append(time.monotonic())
        send(request, ["eve", "kim"], {"RateLimit-Remaining": 0, "RateLimit-Reset": 0.2})

    async def ask(url):
        async with HttpConnections(url + "/{id}") as to, HttpConnections(url + "/by/{id}") as fro:
            return await degrees_async(to, "ann", "bob", reverse=fro)

    with http_server(answer) as url:
        assert asyncio.run(ask(url)).distance == 2
    assert times[1] - times[0] >= 0.2


def test_two_searches_can_share_one_endpoint():
    async def both(url):
        async with HttpConnections(url + "/{id}") as fetch:
            return await asyncio.gather(fetch("ann"), fetch("ann"))

    def answer(request):
        send(request, [2] if "?" in request.path else {"ids": [1], "next": "?more"})

    with http_server(answer) as url:
        assert asyncio.run(both(url)) == [["1", "2"]] * 2
