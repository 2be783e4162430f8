"""Batches on threads, processes and a Dask cluster on loopback; the progress bar."""

import itertools
import multiprocessing
import os
import subprocess
import sys
import threading
import tracemalloc
import weakref
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import levysphere as ls

NOISE = ls.SeriesNoise(ls.Wiener() + ls.Poisson(), lambda ell: 1 / (1 + ell))
NOISE += ls.ShotNoise(ls.CompoundPoisson(5, stats.norm()), ls.PowerLaw(2))
EQUATION = ls.HeatEquation(NOISE, ls.GaussianField([1, 1], ls.Field.harmonic(2, 1)))
SIMPLE = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), [1, 1]))


def answers(executor):
    """Every number that the estimators give, over four batches each."""
    options = {"samples": 1600, "seed": 1, "executor": executor}
    functions = [ls.NormPower(3), lambda f: f.coefficients[-1] ** 2]
    estimates = [
        ls.monte_carlo(EQUATION, lambda f: f.coefficients[:3], 0.5, 2, **options),
        *ls.spectral_weak_error(EQUATION, functions, 0.5, [1], 3, **options),
        ls.temporal_weak_error(EQUATION, functions[0], 0.5, 2, "backward", [2, 4], **options),
    ]
    levels = ls.multilevel(SIMPLE, lambda f: f.norm(), 1, 0.05, seed=1, executor=executor)
    return [(x.value.tolist(), x.covariance.tolist(), x.samples) for x in estimates], levels


@pytest.fixture(scope="module")
def serial():
    return answers(None)


@pytest.mark.parametrize("workers", [1, 3])
def test_threads_give_the_very_same_answer(workers, serial):
    with ThreadPoolExecutor(workers) as executor:
        assert answers(executor) == serial


@pytest.mark.parametrize("method", sorted({"spawn", *multiprocessing.get_all_start_methods()[:1]}))
def test_processes_give_the_very_same_answer(method, serial):
    def peak(executor):
        return ls.monte_carlo(
            EQUATION,
            lambda f: f.to_grid().values.max(),
            1,
            63,
            samples=4,
            seed=2,
            executor=executor,
        ).value

    expected = peak(None)  # starts the threads of SHTns, if it is installed, before any fork
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as executor:
        assert answers(executor) == serial
        assert_allclose(peak(executor), expected, rtol=1e-11)  # a forked worker uses ducc0
        with pytest.raises(ZeroDivisionError):
            ls.monte_carlo(SIMPLE, lambda f: 1 / 0, 1, 1, samples=2000, executor=executor)


class Recording(Executor):
    """Runs a task when its result is asked for."""

    def __init__(self):
        self.futures = []

    def submit(self, task, *arguments):
        def result():
            future.set_running_or_notify_cancel()
            return task(*arguments)

        future = Future()
        future.result = result
        self.futures.append(future)
        return future


@pytest.mark.parametrize("error", [KeyError, KeyboardInterrupt])
def test_an_error_reaches_the_caller_and_cancels_the_rest(error):
    def failing(field):
        raise error("mine")

    executor = Recording()
    with pytest.raises(error, match="mine"):
        ls.monte_carlo(SIMPLE, failing, 1, 1, samples=5120, executor=executor)
    assert [future.cancelled() for future in executor.futures] == [False] + [True] * 9


def test_threads_stop_after_an_error():
    calls, reported = itertools.count(), threading.Event()

    def failing(field):
        if next(calls):
            reported.wait(60)
        raise KeyError("mine")

    with ThreadPoolExecutor(1) as executor:
        with pytest.raises(KeyError, match="mine"):
            ls.monte_carlo(SIMPLE, failing, 1, 1, samples=51_200, executor=executor)
        reported.set()
    assert next(calls) <= 2  # of 100 batches


class Full(Exception):
    pass


class Stalled(Executor):
    """Takes tasks and runs none. Raises Full when the first result is asked for."""

    tasks = 0

    def submit(self, task, *arguments):
        self.tasks += 1
        future = Future()
        future.set_exception(Full())
        return future


def waiting_tasks(equation, samples):
    executor = Stalled()
    with pytest.raises(Full):
        ls.monte_carlo(equation, ls.Field.norm, 1, 1, samples=samples, executor=executor)
    return executor.tasks


def test_the_queue_grows_neither_with_the_samples_nor_past_a_gigabyte():
    assert waiting_tasks(SIMPLE, 10**7) == waiting_tasks(SIMPLE, 10**8) > 2
    large = ls.HeatEquation(SIMPLE.noise, ls.Field(np.ones(1000**2)))  # 8 MB in each task
    assert 2 < waiting_tasks(large, 10**7) < 125


def test_memory_does_not_grow_with_the_samples():
    def peak(samples):
        tracemalloc.start()
        try:
            ls.spectral_weak_error(SIMPLE, ls.NormPower(2), 1, [0], 4, samples=samples)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(200_000) < peak(20_000) + 180_000  # less than a byte for each further sample


def test_a_finished_batch_is_let_go():
    alive, most = weakref.WeakSet(), 0

    class Counting(Executor):
        def submit(self, task, *arguments):
            nonlocal most
            future = Future()
            future.set_result(task(*arguments))
            alive.add(future)
            most = max(most, len(alive))
            return future

    ls.spectral_weak_error(SIMPLE, ls.NormPower(2), 1, [0], 1, samples=10**6, executor=Counting())
    assert most <= waiting_tasks(SIMPLE, 10**6) + 1 < 1900  # of 1954 batches


