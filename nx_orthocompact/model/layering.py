"""What an author says about a layered drawing: its flow, its ranks and the order in them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

RankKind = Literal["same", "min", "max", "source", "sink"]


class Precedence(NamedTuple):
    """The head lies beyond the tail, unless the two are on a cycle."""

    tail: int
    head: int
    span: int = 1  # the least number of layers; 0 means side by side if that can be
    weight: int = 1  # how much it matters that the two are near and in line
    edge: int = -1  # the edge that shows it, if there is one


class Rank(NamedTuple):
    """Nodes that stand level: anywhere, first or last; as "source" or "sink", with no others."""

    nodes: Sequence[int]
    kind: RankKind = "same"


class Layering(NamedTuple):
    """Across the flow, nodes are read from the left, or from the top if the flow is level."""

    direction: int
    precedences: Sequence[Precedence] = ()  # in written order
    ranks: Sequence[Rank] = ()
    orders: Sequence[Sequence[int]] = ()  # those of one that share a layer keep this order
    columns: Sequence[Sequence[int]] = ()  # an edge within one runs straight, centre to centre
    gap: int = 0  # along the flow, for each layer of a precedence's span; 0 if none was asked for
