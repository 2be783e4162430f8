"""A plain notebook in JupyterLab: formulas, pictures, folds, links and players."""

import contextlib
import json
import os
import re
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from browsing import chromium, differ, photograph, tab
from playwright.sync_api import expect
from sample_book import built_site, write_book

from tools import lab

CHAPTER = "_sources/book/spectral/05-truncation.ipynb"
PLACE = 12  # of the cell with sliders: far from both ends
PATIENCE = 90  # seconds
NOTEBOOK = "window.jupyterapp.shell.currentWidget"
OPEN = """async path => {
    await jupyterapp.restored;
    const widget = await jupyterapp.commands.execute("docmanager:open", {path});
    await widget.context.ready;
    jupyterapp.shell.activateById(widget.id);
}"""
MARKUP = re.compile(r"\$|:::|\*\*|\{[\w:]+\}|\]\(|</?[a-z]+[ >]|&#|\\[a-z]+")
SLIDERS = """\
import levysphere as ls
from levysphere import plot

plot.explore(lambda m: ls.Field.harmonic(2, m), description="A harmonic", m=[0, 1, 2])"""


@contextlib.contextmanager
def jupyterlab(folder):
    """A server on loopback that knows nothing of the user's settings. Yields address and token."""
    token, home = secrets.token_hex(), folder / ".jupyter"
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_PATH": str(Path(sys.prefix, "share", "jupyter")),
        **{f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")},
    }
    environment.pop("MPLBACKEND", None)
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--ServerApp.root_dir=.",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",  # these two would ask PyPI
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            deadline, port = time.monotonic() + PATIENCE, None
            while not port:
                assert server.poll() is None and time.monotonic() < deadline, "no server"
                time.sleep(0.2)
                with contextlib.suppress(StopIteration, ValueError):  # not yet written
                    port = json.loads(next(home.glob("jpserver-*.json")).read_text())["port"]
            yield f"http://127.0.0.1:{port}/", token
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def lab_tab(tmp_path_factory):
    """Opens a notebook of a folder that has a downloaded chapter, and its text with a slider."""
    folder = tmp_path_factory.mktemp("lab")
    notebook = nbformat.read(built_site() / CHAPTER, as_version=4)
    nbformat.write(notebook, folder / "chapter.ipynb")
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    notebook.cells.insert(PLACE, nbformat.v4.new_code_cell(SLIDERS))
    nbformat.write(notebook, folder / "sliders.ipynb")
    with (
        chromium() as browser,
        jupyterlab(folder) as (address, token),
        tab(browser, address, []) as page,
    ):
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(f"{address}lab?token={token}")
        page.wait_for_function("window.jupyterapp?.commands.hasCommand('docmanager:open')")

        def show(name):
            page.evaluate(OPEN, name)
            page.wait_for_function(f"{NOTEBOOK}?.sessionContext?.kernelDisplayStatus == 'idle'")
            return page

        yield show


def scroll_to(page, index):
    page.evaluate(f"n => {NOTEBOOK}.content.scrollToItem(n)", index)
    return page.locator(f".jp-Cell[data-windowed-list-index='{index}']:visible")


def test_formulas_are_typeset_and_no_markup_is_left(lab_tab):
    page = lab_tab("chapter.ipynb")
    for index, cell in enumerate(nbformat.read(built_site() / CHAPTER, as_version=4).cells):
        if cell.cell_type == "markdown":
            shown = scroll_to(page, index).locator(".jp-RenderedMarkdown")
            formulas = len(re.findall(r"\$\$.+?\$\$|\$.+?\$", cell.source))
            expect(shown.locator("mjx-container")).to_have_count(formulas, timeout=1000 * PATIENCE)
            expect(shown.locator("mjx-merror, details[open]")).to_have_count(0)
            expect(shown).not_to_contain_text(MARKUP, use_inner_text=True)
        elif any("image/png" in output.get("data", {}) for output in cell.outputs):
            image = scroll_to(page, index).locator(".jp-OutputArea img")
            expect(image).to_have_attribute("alt", re.compile(r"\w+ \w+"))
            expect(image).to_have_attribute("src", re.compile("^data:image/"))


def test_a_solution_opens_on_a_click_and_a_link_leads_to_its_equation(lab_tab):
    page = lab_tab("chapter.ipynb")
    cells = nbformat.read(built_site() / CHAPTER, as_version=4).cells
    wanted = "](#eq-spectral-error)"
    index = max(i for i, c in enumerate(cells) if wanted in c.source and "<details>" in c.source)
    fold = scroll_to(page, index)
    link = fold.locator("a[href='#eq-spectral-error']").first
    expect(link).to_be_hidden()
    fold.locator("summary").click()
    link.click()
    expect(
        page.locator(".jp-Cell:has([data-jupyter-id=eq-spectral-error]):visible")
    ).to_be_in_viewport()


def test_sliders_work_beside_an_untrusted_player_and_after_a_run_off_the_screen(lab_tab):
    cells = nbformat.read(built_site() / CHAPTER, as_version=4).cells
    saved = next(i for i, cell in enumerate(cells) if "plot.explore" in cell.source)
    expect(scroll_to(lab_tab("chapter.ipynb"), saved).get_by_role("slider").first).to_be_disabled()
    page = lab_tab("sliders.ipynb")
    page.evaluate("async () => { await jupyterapp.commands.execute('notebook:run-all-cells'); }")
    scroll_to(page, PLACE)
    slider = page.get_by_role("slider", name="m", exact=True)
    expect(slider).to_be_enabled(timeout=1000 * PATIENCE)
    image = page.locator(".levysphere-player img:visible")
    before = photograph(image)
    slider.press("ArrowUp")  # which JupyterLab would take to mean the cell above
    expect(image).to_have_attribute("alt", "A harmonic (m = 1)")
    assert differ(before, photograph(image))


def test_the_working_copy_keeps_what_was_changed_and_follows_the_book(tmp_path, capsys):
    root = write_book(tmp_path, ["# Alpha"], ["# Beta"])
    assert (root / lab.write_working_copy(root)).name == "00-welcome.ipynb"
    first, second = (root / f"my-notebooks/chapters/c{n}.ipynb" for n in (1, 2))
    first.write_text(first.read_text().replace('"metadata": {}', '"metadata": {"tags": []}'))
    mine = first.read_bytes()
    for source in (root / "book").glob("c?.ipynb"):
        source.write_text(source.read_text().replace("# ", "# New "))
    lab.write_working_copy(root)
    assert first.read_bytes() == mine and str(first) in capsys.readouterr().out
    assert "New Beta" in second.read_text()
