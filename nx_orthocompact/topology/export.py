"""Between a `Plane`, which can be edited, and a `Planarization`, which the later phases read."""

from collections.abc import Callable, Mapping, Sequence

from nx_orthocompact.model.diagram import Port
from nx_orthocompact.topology.planarization import Planarization
from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.ports import choose
from nx_orthocompact.topology.rules import Rules


def split_loops(plane: Plane) -> None:
    for dart in plane.darts()[::2]:
        if plane.origin[dart] == plane.origin[dart ^ 1]:
            plane.split(dart, plane.vertex())


def choose_ports(
    plane: Plane, rules: Rules, misfit: Callable[[int, int], float]
) -> dict[int, Port]:
    """A port for each dart that needs one, by the `misfit` of a dart and a side."""
    ports: dict[int, Port] = {}
    for v in sorted({rules.node[owner] for owner in rules.ports}):
        darts = [dart for dart in plane.around(v) if plane.owner[dart] in rules.ports]
        ends = [
            tuple(sorted(rules.ports[plane.owner[dart]], key=lambda p: misfit(dart, p.side)))
            for dart in darts
        ]
        ports.update(zip(darts, choose(ends)))
    return ports


def export(
    plane: Plane,
    rules: Rules,
    ports: Mapping[int, Port],
    heading: Sequence[float] | None = None,
    turning: Sequence[float] | None = None,
) -> Planarization:
    """Number the darts and dummies without gaps. No link may be a loop."""
    darts = plane.darts()
    vertices = [v for v, dart in enumerate(plane.first) if v < plane.nodes or dart != NONE]
    new = {dart: i for i, dart in enumerate(darts)} | {NONE: NONE}
    number = {v: i for i, v in enumerate(vertices)}
    curves = [[new[dart] for dart in plane.path(curve)] for curve in range(len(plane.start))]
    return Planarization(
        [number[plane.origin[dart]] for dart in darts],
        [[new[dart] for dart in plane.around(v)] for v in vertices],
        new[plane.outer],
        curves[: rules.edges],
        curves[rules.edges : rules.ghost],
        [dart >> 1 for tie in curves[rules.ghost + 1 :] for dart in tie],
        {new[dart]: port for dart, port in ports.items()},
        None if heading is None else [heading[dart] for dart in darts],
        None if turning is None else [turning[dart] for dart in darts],
    )


def reopen(planarization: Planarization, rules: Rules) -> Plane:
    """The plane of an exported planarization, with the same darts but those that split loops."""
    ties = ([2 * link] for link in planarization.ties)
    curves = [*planarization.paths, *planarization.frames, [], *ties]
    plane = Plane.of(rules.nodes, planarization.rotation, curves)
    plane.outer = planarization.outer
    for v in range(rules.nodes, len(plane.first)):
        if len(planarization.rotation[v]) == 2:
            plane.dissolve(v)
    return plane
