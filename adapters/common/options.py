"""What every front end shares: the options of a run, and the report on its result."""

import math
import numbers
import sys
import threading
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Outcome
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal, Method, Objective, Settings

Flow = Literal["up", "down", "left", "right"]
Style = Literal["auto", "layered", "compact"]
Progress = Callable[[float, float, float], object]

FLOWS = {"up": NORTH, "down": SOUTH, "left": WEST, "right": EAST}
TIME_LIMIT = 10.0

_LARGEST = 1e15  # floats hold every whole number up to here
# A search may start from a draft that has the right shape at any scale. A first value of this many
# times the bound is such a draft's, and says nothing about the size of the drawing.
_STRETCHED = 4
# A call passes through these modules on its way to a warning.
_INSIDE = "nx_orthocompact.", "contextlib", "functools"


class LayoutWarning(UserWarning):
    """The drawing is valid, but something that was asked for is not in it."""


def warn(message: str) -> None:
    """The warning points at the line that called the library, however deep it arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and str(frame.f_globals.get("__name__")).startswith(_INSIDE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LayoutWarning, stacklevel=level)


@dataclass(frozen=True)
class Options:
    """The options that mean the same for every kind of input, with lengths in the input's units.

    None leaves the choice to the file, or to the default for its kind.
    """

    method: Method = "auto"
    objective: Objective = "area"
    max_width: float | None = None
    max_height: float | None = None
    clock: Clock = field(default_factory=Clock)
    seed: int = 0
    effort: int = Settings.effort
    node_size: tuple[float, float] | None = None
    spacing: float | None = None
    edge_spacing: float | None = None
    corner_radius: float | None = None
    flow: Flow | None = None
    style: Style = "auto"
    merge_edges: bool | None = None
    fit_text: bool | None = None
    shape: str | None = None  # the edge attribute that holds the shapes in a file
    relax: bool = False  # shapes are kept only as far as they can be
    keep_nodes: bool = False  # every node stays where the input has it
    fresh: bool = False  # take no notice of positions in the input
    # For transit networks: the routes to draw, and the properties that hold names and colours.
    routes: tuple[str, ...] = ()
    station_name: str | None = None
    line_name: str | None = None
    line_color: str | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        check_choice("method", self.method, get_args(Method))
        check_choice("objective", self.objective, get_args(Objective))
        check_choice("style", self.style, get_args(Style))
        for name in ("merge_edges", "fit_text", "relax"):
            if getattr(self, name) not in (None, True, False):
                raise InputError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if self.flow is not None:
            check_choice("flow", self.flow, FLOWS)
        for name in ("max_width", "max_height", "spacing", "edge_spacing"):
            if getattr(self, name) is not None:
                checked_length(name, getattr(self, name), zero=name.startswith("max"))
        if self.corner_radius is not None:
            # It ends up in files and pickles, so it must be a plain number.
            radius = checked_length("corner_radius", self.corner_radius, zero=True)
            object.__setattr__(self, "corner_radius", radius)
        for side in self.node_size or ():
            checked_length("node_size", side, zero=True)
        if not isinstance(self.seed, numbers.Integral):
            raise InputError(f"seed must be a whole number, not {self.seed!r}")
        if not isinstance(self.effort, numbers.Integral) or self.effort < 0:
            raise InputError(f"effort must be a whole number, 0 or more, not {self.effort!r}")
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress must be a function, not {self.progress!r}")

    def settings(self, unit: Unit) -> Settings:
        """The same for the core, which counts in `unit`."""
        progress, first = self.progress, None

        def report(best: int, bound: int) -> None:
            nonlocal first
            first = best if first is None else first
            is_draft = best == first and best > _STRETCHED * bound
            if progress and not is_draft:
                best_value, bound_value = (unit.value(n, self.objective) for n in (best, bound))
                progress(best_value, bound_value, self.clock.elapsed())

        width, height = (
            None if limit is None else unit.within(limit)
            for limit in (self.max_width, self.max_height)
        )
        goal = Goal(self.objective, width, height)
        seed, effort = int(self.seed), int(self.effort)
        return Settings(goal, self.method, self.clock, seed, effort, report if progress else None)


class Report(NamedTuple):
    """What the command says of one drawing."""

    nodes: int
    edges: int
    width: float
    height: float
    lower_bound: float  # on the objective
    optimal: bool
    bends: int
    crossings: int
    # What the bound holds fixed.
    kind: Literal["points", "boxes", "layered", "placed", "routed"] = "points"

    @classmethod
    def of(
        cls, outcome: Outcome, unit: Unit, objective: Objective, layered: bool = False
    ) -> "Report":
        placement = outcome.placement
        boxes = placement.labels or placement.frames or any(b[:2] != b[2:] for b in placement.boxes)
        return cls(
            len(outcome.placement.boxes),
            len(outcome.placement.routes),
            unit.length(outcome.width),
            unit.length(outcome.height),
            unit.value(outcome.lower_bound, objective),
            outcome.optimal,
            outcome.bends,
            outcome.crossings,
            "layered" if layered else "boxes" if boxes else "points",
        )


def start_clock(time_limit: float | None, stop: threading.Event | None = None) -> Clock:
    if time_limit is None or time_limit == math.inf:
        return Clock(None, stop)
    return Clock(checked_length("time_limit", time_limit, zero=True), stop)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def checked_length(name: str, value: object, zero: bool = False) -> float:
    """`value` as a plain finite number above 0, or 0 itself where that is allowed."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = int(value) if isinstance(value, numbers.Integral) else float(value)
        if 0 < number <= _LARGEST or (zero and number == 0):
            return number
        if number > _LARGEST:
            raise InputError(f"{name} must be at most {_LARGEST:g}")
    raise InputError(
        f"{name} must be a number{', 0 or more' if zero else ' above 0'}, not {value!r}"
    )
