"""The Sphinx extension that offers plain notebooks and the library's wheel for download."""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from tools.plain.book import read_book
from tools.plain.drawn import book_with_outputs
from tools.plain.editions import Edition
from tools.plain.folder import as_bytes
from tools.plain.notebooks import plain_notebook
from tools.project import WHEEL, WORKING_COPY
from tools.wheel import wheel

logger = logging.getLogger(__name__)

RUNNING = "book/appendix/running.html"


def edition(title: str, site: str, with_solutions: bool) -> Edition:
    book = f"[{title}]({site}/)" if site else f"“{title}”"
    page = f"{site}/{RUNNING}" if site else "the page 'Running the notebooks' of the book's site"
    return Edition(
        "folded" if with_solutions else "removed",
        advice="Run this line in a new cell, and then restart the kernel:\n"
        "    %pip install {packages}\n"
        f"A file that ends in .whl must lie beside this notebook. Download it from {page}",
        note=f"*This notebook is from the book {book}, with its text under CC BY 4.0 and its code "
        "under the MIT licence. The outputs are the book's: run the cells to compute them anew.*",
    )


def name_the_wheel(app: Sphinx, docname: str, source: list[str]) -> None:
    """A link to a file makes Sphinx copy it into the site."""
    if WHEEL in source[0]:
        file = wheel()
        app.env.note_reread()  # the version may have moved, though the page has not
        address = Path(os.path.relpath(file, Path(app.env.doc2path(docname)).parent)).as_posix()
        source[0] = source[0].replace(f"]({WHEEL})", f"]({address})").replace(WHEEL, file.name)


def write_notebooks(app: Sphinx, exception: Exception | None) -> None:
    """Into the place of their sources, where the download button leads."""
    if exception or app.builder.format != "html":
        return
    root = Path(app.srcdir)
    try:
        book = book_with_outputs(root)
        chosen = edition(app.config.html_title, book.site, app.config.with_solutions)
        for page in book.pages:
            if page.path.suffix == ".ipynb":
                target = Path(app.outdir, "_sources", page.path.relative_to(book.root))
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(as_bytes(plain_notebook(book, page, chosen)))
    except ValueError as error:
        logger.warning("no plain notebook can be made of %s", error)


def launch_working_copy(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    """Binder opens the plain notebook, which binder/postBuild has written, and not the source."""
    buttons = [x for group in context["header_buttons"] for x in group.get("buttons", [])]
    for button in buttons:
        if f"urlpath=lab/tree/{page}.ipynb" in button.get("url", ""):
            path = Path(app.env.doc2path(page)).resolve()
            (place,) = (p.place for p in read_book(Path(app.srcdir)).pages if p.path == path)
            button["url"] = button["url"].replace(f"{page}.ipynb", f"{WORKING_COPY}/{place}")


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("source-read", name_the_wheel)
    app.connect("html-page-context", launch_working_copy, priority=600)
    app.connect("build-finished", write_notebooks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
