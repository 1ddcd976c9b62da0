"""The manual's recipes, run by a shell against loopback servers of each service's own shapes."""

import json
import os
import re
import subprocess
import time
from datetime import UTC, datetime
from urllib.parse import parse_qsl, unquote, urlsplit

import pytest
from servers import http_server
from support import BIN, ROOT, tool

pytestmark = pytest.mark.slow

MANUAL = (ROOT / "docs" / "live.md").read_text().partition("### Recipes")[2].split("```")[1]
RECIPES = dict(re.findall(r"(?m)^# (\w+): .*\n((?:.+\n)+)", MANUAL))
# The path from 0 to 3 is on the second pages. Nobody follows 0, and 7 has no links at all.
LINKS = [(0, 4), (0, 5), (0, 1), (1, 4), (6, 2), (1, 2), (6, 3), (2, 3)]
UNKNOWN = 8


class Service:
    """Answers with one id on each page, after one refusal for the rate limit if it has any."""

    def __init__(self):
        self.refusals, self.asked = [*self.rate_limit(time.time() + 0.1)], []

    def __call__(self, request):
        parts = urlsplit(request.path)
        address = f"http://{request.headers['Host']}{parts.path}"
        if self.refusals:
            status, headers = self.refusals.pop()
            return request.reply(status, b'{"message": "API rate limit exceeded"}', headers)
        self.asked.append(request.path)
        self.user_agent = request.headers["User-Agent"]
        status, body, headers = self.answer(parts.path, dict(parse_qsl(parts.query)), address)
        return request.reply(status, json.dumps(body).encode(), headers)

    def id(self, number):
        return str(2**56 + number)

    def lists(self, id, backward):
        number = [*map(self.id, range(UNKNOWN))].index(id)
        links = [link[::-1] for link in LINKS] if backward else LINKS
        return [self.id(other) for one, other in links if one == number]

    def lists_at(self, path, prefix):
        id, kind = re.fullmatch(f"{prefix}/([^/]+)/(following|followers)", path).groups()
        return self.lists(id, kind == "followers")

    def rate_limit(self, soon):
        return []


