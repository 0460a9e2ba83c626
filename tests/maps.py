"""Made-up transit networks, and a judge of metro maps that looks at their SVG alone."""

import csv
import io
import json
import math
import re
import xml.etree.ElementTree as ET
import zipfile
from collections import defaultdict
from itertools import combinations, pairwise
from random import Random

from nx_orthocompact.adapters import metro
from nx_orthocompact.adapters.common.options import Options

SVG = "{http://www.w3.org/2000/svg}"
_SYLLABLES = ["al", "ber", "cot", "dun", "el", "fen", "gar", "holm", "ing", "ley", "mar", "wick"]
_SUFFIXES = ["", "", "", " Park", " Road", "-on-Sea", " Central Market"]


def lists(places, lines):
    """From places by name, and the names along each line."""
    edges = {}
    for line, stops in lines.items():
        for u, v in pairwise(stops):
            edge = {"source": u, "target": v, "metadata": {"lines": []}}
            edges.setdefault(frozenset((u, v)), edge)["metadata"]["lines"].append(line)
    return {
        "nodes": [
            {"id": v, "label": v, "metadata": {"x": x, "y": y}} for v, (x, y) in places.items()
        ],
        "edges": list(edges.values()),
        "lines": [
            {"id": line, "color": f"#{(i + 1) * 0x2F4B67 % 0x1000000:06x}"}
            for i, line in enumerate(lines)
        ],
    }


def line_graph(places, lines, origin=(10, 50)):
    """The same as GeoJSON, with a unit about a kilometre. A name with "*" is a junction's."""
    document, squeeze = lists(places, lines), math.cos(math.radians(origin[1]))
    colours = {line["id"]: line["color"][1:] for line in document["lines"]}
    at = {
        v: [(origin[0] + x / 111 / squeeze + 180) % 360 - 180, origin[1] + y / 111]
        for v, (x, y) in places.items()
    }

    def feature(kind, coordinates, properties):
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [
        feature("Point", at[v], {"id": v} | ({} if "*" in v else {"station_label": v})) for v in at
    ]
    for edge in document["edges"]:
        u, v = edge["source"], edge["target"]
        own = [{"id": n, "label": n, "color": colours[n]} for n in edge["metadata"]["lines"]]
        features.append(feature("LineString", [at[u], at[v]], {"from": u, "to": v, "lines": own}))
    return {"type": "FeatureCollection", "features": features}


def random_city(seed, lines=4, stops=9):
    """Lines wander through the middle of town, and call at any station that they come near."""
    rng, places, routes = Random(seed), {}, {}
    for line in range(lines):
        bearing, route = rng.uniform(0, math.tau), []
        x, y = (rng.gauss(0, 0.8) - stops / 2 * part(bearing) for part in (math.cos, math.sin))
        for _ in range(stops):
            name = next((v for v in places if math.dist(places[v], (x, y)) < 0.65), None)
            while name is None:
                name = "".join(rng.sample(_SYLLABLES, rng.randint(2, 3))).title()
                name += rng.choice(_SUFFIXES) + "*" * (rng.random() < 0.08)
                name = None if name in places else name
            places.setdefault(name, (x, y))
            route += [name] * (name not in route)
            bearing += rng.gauss(0, 0.25)
            x, y = x + math.cos(bearing), y + math.sin(bearing)
        routes[f"L{line + 1}"] = route
    return places, routes


def convert(document, fmt="svg", **options):
    output, _ = metro.convert(
        json.dumps(document).encode(), fmt, Options(**{"effort": 1, **options})
    )
    return json.loads(output) if "json" in fmt else output


