"""How much of a flow a drawing is held to, which depends on its style."""

from collections.abc import Sequence
from dataclasses import replace

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.model.borders import inner_ends
from nx_orthocompact.model.compass import STEP
from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.model.graphs import depth_first
from nx_orthocompact.model.layering import Layering, Precedence, Rank, RankKind, binding, tree_of
from nx_orthocompact.sketch.reading import right_angled

_FLOWING = 0.8  # of a sketch's edges must run one way for it to have a flow
_LEVEL = 1.5  # centres that differ by no more than this count as level, unless gaps are as small
_DRAWN_LEVEL = 0.75  # in a right-angled drawing, where they are half a unit apart at most


def with_flow(diagram: Diagram, layering: Layering, options: Options) -> Diagram:
    """A given shape wins over the automatic style, and a sketch keeps only the flow that it has."""
    shaped = bool(diagram.edges) and diagram.edges[0].shape is not None
    if options.style == "layered":
        edges = [edge._replace(shape=None) for edge in diagram.edges] if shaped else diagram.edges
        return replace(diagram, edges=edges, layering=layering)
    if options.style == "auto" and not shaped and options.method != "height":
        if not diagram.sketch:
            return replace(diagram, layering=layering._replace(optional=True))
        return replace(diagram, layering=_kept_by(diagram, diagram.sketch, layering))
    return _with_soft_flow(diagram, layering)


def _kept_by(diagram: Diagram, sketch: Sketch, layering: Layering) -> Layering | None:
    """What the sketch says of all that the author said; None if it has no flow."""
    along, across = (
        [x * STEP[way][0] + y * STEP[way][1] for x, y in sketch.pos]
        for way in (layering.direction, layering.across)
    )
    depth = [node.size[layering.direction & 1] for node in diagram.nodes]
    is_drawn = right_angled(diagram, sketch, clip=True) is not None
    slack = min(_DRAWN_LEVEL if is_drawn else _LEVEL, diagram.spacing / 2)
    if is_drawn:
        unseen = _stand_ins(diagram)
        shown = [p for p in layering.precedences if unseen.isdisjoint(p[:2])]
        layering = layering._replace(precedences=shown)
    # Only the layered style puts anything on a frame, so it stays even with little flow.
    on_frames = is_drawn and any([*(node.border for node in diagram.nodes), *inner_ends(diagram)])

    def lead(p: Precedence) -> float:
        return along[p.head] - along[p.tail] - (depth[p.head] + depth[p.tail]) / 2 + slack

    def is_level(nodes: Sequence[int]) -> bool:
        return max(along[v] for v in nodes) - min(along[v] for v in nodes) <= slack

    asked = [layering.precedences[i] for i in binding(layering, len(along))]
    asked = asked or [p for p in layering.precedences if p.span and not is_level(p[:2])]
    turned = [p._replace(tail=p.head, head=p.tail) for p in layering.precedences]
    ahead = [p for p in asked if lead(p) > 0]
    behind = [p for p in asked if lead(p._replace(tail=p.head, head=p.tail)) > 0]
    cycles_only = not binding(layering, len(along))
    if len(ahead) + cycles_only * len(behind) < _FLOWING * len(asked) and not on_frames:
        return None
    precedences = []
    for p, back in zip(layering.precedences, turned):
        if is_level(p[:2]):
            precedences.append(
                p._replace(span=0) if across[p.tail] < across[p.head] else back._replace(span=0)
            )
        else:
            precedences += [
                own._replace(span=max(1, own.span)) for own in (p, back) if lead(own) > 0
            ]
    ranks = [
        Rank(rank.nodes, _kind_in_sketch(rank, layering, along, depth, slack))
        for rank in layering.ranks
        if is_level(rank.nodes)
    ]
    ranks += (Rank(p[:2]) for p in layering.precedences if not p.span and is_level(p[:2]))
    if not ranks and not any(p.span for p in precedences) and not on_frames:
        return None
    # Sorted so, children in a tree keep the sketch's order and not the written one.
    precedences.sort(key=lambda p: across[p.tail] + across[p.head])
    orders = tuple(tuple(sorted(row, key=across.__getitem__)) for row in layering.orders)
    tree = tree_of(layering._replace(precedences=precedences), len(along))
    for children in tree.children.values() if tree and (diagram.groups or ranks or orders) else ():
        ranks += [Rank(tuple(children))] * (len(children) > 1 and is_level(children))
    return layering._replace(
        precedences=tuple(precedences), ranks=tuple(ranks), orders=orders, optional=True
    )


def _stand_ins(diagram: Diagram) -> set[int]:
    """The specks whose edges all stop on frames. They are put anywhere, which says nothing."""
    ends = [(v, end.frame >= 0) for edge in diagram.edges for v, end in zip(edge[:2], edge.ends)]
    framed = {v for v, on_frame in ends if on_frame} - {v for v, on_frame in ends if not on_frame}
    return {v for v in framed if max(diagram.nodes[v].size) < diagram.edge_spacing}


def _kind_in_sketch(
    rank: Rank, layering: Layering, along: Sequence[float], depth: Sequence[int], slack: float
) -> RankKind:
    """A rank is first, last or alone only as far as the sketch has it so."""
    if rank.kind == "same":
        return "same"
    is_first, line = rank.kind in ("min", "source"), along[rank.nodes[0]]
    if abs(line - (min(along) if is_first else max(along))) > slack:
        return "same"
    kinds = ("min", "source") if is_first else ("max", "sink")
    members = {v for other in layering.ranks if other.kind in kinds for v in other.nodes}
    strangers = (v for v in range(len(along)) if v not in members)
    if any(abs(along[v] - line) <= depth[v] / 2 + slack for v in strangers):
        return "min" if is_first else "max"
    return rank.kind


def _with_soft_flow(diagram: Diagram, layering: Layering) -> Diagram:
    """Edges follow it where that costs little, except those that close a cycle."""
    count, edges = len(diagram.nodes), list(diagram.edges)
    after: list[list[int]] = [[] for _ in range(count)]
    for p in layering.precedences:
        after[p.tail].append(p.head)
    entered = {p.head for p in layering.precedences}
    trees = depth_first(after, sorted(range(count), key=entered.__contains__))
    finished = {v: i for i, v in enumerate(v for tree in trees for v in tree)}
    for tail, head, span, _, e in layering.precedences:
        if span and e >= 0 and finished[tail] > finished[head]:
            edges[e] = edges[e]._replace(flow=1)
    return replace(diagram, edges=edges, flow=layering.direction)
