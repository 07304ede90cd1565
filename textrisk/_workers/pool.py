"""Worker processes, each with its own pipe, so that one can die or be stopped without harm to the others.

The standard library's pool breaks as a whole when a worker dies, and cannot stop a task that hangs. These workers
also start afresh and never import the caller's main module, so they are safe beside threads and in a bare script.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, LifoQueue
from typing import Any, Self, TypeVar

from textrisk._limits import OBJECTS_BETWEEN_COLLECTIONS

Result = TypeVar("Result")

_START = "import sys; sys.path[:] = sys.argv[1:]; del sys.argv[1:]; from textrisk._workers.pool import work; work()"


class WorkerError(Exception):
    """The process died, or took too long and was stopped."""


class Workers:
    """Up to `size` processes, started when first needed. A task may take `timeout` seconds."""

    def __init__(self, size: int, timeout: float) -> None:
        self._timeout = timeout
        self._threads = ThreadPoolExecutor(size, "textrisk-worker")
        self._idle: LifoQueue[_Process] = LifoQueue()
        self._running: set[_Process] = set()
        self._closed = False

    def submit(self, task: Callable[..., Result], *arguments: object) -> Future[Result]:
        """The task must be picklable and catch its own errors: one that escapes ends the process."""
        return self._threads.submit(self._run, task, arguments)

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in list(self._running):
            process.kill()
        self._threads.shutdown()
        for process in list(self._running):
            self._discard(process)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _run(self, task: Callable[..., Result], arguments: tuple[object, ...]) -> Result:
        process = self._take()
        try:
            if self._closed:
                raise WorkerError("The work was cancelled.")
            result: Result = process.run(task, arguments, self._timeout)
        except BaseException:
            self._discard(process)
            raise
        self._idle.put(process)
        return result

    def _take(self) -> "_Process":
        """Take an idle process that is still alive, or else start one."""
        with suppress(Empty):
            while True:
                process = self._idle.get_nowait()
                if process.is_alive:
                    return process
                self._discard(process)
        process = _Process()
        self._running.add(process)
        return process

    def _discard(self, process: "_Process") -> None:
        self._running.discard(process)
        process.close()


class _Process:
    def __init__(self) -> None:
        # Idle BLAS threads would compete with the other workers.
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
        command = [sys.executable, "-P", "-c", _START, *map(str, sys.path)]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)

    @property
    def is_alive(self) -> bool:
        return self._child.poll() is None

    def run(self, task: Callable[..., Any], arguments: tuple[object, ...], timeout: float) -> Any:
        assert self._child.stdin is not None
        assert self._child.stdout is not None
        message = pickle.dumps((task, arguments))
        overdue = threading.Event()

        def stop() -> None:
            overdue.set()
            self.kill()

        alarm = threading.Timer(timeout, stop)
        alarm.start()
        try:
            self._child.stdin.write(message)
            self._child.stdin.flush()
            return pickle.load(self._child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            if overdue.is_set():
                raise WorkerError(
                    f"The work took more than the limit of {timeout:g} seconds, and was stopped."
                ) from None
            raise WorkerError("The process that did the work died, perhaps for lack of memory.") from None
        finally:
            alarm.cancel()

    def kill(self) -> None:
        self._child.kill()

    def close(self) -> None:
        with suppress(OSError), self._child:
            self.kill()


def work() -> None:
    """Answer tasks until the parent goes away. This is all that a worker process does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must stay out of the pipe.
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            task, arguments = pickle.load(sys.stdin.buffer)
            replies.write(pickle.dumps(task(*arguments)))
            replies.flush()
    os._exit(0)


def cores() -> int:
    """Count the cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
