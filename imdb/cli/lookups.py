"""Commands that look one thing up: find, credits, cast, info."""

import os
from argparse import Namespace
from string import capwords

from .._errors import NotFoundError
from .._terminal.messages import eprint, plural, safe
from .name_arguments import add_actor_argument, add_exact, career_summary, make_resolver
from .option_types import positive
from .options import command, open_database
from .parser import Parser
from .style import bold, dim, print_json


def _find(options: Namespace) -> int:
    """List the actors, or the films, that some text may mean, best first."""
    from .. import names
    from .._queries import answers
    from ..names.internal import exact_films

    db, text = open_database(options.data), " ".join(options.text)
    answer: object
    if options.films:
        films = names.find_films(db, text, options.limit, progress=True)
        answer = [{**movie._asdict(), "cast": cast} for movie, cast in films]
        lines = [f"{bold(movie)}  {dim(plural(cast, 'actor'))}" for movie, cast in films]
    else:
        search = names.complete if options.complete else names.find
        actors = search(db, text, options.limit, progress=True)
        answer = answers.actors_json(db, actors)
        lines = [f"{bold(name)}  {dim(career_summary(db, name))}" for name, _ in actors]
    if options.json:
        print_json(answer)
    elif lines:
        print(*lines, sep="\n")
    if not lines:
        error = NotFoundError(f'nothing is like "{text}"')
        error.add_note(
            f"To look for {'actors, leave out' if options.films else 'films, add'} --films"
        )
        raise error
    is_plain_search = not options.films and not options.complete
    if is_plain_search and (exact_films(db, text) or exact_films(db, capwords(text))):
        eprint("A film has that title too. To look for films, add --films.")
    return 0


def _credits(options: Namespace) -> int:
    """List an actor's films, by year."""
    from .._queries.answers import credits_json

    db = open_database(options.data)
    resolver = make_resolver(db, options)
    answer = resolver.added_to(credits_json(db, resolver.actor("name", " ".join(options.name))))
    if options.json:
        print_json(answer)
    else:
        for movie in answer["films"]:
            print(f"{dim(movie['year'])}  {safe(movie['title'])}")
    return 0


def _cast(options: Namespace) -> int:
    """List a film's actors."""
    from .._queries.answers import cast_json

    db = open_database(options.data)
    resolver = make_resolver(db, options)
    movie = resolver.movie("title", " ".join(options.title))
    answer = resolver.added_to(cast_json(db, movie))
    if options.json:
        print_json(answer)
    else:
        if not resolver.taken:
            eprint(f"The cast of {movie}")
        for name in answer["cast"]:
            print(safe(name))
    return 0


def _info(options: Namespace) -> int:
    """Say which database is in use, its size and its years."""
    from .._queries import answers

    db = open_database(options.data)
    facts = answers.info_json(db) | {"directory": os.path.abspath(db.directory)}
    if options.json:
        print_json(facts)
        return 0
    rows = {
        "Database": facts["name"],
        "Folder": facts["directory"],
        "Actors": f"{facts['actors']:,}",
        "Films": f"{facts['films']:,}",
        "Credits": f"{facts['credits']:,}",
        "Years": facts["first_year"] and f"{facts['first_year']} to {facts['last_year']}",
        "Size": f"{facts['bytes']:,} bytes, {facts['byte_order']}",
        "Source": facts["credit"],
        "Fetched": facts["fetched"],
    }
    print(*(f"{dim(f'{key:<9}')} {safe(value)}" for key, value in rows.items() if value), sep="\n")
    return 0


def declare(commands: Parser) -> None:
    examples = "imdb find shwarzeneger", "imdb find --films godfather"
    parser = command(commands, "find", _find, *examples, data=True, json=True)
    parser.add_argument("text", nargs="+", metavar="TEXT")
    parser.add_argument("--limit", type=positive, default=10, metavar="N", help="(default: 10)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--films", action="store_true", help="look for films instead")
    add("--complete", action="store_true", help="take the text as the start of a name")

    parser = command(commands, "credits", _credits, "imdb credits streep", data=True, json=True)
    add_actor_argument(parser, "name", nargs="+", metavar="NAME")
    add_exact(parser)

    example = "imdb cast 'a star is born 2018'"
    parser = command(commands, "cast", _cast, example, data=True, json=True)
    parser.add_argument("title", nargs="+", metavar="TITLE", help="with or without its year")
    add_exact(parser)

    command(commands, "info", _info, "imdb info", folder=True, json=True)