class GitHub(Service):
    def id(self, number):
        return f"octo-{'abcdefghi'[number]}"

    def answer(self, path, query, address):
        ids, page = self.lists_at(path, "/users"), int(query.get("page", 1))
        link = f'<{address}?page={page + 1}>; rel="next", <{address}?page={len(ids)}>; rel="last"'
        users = [{"login": id, "id": 5} for id in ids[page - 1 : page]]
        return 200, users, {"Link": link} if page < len(ids) else {}

    def rate_limit(self, soon):
        return [(403, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": int(soon)})]


class Mastodon(Service):
    hiding = ()

    def answer(self, path, query, address):
        ids, at = self.lists_at(path, "/api/v1/accounts"), int(query.get("max_id", 0))
        if path.split("/")[-2] in map(self.id, self.hiding):
            return 200, [], {}
        link = f'<{address}?max_id={at + 1}>; rel="next", <{address}?since_id={at}>; rel="prev"'
        accounts = [{"id": id, "acct": "someone", "following_count": 9} for id in ids[at : at + 1]]
        return 200, accounts, {"Link": link} if accounts else {}

    def rate_limit(self, soon):
        return [(429, {"X-RateLimit-Reset": datetime.fromtimestamp(soon, UTC).isoformat()})]


class Bluesky(Service):
    def id(self, number):
        return f"did:plc:z72i7hdynmk6r22z27h6tvu{number}"

    def answer(self, path, query, address):
        kind = re.fullmatch(r"/xrpc/app\.bsky\.graph\.get(Follows|Followers)", path)[1].lower()
        handle = re.fullmatch(r"user(\d)\.test", query["actor"])
        did = self.id(handle[1]) if handle else query["actor"]
        if did == self.id(UNKNOWN):
            message = f"Actor not found: {query['actor']}"
            return 400, {"error": "InvalidRequest", "message": message}, {}
        ids, at = self.lists(did, kind == "followers"), int(query.get("cursor", "3k0")[2:])
        body = {"subject": {"did": did, "handle": f"user{did[-1]}.test", "labels": []}}
        body[kind] = [{"did": id, "handle": "handle.invalid"} for id in ids[at : at + 1]]
        return 200, body | ({"cursor": f"3k{at + 1}"} if body[kind] else {}), {}

    def rate_limit(self, soon):
        return [(429, {"RateLimit-Remaining": 0, "RateLimit-Reset": int(soon)})]


class X(Service):
    def answer(self, path, query, address):
        ids, at = self.lists_at(path, "/2/users"), int(query.get("pagination_token", "T0")[1:])
        users = [{"id": id, "name": "Someone", "username": "someone"} for id in ids[at : at + 1]]
        meta = {"result_count": len(users)} | ({"previous_token": f"T{at - 1}"} if at else {})
        meta |= {"next_token": f"T{at + 1}"} if at + 1 < len(ids) else {}
        return 200, {"meta": meta} | ({"data": users} if users else {}), {}

    def rate_limit(self, soon):
        return [(429, {"x-rate-limit-remaining": 0, "x-rate-limit-reset": int(soon)})]


class Steam(Service):
    private = ()

    def answer(self, path, query, address):
        assert (path, query["key"]) == ("/ISteamUser/GetFriendList/v1/", "secret")
        if (id := query["steamid"]) in map(self.id, self.private):
            return 401, {}, {}
        ids = self.lists(id, False) + self.lists(id, True)
        friends = [{"steamid": id, "relationship": "friend", "friend_since": 0} for id in ids]
        return 200, {"friendslist": {"friends": friends}}, {}


class MediaWiki(Service):
    def id(self, number):
        return f"Café no. {number}"

    def answer(self, path, query, address):
        assert (path, query["action"], query["formatversion"]) == ("/w/api.php", "query", "2")
        assert "@" in self.user_agent
        title, prop = query["titles"].replace("_", " ").capitalize(), query["prop"]
        page, cursor = (
            {"ns": 0, "title": title},
            {"links": "pl", "linkshere": "lh"}[prop] + "continue",
        )
        body = {"query": {"pages": [page]}}
        if title != query["titles"]:
            body["query"]["normalized"] = [{"from": query["titles"], "to": title}]
        if title in (self.id(4), self.id(UNKNOWN)):
            page["missing"] = True
            return 200, {"batchcomplete": True, **body}, {}
        ids, at = self.lists(title, prop == "linkshere"), int(query.get(cursor, "9|0")[2:])
        if ids:
            page[prop] = [{"ns": 0, "title": ids[at]}]
        more = {"continue": {cursor: f"9|{at + 1}", "continue": "||"}}
        return 200, (more if at + 1 < len(ids) else {"batchcomplete": True}) | body, {}


SERVICES = {service.__name__: service for service in Service.__subclasses__()}
# These mocks hide nothing. With one call at a time, the counts do not depend on timing.
ONE_AT_A_TIME = "--no-hidden-lists --concurrency 1"
# It takes so many requests to find a path, and to find that there is none.
REQUESTS = {
    "GitHub": (8, 4),
    "Mastodon": (11, 5),
    "Bluesky": (11, 5),
    "X": (8, 4),
    "Steam": (4, 2),
    "MediaWiki": (8, 4),
}


def run(service, a, b, status=0, without=None, adding=""):
    """Run a service's recipe, and return its JSON and its stderr. A number stands for an id."""
    ends = [service.id(end) if isinstance(end, int) else end for end in (a, b)]
    recipe = RECIPES[type(service).__name__].replace(" A B ", f' "$1" "$2" --json {adding} ')
    recipe = re.sub(without, "", recipe) if without else recipe
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}", "TOKEN": "secret"}
    with http_server(service) as url:
        recipe = re.sub(r"https?://[^/]+", url, recipe)
        command = [tool("bash"), "-c", recipe, "bash", *ends]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout or "null"), done.stderr


