"""The result of a layout, in the caller's names and lengths."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeVar

from nx_orthocompact.adapters.common.names import EdgeName
from nx_orthocompact.adapters.common.options import checked_length
from nx_orthocompact.model.errors import InputError

Place = tuple[float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top

_DPI = 96  # at scale 1, as in CSS
_MOST_IN_A_NOTEBOOK = 5_000  # nodes; a browser stalls on many more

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
    boxes: Mapping[Hashable, str] = field(default_factory=dict)  # outlines of nodes given a size
    spacing: float = 1
    gap: float = 1  # the least between an edge and what runs beside it
    arrow: float = 0  # the room kept for an arrowhead
    dot: bytes | None = None  # for a Graphviz graph: its source with this geometry
    corner_radius: float | None = None  # as it was asked for


@dataclass(frozen=True, repr=False)
class Geometry:
    """Where everything is; the part of a drawing that `layout` leaves on a graph."""

    pos: Mapping[Any, Place]
    sizes: Mapping[Any, tuple[float, float]]
    routes: Mapping[EdgeName, tuple[Place, ...]]
    labels: Mapping[tuple[str, Any], Box]
    frames: Mapping[Any, Box]
    _look: Look = field(compare=False, kw_only=True)


@dataclass(frozen=True, repr=False)
class Drawing(Geometry):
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
        the two ends, and one point a bend, even where a picture rounds it.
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

    def to_svg(self, *, labels: bool = True, kitty_corners: bool = False) -> str:
        """The drawing as SVG text, at a scale where its labels can be read.

        A node shows its ``compartments``, its ``label``, its ``name`` or else itself, in its
        ``fillcolor`` or ``color``. An edge shows its ``label``, ``taillabel`` and ``headlabel``,
        with its ``color``, ``width``, ``style``, ``dir``, ``arrowhead`` and ``arrowtail``. The
        drawing of an AGraph is rendered by Graphviz.

        Parameters
        ----------
        labels : bool
            Whether to show any text.
        kitty_corners : bool
            Whether to ring the kitty corners in red.

        Examples
        --------
        >>> svg = oc.compact(nx.path_graph(["this", "that"])).to_svg()
        >>> svg.startswith("<svg") and ">that</text>" in svg
        True
        """
        if self._look.dot is not None:
            from nx_orthocompact.adapters.graphviz.export import picture

            return picture(self, "svg").decode()
        from nx_orthocompact.adapters.pictures.painter import MARGIN, paint
        from nx_orthocompact.adapters.pictures.svg import to_svg

        return to_svg(paint(self, labels, kitty_corners), MARGIN)

    def save(
        self, path: str | os.PathLike[str], *, scale: float | None = None, dpi: float | None = None
    ) -> None:
        """Write the drawing to a file, which is replaced whole or not at all.

        Parameters
        ----------
        path : str or path
            Its suffix gives the format: .svg, .png, .pdf, .graphml, .json, .gml, .gexf, .drawio,
            .dot or .gv.
        scale, dpi : number, optional
            One or the other, for a picture. Scale 1 is 96 dpi, and sets the usual text in 12
            pixels. By default an SVG or a PDF has scale 1, and a PNG 2, or less if it is huge.

        Examples
        --------
        >>> oc.compact(nx.cycle_graph(4)).save("square.graphml")
        >>> nx.read_graphml("square.graphml").number_of_edges()
        4
        """
        from nx_orthocompact.adapters.formats import save

        if scale is not None and dpi is not None:
            raise InputError("give scale or dpi, not both")
        if dpi is not None:
            scale = checked_length("dpi", dpi) / _DPI
        save(self, path, None if scale is None else checked_length("scale", scale))

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if len(self.pos) <= _MOST_IN_A_NOTEBOOK else None

    def __repr__(self) -> str:
        proof = "optimal" if self.optimal else f"lower bound {self.lower_bound}"
        return (
            f"<Drawing of {len(self.pos)} nodes and {len(self.routes)} edges: "
            f"{self.width} x {self.height}, area {self.area}, {proof}>"
        )


def box_of(drawing: Geometry, node: Hashable) -> Box:
    (x, y), (width, height) = drawing.pos[node], drawing.sizes[node]
    sides = x - width / 2, y - height / 2, x + width / 2, y + height / 2
    left, bottom, right, top = map(plain, sides)
    return left, bottom, right, top


def plain(number: float) -> float:
    """The number without the noise of float arithmetic; an int if it is whole."""
    number = float(f"{number:.14g}")
    return int(number) if number.is_integer() else number
