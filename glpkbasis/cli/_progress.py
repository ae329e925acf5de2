"""The progress of a solve, on a terminal."""

from __future__ import annotations

import math
import shutil
import sys
import time

from ..lp import Progress

_SECONDS_PER_REDRAW = 0.1


class ProgressLine:
    """One line on the terminal, drawn over itself and wiped at the end."""

    def __enter__(self) -> ProgressLine:
        self._start, self._drawn_at, self._width = time.perf_counter(), -math.inf, 0
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)

    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def draw(self, progress: Progress) -> None:
        if (now := self.seconds()) - self._drawn_at >= _SECONDS_PER_REDRAW:
            text = f"iteration {progress.nit:,}  phase {progress.phase}  objective {progress.fun:.8g}"
            text = f"{text}  {now:.1f} s".ljust(self._width)[: shutil.get_terminal_size().columns - 1]
            self._drawn_at, self._width = now, len(text)
            print("\r" + text, end="", file=sys.stderr, flush=True)
