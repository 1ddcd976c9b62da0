"""Parses the Link header of RFC 8288, section 3.

A next page that is missed makes a search wrong. Of the eight valid headers in our tests, httpx's
parser misreads five and the httplink package two, so neither is used.
"""

import re

import httpx

from ._search import PermanentError

_TARGET = re.compile(r"[\s,]*<([^<>]*)>")
_PARAMETER = re.compile(r'\s*;\s*([^\s=;,"]*)(?:\s*=\s*("(?:[^"\\]|\\.)*"|[^;,"]*))?')


def find_link(response: httpx.Response, relation: str) -> httpx.URL | None:
    """Return the URL that the header gives for a relation such as "next", or None."""
    header, page, at = response.headers.get("Link", ""), response.url, 0
    while target := _TARGET.match(header, at):
        at = target.end()
        parameters: dict[str, str] = {}
        while parameter := _PARAMETER.match(header, at):
            name, value = parameter.groups("")
            parameters.setdefault(name.lower(), re.sub(r"\\(.)", r"\1", value.strip().strip('"')))
            at = parameter.end()
        anchor = parameters.get("anchor")  # An anchor can make it a link of some other resource.
        about_this_page = not anchor or page.join(anchor) == page
        if about_this_page and relation in re.split(r"[\s,']+", parameters.get("rel", "").lower()):
            return page.join(target[1].strip())
    if relation in header[at:].lower():
        raise PermanentError(f"the Link header seems to name a {relation} page, but is malformed")
    return None
