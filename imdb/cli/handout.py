"""The `imdb handout` command."""

import shlex
import sys
from argparse import Namespace
from pathlib import Path

from .._terminal.messages import eprint, plural, safe
from .._terminal.progress import stage
from ..course.classic.editions import DEFAULT_EDITION, EDITIONS
from .options import command, open_database
from .parser import Parser


def _handout(options: Namespace) -> int:
    """Write all that a course needs to set the assignment and to mark it.

    That is starter/, data/ and samples/ for the students, scheme.toml for `imdb mark --scheme`,
    and gradescope.zip.
    """
    from ..course.handout.folder import write_handout

    output = options.output
    with (
        open_database(options.data) as db,
        stage("Writing the handout", None, show=True, announce=False),
    ):
        report = write_handout(db, output, options.language, options.edition, force=options.force)
    print(safe(f"Wrote starter, data, samples, scheme.toml and gradescope.zip to {output}"))
    print(f"The data has {plural(report.actors, 'actor')} and {plural(report.films, 'film')}.")
    if report.left_out:
        print("Left out:", *map(safe, report.left_out), sep="\n")
    sys.stdout.flush()
    scheme = shlex.quote(str(output / "scheme.toml"))
    eprint(
        "Give students starter, data and samples. Then mark their folders, or a download of them:",
        f"  imdb mark --scheme {scheme} --output marks.csv submissions.zip",
    )
    return 0


def declare(commands: Parser) -> None:
    parser = command(
        commands,
        "handout",
        _handout,
        "imdb handout --language c++ --output course",
        "imdb handout --language python --edition cs107 --data films --output course",
        data=True,
    )
    add = parser.add_argument
    add("--language", choices=["c++", "python"], required=True, help="of the starter code")
    add("-o", "--output", type=Path, metavar="DIR", required=True, help="the folder to write in")
    add("--edition", choices=EDITIONS, default=DEFAULT_EDITION, help="(default: %(default)s)")
    add("--force", action="store_true", help="replace the parts of a handout that is there")