def test_every_recipe_has_a_mock():
    assert RECIPES.keys() == SERVICES.keys()
    assert MANUAL.count("imdb live") == len(RECIPES)


@pytest.mark.parametrize("name", SERVICES)
def test_a_path_is_found_from_both_ends(name):
    answer, _ = run(service := SERVICES[name](), 0, 3, adding=ONE_AT_A_TIME)
    assert len(service.asked) == REQUESTS[name][0]
    assert (answer["path"], answer["exact"]) == ([*map(service.id, range(4))], True)
    assert any(service.id(3) in unquote(path) for path in service.asked)
    assert len(set(service.asked)) == len(service.asked)


@pytest.mark.parametrize("name", SERVICES)
def test_no_path_is_exact(name):
    answer, _ = run(service := SERVICES[name](), 0, 7, status=1, adding=ONE_AT_A_TIME)
    assert len(service.asked) == REQUESTS[name][1]
    assert (answer["exact"], answer["lower_bound"], answer["errors"]) == (True, None, {})


def test_bluesky_takes_handles():
    service = Bluesky()
    answer, _ = run(service, "user0.test", "user3.test")
    assert answer["path"] == ["user0.test", service.id(1), service.id(2), "user3.test"]
    assert (answer["exact"], len(set(service.asked))) == (True, len(service.asked))
    assert run(service, "user0.test", "user1.test")[0]["distance"] == 1
    assert run(service, "user0.test", 0)[0]["distance"] == 0
    assert run(service, "user3.test", "user0.test", status=1)[0]["exact"]
    assert 'no profile "user8.test"' in run(service, 0, "user8.test", status=1)[1]


def test_handles_without_the_subject_field_are_doubted():
    answer, said = run(Bluesky(), "user3.test", "user2.test", 2, without=r"--subject-field \S+")
    assert (answer["exact"], answer["doubt"] in said) == (False, True)
    assert re.search("written unlike every id .* --subject-field", answer["doubt"])


def test_mastodon_denies_no_path_to_an_account_that_hides_its_lists():
    service = Mastodon()
    service.hiding = [3]
    assert run(service, 0, 3)[0]["distance"] == 3
    service.hiding = [0, 3]
    answer, _ = run(service, 0, 3, status=2)
    assert (answer["exact"], "may be hidden" in answer["doubt"]) == (False, True)


def test_x_is_asked_for_no_more_users_than_the_manual_says():
    class Endless(X):
        def answer(self, path, query, address):
            first, size = 1000 * len(self.asked), int(query["max_results"])
            users = [{"id": self.id(first + number)} for number in range(size)]
            self.billed += size
            return 200, {"data": users, "meta": {"next_token": f"T{first}"}}, {}

    Endless.__name__ = "X"
    service = Endless()
    service.billed, service.refusals = 0, []
    answer, _ = run(service, 0, 3, status=2, adding="--concurrency 1")
    assert (service.billed, "--max-pages" in answer["doubt"]) == (10_000, True)


def test_steam_goes_around_a_private_list():
    service = Steam()
    service.private = [3]
    answer, said = run(service, 0, 3)
    assert (answer["distance"], answer["exact"]) == (3, True)
    service.private = [1, 2]
    answer, said = run(service, 0, 3, status=2)
    assert ("401" in said, "secret" in said) == (True, False)


def test_a_wikis_titles_are_normalized_and_a_missing_or_misnamed_list_is_not_empty():
    answer, _ = run(service := MediaWiki(), "café_no._0", "café_no._1")
    assert (answer["distance"], answer["exact"]) == (1, True)
    assert "no such page" in run(service, 0, UNKNOWN, status=1)[1]
    answer, _ = run(service, 0, 3, status=2, without=r"(?<=0\.links)here")
    assert "use --reverse-list-field FIELD" in answer["errors"][service.id(3)]
