"""The command nx-orthocompact."""

import argparse
import contextlib
import math
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn, get_args

import networkx as nx

from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common.options import (
    FLOWS,
    TIME_LIMIT,
    LayoutWarning,
    Options,
    Report,
    Style,
    start_clock,
)
from nx_orthocompact.adapters.common.text import MAX_BYTES
from nx_orthocompact.adapters.drawing import plain
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Method, Objective

NAME = "nx-orthocompact"
_ERASE_LINE = "\r\x1b[K"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{NAME}: {message}; see --help\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    args = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", LayoutWarning)
            lines = _run(args)
    except nx.NetworkXException as error:
        _say(f"{NAME}: {error}")
        return 1
    except KeyboardInterrupt:
        _say(f"{NAME}: interrupted; nothing was written")
        return 130
    except BrokenPipeError:
        # Python would report the same again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        _say(f"{NAME}: warning: {message}")
    for line in lines:
        _say(line)
    return 0


def _run(args: argparse.Namespace) -> list[str]:
    to_file = args.output not in (None, "-")
    fmt = args.format or (formats.format_of(args.output) if to_file else None)
    if to_file and not Path(args.output).absolute().parent.is_dir():
        raise InputError(f"cannot write {args.output}: its folder does not exist")
    if not to_file and fmt in ("png", "pdf") and sys.stdout.isatty():
        raise InputError(f"{fmt} is not for a terminal; name a file with -o")
    if args.input == "-" and sys.stdin.isatty():
        raise InputError("name an input file, or pipe one in; see --help")

    stop, source = threading.Event(), "standard input" if args.input == "-" else args.input
    _options(args, stop)  # so that a bad flag is not blamed on the file, or met after a long read
    try:
        data = sys.stdin.buffer.read(MAX_BYTES + 1) if args.input == "-" else formats.load(source)
        with _interrupt_sets(stop):
            output, reports = formats.convert(
                data, Path(args.input).suffix, fmt, _options(args, stop)
            )
    except nx.NetworkXException as error:
        raise InputError(f"{source}: {error}") from None
    if to_file:
        formats.replace_file(args.output, output)
    else:
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()
    note = " (interrupted)" if stop.is_set() else ""
    return [] if args.quiet else [summary(report, args.objective) + note for report in reports]


def summary(report: Report, objective: str) -> str:
    """One line: the size, the area, and that it is proved or how far from the bound it is."""
    width, height, area = map(plain, (report.width, report.height, report.width * report.height))
    value = {"area": area, "width": width, "height": height}[objective]
    proof = f"proved least {objective} for this shape"
    if not report.optimal:
        gap = math.ceil(1000 * (1 - report.lower_bound / value)) / 10 if value else 0
        proof = f"gap {gap:g}% to the lower bound {plain(report.lower_bound)} on the {objective}"
    counts = report.nodes, report.edges, report.bends, report.crossings
    parts = (f"{n} {word}{'s' * (n != 1)}" for n, word in zip(counts, _COUNTED))
    return f"{', '.join(parts)}: {width} x {height}, area {area}, {proof}"


_COUNTED = "node", "edge", "bend", "crossing"


def _options(args: argparse.Namespace, stop: threading.Event) -> Options:
    def show(best: float, bound: float, seconds: float) -> None:
        line = f"{seconds:.1f} s: {args.objective} {plain(best)}, lower bound {plain(bound)}"
        print(_ERASE_LINE + line, end="", file=sys.stderr, flush=True)

    return Options(
        method=args.method,
        objective=args.objective,
        max_width=args.max_width,
        max_height=args.max_height,
        clock=start_clock(args.time_limit, stop),
        seed=args.seed,
        effort=args.effort,
        node_size=args.node_size,
        spacing=args.spacing,
        edge_spacing=args.edge_spacing,
        flow=args.flow,
        style=args.style,
        merge_edges=args.merge_edges,
        fit_text=args.fit_text,
        keep_nodes=args.keep_nodes,
        fresh=args.fresh,
        progress=show if sys.stderr.isatty() and not args.quiet else None,
    )


@contextlib.contextmanager
def _interrupt_sets(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C ends the search as the time limit would, and the second the command."""

    def interrupted(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _say(line: str) -> None:
    """One line, whatever the names in it hold, in place of the progress line."""
    line = re.sub("[\0-\x1f\x7f-\x9f]+", " ", line).strip()
    print(_ERASE_LINE * sys.stderr.isatty() + line, file=sys.stderr)


def _size(text: str) -> tuple[float, float]:
    try:
        sides = [float(side) for side in re.split("[xX,]", text, maxsplit=1)]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 40 or 80x40") from None
    return sides[0], sides[-1]


def _seconds(text: str) -> float | None:
    try:
        return None if text.lower() == "none" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not seconds or 'none'") from None


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog=NAME,
        allow_abbrev=False,
        description="Draw a graph with right-angled edges, in little area. It reads DOT, GraphML, "
        "yEd, GML, node-link JSON and transit networks.",
        epilog=f"With no arguments it is a filter: dot in.dot | {NAME} | neato -n2 -Tpdf",
    )
    add = parser.add_argument
    add("input", nargs="?", default="-", metavar="IN", help="the file (default: standard input)")
    add("-o", "--output", metavar="OUT", help="the file to write (default: standard output)")
    add("-T", "--format", type=str.lower, choices=formats.FORMATS, help="default: by OUT, or as IN")
    add("-q", "--quiet", action="store_true", help="print only warnings and errors")
    add("--version", action="version", version=f"{NAME} {version(NAME)}")

    add = parser.add_argument_group("the drawing").add_argument
    add("--node-size", type=_size, metavar="WxH", help="draw every node as a box of this size")
    add("--spacing", type=float, metavar="GAP", help="least gap between nodes")
    add("--edge-spacing", type=float, metavar="GAP", help="least gap beside an edge")
    add("--flow", choices=list(FLOWS), help="the way for directed edges to head")
    either = argparse.BooleanOptionalAction
    add("--style", choices=get_args(Style), default="auto", help="default: as the file suggests")
    add("--merge-edges", action=either, help="let edges share trunks (default: in DOT)")
    add("--fit-text", action=either, help="size boxes and labels by their text")
    add("--keep-nodes", action="store_true", help="leave the nodes where they are")
    add("--fresh", action="store_true", help="take no notice of positions in the input")
    add("--max-width", type=float, metavar="W", help="fail unless the drawing is this narrow")
    add("--max-height", type=float, metavar="H", help="fail unless the drawing is this low")

    add = parser.add_argument_group("the search").add_argument
    add("--objective", choices=get_args(Objective), default="area", help="default: %(default)s")
    add("--method", choices=get_args(Method), default="auto", help="default: %(default)s")
    limit = "seconds, or 'none' (default: %(default)g); Ctrl-C also ends the search"
    add("--time-limit", type=_seconds, default=TIME_LIMIT, metavar="S", help=limit)
    effort = "work spent on choosing a shape (default: %(default)s)"
    add("--effort", type=int, default=Options.effort, metavar="N", help=effort)
    add("--seed", type=int, default=0, metavar="N", help="for another drawing (default: 0)")
    return parser
