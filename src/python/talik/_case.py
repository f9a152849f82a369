"""A case as Python gives it, made into YAML or into the library's handle."""

from __future__ import annotations

import datetime
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from ctypes import c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

from ._errors import InputError
from ._library import CMesh, c, call, encode
from ._places import FilePath

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

Case = Union[FilePath, Mapping[str, Any]]
Changes = Optional[Mapping[str, Any]]

# talik turns typographic quotes into plain ones, which would end a quoted string. So all beyond
# ASCII is escaped, but for the minus sign and the spaces that it should make plain in a number.
_ESCAPED = r'["\\]|[^ -~\u2212\u00a0\u2009\u202f]'
_NEEDS_NO_QUOTES = re.compile(r"-?[\w.][\w .°%/*^+-]*")
_UNIT_IN_NAME = re.compile(r"[(\[](.+)[)\]]\s*$")


@dataclass(frozen=True)
class Mesh:
    """Quadrilaterals that take the place of a case's `mesh` or `geometry`."""

    coordinates: ArrayLike  # nodes × 2
    connectivity: ArrayLike  # elements × 4, 8 or 9, counted from 0, with the corners first
    surfaces: ArrayLike | None = None  # for each element, the number that names its material


def _check_headings(table: object) -> None:
    headings = list(getattr(table, "columns", ()))
    if headings not in (list(range(len(headings))), ["x", "y"]):
        raise InputError(f"a table's headings {headings} may tell an order or a unit, which would "
                         "be lost. Give table.to_numpy(), with its columns in talik's order and "
                         "units. Or, for a key, save it as a CSV file and give the path")


def _unlabelled(labelled: Any) -> Any:
    """The values of a table or a column, as from pandas or xarray, with the unit that it states."""
    _check_headings(labelled)
    named = _UNIT_IN_NAME.search(str(getattr(labelled, "name", "")))
    unit = getattr(labelled, "attrs", {}).get("units") or (named and named[1])

    def with_unit(plain: object) -> object:
        if isinstance(plain, list):
            return [with_unit(item) for item in plain]
        return f"{plain} {unit}" if isinstance(plain, (int, float)) else plain
    values = plain_value(labelled.to_numpy())
    return with_unit(values) if unit and unit not in ("-", "1") else values


def plain_value(value: Any) -> Any:
    """The value in the types of JSON. An unknown type is refused, since it may carry a unit."""
    numpy = sys.modules.get("numpy")
    if isinstance(value, Mapping):
        return {str(key): plain_value(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain_value(item) for item in value]
    if numpy and (type(value) is numpy.ndarray or isinstance(value, numpy.generic)):
        if value.dtype.kind == "M":
            value = numpy.asarray(numpy.datetime_as_string(value, unit="auto"))
        if value.dtype.kind == "f" and value.dtype != float:  # as it prints: 0.3, not 0.30000001
            value = numpy.asarray(value).astype(str).astype(float)
        if value.dtype.kind not in "mc":  # a span of time would become a bare count of nanoseconds
            return plain_value(value.tolist())
    elif isinstance(value, datetime.date):  # by its own clock, since a case has no time zone
        return re.sub(r"(T00:00:00)?([+-]\d\d:\d\d)?$", "", value.isoformat())
    elif hasattr(value, "to_numpy"):
        return _unlabelled(value)
    elif isinstance(value, os.PathLike):
        return str(Path(value).absolute())  # abspath would misread '..' after a link
    elif value is None or isinstance(value, (str, int, float)):
        return value
    raise InputError(f"a case cannot hold the {type(value).__name__} {value!r}. Give a number, a "
                     "list, a dict, an array, a date, a path, or text such as '20 MPa'")


def _quoted(text: str) -> str:
    """`talik sweep` splits its values at commas outside brackets, so an odd bracket is escaped."""
    is_balanced = sum(map(text.count, "([{")) == sum(map(text.count, ")]}"))
    escaped = _ESCAPED + ("" if is_balanced else r"|[][(){}]")
    return '"' + re.sub(escaped, lambda found: f"\\U{ord(found[0]):08x}", text) + '"'


def _flow(plain: object) -> str:
    if isinstance(plain, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in plain.items()) + "}"
    if isinstance(plain, list):
        return "[" + ", ".join(map(_flow, plain)) + "]"
    if isinstance(plain, str):
        return plain if plain != "null" and _NEEDS_NO_QUOTES.fullmatch(plain) else _quoted(plain)
    return json.dumps(plain)


def as_yaml(value: object) -> str:
    return _flow(plain_value(value))


def setting_text(value: object) -> str:
    """As on the command line, text in brackets or braces is a YAML list or map."""
    if isinstance(value, str) and re.fullmatch(r"\[.*\]|\{.*\}", value, re.DOTALL):
        return value
    return as_yaml(value)


def settings(changes: Changes) -> list[tuple[str, str]]:
    if changes is None:
        return []
    if not hasattr(changes, "items"):
        raise InputError(f"set={changes!r}: give a dict, such as {{'temperature': -4}}")
    return [(key, setting_text(value)) for key, value in changes.items()]


def _indices(values: ArrayLike, name: str) -> NDArray[Any]:
    import numpy

    given = numpy.asarray(values)
    narrowed = numpy.ascontiguousarray(given, dtype=numpy.intc)
    if not numpy.array_equal(given, narrowed):
        raise InputError(f"the mesh's {name} must be whole numbers below 2³¹")
    return narrowed


def _set_mesh(handle: c_void_p, mesh: Mesh) -> None:
    import numpy

    _check_headings(mesh.coordinates)
    points = numpy.ascontiguousarray(mesh.coordinates, dtype=float)
    elements = _indices(mesh.connectivity, "connectivity")
    surfaces = None if mesh.surfaces is None else _indices(mesh.surfaces, "surfaces")
    if points.shape[1:] != (2,) or elements.ndim != 2:
        raise InputError(f"the mesh's coordinates have the shape {points.shape} and its "
                         f"connectivity {elements.shape}. Give nodes × 2, and elements × 4, 8 or 9")
    if surfaces is not None and surfaces.shape != (len(elements),):
        raise InputError(f"the mesh has {len(elements)} elements, but its surfaces have the shape "
                         f"{surfaces.shape}. Give one number for each element")
    call(c.talik_case_set_mesh, handle,
         CMesh(len(points), *elements.shape, points.ctypes.data, elements.ctypes.data,
               None if surfaces is None else surfaces.ctypes.data))


@contextmanager
def loaded(case: Case, changes: Changes, mesh: Mesh | None) -> Iterator[c_void_p]:
    handle = c_void_p()
    if isinstance(case, Mapping):
        call(c.talik_case_parse, as_yaml(case).encode(), None, handle)
    else:
        call(c.talik_case_read, encode(case), handle)
    try:
        for key, text in settings(changes):
            call(c.talik_case_set, handle, encode(key), text.encode())
        if mesh is not None:
            _set_mesh(handle, mesh)
        yield handle
    finally:
        c.talik_case_free(handle)
