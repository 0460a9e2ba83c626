"""What DOT says about flow, ranks and order, judged on the picture that Graphviz renders."""

from itertools import pairwise

import pytest
from rendered import Rendered, gap, inside, route

from nx_orthocompact import DoesNotFit, InputError, LayoutWarning

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")

RANKDIRS = ["TB", "LR", "BT", "RL"]
BREAD = "mix -> knead -> prove -> bake; mix -> rest -> bake; knead -> bake; oven -> bake"


class Upright:
    """A picture turned so that it reads from top to bottom, and from left to right."""

    def __init__(self, picture, rankdir="TB"):
        self.start, self.end, self.along, self.across = {}, {}, {}, {}
        for v in picture.nodes:
            left, bottom, right, top = picture.box(v)
            spans = {"TB": (-top, -bottom), "BT": (bottom, top), "LR": (left, right)}
            self.start[v], self.end[v] = spans.get(rankdir, (-right, -left))
            self.along[v] = (self.start[v] + self.end[v]) / 2
            self.across[v] = (left + right if rankdir in ("TB", "BT") else -bottom - top) / 2

    def descends(self, nodes, least=0):
        return all(self.start[v] - self.end[u] >= least - 0.1 for u, v in pairwise(nodes))

    def level(self, nodes):
        return spread(self.along, nodes) < 1

    def in_line(self, nodes):
        return spread(self.across, nodes) < 1

    def in_order(self, nodes):
        return all(self.across[u] < self.across[v] for u, v in pairwise(nodes))

    def row(self, nodes):
        return self.level(nodes) and self.in_order(nodes)


def spread(at, nodes):
    return max(at[v] for v in nodes) - min(at[v] for v in nodes)


@pytest.fixture
def upright(draw):
    def run(body, rankdir="TB", **options):
        text = f"digraph {{ rankdir={rankdir}; node [shape=box]; {body} }}"
        return Upright(draw(text, **options), rankdir)

    return run


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_every_edge_ends_beyond_its_tail(draw, rankdir):
    picture = draw(f"digraph {{ rankdir={rankdir}; {BREAD} }}")
    at = Upright(picture, rankdir)
    assert all(at.descends(edge["ends"]) for edge in picture.edges)


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_an_undirected_graph_follows_its_rankdir(draw, rankdir):
    picture = draw(f"graph {{ rankdir={rankdir}; {BREAD.replace('->', '--')} }}")
    at = Upright(picture, rankdir)
    assert all(at.descends(edge["ends"]) for edge in picture.edges)


def test_the_option_wins_over_rankdir(draw):
    at = Upright(draw("digraph { rankdir=LR; a -> b -> c }", flow="up"), "BT")
    assert at.descends("abc")


def test_a_cycle_has_its_entry_first_and_one_edge_back(upright):
    at = upright("entry -> test -> body -> step -> test; step -> exit")
    assert at.descends(["entry", "test", "body", "step", "exit"])
    assert upright("p -> q -> r -> s -> p").descends("pqrs")


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_a_timeline_has_each_event_by_its_date(upright, rankdir):
    ranks = "{rank=same; mon; x} {rank=same; wed; y; z} {rank=same; thu; w}"
    at = upright(f"mon -> tue -> wed -> thu; x -> y; x -> z; y -> w; {ranks}", rankdir)
    assert at.descends(["mon", "tue", "wed", "thu"])
    assert at.level(["mon", "x"]) and at.level(["wed", "y", "z"]) and at.level(["thu", "w"])


@pytest.mark.parametrize("kind", ["min", "source", "max", "sink"])
def test_outer_ranks(upright, kind):
    first = kind in ("min", "source")
    at = upright(f"a -> b -> c -> d; {'x -> d' if first else 'a -> x'}; {{rank={kind}; x; y}}")
    assert at.level("xy")
    for pair in ((("x", v) if first else (v, "x")) for v in "abcd"):
        assert at.descends(pair) or (kind in ("min", "max") and at.level(pair))


def test_a_rank_on_the_graph_itself_means_nothing(upright):
    assert upright("rank=same; a -> b -> c; a -> c").descends("abc")


