"""Transit networks as schematic maps: `reading`, then `layout`, then `artwork`."""

import json
from collections.abc import Sequence
from pathlib import Path

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro import reading
from nx_orthocompact.adapters.metro.artwork import artwork
from nx_orthocompact.adapters.metro.layout import Schematic, lay_out
from nx_orthocompact.adapters.metro.layout.geography import geography_of
from nx_orthocompact.adapters.metro.network import Network
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.metro.style import MARGIN
from nx_orthocompact.adapters.pictures.svg import to_svg
from nx_orthocompact.adapters.pictures.xdot import to_xdot
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import middle

FORMATS = "svg", "png", "pdf", "json", "geojson"


def convert(data: bytes, fmt: str, options: Options) -> tuple[bytes, list[Report]]:
    """The map as one of `FORMATS`; "json" is the same kind of file that came in, if that can be."""
    return _converted(reading.from_bytes(data, options), fmt, options)


def convert_files(paths: Sequence[Path], fmt: str, options: Options) -> tuple[bytes, list[Report]]:
    had_time, source = not options.clock.expired(), reading.from_files(paths, options)
    if had_time and options.clock.expired():
        warn("reading used up the time, so this is the first map found; try --time-limit none")
    return _converted(source, fmt, options)


def read(data: bytes, options: Options | None = None) -> Graph:
    """The network with every property, and with each station's projected place as `pos`."""
    return _graph(reading.from_bytes(data, options or Options()).network)


def read_files(paths: Sequence[Path], options: Options) -> Graph:
    return _graph(reading.from_files(paths, options).network)


def _converted(source: reading.Source, fmt: str, options: Options) -> tuple[bytes, list[Report]]:
    network = source.network
    if not network.tracks:
        raise InputError(reading.NO_LINES)
    if options.corner_radius is not None:
        warn("corner_radius is not used, since a metro map has curves of its own")
    sketch = geography_of(network)
    services = Services(network, sketch.routes)
    schematic = lay_out(services, sketch, options, centred=fmt in ("json", "geojson"))
    if fmt == "svg":
        output = to_svg(artwork(services, schematic), MARGIN).encode()
    elif fmt in ("png", "pdf"):
        from nx_orthocompact.adapters.graphviz import render

        output = render(to_xdot(artwork(services, schematic), MARGIN, fmt), fmt)
    else:
        document = source.written(*_coordinates(network, schematic), fmt)
        # Half of a surrogate pair has no UTF-8, and goes out as the escape that it came in as.
        text = json.dumps(document, ensure_ascii=False, indent=1) + "\n"
        output = text.encode(errors="backslashreplace")
    return output, [schematic.report]


def _graph(network: Network) -> Graph:
    pairs = {frozenset((track.tail, track.head)) for track in network.tracks}
    graph: Graph = nx.MultiGraph() if len(pairs) < len(network.tracks) else nx.Graph()
    graph.graph.update(network.properties)
    projection = Projection(network.stations, network.degrees)
    for station in network.stations:
        own = {"label": station.name, **station.properties}
        graph.add_nodes_from([(station.key, own | {"pos": projection.forward(station.place)})])
    keys = [station.key for station in network.stations]
    graph.add_edges_from((keys[t.tail], keys[t.head], t.properties) for t in network.tracks)
    return graph


def _coordinates(
    network: Network, schematic: Schematic
) -> tuple[list[Place], Sequence[Sequence[Place]]]:
    """Of the stations, and of the tracks from centre to centre, in the file's own system."""
    centres = [middle(box) for box in schematic.boxes]
    routes = []
    for track, route in zip(network.tracks, schematic.routes):
        line: list[Place] = list(route)
        for v in (track.head, track.tail):
            # Where tracks share a side of a station, they part inside its symbol.
            (x, y), end = centres[v], line.pop()
            step = (x, end[1]) if end[1] == line[-1][1] else (end[0], y)
            line = [*dict.fromkeys([(x, y), step]), *reversed(line)]
        routes.append(line)
    projection = Projection(network.stations, network.degrees)
    place = projection.laid_over([*centres, *(p for route in routes for p in route)])
    return [*map(place, centres)], [[*map(place, route)] for route in routes]
