"""The manual's recipes for the tools that use pygraphviz, run as they are printed."""

import math
import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rendered import gap, numbers, route

import nx_orthocompact as oc
from nx_orthocompact.adapters.cli.orthodot import main

MANUAL = Path(__file__).parents[3] / "docs" / "graphviz.md"
# The heading of each recipe, the package that it needs, and the number of edges that it draws.
TOOLS = [
    ("erdantic", "erdantic", 3),
    ("transitions", "transitions", 4),
    ("networkx's nx_agraph", "networkx", 4),
]


def section(heading):
    text = MANUAL.read_text(encoding="utf-8")
    return re.search(rf"^### {heading}\n(.*?)^##", text, re.S | re.M)[1]


def blocks(heading):
    return re.findall(r"^```python\n(.*?)^```", section(heading), re.S | re.M)


def usual_call(heading):
    return re.search(r"In place of `(.*?)`", section(heading))[1]


def run(*pieces):
    names = {}
    exec("\n".join(pieces), names)
    return names


def as_svg(code):
    return code.replace(".png", ".svg").replace("-Tpng", "-Tsvg")


def is_right_angled(points):
    return all(min(abs(p[0] - q[0]), abs(p[1] - q[1])) < 0.1 for p, q in pairwise(points))


def right_angled_edges():
    """For each edge of the only SVG picture in the working folder, whether it is right-angled."""
    (picture,) = Path().glob("*.svg")
    verdicts = []
    for path in ElementTree.parse(picture).findall(".//{*}g[@class='edge']//{*}path"):
        points = re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d"))
        verdicts.append(is_right_angled([(float(x), float(y)) for x, y in points]))
    return verdicts


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shim(tmp_path, monkeypatch):
    assert main(["--shim", str(tmp_path / "shim")]) == 0
    monkeypatch.setenv("PATH", str(tmp_path / "shim"), prepend=os.pathsep)


@pytest.mark.parametrize(("heading", "package", "edges"), TOOLS)
@pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")
def test_a_recipe_draws_right_angles(heading, package, edges):
    pytest.importorskip(package)
    recipe = blocks(heading)[0]
    run(recipe, as_svg(recipe))
    assert next(Path().glob("*.png")).read_bytes().startswith(b"\x89PNG")
    assert right_angled_edges() == [True] * edges


@pytest.mark.parametrize(("heading", "package", "edges"), TOOLS)
def test_the_usual_call_ignores_the_shim(heading, package, edges, shim):
    pytest.importorskip(package)
    *setup, _ = blocks(heading)[0].splitlines()
    run(*setup, as_svg(usual_call(heading)))
    verdicts = right_angled_edges()
    assert len(verdicts) == edges and not all(verdicts)


def test_erdantic_from_a_shell(monkeypatch):
    pytest.importorskip("erdantic")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    command = re.search(r"From a shell: `(.*?)`", section("erdantic"))[1]
    subprocess.run(as_svg(command), shell=True, check=True)
    assert right_angled_edges() == [True] * 3


@pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")
def test_an_edge_to_a_nested_state_stops_on_its_frame():
    pytest.importorskip("transitions")
    first, second = blocks("transitions")
    graph = run(first, as_svg(second))["A"]
    assert right_angled_edges() == [True] * 3
    oc.layout(graph)
    frame = numbers(graph.get_subgraph("cluster_busy").graph_attr["bb"])
    tip = route(graph.get_edge("idle", "busy").attr)[-1]
    assert abs(gap(tip, frame)) < 2


def test_transitions_reaches_the_shim_through_its_graphviz_engine(shim):
    pytest.importorskip("transitions"), pytest.importorskip("graphviz")
    recipe = blocks("transitions")[0]
    *setup, _ = recipe.replace("initial=", 'graph_engine="graphviz", initial=').splitlines()
    run(*setup, as_svg(usual_call("transitions")))
    assert right_angled_edges() == [True] * 4


def test_the_recipe_in_place_of_graphviz_layout():
    pytest.importorskip("matplotlib").use("agg")
    from matplotlib import pyplot

    first, second = blocks("networkx's nx_agraph")
    pyplot.figure()
    axes = run(first, f"axes = {second}")["axes"]
    pyplot.close(axes.figure)
    lines = axes.collections[0].get_segments()
    assert len(lines) == 4
    # Only the short pieces of a round corner may slant.
    pieces = [piece for line in lines for piece in pairwise(line) if math.dist(*piece) > 3]
    assert len(pieces) >= 4 and all(map(is_right_angled, pieces))
