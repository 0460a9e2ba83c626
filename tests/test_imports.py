"""Imports run down each list of layers, and never up."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ORDERS = {
    "nx_orthocompact": "adapters pipeline pinned relaxed components search layered sketch "
    "routing orthogonal topology constraints compaction model",
    "nx_orthocompact.adapters": "cli formats metro files graphviz networkx pictures drawing common",
    "nx_orthocompact.compaction": "boxes solve exact paper core tuning",
}
# The public objects hand some jobs upwards, and import what does them only when they are called:
# a Drawing is saved or painted, and `compact` and `layout` take an AGraph too.
LATE = {
    "nx_orthocompact.adapters.drawing": {"formats", "graphviz", "pictures"},
    "nx_orthocompact.adapters.networkx.api": {"graphviz"},
}


def imported(path):
    """Each name, and whether it is imported only inside a function."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    inside = {node for function in functions for node in ast.walk(function)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((alias.name, node in inside) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ((f"{node.module}.{alias.name}", node in inside) for alias in node.names)


@pytest.fixture(scope="module")
def imports():
    """By module. The folder `adapters` is installed inside the package."""
    found = {}
    for folder, prefix in ("nx_orthocompact", ()), ("adapters", ("nx_orthocompact",)):
        for path in (ROOT / folder).rglob("*.py"):
            parts = prefix + path.relative_to(ROOT).with_suffix("").parts
            found[".".join(parts).removesuffix(".__init__")] = list(imported(path))
    return found


def layer_of(name, package):
    return name.split(".")[package.count(".") + 1] if name.startswith(f"{package}.") else None


@pytest.mark.parametrize("package", ORDERS)
def test_imports_run_one_way(imports, package):
    order = ORDERS[package].split()
    assert {layer_of(module, package) for module in imports} == {*order, None}
    for module, names in imports.items():
        if own := layer_of(module, package):
            below = {*order[order.index(own) :], None}
            for name, late in names:
                allowed = below | LATE.get(module, set()) if late else below
                assert layer_of(name, package) in allowed, f"{module} imports {name}"


def test_replaceable_libraries_stay_in_one_module(imports):
    users = [m for m, names in imports.items() if any(n.startswith("pysat") for n, _ in names)]
    assert len(users) == 1, users
