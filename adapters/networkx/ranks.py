"""The option `ranks`: rows of nodes, as collections or by number, and what is lost of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import pairwise

from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.adapters.networkx.unmet import listed
from nx_orthocompact.adapters.pictures.lettering import text_of
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.graphs import depth_first
from nx_orthocompact.model.layering import Layering, Precedence, Rank, extent_towards
from nx_orthocompact.model.verify import unsaid

Row = tuple[int, ...]

_LOSSES = {
    "rank": "{nodes} could not stand level with {its} rank",
    "order": "{nodes} could not keep {its} place in the order of {its} rank",
    "number": "the rank of {nodes} could not come after those with lower numbers",
}


@dataclass(frozen=True)
class Ranks:
    rows: tuple[Row, ...] = ()
    orders: tuple[Row, ...] = ()  # the rows whose nodes are in order
    numbered: bool = False  # each row comes after the one before it

    def layering(self, direction: int, precedences: Iterable[Precedence] = ()) -> Layering:
        return Layering(direction, tuple(precedences), tuple(map(Rank, self.rows)), self.orders)


def read_ranks(names: Names, ranks: object) -> Ranks:
    """Ranks that were read already stay as they are, since an iterator cannot be read twice."""
    if ranks is None or isinstance(ranks, Ranks):
        return ranks or Ranks()
    if isinstance(ranks, str | Mapping):
        return _by_number(names, ranks)
    if isinstance(ranks, bytes) or not isinstance(ranks, Iterable):
        raise InputError(
            "ranks must be collections of nodes, such as [[1, 2], {3, 4}], a dict of layer "
            f"numbers or an attribute name, not {ranks!r}"
        )
    rows, seen = [], set[int]()
    for row in ranks:
        if isinstance(row, str | bytes) or not isinstance(row, Iterable):
            raise InputError(
                f"each of ranks must be a list, tuple or set of nodes, not {row!r}; "
                "layer numbers go in a dict"
            )
        members = []
        for v in row:
            try:
                members.append(names.number[v])
            except (KeyError, TypeError):
                raise InputError(f"ranks names {v!r}, which is not a node") from None
            if members[-1] in seen:
                raise InputError(f"ranks names node {v!r} twice")
            seen.add(members[-1])
        if members:
            loose = isinstance(row, Set)
            rows.append((tuple(sorted(members) if loose else members), not loose))
    if isinstance(ranks, Set):
        rows.sort()
    return Ranks(tuple(row for row, _ in rows), tuple(row for row, ordered in rows if ordered))


def _by_number(names: Names, ranks: object) -> Ranks:
    """A number may be text, as in DOT or CSV. A node whose value is missing is in no rank."""
    rows = defaultdict(list)
    for v, given in names.by_node("ranks", ranks).items():
        if not text_of(given):
            continue
        try:
            number = float(given)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise InputError(
                f"ranks gives node {names.nodes[v]!r} the layer {given!r}; use a number, "
                "or give ranks as a list of collections of nodes"
            )
        rows[number].append(v)
    return Ranks(tuple(tuple(rows[number]) for number in sorted(rows)), numbered=True)


def in_sequence(ranks: Ranks, precedences: Sequence[Precedence], count: int) -> list[Precedence]:
    """The precedences, changed so that they put numbered rows in order and close no cycle.

    The core may turn any precedence on a cycle, and that must never be one between two rows.
    """
    leader = list(range(count))
    for row in ranks.rows:
        for v in row:
            leader[v] = row[0]
    leaders = [row[0] for row in ranks.rows]
    ranked = set(leaders)
    after: list[list[int]] = [[] for _ in range(count)]
    for p in precedences:
        if p.span and leader[p.head] not in ranked:
            after[leader[p.tail]].append(p.head)
    # Searching from the last row first, a node without a number finishes just before the last
    # row that leads to it. What finishes earlier stands later.
    trees = depth_first(after, [*reversed(leaders), *range(count)])
    finished = {v: i for i, v in enumerate(v for tree in trees for v in tree)}
    found = []
    for p in precedences:
        is_backwards = p.span and finished[leader[p.tail]] < finished[leader[p.head]]
        found.append(p._replace(tail=p.head, head=p.tail) if is_backwards else p)
    joined = {(leader[p.tail], leader[p.head]) for p in found if p.span}
    apart = (pair for pair in pairwise(leaders) if pair not in joined)
    return found + [Precedence(*pair, weight=0) for pair in apart]


def rank_remarks(
    ranks: Ranks, direction: int, diagram: Diagram, placement: Placement, names: Names
) -> Iterator[str]:
    """One message for each kind of loss.

    The boxes are judged by all that the caller said, since beside a sketch or shapes the core
    is asked for only a part of it.
    """
    if any(loss.constraint == "style" for loss in placement.unmet):
        return  # that warning says that no rank is kept
    lost: list[tuple[str, int]] = list(placement.unmet)
    if ranks.rows:
        lost = [loss for loss in lost if loss[0] != "rank"]
        lost += unsaid(replace(diagram, layering=ranks.layering(direction)), placement.boxes)
        lost += (("number", v) for v in _too_early(ranks, direction, placement.boxes))
    advice = ""
    if diagram.sketch or any(edge.shape for edge in diagram.edges):
        advice = "; with style='layered', ranks win over pos and shapes"
    for kind, message in _LOSSES.items():
        if nodes := [repr(names.nodes[v]) for own, v in dict.fromkeys(lost) if own == kind]:
            its = "their" if nodes[1:] else "its"
            yield message.format(nodes=listed("node", nodes), its=its) + advice


def _too_early(ranks: Ranks, direction: int, boxes: Sequence[Rect]) -> Iterator[int]:
    """The first node of each numbered row that is not beyond the row before it."""
    for (u, *_), (v, *_) in pairwise(ranks.rows if ranks.numbered else ()):
        if sum(extent_towards(boxes[v], direction)) <= sum(extent_towards(boxes[u], direction)):
            yield v
