"""DOT of the kind that PlantUML sends."""

import pytest
from rendered import gap, numbers, route, runs

pytestmark = pytest.mark.filterwarnings("error")

START = 'digraph unix { searchsize=500; node [shape=rect, label=""]; edge [arrowhead=none];'


def test_every_end_has_room_for_an_arrowhead_that_the_dot_does_not_mention(draw):
    drawn = draw(START + "sh0001 -> sh0002 -> sh0003 -> sh0001; sh0001 -> sh0003 }")
    for edge in drawn.edges:
        assert all(max(r[2] - r[0], r[3] - r[1]) >= 18 for r in (runs(edge)[0], runs(edge)[-1]))


def test_an_edge_to_a_package_stops_on_its_frame(draw):
    drawn = draw(
        START + "subgraph cluster4 { za1 [shape=point, width=.01]; sh0002 } sh0001 -> za1 }"
    )
    assert gap(route(drawn.edges[0])[-1], drawn.frame("cluster4")) == 0


def test_entry_and_exit_points_come_first_and_last_in_their_own_frame(draw):
    drawn = draw(
        START
        + """subgraph cluster6 { { rank=source; sh0002 } { rank=sink; sh0004 } sh0003 }
        sh0001 -> sh0002:P; sh0004:P -> sh0005 }"""
    )
    heights = [numbers(drawn.nodes[f"sh000{i}"]["pos"])[1] for i in range(1, 6)]
    assert heights == sorted(set(heights), reverse=True)
