"""The result of a layout, in the caller's names and lengths."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeVar

from nx_orthocompact.adapters.names import EdgeName

Place = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A dict that cannot be changed, and unlike a mapping proxy can be pickled."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("a Drawing cannot be changed; copy this part with dict() first")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


@dataclass(frozen=True)
class Look:
    """What pictures and files need beside the geometry."""

    directed: bool = False
    multigraph: bool = False
    graph: Mapping[str, Any] = field(default_factory=dict)  # attributes, plain values only
    nodes: Mapping[Hashable, Mapping[str, Any]] = field(default_factory=dict)
    edges: Mapping[EdgeName, Mapping[str, Any]] = field(default_factory=dict)
    kitty_points: Sequence[Place] = ()
    gap: float = 1  # the least between an edge and what runs beside it
    arrow: float = 0  # the room kept for an arrowhead
    dot: bytes | None = None  # for a Graphviz graph: its source with this geometry


@dataclass(frozen=True, repr=False)
class Drawing:
    """An orthogonal drawing, as `compact` returns it. It is immutable and can be pickled.

    y grows northwards, and the lower left corner of the bounding box is the origin.

    Attributes
    ----------
    pos : dict
        The centre ``(x, y)`` of each node.
    sizes : dict
        The ``(width, height)`` of each node; ``(0, 0)`` for a point.
    routes : dict
        For each edge, as ``G.edges`` yields it, its points from the first node to the second:
        the two ends, and one point a bend.
    labels : dict
        The room ``(left, bottom, right, top)`` kept for each label, under ``("node", v)``,
        ``("edge", e)``, ``("tail", e)``, ``("head", e)`` or ``("group", name)``.
    frames : dict
        The rectangle round each group, by its name.
    width, height, area : number
        Of the bounding box. A unit square has area 1, and a straight path area 0.
    lower_bound : number
        No drawing of this shape has a smaller value of the objective.
    optimal : bool
        Whether the drawing meets that bound.
    kitty_corners : int
        How many vertices, bends included, are in some pair of kitty corners.
    bends, crossings : int
    method : str
        The method that finished the compaction.
    stats : dict
        Search nodes, and seconds for each phase.

    Examples
    --------
    >>> drawing = oc.compact(nx.cycle_graph(4))
    >>> drawing.area, drawing.bends, drawing.optimal
    (1, 0, True)
    """

    pos: Mapping[Any, Place]
    sizes: Mapping[Any, tuple[float, float]]
    routes: Mapping[EdgeName, tuple[Place, ...]]
    labels: Mapping[tuple[str, Any], Box]
    frames: Mapping[Any, Box]
    width: float
    height: float
    area: float
    lower_bound: float
    optimal: bool
    kitty_corners: int
    bends: int
    crossings: int
    method: str
    stats: Mapping[str, float] = field(compare=False)
    _look: Look = field(compare=False)

    def __repr__(self) -> str:
        proof = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        return (
            f"<Drawing of {len(self.pos)} nodes and {len(self.routes)} edges: "
            f"{self.width} x {self.height}, area {self.area}, {proof}>"
        )


def box_of(drawing: Drawing, node: Hashable) -> Box:
    (x, y), (width, height) = drawing.pos[node], drawing.sizes[node]
    sides = x - width / 2, y - height / 2, x + width / 2, y + height / 2
    left, bottom, right, top = map(plain, sides)
    return left, bottom, right, top


def plain(number: float) -> float:
    """The number without the noise of float arithmetic; an int if it is whole."""
    number = float(f"{number:.14g}")
    return int(number) if number.is_integer() else number
