"""Prints the tables of docs/benchmarks.md. Name some to get only those: python run.py shapes"""

import math
import statistics
import sys

import cycles
import effort
import heights
import routing
from measure import BOXES, LAYERS, measure


def table(*columns):
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def total(run, key):
    return sum(drawing[key] for drawing in run["drawings"])


def against(ours, theirs, key, unit):
    figure = f"{ours[key]:.2f}" if key == "seconds" else f"{ours[key]:.0f}"
    return f"{figure} {unit} ({ours[key] / theirs[key]:.2f}×)"


def area_ratio(ours, theirs):
    pairs = zip(ours["drawings"], theirs["drawings"])
    return f"{statistics.geometric_mean(a['area'] / b['area'] for a, b in pairs):.2f}×"


def shapes():
    """Given shapes, against the plain CP-SAT model."""
    table("Shapes", "Vertices", "Mean k", "Proved", "CP-SAT proved", "Gap", "Time", "Peak memory")
    for family, vertices, count in [
        ("floor_plan", 60, 30),
        ("winding_cycle", 50, 5),
        ("tree", 75, 5),
        ("floor_plan", 600, 3),
        ("floor_plan", 2_000, 1),
        ("floor_plan", 20_000, 1),
    ]:
        ours, theirs = (
            measure(c, family, vertices, count, time_limit=20) for c in ("ours", "cp-sat")
        )
        for a, b in zip(ours["drawings"], theirs["drawings"]):
            assert a["area"] == b["area"] or not (a["proved"] and b["proved"]), "the minima differ"
        row(
            f"{count} × {family.replace('_', ' ')}",
            f"{vertices:,}",
            round(total(ours, "kitty_corners") / count),
            total(ours, "proved"),
            total(theirs, "proved"),
            f"{1 - total(ours, 'bound') / total(ours, 'area'):.0%}",
            against(ours, theirs, "seconds", "s"),
            against(ours, theirs, "megabytes", "MB"),
        )


def growth():
    """Turn-regular shapes at ten times the size."""
    table("Shape", "10,000 vertices", "100,000 vertices", "Growth", "Peak memory")
    for family in ("comb", "grid"):
        small, large = (measure("ours", family, n, time_limit=None) for n in (10_000, 100_000))
        times = [f"{run['seconds']:.2f} s" for run in (small, large)]
        ratio = large["seconds"] / small["seconds"]
        row(family, *times, f"{ratio:.1f}×", f"{large['megabytes']:.0f} MB")


def graphs():
    """Graphs without a shape, against OGDF on boxes and tsmpy on points."""
    table("Graphs", "Nodes", "Effort", "Peer", "Area", "Crossings", "Time", "Peak memory")
    for peer, family, nodes, count, level in [
        ("ogdf", "sparse_graph", 100, 5, 4),
        ("ogdf", "planar_graph", 1_000, 1, 0),
        ("tsmpy", "planar_graph", 40, 10, 4),
        ("tsmpy", "planar_graph", 1_000, 1, 0),
    ]:
        options = BOXES if peer == "ogdf" else {}
        ours = measure("ours", family, nodes, count, effort=level, **options)
        theirs = measure(peer, family, nodes, count)
        crossings = total(theirs, "crossings") if peer == "ogdf" else 0
        row(
            f"{count} × {family.removesuffix('_graph')}",
            f"{nodes:,}",
            level,
            peer,
            area_ratio(ours, theirs),
            f"{total(ours, 'crossings')} against {crossings}",
            against(ours, theirs, "seconds", "s"),
            against(ours, theirs, "megabytes", "MB"),
        )
    large = measure("ours", "planar_graph", 10_000)
    figures = f"{large['seconds']:.2f} s", f"{large['megabytes']:.0f} MB"
    row("1 × planar", "10,000", 4, "", "", total(large, "crossings"), *figures)


def layered():
    """The layered style against ELK Layered."""
    table("Graphs", "Nodes", "Edges", "Area", "Crossings", "Bends", "Proved", "Time", "Peak memory")
    for nodes, count in [(12, 20), (40, 10), (1_000, 1)]:
        ours = measure("ours", "flow_graph", nodes, count, **LAYERS)
        theirs = measure("elk", "flow_graph", nodes, count)
        row(
            count,
            f"{nodes:,}",
            f"{nodes * 3 // 2:,}",
            area_ratio(ours, theirs),
            *(f"{total(ours, key) / total(theirs, key):.2f}×" for key in ("crossings", "bends")),
            total(ours, "proved"),
            against(ours, theirs, "seconds", "s"),
            against(ours, theirs, "megabytes", "MB"),
        )


def scale():
    """The layered style at ten times the size, with no time limit to cut it short."""
    table("Nodes", "Edges", "Crossings", "Time", "Growth", "Peak memory")
    before = None
    for nodes in (1_000, 10_000):
        run = measure("ours", "flow_graph", nodes, time_limit=None, **LAYERS)
        row(
            f"{nodes:,}",
            f"{nodes * 3 // 2:,}",
            f"{total(run, 'crossings'):,}",
            f"{run['seconds']:.1f} s",
            f"n^{math.log10(run['seconds'] / before):.2f}" if before else "",
            f"{run['megabytes']:.0f} MB",
        )
        before = run["seconds"]


TABLES = {
    "layered": layered,
    "scale": scale,
    "shapes": shapes,
    "growth": growth,
    "graphs": graphs,
    "routing": routing.main,
    # Last, since they run in this process, and a child inherits its peak memory.
    "effort": effort.main,
    "cycles": cycles.main,
    "heights": heights.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or TABLES:
        print(f"\n## {name}\n")
        TABLES[name]()
