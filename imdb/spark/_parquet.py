"""Writes a table as Parquet, and checks that all of it can be read back.

Spark does not check that a folder is shared. If it is not, each executor writes to a disk of its
own, the driver commits an empty folder, and the write succeeds.

In both functions, `folder` is what the user gave and an error names. `path` is that or lies in it.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, Observation
from pyspark.sql import functions as F

from .._errors import InputError
from .._terminal.messages import plural
from . import _files

_MUST_BE_SHARED = "it must be one folder that the driver and every executor share"


def write_checked(table: DataFrame, path: str, folder: str) -> DataFrame:
    """Write the table to a new path, and return it as it is read from there."""
    spark, written = table.sparkSession, Observation()
    table.observe(written, F.count(F.lit(1)).alias("rows")).write.parquet(path)
    # A cluster may be set up to take a file that is missing or damaged for an empty one.
    reader = spark.read.options(ignoreMissingFiles=False, ignoreCorruptFiles=False)
    saved = reader.schema(table.schema).parquet(_files.escape_glob(path))
    rows, expected = saved.count(), written.get["rows"]
    if rows != expected:
        with suppress(Py4JError):  # What is left has a _SUCCESS file, and would pass for whole.
            _files.delete(spark, path)
        cause = f"Spark wrote {plural(expected, 'row')} here, but read back {rows:,}"
        raise InputError(f"{cause}; {_MUST_BE_SHARED}", file=folder)
    return saved


@contextmanager
def folder_errors(path: str, folder: str) -> Iterator[None]:
    """Turn a failure of Spark's that names this path into an InputError about the folder."""
    try:
        yield
    except (Py4JError, PySparkException) as error:
        name = re.escape(PurePosixPath(path).name)
        about_it = rf"(?m)^.*(?:/{name}(?![\w.-])|Parent path is not a directory).*"
        if not (lines := re.findall(about_it, str(error))):
            raise
        cause = lines[-1].rpartition("Exception: ")[2][:300].rstrip(".")
        raise InputError(
            f"Spark cannot use this folder ({cause}); {_MUST_BE_SHARED}", file=folder
        ) from None
