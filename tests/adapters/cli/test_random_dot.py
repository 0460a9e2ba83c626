"""Random DOT through the whole command. For a long run: RANDOM_DOT=0:5000 pytest THIS_FILE"""

import contextlib
import os
import random
from itertools import combinations
from operator import itemgetter

import pytest
from rendered import Rendered, gap, inside, numbers, route, runs, texts

from nx_orthocompact.adapters import graphviz as adapter
from nx_orthocompact.adapters.cli.orthocompact import main
from nx_orthocompact.adapters.graphviz.dot.process import graphviz

FIRST, LAST = map(int, os.environ.get("RANDOM_DOT", "0:60").split(":"))
BATCH = 100  # cases for one Graphviz process, which frees nothing
END_LABEL_REACH = 90  # points; the labels of a crowded side stand in a row

CELLS = '<tr><td port="p">p</td><td port="q">q</td></tr><tr><td colspan="2" port="r">r</td></tr>'
NODES = [
    *["shape=box"] * 4,
    *["shape=ellipse", "shape=diamond", "shape=point"] * 2,
    *("shape=circle", "shape=doublecircle", "shape=plaintext", "shape=hexagon", "shape=triangle"),
    'shape=box, label="a long label\\non two lines"',
    'shape=none, label="", width=0, height=0',
    "shape=box, style=invis",
    "shape=box, xlabel=aside",
    "shape=box, penwidth=7",
]
WITH_FIELDS = [
    'shape=record, label="<p> p|<q> q|<r> r"',
    'shape=Mrecord, label="{<p> p|{<q> q|<r> r}}"',
    f"shape=plain, label=<<table>{CELLS}</table>>",
]
EDGES = [
    *["label=text"] * 3,
    *('label="two\\nlines"', "xlabel=x", "headlabel=1", 'taillabel="0..*"'),
    *("dir=both", "dir=back", "dir=none", "arrowhead=empty", "arrowsize=2", "penwidth=5"),
    *("style=dashed", "style=invis", 'color="red:blue"', "constraint=false"),
    *("minlen=0", "minlen=3", "weight=0", "weight=9", "samehead=h", "sametail=t"),
]
GRAPHS = [
    "concentrate=true",
    "ordering=out",
    "label=title",
    "nodesep=0.6",
    "ranksep=1",
    "newrank=1",
]
COMPASS = ["n", "e", "s", "w", "ne", "sw", "c"]


def random_dot(seed):
    """The text, one statement a line, and the flags to draw it with."""
    rng = random.Random(seed)
    count, directed = rng.randint(1, 11), rng.random() < 0.8
    # A case has a lot of a few things more often than a little of everything.
    fields, ports, marks, nesting, ranks = (rng.choice((0, 0, 0.25, 0.6)) for _ in range(5))
    looks, decorations = rng.sample(NODES, 3), rng.sample(EDGES, 4)
    lines = [f"rankdir={rng.choice(['TB', 'TB', 'LR', 'BT', 'RL'])}", "compound=true"]
    lines += [setting for setting in GRAPHS if rng.random() < 0.12]

    open_clusters, homes, has_fields = [], [], []
    for v in range(count):
        while open_clusters and rng.random() < 0.35:
            open_clusters.pop()
            lines.append("}")
        while len(open_clusters) < 3 and rng.random() < nesting:
            open_clusters.append(f"cluster_{len(lines)}")
            lines.append(f'subgraph {open_clusters[-1]} {{ label="{rng.choice(["", "frame"])}"')
        homes.append(open_clusters[:])
        has_fields.append(rng.random() < fields)
        lines.append(f"n{v} [{rng.choice(WITH_FIELDS if has_fields[v] else looks)}]")
    lines += ["}"] * len(open_clusters)

    def end(v):
        field = f":{rng.choice('pqr')}" if has_fields[v] and rng.random() < 0.7 else ""
        return f"n{v}{field}" + (f":{rng.choice(COMPASS)}" if rng.random() < ports / 2 else "")

    pair = 0, 0
    for _ in range(rng.randint(0, 2 * count)):
        pair = pair if rng.random() < 0.12 else (rng.randrange(count), rng.randrange(count))
        attrs = [mark for mark in decorations if rng.random() < marks]
        for key, v in zip(("ltail", "lhead"), pair):
            attrs += [f"{key}={rng.choice(homes[v])}"] if homes[v] and rng.random() < 0.15 else []
        lines.append(
            f"{end(pair[0])} {'->' if directed else '--'} {end(pair[1])} [{', '.join(attrs)}]"
        )
    while rng.random() < ranks:
        kind = rng.choice(["same"] * 5 + ["min", "max", "source", "sink"])
        members = rng.sample(range(count), min(count, rng.randint(1, 3)))
        lines.append(f"{{ rank={kind}; {' '.join(f'n{v}' for v in members)} }}")
    text = "\n".join(["digraph {" if directed else "graph {", *lines, "}"])
    return text, [
        "--style",
        rng.choice(["auto", "auto", "layered", "compact"]),
        "--effort",
        rng.choice("001"),
    ]


def judge(child, dot):
    drawn = Rendered(child, dot).check()
    for part in drawn.subgraphs.values():
        if part["name"].startswith("cluster"):
            members = {drawn.graph["objects"][i]["name"] for i in part["nodes"]}
            for v in drawn.nodes:
                box, frame = drawn.box(v), numbers(part["bb"])
                assert inside(box, frame) if v in members else gap(box, frame) > 0
    shown = [edge for edge in drawn.edges if "_draw_" in edge]
    for edge in shown:
        for v, end, tip in zip(edge["ends"], ("tail", "head"), itemgetter(0, -1)(route(edge))):
            frames = [drawn.frame(edge[f"l{end}"])] if edge.get(f"l{end}") else []
            assert gap(tip, drawn.box(v)) < 4 or any(abs(gap(tip, f)) < 1 for f in frames)
            if text := edge.get(f"{end}label"):
                away = min(gap(texts(edge)[text], part) for part in end_of(edge, tip, shown))
                assert away < END_LABEL_REACH
    for first, second in combinations(shown, 2):
        if not set(first["ends"]) & set(second["ends"]):  # so no trunk can explain a common stretch
            assert not any(run_together(a, b) for a in runs(first) for b in runs(second))


def end_of(edge, tip, edges):
    """The tip. An end in a trunk reaches to the first run of its own, where its label can stand."""
    others = [e for e in edges if e is not edge and tip in itemgetter(0, -1)(route(e))]
    trunk = [run for other in others for run in runs(other)]
    return [tip, *(run for run in runs(edge) if any(gap(run, own) < 1 for own in trunk))]


def run_together(a, b):
    low, high = sorted(min(a[k + 2], b[k + 2]) - max(a[k], b[k]) for k in (0, 1))
    return low > -1 and high > 0.5


@pytest.mark.parametrize("first", range(FIRST, LAST, BATCH))
def test_any_dot_is_drawn_soundly(first, tmp_path, monkeypatch, capsys):
    source, result = tmp_path / "in.dot", tmp_path / "out.dot"
    with graphviz() as child:
        monkeypatch.setattr(adapter, "graphviz", lambda: contextlib.nullcontext(child))
        for seed in range(first, min(first + BATCH, LAST)):
            text, flags = random_dot(seed)
            source.write_text(text)
            status = main([str(source), "-o", str(result), "--time-limit", "none", *flags])
            case = f"seed {seed}, {' '.join(flags)}\n{text}\n{capsys.readouterr().err}"
            assert status == 0, case
            try:
                judge(child, result.read_text())
            except AssertionError as error:
                raise AssertionError(case) from error
