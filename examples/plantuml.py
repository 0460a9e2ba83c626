"""A PlantUML class diagram, laid out by dot and then through the shim.

Run ``python examples/plantuml.py [FOLDER]``. It needs the command ``plantuml``, and no Graphviz.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

MODEL = """@startuml
hide empty members
hide circle
skinparam shadowing false
skinparam classAttributeIconSize 0
skinparam class {
  BackgroundColor #e3effb
  BorderColor #3e4c59
  ArrowColor #3e4c59
}
skinparam packageBorderColor #9aa5b1

package people {
  abstract Person
  Person : name
  Member : card
  Person <|-- Member
  Person <|-- Librarian
}
package stock {
  abstract Item
  Item : title
  Book : isbn
  Film : minutes
  Catalogue o-- Item
  Item <|-- Book
  Item <|-- Film
  Item <|-- Journal
}
Loan : due
Loan : renew()
Member "1" -- "0..5" Loan : takes
Librarian --> Loan : issues
Librarian --> Catalogue : keeps
Member --> Hold : places
Loan "*" --> "1" Item
Hold --> Item : for
Loan *-- "0..1" Fine
@enduml
"""

# Graphviz's own dot, out of pygraphviz's wheel.
DOT = """#!/bin/sh
exec "$PYTHON" -c '
import os, sys, pygraphviz
if "-V" in sys.argv:
    print(f"dot - graphviz version {pygraphviz.__graphviz_version__} (0)", file=sys.stderr)
    sys.exit()
os.write(1, pygraphviz.AGraph(string=sys.stdin.read()).draw(format="svg", prog="dot"))
' "$@"
"""


def draw(dot: Path, target: Path) -> Path:
    env = os.environ | {"GRAPHVIZ_DOT": str(dot), "PYTHON": sys.executable}
    command = ["plantuml", "-tsvg", "-nometadata", "-pipe"]
    done = subprocess.run(command, input=MODEL.encode(), env=env, capture_output=True, check=True)
    target.write_bytes(done.stdout)
    return target


def pictures(folder: Path) -> list[Path]:
    """Write plantuml-dot.svg and plantuml.svg."""
    if not shutil.which("plantuml"):
        print("PlantUML is not installed, so its pictures are not drawn", file=sys.stderr)
        return []
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        theirs, shim = Path(scratch, "graphviz"), Path(scratch, "dot")
        theirs.write_text(DOT)
        theirs.chmod(0o755)
        subprocess.run([Path(sys.executable).with_name("orthodot"), "--shim", scratch], check=True)
        return [draw(theirs, folder / "plantuml-dot.svg"), draw(shim, folder / "plantuml.svg")]


if __name__ == "__main__":
    for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "pictures")):
        print(path)
