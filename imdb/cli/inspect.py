"""The `imdb inspect` command."""

from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterable

from .._errors import InputError
from .._io.messages import plural, safe
from .._store import annotate
from .._store.database import imdb, open_with, records_of
from .._store.records import ACTORS, FILMS, Records, kind_of
from .._values import film
from .naming import add_actor, add_exact, start_naming
from .options import Commands, command
from .process import positive

_FILES = {"actors": ACTORS, "movies": FILMS}
_ROW = 8  # bytes
_NEARBY = 10  # fields, on each side of a byte


def _inspect(options: Namespace) -> int:
    """Explain a database's bytes: a record, any one byte, or the header and offset table."""
    asked = [options.name, options.film, options.offset, options.header or None]
    if len(asked) - asked.count(None) != 1:
        raise InputError("name an actor, or give one of --film, --offset and --header")
    db = open_with(options.data, probe=False)
    records = records_of(db)
    kinds = [_FILES[options.file]] if options.file else [*_FILES.values()]
    if options.header:
        for kind in kinds:
            _show_header(records, kind, options.limit)
    elif options.offset is not None:
        holding = [kind for kind in kinds if options.offset < len(records.files[kind].data)]
        for kind in holding or [max(kinds, key=lambda kind: len(records.files[kind].data))]:
            _show_byte(records, kind, options.offset)
    else:
        item = _item(db, options)
        fields = annotate.record(records, kind_of(item), records.locate(item).offset)
        _show(records.files[kind_of(item)].name, fields)
    return 0


def _item(db: imdb, options: Namespace) -> str | film:
    from ..names._fold import split_typed_year

    naming = start_naming(db, options)
    if options.film is None and (
        options.name in db or film(*split_typed_year(options.name)) not in db
    ):
        return naming.actor("name", options.name)
    return naming.movie("film", options.film or options.name)


def _show_header(records: Records, kind: int, limit: int) -> None:
    ranks = range(records.count(kind))
    shown = (
        ranks
        if len(ranks) <= limit
        else [*ranks[: limit - limit // 2], *ranks[len(ranks) - limit // 2 :]]
    )
    file = records.files[kind]
    title = f"{file.name}: {len(file.data):,} bytes; its table ends at byte {4 + 4 * len(ranks)}"
    _show(title, annotate.header(records, kind, shown))


def _show_byte(records: Records, kind: int, byte: int) -> None:
    whole, fields = annotate.around(records, kind, byte)
    index = max(index for index, field in enumerate(fields) if field.byte <= byte)
    title = f"{records.files[kind].name}, byte {byte}: in {whole}"
    _show(title, [*{*fields[:1], *fields[max(index - _NEARBY, 0) : index + _NEARBY + 1]}], byte)
    if (inside := byte - fields[index].byte) > 0:
        print(f"That is {plural(inside, 'byte')} past the start of the marked field.")


def _show(title: str, fields: Iterable[annotate.Field], marked: int = -1) -> None:
    print(safe(title))
    print(f"{'byte':>10}  {'contents':<23}  meaning")
    expected = None
    for byte, data, meaning in sorted(fields):
        if expected not in (None, byte):
            print(f"{'...':>10}")
        expected = byte + len(data)
        for start in range(0, len(data), _ROW):
            row = data[start : start + _ROW]
            mark = ">" if 0 <= marked - byte - start < len(row) else " "
            words = "" if start else safe(meaning)
            print(f"{mark}{byte + start:>9}  {row.hex(' '):<23}  {words}".rstrip())


def _byte(text: str) -> int:
    try:
        if (number := int(text, 16 if text.lower().startswith("0x") else 10)) >= 0:
            return number
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a byte's offset, such as 24 or 0x18, not {text!r}")


def declare(commands: Commands) -> None:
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
    add_actor(parser, "name", nargs="?", metavar="NAME", help="an actor, whose record to show")
    add = parser.add_argument
    add("--film", metavar="TITLE", help="a film instead")
    add("--offset", type=_byte, metavar="N", help="a byte instead: whose record, and which field")
    add("--header", action="store_true", help="the count and the offset table instead")
    add("--file", choices=_FILES, help="for those two (default: both)")
    add("--limit", type=positive, default=20, metavar="N", help="of the table (default: 20)")
    add_exact(parser)