def test_only_threads_take_what_cannot_be_pickled():
    lock = threading.Lock()
    arguments = (SIMPLE, lambda f: lock.locked(), 1, 1)
    with ThreadPoolExecutor(1) as executor:
        assert ls.monte_carlo(*arguments, samples=2, executor=executor).value == 0
    with pytest.raises(TypeError, match="executor needs.*pickled"):
        ls.monte_carlo(*arguments, samples=2, executor=Recording())


def test_a_shape_that_changes_between_batches_is_refused():
    calls = itertools.count()
    with pytest.raises(ValueError, match="statistic.*same shape"):
        ls.monte_carlo(SIMPLE, lambda f: [1, 2] if next(calls) < 512 else 1, 1, 1, samples=513)


def test_an_overflow_is_refused():
    with np.errstate(all="ignore"), pytest.raises(ValueError, match="overflows.*order"):
        ls.spectral_weak_error(EQUATION, ls.NormPower(2, order=400), 1, [1], 4, samples=2)


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def test_dask_gives_the_very_same_answer(client, serial):
    addresses = [client.scheduler.address, *client.nthreads()]
    assert all(address.startswith("tcp://127.0.0.1:") for address in addresses)
    assert len({os.getpid(), *client.run(os.getpid).values()}) == 3
    for _ in range(2):  # the second time, Dask has seen and released the same tasks
        assert answers(client.get_executor()) == serial


def test_dask_passes_errors_on(client):
    with pytest.raises(ZeroDivisionError):
        ls.monte_carlo(SIMPLE, lambda f: 1 / 0, 1, 1, samples=9000, executor=client.get_executor())
    with pytest.raises(TypeError, match=r"executor must be.*get_executor\(\)"):
        ls.monte_carlo(SIMPLE, ls.Field.norm, 1, 1, samples=2, executor=client)


@pytest.mark.book
def test_dask_runs_a_function_from_a_notebook(client, tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    cells = [
        "import numpy as np, levysphere as ls\nfrom distributed import Client\nscale = 3",
        "def bump(x):\n    return np.exp(-scale * x)",
        "def phi(field):\n    return bump(field.norm())",
        "equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), [1, 1]))\n"
        f"with Client({client.scheduler.address!r}) as client:\n"
        "    options = dict(samples=2000, seed=3, executor=client.get_executor())\n"
        "    found = ls.monte_carlo(equation, phi, 1, 1, **options)",
        "print(phi.__module__, float(found.value))",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=120, kernel_name="python3")
    expected = ls.monte_carlo(SIMPLE, lambda f: np.exp(-3 * f.norm()), 1, 1, samples=2000, seed=3)
    assert notebook.cells[-1].outputs[0].text.split() == ["__main__", str(float(expected.value))]


def test_dask_survives_a_worker_that_is_killed_in_mid_run(client, tmp_path):
    psutil = pytest.importorskip("psutil")
    seen, grave = [], tmp_path / "killed"

    def record(field):
        seen.append(field.norm())
        return field.norm()

    expected = ls.monte_carlo(SIMPLE, record, 1, 1, samples=10_000, seed=4)
    fatal, workers = seen[5000], set(client.run(os.getpid).values())

    def deadly(field):
        if field.norm() == fatal and not grave.exists():
            grave.write_text(str(os.getpid()))
            psutil.Process().kill()
        return field.norm()

    executor = client.get_executor()
    found = ls.monte_carlo(SIMPLE, deadly, 1, 1, samples=10_000, seed=4, executor=executor)
    assert (found.value, found.samples) == (expected.value, 10_000)
    assert_array_equal(found.covariance, expected.covariance)
    client.wait_for_workers(2, timeout=60)  # the replacement starts once the dead one is gone
    victim = int(grave.read_text())
    assert victim in workers and not psutil.pid_exists(victim)


PROGRESS = """
import sys
import levysphere as ls
equation, phi = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), [1, 1])), ls.NormPower(2)
for ls.checks.progress._QUIET_SECONDS, progress in [(0, True), (0, False), (1e6, True)]:
    for entry, arguments, options in [
        (ls.monte_carlo, [1], dict(samples=600)),
        (ls.spectral_weak_error, [[0], 1], dict(samples=600)),
        (ls.temporal_weak_error, [1, "backward", [2]], dict(samples=600)),
        (ls.multilevel, [1], dict()),
    ]:
        entry(equation, phi, 1, *arguments, **options, progress=progress)
        sys.stderr.write("@")
"""


@pytest.mark.parametrize("disabled", [False, True])
def test_a_progress_bar_shows_only_in_a_long_run_and_if_wanted(disabled):
    # tqdm reads the environment when it is imported, so each case needs a process of its own.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("TQDM")}
    environment |= {"TQDM_MININTERVAL": "0"} | ({"TQDM_DISABLE": "1"} if disabled else {})
    command = [sys.executable, "-c", PROGRESS]
    done = subprocess.run(command, env=environment, capture_output=True, check=True, timeout=120)
    bars = [b" samples/s" in part for part in done.stderr.split(b"@")[:-1]]
    assert bars == [not disabled] * 4 + [False] * 8
    assert done.stderr.count(b"512/600") == (0 if disabled else 3)
    assert done.stdout == b""
