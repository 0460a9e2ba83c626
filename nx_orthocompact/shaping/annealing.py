"""Simulated annealing on a figure, with moves that keep every face closed."""

from random import Random

from nx_orthocompact.representation.settings import Clock
from nx_orthocompact.shaping.embeddings import count_crossings
from nx_orthocompact.shaping.figure import FREE, Change, Figure
from nx_orthocompact.shaping.gauge import Gauge
from nx_orthocompact.shaping.merit import Merit, astray

P = dict(heat=1.5, hang=0.3, steer=0.5)


class Trial:
    """A figure and its estimated cost."""

    def __init__(self, figure: Figure, merit: Merit) -> None:
        self.figure, self.merit, self.gauge = figure, merit, Gauge(figure)
        self.crossings = count_crossings(figure.darts.diagram, figure.darts.plane)
        self.cost = self._of_lines() + self._of_box()

    def _of_lines(self) -> float:
        way = self.figure.way
        flows = (([way[h] for h in path], flow, firm) for path, flow, firm in self.figure.flows)
        return self.merit.of_lines(self.figure.bends() + astray(flows), self.crossings)

    def _of_box(self) -> float:
        return self.merit.of_box(*self.gauge.measure())

    def offer(self, change: Change, slack: float = 0) -> bool:
        """Make a change if it adds no more than `slack` to the cost."""
        undo = self.figure.apply(change)
        cost = self._of_lines() + self._of_box()
        if cost > self.cost + slack:
            self.figure.apply(undo)
            return False
        self.cost = cost
        return True

    def anneal(self, steps: int, rng: Random, clock: Clock) -> None:
        """End in the best state found. Half of the moves are made along critical paths."""
        figure, least, best = self.figure, self.cost, self.figure.saved()
        swings = P["hang"] * min(1, 4 * len(figure.bridges) / figure.size)
        critical: list[int] = []
        step = 0.0
        while step < steps and not clock.expired():
            steered = critical and rng.random() < P["steer"]
            half = rng.choice(
                figure.halves[rng.choice(critical)] if steered else range(len(figure.way))
            )
            if rng.random() >= swings:
                change = _turned(figure, half, rng.choice((1, -1)))
            else:
                bridge = next((h for h in (half, half ^ 1) if h in figure.outwards), None)
                change = _rehung(
                    figure, rng.choice(figure.bridges) if bridge is None else bridge, rng
                )
            step += 0.1
            if change and not any(half >> 1 in figure.pinned for half in change):
                heat = P["heat"] / figure.size * (1 - step / steps)
                if self.offer(change, max(0, heat) * rng.expovariate(1) + 1e-9):
                    critical = self.gauge.critical()
                if self.cost < least:
                    least, best = self.cost, figure.saved()
                step += 0.9
        figure.apply(best)
        self.cost = least


def _turned(figure: Figure, half: int, turn: int) -> Change:
    """Turn a link by a right angle, with every link that it would run into or is fixed to."""
    way, slot, vertex = figure.way, figure.slot, figure.vertex
    queue = [half & ~1]
    seen = set(queue)
    for link in queue:
        for end in (link, link ^ 1):
            v = vertex[end]
            hit = slot[4 * v + (way[end] + turn & 3)]
            for other in figure.halves[v] if figure.rigid[v] else (hit,):
                if other != FREE and other & ~1 not in seen:
                    seen.add(other & ~1)
                    queue.append(other & ~1)
    return {half: way[half] + turn & 3 for half in queue}


def _rehung(figure: Figure, bridge: int, rng: Random) -> Change:
    """Swing the part beyond a bridge to another side, trading places if need be, or mirror it."""
    way, v = figure.way, figure.vertex[bridge]
    turn = 0 if figure.ordered[v] else rng.randrange(4)
    other = figure.slot[4 * v + (way[bridge] + turn & 3)]
    if turn and other != FREE and other not in figure.outwards:
        turn = 0
    part = figure.beyond(bridge)
    mirror = not turn or rng.random() < 0.5
    if mirror and not any(figure.handed[figure.vertex[half ^ 1]] for half in part):
        change = {half: 2 * way[bridge] - way[half] + turn & 3 for half in part}
    else:
        change = {half: way[half] + turn & 3 for half in part}
    if turn and other != FREE:
        change.update((half, way[half] - turn & 3) for half in figure.beyond(other))
    return {half: new for half, new in change.items() if new != way[half]}
