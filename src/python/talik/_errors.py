"""talik's failures as exceptions, and its warnings as Python's."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable


class TalikError(Exception):
    """A call failed. The message gives the file, the place, the cause and the remedy."""


class InputError(TalikError, ValueError):
    """The case, a file or an argument is wrong."""


class SystemFailure(TalikError, OSError):
    """The system failed, as when the disk is full."""


class OutOfMemoryError(TalikError, MemoryError):
    """There was not enough memory."""


class TalikWarning(UserWarning):
    """A reason to doubt an answer."""


def warn(messages: Iterable[str]) -> None:
    """Each warning points at the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, TalikWarning, stacklevel=level)
