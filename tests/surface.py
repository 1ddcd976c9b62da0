"""Lists the public names, commands, flags and routes, so that a test can look for each in the manual."""

import dataclasses
import inspect
import re
from importlib import import_module

from support import run

PACKAGES = [
    "imdb",
    *(f"imdb.{name}" for name in ["bfs", "names", "build", "graph", "live", "spark", "web"]),
]
PROTOCOLS = {
    f"__{name}__"
    for name in [
        "init",
        "call",
        "len",
        "iter",
        "getitem",
        "contains",
        "bool",
        "enter",
        "exit",
        "aenter",
        "aexit",
    ]
}


def public_objects(package):
    """Each public name of a package and each public member of its classes, with the object."""
    module = import_module(package)
    for name in module.__all__:
        value = getattr(module, name)
        yield name, value
        if inspect.isclass(value):
            for member in vars(value):
                if not member.startswith("_") or member in PROTOCOLS:
                    yield f"{name}.{member}", getattr(value, member)


def fields(value):
    if dataclasses.is_dataclass(value):
        return [field.name for field in dataclasses.fields(value)]
    return list(getattr(value, "_fields", ()))


def parsers(parser=None):
    """The parser of the `imdb` command, and those of all the commands below it."""
    from imdb.cli import main

    parser = parser or main.parser()
    yield parser
    for below in parser.commands.values():
        yield from parsers(below)


def commands():
    return {parser.prog: list(parser._option_string_actions) for parser in parsers()}


def classic_flags():
    shown = {name: run(name, "--help").stdout.decode() for name in ("six-degrees", "imdb-test")}
    return {name: sorted(set(re.findall(r"--[a-z-]+", text))) for name, text in shown.items()}


def routes():
    from imdb.web._openapi import openapi_document

    return list(openapi_document()["paths"])
