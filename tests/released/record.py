"""Records what a release offers and stores. With that release installed, run

    python tests/released/record.py tests/released/COMMIT

and commit the folder. It is never written again.
"""

import dataclasses
import inspect
import json
import pickle
import re
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Mapping
from pathlib import Path

import networkx as nx
import pygraphviz

import nx_orthocompact as oc

SCRIPTS = Path(sysconfig.get_path("scripts"))
KILN = """digraph kiln {
    subgraph cluster_hot { label="Hot end"; dry -> fire [label="2 h"] }
    clay [shape=record label="<a> wet|<b> Töpfer"]
    clay:b -> dry; fire -> glaze -> fire; glaze -> glaze [style=dashed]
}"""
STOPS = {"Quay": (8.50, 47.00), "Mühle": (8.51, 47.00), "Zoo": (8.52, 47.00), "Dom": (8.51, 47.01)}
TRACKS = {("Quay", "Mühle"): "12", ("Mühle", "Zoo"): "1", ("Mühle", "Dom"): "2"}


def interface(commands):
    """Each public name, base class, member, parameter, flag and choice."""
    for name in oc.__all__:
        yield from _described(name, getattr(oc, name))
    for command in commands:
        usage = subprocess.run([SCRIPTS / command, "--help"], capture_output=True, text=True).stdout
        for flag, choices in re.findall(r"(?:^  |, )(--?[A-Za-z][\w-]*)(?: {(\S*)})?", usage, re.M):
            yield f"{command} {flag}"
            yield from (f"{command} {flag} {choice}" for choice in choices.split(",") if choice)


def _described(name, thing):
    yield name
    if inspect.isclass(thing):
        yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-1])
        yield from (f"{name}.{field}" for field in getattr(thing, "__dataclass_fields__", ()))
        for member, value in vars(thing).items():
            if not member.startswith("_"):
                yield from _described(f"{name}.{member}", value)
    elif inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            yield f"{name} takes {parameter.name}"
            if parameter.kind < parameter.VAR_POSITIONAL:
                yield f"{name} takes {parameter.name} in place {place}"
            if parameter.default is not parameter.empty:
                yield f"{name} can do without {parameter.name}"


def contents(path):
    """Each thing that the library finds in a stored file."""
    if path.suffix == ".pickle":
        drawing = pickle.loads(path.read_bytes())
        names = [field.name for field in dataclasses.fields(drawing)]
        for name in (name for name in names if not name.startswith("_")):
            value = getattr(drawing, name)
            yield f"{name} = {dict(value) if isinstance(value, Mapping) else value!r}"
        return
    graph = oc.read(path)
    yield f"directed = {graph.is_directed()}"
    edges = [((u, v), data) for u, v, data in graph.edges(data=True)]
    for owner, data in [("the graph", graph.graph), *graph.nodes(data=True), *edges]:
        yield repr(owner)
        yield from (f"{owner!r} has {key} = {value!r}" for key, value in data.items())


def _drawings():
    tools = nx.MultiDiGraph(name="workshop")
    tools.add_node("saw", color="teal", teeth=[14, 18], sharp=True)
    tools.add_edges_from([("saw", "plane", {"label": "then", "minutes": 1.5}), ("saw", "plane")])
    tools.add_edges_from([("plane", "Säge & <co>"), ("Säge & <co>", "saw"), ("plane", "plane")])
    yield "points", oc.compact(nx.octahedral_graph())
    yield (
        "boxes",
        oc.compact(
            tools, node_size=(60, 30), edge_label_size=(24, 12), groups={"bench": ["saw", "plane"]}
        ),
    )
    yield "agraph", oc.compact(pygraphviz.AGraph(KILN))


def _network():
    def feature(kind, coordinates, **properties):
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [feature("Point", at, id=name, station_label=name) for name, at in STOPS.items()]
    for (a, b), names in TRACKS.items():
        lines = [{"id": name, "label": name, "color": name * 6} for name in names]
        ends = {"from": a, "to": b}
        features.append(feature("LineString", [STOPS[a], STOPS[b]], **ends, lines=lines))
    return json.dumps({"type": "FeatureCollection", "features": features})


def record(folder):
    folder.mkdir()
    for name, drawing in _drawings():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(drawing))
        for suffix in ("graphml", "json", "gml", "dot"):
            drawing.save(folder / f"{name}.{suffix}")
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in (("kiln.dot", KILN), ("trams.geojson", _network())):
            (source := Path(scratch, name)).write_text(text, encoding="utf-8")
            subprocess.run([SCRIPTS / "nx-orthocompact", source, "-o", folder / name], check=True)
    commands = [name for name in ("nx-orthocompact", "orthodot") if (SCRIPTS / name).exists()]
    files = {path.name: list(contents(path)) for path in sorted(folder.iterdir())}
    facts = {"commands": commands, "interface": list(interface(commands)), "files": files}
    (folder / "facts.txt").write_text(json.dumps(facts, indent=0) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
