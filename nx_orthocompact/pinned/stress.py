"""Rough places for free nodes among anchored ones, by stress majorization.

Gansner, Koren and North, "Graph drawing by stress majorization" (2004), with the distances to some
pivots in place of all pairs.
"""

from collections.abc import Mapping, Sequence
from random import Random

import numpy as np

from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.graphs import distances
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.flow import Relation
from nx_orthocompact.routing.maze import Floats


class Stress:
    def __init__(self, diagram: Diagram, anchors: Mapping[int, Point], pitch: float) -> None:
        count = len(diagram.nodes)
        self.anchors, self.pitch = anchors, pitch
        self.free = np.array([v for v in range(count) if v not in anchors], int)
        # A group is one more vertex, next to its members, so that those stay together.
        neighbours: list[list[int]] = [[] for _ in range(count + len(diagram.groups))]
        homes = [node.group for node in diagram.nodes] + [group.parent for group in diagram.groups]
        pairs = [edge[:2] for edge in diagram.edges]
        for u, v in pairs + [(v, count + g) for v, g in enumerate(homes) if g >= 0]:
            neighbours[u].append(v)
            neighbours[v].append(u)
        self.pivots = np.unique(np.linspace(0, count - 1, tuning.PIVOTS).astype(int))
        hops = np.array([distances(neighbours, v)[:count] for v in self.pivots.tolist()], float).T
        hops[hops < 0] = hops.max() + 1
        # Each term is a free node, another node, and the steps between them.
        rows, columns = np.nonzero(hops[self.free])
        terms = np.stack((self.free[rows], self.pivots[columns], hops[self.free[rows], columns]))
        if count > len(self.pivots):
            near = [(u, v, 1) for pair in pairs for u, v in (pair, pair[::-1]) if u not in anchors]
            terms = np.hstack((terms, np.array(near, float).reshape(-1, 3).T))
        self.nodes, self.others = terms[:2].astype(int)
        self.hops, self.count = terms[2], count

    def places(self, rng: Random, relations: Sequence[Relation]) -> Floats:
        """A centre for every node."""
        at = np.zeros(self.count, complex)
        at[list(self.anchors)] = [complex(*point) for point in self.anchors.values()]
        middle = at[list(self.anchors)].mean()
        at[self.free] = [
            middle + self.pitch * complex(rng.random(), rng.random()) for _ in self.free
        ]
        weights = self.hops**-2
        total = np.bincount(self.nodes, weights, self.count)[self.free].clip(1e-9)
        arcs = [(r.first, r.second) for r in relations if not r.level]
        tails, heads = np.array(arcs, int).reshape(-1, 2).T
        ways = np.array([1j**r.direction for r in relations if not r.level], complex)
        for _ in range(tuning.STRESS_ROUNDS):
            away = at[self.nodes] - at[self.others]
            goals = weights * (
                at[self.others] + away * self.pitch * self.hops / abs(away).clip(1e-9)
            )
            x, y = (np.bincount(self.nodes, part, self.count) for part in (goals.real, goals.imag))
            at[self.free] = (x + 1j * y)[self.free] / total
            push = np.zeros(self.count, complex)
            lack = (self.pitch - ((at[heads] - at[tails]) / ways).real).clip(0) * ways / 2
            np.add.at(push, heads, lack)
            np.add.at(push, tails, -lack)
            degrees = np.bincount(np.append(heads, tails), minlength=self.count).clip(1)
            at[self.free] += (push / degrees)[self.free]
        return np.stack((at.real, at.imag), 1)
