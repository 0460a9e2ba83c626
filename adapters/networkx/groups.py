"""The option `groups`: nested sets of nodes, as a tree."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.model.errors import InputError

MAX_GROUP_DEPTH = 50


class Nesting(NamedTuple):
    names: list[Hashable]  # a parent comes before its children
    parents: list[int]
    innermost: dict[int, int]  # by node

    def around(self, node: int) -> list[int]:
        """The groups that hold the node, from the inside out."""
        found, group = [], self.innermost.get(node, -1)
        while group >= 0:
            found.append(group)
            group = self.parents[group]
        return found


def read_groups(names: Names, groups: object) -> Nesting:
    """Groups nest as their sets of nodes do; of two equal sets the one given first is outside."""
    sets: dict[Hashable, set[int]] = {}
    if isinstance(groups, str):
        for node, name in names.by_node("groups", groups).items():
            path = name if isinstance(name, list) else [name]
            for part in path:
                if not isinstance(part, Hashable):
                    raise InputError(f"node {names.nodes[node]!r} has {name!r} as its group's name")
                sets.setdefault(part, set()).add(node)
    elif isinstance(groups, Mapping):
        _gather(names, [groups], sets, 0)
    elif isinstance(groups, Iterable):
        for members in groups:
            _add(names, len(sets), members, sets, 1)
    elif groups is not None:
        raise InputError(f"groups must be a dict, a list or an attribute name, not {groups!r}")

    nesting, depths = Nesting([], [], {}), {-1: 0}
    for name in sorted((name for name in sets if sets[name]), key=lambda name: -len(sets[name])):
        outer = {nesting.innermost.get(node, -1) for node in sets[name]}
        if len(outer) > 1:
            raise InputError(
                f"groups {nesting.names[max(outer)]!r} and {name!r} overlap; "
                "one must hold the other, or they must share no node"
            )
        group, parent = len(nesting.names), outer.pop()
        depths[group] = _checked_depth(depths[parent] + 1)
        nesting.innermost.update(dict.fromkeys(sets[name], group))
        nesting.names.append(name)
        nesting.parents.append(parent)
    return nesting


def _add(
    names: Names, name: Hashable, members: Any, sets: dict[Hashable, set[int]], depth: int
) -> set[int]:
    if name in sets:
        raise InputError(f"two groups are named {name!r}; give each its own name")
    if isinstance(members, str) or not isinstance(members, Iterable):
        raise InputError(
            f"group {name!r} must be a collection of nodes, not {members!r}; "
            "to give each node its group, use the name of a node attribute as groups"
        )
    sets[name] = set()
    inside = [members] if isinstance(members, Mapping) else members
    sets[name] |= _gather(names, inside, sets, _checked_depth(depth))
    return sets[name]


def _gather(
    names: Names, members: Iterable[Any], sets: dict[Hashable, set[int]], depth: int
) -> set[int]:
    """The nodes among the members and in their inner groups, which are added to `sets`."""
    nodes: set[int] = set()
    for member in members:
        if isinstance(member, Mapping):
            for name, inner in member.items():
                nodes |= _add(names, name, inner, sets, depth + 1)
        elif isinstance(member, Hashable) and member in names.number:
            nodes.add(names.number[member])
        elif isinstance(member, list | set | frozenset):
            nodes |= _add(names, len(sets), member, sets, depth + 1)
        else:
            raise InputError(f"groups holds {member!r}, which is not a node")
    return nodes


def _checked_depth(depth: int) -> int:
    if depth > MAX_GROUP_DEPTH:
        raise InputError(f"groups are nested more than {MAX_GROUP_DEPTH} deep, which is the limit")
    return depth
