"""Transit networks as schematic maps."""

import json
from collections.abc import Sequence

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options, Report
from nx_orthocompact.adapters.common.text import decode, parse_json
from nx_orthocompact.adapters.metro import geojson, lists
from nx_orthocompact.adapters.metro.artwork import artwork
from nx_orthocompact.adapters.metro.geography import survey
from nx_orthocompact.adapters.metro.layout import Schematic, lay_out
from nx_orthocompact.adapters.metro.marks import to_dot, to_svg
from nx_orthocompact.adapters.metro.network import Json, Network, Place, object_of
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.pictures.spots import middle

FORMATS = "svg", "png", "pdf", "json", "geojson"


def convert(data: bytes, fmt: str, options: Options) -> tuple[bytes, list[Report]]:
    """The map as one of `FORMATS`; "json" is the same kind of file that came in."""
    document, network = _opened(data)
    sketch = survey(network)
    services = Services(network, sketch.routes)
    schematic = lay_out(services, sketch, options, centred=fmt in ("json", "geojson"))
    if fmt == "svg":
        output = to_svg(artwork(services, schematic)).encode()
    elif fmt in ("png", "pdf"):
        from nx_orthocompact.adapters.graphviz import render

        output = render(to_dot(artwork(services, schematic), fmt), fmt)
    else:
        places, routes = _coordinates(network, schematic)
        if _is_geojson(document):
            document = geojson.rewritten(document, places, routes)
        elif fmt == "geojson":
            document = geojson.written(network, places, routes)
        else:
            document = lists.rewritten(document, places, routes)
        # Half of a surrogate pair has no UTF-8, and goes out as the escape that it came in as.
        text = json.dumps(document, ensure_ascii=False, indent=1) + "\n"
        output = text.encode(errors="backslashreplace")
    return output, [schematic.report]


def read(data: bytes) -> Graph:
    """The network with every property, and with each station's projected place as `pos`."""
    _, network = _opened(data)
    pairs = {frozenset((track.tail, track.head)) for track in network.tracks}
    graph: Graph = nx.MultiGraph() if len(pairs) < len(network.tracks) else nx.Graph()
    graph.graph.update(network.properties)
    projection, keys = Projection(network), [station.key for station in network.stations]
    for station in network.stations:
        own = {
            "label": station.name,
            **station.properties,
            "pos": projection.forward(station.place),
        }
        graph.add_nodes_from([(station.key, own)])
    graph.add_edges_from((keys[t.tail], keys[t.head], t.properties) for t in network.tracks)
    return graph


def _opened(data: bytes) -> tuple[Json, Network]:
    document = object_of(parse_json(decode(data)), "a transit network")
    return document, (geojson if _is_geojson(document) else lists).read(document)


def _is_geojson(document: Json) -> bool:
    return "features" in document and not isinstance(document.get("nodes"), list)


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
    place = Projection(network).laid_over([*centres, *(p for route in routes for p in route)])
    return [*map(place, centres)], [[*map(place, route)] for route in routes]
