import math

import networkx as nx
import pytest
from matplotlib.figure import Figure

import nx_orthocompact as oc


def test_warnings_point_at_the_caller_from_any_depth(tmp_path):
    graph = nx.DiGraph([(0, 1, {"arrowhead": "harpoon"})])
    (table := tmp_path / "edges.csv").write_text("source,target\na,b\nc,\n")
    with pytest.warns(oc.LayoutWarning) as said:
        oc.compact(graph)
        oc.draw(graph, ax=Figure().add_subplot())
        oc.write(graph, tmp_path / "a.svg")
        oc.read(table)
        oc.layout(nx.path_graph(2), pos={0: (0, 0)}, fixed=[0], scale=2)
    assert {warning.filename for warning in said} == {__file__}
    assert len({warning.lineno for warning in said}) == 5


@pytest.mark.parametrize("options", [{"fit_text": True}, {"node_size": (math.pi, 1)}], ids=str)
def test_progress_keeps_to_the_scale_of_the_result(options):
    calls = []
    drawing = oc.compact(nx.petersen_graph(), progress=lambda *call: calls.append(call), **options)
    values = [value for value, _, _ in calls]
    assert values == sorted(values, reverse=True) and values[0] < 4 * drawing.area
    assert calls[-1][:2] == (drawing.area, drawing.lower_bound)
