"""One contender on one family of inputs, in a fresh process for the sake of peak memory."""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path

import elk
import inputs
import peers

BOXES = {"node_size": 20, "spacing": 20, "edge_spacing": 20}
LAYERS = {
    "flow": "down",
    "node_size": "size",
    "spacing": elk.NODE_GAP,
    "edge_spacing": elk.EDGE_GAP,
}


def measure(contender, family, vertices, count=1, **options):
    """Seconds (summed), megabytes (peak), and each drawing's figures."""
    task = json.dumps([contender, family, vertices, count, options])
    return json.loads(subprocess.check_output([sys.executable, __file__, task]))


def _ours(graph, **options):
    import nx_orthocompact as oc

    drawing = oc.compact(graph, **options)
    figures = {
        key: getattr(drawing, key) for key in ("area", "bends", "crossings", "kitty_corners")
    }
    return figures | {"proved": drawing.optimal, "bound": drawing.lower_bound}


def _run(contender, family, vertices, count, options):
    if contender == "elk":
        make = getattr(inputs, family)
        return elk.measure(make(24, 0), [make(vertices, seed) for seed in range(count)])
    draw = {
        "ours": lambda graph: _ours(graph, **options),
        "cp-sat": lambda edges: peers.plain_model(edges, options["time_limit"]),
        "ogdf": peers.ogdf_layout,
        "tsmpy": peers.tsmpy_layout,
    }[contender]

    def make(size, seed):
        made = getattr(inputs, family)(size, seed)
        return inputs.as_graph(made) if contender == "ours" and isinstance(made, list) else made

    draw(make(24, 0))  # pays for the imports
    cases = [make(vertices, seed) for seed in range(count)]
    began = time.perf_counter()
    drawings = [draw(case) for case in cases]
    seconds = time.perf_counter() - began
    return {"seconds": seconds, "megabytes": _peak_megabytes(), "drawings": drawings}


def _peak_megabytes() -> float:
    if sys.platform == "linux":  # where getrusage also counts the parent's size at the fork
        status = Path("/proc/self/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024
    unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


if __name__ == "__main__":
    print(json.dumps(_run(*json.loads(sys.argv[1]))))
