"""Graph files: read, drawn, and written again in their own format or another."""

import importlib
from dataclasses import replace
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.text import declared_encoding, decode
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.files.editors.arrange import arrange
from nx_orthocompact.adapters.files.editors.corners import warn_of_sharp_joins
from nx_orthocompact.adapters.files.editors.flow import with_own_flow
from nx_orthocompact.adapters.files.model import Page
from nx_orthocompact.adapters.files.networks import as_graph, take_geometry
from nx_orthocompact.adapters.files.plain import lay_out
from nx_orthocompact.model.settings import collector_paused

# Each has read(text), and unless it is only read, rewrite(page) and write(graph).
_MODULES = {
    "graphml": "graphs.graphml",
    "gexf": "graphs.gexf",
    "gml": "graphs.gml",
    "json": "graphs.nodelink",
    "csv": "graphs.edgelist",
}
_PICTURES = "svg", "png", "pdf", "drawio"
_BYTES_A_NODE = 200  # roughly


class Drawn(NamedTuple):
    drawing: Drawing  # the one that a picture shows
    reports: list[Report]
    output: bytes | None  # if it takes more than the drawing to make it


def read(data: bytes, kind: str) -> Graph:
    with collector_paused(len(data) // _BYTES_A_NODE):
        page, *others = _opened(data, kind)
        if others:
            warn(f"the file has {1 + len(others)} pages, and only {_title(page)} is read")
        return as_graph(page)[0]


def write(graph: Graph, fmt: str) -> bytes:
    """A new file for a graph that has all its geometry."""
    return bytes(_module(fmt).write(graph))


def draw_file(data: bytes, kind: str, fmt: str, options: Options) -> Drawn:
    with collector_paused(len(data) // _BYTES_A_NODE):
        pages = _opened(data, kind)
    for page in pages:
        page.corner_radius = options.corner_radius
    page = pages[0]
    if page.drawn:
        if options.shape or options.relax:
            warn("--shape and --relax are not used, since the file is a drawn diagram")
        return _draw_diagrams(pages, kind, fmt, options)
    if page.directed is None:  # a flow asks for the direction that the file leaves open
        page.directed = options.flow is not None or options.style == "layered"
    graph, names = as_graph(page, options.shape)
    _enclose_joined_groups(page, graph)
    if fmt != kind:
        return draw_plain(graph, fmt, options)
    drawing = lay_out(graph, options, False, page.node_size)
    take_geometry(page, graph, names)
    page.top = 0 if options.keep_nodes else drawing.height
    return Drawn(drawing, [_report(drawing, options)], _module(kind).rewrite(page))


def draw_plain(graph: Graph, fmt: str, options: Options) -> Drawn:
    drawing = lay_out(graph, options, picture=fmt in _PICTURES)
    output = write(graph, fmt) if fmt in _MODULES else None
    return Drawn(drawing, [_report(drawing, options)], output)


def _draw_diagrams(pages: list[Page], kind: str, fmt: str, options: Options) -> Drawn:
    """In its own format a file has all its pages drawn, and in any other the first."""
    if fmt != kind and pages[1:]:
        warn(f"the file has {len(pages)} pages, and only {_title(pages[0])} is drawn")
    drawings, reports = [], []
    wanted = [pages[0], *(page for page in pages[1:] if page.drawn and fmt == kind)]
    for page in pages[1:] if fmt == kind else ():
        if page.edges and not page.drawn:
            warn(f"page {_title(page)} is no graph of shapes and edges, and is left as it is")
    for i, page in enumerate(wanted):
        share = replace(options, clock=options.clock.share(1 / (len(wanted) - i)))
        share = with_own_flow(page, share)
        drawings.append(arrange(page, share, picture=fmt != kind and fmt in _PICTURES))
        if fmt == kind:
            warn_of_sharp_joins(page, options)
        count = sum(v in page.nodes for v in drawings[-1].pos)
        reports.append(_report(drawings[-1], share)._replace(nodes=count))
    if fmt != kind:
        return Drawn(drawings[0], reports, None)
    if kind == "drawio":
        from nx_orthocompact.adapters.files.drawio.rewriting import rewrite

        return Drawn(drawings[0], reports, rewrite(wanted))
    return Drawn(drawings[0], reports, _module(kind).rewrite(pages[0]))


def _title(page: Page) -> str:
    return repr(page.data.get("name", "the first"))


def _enclose_joined_groups(page: Page, graph: Graph) -> None:
    """A group that an edge ends at is also a node, which stands inside the frame."""
    for name, title in page.groups().items():
        if name in graph:
            graph.nodes[name]["groups"] = [*graph.nodes[name].get("groups", ()), title]


def _report(drawing: Drawing, options: Options) -> Report:
    figures = drawing.width, drawing.height, drawing.lower_bound, drawing.optimal
    report = Report(
        len(drawing.pos), len(drawing.routes), *figures, drawing.bends, drawing.crossings
    )
    if options.keep_nodes:
        return report._replace(kind="routed")
    if options.style == "layered" or (options.style == "auto" and options.flow):
        return report._replace(kind="layered")
    boxes = drawing.labels or drawing.frames or any(map(any, drawing.sizes.values()))
    return report._replace(kind="boxes" if boxes else "points")


def _opened(data: bytes, kind: str) -> list[Page]:
    """The pages, with the one first that stands for the file."""
    text = decode(data, declared_encoding(data))
    if kind == "drawio":
        from nx_orthocompact.adapters.files.drawio.reading import read_pages

        return read_pages(text)
    return [_module(kind).read(text)]


def _module(kind: str) -> Any:
    return importlib.import_module(f"{__package__}.{_MODULES[kind]}")
