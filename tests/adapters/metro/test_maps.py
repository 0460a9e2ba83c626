"""Maps, judged by their SVG."""

import io
import json
import math
from itertools import pairwise

import networkx as nx
import pytest
from maps import SVG, Picture, convert, line_graph, lists, random_city
from matplotlib.image import imread

import nx_orthocompact as oc
from nx_orthocompact.adapters import metro
from nx_orthocompact.adapters.common.options import Options, start_clock

# Two lines share the track from c to e, and part at junctions on either side.
FORKS = {
    **{"a": (-3, 2), "b": (-3, -2), "*w": (-1.5, 0), "c": (0, 0), "d": (1, 0.1), "e": (2, 0)},
    **{"*e": (3.5, 0), "f": (5, 2), "g": (5, -2)},
}
TRUNK = ["*w", "c", "d", "e", "*e"]
APART = {"1": ["a", *TRUNK, "f"], "2": ["b", *TRUNK, "g"]}


def drawn(places, lines, **options):
    return Picture(convert(line_graph(places, lines), **options))


@pytest.mark.parametrize("seed", range(16))
def test_nothing_overlaps_and_the_city_stays_recognisable(seed):
    places, lines = random_city(seed, 2 + seed % 6, 7 + seed % 5)
    picture = drawn(places, lines)
    assert picture.faults() == []
    assert [name for name, _ in picture.stations] == [v for v in places if "*" not in v]
    kept = []
    for line, stops in lines.items():
        stops = [v for v in stops if "*" not in v]
        for v in stops:
            left, top, right, bottom = dict(picture.stations)[v]
            assert any(left <= x <= right and top <= y <= bottom for x, y in picture.lines[line])
        for u, v in pairwise(stops):
            step = zip(picture.centre(u), picture.centre(v), places[u], places[v])
            kept.append(sum((b - a) * (d - c) for a, b, c, d in step) > 0)
    assert sum(kept) >= 0.9 * len(kept)


def test_the_judge_sees_a_name_on_a_line():
    picture = drawn(FORKS, APART)
    x, y = picture.centre("d")
    picture.names[0] = "a", (x + 10, -y - 5, x + 20, -y + 5)
    assert any("lies on a line" in fault for fault in picture.faults())


def test_lines_cross_only_if_they_must():
    assert drawn(FORKS, APART).crossings("1", "2") == []
    assert drawn(FORKS, dict(reversed(APART.items()))).crossings("1", "2") == []
    picture = drawn(FORKS, {"1": ["a", *TRUNK, "g"], "2": ["b", *TRUNK, "f"]})
    ((x, _),) = picture.crossings("1", "2")
    assert not picture.centre("c")[0] <= x <= picture.centre("e")[0]


def test_many_lines_that_leave_one_by_one_never_cross():
    places = {f"t{i}": (i, 0) for i in range(6)}
    places |= {f"b{i}": (i, (-1) ** i * 2) for i in range(1, 6)}
    lines = {str(i): [f"b{i}", *(f"t{k}" for k in range(i, -1, -1))] for i in (3, 1, 5, 2, 4)}
    picture = drawn(places, lines)
    assert [(a, b) for a in lines for b in lines if a < b and picture.crossings(a, b)] == []


def test_interchanges_are_marked_and_the_legend_has_every_line():
    picture = drawn(FORKS, APART)
    heavy = [e for e in picture.layers["stations"] if e.get("stroke-width") == "3"]
    assert [e.findtext(f"{SVG}title") for e in heavy] == ["c", "e"]
    legend = picture.layers["legend"]
    assert [e.text for e in legend if e.text] == ["1", "2", "Station", "Interchange"]
    assert [e.get("stroke") for e in legend if e.tag == f"{SVG}path"] == ["#2f4b67", "#5e96ce"]


