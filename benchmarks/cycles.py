"""Long cycles with few kitty corners: kernelized, solved and lifted, at two sizes.

Times are CPU seconds, the least of three runs. Growth is for ten times the vertices.
"""

import random
import time
from itertools import pairwise

from nx_orthocompact.compaction.paper.kernel import kernelize
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.shape import Link, Shape

SIZES = 10_000, 100_000
# Each vertex is C(onvex), R(eflex) or F(lat).
FAMILIES = {
    "comb": lambda n: "CC" + "CCRR" * (n // 4 - 1) + "CC",
    "staircase": lambda n: "CCCRCCCC" + "RC" * (n // 2 - 5) + "RR",
    "flat runs": lambda n: "".join(turn + "F" * (n // 16 - 1) for turn in "CCCRCCCRRRCCCRCR"),
}


def cycle(turns: str) -> list[Link]:
    rng, links, direction = random.Random(0), [], 0
    for v, turn in enumerate(turns):
        direction = (direction + "RFC".index(turn) - 1) % 4
        links.append(Link(v, (v + 1) % len(turns), direction, rng.randint(1, 3)))
    return links


def by_kernel(links: list[Link]) -> tuple[list[float], int, int]:
    """The seconds of each of the three steps, the kitty corners, and the size of the kernel."""
    marks = [time.process_time()]
    kernel = kernelize(Shape(len(links), links))
    marks.append(time.process_time())
    problem, chains, kitty = point_problem(kernel.shape)
    solution = solve(problem)
    marks.append(time.process_time())
    points = kernel.lift(chains.points(solution.at))
    marks.append(time.process_time())
    assert solution.settled
    assert tuple(max(axis) - min(axis) for axis in zip(*points)) == solution.box
    return [b - a for a, b in pairwise(marks)], len(kitty), kernel.shape.size


def main() -> None:
    print("| Cycle | Vertices | Kitty corners | Kernel | Kernelize | Solve | Lift | Growth |")
    print("|---" * 8 + "|")
    for name, family in FAMILIES.items():
        totals = []
        for size in SIZES:
            links = cycle(family(size))
            seconds, kitty, kernel = min(by_kernel(links) for _ in range(3))
            totals.append(sum(seconds))
        cells = [name, f"{len(links):,}", str(kitty), str(kernel), *(f"{s:.3f} s" for s in seconds)]
        print("| " + " | ".join(cells) + f" | {totals[1] / totals[0]:.1f}× |", flush=True)


if __name__ == "__main__":
    main()
