"""Which format a file has, and the way from any of them to any other."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.text import MAX_BYTES, check_bytes, decode, parse_json
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.files import gml, graphml, nodelink, yed
from nx_orthocompact.adapters.files.arrange import arrange
from nx_orthocompact.adapters.files.markup import declared_encoding
from nx_orthocompact.adapters.files.sheet import Sheet, as_graph
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.networkx.stored import graph_of, sized, store
from nx_orthocompact.adapters.pictures.spots import extent
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import collector_paused

FORMATS = ("svg", "png", "pdf", "dot", "graphml", "gml", "json", "geojson")

_BYTES_A_NODE = 200  # roughly
_ALIASES = {"gv": "dot", "xml": "graphml"}
_WRITERS = {"graphml": graphml.write, "gml": gml.write, "json": nodelink.write}
_COMMENTS = re.compile(r"(?:\s++|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+", re.S)
_DOT = re.compile(r"(strict|digraph)\b|graph\b(?!\s*+(#[^\n]*+\s*+)*+\[)", re.I)
_GML = re.compile(r"\bgraph\s*+(#[^\n]*+\s*+)*+\[")


def read(path: str | os.PathLike[str]) -> Graph:
    """Read a graph from any file that the command takes.

    That is GraphML (yEd's too), GML, node-link JSON, DOT, or a transit network. The format is told
    from the content, and the encoding from the bytes.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    networkx graph
        Where the file has geometry, nodes have ``pos`` and ``box`` and edges ``route``, with y
        upwards, as `layout` writes them. An edge with a ``shape`` has its ``shape_from``.

    Raises
    ------
    InputError
        If the file is missing or cannot be understood.

    Examples
    --------
    >>> nx.write_gml(nx.path_graph("abc"), "path.txt")
    >>> list(oc.read("path.txt").edges)
    [('a', 'b'), ('b', 'c')]
    """
    _check_path(path)
    try:
        data = load(path)
        with collector_paused(len(data) // _BYTES_A_NODE):
            kind, content = _opened(data, Path(path).suffix)
            graph: Graph = as_graph(content) if content else _module(kind).read(data)
    except InputError as error:
        raise type(error)(f"{os.fspath(path)}: {error}") from None
    return graph


def save(drawing: Drawing, path: str | os.PathLike[str]) -> None:
    _check_path(path)
    with collector_paused(len(drawing.pos)):
        replace_file(path, export(drawing, format_of(path)))


def convert(
    data: bytes, suffix: str, fmt: str | None, options: Options
) -> tuple[bytes, list[Report]]:
    """Draw the graphs in a file, and write them as `fmt`; with None, in the file's own format."""
    with collector_paused(len(data) // _BYTES_A_NODE):
        kind, sheet = _opened(data, suffix)
    fmt = fmt or {"metro": "json"}.get(kind, kind)
    if kind == "dot" and fmt in _WRITERS:
        laid_out, reports = _module(kind).convert(data, "dot", options)
        if reports[1:]:
            raise InputError(f"it holds {len(reports)} graphs, and {fmt} output holds one")
        return _WRITERS[fmt](_module(kind).read(laid_out)), reports
    if kind != "metro":
        _refuse_geojson(fmt)
    if kind == "dot" or (kind == "metro" and fmt in _module(kind).FORMATS):
        converted: tuple[bytes, list[Report]] = _module(kind).convert(data, fmt, options)
        return converted
    if sheet and sheet.drawn:
        drawing = arrange(sheet, options)
        rewrite = yed.rewrite if kind == "graphml" else gml.rewrite
        output = rewrite(sheet, drawing.height) if fmt == kind else export(drawing, fmt)
    else:
        graph = as_graph(sheet) if sheet else _module(kind).read(data)
        drawing = draw_graph(graph, _element_options(graph, options), options)
        store(graph, drawing)
        output = _WRITERS[fmt](graph) if fmt in _WRITERS else export(drawing, fmt)
    figures = drawing.width, drawing.height, drawing.lower_bound, drawing.optimal
    counts = drawing.bends, drawing.crossings
    return output, [Report(len(drawing.pos), len(drawing.routes), *figures, *counts)]


def export(drawing: Drawing, fmt: str) -> bytes:
    _refuse_geojson(fmt)
    source = drawing._look.dot
    if fmt in _WRITERS:
        return _WRITERS[fmt](_module("dot").read(source) if source else graph_of(drawing))
    if fmt == "svg":
        return drawing.to_svg().encode()
    from nx_orthocompact.adapters.graphviz.export import to_dot

    source = source or to_dot(drawing)
    return source if fmt == "dot" else bytes(_module("dot").render(source, fmt))


def format_of(path: str | os.PathLike[str]) -> str:
    """The output format that a file's suffix asks for."""
    suffix = Path(path).suffix.lower()[1:]
    if _ALIASES.get(suffix, suffix) not in FORMATS:
        known = ", ".join(f".{fmt}" for fmt in FORMATS)
        raise InputError(f"cannot tell a format from the name {os.fspath(path)!r}; use {known}")
    return _ALIASES.get(suffix, suffix)


def load(path: str | os.PathLike[str]) -> bytes:
    try:
        check_bytes(os.stat(path).st_size)
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def replace_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write the whole file, or leave what was there."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        with tempfile.TemporaryDirectory(prefix=".", dir=target.parent) as folder:
            draft = Path(folder, target.name)
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _check_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a file's name as text or a Path, not {type(path).__name__}")


def _opened(data: bytes, suffix: str) -> tuple[str, Sheet | None]:
    """The format, and the content unless it is DOT or a transit network."""
    if data.startswith(b"\x1f\x8b") or data.startswith(b"PK\x03\x04"):
        raise InputError("this file is compressed; unpack it first")
    text = decode(data, declared_encoding(data))
    if not text.strip():
        raise InputError("the input is empty")
    start = _COMMENTS.match(text)
    rest = text[start.end() if start else 0 :]
    suffix = _ALIASES.get(suffix.lower()[1:], suffix.lower()[1:])
    if rest.startswith("<"):
        return "graphml", graphml.read(text)
    if rest.startswith(("{", "[")):
        document = parse_json(text)
        return ("metro", None) if _is_transit(document) else ("json", nodelink.read(document))
    if _DOT.match(rest):
        return "dot", None
    if suffix == "gml" or (suffix != "dot" and _GML.search(rest) and "{" not in rest[:200]):
        return "gml", gml.read(text)
    if suffix in ("dot", ""):
        return "dot", None
    raise InputError(f"this is not GraphML, GML, JSON or DOT; it begins with {rest[:30]!r}")


def _is_transit(document: Any) -> bool:
    if not isinstance(document, dict):
        return False
    nodes = document.get("nodes")
    if not isinstance(nodes, list):
        return "features" in document
    places = (node.get("metadata") for node in nodes if isinstance(node, dict))
    return "multigraph" not in document and any(isinstance(p, dict) and "x" in p for p in places)


def _module(kind: str) -> Any:
    from nx_orthocompact.adapters import graphviz, metro

    return graphviz if kind == "dot" else metro


def _refuse_geojson(fmt: str) -> None:
    if fmt == "geojson":
        raise InputError("only a transit network can be written as GeoJSON; use .json")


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


def _is_placed(data: dict[str, Any]) -> bool:
    return isinstance(data.get("pos"), tuple)
