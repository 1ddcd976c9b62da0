"""Describes the private extension module `imdb._native` to cffi."""

import re
from pathlib import Path

from cffi import FFI

# Relative to the project's root, where builds run: setuptools refuses absolute paths.
SOURCES = Path("csrc")
INTERFACES = ["database/database.h", "paths/paths.h", "graph/graph.h"]

ffi = FFI()
for name in INTERFACES:
    # The headers are the only copy of the declarations. cffi reads all but their # lines.
    ffi.cdef(re.sub(r"(?m)^#.*$", "", (SOURCES / name).read_text()))

ffi.set_source(
    "imdb._native",
    "".join(f'#include "{name}"\n' for name in INTERFACES),
    sources=sorted(str(file) for file in SOURCES.glob("*/*.c")),
    depends=sorted(str(file) for file in SOURCES.glob("*/*.h")),
    include_dirs=[str(SOURCES)],
    # Hidden symbols let the compiler call and inline the core's functions directly.
    extra_compile_args=["-O3", "-fvisibility=hidden", "-pthread"],
    extra_link_args=["-pthread"],
)
