"""Draws a few graphs as SVG files under out/."""

from pathlib import Path

import networkx as nx

import nx_orthocompact as oc


def given_shape() -> str:
    """A cycle whose edges carry their directions, with its kitty corners marked."""
    G = nx.Graph()
    sides = "ENESENWNENWSWNWSESWS"
    for v, side in enumerate(sides):
        oc.add_shaped_edge(G, v, (v + 1) % len(sides), side)
    return shown(oc.compact(G)).to_svg(kitty_corners=True)


def any_graph() -> str:
    """A graph without a shape: one is chosen for it."""
    G = nx.karate_club_graph()
    for _, data in G.nodes(data=True):
        data["color"] = "#ffd8a8" if data["club"] == "Officer" else "#c5dcf5"
    return shown(oc.compact(G)).to_svg()


def diagram() -> str:
    """Boxes, labels on the edges, a group, and a direction of flow."""
    G = nx.DiGraph()
    G.add_edge("queued", "running", label="start")
    G.add_edge("running", "paused", label="pause")
    G.add_edge("paused", "running", label="resume")
    G.add_edge("running", "done", label="finish")
    G.add_edge("running", "failed", label="error")
    G.add_edge("failed", "queued", label="retry", style="dashed")
    nx.set_node_attributes(G, {"done": "#c6f0c2", "failed": "#ffc9c9"}, "color")
    drawing = oc.compact(
        G,
        node_size=(80, 40),
        edge_label_size=(44, 16),
        groups={"active": ["running", "paused"]},
        flow="down",
    )
    return shown(drawing).to_svg()


def shown(drawing: oc.Drawing) -> oc.Drawing:
    print(drawing)
    return drawing


def main() -> None:
    folder = Path("out")
    folder.mkdir(exist_ok=True)
    for example in given_shape, any_graph, diagram:
        path = folder / f"{example.__name__}.svg"
        path.write_text(example(), encoding="utf-8")
        print(f"  written to {path.resolve()}")


if __name__ == "__main__":
    main()
