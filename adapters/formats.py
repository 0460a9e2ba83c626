"""The way from any format to any other.

A reader or writer is imported when its format is met: drawing DOT needs none of the others, and
importing them takes longer than drawing a small graph.
"""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from nx_orthocompact.adapters.common.options import Options, Report
from nx_orthocompact.adapters.common.text import MAX_BYTES, check_bytes
from nx_orthocompact.adapters.files.detect import ZIP, detect, is_packed
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import collector_paused

if TYPE_CHECKING:
    from nx_orthocompact.adapters.common.names import Graph
    from nx_orthocompact.adapters.drawing import Geometry
    from nx_orthocompact.adapters.files.convert import Drawn

Converted = tuple[bytes, list[Report]]

_GRAPH_FORMATS = "graphml", "gml", "gexf", "json"
_PICTURES = "svg", "png", "pdf"
_GTFS_TABLES = "stops.txt", "routes.txt", "trips.txt", "stop_times.txt"
_ALIASES = {"gv": "dot", "xml": "graphml", "dio": "drawio"}

FORMATS = *_PICTURES, "dot", "drawio", *_GRAPH_FORMATS, "geojson"


def read(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    routes: str | Iterable[str] = (),
    station_name: str | None = None,
    line_name: str | None = None,
    line_color: str | None = None,
) -> "Graph":
    """Read a graph from any file that the command takes.

    That is DOT, GraphML (yEd's too), GML, GEXF, draw.io, node-link or Cytoscape JSON, an edge list
    in CSV, or a transit network. The format is told from the content, and the encoding from the
    bytes.

    Parameters
    ----------
    path : str or path
        A file, or a GTFS feed as a zip or a folder.
    *more : str or path
        Further GeoJSON files of the same transit network, such as its stations.
    routes : str or list of str, optional
        The lines of a transit network to read, by name, id or mode, as in ``["U1", "S*", "tram"]``.
        The default in GTFS is the rail routes, where there are any.
    station_name, line_name, line_color : str, optional
        The properties of a transit network that hold these, if they are not the usual ones.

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
    for name in path, *more:
        _check_path(name)
    options = Options(
        routes=(routes,) if isinstance(routes, str) else tuple(map(str, routes)),
        station_name=station_name,
        line_name=line_name,
        line_color=line_color,
    )
    try:
        return _read([Path(name) for name in (path, *more)], options)
    except InputError as error:  # of several files, the error names its own
        raise error if more else type(error)(f"{os.fspath(path)}: {error}") from None


def write(G: "Graph", path: str | os.PathLike[str]) -> None:
    """Save the drawing that `layout` wrote onto a graph, as it is.

    Parameters
    ----------
    G : networkx graph or pygraphviz.AGraph
        Nodes and edges that were added since `layout` are fitted in. A graph without a drawing
        is laid out first, as by `draw`. The graph is left as it is.
    path : str or path
        Its suffix gives the format, as in `Drawing.save`. The file is replaced whole or not at
        all.

    Raises
    ------
    InputError
        If the suffix is unknown, the file cannot be written, or the graph cannot be laid out.

    Examples
    --------
    >>> G = nx.DiGraph([("a", "b", {"shape": "EN"})])
    >>> pos = oc.layout(G)
    >>> oc.write(G, "corner.json")
    >>> oc.read("corner.json").edges["a", "b"]["route"]
    [(0, 0), (1, 0), (1, 1)]
    """
    from nx_orthocompact.adapters.networkx.showing import geometry_of

    format_of(path)  # a bad name is refused before the time for a layout is spent
    save(_on_agraph(G) or geometry_of(G, None, {}, {}), path)


def save(drawing: "Geometry", path: str | os.PathLike[str], scale: float | None = None) -> None:
    with collector_paused(len(drawing.pos)):
        replace_file(path, export(drawing, format_of(path), scale))


def convert_files(names: Sequence[str], fmt: str | None, options: Options) -> Converted:
    """`convert` for named inputs. Only a transit network comes as several, a zip or a folder."""
    paths = [Path(name) for name in names]
    if not _is_feed(paths):
        return convert(load(paths[0]), paths[0].suffix, fmt, options)
    metro, fmt = _module("metro"), fmt or "geojson"
    if fmt in metro.FORMATS:
        converted: Converted = metro.convert_files(paths, fmt, options)
        return converted
    return _finished(_files().draw_plain(metro.read_files(paths, options), fmt, options), fmt)


def convert(data: bytes, suffix: str, fmt: str | None, options: Options) -> Converted:
    """Draw the graphs in a file, and write them as `fmt`; with None, in the file's own format."""
    kind = detect(data, _canonical(suffix))
    fmt = fmt or ("json" if kind in ("metro", "csv") else kind)
    if kind != "metro":
        _refuse_geojson(fmt)
    if kind not in ("dot", "metro"):
        return _finished(_files().draw_file(data, kind, fmt, options), fmt)
    module = _module(kind)
    if kind == "metro" and fmt not in module.FORMATS:
        return _finished(_files().draw_plain(module.read(data, options), fmt, options), fmt)
    if kind == "dot" and fmt in (*_GRAPH_FORMATS, "drawio"):
        laid_out, reports = module.convert(data, "dot", options)
        if reports[1:]:
            raise InputError(f"it holds {len(reports)} graphs, and {fmt} output holds one")
        return _from_dot(laid_out, fmt, options.corner_radius), reports
    converted: Converted = module.convert(data, fmt, options)
    return converted


