"""Draws a few graphs as SVG files under out/."""

from pathlib import Path

import gallery
import networkx as nx

import nx_orthocompact as oc


def given_shape() -> oc.Drawing:
    """A cycle whose edges carry their directions."""
    G = nx.Graph()
    sides = "ENESENWNENWSWNWSESWS"
    for v, side in enumerate(sides):
        oc.add_shaped_edge(G, v, (v + 1) % len(sides), side)
    return oc.compact(G)


def main() -> None:
    folder = Path("out")
    folder.mkdir(exist_ok=True)
    for example in *gallery.EXAMPLES, given_shape:
        drawing, path = example(), folder / f"{example.__name__}.svg"
        path.write_text(drawing.to_svg(kitty_corners=example is given_shape), encoding="utf-8")
        print(f"{drawing}\n  written to {path.resolve()}")


if __name__ == "__main__":
    main()
