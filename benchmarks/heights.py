"""How far the height programme reaches on its hardest input: mazes in a strip.

A cell gives the states and CPU seconds to the least width, for the worst of three mazes.
"""

import random
import time

import networkx as nx

from nx_orthocompact.compaction.paper.height import solve_by_height
from nx_orthocompact.model.compass import EAST, NORTH
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.model.shape import Link, Shape

HEIGHTS = 2, 3, 4, 6, 9
SIZES = 60, 200, 1000


def maze(size: int, height: int, seed: int) -> Shape:
    """A random spanning tree of a grid. About half of its vertices are kitty corners."""
    rng, grid = random.Random(seed), nx.grid_2d_graph(size // (height + 1), height + 1)
    nx.set_edge_attributes(grid, {edge: rng.random() for edge in grid.edges}, "weight")
    number = {point: v for v, point in enumerate(grid)}
    edges = map(sorted, nx.minimum_spanning_edges(grid, data=False))
    links = [Link(number[p], number[q], NORTH if p[0] == q[0] else EAST) for p, q in edges]
    return Shape(len(number), links)


def cell(size: int, height: int) -> str:
    runs = []
    for seed in range(3):
        shape, began = maze(size, height, seed), time.process_time()
        try:
            states = solve_by_height(shape, Goal("width", max_height=height), Clock()).states
        except InputError:
            return f"refused, {time.process_time() - began:.0f} s"
        runs.append((states, time.process_time() - began))
    return "{:,}, {:.2f} s".format(*max(runs))


def main() -> None:
    print("| Height | " + " | ".join(f"{size:,} vertices" for size in SIZES) + " |")
    print("|---" * (len(SIZES) + 1) + "|")
    for height in HEIGHTS:
        print(
            f"| {height} | " + " | ".join(cell(size, height) for size in SIZES) + " |", flush=True
        )


if __name__ == "__main__":
    main()
