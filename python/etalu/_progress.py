"""What a running solve tells its caller: the log and the callback."""

import math
import sys
from collections.abc import Callable, Sequence
from time import perf_counter
from typing import NamedTuple, Protocol

from ._solution import Solution

# Often enough to show life, and seldom enough that an hour's log can be read.
_SECONDS_BETWEEN_LINES = 1.0

_HEADING = "Iterations  Stage                    Objective  Primal inf.    Dual inf.      Time"


class Progress(NamedTuple):
    """A snapshot of a solve, on the model as presolved and scaled. What the stage lacks is NaN.

    The stage is `presolving`, `dual 1`, `dual 2`, `primal 1`, `primal 2`, `interior-point`, `refining`,
    `proving` or `working`. The iterations are pivots, but for those of the interior-point method.
    """

    stage: str
    iterations: int
    objective: float
    primal_infeasibility: float
    dual_infeasibility: float
    seconds: float


class Stream(Protocol):
    def write(self, text: str, /) -> object: ...


class Audience:
    """Hears the events of one solve. Its methods return whether to stop."""

    def __init__(self, log: bool | Stream | None, callback: Callable[[Progress], object] | None) -> None:
        if not (log is None or isinstance(log, bool) or hasattr(log, "write")):
            raise TypeError(f"log must be True, False or a text stream, not {type(log).__name__}")
        if not (callback is None or callable(callback)):
            raise TypeError(f"callback must be a function, not {type(callback).__name__}")
        # A notebook shows what goes through `sys.stdout`, and not what goes to the process's own output.
        self._stream = sys.stdout if log is True else None if log is False else log
        self._callback = callback
        self._start = perf_counter()
        self._last_line: float | None = None

    def note(self, text: str) -> bool:
        if self._stream is not None:
            self._stream.write(text + "\n")
            getattr(self._stream, "flush", lambda: None)()
        return False

    def progress(self, stage: str, iterations: int, measures: Sequence[float]) -> bool:
        objective, primal, dual = measures
        seconds = perf_counter() - self._start
        is_due = stage == "interior-point" or seconds - (self._last_line or 0) >= _SECONDS_BETWEEN_LINES
        if is_due and not math.isnan(objective):
            if self._last_line is None:
                self.note(_HEADING)
            self._last_line = seconds
            measured = f"{objective:18.9e}  {primal:11.2e}  {dual:11.2e}"
            self.note(f"{iterations:10}  {stage:14}  {measured}  {seconds:6.1f} s")
        callback = self._callback
        return callback is not None and bool(
            callback(Progress(stage, iterations, objective, primal, dual, seconds))
        )

    def result(self, solution: Solution) -> None:
        self.note(f"Status     {solution.status}")
        if solution.objective is not None:
            self.note(f"Objective  {solution.objective:.12g}")
        if solution.remark is not None:
            self.note(f"Remark     {solution.remark}")
        self.note(f"Pivots     {solution.iterations}\nTime       {solution.seconds:.3f} s")
