"""The Sphinx extension that puts the decks on the site, and links them from the pages."""

import shutil
from pathlib import Path

import yaml
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxRole
from sphinx.util.typing import ExtensionMetadata

from tools.project import decks
from tools.slides.building import slides

logger = logging.getLogger(__name__)


class Week(SphinxRole):
    """{slides}`5` is the number of a week, and on the site a link to its deck."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        if int(self.text) not in decks(Path(self.env.srcdir)):
            logger.warning("week %s has no slides", self.text, location=self.get_location())
        return [nodes.inline(text=self.text, week=int(self.text))], []


def weeks_of(chapter: int, root: Path) -> list[int]:
    """The decks whose front matter lists a chapter."""
    return [
        week
        for week, path in decks(root).items()
        if chapter in yaml.safe_load(path.read_text(encoding="utf-8").split("---")[1])["chapters"]
    ]


def is_week(node: nodes.Node) -> bool:
    return isinstance(node, nodes.inline) and "week" in node


def link_decks(app: Sphinx, tree: nodes.document, docname: str) -> None:
    if app.builder.format != "html":
        return
    number = app.env.toc_secnumbers.get(docname, {}).get("")
    if number and (weeks := weeks_of(number[0], Path(app.srcdir))):
        line = nodes.paragraph(text="Slides: ", classes=["lecture-slides"])
        for week in weeks:
            line += nodes.inline(text=f"Week {week}", week=week)
            line += nodes.Text("." if week == weeks[-1] else ", ")
        tree.next_node(nodes.section).insert(1, line)
    for link in list(tree.findall(is_week)):
        address = app.builder.get_relative_uri(docname, f"slides/week-{link['week']:02}")
        link.replace_self(nodes.reference(text=link.astext(), refuri=address, classes=["deck"]))


def write_decks(app: Sphinx, exception: Exception | None) -> None:
    if exception or app.builder.format != "html":
        return
    folder = Path(app.outdir, "slides")
    shutil.rmtree(folder, ignore_errors=True)
    try:
        for name, content in slides(Path(app.srcdir)).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    except ValueError as error:
        logger.warning("%s", error)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_role("slides", Week())
    app.connect("doctree-resolved", link_decks)
    app.connect("build-finished", write_decks)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
