"""The two ways in which a drawing can break a rule."""

from collections.abc import Sequence
from typing import NamedTuple

from nx_orthocompact.model.diagram import Unmet
from nx_orthocompact.model.errors import Error


class BadDrawing(Error):
    """A drawing breaks a rule. If the library made it, that is a bug in the library."""

    def __init__(self, fault: str = "", edges: Sequence[int] = ()) -> None:
        super().__init__(fault)
        self.edges = edges  # whose routes are at fault, as far as that is known


class Violation(NamedTuple):
    """Something that was asked for and is not in the drawing."""

    fault: str
    losses: Sequence[Unmet]  # a report of any one of these excuses it


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise BadDrawing(fault)


def cramped(e: int, fault: str) -> Violation:
    return Violation(f"edge {e} {fault}", [Unmet("edge gap", e)])
