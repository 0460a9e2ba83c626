"""Words for what gave way to the positions that the caller gave."""

from collections.abc import Callable, Iterator, Sequence

from nx_orthocompact.model.diagram import Unmet

_LISTED = 6
_MESSAGES = {
    "node gap": "there is less room than spacing or a frame's padding asks at node{s} {names}",
    "edge gap": "the fixed nodes leave less room than the gaps ask for edge{s} {names}",
    "node label": "there is too little room for the label{s} beside node{s} {names}",
    "edge label": "there is too little room for the label{s} beside edge{s} {names}",
    "sketch": "the right-angled drawing that was given has overlaps or misses a port or group, "
    "so it was reshaped in the part{s} with edge{s} {names}",
}


def placing_remarks(
    unmet: Sequence[Unmet], node: Callable[[int], str], edge: Callable[[int], str]
) -> Iterator[str]:
    """One message for each kind, given the names of nodes and edges."""
    for kind, message in _MESSAGES.items():
        if items := list(dict.fromkeys(item for item in unmet if item.constraint == kind)):
            names = ", ".join((node if item.of_node else edge)(item.at) for item in items[:_LISTED])
            names += f" and {len(items) - _LISTED} more" if items[_LISTED:] else ""
            yield message.format(names=names, s="s" * (len(items) > 1))