def test_a_line_turns_between_stations_and_keeps_even_steps():
    places = {f"e{i}": (i * i / 3, 0.05 * (i % 2)) for i in range(6)}
    places |= {f"n{i}": (9, i * i / 3) for i in range(1, 6)}
    picture = drawn(places, {"1": list(places)})
    for prefix, axis in (("e", 0), ("n", 1)):
        row = [picture.centre(v) for v in places if v[0] == prefix][1:-1]
        assert len({point[1 - axis] for point in row}) == 1
        steps = [b[axis] - a[axis] for a, b in pairwise(row)]
        assert 0 < max(steps) - 1 <= min(steps)
    corner = picture.centre("n5")[0], picture.centre("e0")[1]
    assert all(math.dist(corner, picture.centre(v)) > 15 for v in places)


def test_a_line_goes_straight_through_an_interchange():
    places = {"w": (-1, 0.3), "x": (0, 0), "n": (0.8, 0.5), "s": (0.9, -0.3)}
    for through, branch in ("ns", "sn"):
        picture = drawn(places, {"1": ["w", "x", through], "2": ["x", branch]})
        assert picture.centre("w")[1] == picture.centre("x")[1] == picture.centre(through)[1]


def test_a_barred_connection_is_not_drawn():
    places = {"w": (-1, 0), "*": (0, 0), "e": (1, 0), "n": (0, 1)}
    document = line_graph(places, {"1": ["w", "*", "e", "*", "n"]})
    for barred, side in (("w", 1), ("e", -1)):
        document["features"][1]["properties"]["excluded_conn"] = [
            {"line": "1", "node_from": a, "node_to": b} for a, b in ((barred, "n"), ("n", barred))
        ]
        picture = Picture(convert(document))
        x, y = picture.centre("n")[0], -picture.centre("w")[1]
        curve = [u - x for u, v in picture.lines["1"] if abs(u - x) > 2 and v < y - 2]
        assert curve and all(side * offset > 0 for offset in curve)