def test_a_rank_runs_through_clusters(draw):
    picture = draw(
        """digraph { newrank=true; subgraph cluster_1 { a -> b -> c } subgraph cluster_2 { d -> e }
        a -> e; {rank=same; c; d} }"""
    )
    at = Upright(picture)
    assert at.level("cd") and at.descends("abc") and at.descends("de")
    assert gap(picture.frame("cluster_1"), picture.frame("cluster_2")) > 0


@pytest.mark.parametrize("rankdir", RANKDIRS)
@pytest.mark.parametrize("style", ["solid", "invis"])
def test_flat_edges_order_a_rank(upright, rankdir, style):
    at = upright(f"t -> {{a b c d}}; {{rank=same; c -> a -> d -> b [style={style}]}}", rankdir)
    assert at.row("cadb") and at.descends("ta")


def test_invisible_edges_stack_nodes(upright):
    at = upright("a; b; c; d; edge [style=invis]; c -> a -> d -> b")
    assert at.descends("cadb") and at.in_line("abcd")


def test_ordering_keeps_edges_out_as_written(upright):
    assert upright("ordering=out; a; b; c; t -> c; t -> a; t -> b; c -> z; b -> z").in_order("cab")


def test_ordering_keeps_edges_in_as_written(upright):
    assert upright("t [ordering=in]; a; b; c; c -> t; a -> t; b -> t; z -> {c b}").in_order("cab")


def test_minlen_stretches_an_edge_and_zero_lays_it_level(upright):
    at = upright("a -> b [minlen=3]; b -> c; b -> side [minlen=0]")
    assert at.descends("ab", 54) and not at.descends("bc", 54) and at.row(["b", "side"])


def test_an_edge_without_constraint_changes_no_rank(upright):
    assert upright("c -> a [constraint=false]; a -> b -> c").descends("abc")


def test_the_heavy_edge_is_straight(draw):
    for heavy in "bcd":
        arms = "; ".join(f"a -> {v} -> e [weight={9 if v == heavy else 1}]" for v in "bcd")
        picture = draw(f"digraph {{ node [shape=box]; {arms} }}")
        assert len(route(picture.edge("a", heavy))) == len(route(picture.edge(heavy, "e"))) == 2


def test_a_group_stands_in_line(upright):
    at = upright("{node [group=g]; a; d; e} a -> {b c d}; {b c d} -> e")
    assert at.in_line("ade")


@pytest.mark.parametrize("rankdir", ["TB", "RL"])
def test_ranksep_is_kept(upright, rankdir):
    assert upright("ranksep=1.25; a -> b -> c; a -> c", rankdir).descends("abc", 90)


@pytest.mark.parametrize("setting", ["ranksep=99999; a -> b", "a -> b [minlen=99999999]"])
def test_a_distance_past_the_limit_is_refused(laid_out, setting):
    with pytest.raises(InputError, match="limit"):
        laid_out(f"digraph {{ {setting} }}")


@pytest.mark.parametrize("rankdir", RANKDIRS)
def test_a_tree_has_siblings_in_a_row_and_their_parent_in_the_middle(upright, rankdir):
    at = upright("r -> m; r -> c; r -> k; m -> z; m -> y; k -> q; k -> b; k -> n", rankdir)
    for parent, children in (("r", "mck"), ("m", "zy"), ("k", "qbn")):
        assert at.row(children) and at.descends(parent + children[0])
        assert at.across[children[0]] < at.across[parent] < at.across[children[-1]]
    assert at.in_line("kb")


def test_a_long_chain_runs_straight_past_a_side_branch(upright):
    at = upright("a -> b -> c -> d -> e -> f; b -> x", "LR")
    assert at.in_line("abcdef") and at.descends("bx")


@pytest.mark.parametrize(
    "body",
    [
        "rankdir=BT; edge [arrowhead=empty]; {cat dog eel} -> animal",
        "edge [dir=back, arrowtail=empty]; animal -> {cat dog eel}",
    ],
)
def test_subclasses_stand_below_their_parent_and_share_an_arrowhead(draw, body):
    picture = draw(f"digraph {{ node [shape=box]; {body} }}")
    at = Upright(picture)
    assert at.level(["cat", "dog", "eel"]) and at.descends(["animal", "cat"])
    assert len({route(edge)[-edge["ends"].index("animal")] for edge in picture.edges}) == 1


