"""A DOT graph as Graphviz understands it, and the way back to text.

Graphviz parses. The writing is done here, because Graphviz's own writer reorders the nodes and
pygraphviz cannot set an HTML string on every attribute.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from nx_orthocompact.adapters.graphviz.dot.source import HTML_MARK, KEYWORDS, PLAIN_MARK

Attrs = dict[str, str]  # defaults included; an empty value is an unset one


class Html(str):
    """A value written between angle brackets."""


@dataclass
class DotNode:
    name: str
    attrs: Attrs


@dataclass
class DotEdge:
    tail: int
    head: int
    attrs: Attrs
    key: str | None = None


@dataclass
class Scope:
    """The graph itself, or one of its subgraphs."""

    name: str | None = None
    parent: int = -1
    attrs: Attrs = field(default_factory=dict)
    node_defaults: Attrs = field(default_factory=dict)
    edge_defaults: Attrs = field(default_factory=dict)
    nodes: list[int] = field(default_factory=list)  # those of inner scopes too
    edges: list[int] = field(default_factory=list)

    @property
    def is_cluster(self) -> bool:
        named = (self.name or "").lower().startswith("cluster")
        return self.parent >= 0 and (named or flag(self.attrs, "cluster"))


@dataclass
class Document:
    directed: bool
    nodes: list[DotNode]
    edges: list[DotEdge]
    scopes: list[Scope]  # in preorder, so the first is the graph
    strict: bool = False

    @property
    def attrs(self) -> Attrs:
        return self.scopes[0].attrs

    def edge_name(self, e: int) -> str:
        tail, head = self.nodes[self.edges[e].tail], self.nodes[self.edges[e].head]
        return f"{quote(tail.name)} {'->' if self.directed else '--'} {quote(head.name)}"


def from_parse(found: Mapping[str, Any]) -> Document:
    """The document for what `Graphviz.parse` found."""
    scopes = [
        Scope(_given(name), parent, _attrs(own), _attrs(node), _attrs(edge), nodes, edges)
        for name, parent, (own, node, edge), (nodes, edges) in found["scopes"]
    ]
    nodes = [DotNode(_text(name), _attrs(attrs)) for name, attrs in found["nodes"]]
    edges = [DotEdge(u, v, _attrs(attrs), _given(key)) for u, v, key, attrs in found["edges"]]
    return Document(found["directed"], nodes, edges, scopes, found["strict"])


def _given(name: bytes | None) -> str | None:
    return None if not name or name.startswith(b"%") else _text(name)


def _attrs(raw: Mapping[bytes, bytes]) -> Attrs:
    return {_text(name): _text(value) for name, value in raw.items()}


@lru_cache(maxsize=4096)
def _text(raw: bytes) -> str:
    text = raw.decode().replace(PLAIN_MARK, "")
    return Html(text.replace(HTML_MARK, "")) if HTML_MARK in text else text


def flag(attrs: Attrs, name: str, default: bool = False) -> bool:
    """As for Graphviz, a word that is not "true" or "yes" is false."""
    value = attrs.get(name, "").lower()
    if value[:1].isdigit():
        return number(attrs, name, 0) >= 1
    return value in ("true", "yes") if value else default


def number(attrs: Attrs, name: str, default: float) -> float:
    """The number that a value starts with, which is how Graphviz reads ``"1.2 equally"``."""
    match = re.match(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", attrs.get(name, ""))
    return float(match.group()) if match and math.isfinite(float(match.group())) else default


def is_invisible(attrs: Attrs) -> bool:
    return "invis" in attrs.get("style", "")


def pen_width(attrs: Attrs) -> float:
    """`penwidth`, or what the older ways to say it give."""
    style = attrs.get("style", "")
    older = {"width": style.partition("setlinewidth(")[2]}
    return max(0, number(attrs, "penwidth", number(older, "width", 2 if "bold" in style else 1)))


def strands(attrs: Attrs) -> int:
    """The lines of an edge, two points apart. Colours with shares follow each other on one line."""
    colours = attrs.get("color", "")
    return 1 if ";" in colours else 1 + colours.count(":")


@lru_cache(maxsize=4096, typed=True)
def quote(text: str) -> str:
    if isinstance(text, Html):
        return f"<{text}>"
    if re.fullmatch(r"[A-Za-z_]\w*|-?\d+(\.\d+)?", text, re.ASCII) and text.lower() not in KEYWORDS:
        return text
    if len(text) <= 2000:
        return '"' + text.replace('"', '\\"') + '"'
    # Older Graphviz refuses a run of more than 16 kB. No piece ends inside an escape.
    pieces = re.findall(r"(?:\\.|.){1,2000}", text, re.DOTALL)
    return '"' + "\\\n".join(piece.replace('"', '\\"') for piece in pieces) + '"'


def to_text(document: Document) -> str:
    """DOT that gives the same document when it is read again."""
    root = document.scopes[0]
    kind = "strict " * document.strict + ("digraph" if document.directed else "graph")
    lines = [f"{kind} {quote(root.name)} {{" if root.name else f"{kind} {{"]
    # Even the usual label is spelt out, since pygraphviz may fail to supply it.
    label = root.node_defaults.get("label", r"\N")
    lines += [f"\tnode [label={quote(label)}];"]
    lines += _settings(root, Scope(node_defaults={"label": label}), 1)
    defaults = {"label": label} | root.node_defaults
    for node in document.nodes:
        lines.append(f"\t{quote(node.name)}{_listed(node.attrs, defaults)};")
    inner: list[list[int]] = [[] for _ in document.scopes]
    for s, scope in enumerate(document.scopes[1:], 1):
        inner[scope.parent].append(s)
    return "\n".join([*lines, *_body(document, inner, 0, 1), "}\n"])


def _body(document: Document, inner: list[list[int]], s: int, depth: int) -> Iterator[str]:
    """The subgraphs and edges of a scope; the recursion is bounded by the limit on nesting."""
    scope, indent = document.scopes[s], "\t" * depth
    for i in inner[s]:
        child = document.scopes[i]
        yield indent + (f"subgraph {quote(child.name)} {{" if child.name else "{")
        yield from _settings(child, scope, depth + 1)
        yield from (f"{indent}\t{quote(document.nodes[v].name)};" for v in child.nodes)
        yield from _body(document, inner, i, depth + 1)
        yield indent + "}"
    written = {e for i in inner[s] for e in document.scopes[i].edges}
    for e in scope.edges if s else range(len(document.edges)):
        if e not in written:
            edge = document.edges[e]
            attrs = edge.attrs if edge.key is None else {"key": edge.key, **edge.attrs}
            yield f"{indent}{document.edge_name(e)}{_listed(attrs, scope.edge_defaults)};"


def _settings(scope: Scope, outer: Scope, depth: int) -> Iterator[str]:
    for kind, own, inherited in (
        ("graph", scope.attrs, outer.attrs),
        ("node", scope.node_defaults, outer.node_defaults),
        ("edge", scope.edge_defaults, outer.edge_defaults),
    ):
        if listed := _listed(own, inherited):
            yield "\t" * depth + f"{kind}{listed};"


def _listed(attrs: Attrs, defaults: Attrs) -> str:
    pairs = [
        f"{quote(name)}={quote(value)}"
        for name, value in attrs.items()
        if (value, type(value)) != (usual := defaults.get(name, ""), type(usual))
    ]
    return f" [{', '.join(pairs)}]" if pairs else ""
