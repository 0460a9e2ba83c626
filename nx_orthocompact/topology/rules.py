"""What the curves of a plane stand for, and what a route for each must respect.

For a diagram, curve e is edge e. The frames follow, then one curve for an edge's old route while a
new one is sought, then the ties. An `owner` is a curve with a direction, so it also names the end
that it leaves: 2e is the tail of e, and 2e + 1 its head.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.topology.ports import Options

BLOCKED = 1 << 40


@dataclass
class Rules:
    nodes: int
    node: list[int]  # owner -> the node that it leaves
    toll: list[int]  # owner -> the price of crossing one of its darts from the left
    frames: int = 0
    ports: dict[int, Options] = field(default_factory=dict)  # by owner
    # Owner -> the frames that it must cross, in order, each as an owner met from its left.
    borders: dict[int, list[int]] = field(default_factory=dict)
    twins: dict[int, list[int]] = field(default_factory=dict)  # edge -> owners drawn beside it

    @property
    def edges(self) -> int:
        return len(self.node) // 2

    @property
    def ghost(self) -> int:
        """The curve for an old route."""
        return self.edges + self.frames

    def weight(self, curve: int) -> int:
        """The number of edges that a curve stands for."""
        return self.toll[2 * curve] % BLOCKED

    def is_frame(self, curve: int) -> bool:
        return self.edges <= curve < self.ghost

    def stations(self, edge: int) -> list[int]:
        """The nodes and frames that an edge meets. A frame is `nodes` plus its group."""
        frames = (
            self.nodes + (border >> 1) - self.edges for border in self.borders.get(2 * edge, ())
        )
        return [self.node[2 * edge], *frames, self.node[2 * edge + 1]]

    def without_ports(self) -> "Rules":
        return Rules(self.nodes, self.node, self.toll[:], self.frames)

    def bundle(self, edges: Sequence[int], kind: Sequence[Hashable] = ()) -> list[int]:
        """Let the first of some parallel edges stand for all of them, and return those firsts.

        They must agree in their ports, and in `kind`, which is by owner.
        """
        leaders: dict[Hashable, int] = {}
        for edge in edges:
            owner = 2 * edge + (self.node[2 * edge] > self.node[2 * edge + 1])
            ends = self.node[owner], self.node[owner ^ 1]
            key = ends, self.ports.get(owner), self.ports.get(owner ^ 1), kind and kind[owner]
            leader = leaders.setdefault(key, owner)
            if leader != owner:
                self.twins.setdefault(leader >> 1, []).append(owner ^ (leader & 1))
                self.toll[leader] = self.toll[leader ^ 1] = self.toll[leader] + self.toll[owner]
        return [leader >> 1 for leader in leaders.values()]


def rules_of(diagram: Diagram) -> Rules:
    edges, frames = diagram.edges, len(diagram.groups)
    ties = frames and frames + len(diagram.nodes)  # at most
    rules = Rules(
        len(diagram.nodes),
        [v for edge in edges for v in (edge.tail, edge.head)],
        [1] * (2 * len(edges)) + [BLOCKED] * (2 * frames) + [0] * (2 + 2 * ties),
        frames,
    )
    for e, edge in enumerate(edges):
        for owner, end in enumerate(edge.ends, 2 * e):
            if end.ports:
                rules.ports[owner] = end.ports
        if diagram.nodes[edge.tail].group != diagram.nodes[edge.head].group:
            common = common_group(diagram, e)
            left, entered = (_groups_round(diagram, v, common) for v in (edge.tail, edge.head))
            borders = [2 * (len(edges) + g) for g in left]
            borders += [2 * (len(edges) + g) + 1 for g in reversed(entered)]
            rules.borders[2 * e], rules.borders[2 * e + 1] = (
                borders,
                [g ^ 1 for g in reversed(borders)],
            )
    return rules


def _groups_round(diagram: Diagram, v: int, within: int) -> list[int]:
    """The groups that hold a node, from the innermost up to but not with one of them."""
    groups, group = [], diagram.nodes[v].group
    while group != within:
        groups.append(group)
        group = diagram.groups[group].parent
    return groups


def common_group(diagram: Diagram, e: int) -> int:
    """The innermost group that holds both ends of an edge, or -1."""
    a, b = (diagram.nodes[v].group for v in diagram.edges[e][:2])
    while a != b:
        a, b = min(a, b), diagram.groups[max(a, b)].parent
    return a


def flow_side(diagram: Diagram, owner: int) -> int | None:
    """The side by which an end leaves its node if its edge runs straight with the flow."""
    if diagram.flow is None:
        return None
    return diagram.flow ^ 2 * ((owner & 1) ^ (diagram.edges[owner >> 1].flow < 0))
