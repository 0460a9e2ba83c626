import pytest
from phases import SEEDS, Phases, layered, random_phases

from nx_orthocompact.layered.layers.upright import LEFT, RIGHT
from nx_orthocompact.layered.sides.refining import refined
from nx_orthocompact.model.diagram import Edge, End
from nx_orthocompact.model.layering import Rank


@pytest.mark.parametrize("seed", SEEDS)
def test_refining_keeps_the_order_and_leaves_each_label_one_item(seed):
    before = random_phases(seed).plan.graph
    after = refined(before)
    for old, new in zip(before.layers, after.layers, strict=True):
        assert [item for item in old if item in new] == [item for item in new if item in old]
    for e, (edge, path) in enumerate(zip(after.diagram.edges, after.paths)):
        assert all(stop.item in after.layers[stop.item.layer] for stop in path.stops)
        sizes = {"tail": edge.ends[0].label, "edge": edge.label, "head": edge.ends[1].label}
        keys = [key for stop in path.stops for key in stop.item.labels]
        assert sorted(keys) == sorted((kind, e) for kind, size in sizes.items() if size)


@pytest.mark.parametrize(
    ("may_part", "expected"), [(True, [[0], [1], [2]]), (False, [[0, 2], [1]])]
)
def test_a_trunk_parts_round_another_line_of_its_node_if_it_may(may_part, expected):
    pairs, shared = [(0, 1), (0, 2), (0, 3)], (End(trunk=0, may_part=may_part), End())
    edges = [Edge(0, 1, ends=shared), Edge(0, 2), Edge(0, 3, ends=shared)]
    terminals = Phases(layered(pairs, edges=edges)).refined.terminals[0]
    assert sorted([e for e, _ in terminal.ends] for terminal in terminals) == expected


def test_a_flat_edge_runs_from_side_to_side_unless_a_node_is_between():
    diagram = layered([(0, 1), (1, 2), (0, 2)], ranks=(Rank((0, 1, 2)),))
    paths = Phases(diagram).refined.paths
    assert [path.is_lateral for path in paths] == [True, True, False]
    assert [(path.end(0).side, path.end(1).side) for path in paths[:2]] == [(RIGHT, LEFT)] * 2
