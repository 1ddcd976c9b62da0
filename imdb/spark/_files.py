"""Paths as Spark sees them, on any file system that Hadoop knows."""

from typing import Any

from pyspark.sql import SparkSession


def _resolve(spark: SparkSession, path: str) -> tuple[Any, Any]:
    context: Any = spark.sparkContext  # PySpark has no public way to reach a file system
    place = context._jvm.org.apache.hadoop.fs.Path(path)
    return place.getFileSystem(context._jsc.hadoopConfiguration()), place


def exists(spark: SparkSession, path: str) -> bool:
    system, place = _resolve(spark, path)
    return bool(system.exists(place))


def delete(spark: SparkSession, path: str) -> None:
    system, place = _resolve(spark, path)
    system.delete(place, True)


def first_bytes(spark: SparkSession, path: str, count: int) -> bytes:
    system, place = _resolve(spark, path)
    stream = system.open(place)
    try:
        return bytes(stream.readNBytes(count))
    finally:
        stream.close()
