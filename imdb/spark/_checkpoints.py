"""Keeps a search's tables from one round to the next, with their lineage cut."""

from contextlib import AbstractContextManager, nullcontext
from itertools import count
from typing import Any
from uuid import uuid4

from pyspark.sql import DataFrame, SparkSession

from . import _files
from ._parquet import folder_errors, write_checked


class Checkpoints:
    """The tables that a search has saved.

    Without a `checkpoint` folder they are in the executors' storage, which is quick. With one they
    are Parquet files, which outlive a lost executor.
    """

    def __init__(self, spark: SparkSession, checkpoint: str | None) -> None:
        self._spark, self._checkpoint = spark, checkpoint
        self._folder = checkpoint and f"{checkpoint.rstrip('/')}/six-degrees-{uuid4().hex}"
        self._numbers = count()
        self._saved: dict[int, tuple[DataFrame, str]] = {}

    def save(self, table: DataFrame) -> DataFrame:
        """Compute the table, in one pass, and return it with no lineage."""
        path = f"{self._folder}/{next(self._numbers)}"
        if self._checkpoint:
            saved = write_checked(table, path, self._checkpoint)
        else:
            saved = table.localCheckpoint(eager=True)
        self._saved[id(saved)] = saved, path
        return saved

    def naming_the_folder(self) -> AbstractContextManager[None]:
        """Within this, a failure to write or read a saved table is an InputError."""
        if self._folder and self._checkpoint:
            return folder_errors(self._folder, self._checkpoint)
        return nullcontext()

    def release(self, table: DataFrame) -> None:
        _, path = self._saved.pop(id(table))
        if self._folder:
            _files.delete(self._spark, path)
        else:
            # `DataFrame.unpersist` misses a checkpoint's blocks, so this reaches the RDD itself.
            java: Any = table._jdf  # noqa: SLF001
            java.queryExecution().logical().rdd().unpersist(False)

    def close(self) -> None:
        for table, _ in list(self._saved.values()):
            self.release(table)
        if self._folder:
            _files.delete(self._spark, self._folder)
