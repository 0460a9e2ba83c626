"""The layout of a graph that no editor has drawn: what its attributes ask for."""

from collections.abc import Hashable
from dataclasses import replace

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Drawing, Place
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.networkx.stored import sized, store, stored_radius
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import size_of


def lay_out(
    graph: Graph,
    options: Options,
    picture: bool,
    node_size: Place | dict[Hashable, Place] | None = None,
) -> Drawing:
    """Draw the graph by its shapes, or else its positions, and store the drawing on it.

    Where neither it nor a flag gives a length, a picture takes them from its text, and any other
    output from `node_size`.
    """
    names = Names(graph)
    rows = list(zip(names.nodes, names.node_data))
    placed = {v: data["pos"] for v, data in rows if isinstance(data.get("pos"), tuple)}
    usual = any("shape_from" in data and "shape" in data for data in names.edge_data)
    shaped = usual or options.shape is not None
    if options.keep_nodes and rows and not placed:
        raise InputError("--keep-nodes needs positions, and no node has one")
    sizes = [size_of(d["box"]) if is_box(d.get("box")) else (0, 0) for d in names.node_data]
    boxes = {names.nodes[i]: sizes[i] for i in sized(graph, names, sizes)}
    grouped = [isinstance(data["groups"], list) for data in names.node_data if "groups" in data]

    flags = options.node_size, options.spacing, options.edge_spacing
    flags_given = any(n is not None for n in (*flags, options.max_width, options.max_height))
    # Strict shapes are drawn on the grid, whereas a map needs room for the names of its rooms.
    free = not (boxes or (shaped and not options.relax) or flags_given or options.keep_nodes)
    if options.fit_text is None:
        options = replace(options, fit_text=picture and free)
    # The file's own radius is in the file's units, which lengths from the text replace.
    if options.corner_radius is None and not (options.fit_text and stored_radius(graph)):
        options = replace(options, corner_radius=stored_radius(graph))
    if isinstance(node_size, dict):  # it may also name groups, which are no nodes of the graph
        node_size = {v: node_size[v] for v in names.nodes}
    by_program = node_size if free and not options.fit_text else None
    sketched = placed and not options.fresh and (options.keep_nodes or not shaped)
    elements = ElementOptions(
        pos=placed if sketched else None,
        shape=options.shape,
        node_size=options.node_size or boxes or by_program,
        groups="groups" if grouped and all(grouped) else None,
        flow=options.flow,
    )
    drawing = draw_graph(graph, elements, options)
    if not picture:
        _warn_of_overwriting(names)
    store(graph, drawing)
    return drawing


def _warn_of_overwriting(names: Names) -> None:
    for key, rows in ("pos", names.node_data), ("route", names.edge_data):
        words = (data[key] for data in rows if isinstance(data.get(key), str | int) and data[key])
        if (word := next(words, None)) is not None:
            warn(f"the attribute {key!r}, with values such as {word!r}, now holds the drawing")
