"""CreditRisk+ against simulations that reach 1% error at the 99.9% quantile, and its memory on a million borrowers."""

import json
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

import textrisk
from benchmarks import simulation
from benchmarks.processes import run
from benchmarks.table import Row

_TAIL, _ERROR = 0.001, 0.01
_TIMED_SCENARIOS = 2000


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        run(sys.executable, "-m", "benchmarks.bench_var", "speed", file := Path(folder, "rows"), one_core=True)
        rows = [(name, target, result) for name, target, result in json.loads(file.read_text())]
        cost = run(sys.executable, "-m", "benchmarks.bench_var", "memory", file, one_core=True)
        million = f"{cost.megabytes:,.0f} MB; {file.read_text()}"
    return [*rows, ("Peak memory for a million borrowers, with the book", "Under 2 GB", million)]


def _speed() -> list[Row]:
    book = simulation.mixed_book(100_000)
    low, var, high = textrisk.credit_var(book, [1 - 1.1 * _TAIL, 1 - _TAIL, 1 - 0.9 * _TAIL])
    ours = float(np.median(timeit.repeat(lambda: textrisk.credit_var(book), number=1, repeat=9)))
    density = 0.2 * _TAIL / (high - low)
    scenarios = int(_TAIL * (1 - _TAIL) / (density * _ERROR * var) ** 2)  # For a standard error of 1%.
    usual = timeit.timeit(lambda: simulation.by_borrower(book, _TIMED_SCENARIOS), number=1)
    start = time.perf_counter()
    gap = np.quantile(simulation.by_default(book, scenarios), 1 - _TAIL) / var - 1
    peers = {"a draw a borrower": usual * scenarios / _TIMED_SCENARIOS, "a draw a default": time.perf_counter() - start}
    return [
        *(
            (f"`credit_var` against {name}", "50 times", f"{peer / ours:,.0f} times; {ours:.3f} s against {peer:.1f} s")
            for name, peer in peers.items()
        ),
        (f"The quantile of {scenarios:,} scenarios against ours", "", f"{gap:+.2%}"),
    ]


def _million() -> str:
    book, times = simulation.mixed_book(1_000_000), []
    for function in (textrisk.credit_var, textrisk.credit_contributions):
        start = time.perf_counter()
        function(book)
        times.append(f"{function.__name__} {time.perf_counter() - start:.1f} s")
    return ", ".join(times)


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(_speed()) if sys.argv[1] == "speed" else _million())
