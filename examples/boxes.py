"""One shape in each of its boxes, side by side: python examples/boxes.py [FOLDER]"""

import sys
from pathlib import Path

import networkx as nx

import nx_orthocompact as oc

SIDES = "ENWNWSESWNWSESES"
UNIT = 24  # pixels a step of the grid
CAPTION = 30


def drawings() -> list[oc.Drawing]:
    G = nx.Graph()
    for v, side in enumerate(SIDES):
        oc.add_shaped_edge(G, v, (v + 1) % len(SIDES), side)
    return [oc.compact(G, max_width=width, max_height=height) for width, height in oc.boxes(G)]


def panel(drawing: oc.Drawing, left: int, bottom: int) -> list[str]:
    """The drawing on the grid of its box, with the size beneath."""
    width, height = UNIT * drawing.width, UNIT * drawing.height
    grid = [f"M{x} 0v{-height}" for x in range(0, width + 1, UNIT)]
    grid += [f"M0 {-y}h{width}" for y in range(0, height + 1, UNIT)]
    corners = [(UNIT * x, -UNIT * y) for x, y in map(drawing.pos.get, range(len(SIDES)))]
    outline = " ".join(f"{x},{y}" for x, y in corners)
    return [
        f'<g transform="translate({left} {bottom})">',
        f'<path d="{"".join(grid)}" stroke="#d5d9df"/>',
        f'<polygon points="{outline}" fill="#c5dcf5" stroke="#26384f" stroke-width="2"/>',
        *(f'<circle cx="{x}" cy="{y}" r="3" fill="#26384f"/>' for x, y in corners),
        f'<text x="{width // 2}" y="{CAPTION}">{drawing.width} × {drawing.height}</text>',
        "</g>",
    ]


def pictures(folder: Path) -> list[Path]:
    """Write boxes.svg."""
    found = drawings()
    left, bottom = UNIT, UNIT * (found[0].height + 1)
    panels = []
    for drawing in found:
        panels += panel(drawing, left, bottom)
        left += UNIT * (drawing.width + 1)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{left}" height="{bottom + 2 * UNIT}"'
        ' font-family="sans-serif" font-size="16" text-anchor="middle">',
        '<rect width="100%" height="100%" fill="white"/>',
        *panels,
        "</svg>\n",
    ]
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / "boxes.svg"
    path.write_text("\n".join(lines), encoding="utf-8")
    return [path]


if __name__ == "__main__":
    for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "out")):
        print(path.resolve())
