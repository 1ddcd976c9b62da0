"""Endpoints as servers really write them: paging, failures in disguise, and rate limits."""

import asyncio
import json
import re
import shlex
import time
from datetime import UTC, datetime
from itertools import pairwise
from urllib.parse import parse_qsl, urlsplit

import httpx
import pytest
from servers import http_server
from support import ROOT, cli

from imdb._io import retry
from imdb.live import HttpConnections, degrees_async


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
        ({"cursor": "x"}, "--cursor-field"),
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
        ({"total": 5}, "stops at 1, but total is 5"),
        ({"count": 5, "next": None}, "count is 5"),
        ({"meta": {"totalElements": 5}}, "totalElements"),
        ({"friend_count": 5}, "friend_count"),
        ({"page": 1, "total_pages": 3}, "total_pages"),
        ({"page": 1, "per_page": 1}, "per_page"),
        ({"errors": [{"title": "Forbidden"}]}, "reports a failure"),
        ({"others": []}, "--list-field"),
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
    ],
)
def test_a_whole_list_is_not_doubted(beside):
    headers = {"Link": '</ann?page=1>; rel="last"', "X-Total-Count": 0, "X-Nextjs-Cache": "HIT"}
    result = first_page({"friends": [], **beside}, headers)
    assert (result.exact, result.lower_bound, result.errors) == (True, None, {})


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
    assert retry.requested_wait(httpx.Headers({"Date": NOON, **headers})) == wait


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
    assert "--max-wait" in str(result.errors["fan 49"])


def test_two_searches_can_share_one_endpoint():
    async def both(url):
        async with HttpConnections(url + "/{id}") as fetch:
            return await asyncio.gather(fetch("ann"), fetch("ann"))

    def answer(request):
        send(request, [2] if "?" in request.path else {"ids": [1], "next": "?more"})

    with http_server(answer) as url:
        assert asyncio.run(both(url)) == [["1", "2"]] * 2


def github(address, query, follows):
    page = int(query.get("page", 1))
    link = f'<{address}?page={page + 1}>; rel="next", <{address}?page={len(follows)}>; rel="last"'
    users = [{"login": id, "id": 5} for id in follows[page - 1 : page]]
    return users, {"Link": link} if page < len(follows) else {}


def mastodon(address, query, follows):
    at = int(query.get("max_id", 0))
    link = f'<{address}?max_id={at + 1}>; rel="next", <{address}?since_id={at}>; rel="prev"'
    accounts = [{"id": id, "acct": "someone", "following_count": 9} for id in follows[at : at + 1]]
    return accounts, {"Link": link} if accounts else {}


def bluesky(address, query, follows):
    at = int(query.get("cursor", "3k0")[2:])
    body = {"subject": {"did": query["actor"], "handle": "someone.test", "labels": []}}
    body["follows"] = [{"did": id, "handle": "other.test"} for id in follows[at : at + 1]]
    return body | ({"cursor": f"3k{at + 1}"} if body["follows"] else {}), {}


def x(address, query, follows):
    at = int(query.get("pagination_token", "T0")[1:])
    users = [{"id": id, "name": "Someone", "username": "someone"} for id in follows[at : at + 1]]
    meta = {"result_count": len(users)} | ({"previous_token": f"T{at - 1}"} if at else {})
    meta |= {"next_token": f"T{at + 1}"} if at + 1 < len(follows) else {}
    return {"meta": meta} | ({"data": users} if users else {}), {}


def rate_limit_response(service):
    soon = time.time() + 0.1
    return {
        github: (403, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(soon)}),
        mastodon: (429, {"X-RateLimit-Reset": datetime.fromtimestamp(soon, UTC).isoformat()}),
        bluesky: (429, {"RateLimit-Remaining": 0, "RateLimit-Reset": int(soon)}),
        x: (429, {"x-rate-limit-remaining": 0, "x-rate-limit-reset": int(soon)}),
    }[service]


@pytest.mark.parametrize("service", [github, mastodon, bluesky, x])
@pytest.mark.slow
def test_the_manuals_recipes(service):
    manual = (ROOT / "docs" / "live.md").read_text().replace("\\\n", "")
    recipe = re.search(rf"(?im)^# {service.__name__}\b.*\nimdb live degrees A B (.*)", manual)[1]
    ids = [f"did:plc:{n}" if service is bluesky else str(2**62 + n) for n in range(5)]
    follows = {one: [ids[4], other] for one, other in pairwise(ids[:4])} | {ids[4]: []}
    refusals = [rate_limit_response(service)]

    def answer(request):
        if refusals:
            status, headers = refusals.pop()
            return send(request, {"message": "rate limit exceeded"}, headers, status)
        parts = urlsplit(request.path)
        query = dict(parse_qsl(parts.query))
        profile = query.get("actor") or parts.path.split("/")[-2]
        return send(request, *service(url + parts.path, query, follows[profile]))

    with http_server(answer) as url:
        on_loopback, replaced = re.subn(r"https://[^/]+", url, recipe)
        assert replaced == 1
        out, _ = cli("live", "degrees", ids[0], ids[3], *shlex.split(on_loopback), "--json")
    assert (json.loads(out)["path"], json.loads(out)["exact"]) == (ids[:4], True)
