"""The Sphinx extension that leaves out the solutions if LEVYSPHERE_SOLUTIONS is "no".

They go before a page is parsed, so no builder sees them. The notebook is first given its
outputs whole, so that it has the same entry in the execution cache as it has with solutions.
"""

import os
import re
from pathlib import Path
from typing import Any

import nbformat
from docutils.utils import new_document
from myst_nb.core.execute import create_client
from myst_nb.core.loggers import SphinxDocLogger
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError, SphinxError
from sphinx.util.typing import ExtensionMetadata

from tools.plain.solutions import BOX, in_solution, without_boxes
from tools.website.building import SWITCH


def require_empty_folder(app: Sphinx, config: Config) -> None:
    """Insist on an empty folder, since Sphinx deletes nothing."""
    if any(Path(app.outdir).glob("*")):
        raise ConfigError(
            f"{app.outdir} is not empty, and may hold solutions. "
            "Use `make book SOLUTIONS=no`, or name a new folder with --path-output."
        )


def with_outputs(app: Sphinx, docname: str, notebook: NotebookNode) -> NotebookNode:
    """Do what MyST-NB would: take the outputs from the cache, or run the notebook and cache it."""
    path = str(app.env.doc2path(docname))
    document = new_document(path)
    document.settings.env = app.env
    config = vars(app.env)["mystnb_config"].copy(**notebook.metadata.get("mystnb", {}))
    with create_client(notebook, path, config, SphinxDocLogger(document)) as client:
        return client.notebook


def citations(hidden: str) -> str:
    """Invisible citations, which keep the bibliography, and so its numbers, as they were."""
    return "".join("{cite:empty}" + keys for keys in re.findall(r"\{cite[:\w]*\}(`[^`]+`)", hidden))


def bare_page(text: str) -> str:
    hidden = "\n".join(box[0] for box in BOX.finditer(text))
    return f"{without_boxes(text)}\n\n{citations(hidden)}\n"


def bare_notebook(app: Sphinx, docname: str, text: str) -> str:
    notebook = nbformat.reads(text, as_version=4)
    flags = in_solution(notebook.cells)
    notebook = with_outputs(app, docname, notebook)
    hidden = "\n".join(cell.source for cell, flag in zip(notebook.cells, flags) if flag)
    notebook.cells = [cell for cell, flag in zip(notebook.cells, flags) if not flag]
    notebook.cells.append(nbformat.v4.new_markdown_cell(citations(hidden)))
    notebook.metadata.setdefault("mystnb", {})["execution_mode"] = "off"
    return nbformat.writes(notebook)


def hide(app: Sphinx, docname: str, source: list[str]) -> None:
    is_notebook = str(app.env.doc2path(docname)).endswith(".ipynb")
    try:
        source[0] = bare_notebook(app, docname, source[0]) if is_notebook else bare_page(source[0])
    except ValueError as error:
        raise SphinxError(f"{docname}: {error}") from None


def stop_copying_sources(app: Sphinx) -> None:
    if hasattr(app.builder, "copysource"):
        app.builder.copysource = False


def write_source(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Write what the download button of a Markdown page offers. downloads.py does the notebooks."""
    if context.get("sourcename", "").endswith(".md"):
        text = Path(app.env.doc2path(page)).read_text(encoding="utf-8")
        target = Path(app.outdir, "_sources", context["sourcename"])
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(without_boxes(text), encoding="utf-8")


def setup(app: Sphinx) -> ExtensionMetadata:
    choice = os.environ.get(SWITCH, "yes")
    if choice not in ("yes", "no"):
        raise ConfigError(f'{SWITCH} must be "yes" or "no", not "{choice}"')
    # As a setting, a change of it makes Sphinx read every page again.
    app.add_config_value("with_solutions", choice == "yes", "env")
    if choice == "no":
        app.connect("config-inited", require_empty_folder)
        app.connect("builder-inited", stop_copying_sources)
        app.connect("source-read", hide)
        app.connect("html-page-context", write_source)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
