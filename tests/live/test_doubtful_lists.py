"""A service may hide a list or cut it short. No answer that is marked exact is wrong for that."""

import asyncio
import json
from dataclasses import dataclass, field
from itertools import pairwise
from random import Random
from urllib.parse import parse_qsl, urlsplit

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from servers import http_server
from support import cli

from imdb import InputError
from imdb.live import HttpConnections, degrees, degrees_async

pytestmark = pytest.mark.usefixtures("_short_backoff")

PAGE_SIZE = 2
FOLLOWED = ["link", "next", "cursor"]
CUT_SHORT = ["silent", "unknown word", "header"]
WITHHELD = ["hidden", "hidden in an envelope", "refused", "error"]


@dataclass
class Service:
    """Serves /out/ID and /in/ID. `styles` says how, by those paths; the default is `style`."""

    graph: networkx.Graph = None
    styles: dict = field(default_factory=dict)
    style: str = "link"
    url: str = ""

    def __call__(self, request):
        parts = urlsplit(request.path)
        _, way, profile = parts.path.split("/")
        graph = self.graph.reverse() if way == "in" else self.graph
        ids = sorted(graph[int(profile)])
        start = int(dict(parse_qsl(parts.query)).get("after", "p0")[1:])
        page, rest = ids[start : start + PAGE_SIZE], ids[start + PAGE_SIZE :]
        cursor = f"p{start + PAGE_SIZE}" if rest else None
        address = f"?limit={PAGE_SIZE}&after={cursor}" if rest else None
        status, body, headers = {
            "link": (200, page, {"Link": f'<{address}>; rel="next"'} if rest else {}),
            "next": (200, {"count": len(ids), "next": address, "ids": page}, {}),
            "cursor": (200, {"ids": page} | ({"after": cursor} if rest else {}), {}),
            "silent": (200, page, {}),
            "unknown word": (200, {"ids": ids[:1], "weiter": len(ids) > 1}, {}),
            "header": (200, ids[:1], {"X-Total-Count": len(ids)}),
            "hidden": (200, [], {}),
            "hidden in an envelope": (200, {"count": 0, "next": None, "ids": []}, {}),
            "refused": (401, {}, {}),
            "error": (200, {"ids": [], "error": "try later"}, {}),
        }[self.styles.get(parts.path, self.style)]
        request.reply(status, json.dumps(body).encode(), headers)

    def search(self, a, b, depth=None, both_ends=False, concurrency=1, **options):
        async def ask():
            async with (
                HttpConnections(f"{self.url}/out/{{id}}?limit={PAGE_SIZE}", **options) as forward,
                HttpConnections(f"{self.url}/in/{{id}}?limit={PAGE_SIZE}", **options) as backward,
            ):
                directed = self.graph.is_directed()
                reverse = backward if directed and both_ends else None
                limits = {"retries": 0, "concurrency": concurrency}
                return await degrees_async(
                    forward, a, b, depth, directed=directed, reverse=reverse, **limits
                )

        return asyncio.run(ask())


@pytest.fixture
def service():
    with http_server(service := Service()) as service.url:
        yield service


@st.composite
def networks(draw):
    """A sparse network around a ring, so that paths are long and there is often a way around."""
    size = draw(st.integers(4, 10))
    graph = networkx.cycle_graph(size, draw(st.sampled_from([networkx.Graph, networkx.DiGraph])))
    node = st.integers(0, size - 1)
    graph.remove_edges_from((n, n + 1) for n in draw(st.sets(node, max_size=2)))
    graph.add_edges_from(draw(st.lists(st.tuples(node, node), min_size=2, max_size=8)))
    return graph


def true_distance(graph, a, b):
    return networkx.shortest_path_length(graph, a).get(b)


@pytest.mark.parametrize("styles", [["silent"], WITHHELD, FOLLOWED + CUT_SHORT + WITHHELD])
@given(graph=networks(), data=st.data())
def test_no_exact_answer_is_wrong_and_every_bound_holds(service, styles, graph, data):
    paths = [f"/{way}/{node}" for way in ("out", "in") for node in graph]
    random = Random(data.draw(st.integers()))
    # Half of the lists are whole, so that a search gets past one that is not.
    service.graph = graph
    service.styles = {path: random.choice(["next", random.choice(styles)]) for path in paths}
    depth = data.draw(st.sampled_from([None, 2, 4]))
    options = {
        "both_ends": data.draw(st.booleans()),
        "concurrency": data.draw(st.sampled_from([1, 3])),
        "max_pages": data.draw(st.sampled_from([None, 1])),
    }
    a = data.draw(st.sampled_from(list(graph)))
    for b in data.draw(st.sets(st.sampled_from(list(graph)), min_size=2, max_size=2)):
        result, true = service.search(a, b, depth, **options), true_distance(graph, a, b)
        is_within = true is not None and (depth is None or true <= depth)
        if result.exact:
            assert (result.distance, result.doubt) == (true if is_within else None, None)
        else:
            assert result.errors or "list of" in result.doubt
        assert true is None or result.lower_bound <= true
        assert result.path is None or networkx.is_path(graph, result.path)


