from dataclasses import replace

import pytest
from furnished import check_solution

from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.selection import Selection, in_time
from nx_orthocompact.sketch.given import pose_given

PATH = Diagram([Node((40, 10))] * 3, [Edge(0, 1), Edge(1, 2)], spacing=10, edge_spacing=4)


def path(*directions):
    edges = [edge._replace(shape=(way,)) for edge, way in zip(PATH.edges, directions)]
    return pose_given(replace(PATH, edges=edges))


def best_of(candidates, **limits):
    selection = Selection(Cost(PATH, Goal(**limits), 1), Clock())
    selection.consider(candidates)
    return selection.winner()


def test_the_smallest_shape_wins_and_starts_from_its_drawing():
    row, corner, column = path(0, 0), path(0, 1), path(1, 1)
    assert best_of([corner, column]) is column
    assert best_of([row, path(0, 1)]) is row
    check_solution(column.problem, column.problem.start)
    assert [at[1] for at in column.problem.start] == [40, 50]


def test_a_shape_that_fits_beats_a_smaller_one():
    row, corner = path(0, 0), path(0, 1)
    assert best_of([row, corner], max_width=100) is corner


@pytest.mark.parametrize(("limit", "made"), [(0, 1), (None, 5)])
def test_no_candidate_but_the_first_is_made_when_the_time_is_up(limit, made):
    candidates = iter(range(5))
    assert list(in_time(candidates, Clock(limit))) == list(range(made))
    assert len(list(candidates)) == 5 - made