def test_couples_stand_level_with_the_dot_between_them(upright):
    at = upright(
        "edge [dir=none]; j [shape=point]; {rank=same; ma -> j -> pa} j -> {one two three}"
    )
    assert at.row(["ma", "j", "pa"]) and at.level(["one", "two", "three"])
    assert at.descends(["ma", "one"])


def test_lanes_stand_side_by_side_as_written(draw):
    picture = draw(
        """digraph { node [shape=box]
        subgraph cluster_1 { label=Guest; a; f } subgraph cluster_2 { label=Waiter; b; e }
        subgraph cluster_3 { label=Cook; c; d } a -> b -> c -> d -> e -> f }"""
    )
    frames = [picture.frame(f"cluster_{i}") for i in (1, 2, 3)]
    assert all(left[2] < right[0] for left, right in pairwise(frames))
    assert Upright(picture).descends("abcdef")


def test_the_members_of_a_cluster_keep_their_written_order(draw):
    picture = draw("digraph { subgraph cluster_x { p; q; r; s; t } hub -> {p q r s t} }")
    assert Upright(picture).row("pqrst")
    assert all(inside(picture.box(v), picture.frame("cluster_x")) for v in "pqrst")


def test_edges_between_frames_run_with_the_flow(draw):
    picture = draw(
        """digraph { compound=true; subgraph cluster_1 { a -> b } subgraph cluster_2 { c -> d }
        b -> c [ltail=cluster_1, lhead=cluster_2]; s -> a [lhead=cluster_1] }"""
    )
    upper, lower = picture.frame("cluster_1"), picture.frame("cluster_2")
    line = route(picture.edge("b", "c"))
    assert abs(gap(line[0], upper)) < 1 and abs(gap(line[-1], lower)) < 1
    assert lower[3] < upper[1] and upper[3] < picture.box("s")[1]


def test_a_port_is_kept_by_going_round(draw):
    picture = draw("digraph { node [shape=box]; a:n -> b:s }")
    line = route(picture.edge("a", "b"))
    assert Upright(picture).descends("ab") and line[1][1] > line[0][1] and line[-2][1] < line[-1][1]


# Laid out by hand as dot would: b and c are level, and stand in the order that is not written.
SKETCH = """digraph { node [shape=box]; {rank=same; b; c}
    a [pos="150,400"]; b [pos="300,250"]; c [pos="0,250"]; d [pos="150,100"]; e [pos="0,0"]
    a -> b -> d; a -> c -> d; d -> e; c -> e }"""


def test_a_sketch_with_a_flow_keeps_its_meaning(draw):
    at = Upright(draw(SKETCH))
    assert at.row("cb") and at.descends("abde") and at.descends("acd")


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_our_own_output_keeps_its_meaning(child, laid_out, rankdir):
    text = f"digraph {{ rankdir={rankdir}; {BREAD}; {{rank=same; oven; knead}} }}"
    picture = Rendered(child, laid_out(laid_out(text))).check()
    at = Upright(picture, rankdir)
    assert at.level(["oven", "knead"]) and all(at.descends(e["ends"]) for e in picture.edges)


def test_a_sketch_against_the_flow_is_not_turned_round(draw):
    at = Upright(draw('digraph { a [pos="0,0"]; b [pos="0,200"]; c [pos="0,400"]; a -> b -> c }'))
    assert at.descends("cba")


WIDE = "digraph { node [shape=box]; hub -> {a b c d e f g h} }"


def test_the_compact_style_steps_in_where_layers_are_too_wide(draw):
    with pytest.warns(LayoutWarning, match="does not keep flow or ranks"):
        picture = draw(WIDE, max_width=260, effort=2)
    boxes = [picture.box(v) for v in picture.nodes]
    assert max(box[2] for box in boxes) - min(box[0] for box in boxes) <= 260


def test_layers_that_were_asked_for_are_not_given_up(laid_out):
    with pytest.raises(DoesNotFit):
        laid_out(WIDE, max_width=260, style="layered")


def test_the_compact_style_folds_a_chain(draw):
    chain = "abcdefghijklmnop"
    text = f"digraph {{ {' -> '.join(chain)} }}"
    assert Upright(draw(text)).descends(chain)
    assert not Upright(draw(text, style="compact", effort=2)).descends(chain)
