from itertools import pairwise

import pytest
from furnished import check_solution
from phases import BOX, SEEDS, SPACING, Phases, layered, random_pairs, random_phases
from stated import across, along

from nx_orthocompact.model.compass import SOUTH
from nx_orthocompact.model.diagram import Node


def stacked_boxes(diagram, shortest=False):
    return Phases(diagram).posed(shortest).branched_placement().boxes


@pytest.mark.parametrize("seed", SEEDS)
def test_stacking_moves_nothing_across_the_flow_and_leaves_a_valid_start(seed):
    phases = random_phases(seed)
    posed, flow = phases.posed(), phases.layering.direction
    first = phases.planner.upright.restored(phases.first).boxes
    stacked = posed.branched_placement().boxes
    assert len({a - b for a, b in zip(across(first, flow), across(stacked, flow))}) == 1
    check_solution(posed.builder.problem, posed.builder.problem.start)


@pytest.mark.parametrize("seed", range(15))
def test_a_layer_of_like_nodes_becomes_a_row(seed):
    nodes = [Node((40, 20 + 4 * (v % 3))) for v in range(10)]
    phases = Phases(layered(random_pairs(seed, 10, 15), nodes=nodes))
    centres = along(phases.posed().branched_placement().boxes[:10], SOUTH)
    rows = set(zip(phases.plan.ranking.rank, centres))
    assert len(rows) == len(set(phases.plan.ranking.rank))


def test_a_chain_is_no_longer_than_its_gaps_ask():
    boxes = stacked_boxes(layered([(0, 1), (1, 2)], gap=30))
    assert [upper[1] - lower[3] for upper, lower in pairwise(boxes)] == [30, 30]


def test_the_shortest_drawing_gives_up_its_rows():
    deep = Node((40, 50))
    diagram = layered(
        [(0, 1), (0, 2), (1, 3), (2, 4), (3, 5), (4, 5)], nodes=[BOX, deep, BOX, BOX, deep, BOX]
    )
    in_rows, shortest = stacked_boxes(diagram), stacked_boxes(diagram, shortest=True)
    centres = along(in_rows, SOUTH)
    assert (centres[1], centres[3]) == (centres[2], centres[4])
    assert shortest[0][3] - shortest[5][1] == 20 + 50 + 20 + 20 + 3 * SPACING
