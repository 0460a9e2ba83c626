r"""The text that a label shows. In a graph read from DOT it may hold \l, \N, fields or HTML."""

import html
import re
from collections.abc import Hashable, Mapping
from typing import Any

# The graph attribute which says that labels are as DOT writes them. It survives other formats.
SYNTAX = "label_syntax"

_TAG = re.compile(r"<!--.*?-->|<(/?)(\w+)[^<>]*>", re.DOTALL)
_MARKUP = re.compile(r"<(table|font|br|img|[biuos]|su[bp])\b[^<>]*>|&#?\w+;", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_FIELD_TOKEN = re.compile(r"\\.|<[^<>]*>|.", re.DOTALL)


def shown_text(
    graph: Mapping[str, Any],
    owner: Hashable,
    data: Mapping[str, Any],
    key: str = "label",
    directed: bool = True,
) -> str | None:
    """What the attribute `key` of a node or an edge shows, or None if there is no such attribute.

    `graph` and `data` are the attributes of the graph and of `owner`, a node or an edge's tuple.
    """
    if data.get(key) is None:
        return None
    label = as_text(data[key])
    if graph.get(SYNTAX) != "dot":
        return label
    names = {"G": str(graph.get("name", ""))}
    if isinstance(owner, tuple) and owner[1:]:
        tail, head = map(str, owner[:2])
        names |= {"T": tail, "H": head, "E": tail + ("->" if directed else "--") + head}
    else:
        names["N"] = str(owner)
    if label[:1] + label[-1:] == "<>" and _MARKUP.search(label[1:-1]):
        return re.sub(r"\\([A-Z])", lambda m: names.get(m[1], m[0]), _of_html(label[1:-1]))
    if key == "label" and str(data.get("shape")).lower() in ("record", "mrecord"):
        return "\n".join(filter(None, (_of_plain(field, names) for field in _fields(label))))
    return _of_plain(label, names)


def as_text(value: object) -> str:
    """Like `str`, but numpy's numbers in a tuple show without the name of their type."""
    text = str(value)
    if isinstance(value, str) or "np." not in text:
        return text
    import numpy as np

    with np.printoptions(legacy="1.25"):
        return str(value)


def _of_plain(label: str, names: Mapping[str, str]) -> str:
    escapes = {**names, **dict.fromkeys("nlr", "\n")}
    text = re.sub(r"\\(.)", lambda m: escapes.get(m[1], m[1]), label, flags=re.DOTALL)
    return _unescaped(text).removesuffix("\n")


def _fields(label: str) -> list[str]:
    """The fields of a record, without the names of their ports."""
    fields: list[list[str]] = [[]]
    for token in _FIELD_TOKEN.findall(label):
        if token in "{|}":
            fields.append([])
        elif token[0] != "<":
            fields[-1].append(token)
    return [re.sub(r"^ +|(?<!\\) +$", "", "".join(field)) for field in fields]


def _of_html(label: str) -> str:
    """A row of a table becomes a line."""

    def spacing(tag: re.Match[str]) -> str:
        return {"br": "\n", "tr": "\n", "td": " "}.get((tag[2] or "").lower(), "")

    lines = _TAG.sub(spacing, " ".join(label.split())).split("\n")
    return "\n".join(_unescaped(" ".join(line.split())) for line in lines if line.strip())


def _unescaped(text: str) -> str:
    """Graphviz knows an entity by its semicolon, so "a&copy=1" stays."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
