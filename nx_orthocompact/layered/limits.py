"""The largest and densest components that are drawn in layers."""

from collections.abc import Sequence

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import InputError

MAX_CROSSINGS = 200_000
MAX_PASSES = 300_000  # of an edge through a rank, all counted


class NoLayeredShape(InputError):
    """The component is past a limit, or ports and thick lines crowd a node too much."""


def check_ranks(diagram: Diagram, rank: Sequence[int]) -> None:
    """Also refuses what the crossing lemma says is too dense, before any order is tried."""
    level = {r: i for i, r in enumerate(sorted(set(rank)))}
    passes = sum(max(0, abs(level[rank[u]] - level[rank[v]]) - 1) for u, v, *_ in diagram.edges)
    if passes > MAX_PASSES:
        raise NoLayeredShape(
            f"in layers, edges would pass {passes:,} ranks on their way; "
            f"the limit is {MAX_PASSES:,}, so try the compact style or a part of the graph"
        )
    nodes, edges = len(rank), len({frozenset(edge[:2]) for edge in diagram.edges})
    check_crossings(edges**3 // (29 * nodes**2) if edges >= 7 * nodes else 0)


def check_crossings(crossings: int) -> None:
    if crossings > MAX_CROSSINGS:
        raise NoLayeredShape(
            f"in layers, this graph has more than the limit of {MAX_CROSSINGS:,} crossings; "
            "draw a part of it"
        )
