"""GraphML, GEXF, GML and node-link JSON, of which only the nodes, labels and edges are read."""

import html
import re
from collections.abc import Callable
from typing import Any
from xml.etree import ElementTree

from ..._tables.cells import shown
from ..._tables.detection import Candidate, Evidence, refusal
from ..._tables.sample import Sample
from ..._tables.text import TextFile
from . import node_link
from .node_link import Document
from .plan import DIRECTED, WEIGHTED, EdgeStream, GraphOptions, WholeFile, with_labels_as_ids

MAX_DOCUMENT = 1 << 28  # This counts unpacked bytes, which take many times as much memory.

_XML = re.compile(r"\s*<(\?xml|!--|!doctype|html|(\w+:)?(graphml|gexf)\b)", re.IGNORECASE)
_GML = re.compile(r'(?:[ \t]*(?:#.*|\w+[ \t]+(?:".*"|[0-9.]+)[ \t]*)?\n)*[ \t]*graph\s*\[')
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_WEIGHT = re.compile(rb'(?i)[\s"]weight["=\s]|"value" ?:|\svalue [0-9]')
_ARCS = (
    *("graph[@edgedefault='directed']", "edge[@directed='true']"),  # These are GraphML's.
    *("graph[@defaultedgetype='directed']", "edge[@type='directed']"),  # These are GEXF's.
)
_GML_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]]|[^\s\[\]"]+')


def detect(sample: Sample, options: GraphOptions) -> Candidate[WholeFile] | None:
    parse: tuple[object, ...]
    if _XML.match(sample.start):
        if not (root := re.search(r"<(?:\w+:)?(graphml|gexf)\b", sample.start)):
            what = "a web page" if "<html" in sample.start.lower() else "XML, not GraphML or GEXF"
            return refusal(Evidence.SIGNATURE, sample.error(None, f"this is {what}"))
        what, parse = "GEXF" if root[1] == "gexf" else "GraphML", (_xml,)
    elif _GML.match(sample.start):
        what, parse = "GML", (_gml,)
    elif _JSON.match(sample.start):
        what, parse = "node-link JSON", (node_link.parse, options.columns)
    else:
        return None
    return Candidate(Evidence.SIGNATURE, lambda: WholeFile(what, _read, (what, *parse)))


def _read(file: TextFile, what: str, parse: Callable[..., Document], *more: object) -> EdgeStream:
    text = bytearray()
    for _, block in file.blocks():
        text += block
        if len(text) > MAX_DOCUMENT:
            limit = f"{what} of over {MAX_DOCUMENT >> 20} MiB"
            raise file.error(None, f"{limit}; export it as a table of edges")
    try:
        labels, edges, directed = parse(text.decode(), *more)
        pairs = [(_text(a), _text(b)) for a, b in (*((id, id) for id in labels), *edges)]
        names = {_text(id): _text(label) for id, label in labels.items() if label not in (None, "")}
    except RecursionError:
        raise file.error(None, f"cannot be read as {what}: it is nested too deeply") from None
    except (SyntaxError, ValueError) as error:
        cause, advice = getattr(error, "cause", str(error)), getattr(error, "advice", ())
        raise file.error(None, f"cannot be read as {what}: {cause[:300]}", *advice) from None
    if not pairs:
        raise file.error(None, f"no nodes in this {what}")
    remarks = [DIRECTED] * directed + [WEIGHTED] * bool(_WEIGHT.search(text))
    stream = EdgeStream([pairs], list(remarks), names=names)
    return with_labels_as_ids(pairs, stream) if what == "GML" else stream


def _text(id: object) -> str:
    text = str(int(id) if isinstance(id, float) and id.is_integer() else id)
    if b"\0" in text.encode():  # Encoding also refuses half of a surrogate pair.
        raise ValueError(f"a NUL in {shown(text)}")
    return text


def _values(what: str, items: list[dict[str, Any]], *keys: str) -> list[tuple[str, ...]]:
    """Return these keys' values for each node or edge, which must have them."""
    for number, item in enumerate(items, 1):
        if missing := [key for key in keys if not isinstance(item.get(key), str)]:
            raise ValueError(f"{what} {number} has no {missing[0]}")
    return [tuple(item[key] for key in keys) for item in items]


def _xml(text: str) -> Document:
    """GEXF has the same nodes and edges as GraphML, with its own labels and directions."""
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which could expand without limit")
    root = ElementTree.fromstring(text.lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if len(graphs := root.findall("graph")) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, and we read files of one")
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has hyperedges, and our edges have two ends")
    names = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in root.iter("key")}
    keys = {id for id, name in names.items() if name.lower() in ("label", "name")}
    labels, nodes = {}, list(root.iter("node"))
    for (id,), node in zip(_values("node", [n.attrib for n in nodes], "id"), nodes, strict=True):
        data = [each for each in node.findall("data") if each.get("key") in keys]
        data += node.findall("data//NodeLabel")  # This is yEd's.
        labels[id] = (data[0].text or "").strip() if data else node.get("label")
    edges = _values("edge", [edge.attrib for edge in root.iter("edge")], "source", "target")
    return labels, edges, any(root.find(f".//{path}") is not None for path in _ARCS)


def _gml(text: str) -> Document:
    """The file is keys and values, where a value in brackets is a further list of those."""
    lists: list[list[tuple[str, Any]]] = [[]]  # These are the lists that are open.
    tokens = (found[0] for found in _GML_TOKEN.finditer(text) if not found[0].startswith("#"))
    for key in tokens:
        if key == "]" and len(lists) > 1:
            lists.pop()
        elif (value := next(tokens, "")) == "[":
            lists.append([])
            lists[-2].append((key, lists[-1]))
        elif len(lists) <= 3:  # Anything deeper is such as a node's graphics.
            value = " ".join(value.strip('"').splitlines())
            lists[-1].append((key, re.sub(r"&#?\w+;", lambda m: html.unescape(m[0]), value)))
    if len(lists) > 1:
        raise ValueError("it ends inside a list, so it is cut off or lacks a ]")
    graph, *others = (value for key, value in lists[0] if key == "graph" and type(value) is list)
    if others:
        raise ValueError(f"it holds {len(others) + 1} graphs, and we read files of one")
    nodes, edges = ([dict(v) for k, v in graph if k == each] for each in ("node", "edge"))
    ids = (id for (id,) in _values("node", nodes, "id"))
    labels = {id: node.get("label", node.get("name")) for id, node in zip(ids, nodes, strict=True)}
    return labels, _values("edge", edges, "source", "target"), ("directed", "1") in graph
