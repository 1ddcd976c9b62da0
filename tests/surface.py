"""Describes the public surface: names, parameters, commands, flags and routes.

Run as a script at a release, its output is the record that test_released.py holds later code to.
"""

import argparse
import dataclasses
import inspect
import json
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


def _parameter(parameter):
    default = None if parameter.default is parameter.empty else repr(parameter.default)
    return [parameter.name, parameter.kind.name, default]


def python(package):
    described = {}
    for name, value in public_objects(package):
        if inspect.isclass(value):
            bases = [base.__name__ for base in value.__mro__[1:] if base.__module__ == "builtins"]
            described[name] = {"bases": bases, "fields": fields(value)}
        elif inspect.isfunction(value) or inspect.ismethod(value):
            parameters = inspect.signature(value).parameters.values()
            described[name] = {"parameters": [*map(_parameter, parameters)]}
        else:
            described[name] = {}
    return described


def _commands(parser, words):
    arguments, positions = {}, 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, below in action.choices.items():
                yield from _commands(below, f"{words} {word}")
            continue
        positions += not action.option_strings
        for flag in action.option_strings or [f"argument {positions}"]:
            arguments[flag] = {
                "values": action.nargs,
                "default": repr(action.default),
                "required": action.required,
                "choices": action.choices and list(action.choices),
            }
    yield words, arguments


def commands():
    from imdb.cli.main import parser

    return dict(_commands(parser(), "imdb"))


def classic_flags():
    shown = {name: run(name, "--help").stdout.decode() for name in ("six-degrees", "imdb-test")}
    return {name: sorted(set(re.findall(r"--[a-z-]+", text))) for name, text in shown.items()}


def _keys(schema, shared, prefix=""):
    """Every key of a JSON answer, nested ones by their dotted path."""
    if "$ref" in schema:
        schema = shared[schema["$ref"].rpartition("/")[2]]
    for inner in [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]:
        yield from _keys(inner, shared, prefix)
    for key, inner in schema.get("properties", {}).items():
        yield prefix + key
        yield from _keys(inner, shared, f"{prefix}{key}.")


def routes():
    from imdb.web._openapi import openapi_document

    description, described = openapi_document(), {}
    for address, methods in description["paths"].items():
        answer = methods["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        described[address] = {
            "keys": sorted(set(_keys(answer, description["components"]["schemas"]))),
            "parameters": {
                each["name"]: {
                    "required": each["required"],
                    "default": each["schema"].get("default"),
                }
                for each in methods["get"]["parameters"]
            },
        }
    return described


if __name__ == "__main__":
    sections = {package: python(package) for package in PACKAGES}
    sections |= {"commands": commands(), "classic": classic_flags(), "routes": routes()}
    bodies = {
        title: ",\n".join(
            f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items()
        )
        for title, part in sections.items()
    }
    print(
        "{\n" + ",\n".join(f' "{title}": {{\n{body}\n }}' for title, body in bodies.items()) + "\n}"
    )
