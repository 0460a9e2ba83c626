import networkx as nx
import pytest
from judge import letters

import nx_orthocompact as oc


def shape_of(graph, **options):
    return letters(oc.compact(graph, **options).routes["a", "b"])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("Up", "N"),
        ("bottom", "S"),
        ("n e", "NE"),
        (["west", "NORTH", "w"], "WNW"),
        ("left, down", "WS"),
        ('["east", "top"]', "EN"),
    ],
)
def test_words_are_read_from_any_attribute_or_a_dict(given, expected):
    assert shape_of(nx.DiGraph([("a", "b", {"shape": given})])) == expected
    assert shape_of(nx.DiGraph([("a", "b", {"way": given})]), shape="way") == expected
    assert shape_of(nx.path_graph("ab"), shape={("a", "b"): given}) == expected


def test_the_key_of_an_undirected_edge_says_which_way_it_runs():
    assert shape_of(nx.path_graph("ab"), shape={("b", "a"): "EN"}) == "SW"


def test_blank_cells_are_defaults():
    blank = float("nan")
    graph = nx.DiGraph([("a", "b", {"shape": "E", "min_length": blank, "shape_from": blank})])
    graph.add_edge("b", "c", shape="E", min_length=2.0)
    assert oc.compact(graph).width == 3
    graph.add_edge("c", "d", shape=blank)
    with pytest.raises(oc.ShapeError, match=r"\('c', 'd'\) has no shape.*relax"):
        oc.compact(graph)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ("exit", "no edge has an attribute"),
        (3, "a dict or an attribute name"),
        ({("a", "z"): "E"}, "not an edge"),
        ({("a", "b"): "northeast"}, "'northeast'.*relax"),
        ({("a", "b"): ["up", 3]}, r"\('a', 'b'\) has the shape"),
        ({("a", "b"): ["up", "down"]}, "doubles back"),
    ],
)
def test_what_cannot_be_read_is_refused(shape, message):
    with pytest.raises(oc.InputError, match=message):
        oc.compact(nx.DiGraph([("a", "b")]), shape=shape)


def test_with_relax_another_word_is_named():
    graph = nx.DiGraph([("a", "b", {"shape": "north"}), ("b", "c", {"shape": "out"})])
    with pytest.warns(oc.LayoutWarning, match=r"\('b', 'c'\) \('out'\)"):
        assert shape_of(graph, relax=True) == "N"


def test_positions_win_with_a_warning():
    pos = {"a": (0, 0), "b": (1, 0)}
    with pytest.warns(oc.LayoutWarning, match="positions decide"):
        assert shape_of(nx.path_graph("ab"), shape={("a", "b"): "N"}, pos=pos) == "E"
