"""The pages of a draw.io file. Each holds its model as XML, or deflated and in base 64."""

import base64
import zlib
from typing import NamedTuple
from urllib.parse import quote, unquote
from xml.etree.ElementTree import Element, tostring

from nx_orthocompact.adapters.common.text import MAX_BYTES
from nx_orthocompact.adapters.files.syntax.xml import (
    XmlFile,
    child,
    children,
    local,
    parse_xml,
    text_of,
)
from nx_orthocompact.model.errors import InputError

_RAW = -zlib.MAX_WBITS  # deflate without a header
_UNQUOTED = "!*'()"  # as JavaScript's encodeURIComponent leaves them


class Model(NamedTuple):
    title: str
    root: Element  # mxGraphModel
    packed_in: Element | None  # the page, if it is compressed


def models(file: XmlFile) -> list[Model]:
    if local(file.root) == "mxGraphModel":
        return [Model("Page-1", file.root, None)]
    found, room = [], MAX_BYTES
    for i, page in enumerate(children(file.root, "diagram"), 1):
        title, root = page.get("name", f"Page-{i}"), child(page, "mxGraphModel")
        if root is not None:
            found.append(Model(title, root, None))
        elif packed := text_of(page).strip():
            text = _unpacked(packed, room, title)
            room -= len(text)
            try:
                found.append(Model(title, parse_xml(unquote(text)).root, page))
            except InputError as error:
                raise InputError(f"in the compressed page {title!r}, {error}") from None
    return found


def pack(model: Model) -> None:
    """A page that came compressed goes back so."""
    if model.packed_in is not None:
        text = quote(tostring(model.root, "unicode"), safe=_UNQUOTED)
        model.packed_in.text = base64.b64encode(zlib.compress(text.encode(), wbits=_RAW)).decode()
        model.packed_in[:] = []


def _unpacked(packed: str, room: int, title: str) -> str:
    inflater = zlib.decompressobj(_RAW)
    try:
        data = inflater.decompress(base64.b64decode(packed), room + 1)
    except (ValueError, zlib.error):
        data = b""
    if len(data) > room:
        raise InputError(f"the pages unpack to more than {MAX_BYTES >> 20} MB, which is the limit")
    if not inflater.eof:
        raise InputError(f"page {title!r} is neither XML nor compressed as draw.io does it")
    return data.decode(errors="replace")
