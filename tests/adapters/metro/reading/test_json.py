"""Both kinds of file: what is read, what is refused, and what is written back."""

import copy
import json
import math
import re
import warnings
from itertools import pairwise
from random import Random

import networkx as nx
import pytest
from maps import Picture, convert, line_graph, lists, random_city

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats, metro
from nx_orthocompact.adapters.common.options import Options

PLACES = {"Zürich": (0, 0), "East": (10, 1), "North": (11, 12), "Far": (21, 13)}
LINES = {"1": ["Zürich", "East", "North"], "2": ["East", "North", "Far"]}
KINDS = pytest.mark.parametrize("kind", [lists, line_graph])


def read(document):
    return metro.read(json.dumps(document).encode())


def step(graph, u, v):
    return [b - a for a, b in zip(graph.nodes[u]["pos"], graph.nodes[v]["pos"])]


@KINDS
def test_read_keeps_stations_tracks_and_properties(kind, tmp_path):
    document = kind(PLACES, LINES)
    first = document["nodes"][0] if kind is lists else document["features"][0]["properties"]
    first["lifts"] = {"count": 2}
    (tmp_path / "CITY.TXT").write_text(json.dumps(document))
    graph = oc.read(tmp_path / "CITY.TXT")
    assert list(graph.edges) == [("Zürich", "East"), ("East", "North"), ("North", "Far")]
    assert graph.nodes["Zürich"]["lifts"] == {"count": 2}
    assert graph.nodes["Zürich"]["label"] == "Zürich"
    shared = graph.edges["East", "North"]
    assert len(shared.get("metadata", shared)["lines"]) == 2
    assert oc.compact(graph, pos="pos").crossings == 0


@pytest.mark.parametrize("origin", [(10, 0), (18, 70), (-70, -45), (179.95, -17), (-180, 52)])
def test_degrees_become_metres_anywhere(origin):
    graph = read(line_graph(PLACES, LINES, origin))
    assert step(graph, "Zürich", "North") == pytest.approx([11_000, 12_000], rel=0.01)


def test_a_list_in_degrees_is_projected_and_other_numbers_are_left_alone():
    graph = read(lists({"a": (18, 60), "b": (18.2, 60.1)}, {"1": "ab"}))
    assert step(graph, "a", "b") == pytest.approx([11_100, 11_100], rel=0.01)
    assert read(lists(PLACES, LINES)).nodes["Far"]["pos"] == (21, 13)


def test_projected_geojson_is_left_alone():
    document = line_graph(PLACES, LINES)
    for feature, (x, y) in zip(document["features"], PLACES.values()):
        feature["geometry"]["coordinates"] = [x, y]
    document["crs"] = {"type": "name", "properties": {"name": "EPSG:27700"}}
    assert read(document).nodes["Far"]["pos"] == (21, 13)
    del document["crs"]
    for feature in document["features"][:4]:
        feature["geometry"]["coordinates"][0] += 500_000
    assert read(document).nodes["Far"]["pos"] == (500_021, 13)


def test_pixels_of_a_world_image_have_north_at_the_top_and_keep_it():
    xs = [(180 + longitude) / 360 * 10_000 for longitude in (8.1234567, 8.1244561, 8.2234565)]
    document = lists(dict(zip("abc", zip(xs, (3001.5, 2998.5, 2998.4)))), {"1": "abc"})
    for own in (document, convert(document, "json")):
        assert own["nodes"][1]["metadata"]["y"] < own["nodes"][0]["metadata"]["y"]
        assert step(read(own), "a", "b")[1] > 0
    thirds = lists({"a": (1000 / 3, 0), "b": (1001 / 3, 9)}, {"1": "ab"})
    assert step(read(thirds), "a", "b")[1] == 9


