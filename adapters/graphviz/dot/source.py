"""A stream of DOT text, cut into graphs and held to the limits before Graphviz parses it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from nx_orthocompact.model.errors import InputError

MAX_CHARACTERS = 20_000_000
MAX_GRAPHS = 1_000
MAX_NODES = 20_000  # in one graph, like the next three
MAX_EDGES = 40_000
MAX_SUBGRAPHS = 10_000
MAX_NESTING = 50

# pygraphviz cannot tell an HTML string from a quoted one, so each is given this first character.
HTML_MARK = "\ufdd0"
# Graphviz takes a name that starts with % for one of its own and forgets it, so this goes first.
PLAIN_MARK = "\ufdd1"

# A range of all the letters beyond ASCII would take milliseconds to compile.
_TOKEN = re.compile(
    r"""(?P<blank>\s+|//[^\n]*|\#[^\n]*|/\*.*?\*/)
      | (?P<name>"(?:[^"\\]++|\\.)*+"|-?[0-9.]+|(?:\w|[^\0-\x7f])++)
      | (?P<open>"|/\*)
      | (?P<sign>->|--|.)""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_ANGLE = re.compile("[<>]")
KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class Token(NamedTuple):
    kind: str  # "name", "html", a keyword, or the sign itself
    start: int
    end: int


def split(text: str, presets: Mapping[str, str] | None = None) -> list[str]:
    """Each graph of the stream, with its strings marked, and numbered from its own line.

    `presets` has a list of attributes in brackets for any of "graph", "node" and "edge". As with
    dot's -G, -N and -E, they win over the graph's own defaults, but not over a subgraph's.
    """
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the DOT text is longer than the limit of {MAX_CHARACTERS:,} characters")
    if odd := re.search(f"[\0{HTML_MARK}{PLAIN_MARK}]", text):
        raise InputError(f"line {_line(text, odd.start())} holds a character that is not text")
    graphs: list[str] = []
    census, pieces, copied, line, previous = _Census(), [], 0, 1, ""
    presets, statement = presets or {}, ""
    statements = "".join(f" {kind}{listed};" for kind, listed in presets.items())
    for token in tokens(text):
        if token.kind == ";" and not previous:  # a stray one after a closing brace
            line, copied = line + text.count("\n", copied, token.end), token.end
            continue
        if problem := census.count(previous, token.kind, text[token.start : token.end]):
            raise InputError(f"line {_line(text, token.start)}: {problem}")
        if token.kind == "html" or text.startswith('"%', token.start):
            mark = HTML_MARK if token.kind == "html" else PLAIN_MARK
            pieces.append(text[copied : token.start + 1] + mark)
            copied = token.start + 1
        if token.kind == "[" and previous != "]":
            statement = previous
        if presets and token.kind in ("{", "]") and len(census.blocks) == 2:
            added = statements if token.kind == "{" else presets.get(statement, "")
            pieces.append(text[copied : token.end] + added)
            copied = token.end
        if token.kind == "}" and not census.blocks[1:]:
            # Once more, to outdo `name=value`; after anything else it might hide a syntax error.
            last = statements if previous in ("name", "html", ";", "]", "}") else ""
            body = "".join(pieces) + text[copied : token.start] + last + "}"
            graphs.append(f"# {line}\n{body}")
            census, pieces, copied, previous = _Census(), [], token.end, ""
            line += body.count("\n")
            if len(graphs) > MAX_GRAPHS:
                raise InputError(f"the stream holds more than the limit of {MAX_GRAPHS:,} graphs")
        else:
            previous = token.kind
    if previous:  # unfinished: Graphviz will say where it goes wrong
        graphs.append(f"# {line}\n{''.join(pieces)}{text[copied:]}")
    if not graphs:
        raise InputError("the input holds no graph")
    return graphs


def tokens(text: str) -> Iterator[Token]:
    at = 0
    while match := _TOKEN.match(text, at):
        start, at, word = match.start(), match.end(), match.group()
        if match.lastgroup == "open":
            what = "quoted string" if word == '"' else "comment"
            raise InputError(f"syntax error in line {_line(text, start)}: this {what} never ends")
        if word == "<":
            at = _html_end(text, start)
            yield Token("html", start, at)
        elif match.lastgroup == "name":
            yield Token(word.lower() if word.lower() in KEYWORDS else "name", start, at)
        elif match.lastgroup == "sign":
            yield Token(word, start, at)


def _html_end(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle.group() == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"syntax error in line {_line(text, start)}: this HTML string never ends")


def _line(text: str, at: int) -> int:
    return text.count("\n", 0, at) + 1


@dataclass
class _Block:
    """What stands between two braces."""

    nodes: set[str] = field(default_factory=set)
    tails: int = 0  # the nodes before the last edge sign of this statement
    heads: int = 0  # and those after it


class _Census:
    """Counts a graph as it is read: ``{a b ...} -> {c d ...}`` makes many edges of little text."""

    def __init__(self) -> None:
        self.blocks = [_Block()]
        self._named: dict[str, set[str]] = {}
        self._nodes: set[str] = set()
        self._name = self._waiting = ""
        self._edges = self._subgraphs = 0
        self._in_list = False

    def count(self, previous: str, kind: str, word: str) -> str | None:
        """Take in one token, and name the limit that it passes, if any."""
        if self._waiting and kind != "=":  # only now is it known to be a node
            self._nodes.add(self._waiting)
            self._operand({self._waiting})
        self._waiting, block = "", self.blocks[-1]
        if self._in_list or kind == "[":
            self._in_list = kind != "]"
        elif kind in ("->", "--"):
            block.tails, block.heads = block.heads, 0
        elif kind == "}" and self.blocks[1:]:
            self._operand(self.blocks.pop().nodes)
        elif previous == "subgraph" and kind != "{":
            self._name = word.strip('"')
        elif kind in ("name", "html", "subgraph", "{") and previous not in ("=", ":", "+"):
            self._begin(previous, kind, word)
        return self._excess()

    def _begin(self, previous: str, kind: str, word: str) -> None:
        if previous not in ("->", "--", ",", "subgraph") and not self._name:
            self.blocks[-1].tails = self.blocks[-1].heads = 0
        if kind == "{":
            nodes = self._named.setdefault(self._name, set()) if self._name else set()
            self.blocks.append(_Block(nodes))
            self._name, self._subgraphs = "", self._subgraphs + 1
        elif kind != "subgraph" and self.blocks[1:]:
            self._waiting = word.strip('"')

    def _operand(self, nodes: set[str]) -> None:
        block = self.blocks[-1]
        self._edges += block.tails * len(nodes)
        block.heads += len(nodes)
        block.nodes |= nodes

    def _excess(self) -> str | None:
        if len(self.blocks) - 2 > MAX_NESTING:
            return f"subgraphs are nested deeper than the limit of {MAX_NESTING}"
        for count, limit, what in (
            (len(self._nodes), MAX_NODES, "nodes"),
            (self._edges, MAX_EDGES, "edges"),
            (self._subgraphs - 1, MAX_SUBGRAPHS, "subgraphs"),
        ):
            if count > limit:
                return f"the graph has more than the limit of {limit:,} {what}"
        return None
