"""Two or three tables that join by id, such as MovieLens's, Dartmouth's and CS50's.

One has the credits. For its films, its people or both it has only ids, which the others explain.
Headings say which columns could be the keys. Their values say which are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import PurePath

from ..._errors import use
from ..._tables.cells import heading
from .._options import BuildOptions
from .._staging import AMBIGUOUS, NO_PERSON, NO_TITLE, Staging
from .credit_table import CreditTable
from .query import WRITE_A_QUERY
from .table_plan import named_for

_CS50_HEADINGS = {"personid", "movieid"}  # That course's ids are IMDb's.
_NEARLY = 0.95  # Of two keys that match so nearly as often, the one with the better heading wins.
# For each side, these are the columns that it fills, and why a credit that lacks it is left out.
_SIDES = {"films": ("title", "film", NO_TITLE), "people": ("name", "person", NO_PERSON)}

Keys = dict[str, int]  # A table of credits has a column for each side that it needs.
Matches = dict[str, tuple[int, int]]  # Each of those matches a column of that side's table.


@dataclass(frozen=True)
class Join:
    """`others` are the tables that are not joined."""

    credits: Sequence[CreditTable]
    sides: dict[str, CreditTable]
    others: Sequence[CreditTable]

    def load(self, staging: Staging) -> None:
        is_cs50 = set(map(heading, self.credits[0].plan.headings)) == _CS50_HEADINGS
        scheme = "i" if is_cs50 else "j"
        for side, each in self.sides.items():
            with staging.reading(each.table, each):
                each.save(staging, side, scheme)
        for each in self.credits:
            with staging.reading(each.table):
                staging.read += (rows := each.save(staging, "links", scheme))
                matches = self._best_matches(staging, each, rows)
                staging.add(_query(matches, scheme), guarded=True)
            joins = [self._describe(each, side, *pair) for side, pair in matches.items()]
            staging.say(each.table.read_as("; ".join([str(each).rstrip(": "), *joins])))
        staging.run("".join(f"DROP TABLE {name};" for name in ("links", *self.sides)))

    def _best_matches(self, staging: Staging, credits: CreditTable, rows: int) -> Matches:
        """Take the keys that break under half as many credits as any others, and not most."""
        choices = _choices(credits)
        matches = [self._matches(staging, credits, keys) for keys in choices]
        queries = (_query(each, "") for each in matches)
        broken = [staging.value(f"SELECT count(*) FROM ({x}) WHERE broken") for x in queries]
        least, *others = sorted(broken)
        best = broken.index(least)
        keys, columns = choices[best], credits.plan.columns
        if others and others[0] <= 2 * least and len(keys) == 2:
            first, second = sorted(at + 1 for at in keys.values())
            advice = use("if it is the first", format="joined", columns=[first, second])
            other = use("if it is the second", format="joined", columns=[second, first])
            raise credits.table.error(
                None, "either column could have the actors' ids", advice, other
            )
        if 2 * least > rows and not set(keys.values()) <= {*columns.people, *columns.films}:
            cause = f"{least:,} of its {rows:,} rows join to nothing, whichever columns are the ids"
            raise credits.table.error(None, cause, WRITE_A_QUERY)
        return matches[best]

    def _matches(self, staging: Staging, credits: CreditTable, keys: Keys) -> Matches:
        return {
            side: (key, self._matching_column(staging, credits, side, key))
            for side, key in keys.items()
        }

    def _matching_column(self, staging: Staging, credits: CreditTable, side: str, key: int) -> int:
        """Return the column of that side's table that has this key's values."""
        plan, called = self.sides[side].plan, heading(credits.plan.headings[key])
        columns = plan.ids_of(side) + plan.columns.ids
        found = {
            at: staging.value(
                f"SELECT count(*) FROM links WHERE k{key} IN (SELECT k{at} FROM {side})"
            )
            for at in sorted(columns, key=lambda at: heading(plan.headings[at]) != called)
        }
        best = next(at for at, count in found.items() if count >= _NEARLY * max(found.values()))
        if found[best] and self._are_other_ids(called, heading(plan.headings[best])):
            cause = f"{credits.plan.called(key)} may match {plan.called(best)} only by chance"
            raise credits.table.error(None, f"{cause}, as they are other ids", WRITE_A_QUERY)
        return best

    def _are_other_ids(self, key: str, matched: str) -> bool:
        """Small numbers match by chance, so heed a table that has both, or a site in one name."""
        if key == matched or matched in ("", "id"):
            return False
        has_both = any({key, matched} <= set(map(heading, x.plan.headings)) for x in self.others)
        return has_both or ("tmdb" in key and "tmdb" not in matched)

    def _describe(self, credits: CreditTable, side: str, key: int, at: int) -> str:
        other = self.sides[side]
        column = other.plan.called(at)
        return f"{credits.plan.called(key)} is {column} of {PurePath(other.table.name).name}"


def _query(matches: Matches, scheme: str) -> str:
    query = "SELECT *, false AS broken FROM links"
    for side, (key, at) in matches.items():
        text, id, unknown = _SIDES[side]
        year = "found.year" if side == "films" else "link.year"
        # An id may be listed twice, which must not double its credits.
        query = f"""SELECT link.* REPLACE (
                if(found.id IS NULL, '{text} id ' || k{key}, found.text) AS {text},
                {year} AS year, '{scheme}' || k{key} AS {id},
                link.broken OR found.id IS NULL AS broken,
                CASE WHEN link.skip_reason IS NOT NULL THEN link.skip_reason
                    WHEN found.id IS NULL THEN '{unknown}' WHEN several THEN '{AMBIGUOUS}'
                    ELSE found.skip_reason END AS skip_reason)
            FROM ({query}) AS link LEFT JOIN (
                SELECT k{at} AS id, min({text}) AS text, min(year) AS year,
                    min(skip_reason) AS skip_reason,
                    min({text}) <> max({text}) OR min(year) <> max(year) AS several
                FROM {side} GROUP BY id) AS found ON k{key} = found.id"""
    return query


def plan_join(tables: Sequence[CreditTable], options: BuildOptions) -> Join | None:
    """Join those of the tables that can be. Several of films or of people need a query."""
    sides = {side: found for side in _SIDES if (found := _only_table(tables, side, options))}
    credits = [each for each in tables if each.holds == "credits" and _choices(each)]
    credits = [each for each in credits if set(each.plan.needs) <= sides.keys()]
    needed = {side: sides[side] for each in credits for side in each.plan.needs}
    others = [each for each in tables if each not in (*credits, *needed.values())]
    return Join([each.with_casts(options) for each in credits], needed, others) if credits else None


def _only_table(
    tables: Sequence[CreditTable], side: str, options: BuildOptions
) -> CreditTable | None:
    found = [each for each in tables if each.holds == side]
    if side == "films" and options.unknown_year is None:
        found = [each for each in found if each.plan.has_years]
    found = [each for each in found if named_for(each.table) == side] or found
    return found[0] if len(found) == 1 else None


def _choices(credits: CreditTable) -> list[Keys]:
    plan = credits.plan
    choices = product(*(plan.ids_of(side) or plan.columns.ids for side in plan.needs))
    return [
        dict(zip(plan.needs, keys, strict=True)) for keys in choices if len(set(keys)) == len(keys)
    ]
