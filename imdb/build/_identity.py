"""From staged credits to sorted records: telling namesakes apart, and numbering everything.

A name and a year (0 for people) is one record, unless a source gives it several ids of one
scheme. Those become (I), (II)... in id order, skipping any numeral that is already in use.
Ids of different schemes say nothing about each other, so merged sources join by name.
"""

from typing import Any

import numpy as np

from ._staging import Staging
from ._writer import Numbers, Texts

ROMAN = """CREATE OR REPLACE MACRO roman(n) AS repeat('M', n // 1000)
    || ['', 'C', 'CC', 'CCC', 'CD', 'D', 'DC', 'DCC', 'DCCC', 'CM'][n // 100 % 10 + 1]
    || ['', 'X', 'XX', 'XXX', 'XL', 'L', 'LX', 'LXX', 'LXXX', 'XC'][n // 10 % 10 + 1]
    || ['', 'I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII', 'IX'][n % 10 + 1]"""

_NAMESAKES = r"""
CREATE OR REPLACE TABLE entity AS
    SELECT DISTINCT {text} AS text, {year} AS year, {id} AS id FROM credit;
CREATE OR REPLACE TABLE namesake AS
    WITH shared AS (
        SELECT text, year, id[1] AS scheme FROM entity WHERE id <> '' GROUP BY ALL
        HAVING count(*) > 1
    ), ranked AS (
        SELECT text, year, id, row_number() OVER (PARTITION BY text, year ORDER BY
            regexp_extract(id, '^\D*'), try_cast(regexp_extract(id, '\d+') AS HUGEINT), id) AS turn
        FROM entity SEMI JOIN shared ON (entity.text, entity.year, id[1])
                                      = (shared.text, shared.year, scheme)
    ), taken AS (
        SELECT DISTINCT regexp_replace(text, ' \([IVXLCDM]+\)$', '') AS text, year, text AS stored
        FROM entity WHERE regexp_matches(text, ' \([IVXLCDM]+\)$')
    ), numeral AS (
        SELECT text, year, unnest(range(1, count(*) + 1)) AS n
        FROM (SELECT text, year FROM ranked UNION ALL SELECT text, year FROM taken)
        GROUP BY text, year
    ), free AS (
        SELECT text, year, stored, row_number() OVER (PARTITION BY text, year ORDER BY n) AS turn
        FROM (SELECT *, text || ' (' || roman(n) || ')' AS stored FROM numeral)
        ANTI JOIN taken USING (stored, year)
    )
    SELECT text, year, id, stored FROM ranked JOIN free USING (text, year, turn);
"""

_PAGE = 1 << 17


def _number_namesakes(staging: Staging, what: str, text: str, year: str, id: str) -> None:
    if not staging.value(f"SELECT EXISTS (FROM credit WHERE {id} <> '')"):
        return
    staging.run(_NAMESAKES.format(text=text, year=year, id=id))
    count, example = staging.run("""SELECT count(DISTINCT (text, year)), min(text)
        FROM entity SEMI JOIN namesake USING (text, year) ANTI JOIN namesake USING (text, year, id)
        """).fetchall()[0]
    if count:
        staging.warnings.append(
            f"{count:,} {what}, such as {example}, also occur without an id that says which "
            "namesake is meant; those credits stand under the name without a numeral"
        )
    staging.run(f"""
        UPDATE staged SET {text} = n.stored, {id} = ''
        FROM (SELECT text AS t, year AS y, id AS i, stored FROM namesake) AS n
        WHERE skip_reason IS NULL AND {text} = t AND {year} = y AND {id} = i;
        DROP TABLE entity; DROP TABLE namesake""")


def _texts(staging: Staging, table: str, count: int) -> bytes:
    """Fetch the table's texts in order, as a few long strings and not a million short ones."""
    pages = (
        staging.value(
            f"SELECT string_agg(text || chr(0), '' ORDER BY rank) FROM {table} "
            f"WHERE rank >= {first} AND rank < {first + _PAGE}"
        )
        for first in range(0, count, _PAGE)
    )
    return b"".join(page.encode(staging.options.encoding) for page in pages)


def _column(staging: Staging, query: str) -> Numbers:
    columns: dict[str, Any] = staging.run(query).fetchnumpy()
    return np.asarray(columns.popitem()[1], np.int64)


def resolve(staging: Staging) -> tuple[Texts, Texts, Numbers]:
    """Return the actors, the films and the credits, as the writer takes them."""
    staging.run(ROMAN)
    _number_namesakes(staging, "names", "name", "0", "person")
    _number_namesakes(staging, "titles", "title", "year", "film")
    # DuckDB compares text as UTF-8 bytes, which is also the order of its Latin-1 bytes.
    staging.run("""
        CREATE TABLE actor AS SELECT text, row_number() OVER (ORDER BY text) - 1 AS rank
            FROM (SELECT DISTINCT name AS text FROM credit);
        CREATE TABLE movie AS SELECT text, year, row_number() OVER (ORDER BY text, year) - 1 AS rank
            FROM (SELECT DISTINCT title AS text, year FROM credit)""")
    years = _column(staging, "SELECT year FROM movie ORDER BY rank")
    films = Texts(_texts(staging, "movie", len(years)), years)
    actors = Texts(_texts(staging, "actor", staging.value("SELECT count(*) FROM actor")))
    credits = _column(
        staging,
        """SELECT actor.rank << 32 | movie.rank FROM credit
        JOIN actor ON name = actor.text
        JOIN movie ON title = movie.text AND credit.year = movie.year""",
    )
    credits.sort()
    repeats = np.flatnonzero(credits[1:] == credits[:-1])
    if len(repeats):
        actor, movie = divmod(int(credits[repeats[0]]), 1 << 32)
        example = f"{actors.describe(actor)} in {films.describe(movie)}"
        staging.leave_out("a repeat of another credit", len(repeats), example)
        credits = np.delete(credits, repeats)
    return actors, films, credits
