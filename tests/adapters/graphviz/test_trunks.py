"""Junctions, diamonds, dashes, trunks and labels in both styles, judged on Graphviz's picture."""

import math
import warnings
from functools import partial
from itertools import combinations, pairwise

import pytest
from judge import letters, overlap
from rendered import Rendered, gap, hull, inside, numbers, route, runs, texts

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")


@pytest.fixture(params=["layered", "compact"])
def style(request):
    return request.param


@pytest.fixture
def picture_of(draw, style):
    def run(body, **options):
        return draw(f"digraph {{ node [shape=box]; {body} }}", style=style, **options)

    return run


def ends_at(picture, v):
    """The point of each end at a node."""
    return [route(e)[-k] for e in picture.edges for k in (0, 1) if e["ends"][k] == v]


def size(picture, v):
    left, bottom, right, top = picture.box(v)
    return round(right - left), round(top - bottom)


def share_a_line(a, b):
    shared = (sorted(overlap(p, q)) for p in runs(a) for q in runs(b))
    return any(across > -1 and along > 1 for across, along in shared)


def merged(picture):
    pairs = combinations(picture.edges, 2)
    return {frozenset((a["ends"], b["ends"])) for a, b in pairs if share_a_line(a, b)}


@pytest.mark.parametrize("count", [3, 4, 5, 11])
@pytest.mark.parametrize("look", ["shape=point", 'shape=none, label="", width=0, height=0'])
def test_a_junction_keeps_its_size_and_its_lines_meet(picture_of, look, count):
    taps = " ".join(f"t{i}" for i in range(1, count))
    picture = picture_of(f"j [{look}]; edge [dir=none]; main -> j -> {{{taps}}}")
    assert max(size(picture, "j")) <= 4
    centre = numbers(picture.nodes["j"]["pos"])
    assert all(math.dist(point, centre) < 0.1 for point in ends_at(picture, "j"))


def test_a_junction_with_ports_forks_into_the_tops_of_boxes(picture_of):
    picture = picture_of(
        """j [shape=none, label="", width=0, height=0]; edge [dir=none, tailport=s, headport=n]
        main -> j -> {a b c d e}"""
    )
    assert len(set(ends_at(picture, "j"))) == 1
    assert all(letters(route(e))[0] == letters(route(e))[-1] == "S" for e in picture.edges)


def test_junctions_may_follow_each_other_and_have_loops(picture_of):
    picture = picture_of("j, k [shape=point]; {a b c} -> j -> k -> {d e f g}; j -> j; j -> k")
    assert size(picture, "j") == size(picture, "k") == (4, 4)


@pytest.mark.parametrize("more", ["", "ask -> late [label=maybe]", "no -> ask"])
def test_each_edge_has_its_own_tip_of_a_diamond(picture_of, more):
    picture = picture_of(
        f"""ask [shape=diamond, label="Is it ripe?"]; start -> ask
        ask -> yes [label=yes]; ask -> no [label=no]; {more}"""
    )
    (x, y), ends = numbers(picture.nodes["ask"]["pos"]), ends_at(picture, "ask")
    left, bottom, right, top = picture.box("ask")
    tips = [(left, y), (right, y), (x, bottom), (x, top)]
    met = {tip for tip in tips for point in ends if math.dist(tip, point) < 3}
    assert len(met) == len(ends)


@pytest.mark.parametrize("line", ["dashed", "dotted"])
@pytest.mark.parametrize("way", ["forward", "both", "none"])
def test_a_broken_line_is_long_enough_to_show_it(picture_of, line, way):
    for edge in picture_of(f"nodesep=0.1; edge [style={line}, dir={way}]; a -> b -> c").edges:
        shaft = [numbers(word) for word in edge["pos"].split() if word[0] not in "se"]
        assert sum(map(math.dist, shaft, shaft[1:])) >= 17


def test_samehead_and_sametail_meet_in_one_point(picture_of):
    picture = picture_of("s -> {a b c} [sametail=x]; {a b c} -> t [samehead=x]; a -> b")
    assert len(set(ends_at(picture, "s"))) == len(set(ends_at(picture, "t"))) == 1
    assert all(set.intersection(*map(set, pair)) & {"s", "t"} for pair in merged(picture))


def test_different_sametails_stay_apart(picture_of):
    picture = picture_of("s -> {a b} [sametail=x]; s -> {c d} [sametail=y]")
    assert merged(picture) == {frozenset(("s", v) for v in pair) for pair in ("ab", "cd")}


def test_concentrate_merges_edges_that_look_alike(picture_of, style):
    picture = picture_of(
        "concentrate=true; {a b c} -> t; d -> t [color=red]; s -> {a d} [dir=none]", effort=4
    )
    assert len({route(picture.edge(v, "t"))[-1] for v in "abc"}) == 1
    assert not any(("d", "t") in pair for pair in merged(picture))


def test_no_trunk_suggests_an_edge_that_is_not_there(picture_of):
    """If a -> y shared a line with both a -> x and b -> y, one could go from b to x."""
    pairs = merged(picture_of("concentrate=true; a -> {x y}; b -> y"))
    assert len(pairs) == 1


def test_merging_can_be_turned_off(picture_of):
    assert not merged(picture_of("concentrate=true; r -> {a b c d e}", merge_edges=False))


