"""The option `ports`: where an edge meets its nodes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.adapters.common.options import checked_length
from nx_orthocompact.adapters.networkx.compass_words import WORDS
from nx_orthocompact.adapters.networkx.groups import Nesting
from nx_orthocompact.adapters.networkx.shapes import starts_at_second
from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.errors import InputError


class EndChoice(NamedTuple):
    """What one end of an edge may use, in the caller's lengths."""

    sides: tuple[tuple[int, tuple[float, float] | None], ...] = ()
    frame: int = -1


def read_ports(names: Names, ports: object, nesting: Nesting) -> dict[tuple[int, int], EndChoice]:
    """By edge and end: 0 for its first node, and 1 for its second."""
    names.check_edges("ports", ports)
    found = {}
    for i, given in names.by_edge("ports", ports).items():
        for end, port in enumerate(_pair(names, i, given, ports)):
            if port is not None:
                found[i, end] = _choice(names, i, end, port, nesting)
    return found


def _pair(names: Names, i: int, given: Any, ports: object) -> tuple[Any, Any]:
    edge = names.edges[i]
    if isinstance(given, Mapping) and all(v in edge[:2] for v in given):
        return given.get(edge[0]), given.get(edge[1])
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(
            f"the ports of edge {edge!r} must be a pair such as ('E', None), "
            f"or a dict from its ends to their ports, not {given!r}"
        )
    if isinstance(ports, Mapping) or names.directed or edge[0] == edge[1]:
        backwards = names.is_backwards(i, ports)
    elif "shape_from" in names.edge_data[i]:
        backwards = starts_at_second(edge, names.edge_data[i], directed=False)
    else:
        raise InputError(
            f"edge {edge!r} is undirected, so a pair does not say which end is which; "
            f"give its ports by node, as in {{{edge[0]!r}: 'E'}}"
        )
    return (given[1], given[0]) if backwards else (given[0], given[1])


def _choice(names: Names, i: int, end: int, port: Any, nesting: Nesting) -> EndChoice:
    edge = names.edges[i]
    where = f"the port of edge {edge!r} at {edge[end]!r}"
    match port:
        case ["frame", name]:
            for group in nesting.around(names.number[edge[end]]):
                if nesting.names[group] == name:
                    return EndChoice(frame=group)
            raise InputError(f"{where} needs a group {name!r} that holds this end")
        case str():
            return EndChoice(tuple((side, None) for side in _sides(port, where)))
        case [str() as letters, low, high] if not isinstance(low, str | tuple | list):
            low, high = sorted(
                checked_length(f"an offset in {where}", n, True) for n in (low, high)
            )
            return EndChoice(tuple((side, (low, high)) for side in _sides(letters, where)))
        case list() if port and all(isinstance(one, str | tuple) for one in port):
            choices = [_choice(names, i, end, one, nesting) for one in port]
            return EndChoice(tuple(side for choice in choices for side in choice.sides))
    raise InputError(f"{where} is {port!r}; use a side such as 'E', or ('E', low, high)")


def _sides(text: str, where: str) -> list[int]:
    letters = text.strip().upper()
    sides = [LETTERS.find(letter) for letter in dict.fromkeys(WORDS.get(letters, letters))]
    if not sides or -1 in sides:
        raise InputError(f"{where} is {text!r}; a side is 'E', 'N', 'W' or 'S'")
    return sides
