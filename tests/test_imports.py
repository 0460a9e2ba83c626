"""Imports run down the list of layers, and never up."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
LAYERS = ["adapters", "pipeline", "pinned", "components", "search", "layered", "sketch", "routing"]
LAYERS += ["orthogonal", "topology", "constraints", "compaction", "model"]


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def sources():
    yield from ((path, "adapters") for path in (ROOT / "adapters").rglob("*.py"))
    for path in (ROOT / "nx_orthocompact").rglob("*.py"):
        layer = path.relative_to(ROOT).parts[1].removesuffix(".py")
        if layer != "__init__":
            yield path, layer


def test_imports_run_one_way():
    for path, layer in sources():
        for name in imported(path):
            if name.startswith("nx_orthocompact"):
                assert name.split(".")[1] in LAYERS[LAYERS.index(layer) :], f"{path} imports {name}"


def test_replaceable_libraries_stay_in_one_module():
    for library in ("pysat",):
        users = {p for p, _ in sources() if any(n.split(".")[0] == library for n in imported(p))}
        assert len(users) == 1, users
