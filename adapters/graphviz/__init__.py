"""Graphviz: DOT in, and the same DOT out with new geometry, or a picture of it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options, Report
from nx_orthocompact.adapters.common.text import decode
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.graphviz import agraph, networks
from nx_orthocompact.adapters.graphviz.dot import source
from nx_orthocompact.adapters.graphviz.dot.document import Document, from_parse, to_text
from nx_orthocompact.adapters.graphviz.dot.measure import node_sizes
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz, graphviz
from nx_orthocompact.adapters.graphviz.layout import POINT, lay_out
from nx_orthocompact.adapters.graphviz.sheet import stacked
from nx_orthocompact.adapters.graphviz.sketch import stated_sizes
from nx_orthocompact.model.errors import InputError

_CHARSET = re.compile(rb'\bcharset"?\s*=\s*"?(?:(big-?5)|l(?:atin-?)?1|iso)', re.IGNORECASE)


def convert(data: bytes, fmt: str, options: Options) -> tuple[bytes, list[Report]]:
    """Every graph of a DOT stream laid out, as "dot", "svg", "png" or "pdf"."""
    with graphviz() as child:
        documents, reports = list(_documents(_decoded(data), child)), []
        for i, document in enumerate(documents):
            share = replace(options, clock=options.clock.share(1 / (len(documents) - i)))
            report = Report.of(lay_out(document, share, child).outcome, POINT, options.objective)
            reports.append(report._replace(edges=len(document.edges)))
        if fmt == "dot":
            return "".join(map(to_text, documents)).encode(), reports
        return child.render(to_text(stacked(documents)), fmt), reports


def render(dot: bytes, fmt: str) -> bytes:
    """A picture of one graph that has all its geometry."""
    with graphviz() as child:
        return child.render(dot.decode(), fmt)


def read(data: bytes) -> Graph:
    """The one graph of a DOT file, as a networkx graph."""
    with graphviz() as child:
        document, *others = _documents(_decoded(data), child)
        if others:
            raise InputError(f"the file holds {1 + len(others)} graphs; give each its own file")
        stated = stated_sizes(document)
        sizes = node_sizes(document, range(len(document.nodes)), child)
    return networks.as_graph(document, [stated.get(v, size) for v, size in enumerate(sizes)])


def compact_agraph(graph: Any, options: Options) -> Drawing:
    """The drawing of an AGraph, which is left as it is."""
    with graphviz() as child:
        (document,) = _documents(agraph.text_of(graph), child)
        layout = lay_out(document, options, child)
    return networks.as_drawing(document, layout, options.objective)


def store_agraph(graph: Any, dot: bytes) -> None:
    """Copy onto an AGraph the geometry of the DOT that `compact_agraph` made for it."""
    with graphviz() as child:
        (document,) = _documents(dot.decode(), child)
    agraph.store(graph, document)


def _decoded(data: bytes) -> str:
    declared = _CHARSET.search(data)
    return decode(data, None if not declared else "big5" if declared[1] else "latin-1")


def _documents(text: str, child: Graphviz) -> Iterator[Document]:
    for piece in source.split(text):
        document = from_parse(child.parse(piece))
        for scope in document.scopes:  # whatever the text was, it is UTF-8 from here on
            if scope.attrs.get("charset", "").lower() not in ("", "utf-8", "utf8"):
                scope.attrs["charset"] = "UTF-8"
        yield document
