"""The Boolean half of conflict-driven clause learning (Marques-Silva and Sakallah 1999).

Variable v has the literals 2v and, negated, 2v + 1. Clauses may be added at any time. Level 0 holds
facts, and level 1 what follows from the one assumption, `ASSUMED`.
"""

from abc import ABC, abstractmethod
from typing import Any

Clause = list[int]

ASSUMED = 0


class Clauses(ABC):
    """A subclass is the theory: it gives the variables their meaning."""

    def __init__(self) -> None:
        self.value = [0, 0]  # by literal: 1 is true, -1 false
        self.trail: list[int] = []
        self.levels: list[int] = []  # where each begins on the trail
        self.learnt: list[Clause] = []
        self.steps = 0
        self._level = [0]
        self._reason: list[Any] = [None]  # a clause, or a tuple for `explain`
        self._watches: list[list[Clause]] = [[], []]
        self._late_facts: list[int] = []  # found above level 0, so that a jump back loses them
        self._done = 0

    @abstractmethod
    def enforce(self, literal: int) -> Clause | None:
        """Act on a variable that has become true; returns a false clause if that cannot be."""

    @abstractmethod
    def explain(self, reason: Any) -> Clause:
        """The false literals behind a reason that was given to `assign` as a tuple."""

    def variable(self) -> int:
        self.value += 0, 0
        self._watches += [], []
        self._level.append(0)
        self._reason.append(None)
        return len(self.value) - 2

    def assign(self, literal: int, reason: Any) -> None:
        self.value[literal], self.value[literal ^ 1] = 1, -1
        self._level[literal >> 1], self._reason[literal >> 1] = len(self.levels), reason
        self.trail.append(literal)

    def add(self, clause: Clause) -> Clause | None:
        """Returns the clause if it is false."""
        value, level = self.value, self._level
        clause.sort(key=lambda literal: (value[literal] < 0, -level[literal >> 1]))
        if len(clause) > 1:
            self._watches[clause[0]].append(clause)
            self._watches[clause[1]].append(clause)
        if not clause or value[clause[0]] < 0:
            return clause
        if not value[clause[0]] and (len(clause) == 1 or value[clause[1]] < 0):
            self.assign(clause[0], clause)
        if len(clause) == 1:
            level[clause[0] >> 1] = 0
            self._late_facts.append(clause[0])
        return None

    def propagate(self) -> Clause | None:
        """Draw all conclusions, with two watched literals a clause; returns a false clause."""
        trail, value, watches = self.trail, self.value, self._watches
        while self._done < len(trail):
            false = trail[self._done] ^ 1
            self._done += 1
            if watching := watches[false]:
                self.steps += len(watching)
                watches[false] = kept = []
                rest = iter(watching)
                for clause in rest:
                    other = clause[0]
                    if other == false:
                        clause[0] = other = clause[1]
                        clause[1] = false
                    if value[other] > 0:
                        kept.append(clause)
                        continue
                    for i in range(2, len(clause)):
                        if value[clause[i]] >= 0:
                            clause[1], clause[i] = clause[i], false
                            watches[clause[1]].append(clause)
                            break
                    else:
                        kept.append(clause)
                        if value[other]:
                            kept += rest
                            return clause
                        self.assign(other, clause)
            if false & 1 and false > 1 and (conflict := self.enforce(false ^ 1)) is not None:
                return conflict
        return None

    def level_of(self, clause: Clause) -> int:
        return max([self._level[literal >> 1] for literal in clause], default=0)

    def analyse(self, conflict: Clause) -> tuple[Clause, set[int]]:
        """From a false clause above level 1: the clause at its first unique implication point,
        with that literal first, and the variables met on the way.
        """
        level, reasons, trail = self._level, self._reason, self.trail
        top, learnt, met = self.level_of(conflict), [0], set[int]()
        waiting, i, assumed = 0, len(trail), False
        while True:
            self.steps += len(conflict) + 4
            for literal in conflict:
                if (v := literal >> 1) not in met:
                    if level[v] == top:
                        met.add(v)
                        waiting += 1
                    elif level[v] > 1:
                        met.add(v)
                        learnt.append(literal)
                    elif level[v]:
                        assumed = True
            i -= 1
            while trail[i] >> 1 not in met:
                i -= 1
            waiting -= 1
            if not waiting:
                break
            conflict = reasons[trail[i] >> 1]
            if type(conflict) is tuple:
                conflict = reasons[trail[i] >> 1] = self.explain(conflict)
        shorter = [trail[i] ^ 1]
        for literal in learnt[1:]:
            reason = reasons[literal >> 1]
            if type(reason) is tuple:
                reason = reasons[literal >> 1] = self.explain(reason)
            others = reason and [level[k >> 1] for k in reason if k >> 1 not in met]
            if reason is None or (others and max(others) > 1):
                shorter.append(literal)
            elif 1 in others:
                assumed = True
        return shorter + [ASSUMED ^ 1] * assumed, met

    def jump(self, level: int) -> None:
        """Back to the end of this level."""
        if level < len(self.levels):
            value, self._done = self.value, self.levels[level]
            for literal in self.trail[self._done :]:
                value[literal] = value[literal ^ 1] = 0
            del self.trail[self._done :], self.levels[level:]
            for literal in self._late_facts:
                if not value[literal]:
                    self.assign(literal, None)
                    self._level[literal >> 1] = 0
        if not level:
            self._late_facts.clear()

    def forget(self, kept: list[Clause]) -> None:
        """Drop the other learnt clauses."""
        dropped = set(map(id, self.learnt)).difference(map(id, kept))
        for literal in {k for clause in self.learnt if id(clause) in dropped for k in clause[:2]}:
            self._watches[literal] = [c for c in self._watches[literal] if id(c) not in dropped]
        self.learnt = kept
