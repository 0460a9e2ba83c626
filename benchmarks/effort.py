"""The curve of area against time: the same graphs at rising effort."""

import statistics
import time

import inputs
from measure import BOXES

EFFORTS = 0, 1, 2, 4, 8, 16, 32
DEFAULT = 4
FAMILIES = [
    ("sparse, boxes", inputs.sparse_graph, 60, BOXES),
    ("planar, points", inputs.planar_graph, 40, {}),
]
COUNT = 12


def drawn(graphs, **options):
    """The drawings, and the CPU seconds for each on average."""
    import nx_orthocompact as oc

    began = time.process_time()
    drawings = [oc.compact(graph, time_limit=None, **options) for graph in graphs]
    return drawings, (time.process_time() - began) / len(graphs)


def main():
    print("| Graphs | Nodes | Effort | Area | Bends | Crossings | Proved | CPU time |")
    print("|---" * 8 + "|")
    for name, family, nodes, options in FAMILIES:
        graphs = [family(nodes, seed) for seed in range(COUNT)]
        drawn(graphs[:1], **options)  # pays for the imports
        runs = {effort: drawn(graphs, effort=effort, **options) for effort in EFFORTS}
        usual, usual_seconds = runs[DEFAULT]
        for effort, (drawings, seconds) in runs.items():
            area = statistics.geometric_mean(a.area / b.area for a, b in zip(drawings, usual))
            sums = (
                sum(getattr(drawing, key) for drawing in drawings)
                for key in ("bends", "crossings", "optimal")
            )
            took = f"{seconds:.2f} s ({seconds / usual_seconds:.2f}×)"
            cells = f"{COUNT} × {name}", nodes, effort, f"{area:.2f}×", *sums, took
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
