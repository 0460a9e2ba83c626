"""GTFS feeds, in the many ways that operators write them."""

import re
import warnings
from random import Random

import pytest
from maps import SVG, Picture, as_csv, feed, random_city, tracks, tracks_of, zipped

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats, metro
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.metro.reading.gtfs import tables, timetable

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")

PLACES = {"a": (0, 0), "b": (1, 0.2), "c": (2, 0), "d": (3, 0.1), "é": (3, 2), "f": (2, -1.5)}
TRIPS = {"1": ["abcd", "dcba", "abcé"], "2": ["fc", "cf"]}
TRACKS = {"a-b": "1", "b-c": "1", "c-d": "1", "c-é": "1", "c-f": "2"}


def read(tables, **options):
    return metro.read(zipped(tables), Options(**options))


def test_directions_and_branches_are_one_line_in_a_zip_or_a_folder(tmp_path):
    own = feed(PLACES, TRIPS)
    Random(0).shuffle(own["stop_times"])
    for table, rows in own.items():
        (tmp_path / f"{table}.txt").write_text(as_csv(rows), encoding="utf-8")
    (tmp_path / "feed.zip").write_bytes(zipped(own, "export/{}.TXT"))
    for path in (tmp_path, tmp_path / "feed.zip"):
        assert tracks(oc.read(path)) == TRACKS
    assert tracks(metro.read_files([tmp_path / "stops.txt"], Options())) == TRACKS


@pytest.mark.parametrize("seed", range(5))
def test_random_cities_with_short_runs_keep_every_station_on_its_lines(seed):
    places, lines = random_city(seed)
    trips = {line: [stops, stops[::-1], stops[2:5], stops[::2]] for line, stops in lines.items()}
    graph = read(feed(places, trips))
    assert set(graph) == {v for stops in lines.values() for v in stops}
    assert tracks(graph).keys() <= tracks_of(lines).keys()
    for line, stops in lines.items():
        own = [e for *e, on in graph.edges(data="lines") if any(x["id"] == line for x in on)]
        stopping = {v for e in own for v in e if line not in graph.nodes[v].get("not_serving", ())}
        assert stopping == set(stops)


def test_platforms_are_their_parent_station():
    places = PLACES | {"c1": (2, 0.6), "c2": (2, -0.6), "door": (2, 0.6), "unused": (9, 9)}
    own = feed(places, {"1": [["b", "door", "d"]], "2": [["f", "c2"]]})
    for row in own["stops"]:
        row["parent_station"] = {"c1": "c", "c2": "c", "door": "c1"}.get(row["stop_id"])
    assert tracks(read(own)) == {"b-c": "1", "c-d": "1", "c-f": "2"}
    own["stops"][2]["stop_id"] = 7
    own["stops"][6]["parent_station"] = own["stops"][7]["parent_station"] = 7.0
    assert list(read(own)["7"]) == ["b", "d", "f"]


@pytest.mark.parametrize(
    "names",
    [("Elm", "Elm"), ("Elm - Northbound", "Elm (SB)"), ("Elm Platform 1", "Elm, Gleis 2a")],
)
def test_platforms_without_a_parent_are_joined_by_name_but_not_across_town(names):
    places = {"a": (0, 0), "x": (1, 0), "y": (1.2, 0), "c": (2, 0), "far": (3, 0)}
    own = feed(places, {"1": [["a", "x", "c", "far"], ["far", "c", "y", "a"]]})
    for i, name in zip((1, 2, 4), (*names, "Elm")):
        own["stops"][i]["stop_name"] = name
    graph = read(own)
    assert sorted(name for _, name in graph.nodes(data="label")) == ["Elm", "Elm", "a", "c"]
    assert graph.size() == 3


def test_a_stated_transfer_joins_stations_of_different_lines_only():
    places = {"a": (0, 0), "b": (1, 0), "c": (1.3, 0), "x": (1, -0.3), "y": (1, -2), "z": (1, -4)}
    trips = {"1": ["abc"], "2": ["xyz"]}
    assert len(read(feed(places, trips))) == 6
    links = [{"from_stop_id": v, "to_stop_id": w} for v, w in ("bx", "bc", "az")]
    graph = read(feed(places, trips, transfers=links))
    assert tracks(graph) == {"a-b / x": "1", "b / x-c": "1", "b / x-y": "2", "y-z": "2"}


