"""Redraws every picture of the README and the manual: make pictures

A page that shows a picture which its own code saves gets that very picture. The other pictures come
from the scripts beside this one, each of which has a function `pictures(folder)`.
"""

import contextlib
import importlib
import re
import shutil
import tempfile
from pathlib import Path

import matplotlib

EXAMPLES = Path(__file__).resolve().parent
DOCS = EXAMPLES.parent / "docs"


def code_of(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    return "\n".join(re.findall(r"^```python\n(.*?)^```", text, re.S | re.M))


def run_page(page: Path, folder: Path) -> None:
    text, code = page.read_text(encoding="utf-8"), code_of(page)
    shown = [name for name in re.findall(r"pictures/(.+?)\)", text) if f'"{name}")' in code]
    if shown:
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            exec(compile(code, page, "exec"), {})
            for name in shown:
                shutil.copy(name, folder)


if __name__ == "__main__":
    matplotlib.use("agg")
    folder = DOCS / "pictures"
    for script in sorted(EXAMPLES.glob("*.py")):
        if script.stem not in ("demo", "pictures"):
            importlib.import_module(script.stem).pictures(folder)
    for page in [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]:
        run_page(page, folder)
    print(f"The pictures are in {folder}")
