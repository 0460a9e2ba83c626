from pathlib import Path

import pytest
from judge import letters

import nx_orthocompact as oc
from nx_orthocompact.adapters.cli.orthocompact import main

TRIANGLE = "a -> b [shape=E]; b -> c [shape=north]; c -> a [shape=WS]"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def drawn(name, text, *flags):
    """Each edge's shape in the drawing, by the names of its ends."""
    Path(name).write_text(text)
    assert main([name, "-q", "-o", "out.json", *flags]) == 0
    return {u + v: letters(route) for u, v, route in oc.read("out.json").edges(data="route")}


def test_shapes_in_dot_are_followed_and_read(capsys):
    expected = {"ab": "E", "bc": "N", "ca": "WS"}
    assert drawn("in.dot", f"digraph {{ {TRIANGLE} }}") == expected
    assert not capsys.readouterr().err
    routes = oc.compact(oc.read("in.dot")).routes
    assert {u + v: letters(route) for (u, v), route in routes.items()} == expected


def test_an_undirected_edge_in_dot_runs_as_it_is_written():
    assert drawn("in.dot", "graph { a; b -- a [shape=N] }") == {"ab": "S"}
    assert letters(oc.compact(oc.read("in.dot")).routes["a", "b"]) == "S"


def test_other_words_in_dot_mean_nothing(capsys):
    assert drawn("in.dot", "digraph { a -> b [shape=vee]; b -> c [shape=tee] }")["ab"] == "S"
    assert not capsys.readouterr().err


@pytest.mark.parametrize("more", ["c -> d", "b -> a [shape=W]"])
def test_faulty_shapes_in_dot_warn_or_are_refused_or_relaxed(more, capsys):
    text = f"digraph {{ {TRIANGLE}; {more} }}"
    drawn("in.dot", text)
    assert "--relax" in capsys.readouterr().err
    assert main(["in.dot", "--shape", "shape"]) != 0
    assert "--relax" in capsys.readouterr().err
    assert drawn("in.dot", text, "--relax").items() >= {("ab", "E"), ("bc", "N"), ("ca", "WS")}
    assert not capsys.readouterr().err


def test_attributes_of_a_dot_graph_ask_for_a_map(capsys):
    edges = "a -> b [Exit=E]; b -> a [Exit=W]; b -> c [Exit=E]; c -> a [Exit=E]"
    found = drawn("in.dot", f"digraph {{ ortho_shape=Exit; ortho_relax=true; {edges} }}")
    assert (found["ab"], found["ba"], found["bc"]) == ("E", "W", "E")
    assert f"c -> a runs {found['ca']}" in capsys.readouterr().err.replace('"', "")


def test_a_column_of_a_table_holds_the_exits():
    table = "source,target,exit\na,b,east\nb,a,west\nb,c,up\nc,d,\n"
    found = drawn("in.csv", table, "--shape", "exit", "--relax")
    assert (found["ab"], found["ba"], found["bc"]) == ("E", "W", "N")
