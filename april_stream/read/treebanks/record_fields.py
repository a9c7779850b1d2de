"""The fields of a saved record, checked as they are read. Null counts as absent."""

from typing import Any

REQUIRED: Any = object()
_CALLED = {
    str: "a string",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
}

Fields = dict[str, Any]


class Fault(Exception):
    """What is wrong with a record. Its reader adds the file and the line."""


def field(fields: Fields, name: str, kind: type, default: Any = REQUIRED) -> Any:
    value = fields.get(name)
    if type(value) is kind or (kind is float and type(value) is int):
        return value
    # pandas and R write 3.0 in a column that has a null.
    if kind is int and type(value) is float and value.is_integer():
        return int(value)
    if value is not None:
        raise Fault(f'"{name}" is not {_CALLED[kind]}')
    if default is REQUIRED:
        raise Fault(f'"{name}" is missing')
    return default


def objects(fields: Fields, name: str, default: Any = REQUIRED) -> list[Fields]:
    entries = field(fields, name, list, default)
    if not all(isinstance(entry, dict) for entry in entries):
        raise Fault(f'"{name}" is not a list of objects')
    return entries
