"""Commands that visit every actor: center and top."""

import shutil
import sys
from argparse import Namespace
from typing import TYPE_CHECKING

from .._io.messages import eprint, plural, safe
from .._store.about import own_files
from .._store.database import imdb, records_of
from .name_arguments import add_actor_argument, add_exact, make_resolver
from .option_types import count, positive
from .options import Commands, add_output, add_threads, command, open_database
from .style import accent, bold, print_json

if TYPE_CHECKING:
    from .. import Center


def print_chart(result: "Center", unit: str, noun: str) -> None:
    """Print a bar for each distance, and then the mean."""
    largest = max(result.counts)
    width = max(len(f"{largest:,}"), len(noun) + 1)
    room = max(min(shutil.get_terminal_size().columns, 100) - width - len(unit) - 6, 10)
    blocks = "▏▎▍▌▋▊▉█" if sys.stdout.encoding.lower() == "utf-8" else "||||||##"
    print(bold(f"{unit}  {noun + 's':>{width}}"))
    for distance, number in enumerate(result.counts):
        # A bar is measured in eighths of a character, and has at least one.
        eighths = max(8 * room * number // largest, 1)
        whole, part = divmod(eighths - 1, 8)
        bar = accent(blocks[-1] * whole + blocks[part])
        print(f"{distance:>{len(unit)}}  {number:>{width},}  {bar}")
    reached = plural(sum(result.counts), noun)
    print(f"Mean {result.mean:.3f} over {reached}; {result.unreachable:,} unreachable.")


def _save_numbers(db: imdb, numbers: list[tuple[str, int]], options: Namespace) -> None:
    from .._io.saved_table import Rows, print_table, save_table

    rows = Rows(
        {"actor": str, "links": int},
        lambda show: [[(show(actor), links) for actor, links in numbers]],
    )
    if options.output == "-":
        print_table(rows)
        return
    sources = own_files(records_of(db))
    written = save_table(rows, options.output, force=options.force, sources=sources)
    eprint(f"Wrote {plural(written, 'actor')} to {options.output}")


def _center(options: Namespace) -> int:
    """Show how many actors lie at each distance from one."""
    from .._queries.answers import center_json
    from .._queries.centers import center, center_and_numbers

    db = open_database(options.data)
    resolver = make_resolver(db, options)
    name = resolver.actor("name", " ".join(options.name))
    at = -1 if options.farthest else options.at
    numbers: list[tuple[str, int]] = []
    if at is None and options.output is None:
        # No actors are listed, and counting them is quicker than naming them.
        result = center(db, name, threads=options.threads, progress=True)
    else:
        result, numbers = center_and_numbers(db, name, at, options.threads, progress=True)
    answer = resolver.added_to(center_json(name, result))
    links = len(result.counts) - 1 if options.farthest else options.at
    names = [actor for actor, _ in numbers]
    if options.output is not None:
        _save_numbers(db, numbers, options)
    if options.output == "-":
        return 0
    if options.json:
        print_json(answer if links is None else {**answer, "at": links, "actors": names})
    elif links is None:
        print_chart(result, "links", "actor")
    else:
        eprint(f"{plural(len(names), 'actor')} at {plural(links, 'link')} from {name}")
        sys.stdout.writelines(f"{safe(other)}\n" for other in names)
    return 0


def _top(options: Namespace) -> int:
    """List the best centres, by exact mean distance within the largest component."""
    from .. import top
    from .._queries.answers import top_json

    db = open_database(options.data)
    result = top(
        db, options.limit, candidates=options.candidates, threads=options.threads, progress=True
    )
    if options.json:
        print_json(top_json(result))
    else:
        for number, (name, mean) in enumerate(result.centers, 1):
            print(f"{number:>3}  {mean:.4f}  {bold(name)}", flush=True)
    component = f"{plural(result.component, 'actor')} in the largest component"
    if result.exact:
        eprint(f"Exact, over all {component}.")
    else:
        eprint(
            f"Ranked only the {result.candidates:,} with the most co-stars, of {component}.",
            "Their means are exact. To rank everyone, use --candidates all.",
        )
    return 0


def _parse_candidates(text: str) -> int:
    return sys.maxsize if text == "all" else positive(text)


def declare(commands: Commands) -> None:
    examples = "imdb center 'Kevin Bacon'", "imdb center bacon --farthest"
    parser = command(commands, "center", _center, *examples, data=True, json=True)
    add_actor_argument(parser, "name", nargs="+", metavar="NAME")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--at", type=count, metavar="N", help="list the actors who are N links away")
    add("--farthest", action="store_true", help="list the actors who are farthest away")
    add_output(parser, "for each actor's links; or - for stdout")
    add_exact(parser)
    add_threads(parser)

    parser = command(commands, "top", _top, "imdb top --limit 5", folder=True, json=True)
    add = parser.add_argument
    add("--limit", type=positive, default=10, metavar="N", help="(default: 10)")
    add("--candidates", type=_parse_candidates, metavar="N", help="how many to rank, or all")
    add_threads(parser)
