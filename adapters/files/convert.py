"""Graph files: read, drawn, and written again in their own format or another."""

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.text import declared_encoding, decode, parse_json
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.files import gml, graphml, nodelink, yed
from nx_orthocompact.adapters.files.arrange import arrange
from nx_orthocompact.adapters.files.sheet import Sheet, as_graph
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.networkx.stored import sized, store
from nx_orthocompact.adapters.pictures.spots import extent
from nx_orthocompact.model.settings import collector_paused

WRITERS = {"graphml": graphml.write, "gml": gml.write, "json": nodelink.write}

_BYTES_A_NODE = 200  # roughly


def read(data: bytes, kind: str) -> Graph:
    with collector_paused(len(data) // _BYTES_A_NODE):
        return as_graph(_opened(data, kind))


def draw_file(data: bytes, kind: str, fmt: str, options: Options) -> tuple[Drawing, bytes | None]:
    """The drawing, and the output too if it takes more than the drawing to make it."""
    with collector_paused(len(data) // _BYTES_A_NODE):
        sheet = _opened(data, kind)
    if not sheet.drawn:
        return draw_plain(as_graph(sheet), fmt, options)
    drawing = arrange(sheet, options)
    rewrite = yed.rewrite if kind == "graphml" else gml.rewrite
    return drawing, rewrite(sheet, drawing.height) if fmt == kind else None


def draw_plain(graph: Graph, fmt: str, options: Options) -> tuple[Drawing, bytes | None]:
    drawing = draw_graph(graph, _element_options(graph, options), options)
    store(graph, drawing)
    return drawing, WRITERS[fmt](graph) if fmt in WRITERS else None


def report(drawing: Drawing) -> Report:
    figures = drawing.width, drawing.height, drawing.lower_bound, drawing.optimal
    counts = drawing.bends, drawing.crossings
    return Report(len(drawing.pos), len(drawing.routes), *figures, *counts)


def _opened(data: bytes, kind: str) -> Sheet:
    text = decode(data, declared_encoding(data))
    if kind == "json":
        return nodelink.read(parse_json(text))
    return graphml.read(text) if kind == "graphml" else gml.read(text)


def _element_options(graph: Graph, options: Options) -> ElementOptions:
    """What a plain file asks for: shapes, or else positions; sizes; groups."""
    names = Names(graph)
    placed = [v for v, data in zip(names.nodes, names.node_data) if _is_placed(data)]
    shaped = any("shape_from" in data and "shape" in data for data in names.edge_data)
    sketched = len(placed) == len(names.nodes) and not shaped and not options.fresh
    if placed and len(placed) < len(names.nodes) and not shaped and not options.fresh:
        warn(f"only {len(placed)} of {len(names.nodes)} nodes have a position, so none is used")
    sizes = [extent(d["box"]) if is_box(d.get("box")) else (0, 0) for d in names.node_data]
    boxes = {names.nodes[i]: sizes[i] for i in sized(graph, names, sizes)}
    grouped = [isinstance(data["groups"], list) for data in names.node_data if "groups" in data]
    return ElementOptions(
        pos="pos" if sketched else None,
        node_size=options.node_size or boxes,
        groups="groups" if grouped and all(grouped) else None,
        flow=options.flow,
    )


def _is_placed(data: dict[str, object]) -> bool:
    return isinstance(data.get("pos"), tuple)
