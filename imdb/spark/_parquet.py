"""Writes a table as Parquet, and checks that all of it can be read back.

Spark does not check that a folder is shared. If it is not, each executor writes to a disk of its
own, the driver commits an empty folder, and the write succeeds.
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
from .._io.messages import plural
from . import _files

_MUST_BE_SHARED = "it must be one folder that the driver and every executor share"


def write_checked(table: DataFrame, path: str, folder: str) -> DataFrame:
    """Write the table to a new path, and return it as it is read from there.

    An error names `folder`, which is the path or a folder above it, as the user gave it.
    """
    spark, written = table.sparkSession, Observation()
    with folder_errors(folder):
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
def folder_errors(folder: str | None) -> Iterator[None]:
    """Turn a failure of Spark's that names a path in this folder into an InputError."""
    try:
        yield
    except (Py4JError, PySparkException) as error:
        name = re.escape(PurePosixPath(folder or "").name)
        causes = re.findall(rf"(?m)^(?!\s+at ).*/{name}(?![\w.-]).*", str(error))
        if not name or not causes:
            raise
        cause = causes[-1].rpartition("Exception: ")[2][:300].rstrip(".")
        raise InputError(
            f"Spark cannot use this folder ({cause}); {_MUST_BE_SHARED}", file=folder
        ) from None
