"""Where the library, the command and the examples are. The build records that in places.txt."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Union

from ._errors import InputError

FilePath = Union[str, "os.PathLike[str]"]

_PACKAGE = Path(__file__).resolve().parent
try:
    LIBRARY, COMMAND, _SHARED = ((_PACKAGE / os.fsdecode(line)).resolve()
                                 for line in (_PACKAGE / "places.txt").read_bytes().splitlines())
except FileNotFoundError:
    raise ImportError(f"{_PACKAGE} is the package's source. Run make and put build/python on "
                      "PYTHONPATH, or install talik with pip") from None


def example(name: str) -> Path:
    """The path of an example that comes with talik, such as "benchmark.yaml"."""
    folder = _SHARED / "examples"
    for path in (folder / name, folder / f"{name}.yaml"):
        if path.is_file():
            return path
    names = sorted(str(path.relative_to(folder)) for path in folder.rglob("*.yaml"))
    raise InputError(f"there is no example '{name}'. Choose from: {', '.join(names)}")
