"""Finds, checks and deletes files as Spark sees them, on any file system that Hadoop knows."""

import os
import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from py4j.protocol import Py4JError
from pyspark.errors import AnalysisException, PySparkException
from pyspark.sql import DataFrame, SparkSession

from .._errors import InputError
from .._tables.magic import START_BYTES, storage_of

ONE_MACHINE_ADVICE = "read it on one machine instead"

_UNSUPPORTED = {
    "packed graph": "Spark cannot read a packed graph; give it the edge list",
    "xz": "this is compressed with xz, which Spark does not read; unpack it, or use gzip or bzip2",
    "zip": f"this is a zip archive or a workbook, which Spark does not read; {ONE_MACHINE_ADVICE}",
    "xls": f"this is a workbook, which Spark does not read; {ONE_MACHINE_ADVICE}",
    "SQLite": f"this is an SQLite file, which Spark does not read; {ONE_MACHINE_ADVICE}",
}
# Spark detects compression by a file's suffix, and `Graph.read` by its contents. They must agree.
_COMPRESSION_BY_SUFFIX = {".gz": "gzip", ".bz2": "bzip2", ".zst": "zstd"}


@dataclass(frozen=True)
class InputFiles:
    """The files that a path refers to.

    Attributes:
        name: The path as the user gave it, for messages.
        pattern: The path to give Spark. Spark takes every path as a glob, so it may be escaped.
        files: The files that are not empty, in sorted order.
        is_parquet: Whether the first of them is a Parquet file.
    """

    name: str
    pattern: str
    files: list[str]
    is_parquet: bool


def find(spark: SparkSession, path: str) -> InputFiles:
    """Find a path's files. A path that exists means itself, and any other is a glob pattern."""
    if path == "-":
        raise InputError("Spark cannot read standard input; save it as a file")
    if not path:
        raise InputError("the file's name is empty")
    base_name = path.rstrip("/").rpartition("/")[2]
    if ":" in base_name or (os.path.isdir(path) and any(":" in name for name in os.listdir(path))):
        raise InputError("Spark cannot read a file with a colon in its name; rename it", file=path)
    located = os.path.abspath(path) if ":" in path and os.path.exists(path) else path
    try:
        literal = exists(spark, located)
        pattern = escape_glob(located) if literal else located
        files = sorted(map(unquote, spark.read.text(pattern).inputFiles()))
    except AnalysisException:
        files = []
    except (Py4JError, PySparkException) as error:
        cause = str(getattr(error, "java_exception", error)).partition("\n")[0]
        if "Relative path in absolute URI" in cause:
            cause = f"a name near it has a colon; rename it ({cause.rpartition(': ')[2]})"
        raise InputError(f"Spark cannot open this: {cause[:300]}", file=path) from None
    files = [file for file in files if _status(spark, file).getLen()]
    if not files:
        raise InputError(_why_no_files(spark, located, base_name, literal), file=path)
    _check_subfolders(spark, path, pattern, files)
    storage = storage_of(_first_bytes(spark, files[0], START_BYTES))
    _check_file_type(
        files[0].removeprefix("file://") if len(files) > 1 else path, files[0], storage
    )
    return InputFiles(path, pattern, files, storage == "Parquet")


def _check_subfolders(spark: SparkSession, path: str, pattern: str, files: list[str]) -> None:
    """Refuse files in subfolders. Spark reads those only under names such as `year=1999`."""
    every = spark.read.option("recursiveFileLookup", True).text(pattern).inputFiles()
    for file in sorted(set(map(unquote, every)).difference(files)):
        if _status(spark, file).getLen():
            cause = f"Spark would pass over the files in subfolders, such as {file}"
            advice = "give a pattern that names just the files to read, such as *.csv or */*"
            raise InputError(f"{cause}; {advice}", file=path)


def read_lines(spark: SparkSession, file: str) -> DataFrame:
    return spark.read.text(escape_glob(file))


def escape_glob(path: str) -> str:
    return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", path)


def _why_no_files(spark: SparkSession, path: str, base_name: str, literal: bool) -> str:
    if not literal:
        return "Spark finds no such file"
    if _status(spark, path).isDirectory():
        return "this folder has no files, or only ones that Spark passes over: empty, _* or .*"
    if base_name.startswith(("_", ".")):
        return f"Spark passes over a file whose name starts with {base_name[0]!r}; rename it"
    return "no edges in this file"


def _check_file_type(name: str, file: str, storage: str | None) -> None:
    """Raise if a file's first bytes show that Spark cannot read it, or would misread it."""
    if storage in _UNSUPPORTED:
        raise InputError(_UNSUPPORTED[storage], file=name)
    for suffix, compression in _COMPRESSION_BY_SUFFIX.items():
        compressed, named = storage == compression, file.endswith(suffix)
        if compressed and not named:
            cause = f"this is compressed, which Spark tells only by the name; add {suffix} to it"
            raise InputError(cause, file=name)
        if named and not compressed:
            raise InputError(
                f"its name says {suffix}, but its contents do not; rename it", file=name
            )


def _hadoop_path(spark: SparkSession, path: str) -> tuple[Any, Any]:
    """Return Hadoop's FileSystem and Path objects. PySpark has no public way to reach them."""
    context: Any = spark.sparkContext
    jvm, java = context._jvm, context._jsc  # noqa: SLF001
    located = jvm.org.apache.hadoop.fs.Path(path)
    return located.getFileSystem(java.hadoopConfiguration()), located


def _status(spark: SparkSession, path: str) -> Any:
    system, located = _hadoop_path(spark, path)
    return system.getFileStatus(located)


def exists(spark: SparkSession, path: str) -> bool:
    system, located = _hadoop_path(spark, path)
    return bool(system.exists(located))


def delete(spark: SparkSession, path: str) -> None:
    system, located = _hadoop_path(spark, path)
    system.delete(located, True)


def _first_bytes(spark: SparkSession, path: str, count: int) -> bytes:
    system, located = _hadoop_path(spark, path)
    stream = system.open(located)
    try:
        return bytes(stream.readNBytes(count))
    finally:
        stream.close()
