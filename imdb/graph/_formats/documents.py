"""GraphML, GEXF, GML and node-link JSON, through NetworkX.

Each is first cut down to its nodes, labels and edges. NetworkX would otherwise refuse a file for
an attribute that we ignore, for a repeated edge or for a namespace, and pass over nested graphs.
"""

import re
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ..._io.cells import shown
from ..._io.detection import Candidate, Evidence, refusal
from ..._io.messages import missing_extra_message
from ..._io.sample import Sample
from ..._io.text import TextFile
from . import node_link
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
        root = re.search(r"<(?:\w+:)?(graphml|gexf)\b", sample.start)
        if not root:
            what = (
                "a web page" if "<html" in sample.start.lower() else "XML, but not GraphML or GEXF"
            )
            return refusal(Evidence.SIGNATURE, sample.error(None, f"this is {what}"))
        what, parse = "GEXF" if root[1] == "gexf" else "GraphML", (_xml,)
    elif _GML.match(sample.start):
        what, parse = "GML", (_gml,)
    elif _JSON.match(sample.start):
        what, parse = "node-link JSON", (node_link.parse, options.columns)
    else:
        return None
    return Candidate(Evidence.SIGNATURE, lambda: WholeFile(what, _read, (what, *parse)))


def from_networkx(graph: Any) -> list[tuple[Any, Any]]:
    """Return a NetworkX graph's edges, with a self-loop for each node so that none is lost."""
    return [*((node, node) for node in graph), *graph.edges()]


def _read(file: TextFile, what: str, parse: Callable[..., Any], *settings: object) -> EdgeStream:
    if not find_spec("networkx"):
        raise file.error(None, missing_extra_message(f"this is {what}, which", "networkx"))
    from networkx import NetworkXException

    text = bytearray()
    for _, block in file.blocks():
        text += block
        if len(text) > MAX_DOCUMENT:
            limit = f"{what} of over {MAX_DOCUMENT >> 20} MiB"
            raise file.error(None, f"{limit}; export it as a table of edges")
    try:
        graph = parse(text.decode(), *settings)
        pairs = [(_text(a), _text(b)) for a, b in from_networkx(graph)]
        labels = graph.nodes(data="label")
        names = {_text(node): _text(label) for node, label in labels if label not in (None, "")}
    except RecursionError:
        raise file.error(None, f"cannot be read as {what}: it is nested too deeply") from None
    # NetworkX lets the last three out where a value has the wrong type.
    except (
        NetworkXException,
        SyntaxError,
        ValueError,
        TypeError,
        AttributeError,
        LookupError,
    ) as error:
        cause, advice = getattr(error, "cause", str(error)), getattr(error, "advice", ())
        raise file.error(None, f"cannot be read as {what}: {cause[:300]}", *advice) from None
    if not pairs:
        raise file.error(None, f"no nodes in this {what}")
    remarks = [DIRECTED] * graph.is_directed() + [WEIGHTED] * bool(_WEIGHT.search(text))
    stream = EdgeStream([pairs], [*remarks], names=names)
    return with_labels_as_ids(pairs, stream) if what == "GML" else stream


def _text(id: object) -> str:
    text = str(int(id) if isinstance(id, float) and id.is_integer() else id)
    if b"\0" in text.encode():  # Encoding also refuses half of a surrogate pair.
        raise ValueError(f"a NUL in {shown(text)}")
    return text


def _tree(text: str) -> Element:
    """Parse the document, and drop its namespaces."""
    if "<!ENTITY" in text:
        raise ValueError("it defines entities, which could expand without limit")
    root = ElementTree.fromstring(text.lstrip())
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if len(graphs := root.findall("graph")) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, and we read files of one")
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has hyperedges, and our edges have two ends")
    return root


def _copy(root: Element, tag: str, parent: Element, *keys: str) -> None:
    """Put every such element under the parent, with only these attributes, which it must have."""
    for number, element in enumerate(root.iter(tag), 1):
        if missing := [key for key in keys if key not in element.attrib]:
            raise ValueError(f"{tag} {number} has no {missing[0]}")
        SubElement(parent, tag, {key: element.attrib[key] for key in keys})


def _xml(text: str) -> Any:
    """GEXF has the same nodes and edges as GraphML, with its own labels and directions."""
    import networkx

    root, plain = _tree(text), Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    arcs = any(root.find(f".//{path}") is not None for path in _ARCS)
    inner = SubElement(plain, "graph", edgedefault="directed" if arcs else "undirected")
    _copy(root, "node", inner, "id")
    _copy(root, "edge", inner, "source", "target")
    graph = networkx.parse_graphml(ElementTree.tostring(plain, "unicode"))
    keys = {
        key.get("id")
        for key in root.iter("key")
        if key.get("attr.name", key.get("id", "")).lower() in ("label", "name")
    }
    for node in root.iter("node"):
        data = [each for each in node.findall("data") if each.get("key") in keys]
        data += node.findall("data//NodeLabel")  # This is yEd's.
        label = (data[0].text or "").strip() if data else node.get("label")
        graph.nodes[node.attrib["id"]]["label"] = label
    return graph


def _gml(text: str) -> Any:
    import networkx

    kept: list[str] = []
    lists: list[str] = []  # These are the keys of the lists that are open.
    key = None
    wanted = {
        "graph": ("directed",),
        "graph node": ("id", "label", "name"),
        "graph edge": ("source", "target"),
    }
    for token in _GML_TOKEN.findall(text):
        if token.startswith("#"):
            continue
        if key is None and token == "]" and lists:
            kept += ["]"] if " ".join(lists[:3]) in wanted else []
            lists.pop()
        elif key is None:
            key = token
        else:
            if token == "[":
                lists.append(key)
                if (path := " ".join(lists[:3])) in wanted:
                    kept.append("graph [ multigraph 1" if path == "graph" else f"{key} [")
            elif key in wanted.get(" ".join(lists[:3]), ()):
                kept.append(f"{key} {' '.join(token.splitlines())}")
            key = None
    if lists:
        raise ValueError("it ends inside a list, so it is cut off or lacks a ]")
    graph = networkx.parse_gml(kept, label="id")
    for _, attributes in graph.nodes(data=True):
        attributes.setdefault("label", attributes.get("name"))
    return graph
