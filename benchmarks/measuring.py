"""Clocks, and tables in Markdown."""

import math
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence

Job = Callable[[], object]


def seconds(*jobs: Job, turn: float = 0.5) -> list[float]:
    """The shortest wall time of each job.

    The jobs take three turns each, so that a drift of the machine's speed affects them alike.
    In its turn a job runs at least once, and again until ``turn`` seconds have passed.
    """
    best = [math.inf] * len(jobs)
    for _ in range(3):
        for i, job in enumerate(jobs):
            end = time.perf_counter() + turn
            while (start := time.perf_counter()) < end:
                job()
                best[i] = min(best[i], time.perf_counter() - start)
    return best


def in_turns(*jobs: Job, turns: int) -> list[list[float]]:
    """For each turn, the wall time of one run of each job, after a turn that warms them up."""

    def once(job: Job) -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return [[once(job) for job in jobs] for _ in range(turns + 1)][1:]


def repeated(job: Job, count: int) -> Job:
    """A job so many times over, to stand beside a loop that is as long."""

    def loop() -> None:
        for _ in range(count):
            job()

    return loop


def peak_bytes(job: Job) -> int:
    """The most memory that Python and NumPy hold for the job at any moment."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def duration(seconds: float) -> str:
    """Three digits, and a unit."""
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1e3 * seconds:.3g} ms"


def verdict(met: bool) -> str:
    """The last cell of a row."""
    return "yes" if met else "NO"


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table, each row as soon as it has been measured."""

    def line(cells: Sequence[str]) -> None:
        first, *rest = cells
        print(f"| {first:28} |", *(f"{cell:>10} |" for cell in rest), flush=True)

    print(f"\n{title}\n")
    line(header)
    line([":" + "-" * 27, *["-" * 9 + ":"] * (len(header) - 1)])
    for row in rows:
        line(row)