def test_edges_at_one_compass_port_share_its_point(picture_of):
    picture = picture_of("edge [tailport=s, headport=n]; a -> {b c d} -> e; e -> a")
    left, bottom, right, _ = picture.box("a")
    starts = {route(picture.edge("a", v))[0] for v in "bcd"}
    assert len(starts) == 1 and math.dist(*starts, ((left + right) / 2, bottom)) < 1.5


def test_loops_may_join_a_trunk_at_a_port(picture_of):
    picture = picture_of("a:e -> a:n [label=again]; a:e -> b; a:e -> c; d -> a:n")
    loop = route(picture.edge("a", "a"))
    assert loop[0] == route(picture.edge("a", "b"))[0] == route(picture.edge("a", "c"))[0]
    assert loop[-1] == route(picture.edge("d", "a"))[-1]


@pytest.mark.parametrize("count", [2, 3, 9])
def test_a_row_of_a_table_takes_any_number_of_edges(picture_of, count):
    table = """rankdir=LR; t [shape=plain, label=<<table cellspacing="0">
        <tr><td>one</td></tr><tr><td port="p">key</td></tr><tr><td>two</td></tr></table>>]"""
    users = " ".join(f"u{i}" for i in range(count))
    picture = picture_of(f"{table}; {{{users}}} -> t:p")
    _, low, _, high = texts(picture.nodes["t"])["key"]
    assert all(low - 3 <= y <= high + 3 for _, y in ends_at(picture, "t"))
    assert size(picture, "t") == size(picture_of(table), "t")


def distance(ink, edge):
    return min(math.hypot(*(min(0, side) for side in overlap(ink, run))) for run in runs(edge))


@pytest.mark.parametrize(
    "body",
    [
        "; ".join(f"s -> {v} [sametail=x, label=to_{v}]" for v in "abcd"),
        "; ".join(f"hub -> {v} [label=ask_{v}]; {v} -> hub [label=tell_{v}]" for v in "abcd"),
        "subgraph cluster_x { label=Oven; a -> a [label=x]; a -> a [label=y]; a -> b [label=z] }",
    ],
)
def test_a_label_is_plainly_nearest_to_its_own_edge(picture_of, body):
    edges = picture_of(body).edges
    for edge in edges:
        ink = texts(edge)[edge["label"]]
        others = (distance(ink, other) for other in edges if other is not edge)
        assert min(others) > distance(ink, edge) + 2


def test_no_line_runs_through_a_title(picture_of):
    picture = picture_of(
        'subgraph cluster_x { label="A title wider than its nodes"; a; b } {p q r} -> {a b}'
    )
    (title,) = texts(picture.subgraphs["cluster_x"]).values()
    assert all(gap(title, run) > 0 for edge in picture.edges for run in runs(edge))


def test_the_loops_of_a_member_stay_in_its_frame(picture_of):
    picture = picture_of("subgraph cluster_x { a -> a [label=x]; a -> a [label=y] } s -> a")
    loops = [edge for edge in picture.edges if edge["ends"] == ("a", "a")]
    assert all(inside(hull(route(loop)), picture.frame("cluster_x")) for loop in loops)


CLUSTER = """compound=true; subgraph cluster_x { label=Busy; k [shape=point, style=invis]; a -> b }
    s -> a;"""
OWN_LOOP = f"{CLUSTER} k -> k [label=again, ltail=cluster_x, lhead=cluster_x]"


def test_a_clusters_own_loop_goes_round_outside(picture_of):
    picture = picture_of(OWN_LOOP)
    frame, (first, *between, last) = picture.frame("cluster_x"), route(picture.edge("k", "k"))
    assert abs(gap(first, frame)) < 1.5 and abs(gap(last, frame)) < 1.5
    assert between[1:] and all(gap(hull(pair), frame) > 0 for pair in pairwise(between))
    assert gap(texts(picture.edge("k", "k"))["again"], frame) > 0


def test_a_loop_through_a_hidden_point_is_unbroken(picture_of):
    picture = picture_of(
        f"""{CLUSTER} h [shape=point, style=invis, width=0, height=0]
        k -> h [ltail=cluster_x, arrowhead=none]; h -> k [lhead=cluster_x]"""
    )
    (meeting,) = set(ends_at(picture, "h"))
    assert gap(meeting, picture.frame("cluster_x")) > 0


AGAIN = [
    "s -> {a b c} [sametail=x]; {a b c} -> t [samehead=x]",
    "j [shape=point]; s -> j -> {a b c d e f}",
    "node [shape=ellipse]; r -> {a b c}; a -> {d e}",
    "q [shape=diamond]; s -> q -> {a b} -> t",
    OWN_LOOP,
]


@pytest.mark.parametrize("body", AGAIN)
def test_our_own_output_keeps_its_shape_and_does_not_grow(child, laid_out, style, body):
    once = laid_out(f"digraph {{ node [shape=box]; {body} }}", style=style)
    twice = laid_out(once, **{"style": style} if style == "compact" else {})
    before, after = map(partial(Rendered, child), (once, twice))
    after.check()
    assert [letters(route(e)) for e in after.edges] == [letters(route(e)) for e in before.edges]
    assert merged(after) == merged(before)
    old, new = (math.prod(numbers(picture.graph["bb"])[2:]) for picture in (before, after))
    assert new <= old


def test_a_sketch_gains_the_trunk_that_it_lacks(draw, laid_out, style):
    text = "digraph { node [shape=box]; s -> {a b c} [sametail=x] }"
    apart = laid_out(text, style=style, merge_edges=False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the right-angled drawing")
        assert len(set(ends_at(draw(apart, style=style), "s"))) == 1
