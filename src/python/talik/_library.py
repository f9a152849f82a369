"""include/talik.h, as ctypes sees it."""

from __future__ import annotations

import ctypes
import os
import resource
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int, c_size_t, c_void_p
from itertools import count, takewhile
from typing import Any

from ._errors import InputError, OutOfMemoryError, SystemFailure
from ._places import LIBRARY, FilePath


class CError(ctypes.Structure):
    _fields_ = [("message", c_char * 4096)]


class CMesh(ctypes.Structure):
    _fields_ = [("node_count", c_int), ("element_count", c_int), ("nodes_per_element", c_int),
                ("coordinates", c_void_p), ("connectivity", c_void_p), ("surfaces", c_void_p)]


class CProgress(ctypes.Structure):
    _fields_ = [("stage", c_char_p), ("step", c_int), ("factor", c_double)]


OnProgress = ctypes.CFUNCTYPE(None, POINTER(CProgress), c_void_p)


class COptions(ctypes.Structure):
    _fields_ = [("threads", c_int), ("vector_path", c_int), ("factors_only", c_bool),
                ("profile", c_bool), ("output", c_char_p), ("interrupt", POINTER(c_int)),
                ("on_progress", OnProgress), ("context", c_void_p)]


class CArray(ctypes.Structure):
    _fields_ = [("path", c_char_p), ("units", c_char_p), ("rank", c_int), ("shape", c_size_t * 3),
                ("reals", POINTER(c_double)), ("integers", POINTER(c_int))]


_HANDLE, _NEW_HANDLE, _ERROR = c_void_p, POINTER(c_void_p), POINTER(CError)
# Each function's return type, then its parameters.
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "talik_version": (c_char_p,),
    "talik_case_read": (c_int, c_char_p, _NEW_HANDLE, _ERROR),
    "talik_case_parse": (c_int, c_char_p, c_char_p, _NEW_HANDLE, _ERROR),
    "talik_case_set": (c_int, _HANDLE, c_char_p, c_char_p, _ERROR),
    "talik_case_set_mesh": (c_int, _HANDLE, POINTER(CMesh), _ERROR),
    "talik_case_free": (None, _HANDLE),
    "talik_run": (c_int, _HANDLE, POINTER(COptions), _NEW_HANDLE, _ERROR),
    "talik_check": (c_int, _HANDLE, POINTER(COptions), _NEW_HANDLE, _ERROR),
    "talik_result_array": (POINTER(CArray), _HANDLE, c_char_p),
    "talik_result_array_at": (POINTER(CArray), _HANDLE, c_int),
    "talik_result_document": (c_char_p, _HANDLE, c_char_p),
    "talik_result_document_path": (c_char_p, _HANDLE, c_int),
    "talik_result_summary": (c_char_p, _HANDLE),
    "talik_result_json": (c_char_p, _HANDLE),
    "talik_result_write": (c_int, _HANDLE, c_char_p, _ERROR),
    "talik_result_read": (c_int, c_char_p, _NEW_HANDLE, _ERROR),
    "talik_result_free": (None, _HANDLE),
}
_FAILURES = {1: SystemFailure, 2: InputError, 3: OutOfMemoryError}
_BLAS_BUFFER_BYTES = 128 << 20


@contextmanager
def _sparing_addresses() -> Iterator[None]:
    """As it loads, OpenBLAS reserves a buffer for each core, and waits for ever if it cannot."""
    wanted = 2 * _BLAS_BUFFER_BYTES * ((os.cpu_count() or 1) + 1)  # with as much left for the rest
    is_tight = any(0 <= resource.getrlimit(kind)[0] < wanted
                   for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    names = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS") if is_tight else ()
    earlier = {name: os.environ[name] for name in names if name in os.environ}
    os.environ.update(dict.fromkeys(names, "1"))
    try:
        yield
    finally:
        for name in names:
            del os.environ[name]
        os.environ.update(earlier)


@_sparing_addresses()
def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(LIBRARY))
        # The collector may call it at any time, so it holds off a fork by keeping Python's lock.
        setattr(loaded, "talik_result_free", ctypes.PyDLL(str(LIBRARY)).talik_result_free)
        for name, (returned, *parameters) in _PROTOTYPES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = returned, parameters
    except (OSError, AttributeError) as cause:
        raise ImportError(f"cannot load {LIBRARY}: {cause}. Build or install talik again") from None
    return loaded


c = _load()

_entrance = threading.Lock()
_calls: set[threading.Lock] = set()  # each is held until its call ends


@contextmanager
def without_forks() -> Iterator[None]:
    """A child forked during a call would wait for ever for the locks that the call held."""
    own = threading.Lock()
    with own:
        try:
            with _entrance:
                _calls.add(own)
            yield
        finally:
            _calls.discard(own)


def _wait_for_calls() -> None:
    _entrance.acquire()
    for each in _calls.copy():
        with each:
            pass


os.register_at_fork(before=_wait_for_calls, after_in_parent=_entrance.release,
                    after_in_child=_entrance.release)


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function whose last parameter is a talik_error, and raises if it fails."""
    error = CError()
    with without_forks():
        status = function(*arguments, error)
    if status != 0:
        raise _FAILURES[status](decode(error.message))


def listed(item_at: Callable[[c_void_p, int], Any], result: c_void_p) -> Iterator[Any]:
    """What a function gives for the indices 0, 1, 2 and so on, up to its first NULL."""
    return takewhile(bool, (item_at(result, index) for index in count()))


def encode(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r}: a name cannot hold a NUL character. Remove it")
    return encoded


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def version() -> str:
    return decode(c.talik_version())
