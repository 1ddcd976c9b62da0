"""Builds the C core. Everything else about the package is in pyproject.toml."""

from setuptools import setup

setup(
    cffi_modules=["csrc/bindings.py:ffi"],
    # cffi uses only Python's stable ABI, so one wheel serves 3.11 and every later version.
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
