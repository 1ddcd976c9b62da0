"""The `imdb graph` commands: any graph, on this machine or on Spark."""

import argparse
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from .._choices import GRAPH_FORMATS, ID_KINDS, QUOTINGS
from .._errors import InputError
from .._terminal.messages import eprint, plural, safe
from . import spark
from .chart import print_center, print_separation
from .option_types import comma_list, count
from .options import (
    add_exact_counts,
    add_input_encoding,
    add_threads,
    command,
)
from .parser import Parser
from .style import bold, dim, print_json

if TYPE_CHECKING:
    from .. import Center
    from ..graph import Graph


def _two_columns(text: str) -> list[str]:
    if len(columns := comma_list(text)) != 2:
        raise argparse.ArgumentTypeError("give two headings or numbers, such as from,to or 1,3")
    return columns


def add_graph_file(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a table, an edge list, another format of graph, or a packed graph",
    )
    reading = parser.add_argument_group("when a file is ambiguous")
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

    spark_only = {"checkpoint": "--checkpoint", "max_depth": "--max-depth", "parents": "--output"}
    for option, flag in spark_only.items():
        if getattr(options, option, None) is not None:
            raise InputError(f"{flag} goes with --spark")
    return Graph.read(
        options.file,
        names=getattr(options, "names", None),
        format=options.format,
        ids=options.ids,
        header=options.header,
        columns=options.columns,
        quoting=options.quoting,
        input_encoding=options.input_encoding,
        progress=True,
    )


def _print_levels(options: Namespace, source: object, result: "Center") -> int:
    from .._queries.answers import distance_counts_json

    if options.json:
        print_json({"source": source, **distance_counts_json(result)})
    else:
        print_center(result, "level", "node")
    return 0


def _print_path(
    options: Namespace,
    ends: Sequence[object],
    nodes: Sequence[int | str] | None,
    names: Sequence[str | None] = (),
    reason: str = "not-connected",
) -> int:
    if options.json:
        answer = {"source": ends[0], "target": ends[1], "path": nodes}
        if nodes:
            answer["distance"] = len(nodes) - 1
        else:
            answer |= {"distance": None, "reason": reason}
        if any(names):
            answer["names"] = names
        print_json(answer)
    elif nodes:
        print(f"Distance {len(nodes) - 1}")
        for node, name in zip(nodes, names or [None] * len(nodes), strict=True):
            print(f"  {bold(node)}" + (f"  {dim(name)}" if name else ""))
    elif reason == "not-connected":
        print(safe(f"No path: {ends[0]} and {ends[1]} are not connected at all."))
    elif reason == "filtered":
        print(safe(f"No path between {ends[0]} and {ends[1]} avoids those nodes."))
    else:
        limit = f"--max-depth {options.max_depth}"
        print(safe(f"No path between {ends[0]} and {ends[1]} within {limit}."))
    return 0 if nodes else 1


def _levels(options: Namespace) -> int:
    """Show how many nodes lie at each distance from one."""
    if options.spark:
        from .. import Center

        with spark.search(options) as search:
            if search.outcome == "depth-limit":
                eprint("Stopped at --max-depth; nodes further away count as unreachable.")
            return _print_levels(options, search.source, Center(search.counts, search.unreached()))
    graph = read_graph(options)
    source = graph.find(options.source)
    return _print_levels(options, source, graph.center(source, threads=options.threads))


def _path(options: Namespace) -> int:
    """Find a shortest path between two nodes."""
    if options.spark:
        with spark.search(options, options.target) as search:
            reason = "beyond-limit" if search.outcome == "depth-limit" else "not-connected"
            return _print_path(options, (search.source, search.target), search.path, (), reason)
    graph = read_graph(options)
    ends = graph.find(options.source), graph.find(options.target)
    nodes = graph.path(*ends, avoid=map(graph.find, options.avoid or ()), threads=options.threads)
    reason = "filtered" if options.avoid and not nodes and graph.path(*ends) else "not-connected"
    return _print_path(options, ends, nodes, [graph.name(node) for node in nodes or ()], reason)


def _separation(options: Namespace) -> int:
    """Show how far apart all the nodes are, and which two are farthest."""
    from .._queries.answers import separation_json

    graph = read_graph(options)
    result = graph.separation(exact=options.exact, threads=options.threads, progress=True)
    ends = result.farthest or ()
    names = [graph.name(node) for node in ends]
    if options.json:
        print_json({**separation_json(result), **({"names": names} if any(names) else {})})
        return 0
    if any(names):
        a, b = (f"{id} ({name})" if name else id for id, name in zip(ends, names, strict=True))
        result = replace(result, farthest=(a, b))
    print_separation(result, "distance", "node")
    return 0


def _pack(options: Namespace) -> int:
    """Convert a graph to a packed file, which later commands map instead of parsing."""
    from .._engine.packed import check_output

    check_output(options.output, options.force, filter(None, [options.file, options.names]))
    graph = read_graph(options)
    graph.save(options.output, force=options.force)
    size = f"{plural(len(graph), 'node')} and {plural(graph.edge_count, 'edge')}"
    print(safe(f"Wrote {size} to {options.output}"))
    return 0


def _add_spark_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("on Apache Spark").add_argument
    add("--spark", metavar="MASTER", help="such as local[*] or spark://HOST:7077; or submit")
    add("--max-depth", type=count, metavar="N", help="give up beyond this distance")
    add("--checkpoint", metavar="DIR", help="a shared folder, to survive a lost executor")


def declare(commands: Parser) -> None:
    example = "imdb graph levels friends.txt 0"
    graphs = commands.add_command("graph", "Search any undirected graph", [example])
    levels = command(graphs, "levels", _levels, example, json=True)
    path = command(graphs, "path", _path, "imdb graph path friends.txt 0 4038", json=True)
    example = "imdb graph separation friends.txt"
    separation = command(graphs, "separation", _separation, example, json=True)
    pack = command(graphs, "pack", _pack, "imdb graph pack friends.txt --output friends.graph")
    for parser in (levels, path, separation, pack):
        add_graph_file(parser)
        parser.add_argument("--names", metavar="FILE", help="lines of an id and a name")
    levels.add_argument("source", metavar="SOURCE", help="an id or a name")
    path.add_argument("source", metavar="A", help="an id or a name")
    path.add_argument("target", metavar="B")
    about = "an id or a name that the path may not pass through; may repeat"
    path.add_argument("--avoid", action="append", metavar="NODE", help=about)
    add_exact_counts(separation)
    add_threads(separation)
    for parser in (levels, path):
        add_threads(parser)
        _add_spark_options(parser)
    about = "with --spark: write every node's distance and parent as Parquet"
    levels.add_argument("-o", "--output", dest="parents", metavar="DIR", help=about)
    pack.add_argument("-o", "--output", required=True, metavar="FILE")
    pack.add_argument("--force", action="store_true", help="replace the file if it exists")
