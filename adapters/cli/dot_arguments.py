"""dot's command line, which argparse cannot read: a value may follow its flag without a space."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from nx_orthocompact.model.errors import InputError

ENGINES = (
    "circo",
    "dot",
    "fdp",
    "neato",
    "nop",
    "nop1",
    "nop2",
    "osage",
    "patchwork",
    "sfdp",
    "twopi",
)

USAGE = """\
Usage: orthodot [-Vqvy?] [-(GNE)name=value] [-(TKo)value] [-O] [-n] [files]
       orthodot --shim DIR

Draws DOT with right-angled edges, in place of Graphviz's dot.

 -Tformat      the output format (default: dot); -T? lists them
 -ofile        write to this file; the first -o goes with the first -T, and so on
 -O            name each output after its input and its format
 -Gname=value  set a graph attribute; -N a node's, -E an edge's, -A all three
 -Kengine      dot chooses the style by the graph; other engines are the compact style
 -n, -n2       keep the nodes at their pos, in points, and place only edges and labels
 -s[scale]     the units of pos to an inch, for pinned nodes (default: 72)
 -y            y grows downwards in the formats that are text
 -q            hide warnings
 -v            say the size of each drawing, and what is proved of it
 -V            show the version
 --shim DIR    put a program named dot in DIR, which runs this one

Options of the layout are graph attributes, as in -Gortho_style=compact, or variables of the
environment, as in ORTHO_EFFORT=8: style, flow, merge_edges, spacing, edge_spacing, node_size,
corner_radius, max_width, max_height, keep_nodes, fresh, objective, method, effort, seed and
time_limit.
"""

_KINDS = {"G": ["graph"], "N": ["node"], "E": ["edge"], "A": ["graph", "node", "edge"]}
_LONG = {"--help": "-?", "--version": "-V", "-h": "-?"}
# For the plug-ins of an installed Graphviz, or for the inner workings of its engines.
_NO_EFFECT = "xL"


@dataclass
class Arguments:
    inputs: list[str] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    presets: dict[str, dict[str, str]] = field(default_factory=dict)  # by graph, node or edge
    engine: str = "dot"
    switches: set[str] = field(default_factory=set)  # the letters of flags without a value
    shim: str | None = None


def parse(words: Sequence[str]) -> Arguments:
    found, rest = Arguments(), iter(words)
    for word in rest:
        word = _LONG.get(word, word)
        name, equals, text = word.partition("=")
        letter, value = word[1:2], word[2:]
        if word == "-" or not word.startswith("-"):
            found.inputs.append(word)
        elif name == "--shim":
            found.shim = _given(name, text if equals else next(rest, ""))
        elif name == "--filepath":
            found.presets.setdefault("graph", {})["imagepath"] = _given(name, text)
        elif letter in _KINDS:
            name, equals, text = (value or next(rest, "")).partition("=")
            for kind in _KINDS[letter]:
                found.presets.setdefault(kind, {})[_given(word, name)] = text if equals else "true"
        elif letter in "To":
            given = _given(word, value or next(rest, ""))
            (found.formats if letter == "T" else found.outputs).append(given)
        elif letter == "K":
            found.engine = _engine(_given(word, value or next(rest, "")))
        elif letter == "s":
            found.presets.setdefault("graph", {})["inputscale"] = value or "72"
        elif letter in "nqv" and (value.isdigit() or not value):
            found.switches |= set() if value == "0" else {letter}
        elif letter in "OVyc?" and not value:
            found.switches.add(letter)
        elif letter not in _NO_EFFECT:
            raise InputError(f"option {word} unrecognized; see orthodot --help")
    return found


def _given(flag: str, value: str) -> str:
    if not value:
        raise InputError(f"Missing argument for {flag} flag")
    return value


def _engine(name: str) -> str:
    if name not in ENGINES:
        raise InputError(f'Layout type: "{name}" not recognized. Use one of: {" ".join(ENGINES)}')
    return name
