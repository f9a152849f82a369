"""Calls the `talik` command, which holds the sweeps, searches and figures.

A sweep forks its workers. That is safe in the command, and not in a Python with threads.
"""

from __future__ import annotations

import errno
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import IO

from ._case import Case, Changes, as_yaml, settings
from ._errors import InputError, SystemFailure
from ._library import decode, encode, without_forks
from ._places import COMMAND, FilePath
from ._progress import Listener, Progress

_ANSWERED, _WRONG_INPUT, _UNDECIDED = 0, 2, 3


@dataclass
class Reply:
    status: int | None = None  # None if the command died, and the system did not say how
    printed: str = ""
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def checked(self) -> Reply:
        if self.status in (_ANSWERED, _UNDECIDED):
            return self
        how = "without an answer" if self.status is None else f"with status {self.status}"
        message = "\n".join(self.errors) or (f"the talik command ended {how}. Check free memory "
                                             "and run again")
        raise (InputError if self.status == _WRONG_INPUT else SystemFailure)(message)


def _take_line(line: str, reply: Reply, listener: Listener | None) -> None:
    kind, _, words = line.removeprefix("talik: ").partition(": ")
    if kind == "warning":
        reply.warnings.append(words)
    elif kind == "status" and words.isdecimal():
        reply.status = int(words)
    elif kind != "progress":
        reply.errors.append(words if kind == "error" else line)
    elif listener and (points := re.search(r"(\d+) of (\d+) points", words)):
        listener(Progress("points", int(points[1]), int(points[2])))
    elif listener and (runs := re.match(r"run (\d+)", words)):
        listener(Progress("runs", int(runs[1])))


def _start(arguments: list[str], given: IO[bytes], printed: IO[bytes],
           folder: FilePath | None) -> subprocess.Popen[bytes]:
    words = [encode(word) for word in (str(COMMAND), *arguments)]
    try:
        with without_forks():  # or the child would keep the pipe open
            return subprocess.Popen(words, stdin=given, stdout=printed, stderr=subprocess.PIPE,
                                    cwd=folder, env=os.environ | {"TALIK_PRINT_STATUS": "1"})
    except OSError as cause:
        if cause.errno == errno.E2BIG:
            raise InputError("the values to set or vary are too long for a command line. Put "
                             "them in the case, or in a file that it names") from None
        raise SystemFailure(f"cannot start {COMMAND}: {cause.strerror}. Check free memory, or "
                            "install talik again") from None


def command(name: str, subject: Case | None, options: list[str], changes: Changes = None,
            listener: Listener | None = None, folder: FilePath | None = None) -> Reply:
    """Runs `talik NAME SUBJECT OPTIONS`. Ctrl-C, or an exception of the listener, ends it."""
    reply = Reply()
    arguments = [name, *options, *(["--progress"] if listener else []),
                 *(f"--set={key}={text}" for key, text in settings(changes))]
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as printed:
        if isinstance(subject, Mapping):
            given.write(as_yaml(subject).encode())
            given.seek(0)
            arguments.append("-")
        elif subject is not None:
            arguments += ["--", "./-" if os.fspath(subject) == "-" else os.fspath(subject)]
        with _start(arguments, given, printed, folder) as process:
            try:
                for line in process.stderr or ():
                    _take_line(decode(line).rstrip("\n"), reply, listener)
                # Where SIGCHLD is ignored, or a handler takes the status, wait() always gives 0.
                reply.status = process.wait() or reply.status
            except BaseException:
                process.terminate()
                process.wait()
                raise
        printed.seek(0)
        reply.printed = decode(printed.read())
    return reply