def test_an_express_runs_on_the_stopping_track_and_past_the_symbols():
    own = feed(PLACES, {"slow": ["abcd", "acd"], "fast": ["ad"]})
    own["routes"][0]["route_color"], own["routes"][1]["route_color"] = "FF0000", 255
    graph = read(own)
    assert tracks(graph) == dict.fromkeys(["a-b", "b-c", "c-d"], "fast slow")
    assert [own for _, own in graph.nodes(data="not_serving")] == [None, ["fast"], ["fast"], None]
    output, _ = metro.convert(zipped(own), "geojson", Options(effort=1))
    for data in (zipped(own), output):
        picture = Picture(metro.convert(data, "svg", Options(effort=1))[0])
        for name, (left, top, right, bottom) in picture.stations:
            covered = {
                line
                for line, points in picture.lines.items()
                if any(left <= x <= right and top <= y <= bottom for x, y in points)
            }
            assert covered == ({"slow"} if name in "bc" else {"slow", "fast"})
        strokes = {e.get("stroke") for e in picture.layers["lines"] if e.tag == f"{SVG}path"}
        assert strokes >= {"#ff0000", "#000255"}


def test_a_ring_a_short_cut_and_another_mode_keep_their_own_tracks():
    places = {"a": (0, 0), "b": (2, 0), "c": (2, 2), "d": (0, 2), "m": (1, 0.1)}
    own = feed(places, {"ring": ["ambcda"], "cut": ["ac"], "train": ["ab"]})
    own["routes"][2]["route_type"] = 106
    assert tracks(read(own)) == tracks_of({"ring": "ambcda", "cut": "ac", "train": "ab"})


def test_rare_trips_are_left_out_unless_a_station_has_no_other():
    own = feed(PLACES, {"1": ["abcd", "afd", "dé"], "2": ["fc"]})
    assert "a-f" in tracks(read(own))
    own = feed(PLACES, {"1": ["abcéd", "aé", "df"]})
    often = {"start_time": "6:00:00", "end_time": "22:00:00", "headway_secs": 600}
    by_date = [
        {"service_id": "daily", "date": 20300101 + i, "exception_type": 1} for i in range(30)
    ]
    own["trips"][1]["service_id"] = own["trips"][2]["service_id"] = "once"
    for more in ({"frequencies": [{"trip_id": "t0", **often}]}, {"calendar_dates": by_date}):
        with pytest.warns(oc.LayoutWarning, match="rare trips.* 1"):
            assert tracks(read(own | more)) == tracks_of({"1": "abcédf"})


def test_timing_points_are_no_stations():
    own = feed(PLACES, {"1": ["abc"]})
    own["stop_times"][1] |= {"pickup_type": 1, "drop_off_type": 1}
    assert tracks(read(own)) == {"a-c": "1"}


@pytest.mark.parametrize(
    ("key", "names", "line"),
    [
        ("route_short_name", ("Red-N", "Red-S"), "Red"),
        ("route_short_name", ("7", "7"), "7"),
        ("route_long_name", ("Coast Inbound", "Coast Outbound"), "Coast"),
        ("route_long_name", ("Zoo - Quay", "Quay - Zoo"), "Zoo - Quay"),
        ("route_long_name", ("RED_Zoo to Quay", "RED_Quay to Mill"), "RED"),
        ("route_short_name", ("41", "42"), "41 / 42"),
    ],
)
def test_a_route_for_each_direction_is_one_line(key, names, line):
    routes = [{"route_id": i, key: name, "route_type": 0} for i, name in zip("xy", names)]
    assert tracks(read(feed(PLACES, {"x": ["ab"], "y": ["ba"]}, routes=routes))) == {"a-b": line}


def test_a_route_that_is_called_by_a_colour_gets_it():
    graph = read(feed(PLACES, {"Red Line": ["ab"], "Green Street": ["bc"]}))
    assert [on[0].get("color") for *_, on in graph.edges(data="lines")] == ["#d7263d", None]


def test_routes_of_one_brand_and_different_colours_go_by_their_long_names():
    own = feed(PLACES, {"x": ["ab"], "y": ["bc"]})
    for row, name, colour in zip(own["routes"], ("East", "West"), ("FF0000", "0000FF")):
        row |= {"route_short_name": "Metro", "route_long_name": name, "route_color": colour}
    assert tracks(read(own)) == {"a-b": "East", "b-c": "West"}


def test_rail_is_the_default_and_routes_are_chosen_by_name_id_or_mode():
    own = feed(PLACES, {"U1": ["ab"], "U2": ["bc"], "T": ["cd"], "B": ["cf"]})
    own["routes"][2] |= {"route_type": 900, "route_long_name": "Quay, Zoo"}
    own["routes"][3] |= {"route_type": 3, "route_short_name": "100"}
    with pytest.warns(oc.LayoutWarning, match="1 bus route"):
        assert set(tracks(read(own)).values()) == {"U1", "U2", "T"}
    for routes, lines in {
        ("u1, 100",): "U1 100",
        ("U*", "B"): "U1 U2 100",
        ("tram,bus",): "T 100",
        ("rail",): "U1 U2 T",
        ("Quay, Zoo",): "T",
        ("*",): "U1 U2 T 100",
    }.items():
        assert set(tracks(read(own, routes=routes)).values()) == set(lines.split())
    assert tracks(read(own, routes=("T",), line_name="route_long_name")).keys() == {"c-d"}
    with pytest.raises(oc.InputError, match='"U3"; there are U1, U2, T, 100'):
        read(own, routes=("U3",))
    own["trips"] = own["trips"][3:]
    assert tracks(read(own)) == {"c-f": "100"}


