"""The largest and densest components that are given a shape."""

from nx_orthocompact.model.errors import Fault, InputError

MAX_EDGES = 100_000
MAX_CROSSINGS = 20_000  # in the first drawing found, before it is improved
MAX_PAIRS = 15_000_000  # of segments in a sketch whose bounding boxes meet

_ADVICE = "draw a part of it, or leave out some of its edges"


def check_size(edges: int) -> None:
    if edges > MAX_EDGES:
        raise Fault(
            f"the graph is too large to find a shape for: one component has {edges:,} edges, and "
            f"the limit is {MAX_EDGES:,}; {_ADVICE}",
            kind=InputError,
        )


def check_density(nodes: int, edges: int) -> None:
    """Refuse a simple graph if the crossing lemma, with Ackerman's constant, is past the limit."""
    check_crossings(edges**3 // (29 * nodes**2) if edges >= 7 * nodes else edges - 3 * nodes)


def check_crossings(crossings: int) -> None:
    if crossings > MAX_CROSSINGS:
        raise Fault(
            f"the graph is too dense to draw: a first drawing of it has more than "
            f"{MAX_CROSSINGS:,} crossings, which is the limit; {_ADVICE}",
            kind=InputError,
        )


def check_pairs(pairs: int) -> None:
    if pairs > MAX_PAIRS:
        raise Fault(
            f"the sketch is too tangled to follow: more than {MAX_PAIRS:,} pairs of its segments "
            "come near each other, which is the limit; leave the positions out",
            kind=InputError,
        )
