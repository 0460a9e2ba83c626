"""The syntax of GML: nested lists of keys and values, written back as they were spelled."""

import math
import re
import sys
from collections.abc import Iterator
from html.entities import html5
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.text import MAX_DEPTH, too_deep
from nx_orthocompact.model.errors import InputError

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[][]|[^][\s"]+')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_INTEGER = re.compile(r"[+-]?[0-9]{1,300}")
_ENTITY = re.compile(r"&(?:[A-Za-z0-9]{1,32}|#[0-9]{1,8}|#x[0-9A-Fa-f]{1,8});")


class Value(NamedTuple):
    """A value as the file spells it."""

    spelling: str

    @classmethod
    def of(cls, value: object) -> "Value":
        if isinstance(value, int) and -(2**31) <= value < 2**31:
            return cls(str(int(value)))
        if isinstance(value, float) and not math.isfinite(value):  # as networkx spells them
            return cls("NAN" if math.isnan(value) else f"{value:+}".upper())
        if isinstance(value, float):
            digits, mark, power = repr(float(value)).upper().partition("E")
            return cls(digits + ("" if "." in digits else ".0") + mark + power)
        return cls('"' + re.sub('[^ -~]|[&"]', _escaped, str(value)) + '"')

    @property
    def value(self) -> str | int | float:
        text = self.spelling
        if text.startswith('"'):
            return _ENTITY.sub(_unescaped, text[1:-1])
        try:
            return int(text) if _INTEGER.fullmatch(text) else float(text)
        except ValueError:
            return text


class Record(list[tuple[str, "Value | Record"]]):
    """What stands between two brackets. A comment is a key that begins with #."""

    def records(self, key: str) -> Iterator["Record"]:
        return (item for name, item in self if name == key and isinstance(item, Record))

    def record(self, key: str) -> "Record":
        """The first of that name, or an empty one that belongs nowhere."""
        return next(self.records(key), Record())

    def made(self, key: str) -> "Record":
        """The first of that name, which is added if there is none."""
        if next(self.records(key), None) is None:
            self.append((key, Record()))
        return self.record(key)

    def get(self, key: str) -> Any:
        return next((w.value for name, w in self if name == key and isinstance(w, Value)), None)

    def put(self, **values: object) -> None:
        for key, value in values.items():
            at = next((i for i, (name, _) in enumerate(self) if name == key), len(self))
            if self.get(key) != value:
                self[at : at + 1] = [(key, Value.of(value))]

    def drop(self, *keys: str) -> None:
        self[:] = [item for item in self if item[0] not in keys]


def parse_gml(text: str) -> Record:
    def refusal(at: int, reason: str) -> InputError:
        line = text.count("\n", 0, at) + 1
        return InputError(f"line {line} is not valid GML: {reason}")

    stack, key = [(Record(), 0)], None
    for match in _TOKEN.finditer(text):
        token, at, record = match[0], match.start(), stack[-1][0]
        if token[0] == "#":
            record.append((token.rstrip(), Value("")))
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise refusal(at, f"expected a key, and found {token[:20]!r}")
            key = token
        elif token == "[":
            if len(stack) > MAX_DEPTH:
                raise too_deep(text.count("\n", 0, at) + 1)
            stack.append((Record(), at))
            record.append((key, stack[-1][0]))
            key = None
        elif token == "]":
            raise refusal(at, f"{key!r} has no value")
        elif token[0] == '"' and not token[1:].endswith('"'):
            raise refusal(at, "this string never ends")
        else:
            record.append((key, Value(token)))
            key = None
    if len(stack) > 1:
        raise refusal(stack[-1][1], "this bracket is never closed")
    if key is not None:
        raise refusal(len(text.rstrip()), f"{key!r} has no value")
    return stack[0][0]


def write_gml(document: Record) -> bytes:
    """GML's texts are ASCII; other letters are written as character references."""
    return "".join(_lines(document, "")).encode(errors="replace")


def _lines(record: Record, margin: str) -> Iterator[str]:
    for key, item in record:
        if isinstance(item, Record):
            yield f"{margin}{key} [\n"
            yield from _lines(item, margin + "  ")
            yield f"{margin}]\n"
        else:
            spelling = (
                re.sub("[^\0-~]", _escaped, item.spelling)
                if item.spelling[:1] == '"'
                else item.spelling
            )
            yield f"{margin}{key} {spelling}".rstrip(" ") + "\n"


def _unescaped(match: re.Match[str]) -> str:
    name = match[0][1:-1]
    if not name.startswith("#"):
        return html5.get(f"{name};", match[0])
    code = int(name[2:], 16) if name[1] == "x" else int(name[1:])
    return chr(code) if code <= sys.maxunicode else match[0]


def _escaped(match: re.Match[str]) -> str:
    return f"&#{ord(match[0])};"
