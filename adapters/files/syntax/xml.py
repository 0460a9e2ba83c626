"""XML that is read safely and written back as it came: prefixes, comments and order are kept."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat

from nx_orthocompact.adapters.common.text import MAX_DEPTH, too_deep
from nx_orthocompact.model.errors import InputError


class XmlFile(NamedTuple):
    root: Element  # tags keep their prefixes, and xmlns is an attribute like any other
    before: list[str]  # the comments outside the root
    after: list[str]


def parse_xml(text: str) -> XmlFile:
    """No entity is ever expanded or fetched: a file that declares or uses one is refused."""
    parser = expat.ParserCreate("utf-8")
    builder = TreeBuilder(insert_comments=True, insert_pis=True)
    stripped = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(stripped))
    outside: list[list[str]] = [[]]
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise too_deep(parser.CurrentLineNumber + skipped)
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)
        if not depth:
            outside.append([])

    def comment(words: str) -> None:
        builder.comment(words) if depth else outside[-1].append(f"<!--{words}-->")

    def instruction(target: str, words: str) -> None:
        builder.pi(target, words) if depth else outside[-1].append(f"<?{target} {words}?>")

    def entity(name: str, *_: Any) -> None:
        line = parser.CurrentLineNumber + skipped
        raise InputError(f"line {line} has the XML entity {name!r}; write out its text instead")

    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.CommentHandler, parser.ProcessingInstructionHandler = comment, instruction
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(stripped.encode(errors="replace"), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno + skipped} is not valid XML: {reason}") from None
    return XmlFile(builder.close(), *outside)


def write_xml(markup: XmlFile) -> bytes:
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>'
    lines = [head, *markup.before, tostring(markup.root, "unicode"), *markup.after, ""]
    return "\n".join(lines).encode()


def local(element: Element) -> str:
    """The tag without its prefix; nothing for a comment."""
    return element.tag.rpartition(":")[2] if isinstance(element.tag, str) else ""


def prefix(element: Element) -> str:
    return element.tag.removesuffix(local(element))


def children(element: Element | None, name: str) -> Iterator[Element]:
    return (inner for inner in (() if element is None else element) if local(inner) == name)


def child(element: Element | None, name: str) -> Element | None:
    return next(children(element, name), None)


def attributes(element: Element | None, name: str) -> dict[str, str]:
    """Those of the first child of that name, if there is one."""
    inner = child(element, name)
    return {} if inner is None else inner.attrib


def text_of(element: Element | None) -> str:
    """An element's own text, also where a comment parts it."""
    if element is None:
        return ""
    return (element.text or "") + "".join(inner.tail or "" for inner in children(element, ""))


def required(element: Element, name: str, what: str) -> str:
    if (value := element.get(name)) is None:
        raise InputError(f"{what} has no {name}")
    return value


def add_child(parent: Element, name: str, after: tuple[str, ...] = (), **own: str) -> Element:
    """A new element with its parent's prefix, indented as its siblings are.

    It comes after the last child that has its name or one of those in `after`, or else first.
    """
    element = Element(prefix(parent) + name, own)
    at = next(
        (i + 1 for i in reversed(range(len(parent))) if local(parent[i]) in (name, *after)), 0
    )
    margin = parent.text if len(parent) and (parent.text or "").isspace() else None
    if at:
        element.tail, parent[at - 1].tail = parent[at - 1].tail, margin
    else:
        element.tail = margin
    parent.insert(at, element)
    return element


def ensure_child(parent: Element, name: str, after: tuple[str, ...] = ()) -> Element:
    element = child(parent, name)
    return add_child(parent, name, after) if element is None else element
