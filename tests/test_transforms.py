"""The transforms, against SciPy's harmonics and against each other."""

import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close
from scipy.special import sph_harm_y

from levysphere import Field
from levysphere.sphere import transforms

VARIABLE = "LEVYSPHERE_TRANSFORMS"


def random_field(kappa):
    """A rough field whose values are of order one."""
    return Field(np.random.default_rng(kappa).normal(size=(kappa + 1) ** 2) / (kappa + 1))


def harmonic(ell, m, colatitude, longitude):
    y = sph_harm_y(ell, abs(m), colatitude, longitude)
    return y.real if m == 0 else (-1) ** m * np.sqrt(2) * (y.real if m > 0 else y.imag)


def series(field, colatitude, longitude):
    return sum(
        field.coefficients[ell * ell + ell + m] * harmonic(ell, m, colatitude, longitude)
        for ell in range(field.kappa + 1)
        for m in range(-ell, ell + 1)
    )


def angles(grid):
    return np.radians(90 - grid.lat)[:, None], np.radians(grid.lon)


def run(code, folder, **variables):
    """Run code in a new Python, check that it ends well, and return all that it printed."""
    environment = {key: value for key, value in os.environ.items() if key != VARIABLE}
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        cwd=folder,
        env=environment | variables,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


@pytest.mark.parametrize("count", [0, 1, 50, 400])
@pytest.mark.parametrize("kappa", [0, 1, 2, 12])
def test_scattered_points_match_scipy(kappa, count):
    field, rng = random_field(kappa), np.random.default_rng(1)
    colatitude, longitude = rng.uniform(0, np.pi, count), rng.uniform(-7, 7, count)
    if count > 2:
        colatitude[:2], longitude[2] = (0, np.pi), -1e-20
    values = transforms.evaluate(field.coefficients, colatitude, longitude)
    assert values.shape == (count,)
    assert_close(values, series(field, colatitude, longitude), 1e-12)


@pytest.mark.parametrize("count", [20, 1000])
@pytest.mark.parametrize("m", [0, 1, -2, 255, -499, 500])
def test_scattered_points_match_scipy_at_high_degree(m, count):
    rng = np.random.default_rng(2)
    colatitude, longitude = np.arccos(rng.uniform(-1, 1, count)), rng.uniform(0, 6, count)
    values = transforms.evaluate(Field.harmonic(500, m).coefficients, colatitude, longitude)
    assert_close(values, harmonic(500, m, colatitude, longitude), 2e-11)


@pytest.mark.parametrize(
    "shape", [(1, 1), (1, 30), (2, 3), (5, 4), (10, 19), (32, 18), (32, 19), (33, 20), (70, 1)]
)
def test_grids_of_any_size_hold_true_values(library, shape):
    field = random_field(9)
    grid = field.to_grid(*shape)
    assert grid.values.shape == shape
    assert_close(grid.values, series(field, *angles(grid)), 1e-13)


@pytest.mark.parametrize("m", [0, -1, 150, -299, 300])
def test_grids_match_scipy_at_high_degree(library, m):
    grid = Field.harmonic(300, m).to_grid()
    colatitude, longitude = angles(grid)
    expected = harmonic(300, m, colatitude, longitude[::67])
    # Both sides round cos(colatitude). Near a pole the slope in that variable reaches
    # l (l + 1) / 2 times the largest value, sqrt((2l + 1) / 4 pi): together 7e-11.
    bound = np.finfo(float).eps * 300 * 301 / 2 * np.sqrt(601 / (4 * np.pi))
    assert_allclose(grid.values[:, ::67], expected, rtol=0, atol=bound)


@pytest.mark.parametrize("kappa", [0, 1, 7, 31, 64, 300])
def test_round_trip_and_parseval(library, kappa):
    field = random_field(kappa)
    grid = field.to_grid()
    values = grid.values.copy()
    back = Field.from_grid(values, lat=grid.lat, lon=grid.lon, kappa=kappa)
    assert (back - field).norm() < 1e-12 * field.norm()
    assert (grid.weights * values**2).sum() == pytest.approx(field.norm() ** 2, rel=1e-12)
    assert_array_equal(values, grid.values)


def test_gaussian_analysis_truncates_and_turns(library):
    field = random_field(39)
    lat, lon = field.to_grid().lat[::-1], np.arange(80) * 4.5 - 177
    values = field.at(lat=lat[:, None], lon=lon)
    back = Field.from_grid(np.asfortranarray(values), lat=lat, lon=lon, kappa=11)
    assert (back - field.truncate(11)).norm() < 1e-12 * field.norm()