def export(drawing: "Geometry", fmt: str, scale: float | None = None) -> bytes:
    _refuse_geojson(fmt)
    source = drawing._look.dot
    if fmt in _PICTURES:
        from nx_orthocompact.adapters.graphviz.export import picture

        return picture(drawing, fmt, scale)
    if scale is not None:
        raise InputError(f"only a picture has a scale or dpi, and {fmt} is none")
    if source:
        return source if fmt == "dot" else _from_dot(source, fmt, drawing._look.corner_radius)
    if fmt == "dot":
        from nx_orthocompact.adapters.graphviz.export import to_dot

        return to_dot(drawing)
    if fmt == "drawio":
        from nx_orthocompact.adapters.files.drawio.export import write

        return write(drawing)
    from nx_orthocompact.adapters.networkx.stored import graph_of

    return bytes(_files().write(graph_of(drawing), fmt))


def format_of(path: str | os.PathLike[str]) -> str:
    """The output format that a file's suffix asks for."""
    _check_path(path)
    suffix = _canonical(Path(path).suffix)
    if suffix not in FORMATS:
        known = ", ".join(f".{fmt}" for fmt in FORMATS)
        raise InputError(f"cannot tell a format from the name {os.fspath(path)!r}; use {known}")
    return suffix


def load(path: str | os.PathLike[str]) -> bytes:
    try:
        check_bytes(os.stat(path).st_size)
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def replace_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write the whole file, or leave what was there."""
    import tempfile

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


def _on_agraph(graph: Any) -> "Geometry | None":
    """An AGraph that is laid out is rendered from its own text, which holds all of the geometry."""
    from nx_orthocompact.adapters.drawing import Geometry, Look
    from nx_orthocompact.adapters.networkx.api import is_agraph

    if not is_agraph(graph) or not graph.has_layout:
        return None
    from nx_orthocompact.adapters.graphviz.agraph import text_of

    if not all(part.attr.get("pos") for part in (*graph.nodes(), *graph.edges())):
        return None
    return Geometry({}, {}, {}, {}, {}, _look=Look(dot=text_of(graph).encode()))


def _check_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a file's name as text or a Path, not {type(path).__name__}")


def _canonical(suffix: str) -> str:
    return _ALIASES.get(suffix.lower()[1:], suffix.lower()[1:])


def _is_feed(paths: Sequence[Path]) -> bool:
    """Whether the transit reader opens these itself: it streams what may not fit in memory."""
    if paths[1:] or os.path.isdir(paths[0]):
        return True
    if paths[0].name in _GTFS_TABLES and os.path.isfile(paths[0].with_name("stop_times.txt")):
        return True
    # A pipe can be read only once.
    if not os.path.isfile(paths[0]) or is_packed(_canonical(paths[0].suffix)):
        return False
    try:
        with open(paths[0], "rb") as file:
            return file.read(len(ZIP)) == ZIP
    except OSError:
        return False


def _read(paths: Sequence[Path], options: Options) -> "Graph":
    if _is_feed(paths):
        graph = _module("metro").read_files(paths, options)
    elif (kind := detect(data := load(paths[0]), _canonical(paths[0].suffix))) == "metro":
        graph = _module(kind).read(data, options)
    elif kind == "dot":
        graph = _module(kind).read(data)
    else:
        graph = _files().read(data, kind)
    return cast("Graph", graph)


def _finished(drawn: "Drawn", fmt: str) -> Converted:
    return drawn.output or export(drawn.drawing, fmt), drawn.reports


def _from_dot(laid_out: bytes, fmt: str, corner_radius: float | None) -> bytes:
    from nx_orthocompact.adapters.graphviz.corners import graph_radius

    graph = _module("dot").read(laid_out)
    if (radius := graph_radius(graph.graph, corner_radius)) is not None:
        graph.graph["corner_radius"] = radius
    if fmt != "drawio":
        return bytes(_files().write(graph, fmt))
    from nx_orthocompact.adapters.files.drawio.export import geometry_of_dot, write

    return write(geometry_of_dot(graph))


def _module(kind: str) -> Any:
    if kind == "dot":
        from nx_orthocompact.adapters import graphviz

        return graphviz
    from nx_orthocompact.adapters import metro

    return metro


def _files() -> Any:
    from nx_orthocompact.adapters.files import convert

    return convert


def _refuse_geojson(fmt: str) -> None:
    if fmt == "geojson":
        raise InputError("only a transit network can be written as GeoJSON; use .json")
