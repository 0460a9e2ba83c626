"""Each loss that a placement names reaches the user once, with the name of its node or edge."""

import warnings
from typing import get_args

import networkx as nx
import pytest

import nx_orthocompact as oc
from nx_orthocompact.adapters.cli.orthocompact import main
from nx_orthocompact.adapters.networkx.unmet import placing_remarks
from nx_orthocompact.model.diagram import OfEdge, OfNode, Unmet

KINDS = {*get_args(OfNode), *get_args(OfEdge)}
# Each adapter has words of its own for these.
WORDED_BY_ADAPTERS = {"size", "rank", "order", "style", "flow", "tail port", "head port"}


def warnings_of(graph, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        oc.compact(graph, effort=0, **options)
    return [str(warning.message) for warning in caught]


@pytest.fixture
def command(tmp_path, capsys):
    def run(text, *flags):
        (source := tmp_path / "in.dot").write_text(text)
        assert main([str(source), "-q", "-o", str(tmp_path / "out.dot"), *flags]) == 0
        return [line.split("warning: ")[1] for line in capsys.readouterr().err.splitlines()]

    return run


@pytest.mark.parametrize("kind", sorted(KINDS - WORDED_BY_ADAPTERS))
def test_every_kind_of_loss_has_one_message_with_a_name(kind):
    loss = Unmet(kind, 3)
    (message,) = placing_remarks([loss, loss], "n{}".format, "e{}".format)
    assert ("node n3" if loss.of_node else "edge e3") in message


def test_an_ordering_that_a_cluster_breaks_is_named(command):
    text = "digraph { ordering=out; subgraph cluster_x { a; c } r -> a; r -> b; r -> c }"
    (message,) = command(text)
    assert message in [f"node {v} could not keep its order in its rank" for v in "bc"]


def test_flat_edges_on_a_cycle_give_no_warning(command):
    assert command("digraph { { rank=same; a -> b -> c -> a } }") == []


def test_the_flow_between_two_fixed_nodes_is_named():
    graph, pos = nx.DiGraph(["ab", "bc"]), {"a": (0, 0), "b": (0, 200), "c": (200, 100)}
    for fixed in ("ab", "abc"):
        own = {v: pos[v] for v in fixed}
        said = warnings_of(graph, pos=own, fixed=own, flow="down", node_size=(40, 20))
        assert said == ["edge ('a', 'b') could not follow the flow"]


def test_kept_nodes_have_a_flow_only_if_the_file_names_one(command):
    body = 'a [pos="0,0"]; b [pos="0,200"]; a -> b; a -> b'
    assert command(f"digraph {{ {body} }}", "--keep-nodes") == []
    said = command(f"digraph {{ rankdir=TB; {body} }}", "--keep-nodes")
    assert said == ["edge a -> b could not follow rankdir"]


def test_a_firm_flow_that_a_given_shape_breaks_is_named():
    graph = nx.DiGraph()
    oc.add_shaped_edge(graph, "a", "b", "N")
    said = warnings_of(graph, flow={("a", "b"): "down"})
    assert said == ["edge ('a', 'b') could not follow the flow"]


def test_a_node_in_dot_warns_of_growing_only_if_its_size_is_fixed(command):
    text = 'digraph { hub [shape=box, label="", width=0.25, height=0.25 %s]; hub -> {%s} }'
    leaves, flags = " ".join(f"n{i}" for i in range(24)), ["--style", "compact", "--no-merge-edges"]
    assert command(text % ("", leaves), *flags) == []
    (message,) = command(text % ("fixedsize=true", leaves), *flags)
    assert message.startswith("node hub is larger than its fixedsize")
