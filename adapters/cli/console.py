"""What the two commands share: their lines on standard error, and their exit status."""

import atexit
import gc
import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence

from nx_orthocompact.adapters.common.options import LayoutWarning, Report
from nx_orthocompact.model.errors import Error

NAME = "nx-orthocompact"
ERASE_LINE = "\r\x1b[K"

_WIDEST_GAP = 25  # per cent; beyond it the figure tells of the bound, and nothing of the drawing
_YOUNG_OBJECTS = 200_000  # more than all the imports make, so no collection sifts through those
_COUNTED = "node", "edge", "bend", "crossing"
_HELD = {
    "points": "for this shape",
    "boxes": "with shape, sizes, alignments, port order and label sides fixed",
    "layered": "with ranks, order, shape, sizes, alignments, port order and label sides fixed",
    "placed": "with the given places, shape, sizes, alignments, port order and label sides fixed",
    "routed": "with the nodes where they are",
}


def own_process() -> None:
    """Settings for a quick start and end, which only a process of the command's own may have."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that stay idle
    gc.set_threshold(_YOUNG_OBJECTS)
    atexit.register(gc.freeze)


def run(job: Callable[[], Sequence[str]], error: str, warning: str | None) -> int:
    """Do the job, say its warnings and the lines it returns, and give the exit status.

    An error or a warning is one line that begins as given; None hides the warnings.
    """
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", LayoutWarning)
            lines = job()
    except KeyboardInterrupt:
        say(f"{error}interrupted; nothing was written")
        return 130
    except BrokenPipeError:
        # Python would report the same again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as failure:
        say(error + _reason(failure))
        return 1
    if warning is not None:
        for message in dict.fromkeys(str(item.message) for item in caught):
            say(warning + message)
    for line in lines:
        say(line)
    return 0


def _reason(failure: Exception) -> str:
    if isinstance(failure, Error | OSError):
        return str(failure)
    if isinstance(failure, MemoryError):
        return "out of memory"
    import traceback

    frame = traceback.extract_tb(failure.__traceback__)[-1]
    where = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    return f"internal error; please report it with the input: {failure!r:.300} ({where})"


def say(line: str) -> None:
    """One line, whatever the names in it hold, in place of the progress line."""
    line = re.sub("[\0-\x1f\x7f-\x9f]+", " ", line).strip()
    print(ERASE_LINE * sys.stderr.isatty() + line, file=sys.stderr)


def summary(report: Report, objective: str) -> str:
    """One line: the size, the area, and what is proved of it."""
    width, height, area = report.width, report.height, report.width * report.height
    value = {"area": area, "width": width, "height": height}[objective]
    gap = math.ceil(1000 * (1 - report.lower_bound / value)) / 10 if value else 0
    if report.optimal:
        proof = f"proved least {objective} {_HELD[report.kind]}"
    elif 0 < gap <= _WIDEST_GAP:
        proof = f"gap {gap:g}% to the lower bound {figure(report.lower_bound)} on the {objective}"
    else:
        proof = "not proved"
    counts = report.nodes, report.edges, report.bends, report.crossings
    parts = (f"{n} {word}{'s' * (n != 1)}" for n, word in zip(counts, _COUNTED))
    return f"{', '.join(parts)}: {figure(width)} x {figure(height)}, area {figure(area)}, {proof}"


def figure(number: float) -> str:
    """To six digits, but with all of its whole part."""
    return f"{number:.0f}" if 1e5 <= abs(number) < 1e14 else f"{number:.6g}"


def version() -> str:
    from importlib import metadata

    return metadata.version(NAME)
