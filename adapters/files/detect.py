"""Which format a file has, told from its content and, where that is silent, from its suffix."""

import re
from collections import Counter
from typing import Any

from nx_orthocompact.adapters.common.text import declared_encoding, decode, parse_json
from nx_orthocompact.model.errors import InputError

ZIP = b"PK\x03\x04"

_READ = "DOT, GraphML, GML, GEXF, draw.io, JSON or a CSV edge list"
_TABLES = "csv", "tsv", "tab", "edges", "edgelist"
_ROOTS = {"graphml": "graphml", "gexf": "gexf", "mxfile": "drawio", "mxGraphModel": "drawio"}

# Patterns are compiled when they are needed; most runs need two or three.
_COMMENTS = r"(?s)(?:\s++|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_DOT = r"(?i)(strict|digraph)\b|graph\b(?!\s*+(#[^\n]*+\s*+)*+\[)"
_GML = r"\bgraph\s*+(#[^\n]*+\s*+)*+\["
_ROOT = (
    r"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*+(?:\[.*?\]\s*+)?>)*+<(?:[\w.-]++:)?([\w.-]+)"
)

# Formats that are not read, by how they begin, by their XML root and by their suffix.
_BY_BYTES = {b"\x89PNG": "a PNG picture", b"\xff\xd8\xff": "a JPEG picture", b"%PDF-": "PDF"}
_BY_TEXT = {
    "Mermaid": r"(?s)(---\n.*?\n---\s*+)?(%%[^\n]*+\s*+)*+(```+\s*mermaid|flowchart\s|mindmap\s"
    r"|graph[ \t]+(TB|TD|BT|LR|RL)\b(?!\s*+[{/#])|(sequence|class|state|er)Diagram\b|gitGraph\b)",
    "PlantUML": r"('[^\n]*+\s*+)*+(```+\s*(plantuml|puml)|@start[a-z]+)",
    "Pajek": r"(?i)(%[^\n]*+\s*+)*+\*(vertices|network)\b",
    "Matrix Market": "%%MatrixMarket",
    "GDF": "nodedef>",
    "LEDA": r"LEDA\.GRAPH",
    "Tulip": r"\(tlp\b",
    "graph6": ">>(di)?(graph|sparse)6<<",
    "Turtle": r"@(prefix|base)\s",
    "Structurizr": r"workspace\b[^\n{]*+\{",
    "Excalidraw": r'\{\s*+"type"\s*+:\s*+"excalidraw"',
}
_BY_ROOT = {"svg": "SVG", "html": "HTML", "definitions": "BPMN", "graph": "XGMML", "gxl": "GXL"}
_BY_ROOT |= {"DirectedGraph": "DGML", "XMI": "XMI", "VisioDocument": "Visio", "RDF": "RDF"}
_BY_ROOT |= {"kml": "KML", "osm": "OpenStreetMap", "Workbook": "a spreadsheet", "diagram": "Dia"}
_PACKED = dict.fromkeys(("xlsx", "xlsm", "xls", "ods", "numbers"), "a spreadsheet")
_PACKED |= {"vsdx": "Visio", "vsd": "Visio", "gephi": "a Gephi project", "kmz": "KML"}
_PACKED |= {"cys": "a Cytoscape session", "graffle": "OmniGraffle", "dia": "Dia"}
_PACKED |= dict.fromkeys(("pickle", "pkl", "gpickle"), "a pickle")
_BY_SUFFIX = {"mmd": "Mermaid", "mermaid": "Mermaid", "puml": "PlantUML", "plantuml": "PlantUML"}
_BY_SUFFIX |= {"d2": "D2", "tgf": "TGF", "sif": "SIF", "net": "Pajek", "g6": "graph6"}
_BY_SUFFIX |= {"yaml": "YAML", "yml": "YAML", "dbml": "DBML", "adjlist": "an adjacency list"}
_ADVICE = {
    "a spreadsheet": "save the sheet with the edges as CSV",
    "a Gephi project": "export it as GEXF",
    "Visio": "import it into draw.io, and save it there",
    "PlantUML": "PlantUML can use this layout through orthodot",
}


def detect(data: bytes, suffix: str) -> str:
    """The name of the format; "metro" stands for any transit network."""
    if data.startswith(ZIP) and not is_packed(suffix):
        return "metro"
    # Text under such a name has only been misnamed.
    if is_packed(suffix) and (data.startswith((ZIP, b"\x1f\x8b", b"\x80")) or b"\0\0\0\0" in data):
        raise _refusal(_PACKED[suffix])
    if data.startswith((b"\x1f\x8b", b"BZh9", b"\xfd7zXZ")):
        raise InputError("this file is compressed; unpack it first")
    for start, name in _BY_BYTES.items():
        if data.startswith(start):
            raise _refusal(name)
    # Naming an encoding keeps `decode` quiet: the file's own reader knows better what to say.
    text = decode(data, declared_encoding(data) or "latin-1")
    if not text.strip():
        raise InputError("the input is empty")
    start_of_text = re.match(_COMMENTS, text)
    rest = text[start_of_text.end() if start_of_text else 0 :]
    if re.match(r"(strict\s+)?digraph\s", rest):
        return "dot"
    for name, pattern in _BY_TEXT.items():
        if re.match(pattern, rest):
            raise _refusal(name)
    if suffix in _TABLES and not re.match(r'<\?xml|\{\s*"', rest):
        return "csv"
    if rest.startswith("<"):
        return _xml_format(rest, suffix)
    if rest.startswith(("{", "[")):
        maybe = any(w in text for w in ('"features"', '"Feature"', '"Topology"', '"metadata"'))
        return "metro" if maybe and _is_transit(parse_json(text)) else "json"
    if suffix in _BY_SUFFIX and not ("{" in rest and re.match(_DOT, rest)):
        raise _refusal(_BY_SUFFIX[suffix])
    if re.match(_DOT, rest):
        return "dot"
    gml = None if suffix == "dot" else re.search(_GML, rest)
    if suffix == "gml" or (gml and "{" not in rest[: gml.start()]):
        return "gml"
    if suffix in ("txt", "") and _is_table(rest):
        return "csv"
    if suffix in ("dot", ""):
        return "dot"
    raise InputError(f"this is not {_READ}; it begins with {rest[:30]!r}")


def is_packed(suffix: str) -> bool:
    """Whether this suffix belongs to a program's own binary files, which are often zips."""
    return suffix in _PACKED


def _refusal(name: str) -> InputError:
    return InputError(f"this is {name}, which is not read; {_ADVICE.get(name, f'use {_READ}')}")


def _xml_format(text: str, suffix: str) -> str:
    root = re.match(_ROOT, text)
    if root is None:  # its reader will say where the XML is broken
        return suffix if suffix in _ROOTS.values() else "graphml"
    if root[1] in _BY_ROOT:
        raise _refusal(_BY_ROOT[root[1]])
    if root[1] not in _ROOTS:
        raise InputError(f"this XML is not GraphML, GEXF or draw.io; its root is <{root[1]}>")
    return _ROOTS[root[1]]


def _is_table(text: str) -> bool:
    """Whether most of the first lines have the same number of cells."""
    lines = [line for line in text[:4000].splitlines() if line.strip()][:20]
    if (
        any("{" in line or "->" in line or line.endswith(".") for line in lines[1:])
        or "{" in text[:80]
    ):
        return False
    for separator, most in ("\t", 999), (",", 999), (";", 999), ("|", 999), (" ", 2):
        counts = Counter(line.count(separator) for line in lines)
        if any(0 < n <= most and 2 * rows > max(len(lines), 2) for n, rows in counts.items()):
            return True
    return False


def _is_transit(document: Any) -> bool:
    if not isinstance(document, dict):
        return False
    nodes = document.get("nodes")
    if not isinstance(nodes, list):
        return "features" in document or document.get("type") in ("Feature", "Topology")
    places = (node.get("metadata") for node in nodes if isinstance(node, dict))
    return "multigraph" not in document and any(isinstance(p, dict) and "x" in p for p in places)
