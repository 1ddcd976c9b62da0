"""Runs an `imdb graph` command on Spark. It starts and stops the session, and reports failures."""

import logging
import os
import re
import shutil
import signal
import subprocess
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .._errors import InputError
from .._terminal.messages import eprint, plural
from .._terminal.progress import stage
from .options import require

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

    from ..spark import Search

_MIN_JAVA_VERSION = 17


def _require_java() -> None:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which(os.path.join(home, "bin", "java") if home else "java")
    output_text = (
        subprocess.run([java, "-version"], capture_output=True, text=True).stderr if java else ""
    )
    version = re.search(r'version "(\d+)', output_text)
    if not version or int(version[1]) < _MIN_JAVA_VERSION:
        where = f"JAVA_HOME ({home})" if home else "the PATH"
        raise InputError(
            f"--spark needs Java {_MIN_JAVA_VERSION} or later, and {where} has none: "
            f"install openjdk-{_MIN_JAVA_VERSION}-jre-headless or the like"
        )


@contextmanager
def _session(master: str) -> Iterator["SparkSession"]:
    require("--spark", "spark", "pyspark")
    _require_java()
    from py4j.protocol import Py4JError
    from pyspark.errors import PySparkException
    from pyspark.sql import SparkSession

    # These loggers would repeat a failure at length.
    for name in ("py4j", "DataFrameQueryContextLogger"):
        logging.getLogger(name).disabled = True
    builder = SparkSession.builder.appName("six-degrees")
    builder.config("spark.ui.showConsoleProgress", "false")
    # PySpark's DataFrame debugging slows every call.
    builder.config("spark.python.sql.dataFrameDebugging.enabled", "false")
    if master != "submit":
        builder.master(master).config("spark.ui.enabled", "false")
    if master.startswith("local"):
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        # The driver is then the executor too, and Spark's 1 GB would hold little.
        os.environ.setdefault("SPARK_DRIVER_MEMORY", f"{max(memory // 3 >> 20, 1024)}m")
    try:
        with builder.getOrCreate() as spark:
            spark.sparkContext.setLogLevel("OFF")
            # PySpark installs its own handler for Ctrl-C, which is noisy.
            signal.signal(signal.SIGINT, signal.default_int_handler)
            yield spark
    except (Py4JError, PySparkException) as error:
        lines = [line for line in str(error).splitlines() if not line.startswith("An error occ")]
        cause = re.sub(r"^: [\w.]+: ", "", lines[0] if lines else str(error))
        # The first letter is left off so that both "Checkpoint" and "checkpoint" match.
        lost_executor = "heckpoint block" in str(error)
        advice = "; --checkpoint DIR survives a lost executor" if lost_executor else ""
        raise InputError(f"Spark failed: {cause[:400]}{advice}") from None


@contextmanager
def search(options: Namespace, target: str | None = None) -> Iterator["Search"]:
    for option in ("names", "input_encoding", "threads", "avoid"):
        if getattr(options, option, None) is not None:
            raise InputError(f"--{option.replace('_', '-')} does not go with --spark")
    for switch in ("all", "count", "force"):
        if getattr(options, switch, False):
            raise InputError(f"--{switch} does not go with --spark")
    with _session(options.spark) as spark:
        from ..graph.internal import GraphOptions, describe
        from ..spark import search
        from ..spark.internal import exists, folder_errors, read, write_checked

        output = getattr(options, "output", None)
        if output and exists(spark, output):
            raise InputError("this already exists", file=output)
        reading = GraphOptions.checked(
            options.format,
            options.ids,
            options.header,
            options.columns,
            options.quoting,
            options.directed,
        )
        with stage(f"Reading {options.file}", None, show=True, announce=False):
            edges, how = read(spark, options.file, reading)
        eprint(f"Read {options.file} as {describe(how[0], how[1:])}")
        with search(
            edges,
            options.source,
            target,
            reverse=getattr(options, "reverse", False),
            max_depth=options.max_depth,
            checkpoint=options.checkpoint,
            on_level=lambda level, size: eprint(f"Level {level}: {plural(size, 'node')}"),
        ) as result:
            if output:
                with folder_errors(output, output):
                    write_checked(result.nodes, output, output)
            yield result
