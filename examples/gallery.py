"""The diagrams of the gallery: python examples/gallery.py [FOLDER]"""

import sys
from pathlib import Path

import networkx as nx

import nx_orthocompact as oc

GREEN, YELLOW, RED, ORANGE = "#d3f2d0", "#fff3bf", "#ffd9d9", "#ffe3bd"


def flowchart() -> oc.Drawing:
    G = nx.DiGraph()
    G.add_node("Order arrives", outline="rounded", color=GREEN)
    G.add_nodes_from(["In stock?", "Card accepted?", "Try again?"], outline="diamond", color=YELLOW)
    G.add_node("Shipped", outline="rounded", color=GREEN)
    G.add_node("Cancelled", outline="rounded", color=RED)
    G.add_edge("Order arrives", "In stock?")
    G.add_edge("In stock?", "Charge the card", label="yes")
    G.add_edge("In stock?", "Order from the supplier and wait for it", label="no")
    G.add_edge("Order from the supplier and wait for it", "Charge the card")
    G.add_edge("Charge the card", "Card accepted?")
    G.add_edge("Card accepted?", "Pack the goods", label="yes")
    G.add_edge("Card accepted?", "Try again?", label="no")
    G.add_edge("Try again?", "Charge the card", label="yes")
    G.add_edge("Try again?", "Cancelled", label="no")
    G.add_edge("Pack the goods", "Shipped")
    return oc.compact(G, fit_text=True, flow="down")


def tree() -> oc.Drawing:
    sections = {
        "Orchestra": ["Strings", "Winds", "Percussion"],
        "Strings": ["Violin", "Viola", "Cello", "Double bass"],
        "Winds": ["Woodwind", "Brass"],
        "Woodwind": ["Flute", "Oboe", "Clarinet"],
        "Brass": ["Horn", "Trumpet", "Tuba"],
        "Percussion": ["Timpani", "Cymbals"],
    }
    G = nx.DiGraph(sections)
    nx.set_node_attributes(G, dict.fromkeys(sections, ORANGE), "color")
    return oc.compact(G, fit_text=True, flow="right", merge_edges=True)


def classes() -> oc.Drawing:
    members = {
        "Item": ["title: str\nyear: int", "is_available(): bool"],
        "Book": ["isbn: str\npages: int", ""],
        "Film": ["minutes: int", ""],
        "Map": ["scale: int", ""],
        "Library": ["name: str", "find(title): Item\nenrol(name): Member"],
        "Member": ["name: str\ncard: int", "borrow(item): Loan"],
        "Loan": ["due: date", "renew()\nfine(): Decimal"],
        "«interface»\nCatalogue": ["find(title): Item"],
    }
    G = nx.DiGraph()
    for name, parts in members.items():
        G.add_node(name.split()[-1], compartments=[name, *parts])
    for kind in "Book", "Film", "Map":
        G.add_edge("Item", kind, dir="back", arrowtail="empty")
    G.add_edge("Catalogue", "Library", dir="back", arrowtail="empty", style="dashed")
    G.add_edge("Library", "Item", dir="back", arrowtail="diamond", headlabel="*")
    G.add_edge("Library", "Member", dir="back", arrowtail="odiamond", headlabel="*")
    G.add_edge("Member", "Loan", arrowhead="vee", label="takes", headlabel="0..5")
    G.add_edge("Loan", "Item", arrowhead="vee", headlabel="1")
    return oc.compact(G, fit_text=True, flow="down", merge_edges=True)


def tables() -> oc.Drawing:
    columns = {
        "patient": ["id", "name\nborn"],
        "doctor": ["id", "name\nward_id"],
        "ward": ["id", "name\nfloor"],
        "visit": ["id", "patient_id\ndoctor_id\nstarts_at"],
        "prescription": ["visit_id\ndrug_id", "dose"],
        "drug": ["id", "name\nstrength"],
        "invoice": ["id", "visit_id\namount"],
    }
    G = nx.DiGraph()
    for name, parts in columns.items():
        G.add_node(name, compartments=[name, *parts], color=YELLOW)
    one, at_most_one, some, any_number = "teetee", "teeodot", "crowtee", "crowodot"
    for parent, child, label, how_many in [
        ("patient", "visit", "books", any_number),
        ("doctor", "visit", "holds", any_number),
        ("ward", "doctor", "employs", some),
        ("visit", "prescription", "leads to", any_number),
        ("drug", "prescription", "is named in", any_number),
        ("visit", "invoice", "is billed by", at_most_one),
    ]:
        G.add_edge(parent, child, label=label, dir="both", arrowtail=one, arrowhead=how_many)
    return oc.compact(G, fit_text=True)


