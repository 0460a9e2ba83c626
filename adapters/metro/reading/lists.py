"""Lists of nodes, edges and lines, as transit-map reads them, with places under `metadata`."""

from collections.abc import Sequence

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Json, Network, Station, key_of, shown
from nx_orthocompact.adapters.metro.projection import in_degrees, on_world_image, surveyed
from nx_orthocompact.adapters.metro.reading.values import (
    line_of,
    list_of,
    name_of,
    object_of,
    place_of,
)
from nx_orthocompact.model.errors import InputError


def read(document: Json) -> Network:
    rest = {key: value for key, value in document.items() if key not in ("nodes", "edges")}
    network = Network(properties=rest)
    for entry in list_of(document.get("lines"), '"lines"'):
        network.add_line(line_of(entry, '"lines"'))
    for i, entry in enumerate(list_of(document.get("nodes"), '"nodes"'), 1):
        node = object_of(entry, f"node {i}")
        key = key_of(node.get("id"), f"the id of node {i}")
        where = f"node {i} (id {shown(node['id'])})"
        network.add_station(_station(key, node, where), where)
    if not network.stations or "edges" not in document:
        raise InputError('a transit network needs the lists "nodes" and "edges"')
    for i, entry in enumerate(list_of(document["edges"], '"edges"'), 1):
        _add_track(network, object_of(entry, f"edge {i}"), f"edge {i}")
    if _is_upside_down(document):
        network.stations = [s._replace(place=_flipped(s.place)) for s in network.stations]
        network.tracks = [t._replace(course=[*map(_flipped, t.course)]) for t in network.tracks]
    else:
        network.degrees = in_degrees(network.stations, presumed=False)
    return network


def rewritten(document: Json, places: Sequence[Place], routes: Sequence[Sequence[Place]]) -> Json:
    """The same document with new places, and the `bends` of each edge that has any."""
    if _is_upside_down(document):
        places, *routes = ([(surveyed(x), -y) for x, y in own] for own in (places, *routes))
    nodes = [
        node | {"metadata": node["metadata"] | {"x": x, "y": y}}
        for node, (x, y) in zip(document["nodes"], places)
    ]
    edges = []
    for edge, route in zip(document["edges"] or [], routes):
        metadata = edge.get("metadata") or {}
        if route[2:] or "bends" in metadata:
            bends = [{"x": x, "y": y} for x, y in route[1:-1]]
            edge = edge | {"metadata": metadata | {"bends": bends}}
        edges.append(edge)
    return document | {"nodes": nodes, "edges": edges}


def _is_upside_down(document: Json) -> bool:
    return on_world_image([_place(node["metadata"], "a node") for node in document["nodes"]])


def _flipped(place: Place) -> Place:
    return place[0], -place[1]


def _station(key: str, node: Json, where: str) -> Station:
    place = _place(node.get("metadata"), f"the metadata of {where}")
    name = name_of(node, ("label", "name"), where)
    return Station(key, place, name, node.get("dummy") is not True, node)


def _add_track(network: Network, edge: Json, where: str) -> None:
    metadata = object_of(edge.get("metadata"), f"the metadata of {where}")
    entries = list_of(metadata.get("lines"), f'the "lines" of {where}')
    bends = list_of(metadata.get("bends"), f'the "bends" of {where}')
    course = [_place(bend, f"a bend of {where}") for bend in bends]
    ends = {name: edge.get(name) for name in ("source", "target")}
    network.add_track(ends, (line_of(entry, where) for entry in entries), course, edge, where)


def _place(value: object, what: str) -> Place:
    point = object_of(value, what)
    for axis in "xy":
        if axis not in point:
            raise InputError(f'{what} has no "{axis}"')
    return place_of(point["x"], point["y"], what)
