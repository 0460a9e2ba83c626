"""A diagram that grows over three edits, and one routed round fixed nodes.

python examples/edits.py [FOLDER]
"""

import re
import sys
from pathlib import Path

import networkx as nx

import nx_orthocompact as oc

OPTIONS = {"fit_text": True, "flow": "down"}
START = [("order", "check"), ("check", "pick"), ("check", "bill"), ("pick", "ship")]
START += [("bill", "ship"), ("ship", "close")]
EDITS = {  # the edges that each adds, and those that it removes
    "Pack before shipping": ([("pick", "pack"), ("pack", "ship")], [("pick", "ship")]),
    "Some orders are refused": ([("check", "refuse"), ("refuse", "close")], []),
    "Goods come back": ([("ship", "return"), ("return", "refund"), ("refund", "close")], []),
}
NEW = "#ffe2a8"
MARGIN, CAPTION = 28, 28

ROOMS = {"hall": (0, 0), "kitchen": (190, 10), "study": (0, 130), "router": (190, 130)}
ROOMS |= {"attic": (380, 140), "garage": (380, 0), "garden": (190, -110)}
CABLES = [("router", room) for room in ROOMS if room != "router"]
CABLES += [("hall", "garden"), ("hall", "garage"), ("study", "attic")]


def growing() -> dict[str, oc.Drawing]:
    """Each edit starts from the positions and routes that `layout` left on the graph."""
    G = nx.DiGraph(START)
    oc.layout(G, **OPTIONS)
    drawings = {"The first drawing": oc.compact(G, pos="pos", **OPTIONS)}
    for caption, (added, removed) in EDITS.items():
        G.add_edges_from(added)
        G.remove_edges_from(removed)
        for _, data in G.nodes(data=True):
            data.pop("fillcolor", None)
            if "pos" not in data:
                data["fillcolor"] = NEW
        drawings[caption] = oc.compact(G, pos="pos", **OPTIONS)
        oc.layout(G, pos="pos", **OPTIONS)
    return drawings


def routed() -> oc.Drawing:
    return oc.compact(nx.Graph(CABLES), pos=ROOMS, fixed=ROOMS, fit_text=True)


def side_by_side(drawings: dict[str, oc.Drawing]) -> str:
    left, height, panels = MARGIN, 0.0, []
    for caption, drawing in drawings.items():
        svg = drawing.to_svg()
        svg = svg[svg.index("<svg") :]
        across, up = (
            float(re.search(rf' {side}="([\d.]+)', svg)[1]) for side in ("width", "height")
        )
        panels += (
            f'<text x="{left + across / 2:g}" y="{CAPTION - 6}">{caption}</text>',
            f'<g transform="translate({left:g} {CAPTION})">{svg}</g>',
        )
        left, height = left + across + 2 * MARGIN, max(height, up + CAPTION)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{left - MARGIN:g}" height="{height:g}"'
            ' font-family="sans-serif" font-size="14" text-anchor="middle">',
            '<rect width="100%" height="100%" fill="white"/>',
            *panels,
            "</svg>\n",
        ]
    )


def pictures(folder: Path) -> list[Path]:
    """Write edits.svg and routed.svg."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "edits.svg").write_text(side_by_side(growing()), encoding="utf-8")
    routed().save(folder / "routed.svg")
    return [folder / "edits.svg", folder / "routed.svg"]


if __name__ == "__main__":
    for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "out")):
        print(path.resolve())
