"""Node-link JSON as NetworkX, D3, Cytoscape, Sigma and vis write it."""

import json
import re
from typing import Any

from ..._errors import InputError
from ..._tables.cells import half_or_more
from ..._tables.table import find_column
from ..._tables.vocabulary import named_ends
from .plan import NAME_THE_ENDS

# These are each node's label or None, the edges, and whether they are directed.
Document = tuple[dict[Any, Any], list[Any], bool]


def parse(text: str, given: tuple[str, str] | None) -> Document:
    """Raises a ValueError that gives the cause."""
    document = _load(text)
    if isinstance(document, list):
        document = {"links": document}
    elif _lists_neighbours(document):
        links = [[node, other] for node, others in document.items() for other in others or [node]]
        document = {"links": links}
    for wrapper in ("graph", "elements"):
        if not {"links", "edges"} & document.keys() and isinstance(document.get(wrapper), dict):
            document = document[wrapper]
    links, nodes = document.get("links", document.get("edges")), document.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [_fields(node) | {"id": id} for id, node in nodes.items()]
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise ValueError('it has no list of "links" or "edges"')
    pairs, nodes = _pairs(links, given), list(map(_fields, nodes))
    ids, by_position = _ids(nodes, {str(end) for pair in pairs for end in pair})
    pairs = [(ids[int(a)], ids[int(b)]) for a, b in pairs] if by_position else pairs
    labels = {id: node.get("label", node.get("name")) for id, node in zip(ids, nodes, strict=True)}
    return labels, pairs, document.get("directed") is True


def _load(text: str) -> Any:
    """Parse one document, or a link on each line."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data" or "\n" in text[: error.pos].strip():
            raise
    return json.loads("[" + re.sub(r"(?<=\S)(?=[ \t]*\n\s*\S)", ",", text) + "]")


def _lists_neighbours(document: dict[str, Any]) -> bool:
    """Is each key a node, as shown by the lists naming the keys?"""
    if not all(isinstance(ids, list) and all(map(_is_id, ids)) for ids in document.values()):
        return False
    return half_or_more(str(id) in document for ids in document.values() for id in ids)


def _is_id(value: object) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool) and value != ""


def _fields(item: Any) -> dict[str, Any]:
    if not isinstance(item, dict):
        return {"id": item}
    inner = item.get("data", item.get("attributes"))
    return inner | item if isinstance(inner, dict) else item


def _pairs(links: list[Any], given: tuple[str, str] | None) -> list[tuple[Any, Any]]:
    if links and isinstance(links[0], dict):
        keys = list(_fields(links[0]))
        found = [find_column(keys, each) for each in given] if given else named_ends(keys) or ()
        ends = [end for end in found if end is not None]
        if len(ends) < 2:
            cause = f"its links have no {' and '.join(given or ('source', 'target'))}"
            raise InputError(cause, advice=[NAME_THE_ENDS])
        links = [[_fields(link).get(keys[end]) for end in ends] for link in links]
    pairs = []
    for number, link in enumerate(links, 1):
        # D3 replaces the ends by the nodes themselves.
        both = [_fields(end).get("id") for end in link] if isinstance(link, list) else []
        if len(both) != 2 or not all(map(_is_id, both)):
            raise ValueError(f"link {number} is not two ids")
        pairs.append((both[0], both[1]))
    return pairs


def _ids(nodes: list[dict[str, Any]], ends: set[str]) -> tuple[list[Any], bool]:
    """Return the nodes' ids, and whether the links give positions in their list instead."""
    keys = [key for key in ("id", "key", "name", "label") if all(_is_id(n.get(key)) for n in nodes)]
    for key in keys:
        if not nodes or ends <= {str(node[key]) for node in nodes}:
            return [node[key] for node in nodes], False
    own = keys[:1] in (["id"], ["key"])
    ids = [node[keys[0]] for node in nodes] if own else list(range(len(nodes)))
    if ends <= set(map(str, range(len(nodes)))):
        return ids, True
    if not own:
        raise ValueError("its links name nodes that are not in its list of nodes")
    return ids, False
