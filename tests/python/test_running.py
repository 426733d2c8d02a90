"""The simulator, threads, signals, forks and the documents' code."""

import doctest
import multiprocessing
import os
import random
import signal
import threading
from fractions import Fraction

import pytest
import sunzi
from documents import run_page
from sunzi import rpu

from support import BUILD, ROOT


def test_the_simulator():
    program = rpu.Program("rez9", (ROOT / "examples/rpu/dot.s").read_text())
    steps = []
    outcome = rpu.Simulator(program).run([2, "1/3", 2, 3, "0.25"], on_step=steps.append)
    assert (outcome.status, outcome.outputs) == (rpu.Status.HALTED, (Fraction(3, 2),))
    assert sum(step.clocks for step in steps) == outcome.clocks

    core = rpu.Simulator("7,9")
    core.issue("ini r0", [20])
    assert core.issue("add r0, r0, r0").wraps
    assert core.issue("outi r0").outputs == (40 - 63,)
    core.load(rpu.Program("7,9", "top: jmp top"))
    assert core.run(clock_limit=50).status == rpu.Status.CLOCK_LIMIT
    with pytest.raises(RuntimeError, match="already running"):
        core.run(on_step=lambda step: core.run())
    with pytest.raises(ValueError, match="program:2"):
        rpu.Program("rez9", "halt\nfly r0")


def dense(n):
    rng = random.Random(1)
    return sunzi.RationalMatrix([[rng.random() for _ in range(n)] for _ in range(n)])


ENDLESS = {
    "inv": lambda: (sunzi.inv, dense(300), 10_000),
    "det": lambda: (sunzi.det, dense(400), 6000),
    "expm": lambda: (sunzi.expm, dense(150), 5000),
    "charpoly": lambda: (sunzi.charpoly, dense(400)),
    "eig": lambda: (sunzi.eig, dense(100), None, 10_000),
    "roots": lambda: (sunzi.roots, dense(60).to_numpy().ravel()),
    "powmod": lambda: (pow, sunzi.Integer("bits:23000.0", 3), 3**14000, 2**22000 + 1),
    "simulator": lambda: (rpu.Simulator(rpu.Program("rez9", "top: jmp top")).run,),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_long_calls_release_the_lock_and_answer_signals(name):
    """The signal comes from another Python thread, which could not run if the GIL were held."""
    function, *arguments = ENDLESS[name]()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            function(*arguments)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert sunzi.det([[2]]) == 2


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_worker_after_threads_have_run():
    a = dense(64)
    square = a @ a
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(sunzi.matmul, (a, a)).get(120) == square


def test_docstrings():
    for module in (sunzi, rpu):
        assert doctest.testmod(module) == (0, pytest.approx(3, abs=2))
        assert all(getattr(module, name).__doc__ for name in module.__all__)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/drop-in.md", "docs/tutorial.md"]
)
def test_the_code_in_the_documents(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BUILD}:{os.environ['PATH']}")
    run_page(ROOT / page)
