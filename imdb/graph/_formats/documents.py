"""GraphML, GEXF, GML and node-link JSON, which NetworkX reads; and formats that we refuse."""

import io
import json
import re
import warnings
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ..._engine.direction import Direction
from ..._tables.ends import named_ends
from ..._tables.text import Text
from .layout import TWO_WAY_TYPES, are_edge_types
from .plan import WEIGHTED, EdgeStream, GraphOptions, WholeFile, with_labels_as_ids, with_reverses

MAX_DOCUMENT = 1 << 28  # This counts unpacked bytes, which take many times as much memory.

_WEIGHTS = {"weight", "value"}
_GML = r'(?:[ \t]*(?:#.*|\w+[ \t]+(?:".*"|[0-9.]+)[ \t]*)?\n)*[ \t]*graph\s*\['
_SIGNATURES = {
    "GraphML": r"(?s)\s*(?=<).*<graphml\b",
    "GEXF": r"(?s)\s*(?=<).*<gexf\b",
    "GML": _GML,
    "node-link JSON": r'\s*(\{\s*["}]|\[\s*[\[{\]])',
}
# These would pass for edge lists.
_UNSUPPORTED = {
    "XML or a web page": r"\s*<(\?xml|!--|!doctype|html)",
    "Graphviz DOT": r"(?:\s*(?://|#|/?\*).*\n)*\s*(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{(?!['}])",
    "UCINET DL": r"\s*dl[\s,]+n[rc]?\s*=?\s*[0-9]",
    "GDF": r"\s*nodedef>",
    "LGL": r"(?:# (\S+)\n(?:(?!\1\s)[^#\s]+(?: [-0-9.e]+)?\n)+){2}",
    "Trivial Graph Format": r"(?:[0-9]+ +[^\W\d].*\n)+#[ \t]*\n[0-9]+ +[0-9]",
    "a multiline adjacency list": r"(?:#.*\n)*(?:\S+ 0\n)*\S+ [0-9]+\n\S+ \{",
    "a Git LFS pointer": "version https://git-lfs",
}
_IS_DIRECTED = dict.fromkeys(("directed", "true", "1"), True)
_IS_DIRECTED |= dict.fromkeys((*TWO_WAY_TYPES, "false", "0"), False)
_XML_DIRECTION = re.compile(
    r"""(?i)\s(?:edgedefault|defaultedgetype|directed|type)\s*=\s*"""
    r"""["'](?:(?:un)?directed|mutual|mixed|true|false|[01])["']"""
)


class _Parsed(NamedTuple):
    """A NetworkX graph, whether the file says that any edge is directed, and those that are not."""

    graph: Any
    directed: bool | None
    two_way: list[tuple[str, str]]


def plan(text: Text, options: GraphOptions) -> WholeFile | None:
    start = "\n".join(text.head)[:20_000] + "\n"
    if found := next((what for what, sign in _SIGNATURES.items() if re.match(sign, start)), None):
        return WholeFile(found, lambda: _read(text, found, options))
    for what, sign in () if options.format or options.columns else _UNSUPPORTED.items():
        if re.match(sign, start, re.IGNORECASE):
            raise text.error(None, f"this is {what}; give us GraphML or a table of edges")
    return None


def _read(text: Text, what: str, options: GraphOptions) -> EdgeStream:
    document = bytearray()
    for _, piece in text.pieces():
        document += piece
        if len(document) > MAX_DOCUMENT:
            limit = f"{what} of over {MAX_DOCUMENT >> 20} MiB"
            raise text.error(None, f"{limit}; export it as a table of edges")
    try:
        with warnings.catch_warnings(action="ignore"):
            graph, directed, two_way = _parse(document.decode().lstrip(), what, options)
        pairs = [(_text(a), _text(b)) for a, b in (*((id, id) for id in graph), *graph.edges())]
        labels = {id: data.get("label", data.get("name")) for id, data in graph.nodes(data=True)}
        names = {_text(id): _text(label) for id, label in labels.items() if label not in (None, "")}
    except Exception as error:  # On a damaged file, NetworkX raises errors of every kind.
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise text.error(None, f"cannot be read as {what}: {cause[:300]}") from None
    if not pairs:
        raise text.error(None, f"no nodes in this {what}")
    pairs = with_reverses(pairs, two_way, bool(directed))
    stream = EdgeStream([pairs], names=names, direction=Direction(declared=directed))
    stream.remarks += [WEIGHTED] * any(_WEIGHTS & set(x[2]) for x in graph.edges.data())
    return with_labels_as_ids(pairs, stream) if what == "GML" else stream


def _text(id: object) -> str:
    text = str(int(id) if isinstance(id, float) and id.is_integer() else id)
    if b"\0" in text.encode():  # Encoding also refuses half of a surrogate pair.
        raise ValueError("an id or a label has a NUL")
    return text


def _parse(text: str, what: str, options: GraphOptions) -> _Parsed:
    import networkx

    if what == "node-link JSON":
        return _node_link(networkx, json.loads(text))
    if what != "GML":
        return _xml(networkx, text, what)
    # Unless it is told, NetworkX refuses a repeated edge, as polblogs.gml has.
    keys = " multigraph 1 directed 1 " if options.directed else " multigraph 1 "
    graph = networkx.parse_gml(re.sub(_GML, rf"\g<0>{keys}", text, count=1), label="id")
    return _Parsed(graph, graph.is_directed(), [])


