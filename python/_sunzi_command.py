"""Starts the wheel's `sunzi` command. It is outside the package, whose import would take longer."""

import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "sunzi", "bin", "sunzi")
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(program, ["sunzi", *sys.argv[1:]])
