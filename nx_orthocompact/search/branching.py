"""A shape for a diagram with trunks, junctions and diamonds.

Each trunk becomes a tree of branch points, from which its edges turn off one by one. Their order
is that in an embedding with one vertex for the whole trunk, so it forces no crossing.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.sides import allowance
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Port
from nx_orthocompact.model.settings import Settings, Stopwatch
from nx_orthocompact.model.trunks import Branching, frame_loops, sharing, tipped
from nx_orthocompact.search.pairs import pose_paired
from nx_orthocompact.search.shapes import find_shape
from nx_orthocompact.sketch.embedding import embed
from nx_orthocompact.sketch.trunks import rejoined, with_rough_forks

# For fewer edges than this a trunk costs as much room as it saves, and adds bends.
_LEAST_FAN = 16
# A longer row of branch points winds about, so its trunk is halved first.
_LONGEST_ROW = 8


class _Bundle(NamedTuple):
    """Ends that leave a node as one line."""

    node: int
    ends: Sequence[EdgeEnd]


def find_branched_shape(
    diagram: Diagram, settings: Settings, watch: Stopwatch, share: float = 1
) -> Instance:
    """As `find_shape`, and with the trunks, tips and junctions that the diagram asks for."""

    def find(diagram: Diagram) -> Instance:
        with watch.phase("topology"):
            branching = _branching(diagram, settings)
        return rejoined(branching, find_shape(with_rough_forks(branching), settings, watch, share))

    return pose_paired(diagram, find) or find(diagram)


def _branching(diagram: Diagram, settings: Settings) -> Branching:
    bundles, hubs, ports = list[_Bundle](), list[_Bundle](), dict[EdgeEnd, tuple[Port, ...]]()
    shared = [_Bundle(*pair) for pair in sharing(diagram)]
    for bundle in _worth_making(diagram, shared):
        if diagram.nodes[bundle.node].kind != "junction":
            bundles.append(bundle)
        elif any(diagram.edges[e].ends[k].ports for e, k in bundle.ends):
            bundles += _by_side(diagram, bundle, ports)
        elif len(bundle.ends) > 4:
            hubs.append(bundle)
    diagram = _prepared(diagram, ports)
    if hubs or any(len(bundle.ends) > 2 for bundle in bundles):
        bundles = _in_order(diagram, bundles, hubs, settings)
    branching = _with_frame_loops(diagram)
    for start, ends in bundles:
        if ends[1:]:
            fork = branching.add_trunk(start, ends, _home(diagram, ends))
            # Forks are T-shaped, since a cross would read as two lines that do not meet.
            cut = len(ends) // 2 if len(ends) > _LONGEST_ROW else 1 if len(ends) & 1 else -1
            bundles += _Bundle(fork, ends[:cut]), _Bundle(fork, ends[cut:])
    return branching


def _worth_making(diagram: Diagram, bundles: Sequence[_Bundle]) -> Iterator[_Bundle]:
    """An optional trunk is made for a large fan, or if its node would grow without it."""
    lines = Counter(v for edge in diagram.edges for v in edge[:2]) if bundles else Counter[int]()
    widths = defaultdict[int, int](int)
    for edge in diagram.edges if bundles else ():
        for v in edge[:2]:
            widths[v] = max(widths[v], edge.width)

    def optional(bundle: _Bundle) -> bool:
        return all(diagram.edges[e].ends[k].optional for e, k in bundle.ends)

    for bundle in sorted(bundles, key=lambda bundle: (optional(bundle), -len(bundle.ends))):
        v, node = bundle.node, diagram.nodes[bundle.node]
        grows = allowance(diagram, node, lines[v], widths[v])[0] != node.size
        if not optional(bundle) or grows or (len(bundle.ends) >= _LEAST_FAN and not diagram.sketch):
            lines[v] -= len(bundle.ends) - 1
            yield bundle


def _by_side(
    diagram: Diagram, junction: _Bundle, ports: dict[EdgeEnd, tuple[Port, ...]]
) -> list[_Bundle]:
    """The ends of a junction with ports, as lines that each have a side to themselves.

    `ports` is told which sides those are.
    """
    sides, free = defaultdict[int, list[EdgeEnd]](list), []
    for e, k in junction.ends:
        if own := diagram.edges[e].ends[k].ports:
            ports[e, k] = own[:1]
            sides[own[0].side].append((e, k))
        else:
            free.append((e, k))
    spare = [Port(side) for side in range(4) if side not in sides]
    lines = list(sides.values())
    if not spare:
        max(lines, key=len).extend(free)
    elif free:
        # An arrowhead on a line that others leave by would seem to point both ways.
        by_kind = [run for k in (0, 1) if (run := [end for end in free if end[1] == k])]
        others = [[end] for end in free] if len(free) == 2 else by_kind
        others = others if spare[1:] else [free]
        for i, ends in enumerate(others):
            ports.update(dict.fromkeys(ends, tuple(spare[i :: len(others)])))
        lines += others
    return [_Bundle(junction.node, ends) for ends in lines if ends[1:]]


def _prepared(diagram: Diagram, ports: dict[EdgeEnd, tuple[Port, ...]]) -> Diagram:
    """With these ports, room for just one line on each side of a node that has tips, and loops
    on frames that are wider than an arrowhead.
    """
    tips, loops = tipped(diagram), frame_loops(diagram)
    if not tips and not loops:
        return diagram
    nodes, edges = list(diagram.nodes), list(diagram.edges)
    for e in loops:
        edges[e] = edges[e]._replace(min_length=max(edges[e].min_length, diagram.spacing))
    for v in tips:
        nodes[v] = nodes[v]._replace(inset=nodes[v].size)
    for (e, k), own in ports.items():
        ends = list(edges[e].ends)
        ends[k] = ends[k]._replace(ports=own)
        edges[e] = edges[e]._replace(ends=(ends[0], ends[1]))
    return replace(diagram, nodes=nodes, edges=edges)


def _with_frame_loops(diagram: Diagram) -> Branching:
    branching = Branching(diagram)
    for e in frame_loops(diagram):
        branching.lead_outside(e)
    return branching


def _home(diagram: Diagram, ends: Sequence[EdgeEnd]) -> int | None:
    """A sketch has its branch points close to their node, and so in its group."""
    e, k = ends[0]
    return diagram.nodes[diagram.edges[e][:2][k]].group if diagram.sketch else None


def _in_order(
    diagram: Diagram, bundles: Sequence[_Bundle], hubs: Sequence[_Bundle], settings: Settings
) -> list[_Bundle]:
    """The bundles with their ends counter-clockwise, and the ends of each hub as four more."""
    stars = _with_frame_loops(diagram)
    centres = [stars.add_trunk(v, ends, _home(diagram, ends)) for v, ends in bundles]
    plane = embed(with_rough_forks(stars), replace(settings, clock=settings.clock.share(0.25)))

    def ring(v: int, ends: Sequence[EdgeEnd], first: int) -> list[EdgeEnd]:
        place = {dart: i for i, dart in enumerate(plane.rotation[v])}
        darts = {(e, k): plane.paths[e][-k] ^ k for e, k in ends}
        return sorted(ends, key=lambda end: (place[darts[end]] - place[first]) % len(place))

    ordered = [
        _Bundle(v, ring(centre, ends, plane.paths[stars.trunks[ends[0]][0]][-1] ^ 1))
        for centre, (v, ends) in zip(centres, bundles)
    ]
    for v, ends in hubs:
        ordered += (_Bundle(v, arm) for arm in _arms(ring(v, ends, plane.rotation[v][0])))
    return ordered


def _arms(ring: Sequence[EdgeEnd]) -> list[list[EdgeEnd]]:
    """A ring of ends as four runs of about one length. If it can, each has only heads or tails."""
    arms = [[end] for end in ring]
    kinds = [{k} for _, k in ring]
    while len(arms) > 4:
        i = min(
            range(len(arms)),
            key=lambda i: (len(kinds[i - 1] | kinds[i]), len(arms[i - 1]) + len(arms[i])),
        )
        arms[i - 1] += arms[i]
        kinds[i - 1] |= kinds[i]
        del arms[i], kinds[i]
    return arms
