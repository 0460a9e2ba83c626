"""The command orthodot, which takes dot's command line and answers as dot does."""

import os
import sys
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING

from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.cli import dot_arguments
from nx_orthocompact.adapters.cli.console import NAME, own_process, run, summary, version
from nx_orthocompact.adapters.cli.dot_arguments import Arguments
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.common.text import MAX_BYTES
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz, graphviz
from nx_orthocompact.model.errors import Error, InputError

if TYPE_CHECKING:
    from nx_orthocompact.adapters.graphviz.dot.document import Document


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    if arguments is None:
        own_process()
    words = sys.argv[1:] if arguments is None else arguments
    quiet = any(word.rstrip("123456789") == "-q" for word in words)
    return run(lambda: _run(dot_arguments.parse(words)), "Error: ", None if quiet else "Warning: ")


def _run(args: Arguments) -> list[str]:
    if "?" in args.switches:
        print(dot_arguments.USAGE, end="")
    elif args.shim:
        from nx_orthocompact.adapters.cli.shim import write_shim

        write_shim(Path(args.shim))
    elif "c" not in args.switches:  # it registers plug-ins, and the bundled ones need none of that
        with graphviz() as child:
            if "V" in args.switches:
                return [f"dot - graphviz version {child.version()} ({NAME} {version()})"]
            return _draw(args, child)
    return []


def _draw(args: Arguments, child: Graphviz) -> list[str]:
    """Nothing is written unless all goes well; with -O, each input stands for itself."""
    from nx_orthocompact.adapters.graphviz.dot.reading import documents  # while Graphviz starts
    from nx_orthocompact.adapters.graphviz.layout import picture

    for form in args.formats:
        child.check_format(form)
    y_down = "y" in args.switches
    files: dict[str | None, list[bytes]] = {}
    lines, failures = [], []
    for name in args.inputs or ["-"]:
        made = []
        try:
            data = sys.stdin.buffer.read(MAX_BYTES + 1) if name == "-" else formats.load(name)
            for i, document in enumerate(
                documents(data, child, args.presets) if data.strip() else ()
            ):
                canon = picture(document, "canon", child) if "canon" in args.formats else b""
                if set(args.formats) != {"canon"}:
                    lines.append(_lay_out(document, args, child))
                made += [
                    (to, canon if form == "canon" else picture(document, form, child, y_down))
                    for form, to in _jobs(args, name, i)
                ]
        except Error as error:
            failures.append(f"{'<stdin>' if name == '-' else name}: {error}")
        else:
            for target, output in made:
                files.setdefault(target, []).append(output)
    if not failures or "O" in args.switches:
        _write(files)
    if failures:
        raise InputError("; ".join(failures))
    return lines if "v" in args.switches else []


def _lay_out(document: "Document", args: Arguments, child: Graphviz) -> str:
    """Returns the summary."""
    from nx_orthocompact.adapters.graphviz.layout import lay_out
    from nx_orthocompact.adapters.graphviz.settings import NAMES, with_attributes

    if args.engine != "dot" and not document.attrs.get("layout"):
        document.attrs["layout"] = args.engine
    # No time limit unless one is asked for, so that two runs give one drawing on a busy machine.
    options = Options(keep_nodes="n" in args.switches or args.engine.startswith("nop"))
    given = {name: document.attrs.get(name) or os.environ.get(name.upper(), "") for name in NAMES}
    layout = lay_out(document, with_attributes(options, given), child)
    return summary(layout.report, layout.objective)


def _jobs(args: Arguments, name: str, index: int) -> Iterator[tuple[str, str | None]]:
    """Each format for one graph of an input, with its file, or None for standard output."""
    if "O" not in args.switches:
        for form, target in zip_longest(args.formats or ["dot"], args.outputs):
            yield form or "dot", target
        return
    stem = ("noname.gv" if name == "-" else name) + (f".{index + 1}" if index else "")
    for form in args.formats or ["dot"]:
        yield form, ".".join([stem, *reversed(form.split(":"))])


def _write(files: dict[str | None, list[bytes]]) -> None:
    for target in filter(None, files):
        if os.path.isdir(target) or not Path(target).absolute().parent.is_dir():
            reason = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
            raise InputError(f"cannot write {target}: {reason}")
    for name, pictures in files.items():
        if name is None:
            sys.stdout.buffer.write(b"".join(pictures))
            sys.stdout.buffer.flush()
        else:
            formats.replace_file(name, b"".join(pictures))


if __name__ == "__main__":
    sys.exit(main())
