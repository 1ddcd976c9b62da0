"""Guessing whether a column holds one name in each cell or whole casts, and what splits those."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from .._errors import Advice, Guess, InputError, use
from .._io.text import TextFile
from .._io.vocabulary import MISSING, NOBODY
from ._cast_roles import sections
from ._casts import LIST_START, MARKS, is_full_name, split_at, split_at_and
from ._columns import is_plural
from ._credit_table import TablePlan

_MAX_ROWS = 20_000  # So many are weighed under a singular heading, and all under a plural one.
_SOME, _MOST, _NEARLY_ALL = 0.1, 0.5, 0.9
_FEW_CELLS, _MANY_CELLS = 3, 20
_LONG_NAME_WORDS = 4
_SHORT_NAME = re.compile(rf"[\w.'-]+(?: [\w.'-]+){{0,{_LONG_NAME_WORDS - 2}}}")

_ONE_NAME = use("if it is one name", cast_separator="none")
_SEVERAL = use("if it is a cast", cast_separator="comma")
_SURNAMES_FIRST = use("if each name has a comma of its own", cast_separator="last-first")


def of_table(file: TextFile, plan: TablePlan, guesses: list[str]) -> str:
    """Several columns of actors share one separator, which is the first that any of them shows."""
    actors = plan.columns.actors
    for actor in actors:
        try:
            separator = _of_column(file, plan, actor, guesses)
        except InputError as doubt:
            if len(actors) == 1:
                raise
            guesses.append(Guess(f"{file.name}: {doubt.cause}, and was kept whole", *doubt.advice))
        else:
            if separator != "none":
                return separator
    return "none"


def _of_column(file: TextFile, plan: TablePlan, actor: int, guesses: list[str]) -> str:
    columns = plan.columns
    plural = is_plural(plan.table.headings[actor])
    film = [at for at in (columns.title, columns.year, columns.film) if at is not None]
    cells = (
        (line, hash(tuple(row[at] for at in film)), row[actor])
        for line, row in islice(plan.table.full_rows(file), None if plural else _MAX_ROWS)
        if not (plan.scraped and row[actor].startswith(("[", "{")))  # JSON's lists need no guess.
    )
    return of_cells(file, cells, plural, guesses)


def of_cells(
    file: TextFile, cells: Iterable[tuple[int, object, str]], plural: bool, guesses: list[str]
) -> str:
    """Return the name of a mark, "list" for lists in brackets, or "none".

    `cells` gives each one's line, film and text. `plural` says that the heading promises a cast.
    """
    tally = _Tally(cells)
    # Where many films have several rows, a row is one credit whatever its heading says.
    expects_casts = plural and not tally.row_per_credit
    if expects_casts and tally.share("run together") > _MOST:
        line, cell = tally.examples["run together"]
        cause = f'nothing shows where each name ends in "{cell}", so put commas between them'
        raise file.error(line, cause, _ONE_NAME)
    if tally.share("list") > _MOST:
        return "list"
    if mark := _mark_other_than_comma(tally, plural):
        return mark
    if not tally.counts["comma"]:
        return "comma" if expects_casts and tally.share("and") > _SOME else "none"
    line, cell = tally.examples["comma"]
    separator = _weigh_commas(tally, plural)
    if separator is None:
        advice: list[Advice] = [_SEVERAL, _ONE_NAME]
        advice += [_SURNAMES_FIRST] if tally.counts["even"] > tally.counts["two"] else []
        raise file.error(line, f'"{cell}" may be one person or several', *advice)
    if expects_casts and not tally.counts["more"] and not tally.pieces_recur:
        taken, other = ("two people", _ONE_NAME) if separator == "comma" else ("one", _SEVERAL)
        guesses.append(Guess(f'{file.name}: cells such as "{cell}" were taken for {taken}', other))
    return separator


class _Tally:
    """Counts the cells that have each feature, and keeps the first of them as an example."""

    def __init__(self, cells: Iterable[tuple[int, object, str]]) -> None:
        self.counts: Counter[str] = Counter()
        self.examples: dict[str, tuple[int, str]] = {}
        self._pairs: set[str] = set()
        first_cells: dict[object, int] = {}
        films_with_several = set()
        for line, film, text in cells:
            if (cell := text.strip()) in MISSING or cell in NOBODY:
                continue
            if first_cells.setdefault(film, hash(cell)) != hash(cell):
                films_with_several.add(film)
            self.counts["cell"] += 1
            for feature in _features(cell):
                self.counts[feature] += 1
                self.examples.setdefault(feature, (line, cell[:80]))
                if feature == "two" and len(self._pairs) < _MAX_ROWS:
                    self._pairs.add(cell)
        self.row_per_credit = len(films_with_several) > _SOME * len(first_cells)

    def share(self, feature: str, of: str = "cell") -> float:
        return self.counts[feature] / (self.counts[of] or 1)

    @property
    def pieces_recur(self) -> bool:
        """Is a full name first in one pair, and second in another? No surname ever is."""
        pairs = [split_at(cell, MARKS["comma"]) for cell in self._pairs]
        firsts = {pair[0] for pair in pairs if is_full_name(pair[0])}
        return any(pair[-1] in firsts for pair in pairs)


def _features(cell: str) -> Iterator[str]:
    """Only a cell's strongest mark counts, such as the semicolon in "Vale, Ann; Reed, Bo"."""
    if _SHORT_NAME.fullmatch(cell):
        yield from ["full name alone"] if " " in cell else []
        return
    if LIST_START.match(cell):
        yield "list"
        return
    cell = re.sub(r", *\n", ", ", sections(cell)[-1])
    for mark, pattern in MARKS.items():
        if re.search(pattern, cell) and len(names := split_at(cell, pattern)) > 1:
            yield mark
            if mark == "comma":
                yield from _features_of_commas(len(names), sum(map(is_full_name, names)))
            elif sum(" " in name for name in names) > 1:
                yield f"{mark} between names"
            return
    if cell.count(" ") >= _LONG_NAME_WORDS - 1:
        yield "and" if split_at_and(cell)[1:] else "run together"