class Picture:
    """Boxes are (left, top, right, bottom), in the SVG's own axes."""

    def __init__(self, svg):
        root = ET.fromstring(svg)
        self.layers = {group.get("class"): list(group) for group in root.iter(f"{SVG}g")}
        self.stations = [
            (e.findtext(f"{SVG}title"), _box(e)) for e in self.layers["stations"] if e.get("x")
        ]
        self.names = [_text(e) for e in self.layers["names"] if e.get("font-size") == "13"]
        self.badges = [_box(e) for e in self.layers["names"] if e.tag == f"{SVG}rect"]
        self.lines = defaultdict(list)  # by name: points at most two pixels apart
        for path in self.layers["lines"]:
            if path.get("stroke") != "white":
                self.lines[path.findtext(f"{SVG}title")] += _points(path.get("d"))

    def centre(self, name):
        left, top, right, bottom = dict(self.stations)[name]
        return (left + right) / 2, -(top + bottom) / 2

    def faults(self, whole_names=True):
        legend = [_box(e) for e in self.layers.get("legend", [])[:1]]
        written = [box for _, box in self.names] + self.badges + legend
        solid = written + [box for _, box in self.stations]
        faults = [f"{a} overlaps {b}" for a, b in combinations(solid, 2) if _gap(a, b) < 0]
        cells = defaultdict(list)
        for x, y in (point for points in self.lines.values() for point in points):
            cells[x // 20, y // 20].append((x - 3, y - 3, x + 3, y + 3))
        for box in written:
            xs, ys = (range(int(box[k] // 20) - 1, int(box[k + 2] // 20) + 2) for k in (0, 1))
            if any(_gap(box, dot) < 0 for x in xs for y in ys for dot in cells[x, y]):
                faults.append(f"{box} lies on a line")
        named = [station for station in self.stations if station[0]]
        if len(named) != len(self.names):
            faults.append("names are missing")
        for (title, own), (text, box) in zip(named, self.names):
            if whole_names and title.replace(" ", "") != text.replace(" ", ""):
                faults.append(f"{title} reads {text}")
            if _gap(box, own) > min(16, *(_gap(box, other) for _, other in self.stations)):
                faults.append(f"the name {text} is not plainly at its station")
        return faults

    def crossings(self, a, b):
        """Places where two lines meet, inside the symbols of stations too."""
        cells = {(round(x / 2), round(y / 2)) for x, y in self.lines[a]}
        places = []
        for x, y in self.lines[b]:
            near = any(
                (round(x / 2) + i, round(y / 2) + j) in cells for i, j in ((0, 0), (1, 0), (0, 1))
            )
            if near and all(math.dist((x, y), place) > 25 for place in places):
                places.append((x, y))
        return places


def _box(rect):
    x, y, width, height = (float(rect.get(key)) for key in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def _text(element):
    """The text and its box, with about the widths of Helvetica."""
    rows, font = list(element) or [element], float(element.get("font-size"))
    width = font * max(
        sum(
            0.27 if c in "iljtfI .,-'" else 0.8 if c in "mwMW" else 0.68 if c.isupper() else 0.55
            for c in row.text
        )
        for row in rows
    )
    x = (
        float(rows[0].get("x"))
        - width * ["start", "middle", "end"].index(element.get("text-anchor")) / 2
    )
    box = x, float(rows[0].get("y")) - 0.75 * font, x + width, float(rows[-1].get("y")) + 0.2 * font
    return " ".join(row.text for row in rows), box


def _points(path):
    points = []
    for letter, numbers in re.findall("([MLC])([^MLC]+)", path):
        values = [float(number) for number in numbers.split()]
        controls = [complex(*pair) for pair in zip(values[::2], values[1::2])]
        if letter != "M":
            controls.insert(0, points[-1])
        steps = 1 + int(sum(abs(b - a) for a, b in pairwise(controls)))
        for i in range(1, steps + 1):
            row = controls
            while row[1:]:
                row = [a + (b - a) * i / steps for a, b in pairwise(row)]
            points.append(row[0])
    return [(z.real, z.imag) for z in points]


def _gap(a, b):
    dx, dy = (max(a[k] - b[k + 2], b[k] - a[k + 2]) for k in (0, 1))
    return math.hypot(dx, dy) if min(dx, dy) > 0 else max(dx, dy)


def degrees(place, origin=(10, 50)):
    """Longitude and latitude for kilometres from the origin."""
    east = place[0] / 111.2 / math.cos(math.radians(origin[1]))
    return [(origin[0] + east + 180) % 360 - 180, origin[1] + place[1] / 111.2]


def feed(places, trips, **tables):
    """GTFS tables, as lists of rows. `trips` has each route's trips, as their stops."""
    runs = [(route, calls) for route, own in trips.items() for calls in own]
    return {
        "stops": [
            {"stop_id": v, "stop_name": v} | dict(zip(("stop_lon", "stop_lat"), degrees(place)))
            for v, place in places.items()
        ],
        "routes": [{"route_id": r, "route_short_name": r, "route_type": 1} for r in trips],
        "trips": [
            {"route_id": route, "service_id": "daily", "trip_id": f"t{i}"}
            for i, (route, _) in enumerate(runs)
        ],
        "stop_times": [
            {"trip_id": f"t{i}", "stop_id": stop, "stop_sequence": 5 * k}
            for i, (_, calls) in enumerate(runs)
            for k, stop in enumerate(calls)
        ],
    } | tables


def as_csv(rows, **dialect):
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: 0 for row in rows for key in row}), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def zipped(tables, name="{}.txt"):
    """Each table is rows, or the bytes of its file."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for table, rows in tables.items():
            archive.writestr(name.format(table), rows if isinstance(rows, bytes) else as_csv(rows))
    return data.getvalue()


def tracks(graph):
    """The lines on each track of a network that was read, by the names of its two stations."""
    names = dict(graph.nodes(data="label"))
    return {
        "-".join(sorted((names[u], names[v]))): " ".join(sorted(e.get("label", "") for e in lines))
        for u, v, lines in graph.edges(data="lines")
    }


def tracks_of(lines):
    """The same, from the stations along each line."""
    found = defaultdict(set)
    for line, stops in lines.items():
        for pair in pairwise(stops):
            found["-".join(sorted(pair))].add(line)
    return {pair: " ".join(sorted(own)) for pair, own in found.items()}