def test_parts_that_do_not_meet_keep_their_places():
    places = {"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (1, -4), "e": (1, -5)}
    places |= {"f": (7, 0), "g": (8, 0)}
    data = json.dumps(line_graph(places, {"1": "abc", "2": "de", "3": "fg"})).encode()
    svg, (report,) = metro.convert(data, "svg", Options())
    picture = Picture(svg)
    assert picture.centre("d")[1] < picture.centre("b")[1]
    assert picture.centre("f")[0] > picture.centre("c")[0]
    assert (report.edges, report.bends, set(picture.lines)) == (4, 0, {"1", "2", "3"})


RING = {f"s{i}": (math.cos(i * math.pi / 6), math.sin(i * math.pi / 6)) for i in range(12)}


@pytest.mark.parametrize(
    ("places", "lines"),
    [
        ({"a": (0, 0), "b": (1, 0), "alone": (5, 5)}, {"1": "ab"}),
        (dict.fromkeys("abcd", (1, 1)), {"1": "abc", "2": "bd"}),
        ({"a": (0, 0), "b": (1, 0)}, {"1": "abb"}),
        (RING, {"1": [*RING, "s0"], "2": [*RING, "s0"]}),
        ({**RING, "hub": (0, 0)}, {str(i): [f"s{i}", "hub", f"s{i + 6}"] for i in range(6)}),
        ({"a": (0, 0), "b": (1, 1), "c": (0, 1), "d": (1, 0)}, {"1": "ab", "2": "cd"}),
        ({"a": (0, 0), "b": (1, 0), "c": (2, 0)}, {"slow": "abc", "an express line": "ac"}),
        ({"a": (0, 0), "b": (1, 0), "c": (1, 1)}, {str(i): "abc" for i in range(20)}),
    ],
    ids=["isolated", "coincident", "loop", "ring", "hub", "bridge", "express", "broad"],
)
def test_odd_networks(places, lines):
    assert drawn(places, lines).faults() == []


def test_parallel_tracks_and_tracks_without_lines():
    document = lists({"a": (0, 0), "b": (10, 0)}, {"1": "ab"})
    document["edges"].append({"source": "b", "target": "a"})
    picture = Picture(convert(document))
    assert set(picture.lines) == {"1", None}
    assert picture.faults() == []


def test_points_without_any_name_are_stations():
    picture = drawn({"*a": (0, 0), "*b": (1, 0)}, {"1": ["*a", "*b"]})
    assert (len(picture.stations), picture.names) == (2, [])


def test_text_stays_text():
    name, line = '<script>alert("&")</script>', '"/><a>'
    document = lists({name: (0, 0), "東京 \\N": (10, 0)}, {line: [name, "東京 \\N"]})
    document["lines"][0]["color"] = 'red" onload="x'
    with pytest.warns(oc.LayoutWarning, match="unknown colour"):
        svg, pdf = convert(document), convert(document, "pdf")
    assert b"<script" not in svg and b"onload" not in svg and b"<a>" not in svg
    assert Picture(svg).faults() == []
    assert pdf.startswith(b"%PDF")


def test_the_town_is_left_out_of_names_that_all_have_it():
    places = {f"{name} (Town)": (i, 0) for i, name in enumerate("abcde")} | {"f (Zoo)": (6, 0)}
    picture = drawn(places, {"1": list(places)})
    assert [text for text, _ in picture.names] == [*"abcde", "f (Zoo)"]
    assert [title for title, _ in picture.stations] == list(places)


def test_lines_without_a_colour_get_one_that_no_other_has():
    document = lists({"a": (0, 0), "b": (9, 0)}, {str(i): "ab" for i in range(24)})
    document["lines"] = [{"id": "23", "color": "#1f77b4"}]
    strokes = [e.get("stroke") for e in Picture(convert(document)).layers["lines"]]
    assert len(set(strokes) - {"white"}) == 24


def test_png_shows_the_lines_in_their_colours():
    pixels = (imread(io.BytesIO(convert(line_graph(FORKS, APART), "png"))) * 255).round()
    for colour in ((0x2F, 0x4B, 0x67), (0x5E, 0x96, 0xCE)):
        assert (pixels[..., :3] == colour).all(axis=2).sum() > 2000


@pytest.mark.parametrize(
    "options",
    [
        {"spacing": 90},
        {"spacing": 1, "edge_spacing": 1},
        {"edge_spacing": 40},
        {"node_size": (25, 25)},
        {"objective": "height"},
        {"method": "heuristic"},
        {"method": "fpt"},
        {"fresh": True},
        {"effort": 0},
        {"clock": start_clock(0)},
    ],
    ids=lambda options: ",".join(options),
)
def test_options(options):
    places, lines = random_city(2, 3, 6)
    picture = drawn(places, lines, **options)
    assert [fault for fault in picture.faults() if "plainly" not in fault] == []
    stops = [v for v in lines["L1"] if "*" not in v]
    least = min(math.dist(picture.centre(u), picture.centre(v)) for u, v in pairwise(stops))
    assert least >= options.get("spacing", 0) / 2
    assert (
        min(box[2] - box[0] + 3 for _, box in picture.stations) >= options.get("node_size", [0])[0]
    )


def test_size_limits_are_kept_or_refused():
    data = json.dumps(line_graph(FORKS, APART)).encode()
    _, (free,) = metro.convert(data, "svg", Options())
    _, (bound,) = metro.convert(data, "svg", Options(max_width=free.width))
    assert bound.width <= free.width
    with pytest.raises(nx.NetworkXException, match="max_width"):
        metro.convert(data, "svg", Options(max_width=50))


def test_the_same_file_gives_the_same_map():
    document = line_graph(*random_city(5))
    assert convert(document, effort=3) == convert(document, effort=3)


def test_a_map_keeps_its_own_curves_and_says_so():
    with pytest.warns(oc.LayoutWarning, match="corner_radius is not used"):
        asked = convert(line_graph(FORKS, APART), corner_radius=0)
    assert asked == convert(line_graph(FORKS, APART))
