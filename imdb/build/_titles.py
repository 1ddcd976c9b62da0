"""A title with its year, as in `Heat (1995)`."""

import re

# IMDb's lists number same-year namesakes inside the brackets, and may add (TV) or {{SUSPENDED}}.
# The groups are the year, the numeral and the medium. Python and DuckDB read it alike.
YEAR = (
    r"[(（](\d{4}|\?{4})(?:[ /]([IVXL]+)|[-–] ?(?:\d{4})?)?[)）]"
    r"((?: \((?:TV|V|VG)\))?)(?: *\{\{SUSPENDED\}\})?"
)
_ENDS_IN_YEAR = rf"\s*{YEAR}\s*$"

is_dated = re.compile(rf"{YEAR}\s*$").search
has_several_films = re.compile(rf"{YEAR}\s*[/|;,]\s*\S.*{YEAR}|^[\[{{]+['\"]").search


def with_years_from_titles(query: str) -> str:
    """Move the years out of a query's titles: `Heat (1995/II) (TV)` is `Heat (II) (TV)` of 1995.

    A title keeps a year that differs from the one in the column `year`.
    """
    return f"""SELECT * EXCLUDE (found) REPLACE (
            CASE WHEN found.year <> '' AND (year_in(year) IS NULL OR contains(year, found.year))
                THEN regexp_replace(title, '{_ENDS_IN_YEAR}', '')
                    || if(found.numeral = '', '', ' (' || found.numeral || ')') || found.medium
                ELSE title END AS title,
            if(year_in(year) IS NULL, found.year, year) AS year)
        FROM (SELECT *, regexp_extract(title, '{YEAR}\\s*$', ['year', 'numeral', 'medium']) AS found
            FROM ({query}))"""
