"""Commands that make databases and read them out: build, download, check, export."""

import sys
from argparse import SUPPRESS, Namespace
from typing import TYPE_CHECKING, Any

from .._choices import BUILD_FORMATS, CAST_SEPARATORS, OUTPUT_ENCODINGS, QUOTINGS
from .._datasets import DATASETS
from .._store.database import records_of
from .._store.records import ACTORS
from .._terminal.messages import eprint, plural, safe, warn
from .._terminal.progress import stage
from .option_types import comma_list, count, positive, seconds, year_range
from .options import (
    ArgumentContainer,
    add_input_encoding,
    add_output,
    command,
    open_database,
    writing_results,
)
from .parser import Parser

if TYPE_CHECKING:
    from ..build import Report


def _print_report(report: "Report") -> int:
    counts = [(report.actors, "actor"), (report.films, "film"), (report.credits, "credit")]
    actors, films, credits = (plural(*pair) for pair in counts)
    print(safe(f"Wrote {actors}, {films} and {credits} to {report.directory}"))
    if report.left_out:
        print("Left out:", *map(safe, report.left_out), sep="\n")
    for what, names in {
        "Joined the spellings of": report.joined,
        "Split off, from careers too long to be one person's,": report.split,
        "Left whole, though each may be two people,": report.doubtful,
    }.items():
        if names:
            print(safe(f"{what} {plural(len(names), 'name')}, such as: {'; '.join(names[:3])}"))
    sys.stdout.flush()
    warn(*report.warnings)
    return 0


def _keywords(options: Namespace) -> dict[str, Any]:
    """Return the options that were parsed, without what `main` keeps beside them."""
    keywords = dict(vars(options))
    del keywords["handler"], keywords["words"]
    return keywords


def _build(options: Namespace) -> int:
    """Build a database from cast lists.

    Reads tables of credits or of casts, tables that join by id, IMDb's files, JSON, and lines of
    films or actors; also from workbooks, Parquet, SQLite, zip archives and our own databases.
    The format is told by content. Several sources are merged.
    """
    from ..build import build

    return _print_report(build(**_keywords(options), progress=True))


def _download(options: Namespace) -> int:
    """Fetch a public dataset, build it, and make it the default database."""
    from ..build import download

    eprint(f"Terms: {DATASETS[options.dataset].terms}")
    _print_report(download(**_keywords(options), progress=True))
    eprint("This is now the default database, unless --data or $IMDB_DATA names another.")
    return 0


def _check(options: Namespace) -> int:
    """Verify every rule of the format, and name the first faults."""
    from .._describe.checks import check

    with stage("Checking", None, show=True, announce=False):
        total, faults = check(options.data, limit=options.limit)
    for fault in faults:
        print(safe(fault))
    if total:
        shown = f", the first {len(faults)} shown" if total > len(faults) else ""
        print(plural(total, "fault") + shown)
        return 2
    print(safe(f"{open_database(options.data).directory}: no faults"))
    return 0


def _export(options: Namespace) -> int:
    """Write a database's credits out: .tsv, .csv, .json or .jsonl; or .parquet edges."""
    from .._output.tables import print_table
    from ..build import export
    from ..build.internal import credit_rows

    db = open_database(options.data)
    if options.output in (None, "-"):
        with writing_results("Exporting", records_of(db).count(ACTORS)) as advance:
            print_table(credit_rows(records_of(db), advance))
    else:
        written = export(db, options.output, force=options.force, progress=True)
        eprint(f"Wrote {plural(written, 'credit')} to {options.output}")
    return 0


def _add_names_as_given(parser: ArgumentContainer) -> None:
    about = "scraped JSON: join no spellings, and split no careers"
    parser.add_argument("--names-as-given", action="store_true", help=about)


def _declare_build(commands: Parser) -> None:
    parser = command(
        commands,
        "build",
        _build,
        "imdb build credits.csv --output films",
        "imdb build *.tsv.gz --output films --years 1950-2027",
        "imdb build films --years 1990-1999 --output nineties",
    )
    # An option that is not given is not passed on, so imdb.build.build alone has the defaults.
    parser.argument_default = SUPPRESS
    add = parser.add_argument
    add("sources", nargs="+", metavar="SOURCE", help="a file, a folder, or - for standard input")
    add("-o", "--output", required=True, metavar="DIR", help="the folder to write the database in")
    add("--force", action="store_true", help="replace a database that is already there")

    reading = parser.add_argument_group("when a file is ambiguous")
    add = reading.add_argument
    add("--format", choices=BUILD_FORMATS, help="the kind of source")
    add(
        "--columns",
        type=comma_list,
        metavar="ACTOR,TITLE,YEAR",
        help="by name, or number from 1",
    )
    add("--quoting", choices=QUOTINGS, help="whether quotes are syntax or text")
    add("--cast-separator", choices=CAST_SEPARATORS, help="what splits a cast that is in one cell")
    add_input_encoding(reading)
    add("--sql", metavar="QUERY", help="one SELECT over the files that gives actor, title and year")

    keeping = parser.add_argument_group("what to keep")
    add = keeping.add_argument
    add("--years", type=year_range, metavar="FROM-TO", help="only the films of these years")
    add("--unknown-year", type=count, metavar="N", help="keep undated films, under this year")
    add("--title-types", type=comma_list, metavar="LIST", help="IMDb: movie,tvMovie; or all")
    add("--categories", type=comma_list, metavar="LIST", help="jobs: actor,actress; self; or all")
    add("--adult", action="store_true", help="IMDb: keep adult titles")
    _add_names_as_given(keeping)

    writing = parser.add_argument_group("how to write")
    add = writing.add_argument
    add("--encoding", choices=OUTPUT_ENCODINGS, help="of names (default: utf-8)")
    add("--big-endian", action="store_true", help="instead of little-endian")
    add("--stanford-names", action="store_true", help="name the files actordata and moviedata")
    add("--credit", metavar="TEXT", help="a credit line for `imdb info` and the web page")


def declare(commands: Parser) -> None:
    _declare_build(commands)

    parser = command(commands, "download", _download, "imdb download wikipedia")
    add = parser.add_argument
    add("dataset", choices=DATASETS, help="which to fetch")
    _add_names_as_given(parser)
    add("--url", metavar="URL", help="a mirror's folder, with files of the same names")
    add("--timeout", type=seconds, default=30, metavar="SECONDS", help="for silence (default: 30)")

    add = command(commands, "check", _check, "imdb check films", folder=True).add_argument
    add("--limit", type=positive, default=20, metavar="N", help="faults to show (default: 20)")

    example = "imdb export --data films --output credits.csv"
    add_output(command(commands, "export", _export, example, folder=True), "(default: stdout)")