def _features_of_commas(pieces: int, full_names: int) -> Iterator[str]:
    yield "two" if pieces == 2 else "more"
    if pieces % 2 == 0 and pieces > 2 and full_names * 2 < pieces:
        yield "even"  # This could be "Vale, Ann, Reed, Bo".
    if full_names > 1:
        yield "comma between names"
    if full_names > 1 or pieces > 2:
        yield "not one name"
    if full_names > 2:
        yield "three names"


def _mark_other_than_comma(tally: _Tally, plural: bool) -> str | None:
    mark = max((each for each in MARKS if each != "comma"), key=tally.counts.__getitem__)
    casts = "comma between names"
    commas_split = plural and tally.share(casts, "comma") > _MOST and tally.share(casts) > _SOME
    if commas_split or tally.counts[mark] <= _SOME * tally.counts["comma"]:
        return None  # If there is any such mark, it has strayed in.
    between_names = tally.share(f"{mark} between names", mark) > _MOST
    if between_names and tally.share(mark) >= _SOME:
        return mark
    # Of these marks, only the slash is found inside names, as in AC/DC.
    in_no_name = mark != "slash" or tally.share(mark) > _MOST
    return mark if not tally.row_per_credit and plural + between_names + in_no_name > 1 else None


def _weigh_commas(tally: _Tally, plural: bool) -> str | None:
    """Return "comma" or "none", or None if both readings are plausible."""
    casts = tally.share("not one name" if plural else "comma between names", "comma")
    if tally.row_per_credit:
        if tally.share("comma") <= _SOME or casts <= (_MOST if plural else _NEARLY_ALL):
            return "none"
        if not plural or casts <= _NEARLY_ALL or tally.share("comma") <= _MOST:
            return None
    if plural:
        return _weigh_commas_in_casts(tally, casts)
    if casts <= _MOST:
        return None if tally.counts["three names"] else "none"
    many = casts > _NEARLY_ALL and tally.counts["comma"] >= _MANY_CELLS
    return "comma" if many or tally.counts["three names"] else None


def _weigh_commas_in_casts(tally: _Tally, casts: float) -> str | None:
    if tally.counts["even"] and tally.counts["even"] == tally.counts["more"]:
        return None
    if casts < _MOST and not tally.counts["three names"]:
        return "none" if casts < _SOME and tally.counts["comma"] >= _FEW_CELLS else None
    # "Vega Soler, Ana María" looks like two people, so pairs need something more to be split.
    in_natural_order = tally.counts["full name alone"] or tally.pieces_recur
    return "comma" if tally.counts["more"] or casts > _NEARLY_ALL or in_natural_order else None