def test_the_chosen_library_does_the_work(library, monkeypatch):
    calls = []

    def spy(name):
        original = getattr(transforms.ducc0.sht, name)
        return lambda **arguments: calls.append(name) or original(**arguments)

    for name in ("synthesis_2d", "analysis_2d"):
        monkeypatch.setattr(transforms.ducc0.sht, name, spy(name))
    for kappa, nlat in [(1, 32), (31, 32), (64, 65), (64, 256)]:
        grid = random_field(kappa).to_grid(nlat)
        Field.from_grid(grid.values, lat=grid.lat, lon=grid.lon, kappa=kappa)
    assert transforms.transform_library() == library
    assert calls == ([] if library == "shtns" else ["synthesis_2d", "analysis_2d"] * 4)


def test_threads_share_and_evict_plans(library):
    fields = [random_field(kappa) for kappa in range(31, 43)] * 5
    expected = [field.to_grid().values for field in fields]
    # Even on one thread, ducc0's Legendre sums at degree 31 now and then round differently.
    rounding = 0 if library == "shtns" else 8 * np.finfo(float).eps
    with ThreadPoolExecutor(4) as pool:
        for grid, values in zip(pool.map(Field.to_grid, fields), expected):
            assert_allclose(grid.values, values, rtol=0, atol=rounding * abs(values).max())


def test_no_size_exits_prints_or_writes_and_the_libraries_agree(with_shtns, tmp_path):
    code = """
        import itertools, os
        import numpy as np
        from levysphere import Field

        different = 0
        sizes = [(2, 2100, 5), (2, 2101, 5), (2, 32, 8400), (2, 33, 8401), (256, 257, 513)]
        for k in (0, 1, 2, 3, 15, 31, 32, 47):
            nlats = {1, 2, 4, 16, 31, 32, 33, 34, 63, 301, max(k, 1), k + 1, k + 2}
            nlons = {1, 2, 3, max(2 * k, 1), 2 * k + 1, 2 * k + 2, 97, 128}
            sizes += itertools.product([k], nlats, nlons)
        rng = np.random.default_rng(0)
        for kappa, nlat, nlon in sizes:
            field = Field(rng.normal(size=(kappa + 1) ** 2) / (kappa + 1))
            noise = rng.normal(size=(nlat, nlon))
            results = []
            for os.environ["LEVYSPHERE_TRANSFORMS"] in ("shtns", "ducc0"):
                grid = field.to_grid(nlat, nlon)
                result = grid.values.ravel()
                if kappa < nlat and 2 * kappa < nlon:
                    back = Field.from_grid(noise, lat=grid.lat, lon=grid.lon, kappa=kappa)
                    result = np.append(result, back.coefficients)
                results.append(result)
            assert abs(results[0] - results[1]).max() < 1e-11, (kappa, nlat, nlon)
            different += not np.array_equal(*results)
        assert different > 100, "both libraries were at work, and round in their own ways"
        print("done")
    """
    assert run(code, tmp_path) == "done\n"
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_forked_child_can_transform(library, tmp_path):
    code = """
        import os, signal, warnings
        from levysphere import Field

        warnings.simplefilter("ignore", DeprecationWarning)  # about forking with threads
        field = Field.harmonic(256, 3)
        values = field.to_grid().values
        if os.fork() == 0:
            signal.alarm(30)
            os._exit(int(abs(field.to_grid().values - values).max() > 1e-10))  # it uses ducc0
        print(os.wait()[1])
    """
    assert run(code, tmp_path, **{VARIABLE: library}) == "0\n"


def test_shtns_is_the_default_and_loads_on_first_use(with_shtns, tmp_path):
    code = """
        import sys
        from levysphere.sphere.transforms import transform_library
        print("shtns" in sys.modules, transform_library())
    """
    assert run(code, tmp_path) == "False shtns\n"


@pytest.mark.skipif(os.name != "posix", reason="the stand-in prints with the C library")
@pytest.mark.parametrize("fault", ["raise OSError('no libfftw3')", "sht = None"])
def test_a_broken_shtns_falls_back_in_silence_unless_demanded(tmp_path, fault):
    banners = "import ctypes; ctypes.CDLL(None).puts(b'from C'); print('from Python')"
    (tmp_path / "shtns.py").write_text(f"{banners}\n{fault}\n")
    code = """
        import os
        from levysphere import Field
        from levysphere.sphere import transforms

        print("before")
        print(transforms.transform_library(), Field.harmonic(40, 0).to_grid().values.shape)
        os.environ["LEVYSPHERE_TRANSFORMS"] = "shtns"
        try:
            Field.harmonic(40, 0).to_grid()
        except ImportError as error:
            print("missing or broken" in str(error))
    """
    assert run(code, tmp_path) == "before\nducc0 (41, 82)\nTrue\n"


def test_an_unknown_library_is_refused(monkeypatch):
    monkeypatch.setenv(VARIABLE, "healpy")
    with pytest.raises(ValueError, match=f"{VARIABLE} must be one of 'shtns', 'ducc0'"):
        Field([1]).to_grid()
