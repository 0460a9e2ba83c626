"""The bundled Graphviz, at arm's length: see `child`."""

import contextlib
import importlib.util
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import IO, Any

from nx_orthocompact.adapters.graphviz.dot import child as script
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

    def render(self, source: str, form: str, y_down: bool = False) -> bytes:
        picture: bytes = self._ask("render", source.encode(), form, y_down)
        return picture

    def measure(self, source: str, form: str) -> dict[bytes, dict[bytes, bytes]]:
        found: dict[bytes, dict[bytes, bytes]] = self._ask("measure", source.encode(), form)
        return found

    def version(self) -> str:
        return str(self._ask("version"))

    def check_format(self, form: str) -> None:
        """Refuse an unknown format in Graphviz's words, which list the known ones."""
        try:
            self._ask("check_format", form)
        except InputError as error:
            raise InputError(str(error).partition("; renderer for")[0]) from None
        self.warnings()

    def warnings(self) -> list[str]:
        """What Graphviz has warned of since this was last asked."""
        said, self._said = self._said, []
        return list(dict.fromkeys(said))

    def _ask(self, *request: object) -> Any:
        try:
            script.send(request, self._requests)
            answer = script.receive(self._answers)
        except (EOFError, OSError):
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
        text = re.sub(r"^Traceback.*\n(?: .*\n)*", "", text, flags=re.MULTILINE)
        parts = re.split(r"^(?:Warning|Error): ", text, flags=re.MULTILINE)
        return list(dict.fromkeys(" ".join(part.split())[:400] for part in parts if part.strip()))


@contextlib.contextmanager
def graphviz() -> Iterator[Graphviz]:
    spec = importlib.util.find_spec("pygraphviz")
    if spec is None or spec.origin is None:
        raise InputError("DOT, PNG and PDF need pygraphviz 2: pip install pygraphviz")
    command = [sys.executable, "-S", "-P", script.__file__, os.path.dirname(spec.origin)]
    with script.scratch_file() as log:
        # In a group of its own it misses a Ctrl-C, after which the best drawing is still rendered.
        child = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        try:
            yield Graphviz(child, log)
        finally:
            child.kill()
            child.communicate()
