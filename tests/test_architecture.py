"""The rules of docs/architecture.md that import-linter cannot state."""

import ast
import re
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
LINTER = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["importlinter"]
FILES = [file for package in LINTER["root_packages"] for file in (ROOT / package).rglob("*.py")]
SOURCES = {
    re.sub(r"(.__init__)?.py$", "", ".".join(file.relative_to(ROOT).parts)): file.read_text("utf-8")
    for file in FILES
}
TREES = {name: ast.parse(source) for name, source in SOURCES.items()}
SLOW = {
    "rhino3dm",
    *("chardet", "gmsh", "jinja2", "matplotlib", "meshio", "numpy", "openpyxl", "pydantic"),
    *("pydantic_core", "pyvista", "scipy.interpolate", "scipy.linalg", "weasyprint"),
    "importlib.resources",  # Slow beside --help, which loads every command.
}


def imported(statements):
    for each in statements:
        if isinstance(each, ast.Import):
            yield from (alias.name for alias in each.names)
        elif isinstance(each, ast.ImportFrom):
            yield from (each.module, *(f"{each.module}.{alias.name}" for alias in each.names))


@cache
def slow_libraries(module):
    """Those that importing `module` loads."""
    loaded, fresh = set(), {module}
    while fresh:
        loaded |= fresh
        fresh = {name for each in fresh & TREES.keys() for name in imported(TREES[each].body)}
        fresh -= loaded
    return {name for name in SLOW if any(f"{each}.".startswith(f"{name}.") for each in loaded)}


def test_a_late_import_always_puts_off_a_slow_library():
    late = {
        f"{module}.{function.name}": set().union(*map(slow_libraries, names))
        - slow_libraries(module)
        for module, tree in TREES.items()
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef) and (names := list(imported(ast.walk(function))))
    }
    assert late["meshing.gmsh_session._load"] == {"gmsh"}
    assert [function for function, spared in late.items() if not spared] == []


def test_the_layers_have_no_exceptions():
    assert not LINTER.get("exclude_type_checking_imports")
    assert [each["name"] for each in LINTER["contracts"] if "ignore_imports" in each] == []


def test_no_two_classes_share_a_name():
    classes = (each for tree in TREES.values() for each in tree.body)
    names = Counter(each.name for each in classes if isinstance(each, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []


def test_untyped_mappings_stand_only_where_users_tables_come_in_or_go_out():
    allowed = (
        "fem_bridge.reading",
        "fem_bridge.api.starters",  # The starter is a user's table.
        "fem_bridge.building.hull",  # Overrides are any keys of a panel.
        "fem_bridge.building.panels",
        "analytic.rs.catalogue",  # A formula's inputs are a user's table.
        "fem_bridge.document.record",  # to_dict()
        "fem_bridge.api.results",
    )
    untyped = re.compile(r"(dict|Mapping)\[\w+, Any\]|RawTable")
    found = (name for name, source in SOURCES.items() if untyped.search(source))
    assert [name for name in found if not name.startswith(allowed)] == []
