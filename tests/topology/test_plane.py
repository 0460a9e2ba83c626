from random import Random

import networkx as nx
import pytest
from planes import crossings, diagram_of

from nx_orthocompact.model.settings import Settings
from nx_orthocompact.topology.export import export, reopen
from nx_orthocompact.topology.planarize import planarize
from nx_orthocompact.topology.plane import NONE, BrokenWalk
from nx_orthocompact.topology.reinsertion import Regrowth
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import rules_of


def opened(graph):
    diagram = diagram_of(graph)
    rules = rules_of(diagram)
    return diagram, rules, reopen(planarize(diagram, Settings(effort=0)), rules)


def test_the_outer_face_outlives_the_part_that_named_it():
    diagram, rules, plane = opened(nx.lollipop_graph(5, 3))
    for outer in plane.darts():
        for node in range(len(diagram.nodes)):
            router = Router(plane.copy(), rules, Random(0))
            router.plane.outer = outer
            Regrowth(router, range(rules.edges)).one(node, False)
            assert router.plane.outer in router.plane.darts()
            assert crossings(diagram, export(router.plane, rules, {})) == 1


def test_a_face_without_a_dart_is_refused():
    with pytest.raises(BrokenWalk):
        opened(nx.cycle_graph(4))[2].face(NONE)


def test_every_walk_over_a_damaged_plane_ends():
    _, rules, sound = opened(nx.petersen_graph())
    broken = 0
    for seed in range(200):
        rng, plane = Random(seed), sound.copy()
        for column in (plane.after, plane.before, plane.owner):
            column[rng.choice(sound.darts())] = rng.choice(column)
        router = Router(plane, rules, rng)
        walks = [(plane.around, v) for v in range(len(plane.first))]
        walks += [(plane.face, dart) for dart in sound.darts()]
        walks += [(plane.path, curve) for curve in range(rules.edges)]
        for walk, start in walks:
            try:
                assert len(walk(start)) <= len(plane.origin)
            except BrokenWalk:
                broken += 1
        try:
            route = router.route(0, [0], [rng.choice(sound.darts())])
            assert not route or len(route.crossed) <= len(plane.origin)
        except BrokenWalk:
            broken += 1
    assert broken > 200
