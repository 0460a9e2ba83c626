"""The caller's lengths as whole numbers of one unit, and back."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import MAX_LENGTH, Objective

_FINEST = 400  # units to the least gap; a common divisor below that is an accident of rounding
_ROUNDED = 16  # units to the least gap, where lengths have to be rounded up
_TRACKS = 8  # units to the least gap at least, among fixed nodes: there gaps may have to give way
_PRECISE = 1024  # units to the least gap, where positions have to be rounded
_FURTHEST = 1 << 32  # units from the origin, so that a route's price stays exact in a float


@dataclass(frozen=True)
class Unit:
    """The length of one step of the core's grid."""

    step: Fraction = Fraction(1)
    exact: bool = True  # every length given is a whole number of steps

    @classmethod
    def fitting(cls, gaps: Collection[float], lengths: Collection[float]) -> "Unit":
        """The largest unit that divides all of these; failing a modest one, a fine one."""
        if set(gaps) == {1} and all(n % 1 == 0 and n <= MAX_LENGTH for n in lengths):
            return cls()
        step, least = divisor([*gaps, *lengths]), rational(min(gaps))
        longest = max([*gaps, *lengths])
        if step * _FINEST >= least and longest <= step * MAX_LENGTH:
            return cls(step)
        if longest > least * MAX_LENGTH:
            raise InputError(
                f"the length {longest:g} is more than {MAX_LENGTH:,} times the least gap, "
                f"{min(gaps):g}; shorten it or widen the gaps"
            )
        return cls(least / min(_ROUNDED, int(least * MAX_LENGTH / longest)), exact=False)

    @classmethod
    def through(
        cls, gaps: Collection[float], lengths: Collection[float], coordinates: Collection[float]
    ) -> "Unit":
        """A unit whose grid also has these coordinates; failing a modest one, a very fine one."""
        coarse, least = cls.fitting(gaps, lengths), rational(min(gaps))
        furthest = max(map(abs, coordinates))
        finest = max(furthest / _FURTHEST, max([*gaps, *lengths]) / MAX_LENGTH)
        step = coarse.step
        for at in coordinates:
            if step * _FINEST >= least and rational(at) % step:
                step = _common(step, rational(at))
        if coarse.exact and step * _FINEST >= least and step >= finest:
            while step * _TRACKS > least and step >= 2 * finest:
                step /= 2
            return cls(step)
        if finest > least:
            raise InputError(
                f"a fixed node lies at {furthest:g}, more than {_FURTHEST:,} times the least gap, "
                f"{min(gaps):g}, from the origin; move the drawing or widen the gaps"
            )
        return cls(
            Fraction(2) ** math.ceil(math.log2(max(finest, float(least) / _PRECISE))), exact=False
        )

    def count(self, length: float) -> int:
        """The fewest steps that cover the length."""
        return math.ceil(self._steps(length))

    def within(self, length: float) -> int:
        """The most steps that fit in the length."""
        return math.floor(self._steps(length))

    def _steps(self, length: float) -> Fraction | int:
        """A float that `length` gave out stands for its whole number of steps again."""
        steps = rational(length) / self.step
        return round(steps) if math.isclose(steps, round(steps), rel_tol=1e-13) else steps

    def length(self, steps: int, per: int = 1) -> float:
        """The length of steps / per steps; an int if it is whole."""
        return _quotient(steps * self.step.numerator, per * self.step.denominator)

    def value(self, steps: int, objective: Objective) -> float:
        """A value of the objective in the caller's terms."""
        power = 2 if objective == "area" else 1
        return _quotient(steps * self.step.numerator**power, self.step.denominator**power)


def divisor(lengths: Collection[float]) -> Fraction:
    """The greatest common divisor; 0 if there is no length but 0."""
    return _common(*map(rational, set(lengths)))


def _common(*parts: Fraction) -> Fraction:
    return Fraction(
        math.gcd(*(part.numerator for part in parts)),
        math.lcm(*(part.denominator for part in parts)),
    )


@lru_cache(maxsize=1024)
def rational(number: float) -> Fraction:
    """The simple fraction that a float stands for: 1/10 for 0.1, and 3/10 for 0.1 + 0.2."""
    simple = Fraction(number).limit_denominator(10_000)
    return simple if math.isclose(simple, number, rel_tol=1e-12) else Fraction(str(number))


def _quotient(top: int, bottom: int) -> float:
    return top / bottom if top % bottom else top // bottom
