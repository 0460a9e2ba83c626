"""The diagram of docs/code.md after each of its steps: python examples/phases.py [FOLDER]"""

import sys
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from pictures import DOCS, code_of

import nx_orthocompact as oc
from nx_orthocompact.model.diagram import Placement

INK, FILL, CHAIN = "#3e4a59", "#e3effb", "#d9480f"


def show_graph(ax: Axes, pairs: list[tuple[int, int]]) -> None:
    """A diagram has no coordinates, so these places are arbitrary."""
    places = (0.5, 0.8), (0.2, 0.5), (0.8, 0.5), (0.5, 0.2)
    arrow = {"arrowstyle": "->", "color": INK, "shrinkA": 11, "shrinkB": 11}
    for u, v in pairs:
        ax.annotate("", places[v], places[u], arrowprops=arrow)
    for v, place in enumerate(places):
        circle = {"boxstyle": "circle", "facecolor": FILL, "edgecolor": INK}
        ax.text(*place, str(v), ha="center", va="center", bbox=circle)


def show_placement(ax: Axes, placement: Placement, font_size: float) -> None:
    for v, (left, bottom, right, top) in enumerate(placement.boxes):
        ax.add_patch(Rectangle((left, bottom), right - left, top - bottom, fc=FILL, ec=INK))
        middle = (left + right) / 2, (bottom + top) / 2
        ax.text(*middle, str(v), ha="center", va="center_baseline", size=font_size)
    for route in placement.routes:
        ax.plot(*zip(*route), color=INK, linewidth=1)
    ax.set_aspect("equal", adjustable="datalim")


def pictures(folder: Path) -> list[Path]:
    """Write phases.svg, from the results of that page's own code."""
    page = {}
    exec(code_of(DOCS / "code.md"), page)
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    axes = figure.subplots(1, 4, width_ratios=(2, 2, 3, 3))
    for ax, title in zip(axes, ("Diagram", "Draft", "Solution", "Drawing")):
        ax.set_title(title, family="monospace", y=1.0)
        ax.set_axis_off()
    show_graph(axes[0], page["pairs"])
    show_placement(axes[1], page["first"], 7)
    show_placement(axes[2], page["placement"], 10)
    for line, chains in zip((axes[2].axvline, axes[2].axhline), page["at"]):
        for place in sorted(set(chains)):
            line(place, color=CHAIN, linewidth=0.6, linestyle=(0, (4, 4)), zorder=0)
    figure.draw_without_rendering()  # text is sized for the axes, so they must have their place
    oc.draw(page["drawing"], ax=axes[3])
    axes[3].set_adjustable("datalim")
    axes[3].autoscale()

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "phases.svg"
    with rc_context({"svg.hashsalt": "fixed", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    return [path]


if __name__ == "__main__":
    print(*(path.resolve() for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "out"))))
