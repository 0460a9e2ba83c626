"""Stations and lines that do not refer to one another, as open-data portals give them."""

import json
import math
import warnings
from itertools import pairwise
from random import Random

import pytest
from maps import Picture, convert, degrees, tracks, tracks_of

import nx_orthocompact as oc
from nx_orthocompact.adapters import metro
from nx_orthocompact.adapters.common.options import Options

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")

PLACES = {"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (3, 0), "n": (2, 1), "s": (2, -1)}
LINES = {"Red": "abcd", "Blue": "ncs"}


def feature(kind, coordinates, properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def point(place, **properties):
    return feature("Point", degrees(place), properties)


def line(*paths, **properties):
    """Each path is places, or the names of stations."""
    parts = [[degrees(PLACES.get(p, p)) for p in path] for path in paths]
    return feature(
        *(("MultiLineString", parts) if parts[1:] else ("LineString", *parts)), properties
    )


def points(places=PLACES):
    return [point(place, name=name) for name, place in places.items()]


def lines():
    return [line(stops, name=name) for name, stops in LINES.items()]


def collection(features):
    return {"type": "FeatureCollection", "features": features}


def read(features, **options):
    return metro.read(json.dumps(collection(features)).encode(), Options(**options))


def colours(graph):
    return {e.get("label"): e.get("color") for *_, on in graph.edges(data="lines") for e in on}


def test_one_file_several_or_a_folder(tmp_path):
    files = {"stations": points(), "Red": [line("abcd")], "Blue": [line("ncs")]}
    paths = [tmp_path / f"{name}.geojson" for name in files]
    for path, features in zip(paths, files.values()):
        path.write_text(json.dumps(collection(features) if features[1:] else features[0]))
    for graph in (read(points() + lines()), metro.read_files(paths, Options()), oc.read(tmp_path)):
        assert tracks(graph) == tracks_of(LINES)
    paths[1].write_text("{")
    with pytest.raises(oc.InputError, match=r"Red\.geojson: line 1 is not valid JSON"):
        metro.read_files(paths, Options())


def test_the_map_can_be_drawn_stored_and_read_again():
    document = collection(points() + lines())
    assert Picture(convert(document)).faults() == []
    stored = convert(document, "json")
    assert tracks(read(stored["features"])) == tracks_of(LINES)
    assert colours(read(stored["features"])) == {"Red": "#d7263d", "Blue": "#1b6ec2"}


@pytest.mark.parametrize("seed", range(40))
def test_pieces_may_be_cut_doubled_shuffled_and_apart(seed):
    """A winding line with a branch, or a ring, surveyed as badly as they come."""
    rng = Random(seed)

    def wander(z, heading, steps, turn):
        path = [z]
        for _ in range(steps):
            heading *= complex(math.cos(turn), math.sin(turn))
            path.append(path[-1] + heading / 10)
        return path

    ring = seed % 4 == 0
    trunk = wander(0j, 1j ** rng.uniform(0, 4), 100, math.tau / 100 if ring else rng.gauss(0, 0.01))
    fork = rng.randint(42, 48)
    branch = wander(trunk[fork], 10 * (trunk[fork] - trunk[fork - 1]) * 1j**0.5, 35, 0.02)
    stops = {f"t{i}": trunk[10 * i] for i in range(10 if ring else 11)}
    expected = tracks_of({"1": [*stops, *["t0"] * ring]})
    if not ring:
        stops |= {f"b{i}": branch[10 * i] for i in (1, 2, 3)}
        expected |= tracks_of({"1": ["t4", "b1", "b2", "b3"]})
    features = []
    for path in [trunk] if ring else [trunk, branch]:
        for shift in (0, 0.008 + 0.006j)[: 1 + seed % 2]:
            cuts = sorted({0, len(path) - 1, *rng.sample(range(len(path)), rng.randint(0, 12))})
            for a, b in pairwise(cuts):
                piece = [z + shift + rng.gauss(0, 0.003) for z in path[a : b + 1]]
                features.append(
                    line([(z.real, z.imag) for z in piece[:: rng.choice((1, -1))]], ref=1)
                )
    for name, z in stops.items():
        features.append(
            point((z.real + rng.gauss(0, 0.02), z.imag + rng.gauss(0, 0.02)), name=name)
        )
    rng.shuffle(features)
    assert tracks(read(features)) == expected


def test_a_gap_is_bridged_and_a_line_may_cross_itself():
    gapped = line(["a", (1.3, 0)], [(1.7, 0), "d"], name="Red")
    assert tracks(read([*points(), gapped, lines()[1]])) == tracks_of(LINES)
    places = {"a": (0, 0), "b": (2, 0), "c": (2, 1), "d": (1, 1), "e": (1, -1)}
    looped = line(list(places.values()), name="1")
    assert tracks(read([*points(places), looped])) == tracks_of({"1": "abcde"})


@pytest.mark.parametrize(
    ("names", "apart", "joined"),
    [
        (("Elm", "ELM Station"), 0.2, "Elm"),
        (("Elm", "Oak"), 0.1, "Elm / Oak"),
        (("MG Road", "Maple Grove Road"), 0.2, "MG Road / Maple Grove Road"),
        (("Elm North", "Elm West"), 0.2, None),
        (("Elm", "Elm"), 0.6, None),
    ],
)
def test_the_stations_of_an_interchange_are_joined(names, apart, joined):
    others = {"a": (-1, 0), "d": (4, 0), "n": (2, 2), "s": (2, -2)}
    features = [point((2 - apart * 0.7, 0), name=names[0]), point((2, apart * 0.7), name=names[1])]
    features += line([(-1, 0), (4, 0)], name="1"), line([(2, 2), (2, -2)], name="2")
    graph = read(features + points(others))
    assert [graph.nodes[v]["label"] for v in graph if graph.degree[v] == 4] == [joined] * bool(
        joined
    )


@pytest.mark.parametrize(
    ("course", "stops"),
    [
        ([(2.15, 1), (2.15, -1)], "ncs"),
        ([(2.15, 1), (2, 0.2)], "nc"),
        ([(2, 1), (2.3, 0.5), (2.3, -0.5), (2, -1)], "ns"),
        ([(2, 1), (0.5, 0.15), (3.5, 0.15), (2, -1)], "ns"),
    ],
    ids=["crossing", "ending", "too far", "alongside"],
)
def test_one_point_may_stand_for_an_interchange(course, stops):
    places = {v: PLACES[v] for v in {*"abcd", *stops}}
    graph = read([*points(places), lines()[0], line(course, name="Blue")])
    assert tracks(graph) == tracks_of({"Red": "abcd", "Blue": stops})


def test_a_station_that_lists_its_lines_is_believed():
    said = {"a": "red/green", "b": "RED", "c": "Red Line, Blue Line", "d": ["Red", "Green"]}
    said |= {"n": "blue", "s": "blue"}
    features = [point(PLACES[v], name=v, serves=own) for v, own in said.items()]
    graph = read([*features, *lines(), line("abcd", name="Green")])
    assert tracks(graph) == tracks_of(LINES | {"Green": "abcd"})
    assert [v for v, passing in graph.nodes(data="not_serving") if passing] == ["b", "c"]
    # With one line each, the lists cannot be complete.
    features = [point(PLACES[v], name=v, line="Blue" if v in "ns" else "Red") for v in PLACES]
    assert tracks(read(features + lines())) == tracks_of(LINES)


@pytest.mark.parametrize(
    ("first", "shared", "second", "names"),
    [
        ("Red Line", "Red, Blue", "Blue", ("Red Line", "Blue")),
        ("N", "N-Q", "Q", ("N", "Q")),
        ([{"name": "East"}], [{"name": "East"}, {"name": "Dock"}], ["Dock"], ("East", "Dock")),
        ("Line 1: Zoo - Quay", "Line 1; Line 2", "Line 2 (planned)", ("Line 1", "Line 2")),
        (1.0, "1/2", 2, ("1", "2")),
    ],
)
def test_a_stretch_may_carry_several_lines(first, shared, second, names):
    stretches = [
        line("ab", LINES=first),
        line("bc", LINES=shared),
        line("cd", "cn", "cs", LINES=second),
    ]
    expected = tracks_of({names[0]: "abc", names[1]: "bcd"}) | dict.fromkeys(
        ["c-n", "c-s"], names[1]
    )
    assert tracks(read(points() + stretches)) == expected


@pytest.mark.parametrize(
    ("station", "own"),
    [
        ("STATION", {"OBJECTID": 4, "LINE": "U1", "COLOR": "E4002B", "TEXT_COLOR": "000000"}),
        ("nom_gares", {"indice_lig": "U1", "colourweb_hexa": "e4002b"}),
        ("NOM_ESTACIO", {"NOM_LINIA": "U1", "COLOR_LINIA": "228, 0, 43"}),
        ("name", {"route": "subway", "name": "U1: a => d", "ref": "U1", "colour": "#E4002B"}),
        ("HTXT", {"tags": {"route_short_name": "U1"}, "stroke": "#e4002b", "stroke-width": 2}),
        ("Name", {"Name": "U1 (Northbound)", "styleUrl": "#line-E4002B-1200"}),
    ],
)
def test_names_and_colours_in_the_usual_properties(station, own):
    features = [point(PLACES[v], FID=v + "_1", **{station: v}, LINE_NAME="U1") for v in "abcd"]
    graph = read([*features, line("abcd", **own)])
    assert (tracks(graph), colours(graph)) == (tracks_of({"U1": "abcd"}), {"U1": "#e4002b"})


def test_flags_say_which_properties_and_routes():
    features = [point(place, name="stop", local=v) for v, place in PLACES.items()]
    features += [line(stops, name="x", k=name, paint="#010203") for name, stops in LINES.items()]
    flags = {"station_name": "LOCAL", "line_name": "k", "line_color": "paint"}
    graph = read(features, **flags, routes=("blue",))
    assert (tracks(graph), colours(graph)) == (tracks_of({"Blue": "ncs"}), {"Blue": "#010203"})
    with pytest.raises(oc.InputError, match='no property "nom"; they have name, local'):
        read(features, station_name="nom")


def test_what_is_left_out_is_named():
    more = [point((9, 9), name="Depot"), point((0.5, 0)), line([(5, 5), (6, 6)], name="Freight")]
    more += line(["d", (9, 0)], name="Red"), line("ab"), feature("Polygon", [], {"id": "lake"})
    with pytest.warns(oc.LayoutWarning) as caught:
        assert tracks(read(points() + lines() + more)) == tracks_of(LINES)
    said = "\n".join(str(warning.message) for warning in caught)
    for words in ('"Depot", feature 10', '"Freight"', 'lines "Red"', "feature 13", '"lake"'):
        assert words in said


def test_lines_without_names_are_drawn_and_the_flag_is_named():
    with pytest.warns(oc.LayoutWarning, match="--line-name which property holds them: Z"):
        picture = Picture(convert(collection([*points(), line("abcd", Z=1), line("ncs", Z=2)])))
    assert (len(picture.stations), picture.faults()) == (6, [])


def test_stations_alone_or_lines_alone_are_an_error():
    with_ids = [own | {"id": i} for i, own in enumerate(points())]
    for features in (points(), with_ids):
        with pytest.raises(oc.InputError, match="stations but no lines"):
            convert(collection(features))
    with pytest.raises(oc.InputError, match="no Point feature"):
        read(lines())
    with pytest.raises(oc.InputError, match="same system of coordinates"):
        read([*points(), feature("LineString", [[5e5, 6e6], [5.1e5, 6e6]], {"name": "1"})])


def test_outlines_collections_and_ends_that_are_only_names():
    def outline(name, x, y):
        ring = [degrees((x + u / 50, y + v / 50)) for u, v in ((-1, -1), (1, -1), (1, 1), (-1, -1))]
        return feature("Polygon", [ring], {"name": name})

    own = [line(s, name=name, **{"from": s[0], "to": s[-1]}) for name, s in LINES.items()]
    own[0]["geometry"] = {"type": "GeometryCollection", "geometries": [own[0]["geometry"]]}
    assert tracks(read([outline(v, *p) for v, p in PLACES.items()] + own)) == tracks_of(LINES)
    assert tracks(read([p | {"id": i} for i, p in enumerate(points())] + own)) == tracks_of(LINES)


@pytest.mark.parametrize(
    "moved",
    [lambda p: degrees(p, (179.99, -17)), lambda p: [6e5 + 3280 * p[0], 2e6 + 3280 * p[1], 30]],
    ids=["antimeridian", "feet"],
)
def test_other_coordinates(moved):
    features = [feature("Point", moved(place), {"name": v}) for v, place in PLACES.items()]
    for name, stops in LINES.items():
        features.append(feature("LineString", [moved(PLACES[v]) for v in stops], {"name": name}))
    assert tracks(read(features)) == tracks_of(LINES)


def test_a_damaged_file_is_read_or_refused():
    rng, outcomes = Random(0), set()
    junk = [
        None,
        True,
        0,
        1e11,
        math.nan,
        "",
        ",",
        "a",
        [],
        [[]],
        [0, 0],
        [{}],
        {},
        {"type": "Point"},
    ]
    for _ in range(400):
        inner = features = [*points(), *lines(), line("ab", "cs", name="3", color="red")]
        while True:
            key = rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
            if not isinstance(inner[key], dict | list) or rng.random() < 0.25:
                break
            inner = inner[key]
        inner[key] = rng.choice(junk)
        try:
            with warnings.catch_warnings(action="ignore", category=oc.LayoutWarning):
                assert read(features).size()
            outcomes.add("read")
        except oc.InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
