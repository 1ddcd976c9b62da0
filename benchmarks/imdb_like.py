"""Generates gzipped files with the columns, row counts and rough proportions of IMDb's datasets.

At scale 1 there are 15 million names, 12 million titles and 98 million principals.
"""

import shutil
from pathlib import Path

import duckdb
from isal import igzip

_MACROS = """
SET enable_progress_bar = false;
CREATE MACRO u(i, salt) AS hash(i, salt) % 1000003 / 1000003.0;
CREATE MACRO pick(items, i, salt, skew) AS items[1 + floor(len(items) * u(i, salt) ** skew)::INT];
CREATE MACRO syllable(letters, n) AS substr(letters, 1 + n % (strlen(letters) // 2) * 2, 2);
CREATE MACRO spelt(n) AS syllable('BaCaDeFeGoHaJoKiLaMaNoPeRiSaToViWaYoZa', n)
    || syllable('beldrnrtmininorarosastvaullich', n // 19) || syllable('anelinonusereyor', n // 285)
    || if(n < 2280, '', syllable('dadokalelomamonanerisatatovaviyoza', n // 2280))
    || if(n % 29 = 0, 'é', '');
CREATE MACRO word(i, salt, skew) AS spelt(floor(38760 * u(i, salt) ** skew)::INT);
CREATE MACRO id(prefix, i) AS
    prefix || if(i < 10000000, substr((i + 10000000)::VARCHAR, 2), i::VARCHAR);
"""

_QUERIES = {
    "name.basics": r"""SELECT id('nm', i) AS nconst,
        word(i, 1, 3) || ' ' || word(i, 2, 1) AS primaryName,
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
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    counts = {"names": 15e6, "titles": 12e6, "principals": 98e6}
    sizes = {name: int(count * scale) for name, count in counts.items()}
    with duckdb.connect() as sql:
        sql.execute(_MACROS)
        for name, query in _QUERIES.items():
            file = folder / f"{name}.tsv"
            settings = r"DELIMITER '\t', QUOTE '', NULLSTR '\N'"
            sql.execute(f"COPY ({query.format(**sizes)}) TO '{file}' ({settings})")
            with file.open("rb") as plain, igzip.open(f"{file}.gz", "wb", 3) as packed:
                shutil.copyfileobj(plain, packed, 1 << 20)
            file.unlink()
