"""Exact compaction by clause learning: ask box after box whether it holds a drawing.

The formula starts with no pair of bodies parted, and gains those that collide in its solutions. So
a no is final, and rules out the box on both axes at once; a yes without a conflict is a drawing.
"""

import math
from collections.abc import Sequence

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import box_of
from nx_orthocompact.compaction.core.conflicts import Pair
from nx_orthocompact.compaction.core.heuristic import shake
from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.fpt import Search
from nx_orthocompact.compaction.exact.order_encoding import MAX_CLAUSES, OrderEncoding
from nx_orthocompact.model.compass import Size


class Learner:
    """Can be paused, like the kitty-corner search. `delete` frees the solver."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._encoding: OrderEncoding | None = None
        self._descending = True
        self.full = False  # the formula has reached its limit on memory

    def delete(self) -> None:
        if self._encoding:
            self._encoding.delete()

    def advance(self, work: float) -> None:
        run = self._run
        until, stalled = run.work + work, 0
        while run.goes_on() and run.work < until and not self.full:
            box = self._next_box()
            encoding = self._encoding_for(box)
            # While one hard question stays open, easier ones keep the lower bound rising.
            if stalled >= 4 and (easy := self._lowest_box(encoding.caps)):
                stalled *= self._ask(encoding, easy)
                if stalled:
                    continue
            stalled = 0 if self._ask(encoding, box) else stalled + 1

    def _ask(self, encoding: OrderEncoding, box: Size) -> bool:
        """One call of the solver; false if it gave no answer."""
        run = self._run
        self.full = encoding.clauses > MAX_CLAUSES
        answer = None if run.clock.expired() else encoding.solve(box)
        if answer is None:
            return False
        if not answer:
            run.bounds.refute(encoding.refuted(box))
            return True
        at = encoding.coordinates()
        conflicts = run.separation.some_conflicts(at)
        run.work += run.sweep_work
        before = run.bounds.best
        if conflicts and run.small:
            encoding.part(self._one_each(at, conflicts))
        elif conflicts:
            encoding.part(self._pressing(encoding, at, conflicts, box))
        else:
            at = run.separation.framed(at)
            run.bounds.offer(at)
            shake(run, at, 1)
        if run.bounds.best is not before:
            self._forbid_unwanted(encoding)
        return True

    def _next_box(self) -> Size:
        """A greatest wanted box, of the best drawing's proportions if that is still open.

        A poor first drawing would make every range of coordinates long, so before that come boxes
        that are well inside it.
        """
        bounds = self._run.bounds
        best = box_of(bounds.best)
        if self._descending:
            inside = int(best[0] * tuning.DESCENT), int(best[1] * tuning.DESCENT)
            if bounds.wanted(inside) and any(_within(c, inside) for c in bounds.corners):
                return inside
            self._descending = False
        ratio = (best[0] + 1) / (best[1] + 1)
        w, h = min(bounds.corners, key=lambda c: abs(math.log((c[0] + 1) / (c[1] + 1) / ratio)))
        while True:
            wider, higher = w < bounds.cap(0, h), h < bounds.cap(1, w)
            if wider and (w + 1 <= ratio * (h + 1) or not higher):
                w += 1
            elif higher:
                h += 1
            else:
                return w, h

    def _lowest_box(self, caps: Size) -> Size | None:
        bounds = self._run.bounds
        w, h = min(bounds.corners, key=bounds.goal.rank)
        for box in ((w + 1 + w // 8, h + 1 + h // 8), (w, h)):
            if bounds.wanted(box) and _within(box, caps):
                return box
        return None

    def _encoding_for(self, box: Size) -> OrderEncoding:
        run, bounds, old = self._run, self._run.bounds, self._encoding
        caps = box
        if not self._descending:
            caps = bounds.cap(0, bounds.corners[-1][1]), bounds.cap(1, bounds.corners[0][0])
        if old and _within(box, old.caps) and not self._far_too_wide(old.caps, caps):
            return old
        self.delete()
        self._encoding = encoding = OrderEncoding(run, caps)
        if run.small:
            encoding.include_all()
            for face in run.problem.faces or ():
                if face.rotation > 0 and len(face.corners) <= tuning.MOST_KEY_CORNERS:
                    encoding.require_targets(face)
            encoding.part(old.pairs if old else [])
        self._forbid_unwanted(encoding)
        return encoding

    def _far_too_wide(self, caps: Size, needed: Size) -> bool:
        return self._descending and needed[0] < 0.7 * caps[0]

    def _forbid_unwanted(self, encoding: OrderEncoding) -> None:
        bounds, last = self._run.bounds, None
        for width in range(bounds.least[0], encoding.caps[0] + 1):
            height = bounds.cap(1, width) + 1
            if height != last:
                encoding.forbid((width, height))
            last = height

    def _one_each(self, at: Coordinates, conflicts: Sequence[Pair]) -> list[Pair]:
        """One conflict for each body, the longest first: of a pile, those part most of the rest."""
        run, (xs, ys) = self._run, at
        sizes = [xs[x[2]] - xs[x[0]] + ys[y[2]] - ys[y[0]] for x, y, _ in run.problem.bodies]
        pairs, taken = [], set[int]()
        for pair in sorted(
            conflicts, key=lambda p: (len(run.options(p)), -sizes[p[0]] - sizes[p[1]])
        ):
            if taken.isdisjoint(pair):
                taken.update(pair)
                pairs.append(pair)
        return pairs

    def _pressing(
        self, encoding: OrderEncoding, at: Coordinates, conflicts: Sequence[Pair], box: Size
    ) -> Sequence[Pair]:
        """Of a large drawing's conflicts, those on the paths nearest to critical.

        If every conflict could be parted inside the box, the search first tries to finish the
        drawing without the solver.
        """
        run = self._run
        graphs = run.parted_as_in(at, encoding.pairs)

        def overshoot(pair: Pair) -> int:
            lengths = sorted(
                (graphs[k].head[a] + w + graphs[k].tail[b] - box[k], k, a, b, w)
                for k, a, b, w in run.options(pair)
            )
            open_ways = (way[0] for way in lengths if not graphs[way[1]].closes_cycle(*way[2:]))
            return next(open_ways, max(box))

        ranked = sorted(((overshoot(pair), pair) for pair in conflicts), reverse=True)
        run.work += len(conflicts) / 40
        if ranked[0][0] <= 0:
            Search(run, graphs).advance(40 * run.sweep_work)
        least = 20 + len(encoding.pairs) // 4
        return [pair for i, (over, pair) in enumerate(ranked) if i < least or over > 0]


def _within(box: Size, caps: Size) -> bool:
    return box[0] <= caps[0] and box[1] <= caps[1]
