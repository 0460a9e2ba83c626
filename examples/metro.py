"""The tramways of a made-up city, from a timetable to a metro map.

Run it as ``python examples/metro.py [FOLDER]``. It writes the timetable as the GTFS feed city.zip,
for use with the command, and its map as metro.svg.
"""

import csv
import io
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

# Kilometres east and north of the middle of town.
PLACES = {
    "Westmoor": (-6.6, 0.5),
    "Heron Park": (-5.5, 0.2),
    "Old Mill": (-4.4, 0.1),
    "Foundry": (-3.2, 0.1),
    "Opera": (-2.1, -0.1),
    "Guildhall": (-1.1, 0.0),
    "Central": (0.0, 0.0),
    "Corn Market": (1.1, 0.1),
    "Exchange": (2.2, 0.0),
    "Salt Quay": (3.8, 0.3),
    "Ferry Steps": (4.8, 0.2),
    "Lighthouse": (5.9, 0.5),
    "Observatory": (-3.9, 3.7),
    "Larch Hill": (-3.6, 2.8),
    "University": (-3.5, 1.9),
    "Botanic Garden": (-3.3, 1.0),
    "Ropewalk": (3.2, -0.6),
    "Dry Dock": (3.2, -1.8),
    "Gull Marsh": (3.4, -2.7),
    "Cargo Centre": (4.3, -3.4),
    "Airport": (5.5, -3.5),
    "North Woods": (0.4, 4.6),
    "Zoo": (0.2, 3.7),
    "Elm Cross": (0.1, 2.8),
    "Cathedral": (0.0, 1.8),
    "Library": (-0.1, 0.9),
    "Theatre Royal": (0.1, -0.9),
    "Southgate": (0.0, -1.9),
    "Brickfields": (-0.1, -2.8),
    "Stadium": (-0.3, -3.7),
    "Museum": (-2.0, 1.0),
    "Castle": (-1.1, 1.9),
    "Infirmary": (1.2, 1.9),
    "Weavers' Row": (2.1, 1.0),
    "Fish Market": (2.1, -1.0),
    "Arsenal": (1.1, -1.9),
    "Baths": (-1.1, -1.8),
    "Tannery": (-2.0, -1.0),
    "Lakeside": (-5.6, -3.2),
    "Willow Bank": (-4.5, -3.0),
    "Racecourse": (-3.4, -2.9),
    "Orchard Lane": (-2.3, -2.9),
    "Kiln Road": (-1.2, -2.9),
    "Vineyards": (1.2, 3.0),
    "Amber Fields": (2.3, 3.1),
    "Windmill": (3.4, 3.1),
    "Seaview": (4.6, 3.3),
}
TRUNK = "Foundry, Opera, Guildhall, Central, Corn Market, Exchange"
SPINE = "Brickfields, Southgate, Theatre Royal, Central, Library, Cathedral, Elm Cross"
LINES = {
    ("1", "d7263d"): f"Westmoor, Heron Park, Old Mill, {TRUNK}, Salt Quay, Ferry Steps, Lighthouse",
    ("2", "1b6ec2"): f"Observatory, Larch Hill, University, Botanic Garden, {TRUNK}, Ropewalk, "
    "Dry Dock, Gull Marsh, Cargo Centre, Airport",
    ("3", "1e9150"): f"Stadium, {SPINE}, Zoo, North Woods",
    ("4", "8e44ad"): f"Lakeside, Willow Bank, Racecourse, Orchard Lane, Kiln Road, {SPINE}, "
    "Vineyards, Amber Fields, Windmill, Seaview",
    ("X", "00a3ad"): "Central, Exchange, Dry Dock, Airport",
    ("5", "f5a800"): "Opera, Museum, Castle, Cathedral, Infirmary, Weavers' Row, Exchange, "
    "Fish Market, Arsenal, Southgate, Baths, Tannery, Opera",
}


def feed() -> bytes:
    """The four tables that a map needs, with one trip for each line."""
    tables: dict[str, list[tuple[object, ...]]] = {
        "stops": [("stop_id", "stop_name", "stop_lon", "stop_lat")],
        "routes": [("route_id", "route_short_name", "route_color", "route_type")],
        "trips": [("route_id", "trip_id")],
        "stop_times": [("trip_id", "stop_sequence", "stop_id")],
    }
    tables["stops"] += [(v, v, -20 + x / 78, 45 + y / 111) for v, (x, y) in PLACES.items()]
    for (line, colour), stops in LINES.items():
        tables["routes"].append((line, line, colour, 0))
        tables["trips"].append((line, line))
        tables["stop_times"] += [(line, i, stop) for i, stop in enumerate(stops.split(", "))]
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, rows in tables.items():
            csv.writer(text := io.StringIO()).writerows(rows)
            archive.writestr(f"{name}.txt", text.getvalue())
    return data.getvalue()


def pictures(folder: Path) -> list[Path]:
    """Write metro.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "metro.svg"
    program = Path(sysconfig.get_path("scripts"), "nx-orthocompact")
    with tempfile.TemporaryDirectory() as scratch:
        (source := Path(scratch, "city.zip")).write_bytes(feed())
        subprocess.run([program, source, "--quiet", "--time-limit", "none", "-o", path], check=True)
    return [path]


if __name__ == "__main__":
    target = Path(sys.argv[1] if sys.argv[1:] else "out")
    written = pictures(target)
    (target / "city.zip").write_bytes(feed())
    for path in (target / "city.zip", *written):
        print(path.resolve())
