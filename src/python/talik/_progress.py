"""The progress bar, or the caller's own function in its place."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Callable, Union

_WIDTH, _BLOCK = 30, 5  # characters of the bar, and of the block that moves along it
_SECONDS_BETWEEN_DRAWINGS = 0.1


@dataclass(frozen=True)
class Progress:
    """How far a run, a sweep or a search has come."""

    stage: str
    step: int
    total: int | None = None  # known only for a sweep
    factor: float | None = None  # the current load or safety factor, if there is one yet

    def __str__(self) -> str:
        return (f"{self.stage}: {self.step}" + (f" of {self.total}" if self.total else "")
                + ("" if self.factor is None else f", factor {self.factor:#.5g}"))


Listener = Callable[[Progress], object]
ProgressChoice = Union[bool, Listener, None]


class _Bar:
    """One line of standard error that rewrites itself, in the way that notebooks also follow."""

    def __init__(self) -> None:
        self._drawings = self._length = 0
        self._next_time = 0.0

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() < self._next_time and progress.step != progress.total:
            return
        self._next_time = time.monotonic() + _SECONDS_BETWEEN_DRAWINGS
        self._drawings += 1
        filling = ("#" * (_WIDTH * progress.step // progress.total) if progress.total
                   else " " * (self._drawings % (_WIDTH - _BLOCK)) + "#" * _BLOCK)
        line = f"[{filling:{_WIDTH}}] {progress}".ljust(self._length)
        self._length = len(line)
        print("\r" + line, end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._length:
            print("\r" + " " * self._length + "\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def listening(choice: ProgressChoice) -> Iterator[Listener | None]:
    if callable(choice):
        yield choice
    elif choice or (choice is None and _is_watched()):
        bar = _Bar()
        try:
            yield bar
        finally:
            bar.erase()
    else:
        yield None
