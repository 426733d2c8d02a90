"""Puts Sunzi in front of mpmath's matrix functions, and takes it away again.

`from mpmath import inverse` gives a program a bound method of its own, which no later assignment
reaches. So each function object stays where it is, and only its code is exchanged.
"""

import atexit
import collections
import contextlib
import functools
import sys
import threading
import types
from collections.abc import Callable, Iterator
from typing import Any

from mpmath.ctx_mp import MPContext
from mpmath.matrices.matrices import _matrix

from . import _mpmath_functions as served
from ._mpmath_matrices import Declined

Function = Callable[..., Any]
#: mpmath is faster on a product with less work than this.
LEAST_PRODUCT_WORK = 20


def _forward(*args: Any, _sunzi: Any = None, **kwargs: Any) -> Any:
    return _sunzi(*args, **kwargs)


class _Thread(threading.local):
    #: Whether it is inside a call that is mpmath's alone.
    aside = False


class _Hooks:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.thread = _Thread()
        self.replaced: list[tuple[Any, Any]] = []
        self.all_sizes = False
        self.calls: collections.Counter[tuple[str, str]] | None = None

    def note(self, name: str, reason: str = "") -> None:
        if self.calls is not None:
            self.calls[name, reason] += 1

    def attempt(
        self, name: str, ctx: Any, tiny: bool, serve: Function, args: Any, kwargs: Any
    ) -> Any:
        """The result, or None if the call is left to mpmath."""
        if self.thread.aside:
            return None
        if not isinstance(ctx, MPContext):
            reason = "floats or intervals"
        elif tiny and not self.all_sizes:
            reason = "tiny"
        elif ctx._prec_rounding[1] != "n":
            reason = "directed rounding"
        else:
            try:
                result = serve(*args, **kwargs)
            except served.Verdict as verdict:
                self.note(name)
                raise verdict.args[0] from None
            except (Declined, ValueError, OverflowError, MemoryError) as error:
                reason = str(error)
            else:
                self.note(name)
                return result
        self.note(name, reason)
        return None

    def function(self, name: str, original: Function) -> Function:
        serve, least = served.FUNCTIONS[name]

        def call(ctx: Any, *args: Any, **kwargs: Any) -> Any:
            tiny = _order(args[0] if args else kwargs.get("A")) < least
            result = self.attempt(name, ctx, tiny, serve, (ctx, *args), kwargs)
            return original(ctx, *args, **kwargs) if result is None else result

        return call

    def product(self, original: Function) -> Function:
        def call(a: Any, b: Any) -> Any:
            if not isinstance(b, a.ctx.matrix):
                return original(a, b)
            tiny = a.rows * b.cols * (a.cols + 3) < LEAST_PRODUCT_WORK
            result = self.attempt("product", a.ctx, tiny, served.product, (a, b), {})
            return original(a, b) if result is None else result

        return call

    def power(self, original: Function) -> Function:
        def call(a: Any, k: Any) -> Any:
            tiny = a.rows < served.LEAST_POWER_ORDER
            result = self.attempt("power", a.ctx, tiny, served.power, (a.ctx, a, k), {})
            return original(a, k) if result is None else result

        return call

    def judged(self, name: str, original: Function) -> Function:
        """The caller's own test or norm is made for mpmath's values, with their rounding errors."""

        def call(ctx: Any, *args: Any, **kwargs: Any) -> Any:
            given = (*args, *kwargs.values())
            if self.thread.aside or not any(map(callable, given)):
                return original(ctx, *args, **kwargs)
            self.note(name, "the caller's own tolerance or norm")
            self.thread.aside = True
            try:
                return original(ctx, *args, **kwargs)
            finally:
                self.thread.aside = False

        return call

    def replace(self, function: Any, hook: Callable[[Function], Function]) -> None:
        original = types.FunctionType(
            function.__code__, function.__globals__, function.__name__, function.__defaults__
        )
        original.__kwdefaults__ = function.__kwdefaults__
        self.replaced.append((function, original))
        function.__kwdefaults__ = (function.__kwdefaults__ or {}) | {"_sunzi": hook(original)}
        function.__code__ = _forward.__code__
        function.__wrapped__ = original

    def put_in(self) -> None:
        self.replace(_matrix.__mul__, self.product)
        self.replace(_matrix.__pow__, self.power)
        for names, hook in ((served.FUNCTIONS, self.function), (("rank", "cond"), self.judged)):
            for name in names:
                if hasattr(MPContext, name):
                    self.replace(getattr(MPContext, name), functools.partial(hook, name))

    def take_out(self) -> None:
        while self.replaced:
            function, original = self.replaced.pop()
            function.__code__ = original.__code__
            function.__kwdefaults__ = original.__kwdefaults__
            del function.__wrapped__

    def report(self) -> None:
        calls, self.calls = self.calls, None
        if calls is None:
            return
        count = sum(times for (_, reason), times in calls.items() if not reason)
        lines = [f"sunzi.mpmath served {count} calls, and left {calls.total() - count} to mpmath"]
        for (name, reason), times in sorted(calls.items(), key=lambda x: (x[0][1] != "", x[0])):
            lines.append(f"{times:>9}  {name:<15}{f'left: {reason}' if reason else 'served'}")
        print(*lines, sep="\n", file=sys.stderr)


def _order(a: Any) -> int:
    if isinstance(a, _matrix):
        return int(max(a.rows, a.cols))
    return len(a) if isinstance(a, list | tuple) else (*getattr(a, "shape", ()), 0)[0]


_hooks = _Hooks()
atexit.register(_hooks.report)


def install(*, report: bool = False, all_sizes: bool = False) -> None:
    """From now on, in the whole process, Sunzi does mpmath's matrix work.

    With `report`, `uninstall` or the end of the program counts the calls on standard error, with
    the reasons why some were left to mpmath. With `all_sizes`, tiny matrices are served too.
    """
    with _hooks.lock:
        _hooks.all_sizes = all_sizes
        if report and _hooks.calls is None:
            _hooks.calls = collections.Counter()
        if not _hooks.replaced:
            _hooks.put_in()


def uninstall() -> None:
    """Leaves mpmath as it was."""
    with _hooks.lock:
        _hooks.take_out()
        _hooks.report()


@contextlib.contextmanager
def accelerated(*, report: bool = False, all_sizes: bool = False) -> Iterator[None]:
    """`install` for a block, after which all is as it was before."""
    with _hooks.lock:
        installed, sizes, reporting = bool(_hooks.replaced), _hooks.all_sizes, _hooks.calls
        install(report=report, all_sizes=all_sizes or (installed and sizes))
    try:
        yield
    finally:
        with _hooks.lock:
            _hooks.all_sizes = sizes
            if not installed:
                _hooks.take_out()
            if reporting is None:
                _hooks.report()
