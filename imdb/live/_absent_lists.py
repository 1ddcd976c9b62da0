"""Recognises the services that leave an empty list out. Anywhere else, no list is a failure."""

from typing import Any

import httpx

from ._json import value_at
from ._search import NoSuchProfile

_MEDIAWIKI_PAGE = "query.pages.0"


class UnwrittenPage(NoSuchProfile):
    """A wiki has no such page. Other pages may still link to it, and it then leads nowhere."""


def means_empty(answer: Any, list_path: str, url: httpx.URL) -> bool:
    """Does an answer with no list at the path show that the list is empty?"""
    if "0" in (value_at(answer, "meta.result_count"), value_at(answer, "result_count")):
        return True  # This is how X says so.
    # MediaWiki describes the page, and leaves out the property that was asked for.
    page = value_at(answer, _MEDIAWIKI_PAGE)
    was_asked_for = list_path == f"{_MEDIAWIKI_PAGE}.{url.params.get('prop')}"
    if not (was_asked_for and isinstance(page, dict) and "title" in page) or "warnings" in answer:
        return False
    if page.get("missing") or page.get("invalid"):
        raise UnwrittenPage("the wiki has no such page")
    return True
