"""`python3 -m talik`, and the `talik` that pip installs: both become the command itself."""

import os
import signal
import sys

from ._places import COMMAND


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    os.execv(COMMAND, [str(COMMAND), *sys.argv[1:]])


if __name__ == "__main__":
    main()
