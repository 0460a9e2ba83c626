"""Nodes on a cluster's frame, edges that meet one from within, and crowded cells."""

from itertools import combinations

import pytest
from rendered import gap, numbers, route

from nx_orthocompact import InputError, LayoutWarning

PUMP = """digraph { node [shape=box]
    subgraph cluster_pump { label=Pump; inlet [ortho_on_frame=entry]; outlet [ortho_on_frame=exit]
        inlet -> motor -> outlet }
    tank -> inlet; outlet -> hose }"""


def assert_on_frame(drawn):
    _, bottom, _, top = drawn.frame("cluster_pump")
    heights = [numbers(drawn.nodes[v]["pos"])[1] for v in ("inlet", "outlet")]
    assert heights == pytest.approx([top, bottom])


@pytest.mark.filterwarnings("error")
def test_a_frame_runs_through_its_entries_and_exits(draw):
    assert_on_frame(draw(PUMP))


@pytest.mark.filterwarnings("ignore:the right-angled drawing")
def test_they_stay_on_it_when_the_result_is_laid_out_again(draw, laid_out):
    assert_on_frame(draw(laid_out(PUMP)))


def test_the_compact_style_says_that_it_keeps_them_inside(draw):
    with pytest.warns(LayoutWarning, match="nodes inlet, outlet could not stand on the frame"):
        drawn = draw(PUMP, style="compact")
    assert gap(numbers(drawn.nodes["inlet"]["pos"]), drawn.frame("cluster_pump")) < 0


def test_another_word_is_refused(draw):
    with pytest.raises(InputError, match="node inlet has ortho_on_frame=top; use entry or exit"):
        draw(PUMP.replace("entry", "top"))


def test_a_node_outside_all_clusters_is_named(draw):
    with pytest.warns(LayoutWarning, match="node a has ortho_on_frame, but is in no cluster"):
        draw("digraph { a [ortho_on_frame=entry]; a -> b }")


WITHIN = """digraph { compound=true; subgraph cluster_s { s [shape=point, style=invis]; a -> b
    s -> a [ltail=cluster_s]; b -> s [lhead=cluster_s] } }"""


@pytest.mark.filterwarnings("error")
def test_edges_to_a_speck_that_stands_for_their_own_cluster_meet_its_frame(draw):
    drawn = draw(WITHIN)
    _, bottom, _, top = drawn.frame("cluster_s")
    assert (route(drawn.edge("s", "a"))[0][1], route(drawn.edge("b", "s"))[-1][1]) == (top, bottom)


def test_the_compact_style_names_those_edges(draw):
    with pytest.warns(LayoutWarning, match="edges .* could not meet the frame from within"):
        draw(WITHIN, style="compact")


def test_ends_that_crowd_one_cell_all_reach_it_apart(draw):
    cells = '<tr><td port="top">Head</td></tr><tr><td>one</td></tr><tr><td>two</td></tr>'
    heads = ("crow", "tee", "odot", "vee")
    edges = "; ".join(f"{head} -> t:top:w [arrowhead={head}]" for head in heads)
    table = f'<<table border="0" cellborder="1" cellspacing="0">{cells}</table>>'
    with pytest.warns(LayoutWarning, match="could not use its head port"):
        drawn = draw(f"digraph {{ rankdir=LR; t [shape=plain, label={table}]; {edges} }}")
    left, bottom, right, top = drawn.box("t")
    tips = [route(edge)[-1] for edge in drawn.edges]
    assert all(abs(gap(tip, (left, top - (top - bottom) / 3, right, top))) < 2 for tip in tips)
    assert all(gap(a, b) >= 8 for a, b in combinations(tips, 2))
