"""The levels at which things stand along the flow, before the unused ones are left out.

Each rank has four: one for its nodes, one before and one after it for the labels of its flat
edges, and one between it and the next rank for the labels of all other edges. A frame never ends
with that last one, so the label of an edge from one frame to the next stands between the two.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from nx_orthocompact.constraints.draft import edge_label, label_at_end
from nx_orthocompact.layered.layers.graph import Extent, common_group
from nx_orthocompact.layered.layers.upright import sign_of
from nx_orthocompact.model.borders import holds
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, LabelKey, lineage
from nx_orthocompact.model.trunks import frame_loops

_PER_RANK, _OF_NODES, _BETWEEN = 4, 1, 3


class Post(NamedTuple):
    """An item that an edge must pass."""

    level: int
    group: int  # the innermost that holds it
    labels: tuple[LabelKey, ...] = ()
    frame: int = -1  # on which the edge stops here


class Course(NamedTuple):
    tail: Post
    own: Sequence[Post]  # dummies that it shares with no other edge, from the tail on
    head: Post


class Levels(NamedTuple):
    nodes: Sequence[int]
    courses: Sequence[Course]  # by edge
    extents: Sequence[Extent]  # by group


def levels_of(
    diagram: Diagram,
    rank: Sequence[int],
    ways: Mapping[EdgeEnd, int],
    needy: Collection[int],
    shared: Collection[EdgeEnd],
) -> Levels:
    """The `needy` edges need a stretch of their own, for a label or between two trunks.

    The `shared` ends are those in a trunk.
    """
    nodes = [_PER_RANK * own + _OF_NODES for own in rank]
    extents = _extents(diagram, nodes, ways, needy)
    loops, courses = set(frame_loops(diagram)), []
    for e, edge in enumerate(diagram.edges):
        tail = Post(nodes[edge.tail], _home_of_end(diagram, edge.tail, edge.head))
        head = Post(nodes[edge.head], _home_of_end(diagram, edge.head, edge.tail))
        if e in loops:
            tail = head = _on_frame(diagram, edge.ends[0].frame, extents[edge.ends[0].frame].last)
        else:
            tail = _end_post(diagram, extents, edge.ends[0].frame, tail, head, e in needy)
            head = _end_post(diagram, extents, edge.ends[1].frame, head, tail, e in needy)
        own: Sequence[Post] = ()
        if e in needy and tail.level == head.level:
            own = _returning_posts(diagram, e, tail, head, ways[e, 0])
        elif e in needy:
            own = _passing_posts(diagram, extents, e, tail, head, shared)
        courses.append(Course(tail, own, head))
    return Levels(nodes, courses, extents)


def _home_of_end(diagram: Diagram, v: int, other: int) -> int:
    """A line from outside stays outside the frame that its node stands on."""
    node = diagram.nodes[v]
    if node.border and not holds(diagram, node.group, other):
        return diagram.groups[node.group].parent
    return node.group


def _extents(
    diagram: Diagram, nodes: Sequence[int], ways: Mapping[EdgeEnd, int], needy: Collection[int]
) -> list[Extent]:
    """A frame takes in the levels of its nodes, and of the labels of flat edges between them."""
    held: list[list[int]] = [[] for _ in range(len(diagram.groups) + 1)]
    for node, level in zip(diagram.nodes, nodes):
        held[node.group].append(level)
    loops, looped = set(frame_loops(diagram)), set()
    for e in needy:
        edge = diagram.edges[e]
        if e in loops:
            looped.add(edge.ends[0].frame)
        elif nodes[edge.tail] == nodes[edge.head]:
            group = common_group(diagram, *(diagram.nodes[v].group for v in edge[:2]))
            held[group].append(nodes[edge.tail] + sign_of(ways[e, 0]))
    extents = []
    for g in reversed(range(len(diagram.groups))):
        first, last = min(held[g], default=_OF_NODES), max(held[g], default=_OF_NODES)
        extents.append(Extent(first, last))
        held[diagram.groups[g].parent] += first, last + 1 if g in looped else last
    return extents[::-1]


def _on_frame(diagram: Diagram, g: int, level: int) -> Post:
    return Post(level, diagram.groups[g].parent, frame=g)


def _end_post(
    diagram: Diagram, extents: Sequence[Extent], frame: int, own: Post, other: Post, needy: bool
) -> Post:
    """An end whose frame lies wholly before or beyond the other end needs no way to its node."""
    if frame >= 0:
        first, last = extents[frame]
        least = 2 if needy else 1
        if first - other.level >= least:
            return _on_frame(diagram, frame, first)
        if other.level - last >= least:
            return _on_frame(diagram, frame, last)
    return own


def _returning_posts(diagram: Diagram, e: int, tail: Post, head: Post, way: int) -> list[Post]:
    """One on the way out of the rank, and one on the way back."""
    level, group = tail.level + sign_of(way), common_group(diagram, tail.group, head.group)
    keys = labels_of(diagram, e)
    out = [key for key in keys if key[0] == "tail"]
    back = [key for key in keys if key[0] != "tail"]
    back_with_flow = back[::-1] if sign_of(way) > 0 else back
    return [Post(level, group, tuple(out)), Post(level, group, tuple(back_with_flow))]


def _passing_posts(
    diagram: Diagram,
    extents: Sequence[Extent],
    e: int,
    tail: Post,
    head: Post,
    shared: Collection[EdgeEnd],
) -> list[Post]:
    """An end's label is at the nearest level. The edge's own is near the middle, or far from a
    trunk, so that the edge can stay in that for long.
    """
    step = 1 if head.level > tail.level else -1
    passed = range(tail.level + step, head.level, step)
    free = [level for level in passed if level % _PER_RANK == _BETWEEN] or list(passed)
    common = common_group(diagram, tail.group, head.group)
    left = [g for end in (tail, head) for g in _up_to(diagram, end.group, common)]
    outside = [level for level in free if not any(extents[g].holds(level) for g in left)] or free
    middle = outside[(len(outside) - 1) // 2]
    if ((e, 0) in shared) != ((e, 1) in shared):
        middle = outside[-1 if (e, 0) in shared else 0]
    if label_at_end(diagram, (e, 0)) == ("edge", e):
        middle = free[0]
    wanted = {"tail": free[0], "edge": middle, "head": free[-1]}
    labels: dict[int, list[LabelKey]] = {}
    for key in labels_of(diagram, e):
        labels.setdefault(wanted[key[0]], []).append(key)
    posts = []
    for level, keys in (labels or {middle: []}).items():
        group = common
        if keys in ([("tail", e)], [("head", e)]):
            which = int(keys[0][0] == "head")
            if all(end.frame < 0 for end in diagram.edges[e].ends):
                group = home_at(diagram, extents, level, [(tail, head)[which]], common)
        posts.append(Post(level, group, tuple(keys[::step])))
    return posts


def are_apart(level: int, other: int) -> bool:
    """Whether a rank lies between the levels of two nodes."""
    return abs(level - other) > _PER_RANK


def home_at(
    diagram: Diagram, extents: Sequence[Extent], level: int, ends: Sequence[Post], common: int
) -> int:
    """The innermost frame that has this level, round the first of the ends that has such a one."""
    for end in ends:
        for g in _up_to(diagram, end.group, common):
            if extents[g].holds(level):
                return g
    return common


def _up_to(diagram: Diagram, g: int, common: int) -> list[int]:
    """A group and those round it that lie within `common`."""
    groups = lineage(diagram, g)
    return groups[: groups.index(common)]


def labels_of(diagram: Diagram, e: int) -> list[LabelKey]:
    """From the tail to the head."""
    keys: tuple[LabelKey, ...] = ("tail", e), ("edge", e), ("head", e)
    return [key for key in keys if edge_label(diagram, key)]
