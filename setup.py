"""Builds the C core. Everything else about the package is in pyproject.toml."""

import sysconfig

from setuptools import setup

# cffi uses only Python's stable ABI, so one wheel serves 3.11 and every later version. A
# free-threaded Python has no stable ABI, and gets a wheel of its own.
is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")

setup(
    cffi_modules=["csrc/bindings.py:ffi"],
    options={} if is_free_threaded else {"bdist_wheel": {"py_limited_api": "cp311"}},
)
