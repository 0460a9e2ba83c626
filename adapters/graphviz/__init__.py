"""Graphviz: DOT in, and the same DOT out with new geometry, or a picture of it.

Each function starts Graphviz before it imports the rest, so that the two load side by side.
"""

from typing import TYPE_CHECKING, Any

from nx_orthocompact.adapters.graphviz.dot.process import graphviz
from nx_orthocompact.model.errors import InputError

if TYPE_CHECKING:
    from nx_orthocompact.adapters.common.names import Graph
    from nx_orthocompact.adapters.common.options import Options, Report
    from nx_orthocompact.adapters.drawing import Drawing


def convert(data: bytes, fmt: str, options: "Options") -> tuple[bytes, list["Report"]]:
    """Every graph of a DOT stream laid out, as "dot", "svg", "png" or "pdf"."""
    with graphviz() as child:
        from nx_orthocompact.adapters.graphviz.dot.document import to_text
        from nx_orthocompact.adapters.graphviz.dot.reading import documents
        from nx_orthocompact.adapters.graphviz.layout import lay_out_all, picture
        from nx_orthocompact.adapters.graphviz.sheet import stacked

        graphs = list(documents(data, child))
        reports = lay_out_all(graphs, options, child)
        if fmt == "dot":
            return "".join(map(to_text, graphs)).encode(), reports
        return picture(stacked(graphs), fmt, child), reports


def render(dot: bytes, fmt: str) -> bytes:
    """A picture of one graph that has all its geometry."""
    with graphviz() as child:
        return child.render(dot.decode(), fmt)


def read(data: bytes) -> "Graph":
    """The one graph of a DOT file, as a networkx graph."""
    with graphviz() as child:
        from nx_orthocompact.adapters.graphviz.dot.measure import node_sizes
        from nx_orthocompact.adapters.graphviz.dot.reading import documents
        from nx_orthocompact.adapters.graphviz.networks import as_graph
        from nx_orthocompact.adapters.graphviz.sketch import stated_sizes

        document, *others = documents(data, child)
        if others:
            raise InputError(f"the file holds {1 + len(others)} graphs; give each its own file")
        stated = stated_sizes(document)
        sizes = node_sizes(document, range(len(document.nodes)), child)
    return as_graph(document, [stated.get(v, size) for v, size in enumerate(sizes)])


def compact_agraph(graph: Any, options: "Options") -> "Drawing":
    """The drawing of an AGraph, which is left as it is."""
    with graphviz() as child:
        from nx_orthocompact.adapters.graphviz import agraph, layout, networks
        from nx_orthocompact.adapters.graphviz.dot.reading import documents

        (document,) = documents(agraph.text_of(graph), child)
        laid_out = layout.lay_out(document, options, child)
        return networks.as_drawing(document, laid_out, options.corner_radius)


def store_agraph(graph: Any, dot: bytes) -> None:
    """Copy onto an AGraph the geometry of the DOT that `compact_agraph` made for it."""
    with graphviz() as child:
        from nx_orthocompact.adapters.graphviz import agraph
        from nx_orthocompact.adapters.graphviz.dot.reading import documents

        (document,) = documents(dot.decode(), child)
    agraph.store(graph, document)
