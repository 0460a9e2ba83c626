"""One graph as networkx draws it, and as this library does: python examples/before_after.py"""

from pathlib import Path

import matplotlib
import networkx as nx
from matplotlib.figure import Figure

import nx_orthocompact as oc

STYLE = {"node_color": "#c5dcf5", "edge_color": "#3e4a59"}


def pictures(folder: Path) -> list[Path]:
    """Write before-after.svg."""
    G = nx.florentine_families_graph()
    figure = Figure(figsize=(10, 3), layout="constrained")
    before, after = figure.subplots(1, 2)
    nx.draw(G, nx.spring_layout(G, seed=7), before, with_labels=True, font_size=8, **STYLE)
    before.margins(0.1, 0.05)
    before.set_title("nx.spring_layout(G)", family="monospace")
    oc.layout(G, fit_text=True)
    figure.draw_without_rendering()  # text is sized for the axes, so they must have their place
    oc.draw(G, ax=after, **STYLE)
    after.set_title("oc.layout(G, fit_text=True)", family="monospace")
    after.set_anchor("N")

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "before-after.svg"
    with matplotlib.rc_context({"svg.hashsalt": "fixed", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    return [path]


if __name__ == "__main__":
    print(*(path.resolve() for path in pictures(Path("out"))))
