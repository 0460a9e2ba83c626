"""Which format a file has, told from its content and, where that is silent, from its suffix."""

import re
from typing import Any

from nx_orthocompact.adapters.common.text import declared_encoding, decode, parse_json
from nx_orthocompact.model.errors import InputError

ZIP = b"PK\x03\x04"

_COMMENTS = re.compile(r"(?:\s++|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+", re.S)
_DOT = re.compile(r"(strict|digraph)\b|graph\b(?!\s*+(#[^\n]*+\s*+)*+\[)", re.I)
_GML = re.compile(r"\bgraph\s*+(#[^\n]*+\s*+)*+\[")


def detect(data: bytes, suffix: str) -> str:
    """The name of the format; "metro" stands for any transit network."""
    if data.startswith((b"\x1f\x8b", ZIP)):
        raise InputError("this file is compressed; unpack it first")
    # Naming an encoding keeps `decode` quiet: the file's own reader knows better what to say.
    text = decode(data, declared_encoding(data) or "latin-1")
    if not text.strip():
        raise InputError("the input is empty")
    start = _COMMENTS.match(text)
    rest = text[start.end() if start else 0 :]
    if rest.startswith("<"):
        return "graphml"
    if rest.startswith(("{", "[")):
        maybe = any(
            word in text for word in ('"features"', '"Feature"', '"Topology"', '"metadata"')
        )
        return "metro" if maybe and _is_transit(parse_json(text)) else "json"
    if _DOT.match(rest):
        return "dot"
    if suffix == "gml" or (suffix != "dot" and _GML.search(rest) and "{" not in rest[:200]):
        return "gml"
    if suffix in ("dot", ""):
        return "dot"
    raise InputError(f"this is not GraphML, GML, JSON or DOT; it begins with {rest[:30]!r}")


def _is_transit(document: Any) -> bool:
    if not isinstance(document, dict):
        return False
    nodes = document.get("nodes")
    if not isinstance(nodes, list):
        return "features" in document or document.get("type") in ("Feature", "Topology")
    places = (node.get("metadata") for node in nodes if isinstance(node, dict))
    return "multigraph" not in document and any(isinstance(p, dict) and "x" in p for p in places)
