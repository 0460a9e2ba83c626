"""The real programs that run dot, with the shim as the only dot on their path."""

import os
import re
import shutil
import subprocess
import sys
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from rendered import gap

from nx_orthocompact.adapters.cli.orthodot import main

CLASSES = """
class Shape: pass
class Circle(Shape): pass
class Square(Shape): pass
class Sheet:
    def __init__(self): self.shape = Shape()
"""


@pytest.fixture
def run(tmp_path):
    assert main(["--shim", str(tmp_path / "the shim")]) == 0
    path = os.pathsep.join([str(tmp_path / "the shim"), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "GRAPHVIZ_DOT": shutil.which("dot", path=path)}

    def call(*words, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text)
        done = subprocess.run(words, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert done.returncode == 0 and "Warning: " not in done.stderr, done.stderr
        return done.stdout

    return call


def lines_of(paths):
    """The number of SVG paths, which must all be right-angled."""
    for path in paths:
        points = re.findall(r"(-?[\d.]+),(-?[\d.]+)", path.get("d"))
        for p, q in pairwise(points):
            assert min(abs(float(a) - float(b)) for a, b in zip(p, q)) < 0.1, path.get("d")
    return len(paths)


def edges_in(file):
    return lines_of(ElementTree.parse(file).findall(".//{*}g[@class='edge']//{*}path"))


def test_graphviz_and_pydot(run, tmp_path):
    pytest.importorskip("graphviz"), pytest.importorskip("pydot")
    script = """if True:
        import graphviz, networkx, pydot
        assert graphviz.version() > (14,)
        text = "digraph { a -> {b c d}; b -> d }"
        graphviz.Source(text).render("first", format="svg")
        pydot.graph_from_dot_data(text)[0].write_svg("second.svg")
        print(*networkx.nx_pydot.pydot_layout(networkx.DiGraph(["ab"]), prog="dot"))"""
    assert run(sys.executable, "-c", script) == "a b\n"
    assert edges_in(tmp_path / "first.svg") == edges_in(tmp_path / "second.svg") == 4


def test_diagrams(run, tmp_path):
    pytest.importorskip("diagrams")
    script = """if True:
        from diagrams import Cluster, Diagram
        from diagrams.generic.compute import Rack
        with Diagram("farm", show=False, outformat="svg"):
            with Cluster("workers"):
                workers = [Rack("one"), Rack("two")]
            Rack("front") >> workers >> Rack("store")"""
    run(sys.executable, "-c", script)
    assert (
        edges_in(tmp_path / "farm.svg") == (tmp_path / "farm.svg").read_text().count("<image") == 4
    )


def test_pyreverse(run, tmp_path):
    pytest.importorskip("pylint")
    script = "import pylint; pylint.run_pyreverse()"
    run(sys.executable, "-c", script, "-o", "svg", "shapes.py", shapes_py=CLASSES)
    assert edges_in(tmp_path / "classes.svg") == 3


def test_sphinx(run, tmp_path):
    pytest.importorskip("sphinx")
    page = 'Title\n=====\n\n.. digraph:: g\n\n   a [href="a.html"]; a -> {b c}\n'
    conf = "extensions = ['sphinx.ext.graphviz']"
    run(sys.executable, "-m", "sphinx", "-W", "-q", ".", "out", conf_py=conf, index_rst=page)
    assert 'href="a.html"' in (tmp_path / "out/index.html").read_text()
    assert next(tmp_path.glob("out/_images/*.png")).read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not shutil.which("doxygen"), reason="Doxygen is not installed")
def test_doxygen(run, tmp_path):
    settings = "INPUT=shapes.h EXTRACT_ALL=YES HAVE_DOT=YES DOT_IMAGE_FORMAT=svg GENERATE_LATEX=NO"
    settings += " COLLABORATION_GRAPH=NO GRAPHICAL_HIERARCHY=NO"
    header = "class Shape {}; class Circle : public Shape {}; class Square : public Shape {};"
    run("doxygen", Doxyfile=settings.replace(" ", "\n"), shapes_h=header)
    assert edges_in(tmp_path / "html/classShape__inherit__graph.svg") == 2
    assert "classCircle.html" in (tmp_path / "html/classShape__inherit__graph.map").read_text()


@pytest.mark.skipif(not shutil.which("plantuml"), reason="PlantUML is not installed")
def test_plantuml(run, tmp_path):
    source = """@startuml
        package sales {
          Order "1" *-- "many" Line : holds
        }
        Customer -right-> Order
        Order <|-- Rush
        @enduml"""
    run("plantuml", "-tsvg", "model.puml", model_puml=source)
    picture = ElementTree.parse(tmp_path / "model.svg")
    assert lines_of(picture.findall(".//{*}path[@id]")) == 3
    boxes = {
        rect.get("id"): (x, y, x + width, y + height)
        for rect in picture.findall(".//{*}rect[@id]")
        for x, y, width, height in [[float(rect.get(k)) for k in ("x", "y", "width", "height")]]
    }
    assert len(boxes) == 4 and all(gap(a, b) > 0 for a, b in combinations(boxes.values(), 2))
    assert boxes["Customer"][2] < boxes["Order"][0] and boxes["Order"][3] < boxes["Rush"][1]
