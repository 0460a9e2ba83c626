"""Nodes with more edges than their sides have room for."""

from itertools import combinations

import pytest
from rendered import gap, route, runs

SPOKES = range(24)
PLANTUML = 'digraph unix { searchsize=500; node [shape=rect, label="", width=.5, height=.5]; %s }'
TABLE = "<<table><tr><td>hub</td></tr></table>>"


@pytest.mark.parametrize("style", ["layered", "compact"])
@pytest.mark.parametrize(
    "text",
    [PLANTUML, f"digraph {{ sh0000 [shape=plain, label={TABLE}]; %s }}"],
    ids=["PlantUML", "table"],
)
def test_edges_draw_together_on_a_node_that_cannot_grow(draw, text, style, recwarn):
    spokes = " ".join(f'sh0000 -> sh{i + 1:04} [color="#0000{i:02}"]' for i in SPOKES)
    drawn = draw(text % spokes, style=style, merge_edges=False)
    hub = next(
        op
        for key in ("_draw_", "_ldraw_")
        for op in drawn.nodes["sh0000"].get(key, [])
        if op["op"] == "p"
    )
    xs, ys = zip(*hub["points"])
    ink = min(xs), min(ys), max(xs), max(ys)
    assert max(ink[2] - ink[0], ink[3] - ink[1]) < 45 and not recwarn.list
    assert all(abs(gap(route(edge)[0], ink)) < 4 for edge in drawn.edges)
    for first, second in combinations(drawn.edges, 2):
        assert all(gap(a, b) > 0.5 for a in runs(first) for b in runs(second))
