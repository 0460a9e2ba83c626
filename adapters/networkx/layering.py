"""The options `flow`, `ranks`, `style` and `merge_edges`: what a drawing must say."""

from collections.abc import Mapping
from dataclasses import replace

from nx_orthocompact.adapters.common.cycles import back_edges
from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.adapters.common.options import FLOWS, Options, check_choice
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import InputError


def with_layering(
    diagram: Diagram, names: Names, flow: object, ranks: object, options: Options
) -> Diagram:
    direction, strengths = read_flow(names, flow)
    if direction is None:
        return diagram
    edges = [edge._replace(flow=strengths.get(i, 0)) for i, edge in enumerate(diagram.edges)]
    return replace(diagram, edges=edges, flow=direction)


def read_flow(names: Names, flow: object) -> tuple[int | None, dict[int, int]]:
    """The direction of flow, and how strongly each edge is to follow it."""
    if flow is None:
        return None, {}
    if not names.directed:
        raise InputError("flow needs a directed graph; these edges have no direction to follow")
    if not isinstance(flow, Mapping):
        check_choice("flow", flow, FLOWS)
        pairs = [(names.number[edge[0]], names.number[edge[1]]) for edge in names.edges]
        free = back_edges(len(names.nodes), pairs)
        return FLOWS[str(flow)], {i: 1 for i in range(len(pairs)) if i not in free}
    names.check_edges("flow", flow)
    direction, strengths = None, {}
    for i, word in names.by_edge("flow", flow).items():
        check_choice(f"the flow of edge {names.edges[i]!r}", word, FLOWS)
        direction = FLOWS[word] if direction is None else direction
        if (FLOWS[word] ^ direction) & 1:
            raise InputError(
                f"edge {names.edges[i]!r} flows {word}, across the others; "
                "use only up and down, or only left and right"
            )
        strengths[i] = 2 if FLOWS[word] == direction else -2
    return direction, strengths
