"""Small layered diagrams, and the result of each phase of the layered style for a seed."""

from dataclasses import replace
from functools import cache, cached_property
from random import Random

from layers import random_layered

from nx_orthocompact.layered.across.coordinates import placed_across, rough_places
from nx_orthocompact.layered.along.first_drawing import first_drawing
from nx_orthocompact.layered.instance import Structure, pose_first_drawing
from nx_orthocompact.layered.layers.fans import fans_of
from nx_orthocompact.layered.layers.plans import Planner
from nx_orthocompact.layered.sides.docks import docking_for, rough_docking
from nx_orthocompact.layered.sides.labels import label_sides
from nx_orthocompact.layered.sides.refining import refined
from nx_orthocompact.model.compass import SOUTH
from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.layering import Layering, Precedence
from nx_orthocompact.model.settings import Settings

BOX = Node((40, 20))
SPACING, GAP, LABEL_GAP = 12, 6, 3
SEEDS = range(48)
ANY_WIDTH = float("inf")


def layered(pairs, direction=SOUTH, nodes=None, edges=None, groups=(), **said):
    nodes = nodes or [BOX] * (1 + max(map(max, pairs)))
    precedences = tuple(Precedence(*pair, edge=e) for e, pair in enumerate(pairs))
    edges = edges or [Edge(*pair[:2]) for pair in pairs]
    layering = Layering(direction, precedences, **said)
    return Diagram(nodes, edges, groups, None, SPACING, GAP, LABEL_GAP, layering=layering)


def merging(diagram):
    """The same diagram, in which all plain tails look alike, and so do all plain heads."""
    edges = []
    for edge in diagram.edges:
        for which, end in enumerate(edge.ends):
            if end.trunk < 0 and end.frame < 0 and not end.ports and edge.tail != edge.head:
                edge = edge.with_end(which, end._replace(look=which))
        edges.append(edge)
    return replace(diagram, edges=edges)


def random_case(seed):
    """A random layered diagram. One in three leaves it to the style to choose more trunks."""
    diagram = random_layered(seed)
    return merging(diagram) if seed % 3 == 2 else diagram


def random_pairs(seed, count, edges):
    """The edges of a connected graph, each from the lesser node to the greater."""
    rng = Random(seed)
    pairs = {(rng.randrange(v), v) for v in range(1, count)}
    while len(pairs) < edges:
        pairs.add(tuple(sorted(rng.sample(range(count), 2))))
    return sorted(pairs)


class Phases:
    """Each phase runs when its result is first asked for."""

    def __init__(self, diagram):
        self.given, self.layering = diagram, diagram.layering
        self.planner = Planner(diagram, diagram.layering, Settings(effort=0), 1)
        self.diagram = self.planner.diagram

    @cached_property
    def plan(self):
        return self.planner.searched(1)[0]

    @cached_property
    def fans(self):
        return fans_of(self.diagram, self.layering, self.plan.ranking.rank)

    @cached_property
    def refined(self):
        return refined(self.plan.graph)

    @cached_property
    def places(self):
        rough = rough_docking(self.refined, label_sides(self.refined))
        return rough_places(rough, self.fans, ANY_WIDTH)

    @cached_property
    def docking(self):
        return docking_for(self.refined, label_sides(self.refined), self.places)

    @cached_property
    def across(self):
        return placed_across(self.docking, self.fans, self.planner.tree, ANY_WIDTH)

    @cached_property
    def first(self):
        centred = [0] * len(self.refined.layers)
        return first_drawing(self.docking, self.across, centred, self.layering.distance(2))

    def posed(self, shortest=False):
        """A new one each time, since making an instance of it adds to its problem."""
        structure = Structure(
            self.layering, self.plan.ranking.forward, self.planner.tree, self.fans
        )
        first = self.planner.upright.restored(self.first)
        return pose_first_drawing(self.given, structure, first, shortest)


@cache
def random_phases(seed):
    """Tests share these, since no phase changes the result of another."""
    return Phases(random_case(seed))
