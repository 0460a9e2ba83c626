"""ELK Layered as a peer. `make bench` installs elkjs into the environment; it needs Node.js."""

import json
import os
import subprocess
import sys
from bisect import bisect_left, bisect_right
from itertools import pairwise
from pathlib import Path

NODE_GAP, EDGE_GAP = 18, 8
_OPTIONS = {
    "elk.algorithm": "layered",
    "elk.direction": "DOWN",
    "elk.edgeRouting": "ORTHOGONAL",
    "elk.padding": "[top=0,left=0,bottom=0,right=0]",
    "elk.spacing.nodeNode": NODE_GAP,
    "elk.spacing.componentComponent": NODE_GAP,
    "elk.layered.spacing.nodeNodeBetweenLayers": NODE_GAP,
    "elk.spacing.edgeNode": EDGE_GAP,
    "elk.spacing.edgeEdge": EDGE_GAP,
    "elk.layered.spacing.edgeNodeBetweenLayers": EDGE_GAP,
    "elk.layered.spacing.edgeEdgeBetweenLayers": EDGE_GAP,
}


def measure(warm_up, graphs):
    """As `measure.measure`. Node's own start is not counted, just as Python's is not."""
    output = subprocess.check_output(
        ["node", Path(__file__).with_suffix(".js")],
        input=json.dumps([_for_elk(graph) for graph in (warm_up, *graphs)]).encode(),
        env=os.environ | {"NODE_PATH": str(Path(sys.prefix, "node_modules"))},
    )
    run = json.loads(output)
    return run | {"drawings": [_figures(drawing) for drawing in run["drawings"]]}


def _for_elk(graph):
    nodes = [{"id": f"n{v}", "width": w, "height": h} for v, (w, h) in graph.nodes(data="size")]
    edges = [
        {"id": f"e{u}-{v}", "sources": [f"n{u}"], "targets": [f"n{v}"]} for u, v in graph.edges
    ]
    return {"id": "all", "layoutOptions": _OPTIONS, "children": nodes, "edges": edges}


def _figures(drawing):
    level, upright, bends = [], [], 0
    for edge in drawing["edges"]:
        (section,) = edge["sections"]
        points = [section["startPoint"], *section.get("bendPoints", ()), section["endPoint"]]
        bends += len(points) - 2
        for p, q in pairwise(points):
            (left, right), (top, bottom) = (sorted((p[axis], q[axis])) for axis in "xy")
            if right - left > bottom - top:
                level.append((top, left, right))
            else:
                upright.append((left, top, bottom))
    level.sort()
    heights = [y for y, _, _ in level]
    crossings = sum(
        left + 0.1 < x < right - 0.1
        for x, top, bottom in upright
        for _, left, right in level[
            bisect_right(heights, top + 0.1) : bisect_left(heights, bottom - 0.1)
        ]
    )
    return {"area": drawing["width"] * drawing["height"], "bends": bends, "crossings": crossings}
