"""Words for the losses that are told alike for every kind of input."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.diagram import Unmet

_LISTED = 6
_MESSAGES = {
    "node gap": "there is less room than spacing or a frame's padding asks at {names}",
    "edge gap": "the fixed nodes leave less room than the gaps ask for {names}",
    "node label": "there is too little room for the label{s} beside {names}",
    "edge label": "there is too little room for the label{s} beside {names}",
    "tail label": "there is no room by the tail for the tail label{s} of {names}",
    "head label": "there is no room by the head for the head label{s} of {names}",
    "border": "{names} could not stand on the frame; that needs a flow, and a rank apart",
    "frame": "{names} could not meet the frame from within; that needs a flow",
    "tip": "{names} could not meet a diamond at its tip",
    "trunk": "{names} could not meet the other ends of the same port, samehead or sametail",
    "route": "{names} could not keep the earlier route{s}",
    "place": "{names} had to change sides with others of those that had a position",
    "sketch": "the right-angled drawing or sketch that was given has overlaps, or does not suit "
    "its ports or groups, so it was reshaped in the part{s} with {names}",
}


def placing_remarks(
    unmet: Sequence[Unmet], node: Callable[[int], str], edge: Callable[[int], str]
) -> Iterator[str]:
    """One message for each kind, given the names of nodes and edges."""
    for kind, message in _MESSAGES.items():
        if items := list(dict.fromkeys(item for item in unmet if item.constraint == kind)):
            noun, name = ("node", node) if items[0].of_node else ("edge", edge)
            names = listed(noun, [name(item.at) for item in items])
            yield message.format(names=names, s="s" * (len(items) > 1))


def changed_shapes(changed: Mapping[int, Sequence[int]], edge: Callable[[int], str]) -> str:
    """All of them are named, since each is probably a mistake in the map."""
    told = [f"{edge(e)} runs {''.join(LETTERS[d] for d in way)}" for e, way in changed.items()]
    return f"not every shape could be kept, so edge {', edge '.join(told)}"


def listed(noun: str, names: Sequence[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if names[_LISTED:] else ""
    return f"{noun}{'s' * (len(names) > 1)} {', '.join(names[:_LISTED])}{more}"
