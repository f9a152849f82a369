"""Running, checking and drawing a case."""

from __future__ import annotations

import math
import queue
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from ctypes import c_int, c_void_p, pointer
from functools import partial
from pathlib import Path
from typing import Any

from ._case import Case, Changes, Mesh, loaded
from ._errors import InputError, warn
from ._figure import Fields, Figure, draw
from ._library import COptions, OnProgress, c, call, decode, encode
from ._places import FilePath
from ._progress import Listener, Progress, ProgressChoice, listening
from ._result import Result, as_case, check_replaceable

# A signal that lands on another thread does not wake this one, so it wakes by itself.
_SECONDS_BETWEEN_LOOKS = 0.05
_MOST_THREADS = 4096


def _queue_progress(events: queue.SimpleQueue[Progress | None], reported: Any, _: object) -> None:
    now = reported[0]
    factor = None if math.isnan(now.factor) else now.factor
    events.put(Progress(decode(now.stage), now.step, factor=factor))


class _Run:
    """A call of the library on a thread of its own, which leaves Python free to see Ctrl-C."""

    def __init__(self, options: COptions, listener: Listener | None) -> None:
        self._options, self._listener = options, listener
        self._events: queue.SimpleQueue[Progress | None] = queue.SimpleQueue()
        self._outcome: Future[Result] = Future()
        self._stop = c_int(0)
        options.interrupt = pointer(self._stop)
        if listener:
            options.on_progress = OnProgress(partial(_queue_progress, self._events))

    def _work(self, function: Callable[..., int], case: Case, changes: Changes,
              mesh: Mesh | None) -> None:
        try:
            result = c_void_p()
            with as_case(case) as given, loaded(given, changes, mesh) as handle:
                call(function, handle, self._options, result)
            name = "case" if isinstance(case, Mapping) else Path(case).stem
            self._outcome.set_result(Result(result, name))
        except BaseException as error:
            self._outcome.set_exception(error)
        self._events.put(None)

    def _wait(self, listener: Listener | None) -> None:
        while not (self._outcome.done() and self._events.empty()):
            try:
                progress = self._events.get(timeout=_SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                continue
            if progress and listener:
                listener(progress)

    def finish(self, function: Callable[..., int], case: Case, changes: Changes,
               mesh: Mesh | None) -> Result:
        threading.Thread(target=self._work, args=(function, case, changes, mesh), name="talik",
                         daemon=True).start()
        try:
            self._wait(self._listener)
        except BaseException as stopped:
            self._stop.value = 1
            self._wait(None)  # a second Ctrl-C leaves the thread to end by itself
            if isinstance(stopped, KeyboardInterrupt):
                setattr(stopped, "result",
                        None if self._outcome.exception() else self._outcome.result())
            raise
        return self._outcome.result()


def run(case: Case, set: Changes = None, *, output: FilePath | None = None,
        mesh: Mesh | None = None, progress: ProgressChoice = None, threads: int | None = None,
        factors_only: bool = False, profile: bool = False) -> Result:
    """Runs a case: a YAML file, a dict with the same keys, or an earlier result or its file.

    set: values for dotted keys, such as {"materials.soil.cohesion": 40}.
    output: a file for the result. A bad path is refused before the solve.
    progress: True or False for the bar, or a function that takes each Progress. By default the bar
        shows in a terminal or a notebook.

    Wrong input raises InputError. Collapse and "undecided" are outcomes, and raise nothing. Ctrl-C
    raises KeyboardInterrupt, whose `result` holds the steps that were finished. If `output`
    cannot be written after the solve, that exception's `result` holds the whole answer.
    """
    if threads is not None and not 1 <= threads <= _MOST_THREADS:
        raise InputError(f"threads={threads}: give a whole number from 1 to {_MOST_THREADS}")
    options = COptions(threads=threads or 0, factors_only=factors_only, profile=profile)
    if output is not None:
        output = Path(output).absolute()  # the working folder may change during the run
        check_replaceable(output)
        options.output = encode(output)
    with listening(progress) as listener:
        result = _Run(options, listener).finish(c.talik_run, case, set, mesh)
    try:
        if output is not None:
            result.write(output)
        warn(result.warnings)
    except BaseException as failure:
        setattr(failure, "result", result)
        raise
    return result


def check(case: Case, set: Changes = None, *, mesh: Mesh | None = None) -> Result:
    """Reads and checks a case without solving it.

    The summary says what was understood. There is no answer, so the outcome is "undecided".
    """
    result = _Run(COptions(), None).finish(c.talik_check, case, set, mesh)
    warn(result.warnings)
    return result


def plot(case: Case, field: Fields = None, output: FilePath | None = None, *, set: Changes = None,
         **options: Any) -> Figure:
    """Draws a case without solving it, or a result file. The options are those of `Result.plot`."""
    with as_case(case) as given:
        return draw(given, field, output, options, changes=set, warns=True)
