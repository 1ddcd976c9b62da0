"""Fuzz the readers of cast lists: any input must give a result or an InputError.

An input is a byte that picks the options, and then up to three files, split by BETWEEN.
Run it with `make fuzz-casts`, or on one failing input as `python tests/fuzz_casts.py FILE`.
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["imdb"]):
    from imdb import GuessWarning, InputError, check
    from imdb.build import _options, build

BETWEEN = b"\n~~~\n"
OPTIONS = [
    {},
    {"unknown_year": 2000},
    *({"format": name} for name in _options.BUILD_FORMATS),
    *({"cast_separator": name} for name in _options.CAST_SEPARATORS),
    *({"columns": text.split()} for text in ("1 2 3", "2 1", "actor+cast title year")),
    {"format": "joined", "columns": ["2", "1"]},
    {"quoting": "none"},
    {"quoting": "csv"},
    {"input_encoding": "shift_jis"},
    {"input_encoding": "utf-8"},
]


def try_input(data):
    options = OPTIONS[data[0] % len(OPTIONS)] if data else {}
    with tempfile.TemporaryDirectory() as scratch, suppress(InputError):
        paths = []
        for number, content in enumerate(data[1:].split(BETWEEN, 2)):
            paths.append(f"{scratch}/{number}")
            Path(paths[-1]).write_bytes(content)
        assert check(build(paths, f"{scratch}/db", **options).directory).total == 0


def seed(corpus):
    sys.path.append(str(Path(__file__).parent / "build"))
    from imdb_datasets import NAMES, PRINCIPALS, TITLES
    from test_advice import BUILDS
    from test_cast_lists import CASES, KINDS
    from test_sources import SAVED

    cases = ([*path.iterdir()] if path.is_dir() else [path] for path in CASES.iterdir())
    seeds = [[file.read_bytes() for file in files] for files in cases]
    for data in [*KINDS.values(), *SAVED.values(), *(row[0] for row in BUILDS.values())]:
        seeds.append([*data.values()] if isinstance(data, dict) else [data])
    for number, files in enumerate([*seeds, [NAMES, TITLES, PRINCIPALS]]):
        parts = (file.encode() if isinstance(file, str) else file for file in files)
        (corpus / f"seed-{number}").write_bytes(b"\0" + BETWEEN.join(parts))


if __name__ == "__main__":
    if sys.argv[1] == "--write-seeds":
        sys.exit(seed(Path(sys.argv[2])))
    warnings.simplefilter("ignore", GuessWarning)
    atheris.Setup(sys.argv, try_input)
    atheris.Fuzz()
