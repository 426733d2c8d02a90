"""Runs the code in a page of the manual: python documents.py PAGE, in an empty folder."""

import doctest
import re
import subprocess
import sys
from pathlib import Path


def run_page(page):
    names = {}
    blocks = re.findall(r"```(pycon|console)\n(.*?)```", page.read_text(), re.DOTALL)
    assert blocks
    for kind, text in blocks:
        if kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs
            continue
        for command, expected in re.findall(r"^\$ (.*)\n([^$]*)", text, re.MULTILINE):
            assert subprocess.check_output(command, shell=True, text=True) == expected


if __name__ == "__main__":
    run_page(Path(sys.argv[1]))
