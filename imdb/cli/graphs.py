"""The `imdb graph` commands: any graph, on this machine or on Spark."""

import argparse
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._choices import GRAPH_FORMATS, ID_KINDS, QUOTINGS
from .._errors import InputError
from .._terminal.messages import eprint, plural, safe
from . import spark
from .centrality import add_centrality_options, check_output, report, wants_betweenness
from .chart import print_center, print_separation
from .option_types import comma_list, count
from .options import (
    add_all_paths,
    add_exact_counts,
    add_input_encoding,
    add_threads,
    command,
)
from .parser import Parser
from .style import bold, dim, print_json, print_path_count

if TYPE_CHECKING:
    from .. import Center
    from ..graph import Graph


def _two_columns(text: str) -> list[str]:
    if len(columns := comma_list(text)) != 2:
        raise argparse.ArgumentTypeError("give two headings or numbers, such as from,to or 1,3")
    return columns


def add_graph_file(parser: argparse.ArgumentParser, *, may_be_directed: bool = True) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a table, an edge list, another format of graph, or a packed graph",
    )
    reading = parser.add_argument_group("when a file is ambiguous")
    add_direction = reading.add_mutually_exclusive_group().add_argument
    if may_be_directed:
        about = "follow each link one way, from source to target"
        add_direction("--directed", action="store_const", const=True, help=about)
    about = "follow each link both ways"
    add_direction("--undirected", dest="directed", action="store_const", const=False, help=about)
    reading.add_argument("--format", choices=GRAPH_FORMATS, help="what a line is")
    reading.add_argument("--ids", choices=ID_KINDS, help="what an id is")
    reading.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether the first line is a header"
    )
    reading.add_argument(
        "--columns", type=_two_columns, metavar="A,B", help="an edge's ends, by heading or number"
    )
    reading.add_argument("--quoting", choices=QUOTINGS, help="whether quotes are syntax or text")
    add_input_encoding(reading)


def read_graph(options: Namespace) -> "Graph":
    from ..graph import Graph

    spark_only = {"checkpoint": "--checkpoint", "max_depth": "--max-depth"}
    for option, flag in spark_only.items():
        if getattr(options, option, None) is not None:
            raise InputError(f"{flag} goes with --spark")
    return Graph.read(
        options.file,
        names=getattr(options, "names", None),
        directed=options.directed,
        format=options.format,
        ids=options.ids,
        header=options.header,
        columns=options.columns,
        quoting=options.quoting,
        input_encoding=options.input_encoding,
        progress=True,
    )


def _input_files(options: Namespace) -> list[str]:
    return [name for name in (options.file, options.names) if name]


def _kind(directed: bool) -> str:
    return "directed" if directed else "undirected"


def _print_levels(options: Namespace, source: object, result: "Center", directed: bool) -> int:
    from .._queries.answers import distance_counts_json

    if options.json:
        way = {"reverse": True} if options.reverse else {}
        print_json({"source": source, **distance_counts_json(result), "directed": directed, **way})
    else:
        print(safe(f"Distances {'to' if options.reverse else 'from'} {source} ({_kind(directed)})"))
        print_center(result, "level", "node")
    return 0


def _levels(options: Namespace) -> int:
    """Show how many nodes lie at each distance from one."""
    if options.spark:
        from .. import Center

        with spark.search(options) as search:
            if search.outcome == "depth-limit":
                eprint("Stopped at --max-depth; nodes further away count as unreachable.")
            result = Center(search.counts, search.unreached())
            return _print_levels(options, search.source, result, search.directed)
    from .._output.tables import check_table_file, save_table
    from ..graph.internal import level_table_of

    sources = _input_files(options)
    if options.output:
        check_table_file(options.output, force=options.force, sources=sources)
    graph = read_graph(options)
    source = graph.find(options.source)
    if options.output:
        table = level_table_of(graph, source, options.reverse, options.threads)
        rows = save_table(table, options.output, force=options.force, sources=sources)
        eprint(f"Wrote {plural(rows, 'node')} to {options.output}")
    result = graph.center(source, reverse=options.reverse, threads=options.threads)
    return _print_levels(options, source, result, graph.directed)


def _path_answer(
    ends: Sequence[object], nodes: Sequence[int | str] | None, reason: str, directed: bool
) -> dict[str, Any]:
    answer: dict[str, Any] = {"source": ends[0], "target": ends[1], "path": nodes}
    if nodes:
        answer["distance"] = len(nodes) - 1
    else:
        answer |= {"distance": None, "reason": reason}
    return answer | {"directed": directed}


def _no_path_message(answer: dict[str, Any], options: Namespace) -> str:
    a, b, kind = answer["source"], answer["target"], _kind(answer["directed"])
    pair = f"from {a} to {b}" if answer["directed"] else f"between {a} and {b}"
    if answer["reason"] == "filtered":
        return f"No path {pair} avoids those nodes ({kind})."
    if answer["reason"] == "beyond-limit":
        return f"No path {pair} within --max-depth {options.max_depth} ({kind})."
    if answer["directed"]:
        return f"No path {pair} follows the links the way that they point (directed)."
    return f"No path: {a} and {b} are not connected at all (undirected)."