@KINDS
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends_do_not_matter(kind, encoding):
    document = kind(PLACES, LINES)
    text = json.dumps(document, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    output, _ = formats.convert(text.encode(encoding), ".JSON", "svg", Options(effort=1))
    assert output == convert(document)


def test_ids_match_as_text_and_numbers_may_be_quoted():
    document = lists({1: ("0", "0.5"), 2: (30, 0)}, {7: [1, 2]})
    document["edges"][0] |= {"source": "1", "target": 2.0}
    assert list(read(document).edges) == [("1", "2")]
    assert read(document).nodes["1"]["pos"] == (0, 0.5)


def changed(document, path, value):
    document = inner = copy.deepcopy(document)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return document


@pytest.mark.parametrize(
    ("kind", "path", "value", "words"),
    [
        (lists, ("nodes", 1, "id"), "Zürich", 'node 2 (id "Zürich") has the id of an earlier'),
        (lists, ("nodes", 1, "id"), None, "the id of node 2 is missing"),
        (lists, ("nodes", 0, "metadata"), {"x": 1}, 'node 1 (id "Zürich") has no "y"'),
        (lists, ("nodes", 1, "metadata", "x"), "1,5", '"East") has the coordinate "1,5"'),
        (lists, ("nodes", 1, "metadata", "x"), math.nan, '"East") has the coordinate NaN'),
        (lists, ("nodes", 1, "label"), "x" * 201, "more than 200 letters"),
        (lists, ("edges", 2, "target"), "Atlantis", '"target" of edge 3 is "Atlantis"'),
        (lists, ("edges", 0, "metadata", "lines"), "1", '"lines" of edge 1 must be a list'),
        (lists, ("edges", 0, "metadata", "lines"), list(range(33)), "edge 1 has more than 32"),
        (lists, ("edges",), [{"source": "East", "target": "Far"}] * 33, '"East" has more than 32'),
        (lists, ("lines",), list(range(501)), "more than 500 lines"),
        (
            lists,
            ("nodes",),
            [{"id": i, "metadata": {"x": i, "y": 0}} for i in range(5001)],
            "more than 5,000 stations",
        ),
        (line_graph, ("features",), [], "no Point feature"),
        (line_graph, ("features", 0), 3, "feature 1 must be an object"),
        (line_graph, ("features", 1, "geometry", "coordinates"), [1], '2 (id "East") has the pos'),
        (line_graph, ("features", 1, "geometry", "coordinates"), [10, 500], '"East" is at'),
        (line_graph, ("features", 4, "properties", "from"), None, '"from" of feature 5 is missing'),
        (line_graph, ("features", 4, "properties", "lines"), [{}], "a line of feature 5"),
    ],
)
def test_bad_input_is_named(kind, path, value, words):
    data = json.dumps(changed(kind(PLACES, LINES), path, value)).encode()
    with pytest.raises(nx.NetworkXError, match=re.escape(words)):
        formats.convert(data, ".json", "svg", Options())


def test_latitude_first_is_refused_where_it_shows():
    document = line_graph(PLACES, LINES, (151, -33))
    for feature in document["features"][:4]:
        feature["geometry"]["coordinates"].reverse()
    with pytest.raises(nx.NetworkXError, match="longitude first"):
        read(document)


def paths(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from paths(value[key], (*path, key))


@KINDS
def test_a_damaged_file_is_drawn_or_refused(kind):
    rng, document, outcomes = Random(1), kind(PLACES, LINES), set()
    junk = [
        None,
        True,
        -1,
        0,
        1e308,
        10**400,
        "",
        "East",
        "\ud800\0<",
        [],
        [[]],
        [0, 0],
        {},
        {"x": 1},
    ]
    for _ in range(200):
        damaged = changed(document, rng.choice(list(paths(document))), rng.choice(junk))
        try:
            with warnings.catch_warnings(action="ignore", category=oc.LayoutWarning):
                output = convert(damaged, rng.choice(["svg", "json", "geojson"]), effort=0)
                assert Picture(output).stations if isinstance(output, bytes) else read(output)
            outcomes.add("drawn")
        except nx.NetworkXError:
            outcomes.add("refused")
    assert outcomes == {"drawn", "refused"}


def without_geometry(value):
    if isinstance(value, list):
        return [without_geometry(item) for item in value]
    if isinstance(value, dict):
        own = value.keys() - {"x", "y", "bends", "coordinates"}
        return {key: without_geometry(value[key]) for key in own}
    return value


@KINDS
@pytest.mark.parametrize("seed", range(4))
def test_json_changes_only_the_geometry_and_can_be_read_again(kind, seed):
    document, rng = kind(*random_city(seed)), Random(seed)
    for path in [path for path in paths(document) if rng.random() < 0.2]:
        inner = document
        for key in path:
            inner = inner[key]
        if isinstance(inner, dict):
            inner["note"] = rng.choice([None, 1.5, "ß</", [1, {"a": False}]])
    schematic = convert(document, "json")
    assert without_geometry(schematic) == without_geometry(document)
    before, after, again = map(read, (document, schematic, convert(schematic, "json")))
    for old, new in ((before, after), (after, again)):
        kept = [sum(a * b for a, b in zip(step(old, *e), step(new, *e))) > 0 for e in old.edges]
        assert sum(kept) >= 0.9 * len(kept)


@KINDS
@pytest.mark.parametrize("seed", range(3))
def test_geojson_runs_from_station_to_station_along_parallels_and_meridians(kind, seed):
    places, lines = random_city(seed, lines=6)
    features = convert(kind(places, lines), "geojson")["features"]
    points, tracks = features[: len(places)], features[len(places) :]
    at = {f["properties"]["id"]: f["geometry"]["coordinates"] for f in points}
    assert len(tracks) == len(lists(places, lines)["edges"])
    for track in tracks:
        own, route = track["properties"], track["geometry"]["coordinates"]
        assert [route[0], route[-1]] == [at[own["from"]], at[own["to"]]]
        assert all((p[0] == q[0]) != (p[1] == q[1]) for p, q in pairwise(route))
        assert all(line["color"] and line["label"] in lines for line in own["lines"])


def test_other_features_are_kept_and_named():
    document = line_graph(PLACES, LINES)
    lake = {"type": "Feature", "id": "lake", "geometry": {"type": "Polygon", "coordinates": []}}
    document["features"].insert(1, lake)
    with pytest.warns(oc.LayoutWarning, match='feature 2 .id "lake". is not drawn'):
        assert convert(document, "geojson")["features"][1] == lake


@KINDS
@pytest.mark.parametrize("fmt", ["graphml", "gml", "dot"])
def test_the_formats_of_plain_graphs_are_written_too(kind, fmt, tmp_path):
    output, _ = formats.convert(json.dumps(kind(PLACES, LINES)).encode(), "", fmt, Options())
    (tmp_path / "out").write_bytes(output)
    assert oc.read(tmp_path / "out").number_of_edges() == 3


def test_a_null_id_property_yields_to_the_id_of_the_feature():
    document = line_graph(PLACES, LINES)
    for feature in document["features"][:4]:
        feature["id"], feature["properties"]["id"] = feature["properties"]["id"], None
    assert list(read(document)) == list(PLACES)


def test_altitudes_are_kept():
    document = line_graph(PLACES, LINES)
    for i, feature in enumerate(document["features"][:4]):
        feature["geometry"]["coordinates"].append(10.5 * i)  # the tracks share these lists
    features = convert(document, "geojson")["features"]
    assert [f["geometry"]["coordinates"][2] for f in features[:4]] == [0, 10.5, 21, 31.5]
    for i, track in enumerate(features[4:]):
        heights = [z for _, _, z in track["geometry"]["coordinates"]]
        assert (heights[0], heights[-1], heights) == (10.5 * i, 10.5 * (i + 1), sorted(heights))


def test_a_track_is_cut_at_the_antimeridian_and_read_again():
    schematic = convert(line_graph(PLACES, LINES, (179.95, -17)), "geojson")
    geometries = [f["geometry"] for f in schematic["features"][4:]]
    (cut,) = (own["coordinates"] for own in geometries if own["type"] == "MultiLineString")
    assert (cut[0][-1][0], cut[1][0][0], cut[0][-1][1]) == (180, -180, cut[1][0][1])
    for own in (schematic, convert(schematic, "geojson")):
        assert read(own).size() == 3 and step(read(own), "Zürich", "Far")[0] > 0


@KINDS
def test_routes_can_be_chosen(kind):
    stored = read(convert(kind(PLACES, LINES), "json", routes=("2",)))
    assert list(stored.edges) == [("East", "North"), ("North", "Far")]
    assert [line["id"] for line in stored.edges["East", "North"]["lines"]] == ["2"]