def _xml(networkx: Any, text: str, what: str) -> _Parsed:
    """NetworkX refuses a graph with edges of both kinds, so it is told that all are directed."""
    two_way, count = _two_way_edges(text)
    text = _XML_DIRECTION.sub("", text)
    text = re.sub(r"<graph\b", '<graph edgedefault="directed" defaultedgetype="directed"', text)
    # Only labels are wanted, so no attribute is to be refused for its type.
    if what == "GraphML":
        text = re.sub(r"""attr\.type=["']\w*["']""", 'attr.type="string"', text)
        graph = networkx.parse_graphml(text, force_multigraph=True)
    else:  # Every version has the same nodes and edges, but NetworkX knows only some by name.
        text = re.sub(r"(?s)<(attvalues|attributes|spells)\b[^>]*(?<!/)>.*?</\1>", "", text)
        text = re.sub(r"""\sxmlns=["'][^"']*["']""", "", text)
        text = text.replace("<gexf", '<gexf xmlns="http://www.gexf.net/1.2draft"', 1)
        graph = networkx.read_gexf(io.StringIO(text))
    if graph.number_of_edges() < count or ("None" in graph and '"None"' not in text):
        raise ValueError("an edge lacks an end, or is in a second graph or a nested one")
    return _Parsed(graph, len(two_way) < count, two_way)


def _two_way_edges(text: str) -> tuple[list[tuple[str, str]], int]:
    """Return the ends of the edges that are not directed, and how many edges there are in all."""
    two_way, count = [], 0
    for graph in ElementTree.fromstring(text).iterfind(".//{*}graph"):
        default = graph.get("edgedefault", graph.get("defaultedgetype", "")).lower() == "directed"
        for edge in graph.findall("{*}edge") + graph.findall(".//{*}edges/{*}edge"):
            count += 1
            said = edge.get("directed", edge.get("type", "")).lower()
            if not _IS_DIRECTED.get(said, default):
                two_way.append((edge.get("source", ""), edge.get("target", "")))
    return two_way, count


def _node_link(networkx: Any, document: Any) -> _Parsed:
    """This is as NetworkX and D3 write it. The links may also stand alone, in an array."""
    document = {"links": document} if isinstance(document, list) else document
    links, nodes = document.get("links", document.get("edges")), document.get("nodes", [])
    keys = list(links[0]) if isinstance(links, list) and links else ["source", "target"]
    if not isinstance(links, list) or not (ends := named_ends(list(map(str, keys)))):
        raise ValueError('it has no "links" or "edges", each with a "source" and a "target"')
    source, target = (keys[end] for end in ends)
    used = [link[end] for link in links for end in (source, target)]
    if not {str, int, float}.issuperset(map(type, used)):
        raise ValueError("an end of a link is not an id")
    edges = [
        {key: link[key] for key in link if key in (source, target, *_WEIGHTS)} for link in links
    ]
    data = {"nodes": nodes, "edges": edges, "directed": True}
    key = _matching_key(nodes, used)
    graph = networkx.node_link_graph(
        data, edges="edges", source=source, target=target, name=key, key=""
    )
    ids = {} if key else _ids_by_place(nodes)
    directed, two_way = _link_directions(document, links)
    pairs = [(link[source], link[target]) for link in two_way]
    pairs = [(_text(ids.get(a, a)), _text(ids.get(b, b))) for a, b in pairs]
    return _Parsed(networkx.relabel_nodes(graph, ids) if ids else graph, directed, pairs)


def _ids_by_place(nodes: list[dict[str, Any]]) -> dict[Any, Any]:
    if all("id" in node for node in nodes):
        return {at: node["id"] for at, node in enumerate(nodes)}
    return {}


def _link_directions(document: Any, links: list[Any]) -> tuple[bool | None, list[Any]]:
    """Return whether the document says that any link is directed, and those that are not."""
    types = [str(link.get("Type", link.get("type", ""))).lower() for link in links]
    if are_edge_types(set(types)):
        two_way = [link for link, kind in zip(links, types, strict=True) if kind in TWO_WAY_TYPES]
        return len(two_way) < len(links), two_way
    if isinstance(options := document.get("options"), dict) and "type" in options:  # Graphology
        return options["type"] != "undirected", [x for x in links if x.get("undirected")]
    directed = document.get("directed")
    return directed if isinstance(directed, bool) else None, []


def _matching_key(nodes: list[dict[str, Any]], used: list[Any]) -> str:
    """Return the key by which links name the nodes, or "" if they give their places in the list."""
    for key in ("id", "key", "name", "label"):
        ids = {_text(node[key]) for node in nodes if key in node}
        if not nodes or (all(key in node for node in nodes) and ids.issuperset(map(_text, used))):
            return key
    if not set(used) <= set(range(len(nodes))):
        raise ValueError("its links name nodes that are not in its list of nodes")
    return ""
