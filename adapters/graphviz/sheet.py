"""Several laid-out graphs as one, each below the last, since a picture file holds just one."""

import html
import re
from collections.abc import Mapping, Sequence

from nx_orthocompact.adapters.graphviz.dot.document import (
    Attrs,
    Document,
    DotEdge,
    DotNode,
    Html,
    Scope,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.adapters.graphviz.routes import numbers

_GAP = 36
_PLACES = ("pos", "bb", "lp", "xlp", "head_lp", "tail_lp")
_OF_THE_PICTURE = ("dpi", "resolution", "pad", "imagepath", "fontpath", "stylesheet")
_NO_FRAME = {"peripheries": "0", "style": ""}


def stacked(documents: Sequence[Document]) -> Document:
    if len(documents) == 1:
        return documents[0]
    attrs = {key: documents[0].attrs.get(key, "") for key in _OF_THE_PICTURE}
    directed = any(document.directed for document in documents)
    sheet, top = Document(directed, [], [], [Scope(attrs=attrs)]), 0.0
    for number, document in enumerate(documents, 1):
        left, bottom, _, high = map(float, document.attrs["bb"].split(","))
        _add(sheet, document, f"{number}: ", (-left, top - high))
        top -= high - bottom + _GAP
    return sheet


def _add(sheet: Document, document: Document, prefix: str, shift: Spot) -> None:
    """The graph becomes a cluster without a frame, and its names get a prefix."""
    first_node, first_scope = len(sheet.nodes), len(sheet.scopes)
    names = {"G": document.scopes[0].name or ""}
    for node in document.nodes:
        attrs = _moved(node.attrs, names | {"N": node.name}, shift)
        if _is_record(attrs) and document.attrs.get("rankdir") in ("LR", "RL"):
            # One more pair of braces turns it as rankdir did.
            attrs["label"] = type(attrs["label"])(f"{{{attrs['label']}}}")
        sheet.nodes.append(DotNode(prefix + node.name, attrs))
    for edge in document.edges:
        tail, head = document.nodes[edge.tail].name, document.nodes[edge.head].name
        sign = "->" if document.directed else "--"
        attrs = _moved(edge.attrs, names | {"T": tail, "H": head, "E": tail + sign + head}, shift)
        attrs["dir"] = attrs.get("dir") or ("forward" if document.directed else "none")
        sheet.edges.append(DotEdge(first_node + edge.tail, first_node + edge.head, attrs))
    for s, scope in enumerate(document.scopes):
        attrs = _moved(scope.attrs, {"G": scope.name or ""}, shift)
        attrs = dict.fromkeys(_NO_FRAME, "") | attrs if s else attrs | _NO_FRAME
        name = f"{'cluster' if scope.is_cluster or not s else 'part'} {prefix}{s}"
        parent = first_scope + scope.parent if s else 0
        nodes = [first_node + v for v in scope.nodes]
        sheet.scopes.append(Scope(name, parent, attrs, nodes=nodes))


def _is_record(attrs: Attrs) -> bool:
    return attrs.get("shape", "").lower() in ("record", "mrecord")


def _moved(attrs: Attrs, names: Mapping[str, str], shift: Spot) -> Attrs:
    r"""The attributes shifted, with escapes such as \N spelt out under the old names."""
    moved = {}
    for key, value in attrs.items():
        if key in _PLACES:
            pair = r"(-?[\d.]+),(-?[\d.]+)"
            moved[key] = re.sub(
                pair, lambda m: numbers((float(m[1]) + shift[0], float(m[2]) + shift[1])), value
            )
        else:
            moved[key] = _spelt(value, names, key == "label" and _is_record(attrs))
    return moved


def _spelt(value: str, names: Mapping[str, str], record: bool) -> str:
    def name(escape: re.Match[str]) -> str:
        text = names.get(escape[1])
        if text is None:
            return escape[0]
        if isinstance(value, Html):
            return html.escape(text)
        return re.sub(r"[{}|<>]", r"\\\g<0>", text) if record else text

    return type(value)(re.sub(r"\\(.)", name, value))
