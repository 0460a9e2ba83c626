"""The script that runs Graphviz, in a process of its own.

Graphviz can crash, above all when it frees a layout, so nothing here is ever freed and the script
never runs inside the caller's Python. To start quickly it imports nothing of this library, and
little else. Requests and answers are built-in types, marshalled on the standard streams.
"""

from __future__ import annotations

import ctypes
import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import IO, Any

_GRAPH, _NODE, _EDGE = range(3)
_MAX_PIXELS = 200_000_000
_BITMAPS = ("png", "gif", "jpe", "jpeg", "jpg", "gd", "gd2", "wbmp", "vrml", "tif", "tiff", "webp")
_DRAWN = (b"_draw_", b"_ldraw_", b"_hdraw_", b"_tdraw_", b"_hldraw_", b"_tldraw_")
_MEASURED = (b"width", b"height", b"pos", *_DRAWN)


def send(message: object, stream: IO[bytes]) -> None:
    data = marshal.dumps(message)  # type: ignore[arg-type]
    stream.write(len(data).to_bytes(8) + data)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Raises EOFError if the other side has gone."""
    return marshal.loads(stream.read(int.from_bytes(stream.read(8))))


def scratch_file() -> IO[bytes]:
    if hasattr(os, "memfd_create"):
        return open(os.memfd_create("graphviz"), "w+b", buffering=0)
    import tempfile  # slow to import

    return tempfile.TemporaryFile(buffering=0)


def _each(first: Callable[..., Any], following: Callable[[Any], Any], *start: Any) -> Iterator[Any]:
    item = first(*start)
    while item is not None:
        yield item
        item = following(item)


def _sequence(item: Any) -> int:
    """The place in written order. cgraph keeps it in an object's first word, above four flags."""
    return ctypes.c_uint32.from_address(int(item)).value >> 4


class _Server:
    def __init__(self, package: str) -> None:
        if os.name == "nt":  # only the package knows where its libraries are
            sys.path.append(os.path.dirname(package))
            self.gv = __import__("pygraphviz")._graphviz
        else:
            sys.path.append(package)
            self.gv = __import__("_graphviz")
        # Made before any graph is read, or the first one lacks the default label.
        self.gv.gvContextWithBuiltins()

    def version(self) -> str:
        parts = ("MAJOR", "MINOR", "PATCH")
        return ".".join(str(getattr(self.gv, f"GRAPHVIZ_{part}_VERSION")) for part in parts)

    def render(self, source: bytes, form: str, y_down: bool = False) -> bytes:
        """The graph in one of Graphviz's formats, with every position kept."""
        if form.partition(":")[0] in _BITMAPS and self._pixels(source) > _MAX_PIXELS:
            limit = f"a {form.upper()} may have {_MAX_PIXELS:,} pixels"
            os.write(2, f"Error: {limit}; use SVG or PDF".encode())
            raise ValueError
        if not y_down:
            return self._render(self._read(source), form)
        # pygraphviz has no word for dot's -y.
        inverted = ctypes.c_bool.in_dll(ctypes.CDLL(self.gv.__file__), "Y_invert")
        inverted.value = True
        try:
            return self._render(self._read(source), form)
        finally:
            inverted.value = False

    def check_format(self, form: str) -> bytes:
        return self._render(self._read(b"graph {}"), form)

    def measure(self, source: bytes, form: str) -> dict[bytes, dict[bytes, bytes]]:
        """By `id`, the geometry and the drawing operations that rendering leaves on the graph."""
        gv, root = self.gv, self._read(source)
        self._render(root, form)
        graphs = [root]
        for graph in graphs:
            graphs += _each(gv.agfstsubg, gv.agnxtsubg, graph)
        found = {}
        for kind, items in enumerate((graphs, *self._members(root))):
            symbols = [pair for pair in self._symbols(root, kind).items() if pair[0] in _MEASURED]
            for item in items:
                found[gv.agget(item, b"id")] = {n: gv.agxget(item, symbol) for n, symbol in symbols}
        return found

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

    def _render(self, graph: Any, form: str) -> bytes:
        # A context counts pages, and one that has failed stays broken.
        context = self.gv.gvContextWithBuiltins()
        with scratch_file() as file:
            if form in ("canon", "canon:dot"):  # the one format without a layout
                failed = self.gv.agwrite(graph, file)
            else:
                failed = self.gv.gvLayout(context, graph, b"nop2") or self.gv.gvRender(
                    context, graph, form.encode(errors="replace"), file
                )
            if failed:
                raise ValueError
            file.seek(0)
            return file.read()

    def _pixels(self, source: bytes) -> float:
        """An SVG's size takes in all that a bitmap's does, but at 72 dots an inch, not 96."""
        graph = self._read(source)
        _, width, _, height, _ = self._render(graph, "svg").partition(b"<svg ")[2].split(b'"', 4)
        stated = self.gv.agget(graph, b"dpi") or self.gv.agget(graph, b"resolution")
        return abs(float(width[:-2]) * float(height[:-2])) * (1 if stated else (96 / 72) ** 2)

    def _read(self, source: bytes) -> Any:
        with scratch_file() as file:
            file.write(source)
            file.seek(0)
            return self.gv.agread(file, None)

    def _members(self, graph: Any) -> tuple[list[Any], list[Any]]:
        gv = self.gv
        nodes = list(_each(gv.agfstnode, lambda v: gv.agnxtnode(graph, v), graph))
        edges = [
            e for v in nodes for e in _each(gv.agfstout, lambda e: gv.agnxtout(graph, e), graph, v)
        ]
        return nodes, sorted(edges, key=_sequence)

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
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever Graphviz prints must stay out of the answers
    server = _Server(sys.argv[1])
    server.render(b'graph { a [pos="0,0"] }', "dot")  # loads the fonts while the parent imports
    while True:
        try:
            request, *arguments = receive(sys.stdin.buffer)
        except EOFError:
            os._exit(0)
        try:
            answer = getattr(server, request)(*arguments)
        except ValueError:
            answer = None  # Graphviz has given its reason on standard error
        send(answer, answers)


if __name__ == "__main__":
    _serve()
