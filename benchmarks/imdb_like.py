"""Generates gzipped files with the columns, row counts and rough proportions of IMDb's datasets.

At scale 1: 15 million names, 12 million titles and 98 million principals.
"""

import subprocess
from pathlib import Path

import duckdb
import numpy as np
import synth

_MACROS = """
CREATE MACRO u(i, salt) AS hash(i, salt) % 1000003 / 1000003.0;
CREATE MACRO pick(items, i, salt, skew) AS items[1 + floor(len(items) * u(i, salt) ** skew)::INT];
CREATE MACRO word(i, salt, skew) AS pick(getvariable('words'), i, salt, skew);
CREATE MACRO id(prefix, i) AS prefix || lpad(i::VARCHAR, greatest(7, length(i::VARCHAR))::INT, '0');
"""

_QUERIES = {
    "name.basics": r"""SELECT id('nm', i) AS nconst,
        word(i, 1, 6) || ' ' || word(i, 2, 3) AS primaryName,
        if(u(i, 3) < 0.05, 1900 + i % 100, NULL) AS birthYear, NULL AS deathYear,
        pick(['actor', 'actress', 'miscellaneous', 'actor,producer,writer'], i, 4, 1)
            AS primaryProfession,
        id('tt', hash(i) % {titles}) || if(u(i, 5) < 0.7, ',' || id('tt', hash(-i) % {titles}), '')
            AS knownForTitles
        FROM range({names}) AS t(i)""",
    "title.basics": r"""SELECT id('tt', i) AS tconst,
        CASE WHEN u(i, 1) < 0.062 THEN 'movie' WHEN u(i, 1) < 0.075 THEN 'tvMovie'
             WHEN u(i, 1) < 0.17 THEN 'short' WHEN u(i, 1) < 0.23 THEN 'tvSeries'
             ELSE 'tvEpisode' END AS titleType,
        if(u(i, 8) < 0.001, '"', '') || word(i, 2, 9) || ' ' || word(i, 3, 4)
            || if(u(i, 9) < 0.5, ' ' || word(i, 4, 2), '') AS primaryTitle,
        primaryTitle AS originalTitle, (u(i, 5) < 0.02)::INT AS isAdult,
        if(u(i, 6) < 0.12, NULL, (2026 - 130 * u(i, 7) ** 3)::INT) AS startYear, NULL AS endYear,
        if(u(i, 10) < 0.35, 20 + i % 100, NULL) AS runtimeMinutes,
        pick(['Drama', 'Comedy,Romance', 'Documentary', 'Action,Crime,Drama'], i, 11, 1) AS genres
        FROM range({titles}) AS t(i)""",
    "title.principals": r"""SELECT id('tt', i * {titles} // {principals}) AS tconst,
        1 + i % 9 AS ordering,
        id('nm', floor({names} * (hash(i, 1) % 999999937 / 999999937.0) ** 2.5)::BIGINT) AS nconst,
        CASE WHEN u(i, 2) < 0.24 THEN 'actor' WHEN u(i, 2) < 0.42 THEN 'actress'
             WHEN u(i, 2) < 0.57 THEN 'self'
             ELSE pick(['writer', 'director', 'producer', 'cinematographer'], i, 3, 1) END
            AS category,
        if(category = 'producer', 'producer', NULL) AS job,
        CASE WHEN category = 'self' THEN '["Self"]'
             WHEN u(i, 2) < 0.36 THEN '["' || word(i, 4, 8) || ' ' || word(i, 5, 8) || '"]' END
            AS characters
        FROM range({principals}) AS t(i)""",
}


def generate(folder: Path, scale: float) -> None:
    folder.mkdir(exist_ok=True)
    counts = {"names": 15e6, "titles": 12e6, "principals": 98e6}
    sizes = {name: int(count * scale) for name, count in counts.items()}
    with duckdb.connect() as sql:
        words = synth.words(np.random.default_rng(1), 200_000, 2, 4)
        sql.execute("SET VARIABLE words = ?", [words])
        sql.execute(_MACROS)
        for name, query in _QUERIES.items():
            file = folder / f"{name}.tsv"
            settings = r"DELIMITER '\t', QUOTE '', NULLSTR '\N'"
            sql.execute(f"COPY ({query.format(**sizes)}) TO '{file}' ({settings})")
            subprocess.check_call(["gzip", "--force", file])
