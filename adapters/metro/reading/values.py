"""Values out of a JSON document, each with an error that says where it stands."""

import math
from collections.abc import Iterable
from typing import Any

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Json, Line, key_of, shown
from nx_orthocompact.model.errors import InputError

_LARGEST = 1e12  # of a coordinate


def name_of(properties: Json, keys: Iterable[str], where: str) -> str:
    """The first of these properties that is filled in."""
    for key in keys:
        value = "" if properties.get(key) is None else properties[key]
        if name := " ".join(key_of(value, f'the "{key}" of {where}').split()):
            return name
    return ""


def line_of(entry: object, where: str) -> Line:
    """From an id alone, or from an object with `id`, `label` and `color`."""
    properties = entry if isinstance(entry, dict) else {"id": entry}
    where = f"a line of {where}"
    name = name_of(properties, ("label", "name", "id"), where)
    key = properties.get("id")
    key = key_of((name or None) if key is None else key, f"the id of {where}")
    return Line(key, name, properties.get("color", properties.get("colour")), properties)


def place_of(x: object, y: object, where: str) -> Place:
    return _coordinate(x, where), _coordinate(y, where)


def object_of(value: object, what: str) -> Json:
    """A missing object is an empty one."""
    if value is not None and not isinstance(value, dict):
        raise InputError(f"{what} must be an object, not {shown(value)}")
    return value or {}


def list_of(value: object, what: str) -> list[Any]:
    """A missing list is an empty one."""
    if value is not None and not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {shown(value)}")
    return value or []


def _coordinate(value: object, where: str) -> float:
    """Spreadsheets and converters often put numbers in quotes."""
    number = math.nan
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        try:
            number = float(value)
        except (ValueError, OverflowError):
            number = math.nan
    if not abs(number) <= _LARGEST:
        raise InputError(
            f"{where} has the coordinate {shown(value)}; it must be a number such as 13.4, "
            f"at most {_LARGEST:g}"
        )
    return number
