import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from rendered import numbers, runs

from nx_orthocompact.adapters.cli.orthodot import main

SAMPLE = 'digraph g { a [href="a.html"]; a -> {b c}; b -> d [label=x] }'


@pytest.fixture
def dot(tmp_path, monkeypatch, capsysbinary):
    """Gives the status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)
    Path("g.gv").write_text(SAMPLE)

    def run(line, text=SAMPLE):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        status = main(line.split())
        out, err = capsysbinary.readouterr()
        return status, out, err.decode()

    return run


def drawn(dot, line, text=SAMPLE):
    status, out, err = dot(f"-Tjson {line}", text)
    assert (status, err) == (0, "")
    graph = json.loads(out)
    return graph | {o["name"]: o for o in graph["objects"]}


def test_the_version_is_in_dots_form(dot):
    status, out, err = dot("-V")
    assert (status, out) == (0, b"")
    assert re.fullmatch(r"dot - graphviz version \d+\.\d+\.\d+ \(nx-orthocompact \S+\)\n", err)


def test_every_format_that_is_listed_can_be_written(dot):
    status, _, err = dot("-T?")
    listed = re.fullmatch(r'Error: Format: "\?" not recognized. Use one of: (.*)\n', err)[1].split()
    assert status == 1 and {"cmapx", "json", "plain", "png", "svg", "xdot"} < set(listed)
    assert dot(" ".join(f"-T{form}" for form in [*listed, "svg:cairo"]) + " -q -O g.gv")[0] == 0
    assert all(Path(f"g.gv.{form}").stat().st_size for form in [*listed, "cairo.svg"])
    assert "pos" not in Path("g.gv.canon").read_text()


def test_outputs_pair_up_and_agree_between_runs(dot):
    assert dot("-Tpng -Tcmapx -oa.png -o a.map") == (0, b"", "")
    assert dot("g.gv -T cmapx")[1] == Path("a.map").read_bytes()
    assert dot("-Tpng -o b.png -Tplain")[1].startswith(b"graph 1 ")
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
    assert b'href="a.html"' in Path("a.map").read_bytes()


def test_several_inputs_and_graphs(dot):
    Path("two").write_text("graph { p } graph { q }")
    assert dot("-Tplain g.gv two")[1].count(b"stop\n") == 3
    assert dot("-Tsvg -O two -")[0] == 0
    assert {p.name for p in Path().glob("*.svg")} == {"two.svg", "two.2.svg", "noname.gv.svg"}
    assert dot("-Tsvg", "\n") == (0, b"", "")


def test_flags_outdo_the_graphs_defaults_but_not_a_subgraphs_or_a_nodes(dot):
    text = """digraph { label=old; node [shape=egg] [color=blue]; a; b [shape=star]
        { node [shape=house]; c } edge [color=green]; a -> b }"""
    graph = drawn(dot, '-Glabel="new" -Nshape=box -E color=red -Gcenter -Afontsize=9', text)
    assert [graph[v]["shape"] for v in "abc"] == ["box", "star", "house"]
    assert (graph["label"], graph["center"], graph["a"]["color"]) == ('"new"', "true", "blue")
    assert (graph["edges"][0]["color"], graph["edges"][0]["fontsize"]) == ("red", "9")


def test_the_output_is_the_right_angled_drawing(dot):
    edges = drawn(dot, "-Gsplines=curved -Gratio=3 -Glayout=dot")["edges"]
    assert all(r[0] == r[2] or r[1] == r[3] for edge in edges for r in runs(edge))


def test_y_can_grow_downwards(dot):
    up, down = drawn(dot, ""), drawn(dot, "-y")
    height = numbers(up["bb"])[3]
    assert numbers(up["a"]["pos"])[1] + numbers(down["a"]["pos"])[1] == pytest.approx(height)


def test_options_come_from_attributes_and_then_from_the_environment(dot, monkeypatch):
    monkeypatch.setenv("ORTHO_NODE_SIZE", "144x72")
    assert float(drawn(dot, "")["a"]["width"]) == 2
    assert float(drawn(dot, "-Gortho_node_size=216")["a"]["width"]) == 3
    assert "ortho_efort is not an option" in dot("-Gortho_efort=1")[2]


def test_warnings_can_be_hidden_and_the_summary_shown(dot):
    text = "digraph { a:nowhere -> b }"
    assert dot("", text)[2].startswith("Warning: edge a -> b")
    assert dot("-q", text)[2] == ""
    assert dot("-v")[2].startswith("4 nodes, 3 edges")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("-Nshape=box bad.gv", "bad.gv: syntax error in line 2"),
        ("g.gv missing.gv", "missing.gv: cannot be read"),
        ("-Tpng -o nowhere/out.png", "folder"),
        ("-Tbogus", "Use one of"),
        ("-Kbogus", "Use one of"),
        ("-Z", "-Z unrecognized"),
        ("-T", "Missing argument"),
        ("-Gortho_effort=much", "ortho_effort cannot be 'much'"),
    ],
)
def test_a_failure_is_one_line_and_touches_nothing(dot, line, words):
    Path("bad.gv").write_text("digraph {\n a -> }")
    Path("out.svg").write_text("old")
    status, out, err = dot(f"-Tsvg -oout.svg {line}")
    assert (status, out, err.count("\n")) == (1, b"", 1) and words in err
    assert Path("out.svg").read_text() == "old"


def test_with_automatic_names_one_bad_file_does_not_stop_the_others(dot):
    Path("bad.gv").write_text("digraph { a -> }")
    assert dot("-Tsvg -O bad.gv g.gv")[0] == 1
    assert [path.name for path in Path().glob("*.svg")] == ["g.gv.svg"]


@pytest.mark.skipif(os.name == "nt", reason="the shim is a shell script")
def test_the_shim_works_with_spaces_and_alone_on_the_path(tmp_path, monkeypatch):
    folder, link = tmp_path / "my tools" / "bin", tmp_path / "an environment's folder"
    link.symlink_to(sys.prefix)
    monkeypatch.setattr(sys, "executable", str(link / Path(sys.executable).relative_to(sys.prefix)))
    assert main(["--shim", str(folder)]) == main([f"--shim={folder}"]) == 0
    (tmp_path / "a b.gv").write_text(SAMPLE)
    call = ["dot", "-Tsvg", "a b.gv"]
    run = subprocess.run(call, env={"PATH": str(folder)}, cwd=tmp_path, capture_output=True)
    assert (run.returncode, run.stderr) == (0, b"") and b"<svg" in run.stdout


@pytest.mark.skipif(os.name == "nt", reason="the shim is a shell script")
def test_the_shim_leaves_another_dot_alone(dot):
    Path("dot").write_text('#!/bin/sh\nexec orthodot "$@"\n')
    Path("linked").mkdir()
    Path("linked/dot").symlink_to("gone")
    assert dot("--shim .")[0] == dot("--shim linked")[0] == dot("--shim g.gv")[0] == 1
    assert "exec orthodot" in Path("dot").read_text() and not Path("linked/gone").exists()


def test_the_engine_chooses_the_style_and_n_keeps_the_nodes(dot):
    ring = "digraph { a -> b -> c -> d -> a }"
    heights = [numbers(drawn(dot, engine, ring)["bb"])[3] for engine in ("-Kdot", "-Kneato")]
    assert heights[0] > heights[1]
    graph = drawn(dot, "-Kneato -n2", 'digraph { a [pos="40,30"]; b [pos="240,130"]; a -> b }')
    (x, y), (u, v) = (numbers(graph[name]["pos"]) for name in "ab")
    assert (u - x, v - y) == (200, 100)
