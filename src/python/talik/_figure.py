"""Figures, drawn by the command."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Union

from ._case import Case, Changes
from ._command import command
from ._errors import InputError, warn
from ._places import FilePath

Fields = Union[FilePath, Sequence[str], None]

_NOTEBOOK_WIDTH = 800  # in CSS pixels, at which the figure's text is as large as a notebook's


@dataclass(frozen=True)
class Figure:
    """A drawn figure. A notebook shows it when it is the value of a cell."""

    format: str  # "png", "svg" or "pdf"
    data: bytes = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Writes the figure. For another format, give `output` to `plot`."""
        if Path(path).suffix != f".{self.format}":
            raise InputError(f"{path}: this figure is a {self.format.upper()}. End the name with "
                             f".{self.format}, or give it to plot as output")
        Path(path).write_bytes(self.data)

    def _repr_png_(self) -> bytes | None:
        return self.data if self.format == "png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return {}, {"image/png": {"width": _NOTEBOOK_WIDTH}} if self.format == "png" else {}


def _span(ends: Iterable[float]) -> str:
    return ":".join(str(end) for end in ends)


def _option(name: str, value: Any) -> list[str]:
    """The flag of `talik plot` that has this name. The command refuses a name that it lacks."""
    if value is None or value is False:
        return []
    if value is True:
        return [f"--{name}"]
    if name == "range" and not isinstance(value, str):
        value = _span(value)
    if name == "window" and not isinstance(value, str):
        value = ",".join(map(_span, value))
    return [f"--{name}={value}"]


def draw(subject: Case, fields: Fields, output: FilePath | None, options: dict[str, Any],
         flags: Sequence[str] = (), changes: Changes = None, warns: bool = False) -> Figure:
    """A result's warnings were given when it was run, so only a case's figure `warns`."""
    if fields is not None and not isinstance(fields, (str, os.PathLike)):
        fields = ",".join(fields)
    if output is None and fields is not None and Path(fields).suffix:  # no field's name has a dot
        fields, output = None, fields
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "figure.png") if output is None else Path(output)
        words = [word for option in {**options, "field": fields, "output": path}.items()
                 for word in _option(*option)]
        reply = command("plot", subject, [*words, *flags], changes).checked()
        warn(reply.warnings if warns else ())
        return Figure(path.suffix[1:].lower(), path.read_bytes())
