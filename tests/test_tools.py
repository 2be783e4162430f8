"""Refreshing notebooks, setting up the environment, and the book's cache."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from sample_book import nbval, write_book

from tools import environment, refresh
from tools.outputs import fingerprint
from tools.project import ROOT

FILM = """import levysphere as ls
ls.plot.explore(lambda m: ls.Field.harmonic(1, m), description="A harmonic", m=[0, 1])"""
IGNORED = ["nbval-ignore-output"]


def run(*arguments, **variables):
    return subprocess.run(
        [sys.executable, "-m", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"PYTHONUTF8": "1"} | variables,
        capture_output=True,
        encoding="utf-8",
    )


def test_refresh_saves_stable_text_that_passes_nbval(tmp_path, own_settings):
    path = write_book(tmp_path) / "book" / "a notebook.ipynb"
    cells = [
        new_code_cell("print('κ', flush=True); print(2); display(3); print(4)"),
        new_code_cell("import matplotlib.pyplot as plt\nplt.plot([0, 1])\nplt.show()"),
        new_code_cell(
            FILM,
            metadata={"tags": ["nbval-ignore-output"], "scrolled": True},
        ),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    result = run("tools.refresh", path, **own_settings)
    assert result.returncode == 0, result.stderr

    saved = nbformat.read(path, as_version=4)
    printed, figure, animation = saved.cells
    assert [output.get("text") for output in printed.outputs] == ["κ\n2\n", None, "4\n"]
    assert list(figure.outputs[0].data) == ["text/plain"]
    assert (animation.outputs, animation.execution_count) == ([], 3)
    assert [cell.metadata for cell in saved.cells] == [{}, {}, {"tags": ["nbval-ignore-output"]}]
    assert "version" not in saved.metadata.language_info

    first = path.read_bytes()
    assert run("tools.refresh", path).returncode == 0
    assert path.read_bytes() == first
    saved.metadata.kernelspec.name = "my-conda-env"
    nbformat.write(saved, path)
    report = nbval(path, **own_settings)
    assert "3 passed" in report, report


def test_no_tag_or_comment_gets_a_fault_past_nbval(tmp_path, own_settings):
    faults = [
        ("assert False", []),
        ("assert False", ["raises-exception"]),
        ("assert False", ["nbval-raises-exception"]),
        ("assert False", ["nbval-skip"]),
        ("# NBVAL_RAISES_EXCEPTION\nassert False", []),
        ("# NBVAL_SKIP\nassert False", []),
        ("# NBVAL_IGNORE_OUTPUT\nprint(1)", []),
        ("# PYTEST_VALIDATE_IGNORE_OUTPUT\nprint(1)", []),
        ("print(1)", IGNORED),
        (f"print(1)\n{FILM}", IGNORED),
        (f"%tmie\nassert False\n{FILM}", IGNORED),
        (f"get_ipython().run_line_magic('tmie', '')\nassert False\n{FILM}", IGNORED),
    ]
    cells = [
        new_code_cell(source, execution_count=1, metadata={"tags": tags}) for source, tags in faults
    ]
    cells += [new_code_cell("print('never saved')"), new_code_cell("pass", execution_count=1)]
    path = write_book(tmp_path, cells) / "book" / "c1.ipynb"
    report = nbval(path, **own_settings)
    assert not list(tmp_path.glob("_build/**/*.ipynb")), "a failed run is not kept for the build"
    assert f"{len(cells) - 1} failed, 1 passed" in report, report


def test_refresh_leaves_a_failing_notebook_alone_and_goes_on(tmp_path):
    bad, good = tmp_path / "bad.ipynb", tmp_path / "good.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1"), new_code_cell("1 / 0")]), bad)
    nbformat.write(new_notebook(cells=[new_code_cell("1")]), good)
    before = bad.read_bytes()
    result = run("tools.refresh", bad, good)
    assert result.returncode == 1
    assert "bad.ipynb" in result.stderr and "ZeroDivisionError" in result.stderr
    assert bad.read_bytes() == before
    assert nbformat.read(good, as_version=4).cells[0].execution_count == 1


@pytest.mark.parametrize("source", ["x = 1\nplot(x);\n", "plot(x);  # quietly"])
def test_refresh_refuses_a_final_semicolon(tmp_path, source):
    path = tmp_path / "quiet.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(source)]), path)
    assert "semicolon" in refresh.refresh(path)


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (new_output("stream", name="stderr", text="overflow"), "stderr"),
        (new_output("display_data", data={"image/svg+xml": "<svg/>"}), "use PNG"),
    ],
)
def test_refresh_refuses_outputs_that_would_fail_later(output, message):
    with pytest.raises(ValueError, match=message):
        refresh.strip(new_notebook(cells=[new_code_cell("f()", outputs=[output])]))


@pytest.mark.parametrize(
    ("installed", "buildable", "failed_before", "builds", "expected_builds", "advice"),
    [
        (True, True, False, True, 0, None),
        (False, True, False, True, 1, None),
        (False, False, False, True, 0, "libfftw3-dev"),
        (False, True, False, False, 1, "shtns-failed.log"),
        (False, True, True, True, 0, "shtns-failed.log"),
    ],
)
def test_shtns_is_built_when_it_can_be(
    monkeypatch,
    capsys,
    tmp_path,
    installed,
    buildable,
    failed_before,
    builds,
    expected_builds,
    advice,
):
    attempts = []
    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "has_shtns", lambda: installed)
    monkeypatch.setattr(environment, "can_build_shtns", lambda: buildable)
    monkeypatch.setattr(environment, "build_shtns", lambda log: attempts.append(log) or builds)
    if failed_before:
        (tmp_path / "shtns-failed.log").touch()
    environment.install_shtns()
    assert len(attempts) == expected_builds
    lines = capsys.readouterr().out.splitlines()
    assert [advice in line for line in lines] == ([True] if advice else [])


@pytest.mark.parametrize(
    ("chosen", "same_python", "finished", "too_old", "anew"),
    [
        (True, False, False, False, True),  # PYTHON= after a failure
        (True, False, True, False, True),
        (True, True, True, False, False),
        (True, True, False, False, False),
        (False, False, True, False, False),  # a choice outlasts the command that made it
        (False, False, False, False, True),
        (False, False, False, True, False),
        (True, False, True, True, None),  # refused, and nothing is lost
    ],
)
def test_which_python_the_environment_gets(
    monkeypatch, tmp_path, chosen, same_python, finished, too_old, anew
):
    commands = []
    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "PYTHON", tmp_path)
    monkeypatch.setattr(environment, "succeeds", lambda *command: True)
    monkeypatch.setattr(subprocess, "run", lambda command, **options: commands.append(command))
    if finished:
        environment.install_requirements(chosen=True)
        commands.clear()
    monkeypatch.setattr(environment, "made_by_this_python", lambda: same_python)
    monkeypatch.setattr(environment, "OLDEST_PYTHON", (99, 0) if too_old else (3, 0))
    if anew is None:
        with pytest.raises(SystemExit, match="Name a newer one"):
            environment.install_requirements(chosen)
    else:
        environment.install_requirements(chosen)
    assert any("--clear" in command for command in commands) == bool(anew)
    assert any("requirements.txt" in command for command in commands) == (anew or not finished)


def test_another_python_is_told_from_this_one(monkeypatch):
    monkeypatch.setattr(environment, "PYTHON", sys.executable)
    assert environment.made_by_this_python()
    monkeypatch.setattr(sys, "version", "3.99.0")
    assert not environment.made_by_this_python()


@pytest.mark.skipif(shutil.which("make") is None, reason="make is not installed")
@pytest.mark.parametrize("choice", [[], ["PYTHON=python3.13"]])
def test_make_says_whether_the_python_was_chosen(choice):
    command = ["make", "--dry-run", "setup", *choice]
    variables = {"PATH": os.environ["PATH"]}
    recipe = subprocess.check_output(command, cwd=ROOT, env=variables, text=True)
    assert ("--default-python" in recipe) == (not choice)


def test_pip_installs_into_the_environment_whatever_its_user_has_set(monkeypatch, tmp_path):
    (tmp_path / "pip.conf").write_text("[install]\nuser = true\n")
    settings = {"PIP_USER": "1", "PIP_TARGET": "there", "PIP_CONFIG_FILE": tmp_path / "pip.conf"}
    for name, value in settings.items():
        monkeypatch.setenv(name, str(value))
    command = environment.pip_install("--no-index", "--dry-run", "pytest", python=sys.executable)
    assert not environment.succeeds(*command)
    environment.keep_pip_in_the_venv()
    assert environment.succeeds(*command)


def test_a_missing_compiler_is_noticed(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    assert not environment.can_build_shtns()


@pytest.mark.skipif(os.name == "nt", reason="SHTns is not built on Windows")
def test_a_failed_shtns_build_leaves_its_log(monkeypatch, tmp_path):
    failure = [sys.executable, "-c", "raise SystemExit('no omp.h')"]
    monkeypatch.setattr(environment, "pip_install", lambda *arguments, python: failure)
    assert not environment.build_shtns(tmp_path / "log")
    assert "no omp.h" in (tmp_path / "log").read_text()


def test_a_change_to_the_library_changes_the_cache(tmp_path):
    module = tmp_path / "lib" / "levysphere" / "fields.py"
    module.parent.mkdir(parents=True)
    (tmp_path / "requirements.txt").touch()
    module.write_text("rate = 1")
    before = fingerprint(tmp_path)
    assert fingerprint(tmp_path) == before
    module.write_text("rate = 2")
    assert fingerprint(tmp_path) != before
