"""This library's own classes as a UML diagram: pyreverse's DOT, drawn by dot and by us.

Run ``python examples/uml.py [FOLDER]``. pyreverse comes with pylint.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import pygraphviz

import nx_orthocompact as oc

PACKAGES = ["nx_orthocompact.topology", "nx_orthocompact.compaction"]

PYREVERSE = "import pylint; pylint.run_pyreverse()"
# In a process of its own, because Graphviz can crash after it has drawn.
DOT = """import sys, pygraphviz
pygraphviz.AGraph(sys.argv[1]).draw(sys.argv[2], prog="dot", args="-Gsplines=ortho")"""


def class_diagram(folder: Path) -> Path:
    """Write classes.dot."""
    options = ["--only-classnames", "--no-standalone", "-o", "dot", "-d", str(folder.absolute())]
    command = [sys.executable, "-c", PYREVERSE, *options, *PACKAGES]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd=Path(oc.__file__).parents[1])
    path = folder / "classes.dot"
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace('"green"', '"darkgreen"'), encoding="utf-8")  # legible on white
    return path


def pictures(folder: Path) -> list[Path]:
    """Write uml-dot.svg and uml.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    theirs, ours = folder / "uml-dot.svg", folder / "uml.svg"
    with tempfile.TemporaryDirectory() as scratch:
        source = class_diagram(Path(scratch))
        subprocess.run([sys.executable, "-c", DOT, source, theirs], check=True)
        oc.compact(pygraphviz.AGraph(source), time_limit=None).save(ours)
    return [theirs, ours]


if __name__ == "__main__":
    for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "pictures")):
        print(path)
