"""Nodes on frames and edges that meet a frame from within, in random diagrams."""

from dataclasses import replace

import networkx as nx
import pytest
from layers import random_bordered
from phases import BOX, layered

import nx_orthocompact as oc
from nx_orthocompact.model.compass import STEP
from nx_orthocompact.model.diagram import Group, Unmet
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.verify import BadDrawing, verify
from nx_orthocompact.pipeline import draw

SEEDS = [seed for seed in range(150) if random_bordered(seed).groups]


def frames_round(diagram, v):
    g = diagram.nodes[v].group
    while g >= 0:
        yield g
        g = diagram.groups[g].parent


def depth_in(frame, point):
    """Positive inside, and 0 on the border."""
    return min(point[0] - frame[0], point[1] - frame[1], frame[2] - point[0], frame[3] - point[1])


@pytest.mark.parametrize("seed", SEEDS)
def test_each_end_comes_from_its_own_side_of_the_frame(seed):
    diagram = random_bordered(seed)
    diagram = replace(diagram, layering=diagram.layering._replace(ranks=()))
    placement, flow = draw(diagram, Settings(effort=0)).placement, STEP[diagram.layering.direction]
    assert not {"border", "frame"} & {loss.constraint for loss in placement.unmet}
    for node, (left, bottom, right, top) in zip(diagram.nodes, placement.boxes, strict=True):
        if node.border:
            centre = (left + right) / 2, (bottom + top) / 2
            assert depth_in(placement.frames[node.group], centre) == 0
    for edge, route in zip(diagram.edges, placement.routes):
        for which, (end, (tip, following)) in enumerate(zip(edge.ends, (route[:2], route[:-3:-1]))):
            node, others = diagram.nodes[edge[which]], set(frames_round(diagram, edge[1 - which]))
            if end.frame >= 0 and edge.ends[1 - which].frame < 0:
                frame = placement.frames[end.frame]
                near = [a + (b > a) / 2 - (b < a) / 2 for a, b in zip(tip, following)]
                assert depth_in(frame, tip) == 0
                assert (depth_in(frame, near) > 0) == (end.frame in others)
            elif end.frame < 0 and node.border and end.trunk < 0 and edge.ends[1 - which].frame < 0:
                onwards = sum(step * (b - a) for step, a, b in zip(flow, tip, following))
                assert onwards and (onwards > 0) == (
                    (node.border == "entry") == (node.group in others)
                )


def test_a_node_that_is_not_on_its_frame_must_be_reported():
    nodes = [BOX._replace(group=0)] * 2
    diagram = layered([(0, 1)], nodes=nodes, groups=[Group(padding=4)])
    inside = draw(diagram, Settings()).placement
    asking = replace(diagram, nodes=[nodes[0]._replace(border="entry"), nodes[1]])
    with pytest.raises(BadDrawing, match="node 0 is not on its frame"):
        verify(asking, inside)
    assert verify(asking, replace(inside, unmet=[Unmet("border", 0)])) == 0


def test_only_a_node_that_asks_for_it_may_lie_across_its_frame():
    nodes = [BOX._replace(group=0, border="entry"), BOX._replace(group=0)]
    diagram = layered([(0, 1)], nodes=nodes, groups=[Group(padding=4)])
    across = draw(diagram, Settings()).placement
    with pytest.raises(BadDrawing, match="does not hold just its own"):
        verify(replace(diagram, nodes=[nodes[1]] * 2), across)


def test_networkx_has_both_means():
    graph = nx.DiGraph([("tank", "inlet"), ("inlet", "motor"), ("motor", "brake")])
    graph.nodes["inlet"]["on_frame"] = "entry"
    drawing = oc.compact(
        graph,
        node_size=20,
        flow="right",
        groups={"pump": ["inlet", "motor", "brake"]},
        ports={("motor", "brake"): (None, ("frame", "pump"))},
    )
    left, _, right, _ = drawing.frames["pump"]
    assert (drawing.pos["inlet"][0], drawing.routes["motor", "brake"][-1][0]) == (left, right)


def test_networkx_refuses_another_word():
    graph = nx.DiGraph([(0, 1)])
    graph.nodes[0]["on_frame"] = "top"
    with pytest.raises(oc.InputError, match="on_frame of node 0"):
        oc.compact(graph, flow="down", groups={"g": [0, 1]})
