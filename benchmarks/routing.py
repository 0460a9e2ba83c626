"""Routing alone, against Graphviz's ortho router: `python benchmarks/routing.py [NODES [LIMIT]]`.

Boxes stand a little off the cells of a grid, and each of one and a half times as many edges joins
two boxes at most three cells apart. Each router runs in a process of its own, for at most LIMIT
seconds, and is timed by the CPU that the routing takes.
"""

import json
import random
import subprocess
import sys
import time
from itertools import pairwise, product

import networkx as nx
import numpy as np

PITCH, JITTER, REACH = 126, 15, 3
OPTIONS = {"node_size": (54, 36), "spacing": 18, "edge_spacing": 4, "time_limit": None}


def placed_graph(count):
    rng, side = random.Random(0), int(1.6 * count**0.5) + 1
    cells = rng.sample(list(product(range(side), repeat=2)), count)
    node_in, edges = {cell: v for v, cell in enumerate(cells)}, set()
    while len(edges) < 3 * count // 2:
        v = rng.randrange(count)
        other = node_in.get(tuple(k + rng.randint(-REACH, REACH) for k in cells[v]), v)
        if other != v:
            edges.add((min(v, other), max(v, other)))
    graph = nx.empty_graph(count)
    graph.add_edges_from(sorted(edges))
    places = (tuple(PITCH * k + rng.randint(-JITTER, JITTER) for k in cell) for cell in cells)
    return graph, dict(enumerate(places))


def ours(graph, pos):
    import nx_orthocompact as oc

    began = time.process_time()
    drawing = oc.compact(graph, pos=pos, fixed=graph, **OPTIONS)
    return time.process_time() - began, list(drawing.routes.values())


def graphviz(graph, pos):
    import pygraphviz

    lines = [f'{v} [pos="{x},{y}"]' for v, (x, y) in pos.items()]
    lines += (f"{u} -- {v}" for u, v in graph.edges)
    drawn = pygraphviz.AGraph("graph { splines=ortho; node [shape=box]; " + ";".join(lines) + "}")
    began = time.process_time()
    drawn.layout("nop")
    splines = (edge.attr["pos"].split()[::3] for edge in drawn.edges())
    routes = [[tuple(map(float, word.split(","))) for word in words] for words in splines]
    return time.process_time() - began, routes


def figures(routes):
    """Crossings, bends and length, from the coordinates alone."""
    runs = np.array([(*min(run), *max(run)) for route in routes for run in pairwise(route)], float)
    level = runs[:, 2] - runs[:, 0] > runs[:, 3] - runs[:, 1]
    upright = runs[~level]
    crossings = sum(
        int(((upright[:, :2] < run[2:]) & (run[:2] < upright[:, 2:])).all(1).sum())
        for run in runs[level]
    )
    return crossings, len(runs) - len(routes), float((runs[:, 2:] - runs[:, :2]).sum())


def main(count=1000, limit=600):
    print(f"{count:,} nodes and {3 * count // 2:,} edges\n")
    print("| Router | Seconds | Crossings | Bends | Length |\n|---|---|---|---|---|")
    for router in ("ours", "graphviz"):
        command = [sys.executable, __file__, "--one", router, str(count)]
        try:
            seconds, *counts = json.loads(subprocess.check_output(command, timeout=limit))
        except subprocess.TimeoutExpired:
            print(f"| {router} | stopped after {limit} | | | |", flush=True)
        else:
            cells = " | ".join(f"{value:,.0f}" for value in counts)
            print(f"| {router} | {seconds:.1f} | {cells} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        route = {"ours": ours, "graphviz": graphviz}[sys.argv[2]]
        seconds, routes = route(*placed_graph(int(sys.argv[3])))
        print(json.dumps([seconds, *figures(routes)]))
    else:
        main(*map(int, sys.argv[1:]))
