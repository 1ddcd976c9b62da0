"""Endpoints as servers really write them: paging, failures in disguise, and rate limits."""

import asyncio
import json
import threading
import time

import httpx
import pytest
from servers import http_server

from imdb import InputError, __version__
from imdb._network import rate_limits, retry
from imdb.live import HttpConnections, _throttle, degrees_async


@pytest.fixture(autouse=True)
def _short_backoff(monkeypatch):
    monkeypatch.setattr(retry, "_FIRST_BACKOFF_SECONDS", 0.0001)


@pytest.fixture(scope="module", autouse=True)
def _load_certificates_once():
    """Loading them is most of the cost of a client, and these servers have none."""
    context = httpx.create_ssl_context()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("httpx._transports.default.create_ssl_context", lambda **_: context)
        yield


def send(request, body, headers=None, status=200):
    request.reply(status, json.dumps(body).encode(), headers)


def search(answer, a="ann", b="bob", retries=1, directed=False, **options):
    async def ask(url):
        async with HttpConnections(url + "/{id}", **options) as fetch:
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
        ({"meta": {"next_token": "x"}}, "meta.next_token"),
        ({"cursor": "x"}, "cursor_field="),
        ({"cursor": {"id": 5}}, "cursor"),
        ({"cursor": "x", "next_birthday": None, "limit_exceeded": False}, "cursor"),
        ({"nextPageToken": "/x"}, "nextPageToken"),
        ({"next": 3}, "next is 3"),
        ({"next_cursor": 1374004777531007833}, "next_cursor"),
        ({"response_metadata": {"next_cursor": "x"}}, "next_cursor"),
        ({"pageInfo": {"hasNextPage": True}}, "hasNextPage"),
        ({"has_more": True, "next": None}, "has_more"),
        ({"incomplete_results": True}, "incomplete_results"),
        ({"IsTruncated": True}, "IsTruncated"),
        ({"last": False}, "last"),
        ({"end_of_stream": False}, "end_of_stream"),
        ({"size": 2, "pagelen": 1}, "pagelen"),
        ({"itemsPerPage": 1}, "itemsPerPage"),
        ({"offset": "itr/rec"}, "offset"),
        ({"continuation": "x"}, "continuation"),
        ({"nextCursorMark": "x"}, "nextCursorMark"),
        ({"next_page_params": {"block": 5}}, "next_page_params"),
        ({"@attr": {"page": "1", "totalPages": "3"}}, "totalPages"),
        ({"page_context": {"has_more_page": True}}, "has_more_page"),
        ({"next_max_id": "x"}, "next_max_id"),
        ({"has_more_friends": True}, "has_more_friends"),
        ({"friends_meta": {"total": 5}}, "friends_meta.total"),
        ({"result_info": {"total_count": 5}}, "result_info.total_count"),
        ({"additional_data": {"pagination": {"more_items_in_collection": True}}}, "more_items"),
        ({"status": {"error_code": 5}}, "reports a failure"),
        ({"total": 5}, "stops at 1, but total is 5"),
        ({"count": 5, "next": None}, "count is 5"),
        ({"meta": {"totalElements": 5}}, "totalElements"),
        ({"friend_count": 5}, "friend_count"),
        ({"page": 1, "total_pages": 3}, "total_pages"),
        ({"page": 1, "per_page": 1}, "per_page"),
        ({"errors": [{"title": "Forbidden"}]}, "reports a failure"),
        ({"others": []}, "list_field="),
    ],
)
def test_pagination_that_cannot_be_followed_is_a_failure(beside, cause):
    result = first_page({"friends": ["eve"], **beside})
    assert (result.exact, cause in str(result.errors["ann"])) == (False, True)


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
    "beside",
    [
        {"next": None, "previous": "/ann/0", "count": 0, "cursor": "this page's"},
        {"next_cursor": 0, "next_cursor_str": "0", "previous_cursor": -5},
        {"pageInfo": {"hasNextPage": False, "endCursor": "x"}},
        {"error": None, "errors": [], "ok": True, "status": 200, "message": "OK"},
        {"errcode": 0, "errmsg": "ok", "data": None, "end_of_stream": True},
        {"page": 1, "total_pages": 1, "per_page": 20, "total_posts": 9},
        {"user": {"id": "ann", "count": 7, "next": "/x"}, "rate_limit": {"remaining": 5}},
        {"posts": {"total": 40, "has_more": True, "next": "/posts/2"}},
        {"stats": {"count": 40, "errors": 3}, "page_views": {"count": 9}},
        {"meta": {"photos": {"total": 40}, "next_maintenance": "May"}},
        {"next_birthday": "2031-05-01", "nextEventId": 7, "next_post_url": "/posts/2"},
        {
            "has_more_posts": True,
            "limited_edition": True,
            "after_party": "x",
            "marker_color": "red",
        },
        {"total_followers": 40, "bookmark_count": 3},
    ],
)
def test_a_whole_list_is_not_doubted(beside):
    headers = {"Link": '</ann?page=1>; rel="last"', "X-Total-Count": 0, "X-Nextjs-Cache": "HIT"}
    result = first_page({"friends": [], **beside}, headers)
    assert (result.exact, result.lower_bound, result.errors) == (True, None, {})


@pytest.mark.parametrize(
    ("beside", "headers"),
    [
        ({"count": 40}, {}),
        ({"next": "kim"}, {}),
        ({"next": "/ann"}, {}),
        ({"limit": 1}, {}),
        ({}, {"X-Total-Count": 40}),
        ({}, {"Link": '</ann?page=3>; rel="last"'}),
    ],
)
def test_no_paging_is_advised_and_takes_the_answer_as_the_whole_list(beside, headers):
    body = {"friends": ["bob"], **beside}
    assert "paging=False" in str(first_page(body, headers).errors["ann"])
    result = first_page(body, headers, paging=False)
    assert (result.path, result.exact) == (["ann", "bob"], True)


def test_no_paging_overrules_neither_a_failure_nor_a_cursor():
    assert not first_page({"friends": [], "error": "busy"}, paging=False).exact
    with pytest.raises(InputError, match="cursor"):
        HttpConnections("http://127.0.0.1/{id}", paging=False, cursor_field="cursor")


def test_no_paging_is_not_advised_once_a_second_page_was_seen():
    error = first_page({"data": ["eve"], "next": "/2", "total": 9}).errors["ann"]
    assert str(error) == "the list stops at 2, but total is 9"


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
    result = search(lambda request: request.reply(200, body.encode()), list_field=list_field)
    assert result.exact == (key is None)
    assert result.exact or f'repeats the key "{key}"' in str(result.errors["ann"])


@pytest.mark.parametrize(
    ("field", "cause"),
    [("a.1.b", None), ("a.0.b", "a.0.total is 5"), ("a.2.b", "no list"), ("a.-1.b", "no list")],
)
def test_a_field_may_index_a_list(field, cause):
    result = first_page({"a": [{"b": [], "total": 5}, {"b": ["bob"]}]}, list_field=field)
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
        last = request.path.endswith("?after=a%2Bb%3D")
        page = {"hasNextPage": not last, "endCursor": "a+b="}
        edges = [{"id": 1, "node": {"key": "bob" if last else "eve"}}]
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


@pytest.mark.parametrize("directed", [False, True])
def test_a_missing_end_is_unknown_though_the_other_has_no_connections(directed):
    def answer(request):
        send(request, [], status=200 if "ann" in request.path else 404)

    result = search(answer, directed=directed)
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
