"""The `imdb path` command: one chain, all of them, or one for each pair in a table."""

import sys
from argparse import BooleanOptionalAction, Namespace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from .._errors import InputError
from .._store.database import records_of
from .._terminal.messages import eprint, plural, safe
from .name_arguments import add_actor_argument, add_exact, add_two_names, make_resolver, typed_words
from .option_types import count
from .options import (
    add_all_paths,
    add_input_encoding,
    add_threads,
    add_years,
    command,
    open_database,
)
from .parser import Parser
from .style import chain_lines, print_json, print_path_count

if TYPE_CHECKING:
    from .._queries.answers import PathAnswer
    from .._queries.name_resolver import NameResolver
    from .._queries.question import Question


def _path(options: Namespace) -> int:
    """Find the shortest chain of films between two actors.

    With one name, the other is Kevin Bacon.
    """
    from .._queries.question import Question
    from .two_names import resolve_two_names

    has_names, has_table = bool(typed_words(options, "source")), bool(options.pairs)
    if has_names == has_table:
        raise InputError("name one actor or two, or a table with --pairs")
    if options.pairs and options.all:
        raise InputError("--all lists the paths of one pair, so it cannot go with --pairs")
    if options.best_known and options.all:
        raise InputError("--best-known chooses one path, so it cannot go with --all")
    if options.svg is not None:
        _check_svg_options(options)
    db = open_database(options.data)
    resolver = make_resolver(db, options)
    if options.pairs:
        source, target = "", ""  # Each row of the table supplies its own.
    else:
        source, target = resolve_two_names(db, resolver, options)
    path_filter = resolver.filter(
        options.years, options.avoid, options.avoid_film, options.via, options.via_film
    )
    if options.best_known:
        from .._derived.popularity import POPULARITY

        POPULARITY.get(records_of(db), progress=True)
    question = Question(db, source, target, options.max_links, path_filter, options.best_known)
    if options.svg is not None:
        _save_svg(question, options)
    if not options.pairs:
        return _answer_one_pair(question, resolver, options)
    from .pairs import answer_pairs

    return answer_pairs(question, resolver, partial(_no_path_message, options=options), options)


def _check_svg_options(options: Namespace) -> None:
    from .._output.files import check_new, promised_format

    if options.pairs:
        raise InputError("--svg draws the paths of one pair, so it cannot go with --pairs")
    if options.svg == "-" or promised_format(options.svg) not in ("", ".svg"):
        raise InputError(
            "the picture is SVG, so give it a name that ends in .svg", file=options.svg
        )
    check_new(options.svg, force=options.force)


def _save_svg(question: "Question", options: Namespace) -> None:
    from .._describe.about import own_files
    from .._output.files import new_file

    if svg := question.svg():
        sources = own_files(records_of(question.db))
        with new_file(options.svg, force=options.force, sources=sources) as file:
            file.write_text(f"{svg}\n", encoding="utf-8")
    else:
        eprint(f"There is no path to draw, so {options.svg} was not written.")


def _answer_one_pair(question: "Question", resolver: "NameResolver", options: Namespace) -> int:
    if options.count or options.all:
        paths = question.all_paths()
        listed = options.limit if options.all and options.json else None
        answer, chains = question.answer_all(paths, limit=listed), iter(paths)
    else:
        found = question.shortest_path()
        answer, chains = question.answer(found), filter(None, [found])

    if options.json:
        print_json(resolver.added_to(answer))
    elif answer["links"] is None:
        if options.count:
            print(0)
        print(
            safe(_no_path_message(answer, options)),
            file=sys.stderr if options.count else sys.stdout,
        )
    elif options.count and not options.all:
        print(answer["count"])
    else:
        for number, chain in enumerate(islice(chains, min(options.limit, sys.maxsize))):
            if number and not options.prose:
                print()
            print(safe(chain.prose()) if options.prose else chain_lines(chain))
        if options.all:
            print_path_count(answer["count"], options.limit)
    return 1 if answer["links"] is None else 0


def _no_path_message(answer: "PathAnswer", options: Namespace) -> str:
    pair, needed = f"{answer['source']} and {answer['target']}", answer["links_needed"]
    if needed is None:
        who = "Both are" if len(answer["cut_off"]) > 1 else f"{answer['cut_off'][0]} is"
        return f"No path: {pair} are not connected at all. {who} cut off from the main group."
    if answer["reason"] == "filtered":
        if options.via or options.via_film:
            return f"No path between {pair} goes that way. Without that, it takes {needed}."
        return f"No path between {pair} passes the filters. Without them it takes {needed}."
    within = plural(options.max_links, "link")
    return f"No path between {pair} within {within}. The shortest needs --max-links {needed}."


def declare(commands: Parser) -> None:
    parser = command(
        commands,
        "path",
        _path,
        'imdb path "kevin bacon" "toshiro mifune" --prose',
        "imdb path streep mifune --all --years 1950-1999 --avoid 'Marlon Brando'",
        data=True,
        json=True,
    )
    add_two_names(parser, "an actor's name, with or without quotes")
    add_exact(parser)
    add = parser.add_argument
    add("--prose", action="store_true", help="as one sentence")
    add("--best-known", action="store_true", help="by the best-known people and films")
    add_all_paths(parser, "list the shortest paths, the reference's first")
    add("--svg", metavar="FILE", help="also save a picture of all the shortest paths")
    add("--force", action="store_true", help="with --svg: replace the file")

    filters = parser.add_argument_group("what a path must keep to")
    add = filters.add_argument
    add("--max-links", type=count, default=6, metavar="N", help="its length (default: 6)")
    add_years(filters)
    add_actor_argument(
        filters, "--avoid", action="append", default=[], metavar="NAME", help="may repeat"
    )
    add("--avoid-film", action="append", default=[], metavar="TITLE", help="may repeat")
    about = "go through this %s, and through nothing twice"
    add_actor_argument(
        filters, "--via", action="append", default=[], metavar="NAME", help=about % "actor"
    )
    add("--via-film", action="append", default=[], metavar="TITLE", help=about % "film")

    many = parser.add_argument_group("many pairs")
    many.add_argument("--pairs", metavar="FILE", help="a table of pairs, or - for standard input")
    about = "whether its first row names the columns (default: as it looks)"
    many.add_argument("--header", action=BooleanOptionalAction, help=about)
    add_threads(many)
    add_input_encoding(many)
