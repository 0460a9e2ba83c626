"""Maps of rooms with `relax=True`, against Graphviz: `python benchmarks/maps.py [ROOMS]`.

Rooms fill most cells of a grid, and exits join neighbours; half of them are two-way. Some pass over
an empty cell, where they may cross, so the grid itself is a drawing whose crossings are known. The
second map also has stairs without a direction, and exits whose direction was mistyped.

No peer keeps compass directions. dot gets them as ports, which is what map makers do with it, and
draws splines, since its ortho router ignores ports. Times are those of the CPU.
"""

import random
import sys
import time
import warnings
from itertools import pairwise, product

import networkx as nx
import pygraphviz
from routing import figures

import nx_orthocompact as oc

BACK = dict(zip("ENWS", "WSEN"))
FILLED, JOINED = 0.85, 0.7  # of the cells, and of the neighbours
STAIRS, MISTAKES = 0.02, 0.01  # for each room


def rooms(count, faulty):
    rng, side = random.Random(0), round((count / FILLED) ** 0.5)
    cells = rng.sample(list(product(range(side), repeat=2)), count)
    graph = nx.empty_graph(cells, nx.DiGraph)
    for axis, letter in enumerate("EN"):
        for u, v in pairwise(sorted(cells, key=lambda cell: (cell[1 - axis], cell[axis]))):
            if u[1 - axis] == v[1 - axis] and rng.random() < JOINED:
                graph.add_edge(u, v, shape=letter)
                if rng.random() < 0.5:
                    graph.add_edge(v, u, shape=BACK[letter])
    on_grid = figures(list(graph.to_undirected().edges))[0]
    if faulty:
        for edge in rng.sample(list(graph.edges), int(MISTAKES * count)):
            graph.edges[edge]["shape"] = BACK[graph.edges[edge]["shape"]]
        for u in rng.sample(cells, int(STAIRS * count)):
            near = [v for v in cells if 0 < abs(u[0] - v[0]) < 3 and 0 < abs(u[1] - v[1]) < 3]
            graph.add_edge(u, rng.choice(near))
    return graph, on_grid


def letters(route):
    return "".join("ENWS"[(p[0] == q[0]) + 2 * (q < p)] for p, q in pairwise(route))


def ours(graph, **options):
    began = time.process_time()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", oc.LayoutWarning)
        drawing = oc.compact(graph, relax=True, **options)
    seconds = time.process_time() - began
    shapes = nx.get_edge_attributes(graph, "shape")
    changed = sum(letters(drawing.routes[edge]) != shape for edge, shape in shapes.items())
    one_way = {frozenset(edge): route for edge, route in drawing.routes.items()}
    return seconds, changed, figures(list(one_way.values()))[0]


def dot_seconds(graph):
    drawn = pygraphviz.AGraph(directed=True)
    drawn.node_attr["shape"] = "box"
    for u, v, way in graph.edges(data="shape"):
        ports = {"tailport": way.lower(), "headport": BACK[way].lower()} if way else {}
        drawn.add_edge(str(u), str(v), **ports)
    began = time.process_time()
    drawn.layout("dot")
    return time.process_time() - began


def main(count=1000):
    print(f"{count:,} rooms; a two-way exit crosses once\n")
    print("| Map | Nodes | Seconds | Of dot's | Shapes changed | Crossings | On the grid |")
    print("|---|---|---|---|---|---|---|")
    for faulty in (False, True):
        graph, on_grid = rooms(count, faulty)
        name = f"{int(MISTAKES * count)} mistakes, and stairs" if faulty else "Sound"
        peer = dot_seconds(graph)
        for nodes, options in ("boxes", {"fit_text": True}), ("points", {}):
            seconds, changed, crossings = ours(graph, **options)
            cells = f"{seconds:.1f}", f"{seconds / peer:.2f}", changed, crossings, on_grid
            print("|", " | ".join(map(str, (name, nodes, *cells))), "|", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
