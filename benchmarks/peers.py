"""What the library is measured against. Each returns the figures of its drawing."""

import time
from itertools import combinations

import networkx as nx


def plain_model(edges, seconds):
    """The definition, given to CP-SAT: part two maximal segments of a face in one of four ways.

    Pairs that the edges alone keep apart are left out, and so are ways that the edges rule out.
    """
    from ortools.sat.python import cp_model

    from nx_orthocompact.compaction.core.chains import Chains
    from nx_orthocompact.model.shape import Link, Shape

    began = time.perf_counter()
    size = 1 + max(max(u, v) for u, v, _ in edges)
    shape = Shape(size, [Link(u, v, "ENWS".index(letter)) for u, v, letter in edges])
    chains, model = Chains(shape), cp_model.CpModel()
    at = [[model.new_int_var(0, count, "") for _ in range(count)] for count in chains.count]
    sides, beyond = [at[0][1], at[1][1]], []
    for axis, arcs in enumerate(chains.edge_arcs):
        order = nx.DiGraph(arc[:2] for arc in arcs)
        beyond.append([0] * chains.count[axis])
        for a in reversed(list(nx.topological_sort(order))):
            model.add(at[axis][a] <= sides[axis])
            for b in order[a]:
                model.add(at[axis][a] < at[axis][b])
                beyond[axis][a] |= beyond[axis][b] | 1 << b
    switches = {}
    for face in shape.faces:
        on_face = sorted({(1 - d % 2, chains.of[1 - d % 2][v] - 2) for v, d, _ in face})
        for s, t in combinations((shape.chains[axis][c] for axis, c in on_face), 2):
            ways = [
                (k, chains.of[k][p[-1]], chains.of[k][q[0]])
                for k in (0, 1)
                for p, q in ((s, t), (t, s))
            ]
            if any(beyond[k][a] >> b & 1 for k, a, b in ways) or set(s) & set(t):
                continue
            ways = [(k, a, b) for k, a, b in ways if a != b and not beyond[k][b] >> a & 1]
            for k, a, b in ways:
                if (k, a, b) not in switches:
                    switches[k, a, b] = model.new_bool_var("")
                    model.add(at[k][a] < at[k][b]).only_enforce_if(switches[k, a, b])
            model.add_bool_or(switches[way] for way in ways)
    area = model.new_int_var(0, chains.count[0] * chains.count[1], "")
    model.add_multiplication_equality(area, sides)
    model.minimize(area)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.1, seconds - (time.perf_counter() - began))
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = solver.parameters.cp_model_probing_level = 0
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return {"area": solver.value(area) if found else None, "proved": status == cp_model.OPTIMAL}


def ogdf_layout(graph):
    """PlanarizationLayout with OrthoLayout, on 20 x 20 nodes at a separation of 20."""
    import ogdf

    theirs = ogdf.Graph()
    nodes = {v: theirs.new_node() for v in graph}
    for u, v in graph.edges:
        theirs.new_edge(nodes[u], nodes[v])
    attributes, layout = ogdf.GraphAttributes(theirs), ogdf.PlanarizationLayout()
    layout.use_orthogonal_layout(separation=20)
    layout.call(attributes)
    area = attributes.bounding_box_width() * attributes.bounding_box_height()
    return {"area": area, "crossings": layout.number_of_crossings()}


def tsmpy_layout(graph):
    """Points on the unit grid. Its flow solver is the quicker of its two."""
    import tsmpy

    drawn, pos = tsmpy.ortho_layout(graph, uselp=False)
    width, height = (max(axis) - min(axis) for axis in zip(*pos.values()))
    return {"area": width * height, "bends": len(drawn) - len(graph)}
