"""Does the matrix work of an unchanged mpmath program, correctly rounded to mp.prec.

python -m sunzi.mpmath [--report] [--all-sizes] (script.py | -m module) [arguments]
"""

import os
import runpy
import sys

from ._mpmath_hooks import accelerated, install, uninstall

__all__ = ["accelerated", "install", "uninstall"]

_USAGE = """\
usage: python -m sunzi.mpmath [--report] [--all-sizes] (script.py | -m module) [arguments]

Runs a program with mpmath's matrix work done by Sunzi.

  --report     at the end, count the calls that were served, and those left to mpmath and why
  --all-sizes  serve also the tiny matrices, on which mpmath is faster"""


def _main(arguments: list[str]) -> None:
    switches = set()
    while arguments and arguments[0] in ("--report", "--all-sizes"):
        switches.add(arguments.pop(0))
    if arguments[:1] in (["-h"], ["--help"]):
        return print(_USAGE)
    as_module = arguments[:1] == ["-m"]
    arguments = arguments[as_module:]
    if not arguments or arguments[0].startswith("-"):
        print(_USAGE, file=sys.stderr)
        sys.exit(2)
    program = arguments[0]
    if not as_module and not os.path.exists(program):
        print(f"sunzi.mpmath: there is no file {program!r}", file=sys.stderr)
        sys.exit(2)
    sys.argv[:] = arguments
    # It stays installed for the program's threads and exit handlers.
    install(report="--report" in switches, all_sizes="--all-sizes" in switches)
    if as_module:
        runpy.run_module(program, run_name="__main__", alter_sys=True)
        return None
    if not (sys.flags.isolated or getattr(sys.flags, "safe_path", False)):
        sys.path[0] = os.path.dirname(os.path.realpath(program))
    runpy.run_path(program, run_name="__main__")
    return None


if __name__ == "__main__":
    _main(sys.argv[1:])
