"""Rules of the package's layout that import-linter cannot see."""

import ast
from importlib.util import resolve_name

from support import ROOT

MODULES = {
    path.relative_to(ROOT): ast.parse(path.read_text())
    for path in (ROOT / "imdb").rglob("*.py")
    if "templates" not in path.parts
}


def imported_names(path):
    """Yield the dotted name of everything that a module imports with `from`."""
    for node in ast.walk(MODULES[path]):
        if isinstance(node, ast.ImportFrom):
            relative = "." * node.level + (node.module or "")
            module = resolve_name(relative, ".".join(path.parent.parts))
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_no_package_imports_what_is_private_to_another():
    reaches = []
    for path in MODULES:
        for name in imported_names(path):
            top, package, *inside = name.split(".")
            is_private = any(part.startswith("_") for part in inside)
            if top == "imdb" and package != path.parts[1] and is_private:
                reaches.append(f"{path}: {name}")
    assert reaches == []


def test_only_the_top_of_the_package_imports_by_a_string():
    """Such an import could make a circle unseen. None can pass through the top, which is above all."""
    users = [str(path) for path in MODULES if "importlib.import_module" in imported_names(path)]
    assert users == ["imdb/__init__.py"]
