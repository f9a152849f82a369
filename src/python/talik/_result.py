"""A result: its keys, its datasets, and what is made from them."""

from __future__ import annotations

import difflib
import json
import os
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from ctypes import c_void_p
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._case import Case
from ._command import command
from ._errors import InputError, TalikError
from ._figure import Fields, Figure, draw
from ._library import c, call, decode, encode, listed
from ._places import FilePath
from ._table import Table, columns_of

if TYPE_CHECKING:
    from numpy.typing import NDArray

_HDF5_SIGNATURE = b"\x89HDF"


def _missing(kind: str, name: str, names: Iterable[str]) -> KeyError:
    known = list(names)
    close = difflib.get_close_matches(str(name), known, n=1)
    return KeyError(f"this result has no {kind} '{name}'. " + (
        f"Did you mean '{close[0]}'?" if close else f"It has: {', '.join(known) or 'none'}"))


def _rooted(path: str) -> str:
    return "/" + path.lstrip("/")


def check_replaceable(path: FilePath) -> None:
    """A result may replace an earlier one, but not the case, mesh or table that it came from."""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            if file.read(len(_HDF5_SIGNATURE)) not in (_HDF5_SIGNATURE, b""):
                raise InputError(f"{path}: the file exists and is not a result. Choose another "
                                 "name, or remove it")


class Result(Mapping[str, Any]):
    """What a run gave. As a mapping it holds the JSON keys, with None where one does not apply.

    Make one with `talik.run`, `talik.check` or `talik.read`.
    """

    def __init__(self, handle: c_void_p, name: str) -> None:
        self._handle, self._name = handle, name
        weakref.finalize(self, c.talik_result_free, handle).atexit = False
        self._values: dict[str, Any] = json.loads(c.talik_result_json(handle))

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            raise _missing("key", key, self._values)
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return self.summary.rstrip("\n")

    def __reduce__(self) -> tuple[Callable[[bytes, str], Result], tuple[bytes, str]]:
        """Pickles as the file's bytes, so that a result can come back from another process."""
        with self._on_disk() as path:
            return _from_bytes, (path.read_bytes(), self._name)

    @property
    def summary(self) -> str:
        """The answer in words, as `talik run` prints it."""
        return decode(c.talik_result_summary(self._handle))

    @property
    def warnings(self) -> list[str]:
        return list(self._values["warnings"])

    @property
    def datasets(self) -> list[str]:
        """The paths that `array` takes."""
        return [decode(found[0].path) for found in listed(c.talik_result_array_at, self._handle)]

    @property
    def documents(self) -> list[str]:
        """The paths that `text` takes."""
        return [decode(path) for path in listed(c.talik_result_document_path, self._handle)]

    def _dataset(self, path: str) -> Any:
        found = c.talik_result_array(self._handle, encode(_rooted(path)))
        if not found:
            raise _missing("dataset", _rooted(path), self.datasets)
        return found[0]

    def array(self, path: str) -> NDArray[Any]:
        """A copy of the dataset at an HDF5 path, such as "/final/displacement"."""
        import numpy

        dataset = self._dataset(path)
        shape = tuple(dataset.shape[:dataset.rank])
        if 0 in shape:
            return numpy.empty(shape, numpy.intc if dataset.integers else float)
        return numpy.array(numpy.ctypeslib.as_array(dataset.reals or dataset.integers, shape))

    def units(self, path: str) -> str:
        """The units of a dataset."""
        return decode(self._dataset(path).units or b"")

    def text(self, path: str) -> str:
        """A text dataset, such as "/input": the case as it was resolved."""
        found = c.talik_result_document(self._handle, encode(_rooted(path)))
        if found is None:
            raise _missing("text", _rooted(path), self.documents)
        return decode(found)

    def write(self, path: FilePath) -> None:
        """Writes the HDF5 file and its XDMF companion. A failure leaves an earlier result whole."""
        check_replaceable(path)
        call(c.talik_result_write, self._handle, encode(path))

    @contextmanager
    def _on_disk(self) -> Iterator[Path]:
        """A copy for the command to read, whose folder is kept out of any message."""
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, f"{self._name}.h5")
            self.write(path)
            try:
                yield path
            except TalikError as error:
                raise type(error)(str(error).replace(scratch + os.sep, "")) from None

    def table(self, name: str) -> Table:
        """What `talik info --field` exports, such as "slip_surface", "history" or "stress"."""
        with self._on_disk() as path:
            return Table(columns_of(command("info", path, [f"--field={name}"]).checked().printed))

    def plot(self, field: Fields = None, output: FilePath | None = None, **options: Any) -> Figure:
        """Draws one field or a list of them, and writes the figure to `output` if that is given.

        The options are those of `talik plot`: whole=True, mesh=True, log=True, exaggerate=2,
        window=((25, 50), (25, 42)), range=(0, 1), title="..." and width=1200.
        """
        with self._on_disk() as path:
            return draw(path, field, output, options)

    def report(self, output: FilePath) -> None:
        """Writes one HTML page about the result."""
        with self._on_disk() as path:
            flags = [f"--output={Path(output).absolute()}"]
            command("report", path.name, flags, folder=path.parent).checked()


@contextmanager
def as_case(case: Case) -> Iterator[Case]:
    """A Result is a mapping too, but its case is in its file and not in its keys."""
    if isinstance(case, Result):
        with case._on_disk() as path:
            yield path
    else:
        yield case


def read(path: FilePath) -> Result:
    """Reads a result file."""
    handle = c_void_p()
    call(c.talik_result_read, encode(path), handle)
    return Result(handle, Path(path).stem)


def _from_bytes(content: bytes, name: str) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"{name}.h5")
        path.write_bytes(content)
        return read(path)
