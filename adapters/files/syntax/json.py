"""JSON as we write it: ASCII, so that it is read rightly whatever encoding the reader assumes."""

import json
import math
import numbers
from collections.abc import Mapping
from typing import Any


def dumps(value: Any) -> str:
    """Any value on one line."""
    return json.dumps(valid(value))


def write_json(document: Any) -> bytes:
    """With a line for each node and each edge. Values stay as they are, even NaN."""
    return (_lines(document, "") + "\n").encode()


def valid(value: Any) -> Any:
    """The nearest value that strict JSON can hold."""
    if isinstance(value, Mapping):
        return {str(key): valid(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [valid(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, numbers.Integral) and not isinstance(value, int):
        return int(value)
    return value if isinstance(value, str | int | float | None) else str(value)


def _lines(value: Any, margin: str) -> str:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        items, brackets = [json.dumps(item) for item in value], "[]"
    elif isinstance(value, dict) and (not margin or "nodes" in value):
        items = [f"{json.dumps(key)}: {_lines(item, margin + ' ')}" for key, item in value.items()]
        brackets = "{}"
    else:
        return json.dumps(value)
    return (
        brackets[0] + ",".join(f"\n {margin}{item}" for item in items) + f"\n{margin}{brackets[1]}"
    )
