"""Progress on standard error, once work has lasted long enough to want it."""

import sys
import time
from collections.abc import Iterable, Sized
from contextlib import closing
from typing import TYPE_CHECKING

from verifier.execution.deadlines import NEVER, Deadline
from verifier.execution.tasks import Finished, Runner, T, Task
from verifier.report.terminal import printable, warn

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.5
_NEWS_FROM_SECONDS, _NEWS_IN_A_LOG_FROM_SECONDS = 2, 10


class ProgressBar:
    """It draws only when ticked, and so needs no thread in a process that forks."""

    def __init__(self) -> None:
        self._display: Progress | None = None
        self._label = self._news = ""
        self._total: int | None = None
        self._started = time.monotonic()
        self._next_draw = self._started + _QUIET_SECONDS
        self.done = 0

    def begin(self, label: str, total: int | None) -> None:
        # One task has no fractions to show.
        self._label, self._total, self.done = printable(label), None if total == 1 else total, 0

    def tell(self, news: str) -> None:
        """A line that stays, also in a log. Of those in the quiet time, only the last is shown."""
        self._news = news
        self.tick()

    def tick(self) -> None:
        now, is_terminal = time.monotonic(), sys.stderr.isatty()
        quiet = _NEWS_FROM_SECONDS if is_terminal else _NEWS_IN_A_LOG_FROM_SECONDS
        if self._news and now >= self._started + quiet:
            self.end()
            warn(f"[{now - self._started:.0f} s] {self._news}")
            self._news = ""
        if now < self._next_draw or not is_terminal or not self._label:
            return
        self._next_draw = now + 0.1
        if self._display is None:
            self._display = self._start()
        self._display.update(self._display.task_ids[0], completed=self.done, refresh=True)

    def end(self) -> None:
        if self._display:
            self._display.stop()
            self._display = None

    def _start(self) -> "Progress":
        from rich import progress
        from rich.console import Console

        display = progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            *([progress.MofNCompleteColumn()] if self._total else []),
            progress.TimeElapsedColumn(),
            *([progress.TimeRemainingColumn()] if self._total else []),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        display.add_task(self._label, total=self._total)
        display.start()
        return display


class Watched:
    """A Runner that shows the progress of another."""

    def __init__(self, runner: Runner, bar: ProgressBar) -> None:
        self._runner, self.bar = runner, bar

    def map(self, label: str, tasks: Iterable[Task[T]], deadline: Deadline = NEVER) -> Finished[T]:
        self.bar.begin(label, len(tasks) if isinstance(tasks, Sized) else None)
        try:
            with closing(self._runner.map(label, tasks, deadline)) as results:
                for result in results:
                    self.bar.done += 1
                    yield result
        finally:
            self.bar.end()
            self.bar.begin("", None)
