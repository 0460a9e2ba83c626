"""The command nx-orthocompact."""

import argparse
import contextlib
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn, get_args

from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.cli.console import (
    ERASE_LINE,
    NAME,
    figure,
    own_process,
    run,
    summary,
    version,
)
from nx_orthocompact.adapters.common.options import FLOWS, TIME_LIMIT, Options, Style, start_clock
from nx_orthocompact.adapters.common.text import MAX_BYTES
from nx_orthocompact.model.errors import Error, InputError
from nx_orthocompact.model.settings import Method, Objective


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{NAME}: {message}; see --help\n")


class _Version(argparse.Action):
    """Looks the version up only when it is asked for, because that is slow."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        print(NAME, version())
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    if arguments is None:
        own_process()
    args = _parser().parse_intermixed_args(arguments)
    return run(lambda: _run(args), f"{NAME}: ", f"{NAME}: warning: ")


def _run(args: argparse.Namespace) -> list[str]:
    to_file, piped = args.output not in (None, "-"), args.input in ([], ["-"])
    fmt = args.format or (formats.format_of(args.output) if to_file else None)
    if to_file and not Path(args.output).absolute().parent.is_dir():
        raise InputError(f"cannot write {args.output}: its folder does not exist")
    if not to_file and fmt in ("png", "pdf") and sys.stdout.isatty():
        raise InputError(f"{fmt} is not for a terminal; name a file with -o")
    if piped and sys.stdin.isatty():
        raise InputError("name an input file, or pipe one in; see --help")
    if not piped and "-" in args.input:
        raise InputError("standard input cannot be one of several inputs")

    stop, source = threading.Event(), "standard input" if piped else ", ".join(args.input)
    _options(args, stop)  # so that a bad flag is not blamed on the file, or met after a long read
    try:
        data = sys.stdin.buffer.read(MAX_BYTES + 1) if piped else b""
        with _interrupt_sets(stop):
            if piped:
                output, reports = formats.convert(data, "", fmt, _options(args, stop))
            else:
                output, reports = formats.convert_files(args.input, fmt, _options(args, stop))
    except Error as error:
        raise InputError(f"{source}: {error}") from None
    if to_file:
        formats.replace_file(args.output, output)
    else:
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()
    note = " (interrupted)" if stop.is_set() else ""
    return [] if args.quiet else [summary(report, args.objective) + note for report in reports]


def _options(args: argparse.Namespace, stop: threading.Event) -> Options:
    def show(best: float, bound: float, seconds: float) -> None:
        line = f"{seconds:.1f} s: {args.objective} {figure(best)}, lower bound {figure(bound)}"
        print(ERASE_LINE + line, end="", file=sys.stderr, flush=True)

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
        corner_radius=args.corner_radius,
        flow=args.flow,
        style=args.style,
        merge_edges=args.merge_edges,
        fit_text=args.fit_text,
        shape=args.shape,
        relax=args.relax,
        keep_nodes=args.keep_nodes,
        fresh=args.fresh,
        routes=tuple(args.routes),
        station_name=args.station_name,
        line_name=args.line_name,
        line_color=args.line_color,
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
        "yEd, draw.io, GML, GEXF, JSON, CSV, GTFS and GeoJSON.",
        epilog=f"With no arguments it is a filter: dot in.dot | {NAME} | neato -n2 -Tpdf",
    )
    add = parser.add_argument
    inputs = "a file, a GTFS folder, or the GeoJSON files of one network (default: standard input)"
    add("input", nargs="*", metavar="IN", help=inputs)
    add("-o", "--output", metavar="OUT", help="the file to write (default: standard output)")
    add("-T", "--format", type=str.lower, choices=formats.FORMATS, help="default: by OUT, or as IN")
    add("-q", "--quiet", action="store_true", help="print only warnings and errors")
    add("--version", action=_Version, nargs=0, help="show the version and exit")

    add = parser.add_argument_group("the drawing").add_argument
    add("--node-size", type=_size, metavar="WxH", help="draw every node as a box of this size")
    add("--spacing", type=float, metavar="GAP", help="least gap between nodes")
    add("--edge-spacing", type=float, metavar="GAP", help="least gap beside an edge")
    radius = "of the bends; 0 is sharp (default: round between boxes)"
    add("--corner-radius", type=float, metavar="R", help=radius)
    add("--flow", choices=list(FLOWS), help="the way for directed edges to head")
    either = argparse.BooleanOptionalAction
    add("--style", choices=get_args(Style), default="auto", help="default: as the file suggests")
    add("--merge-edges", action=either, help="let edges share trunks (default: in DOT)")
    add("--fit-text", action=either, help="size boxes and labels by their text")
    add("--shape", metavar="KEY", help="the edge attribute that holds the shapes (default: shape)")
    relax = "let edges with shapes cross, and bend the fewest where shapes clash"
    add("--relax", action="store_true", help=relax)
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

    add = parser.add_argument_group("metro maps").add_argument
    routes = "draw only these: names, ids or modes, as in U1,S*,tram (default in GTFS: rail)"
    add("--routes", action="append", default=[], metavar="LIST", help=routes)
    add("--station-name", metavar="KEY", help="the property that holds a station's name")
    add("--line-name", metavar="KEY", help="the property that holds a line's name")
    add("--line-color", metavar="KEY", help="the property that holds a line's colour")
    return parser
