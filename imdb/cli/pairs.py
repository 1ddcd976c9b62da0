"""Implements `imdb path --pairs`, which gives an answer for each row of a table."""

import csv
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from .._errors import InputError, NotFoundError
from .._queries.answers import PathAnswer, Taken
from .._queries.name_resolver import NameResolver
from .._queries.pairs import plain_answers
from .._queries.question import Question
from .._store.database import imdb, records_of
from .._system.threads import parallel_batches
from .._tables.cells import guard
from .._tables.containers import Opener
from .._tables.part import Part
from .._tables.workspace import Workspace
from .._terminal.messages import eprint, safe
from .._values import path
from ..names.internal import MAX_NAME_LENGTH
from .name_arguments import make_resolver
from .options import writing_results
from .pairs_file import PairsFile
from .style import print_json


class _PairResult(NamedTuple):
    """The answer for one row: its exit status, its names as typed, and its JSON and prose."""

    status: int
    typed: tuple[str, str]
    json: dict[str, Any]
    sentence: str


def answer_pairs(
    template: Question,
    filter_resolver: NameResolver,
    no_path: Callable[[PathAnswer], str],
    options: Namespace,
) -> int:
    """Print an answer for each row, and return the highest of the rows' exit statuses.

    Each pair replaces the ends of the `template` question. `filter_resolver` has the guesses that
    were made for that question's filter, which every row repeats.
    """
    with Workspace() as space:
        part = Opener(space, options.input_encoding).only_part(options.pairs)
        pairs = PairsFile(part, template.db, options.header)
        eprint(pairs.description)
        return _answer(pairs, template, filter_resolver, no_path, options)


def _answer(
    pairs: PairsFile,
    template: Question,
    filter_resolver: NameResolver,
    no_path: Callable[[PathAnswer], str],
    options: Namespace,
) -> int:
    db = template.db

    def answer_batch(_: int, rows: list[tuple[int, tuple[str, str] | None]]) -> list[_PairResult]:
        if template.best_known:
            return [answer(*row, False) for row in rows]
        typed = [names or (None, None) for _, names in rows]
        plain = plain_answers(records_of(db), typed, template.max_links, template.path_filter)
        return [answer(*row, found) for row, found in zip(rows, plain, strict=True)]

    def answer(
        line: int, typed: tuple[str, str] | None, plain: path | Literal[False] | None
    ) -> _PairResult:
        """Answer one row. `plain` is its batch's result, or False if it must be asked alone."""
        resolver = make_resolver(db, options, helps=False)
        try:
            if typed is None:
                raise InputError("expected two names")
            if plain is False:
                source = resolver.actor("source", typed[0])
                target = resolver.actor("target", typed[1])
                question = replace(template, source=source, target=target)
                found = question.shortest_path()
            else:
                question = replace(template, source=typed[0], target=typed[1])
                found = plain
            if options.count:
                facts = question.answer_all(question.all_paths())
            else:
                facts = question.answer(found)
        except (NotFoundError, InputError) as error:
            return _error_result(pairs.table, line, typed or ("", ""), error)
        resolver.taken += filter_resolver.taken
        sentence = found.prose() if found else no_path(facts)
        row_json = {"line": line, **resolver.added_to(facts)}
        return _PairResult(0 if found else 1, typed, row_json, sentence)

    exit_status = last_line = 0
    with (
        writing_results("Finding paths", pairs.line_count) as advance,
        closing(parallel_batches(answer_batch, pairs, options.threads)) as rows,
    ):
        show = _result_printer(db, pairs, options)
        for row in rows:
            exit_status = max(exit_status, row.status)
            if "error" in row.json:
                eprint(f"imdb: {row.sentence}")
            show(row)
            advance(row.json["line"] - last_line)
            last_line = row.json["line"]
    return exit_status


def _result_printer(
    db: imdb, pairs: PairsFile, options: Namespace
) -> Callable[[_PairResult], object]:
    if options.json:
        return lambda row: print_json(row.json)
    if options.prose:
        return _print_prose
    # The table has columns for the names as typed only if some name will need a guess.
    inexact = not options.exact and any(name not in db for _, row in pairs for name in row or ())
    return _start_table(count=options.count, typed=inexact)


def _error_result(file: Part, line: int, typed: tuple[str, str], error: Exception) -> _PairResult:
    source, target = (name[:MAX_NAME_LENGTH] for name in typed)
    cause = str(file.error(line, str(error)))
    facts = {"line": line, "source": source, "target": target, "links": None, "error": cause}
    if not isinstance(error, NotFoundError):
        return _PairResult(2, (source, target), facts, cause)
    offer = f" (did you mean {' or '.join(error.suggestions[:3])}?)" if error.suggestions else ""
    return _PairResult(
        1, (source, target), facts | {"suggestions": error.suggestions}, cause + offer
    )


def _print_prose(row: _PairResult) -> None:
    taken: list[Taken] = row.json.get("taken", [])
    notes = (f'Taking "{each["typed"]}" as {each["name"].removesuffix(".")}.' for each in taken)
    print(safe(" ".join([row.sentence, *notes])))


def _start_table(*, count: bool, typed: bool) -> Callable[[_PairResult], object]:
    """Print the header, and return a function that prints a row."""
    table = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
    columns = ["source", "target", "degrees", *(["count"] if count else []), "answer"]
    if typed:
        columns += ["typed_source", "typed_target"]
    table.writerow(columns)

    def show(row: _PairResult) -> None:
        links = row.json["links"]
        cells = row.json | {"answer": row.sentence, "degrees": "" if links is None else len(links)}
        cells["typed_source"], cells["typed_target"] = row.typed
        table.writerow(guard(safe(cells.get(column, ""))) for column in columns)

    return show
