"""The `imdb inspect` command."""

from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterable

from .._describe import annotate
from .._errors import InputError
from .._store.database import imdb, open_with, records_of
from .._store.records import ACTORS, FILMS, Records, kind_of
from .._terminal.messages import plural, safe
from .._values import film
from .name_arguments import (
    add_actor_argument,
    add_exact,
    add_more_words,
    make_resolver,
    typed_words,
)
from .option_types import positive
from .options import command
from .parser import Parser

_KIND_BY_FILE = {"actors": ACTORS, "movies": FILMS}
_BYTES_PER_LINE = 8
# With --offset, this many fields are shown on each side of the one that holds the byte.
_CONTEXT_FIELDS = 10


def _inspect(options: Namespace) -> int:
    """Explain a database's bytes: a record, any one byte, or the header and offset table."""
    options.name = " ".join(words) if (words := typed_words(options, "name")) else None
    asked = [options.name, options.film, options.offset, options.header or None]
    if len(asked) - asked.count(None) != 1:
        raise InputError("name an actor, or give one of --film, --offset and --header")
    db = open_with(options.data, probe=False)
    records = records_of(db)
    kinds = [_KIND_BY_FILE[options.file]] if options.file else list(_KIND_BY_FILE.values())
    if options.header:
        for kind in kinds:
            _print_header(records, kind, options.limit)
    elif options.offset is not None:
        holding = [kind for kind in kinds if options.offset < len(records.files[kind].data)]
        # If the offset is past the end of every file, the largest one reports that.
        largest = max(kinds, key=lambda kind: len(records.files[kind].data))
        for kind in holding or [largest]:
            _print_byte(records, kind, options.offset)
    else:
        item = _actor_or_film(db, options)
        fields = annotate.record(records, kind_of(item), records.locate(item).offset)
        _print_fields(records.files[kind_of(item)].name, fields)
    return 0


def _actor_or_film(db: imdb, options: Namespace) -> str | film:
    """Return the record that is asked for. NAME is an actor, unless only a film has that name."""
    from ..names.internal import split_typed_year

    resolver = make_resolver(db, options)
    if options.film is None and (
        options.name in db or film(*split_typed_year(options.name)) not in db
    ):
        return resolver.actor("record", options.name)
    return resolver.movie("film", options.film or options.name)


def _print_header(records: Records, kind: int, limit: int) -> None:
    ranks = range(records.count(kind))
    if len(ranks) <= limit:
        shown = list(ranks)
    else:
        from_end = limit // 2
        shown = [*ranks[: limit - from_end], *ranks[len(ranks) - from_end :]]
    file = records.files[kind]
    title = f"{file.name}: {len(file.data):,} bytes; its table ends at byte {4 + 4 * len(ranks)}"
    _print_fields(title, annotate.header(records, kind, shown))


def _print_byte(records: Records, kind: int, byte: int) -> None:
    whole, fields = annotate.around(records, kind, byte)
    index = max(index for index, field in enumerate(fields) if field.byte <= byte)
    title = f"{records.files[kind].name}, byte {byte}: in {whole}"
    nearby = fields[max(index - _CONTEXT_FIELDS, 0) : index + _CONTEXT_FIELDS + 1]
    # The first field is always shown, since it has a record's name or title.
    _print_fields(title, {fields[0], *nearby}, byte)
    if (inside := byte - fields[index].byte) > 0:
        print(f"That is {plural(inside, 'byte')} past the start of the marked field.")


def _print_fields(title: str, fields: Iterable[annotate.AnnotatedField], marked: int = -1) -> None:
    """Print a hex dump of the fields, with > beside the line that holds the `marked` byte."""
    print(safe(title))
    print(f"{'byte':>10}  {'contents':<23}  meaning")
    expected = None
    for byte, data, meaning in sorted(fields):
        if expected not in (None, byte):
            print(f"{'...':>10}")
        expected = byte + len(data)
        for start in range(0, len(data), _BYTES_PER_LINE):
            row = data[start : start + _BYTES_PER_LINE]
            mark = ">" if 0 <= marked - byte - start < len(row) else " "
            words = "" if start else safe(meaning)
            print(f"{mark}{byte + start:>9}  {row.hex(' '):<23}  {words}".rstrip())


def _parse_offset(text: str) -> int:
    try:
        if (number := int(text, 16 if text.lower().startswith("0x") else 10)) >= 0:
            return number
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a byte's offset, such as 24 or 0x18, not {text!r}")


def declare(commands: Parser) -> None:
    parser = command(
        commands,
        "inspect",
        _inspect,
        "imdb inspect Cher",
        "imdb inspect --film 'Moonstruck (1987)'",
        "imdb inspect --offset 0x5a1c --file movies",
        "imdb inspect --header",
        data=True,
    )
    add_actor_argument(
        parser, "name", nargs="?", metavar="NAME", help="an actor, whose record to show"
    )
    add_more_words(parser)
    add = parser.add_argument
    add("--film", metavar="TITLE", help="a film instead")
    add(
        "--offset",
        type=_parse_offset,
        metavar="N",
        help="a byte instead: whose record, and which field",
    )
    add("--header", action="store_true", help="the count and the offset table instead")
    add("--file", choices=_KIND_BY_FILE, help="for those two (default: both)")
    add("--limit", type=positive, default=20, metavar="N", help="of the table (default: 20)")
    add_exact(parser)
