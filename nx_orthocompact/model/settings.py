"""What the caller asks of a run, and the clock that ends it."""

import gc
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from nx_orthocompact.model.compass import Size

Method = Literal["auto", "fpt", "sat", "height", "heuristic"]
Objective = Literal["area", "width", "height"]

MAX_VERTICES = 1_000_000  # nodes and bends
MAX_LENGTH = 1_000_000  # of any one length, size or gap, in units


@dataclass(frozen=True)
class Goal:
    """Which boxes are allowed, and which of two is better."""

    objective: Objective = "area"
    max_width: int | None = None
    max_height: int | None = None

    def fits(self, box: Size) -> bool:
        return (self.max_width is None or box[0] <= self.max_width) and (
            self.max_height is None or box[1] <= self.max_height
        )

    def value(self, box: Size) -> int:
        if self.objective == "area":
            return box[0] * box[1]
        return box[self.objective == "height"]

    def rank(self, box: Size) -> tuple[int, int, int]:
        """Lower is better. It never falls when a side grows, so it also ranks lower bounds."""
        excess = sum(
            max(0, side - limit)
            for side, limit in zip(box, (self.max_width, self.max_height))
            if limit is not None
        )
        return excess, self.value(box), box[0] + box[1]


class Clock:
    """Started when the call starts. Setting `stop` ends the run as the time limit would."""

    def __init__(self, limit: float | None = None, stop: threading.Event | None = None) -> None:
        self._began = time.monotonic()
        self._limit = math.inf if limit is None else limit
        self._stop = stop or threading.Event()

    def elapsed(self) -> float:
        return time.monotonic() - self._began

    def left(self) -> float:
        return 0.0 if self._stop.is_set() else max(0.0, self._limit - self.elapsed())

    def expired(self) -> bool:
        return self.left() <= 0

    def share(self, part: float) -> "Clock":
        """A clock for one phase, which leaves the rest of the time to later ones."""
        return Clock(self.left() * part, self._stop)

    def less(self, seconds: float, most: float = 0.25) -> "Clock":
        """A clock that leaves these seconds to later phases, but no more than this share."""
        return Clock(max(self.left() - seconds, (1 - most) * self.left()), self._stop)

    def with_grace(self, seconds: float) -> "Clock":
        """A clock for finishing touches, which are worth a moment even when the time is up."""
        return self if self.left() > seconds else Clock(seconds)


class Stopwatch:
    """Adds up the seconds of each phase."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        began, key = time.perf_counter(), f"{name}_seconds"
        yield
        self.seconds[key] = self.seconds.get(key, 0.0) + time.perf_counter() - began


_pauses: list[int] = []  # the caller's own threshold, once for each call in progress
_pausing = threading.Lock()


@contextmanager
def collector_paused(size: int) -> Iterator[None]:
    """Hold Python's cycle collector off until far more objects live than this graph needs.

    The phases make many small tuples and no cycles. The collector's passes over them would add a
    tenth to a small drawing, and more than linear time to a large one.
    """
    with _pausing:
        threshold = gc.get_threshold()[0]
        _pauses.append(_pauses[0] if _pauses else threshold)
        gc.set_threshold(threshold and max(threshold, min(100_000 + 200 * size, 1 << 30)))
    try:
        yield
    finally:
        with _pausing:
            threshold = _pauses.pop()
            if not _pauses:
                gc.set_threshold(threshold)


@dataclass(frozen=True)
class Settings:
    goal: Goal = Goal()
    method: Method = "auto"
    clock: Clock = field(default_factory=Clock)
    seed: int = 0
    effort: int = 4  # work spent on choosing a shape, in proportion; 0 takes the first one found
    progress: Callable[[int, int], None] | None = None  # best value of the objective, and bound
