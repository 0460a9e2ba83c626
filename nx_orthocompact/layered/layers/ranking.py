"""A rank for each node, with the edges as short as their spans allow: a minimum-cost tension
(Gansner et al. 1993).
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import LongestPaths
from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.cycles import acyclic
from nx_orthocompact.model.diagram import Diagram, lineage
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.layering import Layering, Precedence


class Ranking(NamedTuple):
    rank: Sequence[int]
    forward: Sequence[Precedence]  # those with a span, turned where they close a cycle
    sets: Sequence[int]  # for each node, the first of those that must be level with it


class _RankSets(NamedTuple):
    sets: list[int]  # for each node
    first: int | None  # the set that comes before all others
    last: int | None


def ranked(diagram: Diagram, layering: Layering, stacked: bool = False) -> Ranking:
    """If `stacked`, a frame comes wholly before the frames that its edges lead to, where it can."""
    outer = _rank_sets(layering, len(diagram.nodes))
    choices = acyclic(diagram, layering, *outer)
    rankings = (_ranked(diagram, layering, outer, own, stacked) for own in choices)
    return min(rankings, key=lambda ranking: _length(diagram, ranking))


def _length(diagram: Diagram, ranking: Ranking) -> int:
    """Of all edges and frames, in ranks."""
    rank, held = ranking.rank, defaultdict(list)
    for v, node in enumerate(diagram.nodes):
        for g in lineage(diagram, node.group)[:-1]:
            held[g].append(rank[v])
    frames = sum(max(own) - min(own) for own in held.values())
    return frames + sum(p.weight * (rank[p.head] - rank[p.tail]) for p in ranking.forward)


def _ranked(
    diagram: Diagram,
    layering: Layering,
    outer: _RankSets,
    forward: Sequence[Precedence],
    stacked: bool,
) -> Ranking:
    count, (sets, first, last) = len(diagram.nodes), outer
    arcs: list[Arc] = [(sets[p.tail], sets[p.head], p.span) for p in forward]
    kinds = {rank.kind for rank in layering.ranks}
    for v in dict.fromkeys(sets):
        if first not in (None, v):
            arcs.append((first or 0, v, int("source" in kinds)))
        if last not in (None, v):
            arcs.append((v, last or 0, int("sink" in kinds)))
    pulls: list[Pull] = [(*arc, tuning.RANK_EDGE * p.weight or 1) for arc, p in zip(arcs, forward)]
    side_by_side = sum(price for *_, price in pulls) + tuning.RANK_FRAME * len(diagram.groups) + 1
    beyond = sum(p.span for p in forward) + 1
    for p in (p for p in layering.precedences if not p.span):
        # If the two cannot be level, the head should rather come after the tail than before it.
        ends = sets[p.tail], sets[p.head]
        pulls += (*ends, 0, 2 * side_by_side), (*ends, beyond, side_by_side)
    # A frame has a first and a last rank, which are drawn together.
    members = [(sets[v], sets[v], node.group) for v, node in enumerate(diagram.nodes)]
    for g, group in enumerate(diagram.groups):
        members.append((count + 2 * g, count + 2 * g + 1, group.parent))
        pulls.append((*members[-1][:2], 0, tuning.RANK_FRAME))
    for top, bottom, g in members:
        if g >= 0:
            arcs += (count + 2 * g, top, 0), (bottom, count + 2 * g + 1, 0)
    arcs += _round_frames(diagram, layering, sets, forward, arcs, stacked)
    at = (
        least_tension(count + 2 * len(diagram.groups), arcs, pulls)
        if arcs or pulls
        else [0] * count
    )
    lowest = min(at[v] for v in sets)
    return Ranking([at[v] - lowest for v in sets], forward, sets)


def _round_frames(
    diagram: Diagram,
    layering: Layering,
    sets: list[int],
    forward: Sequence[Precedence],
    arcs: Sequence[Arc],
    stacked: bool,
) -> list[Arc]:
    """An edge that stops on a frame comes from before all of it, or leads beyond, where it can."""
    backwards = {p.edge for p in forward if p.edge >= 0 and p.tail != diagram.edges[p.edge].tail}
    level = {p.edge for p in layering.precedences if not p.span}
    wanted: list[list[tuple[int, int]]] = []  # the two ends, each a node and a frame or -1
    for e, edge in enumerate(diagram.edges if diagram.groups else ()):
        if e not in level and max(end.frame for end in edge.ends) >= 0:
            ends = [(v, end.frame) for v, end in zip(edge[:2], edge.ends)]
            wanted.append(ends[::-1] if e in backwards else ends)
    firm = len(wanted)
    for p in forward if stacked else ():
        lines = [lineage(diagram, diagram.nodes[v].group) for v in p[:2]]
        own = [[g for g in line if g not in other] for line, other in (lines, lines[::-1])]
        wanted += [[(v, frames[-1]) for v, frames in zip(p[:2], own) if frames]] * all(own)
    if not wanted:
        return []
    count, found = len(diagram.nodes), list[Arc]()
    paths = LongestPaths([0] * (count + 2 * len(diagram.groups)))
    paths.extend(arcs)
    flat = [(sets[p.tail], sets[p.head]) for p in layering.precedences if not p.span]
    for i, ends in enumerate(wanted):
        if i == firm:  # what should stand side by side comes before stacking
            found += _ties(paths, flat)
        for (u, g), (v, h) in (ends, ends[::-1])[: 1 + (i < firm)]:
            a, b = count + 2 * g + 1 if g >= 0 else sets[u], count + 2 * h if h >= 0 else sets[v]
            if not paths.add(a, b, 1):
                found.append((a, b, 1))
                break
    return found


def _ties(paths: LongestPaths, pairs: Sequence[tuple[int, int]]) -> Iterator[Arc]:
    """The arcs that make these pairs level, for each that can be."""
    for u, v in pairs:
        mark = paths.mark()
        if paths.add(u, v, 0) or paths.add(v, u, 0):
            paths.undo(*mark)
        else:
            yield from ((u, v, 0), (v, u, 0))


def _rank_sets(layering: Layering, count: int) -> _RankSets:
    sets = Partition(count)
    outer: dict[bool, int] = {}
    for nodes, kind in layering.ranks:
        leader = nodes[0] if kind == "same" else outer.setdefault(kind in ("max", "sink"), nodes[0])
        for v in nodes:
            sets.union(leader, v)
    first, last = (sets.find(outer[end]) if end in outer else None for end in (False, True))
    return _RankSets([sets.find(v) for v in range(count)], first, None if last == first else last)


def narrowed(diagram: Diagram, layering: Layering, ranking: Ranking, limit: int) -> Ranking:
    """Nodes that would make a rank wider than the limit move on to a later one."""
    rank, forward, _ = ranking
    level = Partition(len(rank))
    for u, v in enumerate(ranking.sets):
        level.union(u, v)
    for p in layering.precedences:
        if not p.span and rank[p.tail] == rank[p.head]:
            level.union(p.tail, p.head)
    sets, widths = [level.find(v) for v in range(len(rank))], Counter[int]()
    for v, node in zip(sets, diagram.nodes):
        widths[v] += node.size[0] + diagram.spacing
    after: dict[int, list[tuple[int, int]]] = {v: [] for v in widths}
    for p in forward:
        after[sets[p.tail]].append((sets[p.head], p.span))
    outer = {
        sets[nodes[0]]: kind in ("max", "sink") for nodes, kind in layering.ranks if kind != "same"
    }

    least, taken = {v: rank[v] for v in widths}, Counter[int]()
    for v in sorted(widths, key=lambda v: (outer.get(v, False), rank[v], v not in outer)):
        if outer.get(v):
            least[v] = max(least[v], max(taken, default=-1) + 1)
        while taken[least[v]] and taken[least[v]] + widths[v] > limit + diagram.spacing:
            least[v] += 1
        taken[least[v]] += widths[v]
        for w, span in after[v]:
            least[w] = max(least[w], least[v] + span)
    return ranking._replace(rank=[least[v] for v in sets])
