from random import Random

import networkx as nx
import pytest
from planes import crossings, diagram_of, random_diagram

from nx_orthocompact.model.diagram import Sketch
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.sketch.embedding import embed
from nx_orthocompact.topology.moves import vary


def walk(diagram, steps, seed=0):
    plane, rng = embed(diagram, Settings(effort=0)), Random(seed)
    yield plane
    for _ in range(steps):
        yield (plane := vary(diagram, plane, rng))


@pytest.mark.parametrize(("ports", "groups"), [(0, 0), (0.5, 0), (0, 4), (0.4, 3)])
@pytest.mark.parametrize("seed", range(12))
def test_a_move_keeps_every_promise_and_adds_no_crossing(seed, ports, groups):
    diagram = random_diagram(seed, ports, groups)
    counts = [crossings(diagram, plane) for plane in walk(diagram, 15, seed)]
    assert counts == sorted(counts, reverse=True)


def test_the_walk_reaches_every_embedding_and_outer_face():
    # Four paths between two nodes: any two of them may be outside, with either order of the rest.
    diagram = diagram_of(nx.complete_bipartite_graph(2, 4))
    seen = set()
    for plane in walk(diagram, 400):
        outer = next(face for face in plane.faces() if plane.outer in face)
        ring = list(plane.rotation[0])
        first = next(i for i, dart in enumerate(ring) if dart in outer)
        seen.add(tuple(plane.origin[dart ^ 1] for dart in ring[first:] + ring[:first]))
    assert len(seen) == 24


def test_a_loop_stays_empty():
    diagram = diagram_of(nx.MultiGraph([(0, 1), (0, 2), (1, 2), (0, 3), (0, 0)]))
    loop = next(e for e, edge in enumerate(diagram.edges) if edge.tail == edge.head)
    for plane in walk(diagram, 50):
        links = {dart >> 1 for dart in plane.paths[loop]}
        inside = [face for face in plane.faces() if {dart >> 1 for dart in face} == links]
        assert inside and plane.outer not in inside[0]


def test_a_sketch_has_no_other_embedding():
    sketch = Sketch([(0, 0), (5, 1), (1, 5), (-4, 1)], [()] * 3)
    first, *others = walk(diagram_of(nx.star_graph(3), sketch=sketch), 5)
    assert others == [first] * 5
