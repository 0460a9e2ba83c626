"""Bytes as text, however they were saved, and within the limits on size and nesting."""

import codecs
import json
import re
from typing import Any

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.model.errors import InputError

MAX_BYTES = 256 * 2**20
MAX_DEPTH = 200  # of brackets or elements inside one another

# UTF-32 comes first, because its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[][{}]', re.S)
_STRAYS = {0xDC00 + n: bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(0x80, 0x100)}


def decode(data: bytes, declared: str | None = None) -> str:
    """The text, without a byte-order mark and with plain line feeds.

    A byte-order mark counts first, then the encoding that the file declares, then UTF-8. Other
    bytes are read as Latin-1, with the letters that Windows adds to it.
    """
    check_bytes(len(data))
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), _ZEROS.get(zeros))
    encoding = marked or _single_byte_or_legacy(declared)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is not valid {encoding}; save it as UTF-8") from None
        text = data.decode(errors="surrogateescape")
        # Western text has an accent here and there; other code pages have whole words of them.
        if not declared and "\0" not in text and (run := re.search("[\udc80-\udcff]{3}", text)):
            line = text.count("\n", 0, run.start()) + 1
            warn(f"line {line} is not UTF-8, and is read as Latin-1; save the file as UTF-8")
        text = text.translate(_STRAYS)
    if "\0" in text:
        raise InputError("this is not a text file; if it is compressed, unpack it first")
    return re.sub("\r\n?", "\n", text.lstrip("\ufeff"))


def declared_encoding(data: bytes) -> str | None:
    """The encoding that an XML declaration names."""
    match = re.match(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""", data[:200])
    return match[1].decode() if match else None


def parse_json(text: str) -> Any:
    """Any JSON, within the limit on nesting."""
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        mark = text[match.start()]
        depth += (mark in "[{") - (mark in "]}")
        if depth > MAX_DEPTH:
            raise too_deep(text.count("\n", 0, match.start()) + 1)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        reason = error.msg.lower().removesuffix(" at")
        raise InputError(f"line {error.lineno} is not valid JSON: {reason}") from None
    except ValueError:
        raise InputError("the JSON holds a number that is too long") from None


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise InputError(f"the input is larger than {MAX_BYTES >> 20} MB, which is the limit")


def too_deep(line: int) -> InputError:
    return InputError(f"line {line} is nested more than {MAX_DEPTH} deep, which is the limit")


def _single_byte_or_legacy(declared: str | None) -> str | None:
    """The declared encoding, unless it is one that the bytes show better for themselves.

    Editors save a file anew and leave its declaration as it was.
    """
    if not declared:
        return None
    try:
        b" ".decode(declared, "ignore")
    except (LookupError, UnicodeError):
        raise InputError(f"the encoding {declared!r} is unknown; save the file as UTF-8") from None
    name = codecs.lookup(declared).name
    return None if name.startswith("utf") or name in ("ascii", "iso8859-1", "cp1252") else name