def _print_paths(
    options: Namespace, answer: dict[str, Any], name_of: Callable[[Any], str | None]
) -> int:
    if options.json:
        names = list(map(name_of, answer["path"] or ()))
        print_json(answer | {"names": names} if any(names) else answer)
        return 0 if answer["path"] else 1
    if answer["path"]:
        heading = f"Distance {answer['distance']} ({_kind(answer['directed'])})"
    else:
        heading = _no_path_message(answer, options)
    if options.count and not options.all:
        print(answer["count"])
        eprint(heading)
    else:
        print(safe(heading))
        for number, nodes in enumerate(answer.get("paths", [answer["path"] or ()])):
            if number:
                print()
            for node in nodes:
                name = name_of(node)
                print(f"  {bold(node)}  {dim(name)}" if name else f"  {bold(node)}")
    if options.all and answer["path"]:
        print_path_count(answer["count"], options.limit)
    return 0 if answer["path"] else 1


def _path(options: Namespace) -> int:
    """Find a shortest path from one node to another."""
    if options.spark:
        with spark.search(options, options.target) as search:
            reason = "beyond-limit" if search.outcome == "depth-limit" else "not-connected"
            ends = search.source, search.target
            answer = _path_answer(ends, search.path, reason, search.directed)
            return _print_paths(options, answer, lambda _: None)
    graph = read_graph(options)
    a, b = graph.find(options.source), graph.find(options.target)
    avoid = list(map(graph.find, options.avoid or ()))
    nodes = graph.path(a, b, avoid=avoid, threads=options.threads)
    reason = "filtered" if avoid and not nodes and graph.path(a, b) else "not-connected"
    answer = _path_answer((a, b), nodes, reason, graph.directed)
    if options.all or options.count:
        paths = graph.all_paths(a, b, avoid=avoid)
        answer["count"] = paths.count
        if options.all:
            answer["paths"] = paths[: options.limit]
    return _print_paths(options, answer, graph.name)


def _separation(options: Namespace) -> int:
    """Show how far apart all the nodes are, and which two are farthest."""
    from .._queries.answers import separation_json

    graph = read_graph(options)
    result = graph.separation(exact=options.exact, threads=options.threads, progress=True)
    ends = result.farthest or ()
    names = [graph.name(node) for node in ends]
    if options.json:
        answer = {**separation_json(result), "directed": graph.directed}
        print_json(answer | {"names": names} if any(names) else answer)
        return 0
    if any(names):
        a, b = (f"{id} ({name})" if name else id for id, name in zip(ends, names, strict=True))
        result = replace(result, farthest=(a, b))
    print(f"Distances between all the nodes ({_kind(graph.directed)})")
    print_separation(result, "distance", "node")
    return 0


def _centrality(options: Namespace) -> int:
    """Measure how central every node is, in several ways, and list the best."""
    sources = _input_files(options)
    check_output(options, sources)
    graph = read_graph(options)
    table = graph.centrality(
        betweenness=wants_betweenness(options), threads=options.threads, progress=True
    )
    if options.output == "-":
        eprint(f"The graph is {_kind(graph.directed)}.")
    elif not options.json:
        print(f"The most central nodes ({_kind(graph.directed)})")
    report(table, options, "node", sources, directed=graph.directed)
    return 0


def _pack(options: Namespace) -> int:
    """Convert a graph to a packed file, which later commands map instead of parsing."""
    from .._engine.packed import check_output

    check_output(options.output, options.force, _input_files(options))
    graph = read_graph(options)
    graph.save(options.output, force=options.force)
    size = f"{plural(len(graph), 'node')} and {plural(graph.edge_count, 'edge')}"
    print(safe(f"Wrote {size} to {options.output} ({_kind(graph.directed)})"))
    return 0


def _add_spark_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("on Apache Spark").add_argument
    add("--spark", metavar="MASTER", help="such as local[*] or spark://HOST:7077; or submit")
    add("--max-depth", type=count, metavar="N", help="give up beyond this distance")
    add("--checkpoint", metavar="DIR", help="a shared folder, to survive a lost executor")


def declare(commands: Parser) -> None:
    example = "imdb graph levels friends.txt 0"
    graphs = commands.add_command("graph", "Search any graph, directed or not", [example])
    levels = command(graphs, "levels", _levels, example, json=True)
    path = command(graphs, "path", _path, "imdb graph path friends.txt 0 4038", json=True)
    example = "imdb graph separation friends.txt"
    separation = command(graphs, "separation", _separation, example, json=True)
    example = "imdb graph centrality friends.txt --by betweenness"
    centrality = command(graphs, "centrality", _centrality, example, json=True)
    pack = command(graphs, "pack", _pack, "imdb graph pack friends.txt --output friends.graph")
    for parser in (levels, path, separation, centrality, pack):
        add_graph_file(parser)
        parser.add_argument("--names", metavar="FILE", help="lines of an id and a name")
    levels.add_argument("source", metavar="SOURCE", help="an id or a name")
    path.add_argument("source", metavar="A", help="an id or a name")
    path.add_argument("target", metavar="B")
    about = "an id or a name that the path may not pass through; may repeat"
    path.add_argument("--avoid", action="append", metavar="NODE", help=about)
    add_all_paths(path, "list the shortest paths")
    levels.add_argument("--reverse", action="store_true", help="the distances to it instead")
    add_exact_counts(separation)
    add_threads(separation)
    add_centrality_options(centrality)
    for parser in (levels, path):
        add_threads(parser)
        _add_spark_options(parser)
    about = "save every node's distance and parent as a table; on Spark, as a folder of Parquet"
    levels.add_argument("-o", "--output", metavar="FILE", help=about)
    pack.add_argument("-o", "--output", required=True, metavar="FILE")
    for parser in (levels, pack):
        parser.add_argument("--force", action="store_true", help="replace the file if it exists")