@given(networks(), st.sampled_from(FOLLOWED), st.booleans(), st.data())
def test_the_right_options_make_it_exact_at_no_cost(service, graph, style, both_ends, data):
    service.graph, service.style = graph, style
    a, b = (data.draw(st.sampled_from(list(graph))) for _ in "ab")
    options = {"link": {"paging": False}, "next": {}, "cursor": {"cursor_field": "after"}}[style]
    result = service.search(a, b, both_ends=both_ends, hidden_lists=False, **options)
    assert (result.exact, result.distance) == (True, true_distance(graph, a, b))
    directed = graph.is_directed()
    reverse = (lambda n: sorted(graph.pred[n])) if directed and both_ends else None
    settings = {"directed": directed, "reverse": reverse, "concurrency": 1}
    assert result == degrees(lambda n: sorted(graph[n]), a, b, None, **settings)


def two_ways(kind):
    """From 0 to 3 there are three steps by 1 and 2, and five by 4, 5, 6 and 7."""
    return kind([*pairwise([0, 1, 2, 3]), *pairwise([0, 4, 5, 6, 7, 3])])


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph])
@pytest.mark.parametrize("profile", [0, 1, 2, 3])
def test_one_hidden_profile_is_gone_around(service, kind, profile):
    service.graph, service.style = two_ways(kind), "next"
    service.styles = {f"/out/{profile}": "hidden", f"/in/{profile}": "hidden"}
    result = service.search(0, 3, both_ends=True)
    assert (result.path, result.exact, result.doubt) == ([0, 1, 2, 3], True, None)


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph])
@pytest.mark.parametrize(("hidden", "distance", "bound"), [([1, 2], 5, 3), ([0, 3], None, 1)])
def test_two_hidden_profiles_leave_a_doubt(service, kind, hidden, distance, bound):
    service.graph, service.style = two_ways(kind), "next"
    service.styles = {f"/{way}/{profile}": "hidden" for way in ("out", "in") for profile in hidden}
    result = service.search(0, 3, both_ends=True)
    assert (result.distance, result.exact, result.lower_bound) == (distance, False, bound)
    assert result.doubt == (
        f"2 lists are in doubt: the list of {hidden[0]} is empty, so it may be hidden "
        "(use hidden_lists=False if this service hides no lists)"
    )


def test_a_hidden_end_cannot_matter_once_the_other_side_is_known_in_full(service):
    service.graph, service.styles = networkx.Graph([(0, 1), (2, 3)]), {"/out/0": "hidden"}
    result = service.search(0, 3)
    assert (result.exact, result.lower_bound, result.doubt) == (True, None, None)


def test_a_list_in_doubt_still_shows_that_connections_go_one_way():
    lists = {
        "/a": {"ids": ["x", "y"], "more": 1},
        "/b": list("pqrstuvwz"),
        "/x": ["k"],
        "/y": ["p"],
    }

    async def ask(url):
        async with HttpConnections(url + "/{id}") as fetch:
            return await degrees_async(fetch, "a", "b", concurrency=1)

    with http_server(lambda ask: ask.reply(200, json.dumps(lists[ask.path]).encode())) as url:
        assert "not mutual: 'a' lists 'x'" in asyncio.run(ask(url)).doubt


@pytest.mark.parametrize("style", ["hidden", *CUT_SHORT])
def test_a_list_in_doubt_is_never_handed_to_a_caller_as_a_whole_one(service, style):
    """Once stored in an index, or passed on by the caller's function, it would be believed."""
    service.graph, service.style = networkx.complete_graph(4), style

    async def ask():
        async with HttpConnections(f"{service.url}/out/{{id}}?limit={PAGE_SIZE}") as fetch:
            with pytest.raises(InputError, match=r"the list of 0 .*; use "):
                await fetch(0)

            async def own_function(profile):
                return [int(id) for id in await fetch(profile)]

            return await degrees_async(own_function, 0, 3)

    result = asyncio.run(ask())
    assert (result.exact, result.lower_bound, set(result.errors)) == (False, 1, {0, 3})


@pytest.mark.slow
def test_the_command_names_both_options_and_obeys_them(service):
    service.graph = networkx.Graph([(0, 1), (0, 2)])
    service.graph.add_node(3)
    command = "live", "degrees", 0, 3, "--url", service.url + "/out/{id}?limit=2", "--json"
    answer = json.loads(cli(*command, status=2)[0])
    assert (answer["exact"], answer["errors"]) == (False, {})
    assert "--no-paging if" in answer["doubt"]
    assert "--no-hidden-lists if" in answer["doubt"]
    answer = json.loads(cli(*command, "--no-paging", "--no-hidden-lists", status=1)[0])
    assert (answer["exact"], answer["lower_bound"], answer["doubt"]) == (True, None, None)


@pytest.mark.parametrize("wrap", [lambda ids: ids, lambda ids: {"ids": ids}])
def test_naming_a_header_as_the_cursor_settles_nothing(wrap):
    lists = {"a": ["x"], "x": ["a"], "b": ["y"], "y": ["b"]}

    def answer(request):
        body = json.dumps(wrap(lists[request.path[1:]])).encode()
        request.reply(200, body, headers={"X-Next-Cursor": "2"})

    async def ask(url):
        async with HttpConnections(f"{url}/{{id}}", cursor_field="X-Next-Cursor") as lookup:
            return await degrees_async(lookup, "a", "b")

    with http_server(answer) as url:
        result = asyncio.run(ask(url.rstrip("/")))
    assert (result.exact, "x-next-cursor" in result.doubt) == (False, True)