def states() -> oc.Drawing:
    G = nx.DiGraph()
    G.add_node("start", label="", outline="ellipse", color="black")
    G.add_edge("start", "idle")
    for before, event, after in [
        ("idle", "dial", "resolving"),
        ("resolving", "found", "handshake"),
        ("handshake", "accepted", "sending"),
        ("sending", "sent", "waiting"),
        ("waiting", "reply", "sending"),
        ("waiting", "hang up", "closed"),
        ("handshake", "refused", "backing off"),
        ("backing off", "retry", "resolving"),
    ]:
        G.add_nodes_from([before, after], outline="rounded")
        G.add_edge(before, after, label=event)
    groups = {
        "connecting": ["resolving", "handshake", "backing off"],
        "open": ["sending", "waiting"],
    }
    return oc.compact(G, fit_text=True, flow="down", groups=groups)


def network() -> oc.Drawing:
    G = nx.karate_club_graph()
    for _, data in G.nodes(data=True):
        if data["club"] == "Officer":
            data["color"] = ORANGE
    return oc.compact(G, fit_text=True)


def floor_plan() -> oc.Drawing:
    """A plan as it was measured, in the least area that has room for what stands in it."""
    G = nx.Graph()
    outside = [(0, 0), (50, 0), (70, 0), (120, 0), (120, 30), (120, 55), (120, 90), (70, 90)]
    outside += [(40, 90), (40, 110), (10, 110), (10, 90), (0, 90), (0, 45)]
    nx.add_cycle(G, outside, width=4)
    nx.add_path(G, [(50, 0), (50, 45), (0, 45)], width=2)
    nx.add_path(G, [(70, 0), (70, 30), (70, 45), (70, 55), (70, 90)], width=2)
    G.add_edges_from([((70, 30), (120, 30)), ((70, 55), (120, 55)), ((50, 45), (70, 45))], width=2)
    G.edges[(40, 110), (10, 110)]["min_length"] = 96  # a bay window
    G.edges[(10, 90), (0, 90)]["min_length"] = 60
    pos = {corner: corner for corner in G}
    nx.set_node_attributes(G, "", "label")

    sizes = {}
    for name, place, size, color in [
        ("Kitchen", (25, 22), (120, 80), YELLOW),
        ("Hall", (60, 22), (48, 80), ORANGE),
        ("Living room", (35, 68), (192, 92), GREEN),
        ("Study", (95, 15), (100, 44), GREEN),
        ("Bath", (95, 42), (100, 44), YELLOW),
        ("Bedroom", (95, 72), (100, 60), RED),
    ]:
        G.add_node(name, color=color)
        pos[name], sizes[name] = place, size
    return oc.compact(G, pos=pos, node_size=sizes, spacing=12, edge_spacing=12)


def rooms() -> oc.Drawing:
    G = nx.DiGraph()
    for here, way, back, there in [
        ("Quay", "north", "south", "Market"),
        ("Quay", "east", "west", "Boathouse"),
        ("Boathouse", "east", "west", "Slipway"),
        ("Market", "west", "east", "Chandlery"),
        ("Market", "north", "south", "Chapel"),
        ("Chandlery", "north", "south", "Rope walk"),
        ("Chapel", "east", "west", "Orchard"),
        ("Orchard", "east", "west", "Mill"),
        ("Slipway", "north", "south", "Lock gate"),
        ("Lock gate", "east", "west", "Lighthouse"),
    ]:
        G.add_edge(here, there, exit=way)
        G.add_edge(there, here, exit=back)
    G.add_edge("Rope walk", "Chapel", exit="east")
    G.add_edge("Mill", "Lock gate", exit="south")
    G.add_edge("Market", "Lock gate", exit="east", label="bridge")
    G.add_edge("Orchard", "Boathouse", exit="south", color="steelblue")
    G.add_edge("Chandlery", "Quay", exit=["south", "east"], label="alley")
    G.add_edge("Chapel", "Belfry", label="stairs", style="dashed")
    G.add_edge("Lighthouse", "Lamp room", label="ladder", style="dashed")
    G.nodes["Quay"]["color"] = GREEN
    nx.set_node_attributes(G, dict.fromkeys(["Belfry", "Lamp room"], YELLOW), "color")
    return oc.compact(G, shape="exit", relax=True, fit_text=True)


EXAMPLES = flowchart, tree, classes, tables, states, network, floor_plan, rooms


def pictures(folder: Path) -> list[Path]:
    """Write an SVG file for each example."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{example.__name__}.svg" for example in EXAMPLES]
    for example, path in zip(EXAMPLES, paths):
        example().save(path)
    return paths


if __name__ == "__main__":
    for path in pictures(Path(sys.argv[1] if sys.argv[1:] else "out")):
        print(path.resolve())
