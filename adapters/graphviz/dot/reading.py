"""From the bytes of a DOT stream to its documents."""

import contextlib
from collections.abc import Iterator, Mapping

from nx_orthocompact.adapters.common.text import check_bytes, decode
from nx_orthocompact.adapters.graphviz.dot import source
from nx_orthocompact.adapters.graphviz.dot.document import Attrs, Document, from_parse, quote
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz
from nx_orthocompact.model.errors import InputError

_LATIN = ("latin-1", "latin1", "l1", "iso-8859-1", "iso_8859-1", "iso8859-1", "iso-ir-100")
_CODECS = dict.fromkeys(_LATIN, "latin-1") | dict.fromkeys(("big-5", "big5"), "big5")


def documents(
    data: bytes | str, graphviz: Graphviz, presets: Mapping[str, Attrs] | None = None
) -> Iterator[Document]:
    """`presets` has attributes for "graph", "node" and "edge", as dot's -G, -N and -E give them."""
    presets = presets or {}
    if isinstance(data, bytes):
        data = _decoded(data, presets.get("graph", {}).get("charset"))
    lists = {kind: _listed(attrs) for kind, attrs in presets.items() if attrs}
    for piece in source.split(data, lists):
        document = from_parse(graphviz.parse(piece))
        for scope in document.scopes:  # whatever the text was, it is UTF-8 from here on
            if scope.attrs.get("charset", "").lower() not in ("", "utf-8", "utf8"):
                scope.attrs["charset"] = "UTF-8"
        yield document


def _listed(attrs: Attrs) -> str:
    """On one line, so that the numbers of the lines after it stay true."""
    pairs = ", ".join(f"{quote(name)}={quote(value)}" for name, value in attrs.items())
    return "[" + pairs.replace("\\\n", "").replace("\n", "\\n") + "]"


def _decoded(data: bytes, preset: str | None) -> str:
    check_bytes(len(data))
    if preset is not None or b"charset" not in data or len(data) > 4 * source.MAX_CHARACTERS:
        return decode(data, _CODECS.get((preset or "").lower()))
    graphs = list(_charsets(data))
    if len({codec for _, codec in graphs}) == 1:
        return decode(data, graphs[0][1])
    cuts = [start for start, _ in graphs[1:]] + [len(data)]
    return "".join(decode(data[start:end], codec) for (start, codec), end in zip(graphs, cuts))


def _charsets(data: bytes) -> Iterator[tuple[int, str | None]]:
    """Where each graph begins, and the codec that its own `charset` attribute names."""
    text = data.decode("latin-1")
    start, codec, depth, in_list, owner, last = 0, None, 0, False, "", ("", "")
    # The second byte of a Big-5 letter may look like a backslash, and a string then endless.
    with contextlib.suppress(InputError):
        for kind, first, end in source.tokens(text):
            word = text[first:end].strip('"') if kind == "name" else kind
            depth += (kind == "{") - (kind == "}")
            if kind == "}" and not depth:
                yield start, codec
                start, codec = end, None
            elif kind in ("[", "]"):
                in_list = kind == "["
                owner = last[1] if in_list and last[1] != "]" else owner
            elif last == ("charset", "=") and depth == 1 and (owner == "graph" or not in_list):
                codec = _CODECS.get(word.lower())
            last = last[1], word
    if not start or data[start:].strip():
        yield start, codec
