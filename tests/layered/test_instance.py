import pytest
from furnished import check_solution
from phases import SEEDS, random_phases
from stated import check_layered

from nx_orthocompact.layered.instance import balanced_instance


@pytest.mark.parametrize("seed", SEEDS)
def test_the_compaction_starts_from_a_drawing_that_keeps_all_that_was_said(seed):
    phases = random_phases(seed)
    instance = balanced_instance(phases.posed())
    check_solution(instance.problem, instance.problem.start)
    check_layered(phases.given, instance.place(instance.problem.start))
