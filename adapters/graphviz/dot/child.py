"""The script that runs Graphviz, in a process of its own.

Graphviz can crash, above all when it frees a layout, so nothing here is ever freed and the script
never runs inside the caller's Python. It imports nothing of this library, to start quickly.
Requests and answers are pickles of built-in types on the standard streams.
"""

import os
import pickle
import re
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator
from typing import Any

_GRAPH, _NODE, _EDGE = range(3)
_MAX_PIXELS = 200_000_000


def _each(first: Callable[..., Any], following: Callable[[Any], Any], *start: Any) -> Iterator[Any]:
    item = first(*start)
    while item is not None:
        yield item
        item = following(item)


class _Server:
    def __init__(self) -> None:
        from pygraphviz import _graphviz

        self.gv = _graphviz
        # Made before any graph is read, or the first one lacks the default label.
        self.context = self.gv.gvContextWithBuiltins()

    def render(self, source: bytes, form: str) -> bytes:
        """The graph in one of Graphviz's formats, with every position kept."""
        graph = self._read(source)
        if self.gv.gvLayout(self.context, graph, b"nop2"):
            raise ValueError
        if form == "png" and self._pixels(graph) > _MAX_PIXELS:
            os.write(2, f"Error: a PNG may have {_MAX_PIXELS:,} pixels; use SVG or PDF".encode())
            raise ValueError
        failed, picture = self.gv.gvRenderData(self.context, graph, form.encode())
        if failed:
            raise ValueError
        return bytes(picture)

    def parse(self, source: bytes) -> dict[str, Any]:
        """All that the graph holds, with defaults applied and subgraphs in preorder."""
        gv, root = self.gv, self._read(source)
        symbols = [self._symbols(root, kind) for kind in (_GRAPH, _NODE, _EDGE)]
        nodes, edges = self._members(root)
        number = {int(item): i for items in (nodes, edges) for i, item in enumerate(items)}

        def values(item: Any, kind: int) -> dict[bytes, bytes]:
            return {name: gv.agxget(item, symbol) for name, symbol in symbols[kind].items()}

        def defaults(graph: Any, kind: int) -> dict[bytes, bytes]:
            return {n: gv.agattrdefval(gv.agattr(graph, kind, n, None)) for n in symbols[kind]}

        scopes: list[Any] = []
        pending = [(root, -1)]
        while pending:
            graph, parent = pending.pop()
            inner = list(_each(gv.agfstsubg, gv.agnxtsubg, graph))
            pending += [(subgraph, len(scopes)) for subgraph in reversed(inner)]
            members = [[number[int(item)] for item in items] for items in self._members(graph)]
            attrs = [values(graph, _GRAPH), defaults(graph, _NODE), defaults(graph, _EDGE)]
            scopes.append((gv.agnameof(graph), parent, attrs, members))
        return {
            "directed": bool(gv.agisdirected(root)),
            "strict": bool(gv.agisstrict(root)),
            "scopes": scopes,
            "nodes": [(gv.agnameof(v), values(v, _NODE)) for v in nodes],
            "edges": [
                (number[int(gv.agtail(e))], number[int(gv.aghead(e))], gv.agnameof(e), attrs)
                for e in edges
                for attrs in [values(e, _EDGE)]
            ],
        }

    def _pixels(self, graph: Any) -> float:
        _, plain = self.gv.gvRenderData(self.context, graph, b"plain")
        scale, width, height = map(float, plain.split(maxsplit=4)[1:4])
        dpi = re.match(rb"\d+", self.gv.agget(graph, b"dpi") or b"")
        return width * height * (scale * (int(dpi[0]) if dpi else 96)) ** 2

    def _read(self, source: bytes) -> Any:
        with tempfile.TemporaryFile() as file:
            file.write(source)
            file.seek(0)
            return self.gv.agread(file, None)

    def _members(self, graph: Any) -> tuple[list[Any], list[Any]]:
        gv = self.gv
        nodes = list(_each(gv.agfstnode, lambda v: gv.agnxtnode(graph, v), graph))
        edges = [
            e for v in nodes for e in _each(gv.agfstout, lambda e: gv.agnxtout(graph, e), graph, v)
        ]
        return nodes, edges

    def _symbols(self, root: Any, kind: int) -> dict[bytes, Any]:
        symbols: dict[bytes, Any] = {}
        symbol = None
        while True:
            try:
                symbol = self.gv.agnxtattr(root, kind, symbol)
            except StopIteration:
                return symbols
            symbols[self.gv.agattrname(symbol)] = symbol


def _serve() -> None:
    # After Ctrl-C the command still renders its best drawing.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Graphviz prints must stay out of the answers
    sys.path.append(sys.argv[1])  # where the parent finds pygraphviz
    server = _Server()
    while True:
        try:
            request, *arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            os._exit(0)
        try:
            answer = getattr(server, request)(*arguments)
        except ValueError:
            answer = None  # Graphviz has given its reason on standard error
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
