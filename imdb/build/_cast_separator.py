"""Guessing whether a column holds one name in each cell or whole casts, and what splits those."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from .._errors import Guess, InputError, use
from .._tables.text import TextFile
from .._tables.vocabulary import MISSING, NOBODY
from ._cast_roles import sections
from ._casts import AND, LIST_START, MARKS, is_full_name, split_at, split_at_and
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
    columns = plan.columns
    film = [at for at in (columns.title, columns.year, columns.film) if at is not None]
    for actor in columns.actors:
        plural = is_plural(plan.table.headings[actor])
        cells = (
            (line, hash(tuple(row[at] for at in film)), row[actor])
            for line, row in islice(plan.table.full_rows(file), None if plural else _MAX_ROWS)
            if not (plan.scraped and row[actor].startswith(("[", "{")))  # These need no guess.
        )
        try:
            if (separator := Tally(cells, plural).separator(file, guesses)) != "none":
                return separator
        except InputError as doubt:
            if len(columns.actors) == 1:
                raise
            guesses.append(Guess(f"{file.name}: {doubt.cause}, and was kept whole", *doubt.advice))
    return "none"


class Tally:
    """Counts the cells that have each feature, and keeps the first of them as an example.

    `cells` gives each one's line, film and text. `plural` says that the heading promises a cast.
    """

    def __init__(self, cells: Iterable[tuple[int, object, str]], plural: bool) -> None:
        self.counts, self.plural = Counter[str](), plural
        self.examples: dict[str, tuple[int, str]] = {}
        first_cells, films_with_several, pairs = dict[object, int](), set(), list[list[str]]()
        for line, film, text in cells:
            if (cell := text.strip()) in MISSING or cell in NOBODY:
                continue
            if first_cells.setdefault(film, hash(cell)) != hash(cell):
                films_with_several.add(film)
            for feature in ("cell", *_features(cell)):
                self.counts[feature] += 1
                self.examples.setdefault(feature, (line, cell[:80]))
                if feature == "two" and len(pairs) < _MAX_ROWS:
                    pairs.append(split_at(cell, MARKS["comma"]))
        # Where many films have several rows, a row is one credit whatever its heading says.
        self.row_per_credit = len(films_with_several) > _SOME * len(first_cells)
        # A full name may be first in one pair and second in another, but no surname ever is.
        firsts = {pair[0] for pair in pairs if is_full_name(pair[0])}
        self.pieces_recur = any(pair[-1] in firsts for pair in pairs)

    def separator(self, file: TextFile, guesses: list[str]) -> str:
        """Return the name of a mark, "list" for lists in brackets, or "none"."""
        counts, expects_casts = self.counts, self.plural and not self.row_per_credit
        if expects_casts and self._share("run together") > _MOST:
            line, cell = self.examples["run together"]
            cause = f'nothing shows where each name ends in "{cell}", so put commas between them'
            raise file.error(line, cause, _ONE_NAME)
        if mark := "list" if self._share("list") > _MOST else self._mark_other_than_comma():
            return mark
        if not counts["comma"]:
            return "comma" if expects_casts and self._share("and") > _SOME else "none"
        line, cell = self.examples["comma"]
        if not (separator := self._weigh_commas()):
            advice = [_SEVERAL, _ONE_NAME] + [_SURNAMES_FIRST] * (counts["even"] > counts["two"])
            raise file.error(line, f'"{cell}" may be one person or several', *advice)
        if expects_casts and not counts["more"] and not self.pieces_recur:
            taken, other = ("two people", _ONE_NAME) if separator == "comma" else ("one", _SEVERAL)
            text = f'{file.name}: cells such as "{cell}" were taken for {taken}'
            guesses.append(Guess(text, other))
        if separator == "comma" and counts["act"]:
            cell = self.examples["act"][1]
            guesses.append(Guess(f'{file.name}: in "{cell}", the last two were taken for one act'))
        return separator

    def _share(self, feature: str, of: str = "cell") -> float:
        return self.counts[feature] / (self.counts[of] or 1)

    def _mark_other_than_comma(self) -> str | None:
        mark = max((each for each in MARKS if each != "comma"), key=self.counts.__getitem__)
        share, casts = self._share, "comma between names"
        commas_split = self.plural and share(casts, "comma") > _MOST and share(casts) > _SOME
        if commas_split or self.counts[mark] <= _SOME * self.counts["comma"]:
            return None  # If there is any such mark, it has strayed in.
        between_names = share(f"{mark} between names", mark) > _MOST
        in_no_name = mark != "slash" or share(mark) > _MOST  # A slash may be a name's, as in AC/DC.
        two_signs = self.plural + between_names + in_no_name > 1 and not self.row_per_credit
        return mark if two_signs or (between_names and share(mark) >= _SOME) else None

    def _weigh_commas(self) -> str | None:
        """Return "comma" or "none", or None if both readings are plausible."""
        counts, plural, commas = self.counts, self.plural, self._share("comma")
        casts = self._share("not one name" if plural else "comma between names", "comma")
        if self.row_per_credit:
            if commas <= _SOME or casts <= (_MOST if plural else _NEARLY_ALL):
                return "none"
            if not plural or casts <= _NEARLY_ALL or commas <= _MOST:
                return None
        if plural:
            return self._weigh_commas_in_casts(casts)
        if casts <= _MOST:
            return None if counts["three names"] else "none"
        many = casts > _NEARLY_ALL and counts["comma"] >= _MANY_CELLS
        return "comma" if many or counts["three names"] else None

    def _weigh_commas_in_casts(self, casts: float) -> str | None:
        counts = self.counts
        if 0 < counts["even"] == counts["more"]:
            return None
        if casts < _MOST and not counts["three names"]:
            return "none" if casts < _SOME and counts["comma"] >= _FEW_CELLS else None
        # "Vega Soler, Ana María" looks like two people, so pairs need something more to be split.
        in_natural_order = counts["full name alone"] or self.pieces_recur
        return "comma" if counts["more"] or casts > _NEARLY_ALL or in_natural_order else None


def _features(cell: str) -> list[str]:
    """Only a cell's strongest mark counts, such as the semicolon in "Vale, Ann; Reed, Bo"."""
    if _SHORT_NAME.fullmatch(cell):
        return ["full name alone"] if " " in cell else []
    if LIST_START.match(cell):
        return ["list"]
    cell = re.sub(r", *\n", ", ", sections(cell)[-1])
    for mark, pattern in MARKS.items():
        if re.search(pattern, cell) and (pieces := len(names := split_at(cell, pattern))) > 1:
            full_names = sum(is_full_name(n) if mark == "comma" else " " in n for n in names)
            features = {mark: True, f"{mark} between names": full_names > 1}
            if mark == "comma":
                features |= {"two": pieces == 2, "more": pieces > 2, "three names": full_names > 2}
                features["not one name"] = full_names > 1 or pieces > 2
                features["act"] = any(map(AND.search, split_at_and(names[-1])))
                # This one could be "Vale, Ann, Reed, Bo".
                features["even"] = pieces % 2 == 0 and pieces > max(2, 2 * full_names)
            return [feature for feature, holds in features.items() if holds]
    is_long = cell.count(" ") >= _LONG_NAME_WORDS - 1
    return ["and" if len(split_at_and(cell)) > 1 else "run together"] if is_long else []
