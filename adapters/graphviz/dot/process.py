"""The bundled Graphviz, at arm's length: see `child`."""

import contextlib
import importlib.util
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from nx_orthocompact.model.errors import InputError


class Graphviz:
    """One child process, which serves any number of requests."""

    def __init__(self, child: "subprocess.Popen[bytes]", log: IO[bytes]) -> None:
        assert child.stdin and child.stdout
        self._child, self._requests, self._answers = child, child.stdin, child.stdout
        self._log = log
        self._said: list[str] = []

    def parse(self, source: str) -> dict[str, Any]:
        found: dict[str, Any] = self._ask("parse", source.encode())
        return found

    def render(self, source: str, form: str) -> bytes:
        picture: bytes = self._ask("render", source.encode(), form)
        return picture

    def warnings(self) -> list[str]:
        """What Graphviz has warned of since this was last asked."""
        said, self._said = self._said, []
        return list(dict.fromkeys(said))

    def _ask(self, *request: object) -> Any:
        try:
            pickle.dump(request, self._requests)
            self._requests.flush()
            answer = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._child.wait()
            last = "".join(f": {message}" for message in self._messages()[-1:])
            raise InputError(f"Graphviz crashed on this graph (status {status}){last}") from None
        said = self._messages()
        if answer is None:
            raise InputError("; ".join(said[-3:]) or "Graphviz cannot use this graph")
        self._said += said
        return answer

    def _messages(self) -> list[str]:
        self._log.seek(0)
        text = self._log.read().decode(errors="replace")
        self._log.seek(0)
        self._log.truncate()
        text = re.sub(r"^Fontconfig warning.*", "", text, flags=re.MULTILINE)
        parts = re.split(r"^(?:Warning|Error): ", text, flags=re.MULTILINE)
        return list(dict.fromkeys(" ".join(part.split())[-300:] for part in parts if part.strip()))


@contextlib.contextmanager
def graphviz() -> Iterator[Graphviz]:
    spec = importlib.util.find_spec("pygraphviz")
    if spec is None or spec.origin is None:
        raise InputError("DOT, PNG and PDF need pygraphviz 2: pip install pygraphviz")
    script, packages = Path(__file__).with_name("child.py"), Path(spec.origin).parents[1]
    command = [sys.executable, "-P", str(script), str(packages)]
    with tempfile.TemporaryFile(buffering=0) as log:
        child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log)
        try:
            yield Graphviz(child, log)
        finally:
            child.kill()
            child.communicate()
