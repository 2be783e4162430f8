"""The book's Sphinx extension: the little that _config.yml cannot say."""

from pathlib import Path

import nbformat
from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from tools.kernel import use_own_kernel
from tools.outputs import cache_folder, read_notebook


class Proof(SphinxDirective):
    """A proof with a title bar. sphinx-proof's own has none, and so cannot be folded."""

    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True
    option_spec = {"class": directives.class_option}

    def run(self) -> list[nodes.Node]:
        title = " ".join(["Proof", *self.arguments])
        words, messages = self.state.inline_text(title, self.lineno)
        box = nodes.admonition(classes=["proof-body", *self.options.get("class", [])])
        box += nodes.title(title, "", *words)
        self.state.nested_parse(self.content, self.content_offset, box)
        return [box, *messages]


def choose_cache(app: Sphinx, config: Config) -> None:
    config.nb_execution_cache_path = str(cache_folder(Path(app.srcdir)))


def name_own_kernel(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix == ".ipynb":
        source[0] = nbformat.writes(read_notebook(path))


def add_repository_buttons(app: Sphinx, config: Config) -> None:
    """Link to the repository and to Binder if there is an address: without one the theme fails."""
    options = config.html_theme_options
    if options.get("repository_url"):
        options["repository_url"] = options["repository_url"].rstrip("/").removesuffix(".git")
        options["use_repository_button"] = True
        options["launch_buttons"].update(
            binderhub_url="https://mybinder.org", notebook_interface="jupyterlab"
        )


def keep_straight_quotes(app: Sphinx, domain: str, kind: str, docstring: nodes.Element) -> None:
    """What a docstring quotes is a Python string, which a reader may copy."""
    docstring["support_smartquotes"] = False


def setup(app: Sphinx) -> ExtensionMetadata:
    use_own_kernel()
    app.setup_extension("sphinx_proof")
    app.setup_extension("tools.website.no_solutions")
    app.add_directive_to_domain("prf", "proof", Proof, override=True)
    app.setup_extension("tools.pdf.layout")
    app.setup_extension("tools.website.downloads")
    app.setup_extension("tools.website.punctuation")
    app.setup_extension("tools.website.side_by_side")
    app.setup_extension("tools.website.slides")
    app.setup_extension("tools.website.source_pages")
    app.setup_extension("tools.website.subject_index")
    app.connect("config-inited", choose_cache)
    app.connect("source-read", name_own_kernel, priority=100)
    app.connect("config-inited", add_repository_buttons)
    app.connect("object-description-transform", keep_straight_quotes)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
