"""The DOT that PlantUML sends. Each file in `recorded` starts with its diagram."""

import math
from pathlib import Path

import pytest
from rendered import gap, numbers, route, runs

pytestmark = pytest.mark.filterwarnings("error")

START = 'digraph unix { searchsize=500; node [shape=rect, label=""]; edge [arrowhead=none];'
FLOWS = {"TB": (0, -1), "BT": (0, 1), "LR": (1, 0), "RL": (-1, 0)}


def recorded(name, rankdir=None):
    text = Path(__file__).with_name("recorded").joinpath(f"{name}.dot").read_text()
    return text.replace("searchsize", f"rankdir={rankdir};searchsize") if rankdir else text


def centre(drawn, name):
    return numbers(drawn.nodes[name]["pos"])


def ends_at(drawn, name):
    """For each painted edge of the node: the other node, and the route from this one."""
    for edge in (edge for edge in drawn.edges if edge.get("color")):
        tail, head = edge["ends"]
        if name in (tail, head):
            yield (head, route(edge)) if name == tail else (tail, route(edge)[::-1])


def heading(line):
    (x, y), (u, v) = line[:2]
    return (u > x) - (u < x), (v > y) - (v < y)


def test_every_end_has_room_for_an_arrowhead_that_the_dot_does_not_mention(draw):
    drawn = draw(START + "sh0001 -> sh0002 -> sh0003 -> sh0001; sh0001 -> sh0003 }")
    for edge in drawn.edges:
        assert all(max(r[2] - r[0], r[3] - r[1]) >= 18 for r in (runs(edge)[0], runs(edge)[-1]))


@pytest.mark.parametrize("rankdir", FLOWS)
def test_ports_stand_on_their_frame_and_are_met_from_the_side_that_a_line_comes_from(
    picture_of_frames, rankdir
):
    drawn, (dx, dy) = picture_of_frames(recorded("ports", rankdir)), FLOWS[rankdir]
    frame, axis = drawn.frame("cluster6"), abs(dy)
    for port, outwards in (("sh0010", (-dx, -dy)), ("sh0011", (-dx, -dy)), ("sh0012", (dx, dy))):
        assert centre(drawn, port)[axis] == pytest.approx(frame[axis + 2 * (sum(outwards) > 0)])
        for other, line in ends_at(drawn, port):
            is_inner = other == "sh0013"
            assert heading(line) == (tuple(-step for step in outwards) if is_inner else outwards)
            assert math.dist(line[0], centre(drawn, port)) == pytest.approx(6)
            assert all((gap(point, frame) < 0) == is_inner for point in line)


def test_the_names_of_ports_have_room(picture_of_frames):
    drawn = picture_of_frames(recorded("ports"))
    water, emergency_supply = 40, 125
    apart = abs(centre(drawn, "sh0010")[0] - centre(drawn, "sh0011")[0])
    assert apart > (water + emergency_supply) / 2


def test_the_edges_that_chain_ports_together_are_not_painted(picture_of_frames):
    drawn = picture_of_frames(recorded("ports"))
    helpers = [edge for edge in drawn.edges if not edge.get("color")]
    assert len(helpers) == 3 and not any("_draw_" in edge for edge in helpers)


def test_a_title_that_came_on_a_helper_node_is_still_in_the_picture(picture_of_frames):
    """PlantUML looks for it by its colour, and fails without it."""
    title = picture_of_frames(recorded("ports")).subgraphs["cluster6"]["_ldraw_"]
    assert any(op.get("color") == "#000007" for op in title)


def test_arrows_to_a_state_end_on_its_frame_from_within_and_from_outside(draw):
    drawn = draw(recorded("parent"))
    frame = drawn.frame("cluster6")
    for tail, sign in (("sh0011", -1), ("sh0012", 1)):
        edge = drawn.edge(tail, "zaent0002")
        *before, end = route(edge)
        assert gap(end, frame) == 0
        assert all(sign * gap(point, frame) > 0 for point in (*before, numbers(edge["lp"])))


def test_a_helper_point_does_not_push_the_members_of_its_frame_aside(draw):
    drawn = draw(recorded("right"))
    left, _, right, _ = drawn.frame("cluster12")
    assert centre(drawn, "sh0016")[0] == pytest.approx((left + right) / 2, abs=1)


def test_right_holds_between_two_frames_that_another_edge_joins(draw):
    drawn = draw(recorded("right"))
    line = route(drawn.edge("sh0011", "zaent0005"))
    assert len(line) == 2 and heading(line) == (1, 0)
    assert line[1][0] == drawn.frame("cluster12")[0]


def test_an_actor_stands_beside_the_one_column_of_its_use_cases(draw):
    drawn = draw(recorded("actor"))
    (x, y), frame = centre(drawn, "sh0014"), drawn.frame("cluster6")
    assert len({centre(drawn, f"sh001{i}")[0] for i in range(4)}) == 1
    assert x < frame[0] and frame[1] < y < frame[3]


@pytest.mark.parametrize("users", [1, 3, 4, 5, 9])
def test_every_line_reaches_a_lollipop(draw, users):
    text = "\n".join(line for line in recorded("lollipop").splitlines() if "->" not in line)
    lines = [
        f'u{i} [shape=rect]; u{i} -> sh0006:h [arrowhead=none, color="#00010{i}"];'
        for i in range(users)
    ]
    drawn = draw(text.removesuffix("}") + "".join(lines) + "}")
    ends = [line for _, line in ends_at(drawn, "sh0006")]
    assert [math.dist(line[0], centre(drawn, "sh0006")) for line in ends] == pytest.approx(
        [9] * users, abs=0.3
    )
    assert len({line[0] for line in ends}) == (users if users <= 5 else 1)
    assert sum(heading(line) == (0, -1) for line in ends) == (users == 5)  # across its caption


def test_lines_meet_an_icon_only_where_its_figure_or_its_caption_is(draw):
    drawn = draw(recorded("icon"))
    ends = [(v, line) for v in ("sh0006", "sh0007") for _, line in ends_at(drawn, v)]
    assert len(ends) == 5
    for v, line in ends:
        (x, y), bottom = line[0], drawn.box(v)[1]
        assert y <= bottom + 16 or (heading(line) == (0, 1) and abs(x - centre(drawn, v)[0]) <= 7)


def test_a_stop_is_entered_without_a_hook(draw):
    drawn = draw(recorded("stop"))
    ends = dict(ends_at(drawn, "sh0009"))
    assert len(ends["sh0008"]) == 2 and heading(ends["sh0008"]) == (-1, 0)
    assert heading(ends["sh0007"]) in ((0, 1), (1, 0))


def test_four_lines_into_a_stop_share_a_trunk(draw):
    drawn = draw(
        START + "sh0009 [shape=circle, width=0.3]; { sh0001 sh0002 sh0003 sh0004 } -> sh0009 }"
    )
    assert len({route(edge)[-1] for edge in drawn.edges}) == 1


def test_no_line_crosses_a_title_at_the_left_or_in_the_middle(draw):
    drawn = draw(recorded("title"))
    (x, _), (left, _, right, _), width = route(drawn.edges[0])[-1], drawn.frame("cluster6"), 100
    assert x > left + width and abs(x - (left + right) / 2) > width / 2


def test_unlinked_states_read_in_written_order(draw):
    drawn = draw(START + "sh0001 [width=0.7]; sh0002 [width=2]; sh0003 [width=2.1] }")
    places = [centre(drawn, f"sh000{i}") for i in (1, 2, 3)]
    assert places == sorted(places, key=lambda place: (-place[1], place[0]))