def test_two_feeds_meet_at_their_common_station(tmp_path):
    paths = [tmp_path / "x.zip", tmp_path / "y.zip"]
    for path, calls in zip(paths, ("abc", "fc")):
        path.write_bytes(zipped(feed(PLACES, {"1": [calls]})))
    graph = metro.read_files(paths, Options())
    assert (len(graph), len({e["id"] for *_, on in graph.edges(data="lines") for e in on})) == (
        4,
        2,
    )


@pytest.mark.parametrize(
    "saved",
    [
        lambda rows: as_csv(rows).encode("utf-8-sig"),
        lambda rows: as_csv(rows, delimiter="\t").encode("utf-16"),
        lambda rows: as_csv(rows, delimiter=";").replace(".", ",").encode("cp1252"),
        lambda rows: as_csv(rows, quoting=1, lineterminator="\r").encode(),
        lambda rows: ("Timetable\n\n" + as_csv(rows).replace(",", " , ") + ",,\n\n").encode(),
    ],
)
def test_tables_as_spreadsheets_save_them(saved):
    own = {table: saved(rows) for table, rows in feed(PLACES, TRIPS).items()}
    assert tracks(read(own | {"calendar": b"", "transfers": b"", "frequencies": b"\n"})) == TRACKS


def test_a_stop_without_a_place_is_named():
    own = feed(PLACES, {"1": ["abzcd"]})
    own["stops"][1] |= {"stop_lat": 0, "stop_lon": 0}
    with pytest.warns(oc.LayoutWarning, match='the stops "b", "z"'):
        assert tracks(read(own)) == {"a-c": "1", "c-d": "1"}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda own: own.pop("trips"), "has no trips.txt"),
        (lambda own: own.update(stops=b"stop_id,stop_lat\n"), "stops.txt has no column stop_lon"),
        (lambda own: own["stops"][1].update(stop_lat="north"), "line 3 of stops.txt has the stop"),
        (lambda own: own["stop_times"][2].update(stop_sequence="x"), "line 4 of stop_times.txt"),
        (lambda own: own.update(stop_times=own["stop_times"][:1]), "calls at two stations"),
        (lambda own: own.update(routes=b"route_id\n" + b"x" * 2**22), "has a line of over"),
        (lambda own: own.update(routes=b'route_id\n"' + b"x\n" * 2**17), "is a quote left open"),
    ],
)
def test_a_bad_feed_is_refused_by_its_table_and_line(change, words):
    change(own := feed(PLACES, TRIPS))
    with pytest.raises(oc.InputError, match=re.escape(words)):
        read(own)


def test_other_zips_and_those_past_a_limit_are_refused(monkeypatch):
    data = zipped(feed(PLACES, TRIPS))
    with pytest.raises(oc.InputError, match="no GTFS feed"):
        read({"notes": b"x"})
    with pytest.raises(oc.InputError, match=r"holds rail\.zip, bus\.zip; unpack it"):
        metro.read(zipped({"rail": data, "bus": data}, "{}.zip"))
    monkeypatch.setattr(timetable, "MAX_CALLS", 5)
    with pytest.raises(oc.InputError, match="more than 5 rows"):
        metro.read(data)
    monkeypatch.setattr(tables, "MAX_UNPACKED", 100)
    with pytest.raises(oc.InputError, match="unpacks to more than"):
        metro.read(data)


def test_a_damaged_feed_is_read_or_refused():
    rng, outcomes = Random(0), set()
    files = {table: as_csv(rows).encode() for table, rows in feed(PLACES, TRIPS).items()}

    def damaged(data):
        at = rng.randrange(len(data))
        junk = rng.choice([b"", b",", b'"', b"\n", b"\0", b"\xff", b"nan", b"-", b"1e999"])
        return data[:at] + junk + data[at + rng.choice([len(junk), 9]) :]

    for i in range(300):
        table = rng.choice(list(files))
        data = damaged(zipped(files)) if i % 2 else zipped(files | {table: damaged(files[table])})
        try:
            with warnings.catch_warnings(action="ignore", category=oc.LayoutWarning):
                assert metro.read(data).size()
            outcomes.add("read")
        except oc.InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("fmt", ["geojson", "graphml", "gml", "dot"])
def test_a_feed_is_written_in_other_formats(fmt, tmp_path):
    (tmp_path / "feed.zip").write_bytes(zipped(feed(PLACES, TRIPS | {"3": ["ad"]})))
    output, _ = formats.convert_files([str(tmp_path / "feed.zip")], fmt, Options(effort=1))
    (tmp_path / "out").write_bytes(output)
    assert oc.read(tmp_path / "out").number_of_edges() == 5
