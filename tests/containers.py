"""Archives, workbooks, SQLite and Parquet files, as bytes."""

import io
import sqlite3
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import duckdb
import openpyxl


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def workbook(**sheets):
    """Each sheet is a list of rows, or a dict by address, in which a range is merged."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        if isinstance(rows, dict):
            for address, value in rows.items():
                sheet[address.partition(":")[0]] = value
                if ":" in address:
                    sheet.merge_cells(address)
        else:
            for row in rows:
                sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def parquet(query):
    with tempfile.TemporaryDirectory() as folder:
        duckdb.sql(query).write_parquet(f"{folder}/table")
        return Path(folder, "table").read_bytes()


def sqlite(**tables):
    """Each table is a list of rows, the first of which has its headings."""
    with closing(sqlite3.connect(":memory:")) as database:
        for name, (headings, *rows) in tables.items():
            database.execute(f"CREATE TABLE {name} ({', '.join(map(repr, headings))})")
            database.executemany(
                f"INSERT INTO {name} VALUES ({','.join('?' * len(headings))})", rows
            )
        return database.serialize()
