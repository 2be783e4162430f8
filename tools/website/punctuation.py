"""The Sphinx extension that keeps a formula and its punctuation on one line."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata


def keep_punctuation(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Tie a full stop or comma to the formula before it: a browser may break the line between."""
    if app.builder.format != "html":
        return
    for formula in list(doctree.findall(nodes.math)):
        parent, index = formula.parent, formula.parent.index(formula)
        after = parent[index + 1] if index + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and after.startswith(tuple(".,;:?)")):
            tied = nodes.inline(
                "", "", formula.deepcopy(), nodes.Text(after[0]), classes=["unbroken"]
            )
            parent[index : index + 2] = [tied, nodes.Text(after[1:])]


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("doctree-resolved", keep_punctuation)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
