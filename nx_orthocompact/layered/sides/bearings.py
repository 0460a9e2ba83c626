"""Where the lines of a terminal lead, given a place across the flow for each item."""

from collections.abc import Mapping
from statistics import median_low

from nx_orthocompact.layered.layers.graph import LATERAL, Item, LayeredGraph, Stop, Terminal
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP


class Bearings:
    def __init__(self, graph: LayeredGraph, places: Mapping[Item, float]) -> None:
        self.graph, self.places = graph, places

    def place(self, stop: Stop) -> float:
        """That of its item, moved to the port if the author gave one."""
        x = self.places[stop.item]
        if not isinstance(stop, Terminal) or not stop.allowed:
            return x
        half = self.graph.diagram.nodes[stop.item.node].size[0] / 2
        for side in (self.graph.main_way(stop), UP, DOWN):
            if side in stop.allowed:
                span = stop.allowed[side]
                return x + sum(span) / 2 - half if span else x
        return x + half * ((RIGHT in stop.allowed) - (LEFT in stop.allowed))

    def target(self, terminal: Terminal) -> float:
        """The place of the next stop, or of the middle one of a trunk's."""
        return median_low(self.place(stop) for stop, _ in self.graph.neighbours[terminal])

    def lean(self, terminal: Terminal) -> float:
        """How far to the right of its node its lines lead."""
        return self.target(terminal) - self.places[terminal.item]

    def left_to_right(self, terminal: Terminal) -> tuple[int, float, int]:
        """Sorts the terminals that set out one way, so that their lines do not cross."""
        item, e = terminal.item, terminal.ends[0][0]
        stops = [stop for stop, _ in self.graph.neighbours[terminal]]
        if onward := [self.place(stop) for stop in stops if stop.item.layer != item.layer]:
            return 0, median_low(onward), e
        if stops[0].item is item:
            return 2, 0, e
        # Lines that come back to the layer are nested.
        there = self.place(stops[0])
        return (1, -there, -e) if there > self.places[item] else (-1, -there, e)

    def fan(self, v: int, way: int) -> list[Terminal]:
        """The terminals of a node that set out this way, from the left."""
        graph = self.graph
        own = (t for t in graph.terminals[v] if graph.neighbours[t][0].way != LATERAL)
        return sorted((t for t in own if graph.main_way(t) == way), key=self.left_to_right)
