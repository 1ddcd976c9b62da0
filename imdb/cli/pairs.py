"""`imdb path --pairs`: an answer for each row of a table."""

import csv
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from .._errors import InputError, NotFoundError
from .._io.messages import hint, safe
from .._io.table import as_text_cell
from .._io.text import TextFile
from .._queries.answers import PathAnswer, Taken
from .._queries.naming import Naming
from .._queries.pairs import plain_answers
from .._queries.question import Question
from .._store.database import records_of
from .._threads import in_batches
from .._values import path
from ..names._fold import MAX_NAME_LENGTH
from .naming import start_naming
from .pairs_file import PairsFile
from .style import print_json


class _Row(NamedTuple):
    status: int
    typed: tuple[str, str]
    json: dict[str, Any]
    words: str


def answer_pairs(
    template: Question, common: Naming, no_path: Callable[[PathAnswer], str], options: Namespace
) -> int:
    """Each pair takes its turn in the `template`, whose other names `common` resolved."""
    db = template.db
    pairs = PairsFile(TextFile(options.pairs, options.input_encoding), db, options.header)
    hint(pairs.reading)

    def batch(_: int, rows: list[tuple[int, tuple[str, str] | None]]) -> list[_Row]:
        if template.best_known:
            return [answer(*row, False) for row in rows]
        typed = [names or (None, None) for _, names in rows]
        plain = plain_answers(records_of(db), typed, template.max_links, template.keep_to)
        return [answer(*row, found) for row, found in zip(rows, plain, strict=True)]

    def answer(
        line: int, typed: tuple[str, str] | None, plain: path | Literal[False] | None
    ) -> _Row:
        naming = start_naming(db, options)
        try:
            if typed is None:
                raise InputError("expected two names")
            source, target = (
                map(naming.actor, ("source", "target"), typed) if plain is False else typed
            )
            question = replace(template, source=source, target=target)
            found = question.first() if plain is False else plain
            facts = (
                question.answer_all(question.every()) if options.count else question.answer(found)
            )
        except (NotFoundError, InputError) as error:
            return _failed(pairs.file, line, typed or ("", ""), error)
        naming.taken += common.taken
        words = found.prose() if found else no_path(facts)
        return _Row(0 if found else 1, typed, {"line": line, **naming.added_to(facts)}, words)

    show: Callable[[_Row], object]
    if options.json:
        show = _print_json
    elif options.prose:
        show = _print_prose
    else:
        inexact = not options.exact and any(
            name not in db for _, row in pairs for name in row or ()
        )
        show = _table(count=options.count, typed=inexact)
    worst = 0
    for row in in_batches(batch, pairs, options.threads):
        worst = max(worst, row.status)
        if "error" in row.json:
            hint(f"imdb: {row.words}")
        show(row)
    hint(*pairs.file.notes)
    return worst


def _failed(file: TextFile, line: int, typed: tuple[str, str], error: Exception) -> _Row:
    source, target = (name[:MAX_NAME_LENGTH] for name in typed)
    cause = str(file.error(line, str(error)))
    facts = {"line": line, "source": source, "target": target, "links": None, "error": cause}
    if not isinstance(error, NotFoundError):
        return _Row(2, (source, target), facts, cause)
    offer = f" (did you mean {' or '.join(error.suggestions[:3])}?)" if error.suggestions else ""
    return _Row(1, (source, target), facts | {"suggestions": error.suggestions}, cause + offer)


def _print_json(row: _Row) -> None:
    print_json(row.json)


def _print_prose(row: _Row) -> None:
    taken: list[Taken] = row.json.get("taken", [])
    notes = (f'Taking "{each["typed"]}" as {each["name"].removesuffix(".")}.' for each in taken)
    print(safe(" ".join([row.words, *notes])))


def _table(*, count: bool, typed: bool) -> Callable[[_Row], object]:
    """Print the header, and return a function that prints a row."""
    table = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
    columns = ["source", "target", "degrees", *(["count"] if count else []), "answer"]
    if typed:
        columns += ["typed_source", "typed_target"]
    table.writerow(columns)

    def show(row: _Row) -> None:
        links = row.json["links"]
        cells = row.json | {"answer": row.words, "degrees": "" if links is None else len(links)}
        cells["typed_source"], cells["typed_target"] = row.typed
        table.writerow(as_text_cell(safe(cells.get(column, ""))) for column in columns)

    return show
