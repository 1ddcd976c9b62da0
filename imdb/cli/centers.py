"""Commands that visit every actor: center, top, centrality and separation."""

import sys
from argparse import Namespace

from .._describe.about import own_files
from .._errors import NotFoundError
from .._store.database import imdb, records_of
from .._terminal.messages import eprint, plural, safe
from .centrality import add_centrality_options, check_output, report, wants_betweenness
from .chart import print_center, print_separation
from .name_arguments import add_actor_argument, add_exact, make_resolver
from .option_types import count, positive
from .options import (
    add_exact_counts,
    add_output,
    add_threads,
    add_years,
    command,
    open_database,
    write_output,
)
from .parser import Parser
from .style import bold, print_json, say


def _save_numbers(db: imdb, numbers: list[tuple[str, int]], options: Namespace) -> None:
    from .._output.tables import Rows

    rows = Rows(
        {"actor": str, "links": int},
        lambda show: [[(show(actor), links) for actor, links in numbers]],
    )
    write_output(rows, options, "actor", own_files(records_of(db)))


def _center(options: Namespace) -> int:
    """Show how many actors lie at each distance from one."""
    from .._queries.answers import center_json
    from .._queries.centers import center, center_and_numbers
    from .._queries.filter import Filter

    db = open_database(options.data)
    resolver = make_resolver(db, options)
    name = resolver.actor("name", " ".join(options.name))
    at = -1 if options.farthest else options.at
    numbers: list[tuple[str, int]] = []
    if at is None and options.output is None:
        # No actors are listed, and counting them is quicker than naming them.
        result = center(db, name, years=options.years, threads=options.threads, progress=True)
    else:
        result, numbers = center_and_numbers(db, name, at, options.years, options.threads)
    if options.years and not any(Filter(options.years).allows_year(y) for _, y in db.credits(name)):
        eprint(f"{name} has no film in those years.")
    answer = resolver.added_to(center_json(db, name, result, options.years))
    if answer["cut_off"] and not options.json:
        group = plural(sum(result.counts), "actor")
        news = f"{name} is cut off from the main group. These figures are for a group of {group}."
        if at is None and options.output != "-":
            say(news, bold)
        else:
            eprint(news)
    links = len(result.counts) - 1 if options.farthest else options.at
    names = [actor for actor, _ in numbers]
    if options.output is not None:
        _save_numbers(db, numbers, options)
    if options.output == "-":
        return 0
    if options.json:
        print_json(answer if links is None else {**answer, "at": links, "actors": names})
    elif links is None:
        print_center(result, "links", "actor")
    else:
        eprint(f"{plural(len(names), 'actor')} at {plural(links, 'link')} from {name}")
        sys.stdout.writelines(f"{safe(other)}\n" for other in names)
    return 0


def _refuse_empty_years(actors: int, options: Namespace) -> None:
    if options.years and not actors:
        raise NotFoundError("this database has no films of those years")


def _top(options: Namespace) -> int:
    """List the best centres, by exact mean distance within the largest component."""
    from .. import top
    from .._queries.answers import top_json

    db = open_database(options.data)
    result = top(
        db,
        options.limit,
        candidates=options.candidates,
        years=options.years,
        threads=options.threads,
        progress=True,
    )
    _refuse_empty_years(result.component, options)
    if options.json:
        print_json(top_json(result))
    else:
        for number, (name, mean) in enumerate(result.centers, 1):
            print(f"{number:>3}  {mean:.4f}  {bold(name)}", flush=True)
    component = f"{plural(result.component, 'actor')} in the largest component"
    if result.error_chance:
        eprint(
            f"Over all {component}. The means are exact.",
            "A sample ruled the others out, with a chance of error under one in a billion.",
        )
    elif result.exact:
        eprint(f"Exact, over all {component}.")
    else:
        eprint(
            f"Ranked only the {result.candidates:,} with the most co-stars, of {component}.",
            "Their means are exact. To rank everyone, leave out --candidates.",
        )
    return 0


def _centrality(options: Namespace) -> int:
    """Measure how central every actor is, in several ways, and list the best."""
    from .. import centrality

    db = open_database(options.data)
    sources = own_files(records_of(db))
    check_output(options, sources)
    table = centrality(
        db,
        betweenness=wants_betweenness(options),
        years=options.years,
        threads=options.threads,
        progress=True,
    )
    _refuse_empty_years(len(table["name"]), options)
    report(table, options, "actor", sources)
    return 0


def _separation(options: Namespace) -> int:
    """Show how far apart all the actors are, and which two are farthest."""
    from .. import separation
    from .._queries.answers import separation_json

    db = open_database(options.data)
    result = separation(
        db, years=options.years, exact=options.exact, threads=options.threads, progress=True
    )
    _refuse_empty_years(result.component, options)
    if options.json:
        print_json(separation_json(result))
    else:
        print_separation(result, "links", "actor")
    return 0


def _parse_candidates(text: str) -> int:
    return sys.maxsize if text == "all" else positive(text)


def declare(commands: Parser) -> None:
    examples = "imdb center 'Kevin Bacon'", "imdb center bacon --farthest"
    parser = command(commands, "center", _center, *examples, data=True, json=True)
    add_actor_argument(parser, "name", nargs="+", metavar="NAME")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--at", type=count, metavar="N", help="list the actors who are N links away")
    add("--farthest", action="store_true", help="list the actors who are farthest away")
    add_output(parser, "for each actor's links; or - for stdout")
    add_years(parser)
    add_exact(parser)
    add_threads(parser)

    parser = command(commands, "top", _top, "imdb top --limit 5", folder=True, json=True)
    add = parser.add_argument
    add("--limit", type=positive, default=10, metavar="N", help="(default: 10)")
    about = "take no sample, and rank only the N with the most co-stars, or all"
    add("--candidates", type=_parse_candidates, metavar="N", help=about)
    add_years(parser)
    add_threads(parser)

    examples = "imdb centrality --by betweenness", "imdb centrality --output actors.csv"
    parser = command(commands, "centrality", _centrality, *examples, folder=True, json=True)
    add_centrality_options(parser)
    add_years(parser)

    examples = "imdb separation", "imdb separation --years 1970-1979"
    parser = command(commands, "separation", _separation, *examples, folder=True, json=True)
    add_years(parser)
    add_exact_counts(parser)
    add_threads(parser)
